"""`HD` and `TL` of a variable. What is to be done later should hold such a part, and not the pair,
whose other half may be a long list that is being walked."""

from sasl_ski.frontend.core.operators import Op
from sasl_ski.reducer.native.expressions import Expr, Operate, Var

_MOST_NAMED = 4


def is_selection(expr: Expr) -> bool:
    """Whether it is `HD (TL ... x)`."""
    inner = expr
    while isinstance(inner, Operate) and inner.op in (Op.HD, Op.TL):
        inner = inner.parts[0]
    return inner is not expr and isinstance(inner, Var)


def with_selections_named(expr: Expr) -> tuple[dict[Var, Expr], Expr]:
    """A variable for each part that it needs of a pair, unless it needs the whole pair too."""
    names: dict[object, Var] = {}
    whole: set[Var] = set()
    named: dict[Var, Expr] = {}

    def find(part: Expr) -> None:
        if is_selection(part) and part.free <= expr.free:
            names.setdefault(_path(part), Var("part"))
        elif isinstance(part, Var):
            whole.add(part)
        else:
            for inner in part.parts:
                find(inner)

    def replaced(part: Expr) -> Expr:
        if not (is_selection(part) and part.free <= expr.free - whole):
            return part.mapped(replaced)
        named[var := names[_path(part)]] = part
        return var

    find(expr)
    return named, replaced(expr) if 0 < len(names) <= _MOST_NAMED else expr


def _path(selection: Expr) -> object:
    """Two selections are alike if they would fail alike."""
    if isinstance(selection, Operate):
        return selection.op, selection.prim.span, _path(selection.parts[0])
    return selection
