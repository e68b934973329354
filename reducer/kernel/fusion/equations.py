"""The two sides of a fused rule. A right-hand side is a graph: one object is one shared node."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from sasl_ski.combinators.code import Rule
from sasl_ski.frontend.core.program import Program
from sasl_ski.frontend.core.terms import Const, Global, Prim, parameters
from sasl_ski.reducer.kernel.fusion.marks import Signature
from sasl_ski.reducer.kernel.fusion.sharing import Sharing

# A function with more parameters is loaded as a constant.
_MAX_ARITY = 24


class Expression:
    # A bit for each parameter that it mentions, and for the one whose arrival makes the node.
    free = 0
    parts: Sequence["Expression"] = ()


class Atom(Expression):
    """A literal, a primitive, Y, or the name of a constant."""

    def __init__(self, leaf: Const | Prim | Rule | Global) -> None:
        self.leaf = leaf


class Parameter(Expression):
    def __init__(self, number: int = 0, strict: bool = False) -> None:
        self.free = 1 << number
        self.strict = strict


class Call(Expression):
    """A head that is known takes no more than its arity at once."""

    def __init__(self, head: Expression, args: Sequence[Expression]) -> None:
        self.head = head
        self.args = args
        self.parts = head, *args
        self.free = _union(self.parts)


class Then(Expression):
    """What a STRICT leaves behind: evaluate `first`, then go on with `rest`."""

    def __init__(self, first: Expression, rest: Expression) -> None:
        self.first, self.rest = self.parts = first, rest
        self.free = first.free | rest.free


class FusedFunction(Expression):
    """The fused rule `name captured params = body`, applied to what it captures."""

    def __init__(self, name: str, signature: Signature, strict: Sequence[int] = ()) -> None:
        self.name = name
        self.signature = signature
        self.arity = signature.arity
        self.strict = strict
        self.params: Sequence[Parameter] = ()
        self.body: Expression | None = None
        # The parts of the body that do not wait for the parameters. They are built once, with
        # the function, so they are shared between calls just as in the combinator graph.
        self.captured: Sequence[Expression] = ()
        # How a local function that Y made recursive names itself.
        self.itself: Parameter | None = None
        # The rule that takes all the arguments at once. See `curried`.
        self.whole = self
        # The definition that it is, if it is one.
        self.named: str | None = None

    @property
    def takes(self) -> int:
        """How many arguments its head takes: what it captures comes first."""
        return len(self.captured) + self.arity

    @property
    def evaluates(self) -> list[int]:
        """The positions, among all that its head takes, of those that it evaluates first."""
        return [len(self.captured) + position for position in self.strict]

    def define(self, body: Expression) -> None:
        own = _union([*self.params, *filter(None, [self.itself])])
        self.body = body
        self.free = body.free & ~own

        def is_captured(part: Expression) -> bool:
            return not part.free & own and not _holds_no_work(part)

        self.captured = self.parts = list(filter(is_captured, reach([body], is_captured)))

    @cached_property
    def curried(self) -> "FusedFunction":
        """The function as a value. It takes the arguments up to the first cut, and gives a
        function of the rest, which captures the work that those leave to share."""
        if not self.signature.cuts:
            return self
        cut = self.signature.cuts[0]
        first = FusedFunction(
            f"{self.name}/{cut}", Signature(cut), [each for each in self.strict if each < cut]
        )
        first.whole, first.captured, first.itself = self, self.captured, self.itself
        if self.body:
            strict = [each - cut for each in self.strict if each >= cut]
            rest = FusedFunction(f"{self.name}+{cut}", self.signature.after(cut), strict)
            first.params, rest.params = self.params[:cut], self.params[cut:]
            first.body = rest
            rest.define(self.body)
        return first


class FlatRule(NamedTuple):
    """A rule that mentions only its arguments. In its body a function is a bare head, and what
    that captures is passed to it like any other argument."""

    arguments: Sequence[Expression]
    strict: Sequence[int]
    body: Expression


def signatures(program: Program, sharing: Sharing) -> dict[str, FusedFunction]:
    """The left-hand side of each top-level function's rule."""
    functions = {}
    for name, term, _, _ in program.bindings:
        binders, _ = parameters(term)
        if 0 < len(binders) <= _MAX_ARITY:
            strict = [position for position, lam in enumerate(binders) if lam.strict]
            functions[name] = FusedFunction(f"{name} whole", sharing.signature(term), strict)
            functions[name].named = name
    return functions


def reach(
    starts: Iterable[Expression], is_end: Callable[[Expression], bool]
) -> Iterator[Expression]:
    """Each node under the starts once, left to right, but none that is only under an end."""
    seen = set()
    pending = list(starts)[::-1]
    while pending:
        node = pending.pop()
        if node not in seen:
            seen.add(node)
            yield node
            if not is_end(node):
                pending += node.parts[::-1]


def bottom_up(rule: FlatRule) -> list[Call | Then]:
    """The nodes that the rule makes, each after its parts."""
    seen, order = set(rule.arguments), []
    pending = [(rule.body, False)]
    while pending:
        node, ready = pending.pop()
        if not isinstance(node, (Call, Then)):
            continue
        if ready:
            order.append(node)
        elif node not in seen:
            seen.add(node)
            pending.append((node, True))
            pending += [(part, False) for part in reversed(node.parts)]
    return order


def copied(
    rule: FlatRule,
    remake: Callable[[Call, Call], Expression],
    given: Mapping[Expression, Expression],
) -> Expression:
    """The body, with `given` put in. Each call and its copy go to `remake`, after their parts."""
    copies = dict(given)
    for node in bottom_up(rule):
        first, *rest = (copies.get(part, part) for part in node.parts)
        if isinstance(node, Then):
            copies[node] = Then(first, *rest)
        else:
            copies[node] = remake(node, Call(first, rest))
    return copies.get(rule.body, rule.body)


def _holds_no_work(node: Expression) -> bool:
    """True of a leaf, a function, and a definition with too few literals, such as `mul 2`."""
    if isinstance(node, Call) and isinstance(head := node.head, FusedFunction) and head.named:
        literals = (isinstance(arg, Atom) and isinstance(arg.leaf, Const) for arg in node.args)
        return len(node.args) < head.curried.arity and all(literals)
    return isinstance(node, (Atom, FusedFunction))


def _union(expressions: Iterable[Expression]) -> int:
    free = 0
    for expression in expressions:
        free |= expression.free
    return free
