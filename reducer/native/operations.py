"""The primitives as C. One with no special form here is a call of its `op_` function."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TypeVar

from sasl_ski.frontend.core.operators import Op
from sasl_ski.frontend.core.terms import Prim
from sasl_ski.reducer.native.blocks import Block
from sasl_ski.reducer.native.expressions import Expr, If, Is, Literal, Operate, Var, walk
from sasl_ski.reducer.native.floats import guess_formula, is_formula
from sasl_ski.reducer.native.guessing import ARITHMETIC
from sasl_ski.reducer.native.places import Place
from sasl_ski.reducer.native.statements import KEEP
from sasl_ski.reducer.native.strictness import COMPARISONS, CONNECTIVES, gives_truth, is_scalar
from sasl_ski.reducer.native.unit import Unit

T = TypeVar("T")
# These may give a thunk.
UNFINISHED = (Op.INDEX, Op.CHARS)
_ORDERINGS = (Op.LT, Op.LE, Op.GT, Op.GE)
_SELECTORS = {Op.HD: "head", Op.TL: "tail"}
# How many of the two operands are true, where the result is.
_COUNTS = {Op.STRICT_AND: "== 2", Op.STRICT_OR: ">= 1", Op.XOR: "== 1"}


class Operations(ABC):
    def __init__(self, block: Block, unit: Unit) -> None:
        self.block = block
        self.unit = unit
        # The formulas that have had their guess, and the parts of those.
        self._guessed_at: set[Expr] = set()

    @abstractmethod
    def value(self, expr: Expr) -> str: ...

    @abstractmethod
    def delayed(self, expr: Expr) -> str: ...

    def operands(self, expr: Operate) -> list[str]:
        count = expr.op.evaluates
        value = self._number if expr.op in (*ARITHMETIC, *_ORDERINGS) else self.value
        return [*map(value, expr.parts[:count]), *map(self.delayed, expr.parts[count:])]

    def _number(self, expr: Expr) -> str:
        if isinstance(expr, Var):
            return self.block.force(self.delayed(expr), "FORCE_NUMBER")
        if isinstance(expr, Operate) and expr.op in _SELECTORS:
            return self.block.force(self.selected(expr), "FORCE_NUMBER")
        return self.value(expr)

    def general_call(self, expr: Operate, stack: str, atoms: Sequence[str]) -> str:
        place = self.unit.places.of(expr.prim)
        return f"op_{expr.op.name.lower()}({stack}, {', '.join(atoms)}, {place})"

    def operation(self, expr: Expr) -> str:
        block = self.block
        if not isinstance(expr, Operate) or expr.op in (*COMPARISONS, *CONNECTIVES):
            test, uses = self._condition(expr)
            return block.compute(f"truth({test})", *uses)
        op = expr.op
        if op in _SELECTORS:
            return block.force(self.selected(expr))
        if op is Op.TRUTH:
            test, uses = self.test(expr.parts[0], expr.prim)
            return block.compute(f"truth({test})", *uses)
        if op is Op.TRUTH_ELSE:
            x = self.value(expr.parts[0])
            return block.either(f"is_truth({x})", [x], lambda: x, lambda: self.value(expr.parts[1]))
        if self.unit.has_floats and not block.runs_once and expr.size > 1 and is_formula(expr):
            return self._formula(expr)
        return self._primitive(expr)

    def _formula(self, expr: Operate) -> str:
        if expr in self._guessed_at:
            return self._primitive(expr)
        self._guessed_at.update(walk(expr))
        atom = guess_formula(expr, self.block, self.unit)
        self.block.unless_guessed(atom, lambda: self._primitive(expr))
        return self.block.note_value(atom)

    def _primitive(self, expr: Operate) -> str:
        block, op, atoms = self.block, expr.op, self.operands(expr)
        given = ", ".join(atoms)
        if op is Op.STRICT_CONS:
            return block.note_value(block.allocate(f"cons({given})", *atoms))
        if op is Op.KIND:
            return block.compute(f"INT(kind({given}))", *atoms, is_pure=True)
        place = self.unit.places.of(expr.prim)
        if op is Op.FAIL:
            block.perform(f"fail_with({given}, {place})", *atoms)
            return "NONE"
        if op in ARITHMETIC and not block.runs_once:
            return block.compute(f"ARITHMETIC({op.name.lower()}, {given}, {place}, {KEEP})", *atoms)
        call = self.general_call(expr, "top", atoms)
        return block.compute(f"{'FINISH' if op in UNFINISHED else 'CALL'}({call}, {KEEP})", *atoms)

    def test(self, expr: Expr, prim: Prim) -> tuple[str, list[str]]:
        """A condition of C, and the atoms in it. `prim` is what needs a truth value."""
        is_direct = isinstance(expr, Operate) and expr.op in (*COMPARISONS, *CONNECTIVES)
        if is_direct or isinstance(expr, Is):
            return self._condition(expr)
        atom = self.value(expr)
        if gives_truth(expr):
            return f"{atom} == TRUE", [atom]
        return f"is_true({atom}, {self.unit.places.of(prim)})", [atom]

    def arms(self, expr: If, make: Callable[[Expr], T]) -> tuple[Callable[[], T], Callable[[], T]]:
        """What makes each arm, with what the test has shown there."""
        test, yes, no = expr.parts

        def passed() -> T:
            if isinstance(test, Is) and test.sort == "pair" and isinstance(test.parts[0], Var):
                self.block.facts.pairs |= {self.block.atoms[test.parts[0]]}
            return make(yes)

        return passed, lambda: make(no)

    def _condition(self, expr: Expr) -> tuple[str, list[str]]:
        if isinstance(expr, Is):
            atom = self.value(expr.parts[0])
            return f"is_{expr.sort}({atom})", [atom]
        assert isinstance(expr, Operate)
        if expr.op in CONNECTIVES:
            return self._connective(expr)
        x, y = atoms = self.operands(expr)
        if expr.op not in (Op.EQ, Op.NE):
            return f"is_{expr.op.name.lower()}({x}, {y}, {self.unit.places.of(expr.prim)})", atoms
        if any(map(self._is_one_word, expr.parts, atoms)):
            return f"{x} {expr.op.symbol} {y}", atoms
        if any(map(is_scalar, expr.parts)):
            return f"{'!' * (expr.op is Op.NE)}is_equal_to({x}, {y})", atoms
        text = f"EQUAL({x}, {y}, {self.unit.places.of(expr.prim)}, {KEEP})"
        atom = self.block.compute(text, x, y)
        return f"{atom} {expr.op.symbol} TRUE", [atom]

    def _is_one_word(self, expr: Expr, atom: str) -> bool:
        """Whether it is a literal that equals no other word than its own."""
        others = ("OBJECT", "PAIR", "INT") if self.unit.has_floats else ("OBJECT", "PAIR")
        return isinstance(expr, Literal) and not atom.startswith(others)

    def _connective(self, expr: Operate) -> tuple[str, list[str]]:
        left, right = expr.parts
        x, block = self.value(left), self.block
        is_at_hand = isinstance(right, Var) and block.is_value(block.atoms[right])
        if expr.op is Op.XOR or is_at_hand or isinstance(right, Literal):
            y = self.value(right)
        else:
            deciding = expr.op is Op.STRICT_OR
            place = self.unit.places.number(Place(expr.prim.span, decided=deciding))
            outer = block.compute(f"begin_right({x} == {str(deciding).upper()}, {place})", x)
            y = self.value(right)
            block.perform(f"end_right({outer})", outer)
        return f"count_true({x}, {y}, {self.unit.places.of(expr.prim)}) {_COUNTS[expr.op]}", [x, y]

    def selected(self, expr: Operate) -> str:
        """The head or the tail, which is not evaluated. The pair is."""
        pair, block = self.value(expr.parts[0]), self.block
        if (expr.op, pair) not in block.facts.parts:
            text = f"{_SELECTORS[expr.op]}({pair}, {self.unit.places.of(expr.prim)})"
            block.facts.parts[expr.op, pair] = self._part(block.assign(text, pair))
            block.facts.pairs |= {pair}
        return block.facts.parts[expr.op, pair]

    def selected_later(self, expr: Operate) -> str:
        """As `selected`, but the pair may be a thunk, or no pair at all."""
        pair, block = self.delayed(expr.parts[0]), self.block
        if pair in block.facts.pairs:
            return self.selected(expr)
        seen = pair if block.is_value(pair) else f"peek({pair})"
        place = self.unit.places.of(expr.prim)
        return block.allocate(f"{_SELECTORS[expr.op]}_later({seen}, {place})", pair)

    def _part(self, atom: str) -> str:
        return atom if self.unit.has_lazy_lists else self.block.note_value(atom)
