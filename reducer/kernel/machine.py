"""The compiled reducer as Python sees it: starts the loops, and attends to them when they stop."""

import sys
from collections import Counter, deque
from collections.abc import Callable, Generator
from typing import Any

import cython
from cython.cimports.sasl_ski.reducer.kernel import boxes, loops
from cython.cimports.sasl_ski.reducer.kernel import words as w
from cython.cimports.sasl_ski.reducer.kernel.heap import Heap
from cython.cimports.sasl_ski.reducer.kernel.loader import Loader
from cython.cimports.sasl_ski.reducer.kernel.loops import Gathered, GatheredRef
from cython.cimports.sasl_ski.reducer.kernel.words import (
    CellRef,
    Exit,
    HeadRef,
    InstructionRef,
    StateRef,
    Word,
    WordRef,
)

from sasl_ski.combinators.code import CompiledProgram
from sasl_ski.frontend.core.errors import RunError, SelfDependency
from sasl_ski.frontend.core.floats import show_number
from sasl_ski.frontend.core.terms import Prim
from sasl_ski.frontend.core.values import FUNCTION, NIL, Character, Inert, Neutral, Pair
from sasl_ski.reducer import primitives
from sasl_ski.reducer.machine import Counters, Setup
from sasl_ski.reducer.primitives import Call, Cons, Operand

_STEPS_BETWEEN_POLLS = 400_000
# In products of two limbs.
_BOXED_WORK_BETWEEN_POLLS = 4_000_000
_MOST_PIECES_AT_ONCE = 4096
_CODE_POINTS = "utf-32-le" if sys.byteorder == "little" else "utf-32-be"


class Handle:
    """A word that Python holds: a root for the collector."""

    # For mypy. The C types are in machine.pxd.
    if not cython.compiled:
        root: Any
        kernel: "Kernel"

    def force(self) -> Any:
        return self.kernel.value(self.kernel.evaluate(self.root.word))

    def apply(self, argument: Any) -> Any:
        self.kernel.heap.reserve(1)
        constant: Word = self.kernel.loader.constant(argument, False)
        return self.kernel.handle(self.kernel.heap.uncounted_cell(self.root.word, constant))

    def collected(self) -> Any:
        word: Word = self.kernel.evaluate(self.root.word)
        args = []
        while w.is_application(word):
            args.append(self.kernel.handle(w.cell(word).right))
            word = w.follow(w.cell(word).left)
        head = self.kernel.loader.sources[w.head_of(word).index][0]
        return Neutral(head.name, tuple(args[::-1]))

    def show_items(self, show: Callable[[Any], str], separator: str) -> Generator[str, None, Any]:
        """See `values.Items`. What is ready is given out each time that the loops stop."""
        kernel: Kernel = self.kernel
        if kernel.counted:
            # To run ahead of the reader would be to count steps that the stepper does not take.
            return None
        pieces: list[str] = []
        at_item: cython.bint = False
        while True:
            word: Word = w.cell(self.root.word).left if at_item else self.root.word
            why: Exit = kernel.begin(word)
            while why != w.DONE:
                if pieces:
                    yield "".join(pieces)
                    pieces.clear()
                why = kernel.go_on(why)
            word, kernel.state.node = kernel.state.node, w.NIL
            item = None
            if at_item:
                self.root.word = w.cell(self.root.word).right
                if not w.is_plain(word):
                    item = kernel.handle(word)
                    break
                is_natural: cython.bint = w.is_small(word) and word > 0
                pieces.append(str(word >> 1) if is_natural else show(kernel.value(word)))
            else:
                self.root.word = word
                if not w.is_pair(word):
                    break
                pieces.append(separator)
            at_item = not at_item
            if len(pieces) >= _MOST_PIECES_AT_ONCE:
                yield "".join(pieces)
                pieces.clear()
                kernel.monitor.poll()
        if pieces:
            yield "".join(pieces)
        return item

    def leaves(self) -> Generator[Any, None, bool]:
        """See `values.Leaves`. The handle lets go of its word, and so of what has been printed."""
        kernel: Kernel = self.kernel
        if kernel.counted:
            return False
        word: Word = self.root.word
        self.root.word = w.NIL
        why: Exit = kernel.begin(word)
        while True:
            why, text = kernel.gather(why)
            if text:
                yield text
            word = kernel.state.node
            if why != w.DONE:
                why = kernel.go_on(why)
            elif not (word == w.NIL or w.is_pair(word) or w.is_character(word)):
                kernel.state.node = w.NIL
                yield kernel.value(word)
            elif word == w.NIL and kernel.state.sp == kernel.state.stack + 1:
                return True
            else:
                kernel.monitor.poll()

    def __dealloc__(self) -> None:
        w.leave_ring(cython.address(self.root))


