"""Supercombinators with their calls, tests and local names made plain, as C needs them.

Evaluation is by need, as in the graph: a part is evaluated only where its node says so.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from itertools import count
from typing import Self

from sasl_ski.frontend.core.nodes import node
from sasl_ski.frontend.core.source import Span
from sasl_ski.frontend.core.terms import Prim
from sasl_ski.frontend.core.values import Constant

# A larger expression becomes a function of its own. C's compilers then take linear time, and the
# passes here may recurse.
_MOST_HEIGHT, _MOST_SIZE = 20, 80
_serials = count()


class Function:
    """A supercombinator. With no parameters it may be a query, or a constant that is shared."""

    def __init__(self, name: str, params: Sequence["Var"] = (), strict: Iterable[int] = ()) -> None:
        self.name = name
        self.params = tuple(params)
        self.strict = tuple(strict)
        self.body: Expr = Literal(False)
        # Its own equation, and those of the local functions that are written out within it.
        self.equations: list[str] = []
        # What takes its place when it is given at least so many arguments, but not all.
        self.stage: Function | None = None
        # The analyses fill these in. A call of a function whose rank is not lower may be a loop.
        self.rank = 0
        self.mentions = 0
        self.is_recursive = False
        self.runs_once = False
        self.gives_truth = False
        self.is_on_integers = False
        # The parameters that a caller evaluates, in this order.
        self.evaluates = self.strict


class Expr:
    __slots__ = ("free", "height", "parts", "size")

    def __init__(self, *parts: "Expr") -> None:
        self.parts = parts
        self.free: frozenset[Var] = frozenset().union(*(part.free for part in parts))
        self.size: int = sum(part.size for part in parts) + bool(parts)
        self.height: int = max((part.height + 1 for part in parts), default=0)

    def with_parts(self, parts: Iterable["Expr"]) -> Self:
        other = copy(self)
        Expr.__init__(other, *parts)
        if isinstance(other, Let | Knot):
            other.free -= {other.var}
        return other

    def mapped(self, change: Callable[["Expr"], "Expr"]) -> Self:
        parts = tuple(map(change, self.parts))
        return self if parts == self.parts else self.with_parts(parts)


class Var(Expr):
    __slots__ = ("name", "serial")

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name, self.serial, self.free = name, next(_serials), frozenset((self,))


@node
class Cell:
    """A list that is known before the run."""

    head: "Known"
    tail: "Known"


# A `Prim` here is FAIL with no operand, which a language may pass about as a place.
Known = Constant | Cell | Prim


class Literal(Expr):
    __slots__ = ("value",)

    def __init__(self, value: Known) -> None:
        super().__init__()
        self.value = value


class Mention(Expr):
    __slots__ = ("function",)

    def __init__(self, function: Function, *args: Expr) -> None:
        super().__init__(*args)
        self.function = function


class Shared(Mention):
    """A constant, which is evaluated at most once."""

    __slots__ = ()


class Call(Mention):
    """A known function with all its arguments."""

    __slots__ = ()


class Partial(Mention):
    """A known function with too few arguments. It evaluates those that are strict."""

    __slots__ = ()


class Apply(Expr):
    """An unknown function, then its arguments. Each may have a place at which it is given."""

    __slots__ = ("spans",)

    def __init__(self, fun: Expr, args: Sequence[Expr], spans: Sequence[Span | None]) -> None:
        super().__init__(fun, *args)
        self.spans = tuple(spans)


class Operate(Expr):
    __slots__ = ("op", "prim")

    def __init__(self, prim: Prim, *operands: Expr) -> None:
        super().__init__(*operands)
        self.prim, self.op = prim, prim.op


class Is(Expr):
    """Whether a value is of a sort that words.h can test for, such as `pair` or `number`."""

    __slots__ = ("sort",)

    def __init__(self, sort: str, operand: Expr) -> None:
        super().__init__(operand)
        self.sort = sort


class Cons(Expr):
    __slots__ = ()


class If(Expr):
    __slots__ = ("prim",)

    def __init__(self, prim: Prim, test: Expr, yes: Expr, no: Expr) -> None:
        super().__init__(test, yes, no)
        self.prim = prim


class Let(Expr):
    __slots__ = ("is_strict", "var")

    def __init__(self, var: Var, value: Expr, body: Expr, is_strict: bool = False) -> None:
        super().__init__(value, body)
        self.var, self.is_strict = var, is_strict
        self.free -= {var}


class Knot(Expr):
    """`Y (λvar. body)`."""

    __slots__ = ("var",)

    def __init__(self, var: Var, body: Expr) -> None:
        super().__init__(body)
        self.var = var
        self.free -= {var}


def walk(expr: Expr) -> Iterator[Expr]:
    pending = [expr]
    while pending:
        yield (expr := pending.pop())
        pending += reversed(expr.parts)


def in_order(variables: Iterable[Var]) -> list[Var]:
    return sorted(variables, key=lambda var: var.serial)


def outlined(expr: Expr, name: str) -> Call:
    """The expression as a call of a new function, which takes its free variables."""
    function = Function(name, in_order(expr.free))
    function.body = expr
    return Call(function, *function.params)


def bounded(expr: Expr, name: str) -> Expr:
    is_large = expr.height > _MOST_HEIGHT or expr.size > _MOST_SIZE
    return outlined(expr, name) if is_large else expr
