"""Lays fused rules out in memory for `fused` to run."""

from collections.abc import Iterable, Mapping
from typing import Any

import cython
from cython.cimports.sasl_ski.reducer.kernel import words as w
from cython.cimports.sasl_ski.reducer.kernel.loader import Loader
from cython.cimports.sasl_ski.reducer.kernel.words import (
    HeadList,
    HeadRef,
    Instruction,
    InstructionRef,
    Word,
)

from sasl_ski.frontend.core.terms import Const, Global
from sasl_ski.reducer.kernel.fusion.equations import Atom, FusedFunction
from sasl_ski.reducer.kernel.fusion.instructions import OPCODES, Routine


class Assembler:
    def __init__(self, loader: Loader) -> None:
        self.loader = loader
        self.rules: dict[object, int] = {}
        # By continuation: the AND and OR that wait there, with their left operands' registers.
        self.waiting: dict[int, Any] = {}

    def reserve(self, cells: int) -> None:
        self.loader.heap.reserve(cells)

    def define(self, definitions: Mapping[str, Any]) -> None:
        self.loader.define(definitions)

    def declare(self, function: FusedFunction) -> None:
        """Makes the rule's head, so that code can name it before it has instructions."""
        if function in self.rules:
            return
        head: HeadRef = self.loader.new_head(function)
        head.action, head.arity, head.takes = w.DO_FUSED, function.takes, function.takes
        self.loader.set_strict(head, function.evaluates)
        self.rules[function] = w.head_word(head)
        self.name(function.name, function)
        self.declare(function.whole)
        head.whole = self._head(function.whole)

    def name(self, name: str, function: FusedFunction) -> None:
        self.loader.definition(name).value = self.rules[function]

    def redirect(self, uses: Mapping[Global, str]) -> None:
        """Loads these particular uses of names as other names."""
        self.loader.redirected.update(uses)

    def install(self, function: FusedFunction, routine: Routine) -> None:
        self._assemble(function, routine, ())
        self._head(function).value = w.NIL

    def install_cold(
        self, function: FusedFunction, routine: Routine, code: Any, names: Iterable[str], calls: int
    ) -> None:
        """`names` are the definitions that the code mentions, which fusing it will need."""
        self._assemble(function, routine, names)
        head: HeadRef = self._head(function)
        head.value, head.hot_at = w.NIL if code is None else self.loader.graph(code), calls

    def keep_cold(self, function: FusedFunction, calls: int = 2**62) -> None:
        self._head(function).hot_at = calls

    def keep_alive(self, function: FusedFunction, names: Iterable[str]) -> None:
        """Keeps the definitions from the collector for as long as the cold rule can be called."""
        head: HeadRef = self._head(function)
        heads = [w.head_word(self.loader.definition(name)) for name in names]
        mentioned: HeadList = head.mentions
        while mentioned[0] is not cython.NULL:
            heads.append(w.head_word(mentioned[0]))
            mentioned += 1
        head.mentions = self.loader.head_list(heads)

    def _head(self, symbol: Any) -> HeadRef:
        if isinstance(symbol, FusedFunction):
            return w.head_of(self.rules[symbol])
        if isinstance(symbol.leaf, Global):
            return self.loader.definition(symbol.leaf.name)
        return self.loader.head(symbol.leaf)

    def _constant(self, symbol: Any) -> Word:
        if isinstance(symbol, Atom) and isinstance(symbol.leaf, Const):
            return self.loader.constant(symbol.leaf.value, True)
        return w.head_word(self._head(symbol))

    def _assemble(self, function: Any, routine: Any, others: Iterable[str]) -> None:
        count = len(routine.instructions)
        code: InstructionRef = cython.cast(
            InstructionRef, self.loader.heap.block(count * cython.sizeof(Instruction))
        )
        # The heads that are named, the last to be needed last. An instruction needs a tail of this.
        needed = dict.fromkeys([w.head_word(self.loader.definition(name)) for name in others])
        needed_from = [0] * count
        index: cython.int
        for index in range(count - 1, -1, -1):
            source = routine.instructions[index]
            self._encode(code + index, source)
            if source.jump:
                code[index].jump = code + cython.cast(cython.int, routine.places[source.jump])
            needed_from[index] = len(needed)
            if code[index].head is not cython.NULL:
                needed[w.head_word(code[index].head)] = None
            if w.is_head(code[index].constant):
                needed[code[index].constant] = None

        head: HeadRef = self._head(function)
        needed[w.head_word(head.whole)] = None
        mentions: HeadList = self.loader.head_list(list(needed)[::-1])
        for index in range(count):
            code[index].needs = mentions + cython.cast(cython.int, len(needed) - needed_from[index])
        head.code, head.direct, head.mentions = code, code + 1 + head.strict_count, mentions

    def _encode(self, code: InstructionRef, source: Any) -> None:
        code.op = OPCODES.index(source.op)
        code.target, code.first = source.target or 0, source.first or 0
        if isinstance(source.second, int):
            code.second, code.mask = source.second, -1
        elif source.second is not None:
            code.constant = self._constant(source.second)
        code.outcomes = source.tag
        if source.head is not None:
            code.head = self._head(source.head)
            code.outcomes = code.head.outcomes
        code.count, code.lazy, code.live = source.count or source.chained, source.lazy, source.live
        code.top = source.live.bit_length() if source.top is None else source.top
        if source.waiting:
            self.waiting[w.continuation_word(code)] = source.waiting
