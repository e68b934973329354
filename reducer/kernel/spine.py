"""The reduction loop: unwind the spine, evaluate the strict operands, overwrite the redex.

The stack holds the spine's applications, with a continuation below each separate evaluation.
`sp[-1]` is the innermost application, so its right word is the first argument. The usual steps are
in `routing.pxd` and `steps.pxd`, and are compiled into the loop. All the others are here.
"""

import cython
from cython.cimports.sasl_ski.reducer.kernel import boxed, scalars, steps
from cython.cimports.sasl_ski.reducer.kernel import words as w
from cython.cimports.sasl_ski.reducer.kernel.routing import (
    Registers,
    RegistersRef,
    argument,
    has_room,
    on_spine,
    push,
    unwind,
)
from cython.cimports.sasl_ski.reducer.kernel.words import (
    CellRef,
    Exit,
    HeadRef,
    StateRef,
    Word,
    WordRef,
    cell,
    fill,
)


def reduce(state: StateRef) -> Exit:
    registers = cython.declare(Registers)
    m: RegistersRef = cython.address(registers)
    m.node, m.sp, m.hp, m.fuel = state.node, state.sp, state.hp, state.fuel
    operand_frame: Word = w.continuation_word(state.operand)

    while True:
        if w.is_application(m.sp[-1]):
            if w.unlikely(not unwind(state, m)):
                return _leave(state, m, w.SERVICE)
        elif w.is_thunk(m.node):
            if w.unlikely(m.sp >= state.stack_end):
                return _leave(state, m, w.SERVICE)
            if w.unlikely(w.is_indirection(m.node)):
                m.node = w.follow(m.node)
            else:
                push(m)
            continue
        elif w.likely(m.sp[-1] == operand_frame):
            steps.come_back(m)
        else:
            is_last: cython.bint = m.sp[-1] == w.continuation_word(state.stop)
            return _leave(state, m, w.DONE if is_last else w.RESUME)

        is_due: cython.bint = w.likely(w.is_head(m.node)) and has_room(state, m)
        if is_due and w.likely(steps.take_simple_step(state, m, w.head_of(m.node))):
            continue
        # A call is given a copy, so that the registers themselves need no place in memory.
        copy = cython.declare(Registers)
        copy.node, copy.sp, copy.hp, copy.fuel = m.node, m.sp, m.hp, m.fuel
        why: Exit = _take_other_step(state, cython.address(copy))
        m.node, m.sp, m.hp, m.fuel = copy.node, copy.sp, copy.hp, copy.fuel
        if why != w.UNWIND:
            return _leave(state, m, why)


def _take_other_step(state: StateRef, m: RegistersRef) -> Exit:
    """Any head, on any operands. Gives UNWIND to go on."""
    if not w.is_head(m.node):
        return _apply_value(state, m)
    head: HeadRef = w.head_of(m.node)
    present: cython.Py_ssize_t = _arguments_present(m.sp, head.arity)
    root: CellRef = on_spine(m.sp, present - 1)
    action = head.action

    if action == w.DO_CHECK and present == head.arity:
        if w.unlikely(m.fuel <= 0) and _is_checking(state, m.sp - present):
            return w.SERVICE
        m.fuel -= _is_checking(state, m.sp - present)
        below: WordRef = _drop_frame(state, m.sp - present, root)
        if below is not cython.NULL:
            m.node, m.sp = w.cell_word(root), below
            return w.UNWIND
    # A primitive waits for all its operands; a fused rule with all of them does it itself.
    if action != w.DO_FUSED if present == head.arity else action >= w.DO_TEMPLATE:
        index: cython.int
        for index in range(head.strict_count):
            position: cython.Py_ssize_t = head.strict[index]
            if position < present and steps.waits(state, m, head, present, position):
                return w.UNWIND
    if present < head.arity:
        m.node, m.sp = w.cell_word(root) | w.EVALUATED, m.sp - present
        return w.UNWIND
    if w.unlikely(not has_room(state, m)):
        return w.SERVICE

    a: Word = argument(m.sp, 0)
    b: Word = argument(m.sp, present > 1)
    # 0 means that the operands are not the simple ones.
    result: Word = 0
    if action == w.DO_FUSED:
        for position in range(1, present):
            on_spine(m.sp, position).left = m.sp[-position]
        on_spine(m.sp, 0).left = m.node
        m.node, m.sp = w.cell_word(root), m.sp - present
        return w.ENTER
    if action == w.DO_TEMPLATE:
        if w.unlikely(state.heap_end - m.hp < head.room or state.stack_end - m.sp < head.room):
            state.wanted = head.room
            return w.SERVICE
        first: CellRef = m.hp
        m.hp = _instantiate(head, m.sp, m.hp)
        if m.hp != first:
            m.hp -= 1
            return _rebuild(m, head, m.hp.left, m.hp.right)
        result = m.sp[0]
    elif action == w.DO_Y:  # Y a = a (Y a)
        return _rebuild(m, head, a, w.cell_word(root))
    elif action == w.DO_LOGIC:
        result = w.quick_logic(a, b, head.outcomes)
    elif action == w.DO_CHECK:
        result = a if w.is_truth(a) else b if present > 1 else 0
    elif action == w.DO_EQUAL and w.is_pair(a) and w.is_pair(b):
        choice: Word = _compare_lists(state, head, cell(a), cell(b), m.hp)
        m.hp += 6
        return _rebuild(m, head, choice, w.truth(head.outcomes & 1))
    elif action == w.DO_INDEX and w.is_pair(a) and w.is_small(b) and b >= w.small(1):
        for _ in range(w.SLACK if state.selects else 0):
            if b == w.small(1) or not w.is_pair(w.follow(cell(a).right)):
                break
            a, b = w.follow(cell(a).right), b - 2
        if b != w.small(1):  # INDEX (a : as) n = INDEX as (n - 1)
            m.hp += 1
            return _rebuild(m, head, fill(m.hp - 1, m.node, cell(a).right), b - 2)
        result = cell(a).left

    if result == 0:
        result = scalars.compute(head, a, b, m.hp)
        if w.is_real(result):
            m.hp += 1
            state.reals += 1
    if result == 0 and head.strict_count == 2:
        result = boxed.compute(state, head, a, b)
    if steps.give(m, head, present, result):
        return w.UNWIND
    head.uses += 1
    m.fuel -= 1
    return w.SLOW_PRIMITIVE


