"""Gives a loop that is handed a known function a copy of itself, with that function in place.

    filter (below k) xs      becomes      filter' k xs
    filter' k xs = COND (== xs []) [] (COND (< (HD xs) k) (CONS (HD xs) (filter' k (TL xs))) ...)

The copy is passed what the function holds, so whatever that shared between calls stays shared.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from sasl_ski.reducer.kernel.fusion.effort import Effort
from sasl_ski.reducer.kernel.fusion.equations import (
    Call,
    Expression,
    FlatRule,
    FusedFunction,
    Parameter,
    Then,
    bottom_up,
    copied,
)
from sasl_ski.reducer.kernel.fusion.flattening import instance
from sasl_ski.reducer.kernel.fusion.instructions import OPERATIONS
from sasl_ski.reducer.kernel.fusion.marks import Signature
from sasl_ski.reducer.kernel.fusion.shapes import as_choice, primitive

# Each thing that the function holds takes a cell in every delayed call of the copy.
_MOST_HELD = 2
_MOST_WRITTEN_OUT = 12
# A copy is made before its loop is known to be hot, so a run may spend only milliseconds on them.
_MOST_TRIED = 32

# A function's own rule, unless it is too large to copy or has constants to share.
Body = Callable[[FusedFunction], FlatRule | None]


class _Use(NamedTuple):
    """`loop`, with `function` applied to `held` things as its argument at `position`."""

    loop: FusedFunction
    position: int
    function: FusedFunction
    held: int


class Specialiser:
    def __init__(self, rules: dict[FusedFunction, FlatRule]) -> None:
        """Each copy's rule is put in `rules`."""
        self._rules = rules
        self._copies: dict[_Use, FusedFunction | None] = {}

    def specialise(self, rule: FlatRule, body: Body, effort: Effort) -> FlatRule:
        def rewrite(_: Call, call: Call) -> Expression:
            for use, held in _uses(call):
                if use not in self._copies and len(self._copies) < _MOST_TRIED:
                    self._copies[use] = self._copy(use, body, effort)
                if copy := self._copies.get(use):
                    return Call(copy, _replaced(call.args, use.position, held))
            return call

        return rule._replace(body=copied(rule, rewrite, {}))

    def _copy(self, use: _Use, body: Body, effort: Effort) -> FusedFunction | None:
        if not (loop := body(use.loop)) or not (calls := _calls(loop, use)):
            return None
        evaluated = [each for each in use.function.evaluates if each < use.held]
        if evaluated and use.position not in loop.strict:
            return None
        # Written out, a delayed part could hold on to more than the function's argument. One
        # operation does not, and is done at once if its operands happen to be numbers already.
        small = body(use.function.whole)
        if small and not _delays_nothing(small):
            small = None
        if not (_reduced_at_once(loop).issuperset(calls) or (small and _is_one_operation(small))):
            return None

        held = [Parameter(strict=each in evaluated) for each in range(use.held)]
        arguments = _replaced(loop.arguments, use.position, held)
        strict = [at for at, each in enumerate(arguments) if _is_strict(each)]
        name = f"{use.loop.name} with {use.function.name}"
        copy = FusedFunction(name, Signature(len(arguments)), strict)
        param, function = loop.arguments[use.position], use.function.whole

        def rewrite(_: Call, call: Call) -> Expression:
            effort.spend()
            if call.head is param:
                given = [*held, *call.args]
                return instance(small, given) if small else Call(function, given)
            if call.head is use.loop:
                return Call(copy, _replaced(call.args, use.position, held))
            return call

        self._rules[copy] = FlatRule(arguments, strict, copied(loop, rewrite, {}))
        return copy


def _uses(call: Call) -> Iterator[tuple[_Use, list[Expression]]]:
    loop = call.head
    if isinstance(loop, FusedFunction) and loop.named and len(call.args) == loop.takes > 1:
        for position, arg in enumerate(call.args):
            function, *held = arg.parts if isinstance(arg, Call) else [arg]
            if len(held) > _MOST_HELD:
                continue
            if isinstance(function, FusedFunction) and len(held) < function.takes:
                yield _Use(loop, position, function, len(held)), held


def _calls(loop: FlatRule, use: _Use) -> list[Call]:
    """The loop's calls of the function, or none if it does more than call it and pass it round."""
    param, calls = loop.arguments[use.position], []
    for node in bottom_up(loop):
        mentions = [at for at, part in enumerate(node.parts) if part is param]
        if isinstance(node, Call) and node.head is use.loop:
            if mentions != [1 + use.position] or len(node.args) != use.loop.takes:
                return []
        elif mentions:
            if not isinstance(node, Call) or mentions != [0]:
                return []
            if use.held + len(node.args) != use.function.whole.takes:
                return []
            calls.append(node)
    return calls


def _reduced_at_once(rule: FlatRule) -> set[Expression]:
    """The nodes that the rule evaluates itself, on some way through it."""
    found = {rule.body}
    for node in reversed(bottom_up(rule)):
        if node not in found:
            continue
        if isinstance(node, Then) or as_choice(node):
            found.update(node.parts)
        elif op := primitive(node):
            found.update(node.args[: op.evaluates])
        elif isinstance(node.head, FusedFunction) and len(node.args) == node.head.takes:
            found.update(node.args[position] for position in node.head.evaluates)
    return found


def _delays_nothing(rule: FlatRule) -> bool:
    nodes = bottom_up(rule)
    return len(nodes) <= _MOST_WRITTEN_OUT and _reduced_at_once(rule).issuperset(nodes)


def _is_one_operation(rule: FlatRule) -> bool:
    return not rule.strict and len(bottom_up(rule)) == 1 and primitive(rule.body) in OPERATIONS


def _replaced(
    items: Sequence[Expression], position: int, others: Sequence[Expression]
) -> list[Expression]:
    return [*items[:position], *others, *items[position + 1 :]]


def _is_strict(argument: Expression) -> bool:
    return isinstance(argument, Parameter) and argument.strict
