"""Runs fused rules, whose instructions are described in `fusion.instructions`.

A rule's registers are a frame on the same stack as the spine, just above its continuation. The
heap is the same graph too: whatever is not a simple case here is built as an application and
left to `spine`, so the two cannot disagree about errors or big numbers.
"""

import cython
from cython.cimports.sasl_ski.reducer.kernel import boxed, frames, scalars
from cython.cimports.sasl_ski.reducer.kernel import words as w
from cython.cimports.sasl_ski.reducer.kernel.frames import second, suspend
from cython.cimports.sasl_ski.reducer.kernel.portable import case, dispatch
from cython.cimports.sasl_ski.reducer.kernel.words import (
    CellRef,
    Exit,
    HeadRef,
    InstructionRef,
    StateRef,
    Word,
    WordRef,
    cell,
    fill,
)


def run(state: StateRef, start: Exit) -> Exit:
    node: Word = state.node
    sp: WordRef = state.sp
    hp: CellRef = state.hp
    fuel: cython.longlong = state.fuel
    update: Word = w.continuation_word(state.update)
    why: Exit = start
    pc: InstructionRef
    fp: WordRef
    head: HeadRef

    # `node` is wanted by the continuation at `sp[-1]`: as it is (RESUME), or evaluated (ENTER).
    while why == w.ENTER or why == w.RESUME:
        if why == w.RESUME:
            pc = w.continuation(sp[-1])
            fp = sp - 1 - pc.top
            fp[pc.target] = node
            pc += 1
        else:
            # A redex in tail position shares its caller's update, so a loop takes no space.
            fp = sp if w.unlikely(sp[-1] == update) else sp + 2
            head = frames.load_redex(node, fp)
            if w.unlikely(head is cython.NULL):
                why = w.UNWIND
                break
            if w.unlikely(fp == sp):
                fill(cell(node), w.INDIRECTION, sp[-2])
            else:
                fill(cell(node), w.WAITING, w.NIL)
                sp[0], sp[1] = node, update
            fuel -= 1
            pc = frames.entry(state, head, False, fp, fuel)

        while True:
            op = pc.op
            dispatch(op)
            if op == w.ADD:
                case(op)
                pc = _give(state, pc, fp, w.small_sum(fp[pc.first], second(pc, fp)))
            elif op == w.SUB:
                case(op)
                pc = _give(state, pc, fp, w.small_difference(fp[pc.first], second(pc, fp)))
            elif op == w.MUL:
                case(op)
                pc = _give(state, pc, fp, w.small_product(fp[pc.first], second(pc, fp)))
            elif op == w.DIV:
                case(op)
                pc = _give(state, pc, fp, w.small_quotient(fp[pc.first], second(pc, fp)))
            elif op == w.MOD:
                case(op)
                pc = _give(state, pc, fp, w.small_remainder(fp[pc.first], second(pc, fp)))
            elif op == w.ORDER:
                case(op)
                pc = _give(state, pc, fp, w.quick_order(fp[pc.first], second(pc, fp), pc.outcomes))
            elif op == w.EQUAL:
                case(op)
                node = w.quick_equality(fp[pc.first], second(pc, fp), pc.outcomes)
                pc = _give(state, pc, fp, node)
            elif op == w.LOGIC:
                case(op)
                pc = _give(state, pc, fp, w.quick_logic(fp[pc.first], second(pc, fp), pc.outcomes))
            elif op == w.KIND:
                case(op)
                pc = _give(state, pc, fp, w.quick_kind(fp[pc.first]))
            elif op == w.PRIMITIVE:
                case(op)
                pc = _decline(state, pc)

            elif op == w.EVALUATE:
                case(op)
                if w.unlikely(w.is_thunk(fp[pc.first])):
                    node = w.follow(fp[pc.first])
                    if w.is_thunk(node):
                        sp, why = suspend(pc, fp), w.ENTER
                        break
                    fp[pc.first] = node
                pc += 1
            # As one case, these two would add 3% to the work of walking a list.
            elif op == w.HEAD:
                case(op)
                node = w.quick_head(fp[pc.first])
                if w.is_thunk(node) and node:
                    node = w.follow(node)
                    if w.is_thunk(node) and not pc.lazy:
                        sp, why = suspend(pc, fp), w.ENTER
                        break
                pc = _give(state, pc, fp, node)
            elif op == w.TAIL:
                case(op)
                node = w.quick_tail(fp[pc.first])
                if w.is_thunk(node) and node:
                    node = w.follow(node)
                    if w.is_thunk(node) and not pc.lazy:
                        sp, why = suspend(pc, fp), w.ENTER
                        break
                pc = _give(state, pc, fp, node)

            elif op == w.REMAINDER:
                case(op)
                node = w.small_remainder(fp[pc.first], second(pc, fp))
                if w.likely(node != 0):
                    fp[pc.target] = node
                pc = pc.jump if node else pc + 1

            # A comparison that is not simple comes back to the BRANCH after it.
            elif op == w.BRANCH:
                case(op)
                pc = _branch(state, pc, fp[pc.first], 1)
            elif op == w.ORDER_BRANCH:
                case(op)
                pc = _branch(state, pc, w.quick_order(fp[pc.first], second(pc, fp), pc.outcomes), 2)
            elif op == w.EQUAL_BRANCH:
                case(op)
                node = w.quick_equality(fp[pc.first], second(pc, fp), pc.outcomes)
                pc = _branch(state, pc, node, 2)
            elif op == w.JUMP:
                case(op)
                pc = pc.jump

            elif op == w.MOVE:
                case(op)
                fp[pc.target] = second(pc, fp)
                pc += 1
            elif op == w.GLOBAL:
                case(op)
                fp[pc.target] = pc.head.value
                pc += 1
            elif op == w.BUILD or op == w.PREFIX:
                case(op)
                if op == w.BUILD:
                    node = fill(hp, fp[pc.first], second(pc, fp))
                else:
                    node = fill(hp, pc.constant, fp[pc.first])
                hp += 1
                while pc.count:
                    pc += 1
                    node = fill(hp, node, second(pc, fp))
                    hp += 1
                node |= pc.outcomes
                if w.unlikely(hp >= state.heap_end):
                    sp, why = suspend(pc, fp), w.PAUSED
                    break
                fp[pc.target] = node
                pc += 1

            elif op == w.CALL:
                case(op)
                fp, fuel = suspend(pc, fp), fuel - 1
                pc = frames.entry(state, pc.head, True, fp, fuel)
            elif op == w.TAIL_CALL:
                case(op)
                fuel -= 1
                pc = frames.entry(state, pc.head, True, fp, fuel)
            elif op == w.RETURN or op == w.RETURN_PAIR:
                case(op)
                node = second(pc, fp)
                if op == w.RETURN_PAIR:
                    node = fill(hp, fp[pc.first], node) | w.PAIR_TAG
                    hp += 1
                    if w.unlikely(hp >= state.heap_end):
                        sp, why = fp, w.PAUSED
                        break
                if fp[-1] == update and w.likely(not w.is_application(fp[-3])):
                    fp -= 2
                    fill(cell(fp[0]), w.INDIRECTION, node)
                pc = w.continuation(fp[-1])
                fp -= 1 + pc.top
                fp[pc.target] = node
                pc += 1
            elif op == w.APPLY or op == w.TAIL_APPLY:
                case(op)
                node = w.follow(fp[pc.first])
                args: WordRef = fp + pc.top + 1
                sp = suspend(pc, fp) if op == w.APPLY else fp
                head = frames.load_call(node, args, pc.count, sp) if pc.count else cython.NULL
                if w.unlikely(head is cython.NULL):
                    node, hp = _applied(node, args, pc.count, hp), hp + pc.count
                    why = w.ENTER if w.is_thunk(node) else w.RESUME
                    if w.unlikely(hp >= state.heap_end):
                        why = w.SERVICE if why == w.ENTER else w.PAUSED
                    break
                fp, fuel = sp, fuel - 1
                pc = frames.entry(state, head, pc.outcomes, fp, fuel)

            elif op == w.GUARD:
                case(op)
                fp = _guard(state, fp, pc.top, second(pc, fp))
                pc += 1
            elif op == w.CHECKED:
                case(op)
                node, sp, why = fp[2], fp, w.RESUME
                if w.unlikely(not w.is_truth(node)):
                    node, why = fill(hp, fp[0], node), w.UNWIND
                    hp += 1
                break
            elif op == w.UPDATE:
                case(op)
                node, sp = fp[1], fp - 1
                fill(cell(sp[0]), w.INDIRECTION, node)
                why = w.UNWIND if w.is_application(sp[-1]) else w.RESUME
                break
            elif op == w.DETOUR:
                case(op)
                pc, state.hp = state.declined, hp
                node = _compute(state, pc, fp[pc.first], second(pc, fp))
                hp = state.hp
                why = w.ENTER if w.is_thunk(node) and not pc.lazy else w.RESUME
                if w.unlikely(hp >= state.heap_end):
                    why = w.SERVICE if why == w.ENTER else w.PAUSED
                if why != w.RESUME:
                    sp = suspend(pc, fp)
                    break
                fp[pc.target] = node
                pc += 1
            elif op == w.LEAVE:  # The continuation is one of `spine`'s.
                case(op)
                sp = fp + pc[-1].target
                node, why = sp[0], w.UNWIND
                break
            elif op == w.COUNT:
                pc.head.uses += 1
                if pc.head.uses >= pc.head.hot_at:
                    node, sp, why = w.head_word(pc.head), suspend(pc, fp), w.HOT
                    break
                pc = pc.jump
            else:  # PAUSE
                node, sp, why = w.NIL, suspend(pc, fp), w.PAUSED
                break

    state.node, state.sp, state.hp, state.fuel = node, sp, hp, fuel
    return why


