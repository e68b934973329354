"""Course SASL: the lazy, untyped dialect that compiler courses have their students build."""

import os
from collections.abc import Iterable, Iterator
from functools import cache

from sasl_ski.frontend import parsing
from sasl_ski.frontend.course.grammar import LEXICON, Grammar
from sasl_ski.frontend.dialects import saying_which
from sasl_ski.frontend.errors import Diagnostic, warning
from sasl_ski.frontend.integers import show_integer
from sasl_ski.frontend.lexer import tokenize
from sasl_ski.frontend.library import read_library
from sasl_ski.frontend.operators import Op
from sasl_ski.frontend.printing import ListStyle, show_lists
from sasl_ski.frontend.program import Program
from sasl_ski.frontend.scope import Library, nearest, resolve
from sasl_ski.frontend.source import Source, Span
from sasl_ski.frontend.terms import App, Binding, Const, Prim, Term, Var
from sasl_ski.frontend.values import Constant, Thunk

# Looking for a near name takes a moment, and only the first few warnings are shown.
_MOST_SUGGESTIONS = 20


def parse(source: Source) -> Program:
    with saying_which("course"):
        program = parsing.parse(Grammar().program(source), tokenize(source, LEXICON))
    missing: dict[str, Diagnostic] = {}

    def undefined(var: Var, visible: Iterable[str]) -> Term:
        headline = f"`{var.name}` is not defined"
        if var.name not in missing:
            near = nearest(var.name, visible) if len(missing) < _MOST_SUGGESTIONS else None
            missing[var.name] = warning(headline, var.span, near and f"did you mean `{near}`?")
        return App(Prim(Op.FAIL, var.span), Const(headline), var.span)

    resolved = resolve(program, undefined, prelude())
    return resolved._replace(warnings=(*program.warnings, *missing.values()))


def show(result: Thunk) -> Iterator[str]:
    return show_lists(result, show_constant, ListStyle())


def show_constant(value: Constant) -> str:
    match value:
        case bool():
            return "true" if value else "false"
        case int():
            return show_integer(value)
        case str():
            return f'"{value}"'
    return "[]"


@cache
def prelude() -> Library:
    def parse_definition(span: Span) -> Binding:
        return parsing.parse(Grammar().definition(), tokenize(span, LEXICON))

    path = os.path.join(os.path.dirname(__file__), "prelude.sasl")
    return read_library(path, r"^def (\w+)", parse_definition)
