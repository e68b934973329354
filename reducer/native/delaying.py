"""Expressions that are not to be evaluated yet: as thunks, unless there is something cheaper."""

from collections.abc import Callable, Sequence

from sasl_ski.frontend.core.operators import Op
from sasl_ski.reducer.native.blocks import Block
from sasl_ski.reducer.native.expressions import (
    Call,
    Cons,
    Expr,
    Let,
    Literal,
    Operate,
    Partial,
    Shared,
    Var,
    in_order,
)
from sasl_ski.reducer.native.floats import guess_formula, is_formula
from sasl_ski.reducer.native.guessing import guess, is_guessable
from sasl_ski.reducer.native.operations import Operations
from sasl_ski.reducer.native.selections import is_selection, with_selections_named
from sasl_ski.reducer.native.unit import Routine, Unit


class Delaying(Operations):
    def __init__(self, routine: Routine, unit: Unit) -> None:
        super().__init__(Block(routine.owner.runs_once), unit)
        self.routine = routine

    def delayed(self, expr: Expr) -> str:
        block = self.block
        match expr:
            case Var():
                return block.atoms[expr]
            case Literal():
                return self.unit.literals.word(expr.value)
            case Shared():
                constant = f"constants[{self.unit.constant(expr.function, self.routine.owner)}]"
                once = self.routine.owner.runs_once
                return block.assign(f"use_up(&{constant})" if once else f"{constant}.value")
            case Cons() | Operate(op=Op.STRICT_CONS) if self._is_ready(expr):
                return self._cons(*map(self.delayed, expr.parts))
            case Partial() if self._is_ready(expr):
                return self._partial(expr, self._arguments(expr, ()))
            case Operate(op=Op.HD | Op.TL) if is_selection(expr):
                return self.selected_later(expr)
            case Let(is_strict=False) if isinstance(expr.parts[1], Cons | Partial):
                block.atoms[expr.var] = self.delayed(expr.parts[0])
                return self.delayed(expr.parts[1])
        guesses = [guess] if is_guessable(expr) else []
        if self.unit.has_floats and is_formula(expr):
            guesses.append(guess_formula)
        return self._guessed(expr, () if block.runs_once else guesses)

    def _guessed(self, expr: Expr, guesses: Sequence[Callable[[Expr, Block, Unit], str]]) -> str:
        if not guesses:
            return self._thunk(expr)
        atom = guesses[0](expr, self.block, self.unit)
        self.block.unless_guessed(atom, lambda: self._guessed(expr, guesses[1:]))
        return atom

    def _cons(self, head: str, tail: str) -> str:
        """A pair that has been taken apart is not built again."""
        block, parts = self.block, self.block.facts.parts
        for (op, pair), part in parts.items():
            if (op, part) == (Op.HD, head) and parts.get((Op.TL, pair)) == tail:
                return pair
        return block.note_value(block.allocate(f"cons({head}, {tail})", head, tail))

    def _is_ready(self, expr: Expr) -> bool:
        """Whether it can be built with nothing evaluated."""
        match expr:
            case Var():
                return self.block.is_value(self.block.atoms[expr])
            case Partial():
                strict = [at for at in expr.function.strict if at < len(expr.parts)]
                return all(self._is_ready(expr.parts[at]) for at in strict)
            case Operate(op=Op.STRICT_CONS):
                return all(map(self._is_ready, expr.parts))
        return isinstance(expr, Literal | Cons)

    def _thunk(self, expr: Expr) -> str:
        selections, expr = with_selections_named(expr)
        for var, selection in selections.items():
            self.block.atoms[var] = self.delayed(selection)
        if isinstance(expr, Call) and expr.parts and all(map(_is_atom, expr.parts)):
            rule, fields = self.unit.rule(expr.function), list(map(self.delayed, expr.parts))
        else:
            free = in_order(expr.free)
            fields = [self.block.atoms[var] for var in free]
            known = [var for var in free if self._is_ready(var)]
            rule = self.unit.thunk_rule(self.routine.owner, free, known, expr)
        fields = fields or ["NONE"]
        self.unit.thunk_sizes.add(len(fields))
        return self.block.allocate(f"thunk{len(fields)}(&{rule}, {', '.join(fields)})", *fields)

    def _arguments(self, expr: Expr, evaluated: Sequence[int]) -> list[str]:
        values = {at: self.value(expr.parts[at]) for at in evaluated if at < len(expr.parts)}
        return [values.get(at) or self.delayed(arg) for at, arg in enumerate(expr.parts)]

    def _partial(self, expr: Partial, args: Sequence[str]) -> str:
        if not any(atom in self.block.variables for atom in args):
            return self.unit.closure(expr.function, args)
        self.unit.partial_sizes.add(len(args))
        missing = len(expr.function.params) - len(args)
        text = f"partial{len(args)}(&{self.unit.rule(expr.function)}, {missing}, {', '.join(args)})"
        return self.block.note_value(self.block.allocate(text, *args))


def _is_atom(expr: Expr) -> bool:
    return isinstance(expr, Var | Literal) or (isinstance(expr, Partial) and not expr.parts)