def _give(state: StateRef, pc: InstructionRef, fp: WordRef, result: Word) -> InstructionRef:
    """Finishes the instruction, unless its fast path gave 0. Gives the one to do next."""
    if w.unlikely(result == 0):
        return _decline(state, pc)
    fp[pc.target] = result
    return pc + 1


def _branch(state: StateRef, pc: InstructionRef, test: Word, skip: cython.int) -> InstructionRef:
    if test == w.TRUE:
        return pc + skip
    return pc.jump if w.likely(test == w.FALSE) else _decline(state, pc)


def _decline(state: StateRef, pc: InstructionRef) -> InstructionRef:
    state.declined = pc
    return state.detour


def _compute(state: StateRef, pc: InstructionRef, a: Word, b: Word) -> Word:
    """The primitive's result on floats, characters or big integers. Failing that, its redex."""
    node: Word = scalars.compute(pc.head, a, b, state.hp)
    if w.is_real(node):
        state.hp += 1
        state.reals += 1
    if node == 0 and not pc.lazy:
        node = boxed.compute(state, pc.head, a, b)
    if node == 0:
        node = fill(state.hp, w.head_word(pc.head), a)
        state.hp += 1
        for _ in range(1, pc.head.arity):
            node = fill(state.hp, node, b)
            state.hp += 1
    return node


