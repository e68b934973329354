"""From a function's equation to a flat rule: calls get all their arguments, and small ones go.

`f x y` is two applications in the graph. Where nothing else can reach `f x`, it has no work to
share, so the two become one call of the rule that takes both.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from sasl_ski.frontend.core.terms import Prim
from sasl_ski.frontend.core.trampoline import Recursive, run
from sasl_ski.reducer.kernel.fusion.effort import Effort
from sasl_ski.reducer.kernel.fusion.equations import (
    Atom,
    Call,
    Expression,
    FlatRule,
    FusedFunction,
    Parameter,
    Then,
    copied,
    reach,
)

# The rule to put in place of a call of the function, if any.
Inline = Callable[[FusedFunction], FlatRule | None]


def flatten(
    function: FusedFunction, constants: Mapping[Expression, Atom], inline: Inline, effort: Effort
) -> FlatRule:
    """`constants` names the nodes that live outside the rule instead of being passed."""
    assert function.body
    captured = [node for node in function.captured if node not in constants]
    flat: dict[Expression, Expression] = {
        node: Parameter(strict=isinstance(node, Parameter) and node.strict)
        for node in (*captured, *function.params)
    }
    arguments = list(flat.values())

    uses: Counter[Expression] = Counter()
    for node in reach([function.body], flat.__contains__):
        # A constant's own rule is the one place where it is not just a name.
        if node in constants and (node is not function.body or node in function.captured):
            flat[node] = constants[node]
        elif node not in flat:
            # A function is built anew where it is used, from what it captures.
            uses.update([*node.parts] * (2 if isinstance(node, FusedFunction) else 1))
    effort.spend(len(uses))
    body = run(_Flattening(function, flat, uses, inline).node(function.body))
    return FlatRule(arguments, [len(captured) + each for each in function.strict], body)


class _Flattening:
    def __init__(
        self,
        function: FusedFunction,
        flat: dict[Expression, Expression],
        uses: Counter[Expression],
        inline: Inline,
    ) -> None:
        self.function = function
        self.flat = flat
        self.uses = uses
        self.inline = inline

    def node(self, node: Expression) -> Recursive[Expression]:
        if node in self.flat:
            return self.flat[node]
        if isinstance(node, Atom):
            return node
        if isinstance(node, Then):
            self.flat[node] = Then((yield self.node(node.first)), (yield self.node(node.rest)))
        elif isinstance(node, Call):
            self.flat[node] = yield from self._application(node)
        else:
            return (yield from self._application(node))
        return self.flat[node]

    def _all(self, nodes: Sequence[Expression]) -> Recursive[list[Expression]]:
        flat = []
        for node in nodes:
            flat.append(self.flat.get(node) or (yield self.node(node)))
        return flat

    def _application(self, node: Expression) -> Recursive[Expression]:
        head, backward = node, list[Expression]()
        while isinstance(head, Call) and head not in self.flat:
            if head is not node and self.uses[head] > 1:
                break
            backward += head.args[::-1]
            head = head.head
        args = yield from self._all(backward[::-1])

        if head is self.function.itself:
            head = self.function.whole
        if isinstance(head, FusedFunction):
            callee = head if len(args) >= head.arity else head.curried
            captured = yield from self._all(head.captured)
            own, args = args[: callee.arity], args[callee.arity :]
            small = self.inline(callee) if len(own) == callee.arity else None
            head = instance(small, own) if small else _call(callee, [*captured, *own])
        else:
            head = yield self.node(head)
        return _applied(head, args) if args else head


def _call(head: Expression, args: Sequence[Expression]) -> Expression:
    return Call(head, args) if args else head


def instance(rule: FlatRule, args: Sequence[Expression]) -> Expression:
    """A copy of the rule's body, on these arguments."""

    def remade(old: Call, new: Call) -> Expression:
        return new if new.head is old.head else _applied(new.head, new.args)

    body = copied(rule, remade, dict(zip(rule.arguments, args, strict=True)))
    for position in reversed(rule.strict):
        if not (isinstance(arg := args[position], Parameter) and arg.strict):
            body = Then(arg, body)
    return body


def _applied(head: Expression, args: Sequence[Expression]) -> Expression:
    """The application, in which a known head takes no more than its arity at once."""
    arity = len(args)
    if isinstance(head, FusedFunction):
        head = head.whole if len(args) >= head.whole.arity else head
        arity = head.arity
    elif isinstance(head, Atom) and isinstance(head.leaf, Prim):
        arity = head.leaf.op.arity
    return _call(Call(head, args[:arity]), args[arity:])
