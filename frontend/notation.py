"""Lambda terms as text: `λx y. y x`, with `!` before the parameter of a strict lambda."""

from collections.abc import Callable

from sasl_ski.frontend.terms import App, Const, Fix, Global, Lam, Prim, Term, Var
from sasl_ski.frontend.values import Constant

ShowConstant = Callable[[Constant], str]


def show_term(term: Term, show_constant: ShowConstant) -> str:
    """The term must have been lowered."""
    pieces = []
    pending: list[Term | str] = [term]
    while pending:
        match item := pending.pop():
            case str():
                pieces.append(item)
            case App(fun, arg):
                pending += (")", arg, " (") if _needs_brackets(arg) else (arg, " ")
                pending += (")", fun, "(") if _is_written_out(fun) else (fun,)
            case Lam(constant=str(name)):
                pieces.append(name)
            case Lam():
                names = []
                while isinstance(item, Lam) and not item.constant:
                    names.append("!" * bool(item.strict) + item.param)
                    item = item.body
                pending += item, f"λ{' '.join(names)}. "
            case Const(value):
                pieces.append(show_constant(value))
            case Var() | Global() | Prim():
                pieces.append(item.name)
            case Fix():
                pieces.append("Y")
    return "".join(pieces)


def is_negative(value: Constant) -> bool:
    """As an argument a negative number is bracketed, lest it read as a subtraction."""
    return isinstance(value, int | float) and value < 0


def _needs_brackets(arg: Term) -> bool:
    if isinstance(arg, Const):
        return is_negative(arg.value)
    return isinstance(arg, App) or _is_written_out(arg)


def _is_written_out(term: Term) -> bool:
    return isinstance(term, Lam) and not term.constant