def _applied(function: Word, args: WordRef, count: cython.int, hp: CellRef) -> Word:
    """Builds the application in `count` cells. A rule that still lacks arguments is a value."""
    held: cython.int = 0
    head: Word = (
        w.NIL if w.is_thunk(function) else frames.spine_head(function, cython.address(held))
    )
    is_value: cython.bint = w.is_head(head) and 0 < count < w.head_of(head).takes - held
    index: cython.int
    for index in range(count):
        is_value = is_value and not w.is_thunk(args[index])
        function = fill(hp + index, function, args[index])
    return function | w.EVALUATED if is_value else function


def _guard(state: StateRef, fp: WordRef, registers: cython.int, otherwise: Word) -> WordRef:
    """Puts a check's frame under the registers, in place of any check that only waits for them."""
    check: Word = w.continuation_word(state.check)
    update: Word = w.continuation_word(state.update)
    moved: WordRef = fp
    if fp[-1] == update and fp[-3] == check:
        if fp[-5] == update:
            fill(cell(fp[-2]), w.INDIRECTION, fp[-6])
            moved -= 2
        else:
            fp[-4], fp[-3] = fp[-2], update
    elif fp[-1] != check:
        moved += 2
    if moved != fp:
        frames.slide(fp, moved, registers)
    moved[-2], moved[-1] = otherwise, check
    return moved