class Kernel:
    def __init__(self, program: CompiledProgram, setup: Setup, fuser: Any = None) -> None:
        """A `fuser` loads the definitions its own way, and is told when a rule is hot."""
        self.code_size = program.size
        self.monitor = setup.monitor
        self.heap = Heap(setup.monitor.limits, setup.headroom)
        self.state = cython.address(self.heap.state)
        self.loader = Loader(self.heap)
        self.fuser = fuser
        self.granted = 0
        self.state.boxed_fuel = _BOXED_WORK_BETWEEN_POLLS
        self.counted = setup.counted
        self.state.selects = not setup.counted

        # An operand's frame holds the waiting head, and a small integer.
        self.state.operand[0].top, self.state.operand[0].live = 2, 0b01
        self.state.operand[0].target = 3
        self.state.stop[0].target = self.state.update[0].target = 1
        self.state.operand[1].op = self.state.stop[1].op = w.LEAVE
        self.state.update[1].op = w.UPDATE
        self.state.detour[0].op = w.DETOUR
        # A check's frame holds the function for a value that fails it.
        self.state.check[0].top, self.state.check[0].live, self.state.check[0].target = 1, 0b1, 2
        self.state.check[1].op = w.CHECKED
        self.state.held[0].top, self.state.held[0].live = 1, 0b1
        if program.applied_list:
            self.state.applied_list = w.head_word(self.loader.head(program.applied_list))

        self.heap.reserve(program.size + 2 * (len(program.definitions) + len(program.queries)))
        if fuser:
            from sasl_ski.reducer.kernel.assembler import Assembler

            self.assembler = Assembler(self.loader)
            queries = fuser.load(self.assembler)
        else:
            self.loader.define(program.definitions)
            queries = program.queries
        self.queries = deque([self.handle(self.loader.graph(query)) for query in queries])

    @property
    def steps(self) -> Any:
        """A call of a fused rule counts as one."""
        return self.granted - self.state.fuel

    def next_query(self) -> Any:
        return self.queries.popleft()

    def counters(self) -> Counters:
        by_rule = +Counter(S=self.state.s_uses, B=self.state.b_uses, C=self.state.c_uses)
        for source, word in self.loader.sources:
            if source is not None and w.head_of(word).uses:
                by_rule[source.name] += w.head_of(word).uses
        heap: Heap = self.heap
        return Counters(dict(by_rule), heap.allocated(), heap.collections, heap.peak_cells)

    def handle(self, word: Word) -> Handle:
        handle: Handle = Handle.__new__(Handle)
        handle.kernel = self
        handle.root.word = word
        handle.root.before, handle.root.after = (
            cython.address(self.state.roots),
            self.state.roots.after,
        )
        handle.root.before.after = handle.root.after.before = cython.address(handle.root)
        return handle

    def evaluate(self, word: Word) -> Word:
        """Reduces to weak head normal form."""
        why: Exit = self.begin(word)
        while why != w.DONE:
            why = self.go_on(why)
        word, self.state.node = self.state.node, w.NIL
        return word

    def begin(self, word: Word) -> Exit:
        """Evaluates until the loops first stop. Once they are DONE, the value is `state.node`."""
        state: StateRef = self.state
        state.stack[0] = w.continuation_word(state.stop)
        state.node, state.sp = w.follow(word), state.stack + 1
        return self._run_loops(w.UNWIND) if w.is_thunk(state.node) else w.DONE

    def go_on(self, why: Exit) -> Exit:
        try:
            return self._run_loops(self._attend(why))
        except BaseException as error:
            if isinstance(error, RunError):
                self._note_waiting(error)
            self.state.node, self.state.sp = w.NIL, self.state.stack
            raise

    def gather(self, why: Exit) -> tuple[Any, str]:
        gathered = cython.declare(Gathered)
        text: GatheredRef = cython.address(gathered)
        with cython.nogil:
            why = loops.gather(self.state, why, text)
        codes: bytes = cython.cast(cython.p_char, text.codes)[: 4 * text.count]
        return why, codes.decode(_CODE_POINTS, "surrogatepass")

    def value(self, word: Word) -> Any:
        """What an evaluated word is, seen from outside."""
        if w.is_small(word):
            return word >> 1
        if w.is_pair(word):
            halves = self.handle(w.cell(word).left), self.handle(w.cell(word).right)
            return tuple.__new__(Pair, halves)
        if word == w.NIL or w.is_truth(word):
            return NIL if word == w.NIL else word == w.TRUE
        if w.is_real(word):
            return w.real_value(word)
        if w.is_character(word):
            return Character(chr(w.code_of(word)))
        args = []
        while w.is_application(word):
            args.append(w.cell(word).right)
            word = w.follow(w.cell(word).left)
        if w.is_head(word):
            return FUNCTION
        held = boxes.value_of(cython.address(self.state.boxes), word)
        if isinstance(held, Inert):
            return Neutral(held.name, tuple([self.handle(arg) for arg in reversed(args)]))
        return held

    def _run_loops(self, why: Exit) -> Exit:
        with cython.nogil:
            return loops.run(self.state, why)

    def _attend(self, why: Exit) -> Exit:
        """Does what the loops cannot, and says how they should go on."""
        state: StateRef = self.state
        if why == w.SLOW_PRIMITIVE:
            self._perform()
            state.boxed_fuel = _BOXED_WORK_BETWEEN_POLLS
            return w.UNWIND
        if why == w.SERVICE or why == w.PAUSED:
            self._service()
            return w.UNWIND if why == w.SERVICE else w.RESUME
        if why == w.HOT:
            self.fuser.fuse(self.loader.sources[w.head_of(state.node).index][0], self.steps)
            return w.RESUME
        if why == w.NOT_A_FUNCTION:
            applied = self.value(state.node)
            if not isinstance(applied, Neutral):
                raise primitives.not_a_function(applied)
            while w.is_application(state.sp[-1]):
                state.sp -= 1
                state.node = state.sp[0] | w.EVALUATED
            return w.UNWIND
        if why == w.SELF_DEPENDENT:
            raise SelfDependency
        return why

    def _service(self) -> None:
        state: StateRef = self.state
        if state.stack_end - state.sp <= state.wanted + w.MAX_REGISTERS:
            # A spine that is a ring grows without a step ever being taken.
            below: WordRef = state.sp - 1
            while w.is_application(below[0]):
                if below[0] == state.node & ~w.EVALUATED:
                    raise SelfDependency
                below -= 1
            self.heap.grow_stack(state.wanted + w.SLACK)
        self.heap.reserve(state.wanted)
        state.wanted = 0
        # The fuel is the steps allowed, so it is asked for only when a step is due.
        if state.fuel <= 0 and (self.fuser is not None or w.is_head(state.node)):
            steps: cython.longlong = self.granted - state.fuel
            state.fuel = self.monitor.allowance(steps, _STEPS_BETWEEN_POLLS)
            self.granted = steps + state.fuel

    def _perform(self) -> None:
        """Finishes a primitive's step through its shared definition."""
        state: StateRef = self.state
        head: HeadRef = w.head_of(state.node)
        values = [
            self.value(w.cell(state.sp[-1 - position]).right)
            for position in range(head.strict_count)
        ]
        if head.action == w.DO_CHARS and not self.counted and type(values[0]) in (str, int, float):
            result = self._spelled(values[0] if type(values[0]) is str else show_number(values[0]))
        else:
            result = primitives.perform(self.loader.sources[head.index][0], values)

        root: CellRef = w.cell(state.sp[-head.arity])
        word: Word = w.follow(self._word(result))
        state.sp -= head.arity
        if isinstance(result, Call):
            state.hp -= 1
            state.node = w.fill(root, state.hp.left, state.hp.right)
        elif word == w.cell_word(root):
            raise SelfDependency
        else:
            w.fill(root, w.INDIRECTION, word)
            state.node = word
        self.heap.reserve(0)
        # One step on huge numbers can take as much time as millions of others.
        self.monitor.poll()

    def _spelled(self, text: str) -> Any:
        """All the steps of `CHARS text rest` in one."""
        self.heap.reserve(len(text))
        word: Word = w.cell(self.state.sp[-2]).right
        for char in reversed(text):
            word = w.fill(self.state.hp, w.character(ord(char)), word) | w.PAIR_TAG
            self.state.hp += 1
        return self.handle(word)

    def _word(self, result: Any) -> Word:
        """Builds a primitive's result, in the heap's slack."""
        state: StateRef = self.state
        left: Word
        right: Word
        if isinstance(result, Operand):
            return w.cell(state.sp[-1 - cython.cast(cython.int, result.position)]).right
        if isinstance(result, Handle):
            return cython.cast(Handle, result).root.word
        if isinstance(result, Cons):
            left, right = self._word(result.head), self._word(result.tail)
            state.hp += 1
            return w.fill(state.hp - 1, left, right) | w.PAIR_TAG
        if isinstance(result, Prim):
            return w.head_word(self.loader.head(result))
        if isinstance(result, Call):
            left = self._word(result.head)
            for operand in result.args:
                right = self._word(operand)
                left = w.fill(state.hp, left, right)
                state.hp += 1
            return left
        if isinstance(result, float):
            state.hp += 1
            state.reals += 1
            return w.real(state.hp - 1, result, False)
        return self.loader.constant(result, False)

    def _note_waiting(self, error: Any) -> None:
        """Tells the error of each primitive that is waiting for its second operand."""
        sp: WordRef = self.state.sp
        while sp > self.state.stack and not error.help:
            sp -= 1
            if w.is_application(sp[0]):
                continue
            frame: InstructionRef = w.continuation(sp[0])
            sp -= frame.top
            if frame == self.state.operand and cython.cast(cython.uint, sp[1]) == w.small(1):
                if w.head_of(sp[0]).action == w.DO_LOGIC:
                    waiting = self.loader.sources[w.head_of(sp[0]).index][0]
                    primitives.note_waiting(error, waiting, self.value(w.cell(sp[-1]).right))
            elif self.fuser is not None:
                for waiting, register in self.assembler.waiting.get(w.continuation_word(frame), ()):
                    primitives.note_waiting(error, waiting, self.value(sp[register]))
