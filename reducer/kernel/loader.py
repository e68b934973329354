"""Turns code into cells, and combinators and primitives into heads."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import cython
from cython.cimports.sasl_ski.reducer.kernel import boxes
from cython.cimports.sasl_ski.reducer.kernel import words as w
from cython.cimports.sasl_ski.reducer.kernel.heap import Heap
from cython.cimports.sasl_ski.reducer.kernel.words import Head, HeadList, HeadRef, Word, WordRef

from sasl_ski.combinators import rules
from sasl_ski.combinators.code import Apply, Rule, Variable, postorder, size
from sasl_ski.frontend.core.operators import Op
from sasl_ski.frontend.core.terms import Const, Global, Prim
from sasl_ski.frontend.core.values import NIL, Character

# What the loops have a case for.
_ACTIONS: dict[object, int] = {
    rules.S: w.DO_ROUTE,
    rules.K: w.DO_K,
    rules.I: w.DO_I,
    rules.B: w.DO_ROUTE,
    rules.C: w.DO_ROUTE,
    rules.Y: w.DO_Y,
    rules.STRICT: w.DO_STRICT,
    Op.ADD: w.DO_ADD,
    Op.SUB: w.DO_SUB,
    Op.MUL: w.DO_MUL,
    Op.DIV: w.DO_DIV,
    Op.MOD: w.DO_MOD,
    Op.AND: w.DO_AND,
    Op.OR: w.DO_OR,
    Op.COND: w.DO_COND,
    Op.TRUTH_ELSE: w.DO_CHECK,
    Op.CONS: w.DO_CONS,
    Op.STRICT_CONS: w.DO_CONS,
    Op.HD: w.DO_HD,
    Op.TL: w.DO_TL,
    Op.KIND: w.DO_KIND,
    Op.REAL_POWER: w.DO_POWER,
    Op.INDEX: w.DO_INDEX,
    Op.CHARS: w.DO_CHARS,
    Op.RATIO: w.DO_RATIO,
    Op.NEG: w.DO_NEG,
    Op.FLOOR: w.DO_FLOOR,
    Op.SQRT: w.DO_SQRT,
    Op.EXP: w.DO_EXP,
    Op.LOG: w.DO_LOG,
    Op.SIN: w.DO_SIN,
    Op.COS: w.DO_COS,
    Op.ARCTAN: w.DO_ARCTAN,
    Op.CODE: w.DO_CODE,
    Op.DECODE: w.DO_DECODE,
}
# The action and the outcomes of the operators that share a case.
_TABLED = {
    Op.LT: (w.DO_ORDER, 0b001),
    Op.LE: (w.DO_ORDER, 0b011),
    Op.GT: (w.DO_ORDER, 0b100),
    Op.GE: (w.DO_ORDER, 0b110),
    Op.EQ: (w.DO_EQUAL, 0b10),
    Op.NE: (w.DO_EQUAL, 0b01),
    Op.NOT: (w.DO_LOGIC, 0b0011),
    Op.TRUTH: (w.DO_CHECK, 0b1000),
    Op.XOR: (w.DO_LOGIC, 0b0110),
    Op.STRICT_AND: (w.DO_LOGIC, 0b1000),
    Op.STRICT_OR: (w.DO_LOGIC, 0b1110),
}


class Loader:
    def __init__(self, heap: Heap) -> None:
        self.heap = heap
        # By index: what each head stands for, and its word.
        self.sources: list[tuple[Any, int]] = []
        self.heads: dict[object, int] = {}
        # For each definition, a head whose `value` is its graph or its rule.
        self.named: dict[str, int] = {}
        self.redirected: dict[Global, str] = {}
        heap.state.b = w.head_word(self.head(rules.B))
        heap.state.c = w.head_word(self.head(rules.C))
        heap.state.cond = w.head_word(self.head(Prim(Op.COND)))

    def constant(self, value: Any, pinned: cython.bint) -> Word:
        if value is NIL:
            return w.NIL
        if isinstance(value, bool):
            return w.truth(value)
        if isinstance(value, Character):
            return w.character(ord(value))
        if isinstance(value, float):
            block: cython.size_t = cython.cast(cython.size_t, self.heap.block(32))
            return w.real(w.cell(block + 15), value, True)
        return boxes.add(cython.address(self.heap.state.boxes), value, pinned)

    def new_head(self, source: object) -> HeadRef:
        block: cython.size_t = cython.cast(cython.size_t, self.heap.block(cython.sizeof(Head) + 24))
        # Where a head stands decides its word's tag.
        offset: cython.int = 8 if _ACTIONS.get(source) == w.DO_ROUTE else 0
        head: HeadRef = w.head_of(w.cell_word(w.cell(block + 15)) + offset + 4)
        head.index = len(self.sources)
        head.value, head.takes = w.NIL, -1
        self.sources.append((source, w.head_word(head)))
        return head

    def head(self, source: Any) -> HeadRef:
        """The head for a Rule or a Prim. Each place of a primitive has its own, for its errors."""
        key = (source.op, source.span, source.spelling) if isinstance(source, Prim) else source
        if key not in self.heads:
            head: HeadRef = self.new_head(source)
            self.heads[key] = w.head_word(head)
            self._describe(head, source)
        return w.head_of(self.heads[key])

    def definition(self, name: str) -> HeadRef:
        if name not in self.named:
            self.named[name] = w.head_word(self.new_head(None))
        return w.head_of(self.named[name])

    def head_list(self, words: Sequence[int]) -> HeadList:
        heads: HeadList = cython.cast(HeadList, self.heap.block(8 * (len(words) + 1)))
        for index, word in enumerate(words):
            heads[index] = w.head_of(word)
        return heads

    def set_strict(self, head: HeadRef, positions: Iterable[int]) -> None:
        listed = list(positions)
        head.strict_count = len(listed)
        head.strict = cython.cast(cython.p_int, self.heap.block(4 * len(listed)))
        for index, position in enumerate(listed):
            head.strict[index] = position
            head.evaluates |= (position == 0) | (position == 1) << 1

    def define(self, definitions: Mapping[str, Any]) -> None:
        """Loads definitions that may name one another. There must be room for their cells."""
        trees = {name: rules.own_node(code) for name, code in definitions.items()}
        for name, code in trees.items():
            if isinstance(code, Apply):
                self.definition(name).value = self.heap.uncounted_cell(w.NIL, w.NIL)
            else:
                self.definition(name).value = self.graph(code)
        for name, code in trees.items():
            if isinstance(code, Apply):
                fun: Word = self.graph(code.fun)
                arg: Word = self.graph(code.arg)
                w.fill(w.cell(self.definition(name).value), fun, arg)

    def graph(self, code: Any) -> Word:
        """There must be room for the code's cells."""
        built: list[Any] = []
        for part in postorder(code):
            if isinstance(part, Apply):
                arg: Word = built.pop()
                built.append(self.heap.uncounted_cell(built.pop(), arg))
            elif isinstance(part, Const):
                built.append(self.constant(part.value, False))
            elif isinstance(part, Global):
                built.append(self.definition(self.redirected.get(part, part.name)).value)
            else:
                built.append(w.head_word(self.head(part)))
        return built.pop()

    def _describe(self, head: HeadRef, source: Any) -> None:
        if isinstance(source, Rule):
            head.arity = source.arity
            self.set_strict(head, source.strict)
            head.action = _ACTIONS.get(source, w.DO_TEMPLATE)
            if head.action == w.DO_TEMPLATE:
                self._template(head, source)
            return
        head.arity = source.op.arity
        self.set_strict(head, range(source.op.evaluates))
        untabled = _ACTIONS.get(source.op, w.DO_SHARED), 0
        head.action, head.outcomes = _TABLED.get(source.op, untabled)
        if head.action == w.DO_EQUAL:
            head.equality = self.head(Prim(Op.EQ, source.span))

    def _template(self, head: HeadRef, rule: Any) -> None:
        pieces: list[int] = []
        mentions = []
        for part in postorder(rule.body):
            if isinstance(part, Apply):
                pieces += w.JOIN, 0
            elif isinstance(part, Variable):
                pieces += w.PUSH_ARGUMENT, part.level
            elif isinstance(part, Const):
                pieces += w.PUSH_WORD, self.constant(part.value, True)
            elif isinstance(part, Global):
                mentions.append(w.head_word(self.definition(part.name)))
                pieces += w.PUSH_GLOBAL, mentions[-1]
            else:
                mentions.append(w.head_word(self.head(part)))
                pieces += w.PUSH_WORD, mentions[-1]
        pieces.append(w.FINISH)
        template: WordRef = cython.cast(WordRef, self.heap.block(8 * len(pieces)))
        for index, piece in enumerate(pieces):
            template[index] = piece
        head.template = template
        head.room = size(rule.body) + 1
        head.mentions = self.head_list(list(dict.fromkeys(mentions)))