def _apply_value(state: StateRef, m: RegistersRef) -> Exit:
    """What is applied is no function. Some languages let a list be, to an index."""
    if not (state.applied_list and (w.is_pair(m.node) or m.node == w.NIL)):
        return w.SELF_DEPENDENT if m.node == w.WAITING else w.NOT_A_FUNCTION
    if m.hp >= state.heap_end:
        return w.SERVICE
    m.node = on_spine(m.sp, 0).left = fill(m.hp, state.applied_list, m.node)
    m.hp += 1
    return w.UNWIND


def _rebuild(m: RegistersRef, head: HeadRef, left: Word, right: Word) -> Exit:
    steps.rebuild(m, head, head.arity, left, right)
    return w.UNWIND


def _leave(state: StateRef, m: RegistersRef, why: Exit) -> Exit:
    state.node, state.sp, state.hp, state.fuel = m.node, m.sp, m.hp, m.fuel
    return why


def _arguments_present(sp: WordRef, arity: cython.Py_ssize_t) -> cython.Py_ssize_t:
    if arity == 1 or w.unlikely(not w.is_application(sp[-2])):
        return 1
    if arity == 2 or w.unlikely(not w.is_application(sp[-3])):
        return 2
    present: cython.Py_ssize_t = 3
    while present < arity and w.is_application(sp[-1 - present]):
        present += 1
    return present


def _is_checking(state: StateRef, sp: WordRef) -> cython.bint:
    """Whether the top frame is that of a check which is waiting for its operand."""
    return sp[-1] == w.continuation_word(state.operand) and w.head_of(sp[-3]).action == w.DO_CHECK


def _drop_frame(state: StateRef, sp: WordRef, check: CellRef) -> WordRef:
    """Pops the top frame if it would only pass on the check's value. Otherwise gives NULL."""
    if sp[-1] == w.continuation_word(state.check):
        return sp - 2
    if sp[-1] == w.continuation_word(state.update):
        sp -= 2
    elif _is_checking(state, sp):  # TRUTH (TRUTH a) = TRUTH a
        outer: HeadRef = w.head_of(sp[-3])
        outer.uses += 1
        sp -= 3 + outer.arity
    else:
        return cython.NULL
    fill(cell(sp[0]), w.INDIRECTION, w.cell_word(check))
    return sp


def _compare_lists(state: StateRef, head: HeadRef, a: CellRef, b: CellRef, hp: CellRef) -> Word:
    """(a : as) == (b : bs) is COND (a == b) (as == bs) FALSE. Builds all but the last argument."""
    heads: Word = fill(hp + 1, fill(hp, w.head_word(head.equality), a.left), b.left)
    tails: Word = fill(hp + 3, fill(hp + 2, w.head_word(head), a.right), b.right)
    return fill(hp + 5, fill(hp + 4, state.cond, heads), tails)


def _instantiate(head: HeadRef, sp: WordRef, hp: CellRef) -> CellRef:
    """Builds the rule's body, leaves it in `sp[0]`, and gives the new top of the heap."""
    piece: WordRef = head.template
    top: WordRef = sp
    while piece[0] != w.FINISH:
        if piece[0] == w.JOIN:
            top -= 1
            top[-1] = fill(hp, top[-1], top[0])
            hp += 1
        else:
            if piece[0] == w.PUSH_ARGUMENT:
                top[0] = argument(sp, piece[1])
            else:
                top[0] = piece[1] if piece[0] == w.PUSH_WORD else w.head_of(piece[1]).value
            top += 1
        piece += 2
    return hp
