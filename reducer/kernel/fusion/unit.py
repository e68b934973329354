"""What fusing one rule gives: its routine, and those of its local functions and constants."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import partial
from typing import NamedTuple

from sasl_ski.combinators.code import Apply, Code, size
from sasl_ski.frontend.core.terms import Global
from sasl_ski.reducer.kernel.fusion.derivation import derive
from sasl_ski.reducer.kernel.fusion.effort import Effort, Unfusable
from sasl_ski.reducer.kernel.fusion.equations import (
    Atom,
    Expression,
    FlatRule,
    FusedFunction,
    Parameter,
    reach,
)
from sasl_ski.reducer.kernel.fusion.flattening import flatten
from sasl_ski.reducer.kernel.fusion.instructions import Routine
from sasl_ski.reducer.kernel.fusion.marks import Signature
from sasl_ski.reducer.kernel.fusion.selection import select
from sasl_ski.reducer.kernel.fusion.sharing import Sharing
from sasl_ski.reducer.kernel.fusion.specialising import Specialiser

_MOST_CELLS_COPIED = 120


class Unit(NamedTuple):
    routines: dict[FusedFunction, Routine]
    # The parts of the body that wait for no parameter, by name, each with the rule for it.
    constants: dict[str, FusedFunction]


class Units:
    """A definition's two rules, whole and curried, come from one equation, and share its parts."""

    def __init__(
        self,
        functions: Mapping[str, FusedFunction],
        code: Mapping[str, Code],
        sharing: Sharing,
        eager: bool,
    ) -> None:
        self._functions = functions
        self._code = code
        self._sharing = sharing
        self._eager = eager
        self._equations: dict[str, FusedFunction] = {}
        self._constants: dict[Expression, Atom] = {}
        self._done: set[FusedFunction] = set()
        self._bodies: dict[FusedFunction, FlatRule] = {}
        # The rules that no function of the program stands for: delayed expressions, and copies.
        self._made: dict[FusedFunction, FlatRule] = {}
        self._specialiser = Specialiser(self._made)

    def fuse(self, head: FusedFunction, code: Code, effort: Effort) -> Unit:
        """Nothing is in it that an earlier unit had."""
        if name := head.whole.named:
            equation = self.equation(name, effort)
            equation = equation if head is head.whole else equation.curried
        else:
            assert isinstance(code, Apply)
            body = derive(head.name, code.arg, self._functions, lambda _: False, effort)
            equation = _constant_rule(head.name, body)

        unit, names = Unit({}, {}), {}
        for number, node in enumerate(_closed_nodes(equation), 1):
            constant = f"{head.name}.constant{number}"
            names[node] = self._constants.get(node) or Atom(Global(constant))
            if node not in self._constants:
                unit.constants[constant] = _constant_rule(f"{constant}.0", node)
        unit.routines[head] = self._routine(equation, names, effort)
        for rule in unit.constants.values():
            unit.routines[rule] = self._routine(rule, names, effort)

        pending = [callee for each in unit.routines.values() for callee in _callees(each)]
        while pending:
            rule = pending.pop()
            is_local = rule.body or rule in self._made
            if is_local and rule not in unit.routines and rule not in self._done:
                unit.routines[rule] = self._routine(rule, {}, effort)
                pending += rule.whole, *_callees(unit.routines[rule])
        self._constants |= names
        self._done.update(unit.routines)
        return unit

    def equation(self, name: str, effort: Effort) -> FusedFunction:
        if name not in self._equations:
            is_recursion = partial(self._sharing.is_recursion, name)
            equation = derive(name, self._code[name], self._functions, is_recursion, effort)
            assert isinstance(equation, FusedFunction)
            self._equations[name] = equation
        return self._equations[name]

    def _routine(
        self, function: FusedFunction, constants: Mapping[Expression, Atom], effort: Effort
    ) -> Routine:
        if function in self._made:
            return select(self._made[function], self._name, self._eager, effort)
        try:
            rule = flatten(function, constants, partial(self._inline, effort), effort)
            rule = self._specialiser.specialise(rule, partial(self._to_specialise, effort), effort)
            return select(rule, self._name, self._eager, effort)
        except Unfusable:
            # The small functions' shared nodes may be what used up the registers.
            rule = flatten(function, constants, lambda _: None, effort)
            return select(rule, self._name, self._eager, effort)

    def _inline(self, effort: Effort, function: FusedFunction) -> FlatRule | None:
        is_small = function.named and self._sharing.is_small(function.named)
        return self._body(effort, function) if is_small else None

    def _to_specialise(self, effort: Effort, function: FusedFunction) -> FlatRule | None:
        if function.named:
            if (cells := size(self._code[function.named])) > _MOST_CELLS_COPIED:
                return None
            effort.allow(cells)
        return self._body(effort, function)

    def _body(self, effort: Effort, function: FusedFunction) -> FlatRule | None:
        """The rule to copy for a call of the function, unless it has constants to share."""
        source = self.equation(function.named, effort) if function.named else function
        if function.named and source.captured:
            return None
        if source not in self._bodies:
            self._bodies[source] = flatten(source, {}, partial(self._inline, effort), effort)
        return self._bodies[source]

    def _name(self, rule: FlatRule) -> FusedFunction:
        head = FusedFunction(f"delayed {len(self._made)}", Signature(len(rule.arguments)))
        self._made[head] = rule
        return head


def _constant_rule(name: str, body: Expression) -> FusedFunction:
    """It takes one argument, which it ignores, so that there is a node to update."""
    rule = FusedFunction(name, Signature(1))
    rule.params, rule.body = [Parameter()], body
    return rule


def _closed_nodes(equation: FusedFunction) -> list[Expression]:
    """The parts of the body that wait for no parameter, and what those share with each other."""
    uses: Counter[Expression] = Counter()
    for node in reach(equation.captured, lambda _: False):
        uses.update([*node.parts] * (2 if isinstance(node, FusedFunction) else 1))
    shared = (
        node
        for node, count in uses.items()
        if count > 1 and not isinstance(node, (Atom, FusedFunction))
    )
    return list(dict.fromkeys((*equation.captured, *shared)))


def _callees(routine: Routine) -> Iterator[FusedFunction]:
    symbols = (symbol for each in routine.instructions for symbol in (each.head, each.second))
    return (symbol for symbol in symbols if isinstance(symbol, FusedFunction))
