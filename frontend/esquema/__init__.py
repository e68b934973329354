"""Esquema: a strict, statically typed subset of Scheme."""

import os
from collections.abc import Iterator
from functools import cache

from sasl_ski.frontend.esquema.checker import Checker
from sasl_ski.frontend.esquema.grammar import read_forms
from sasl_ski.frontend.esquema.translation import NOTHING
from sasl_ski.frontend.integers import show_integer
from sasl_ski.frontend.library import read_library
from sasl_ski.frontend.notation import Notation
from sasl_ski.frontend.printing import ListStyle, show_lists
from sasl_ski.frontend.program import Program
from sasl_ski.frontend.scope import Library, resolve
from sasl_ski.frontend.source import Source, Span
from sasl_ski.frontend.strings import show_string
from sasl_ski.frontend.terms import Binding
from sasl_ski.frontend.values import Constant, Inert, Neutral, Thunk


def parse(source: Source) -> Program:
    program = Checker(library()).program(source, read_forms(source))
    return resolve(program, library=library())


@cache
def library() -> Library:
    path = os.path.join(os.path.dirname(__file__), "library.esq")
    return read_library(path, r"^\(define (\S+)", _library_definition)


def _library_definition(span: Span) -> Binding:
    source = span.source._replace(text=span.text)
    return Checker(library(), in_library=True).program(source, read_forms(source)).definitions[0]


def show(result: Thunk) -> Iterator[str]:
    if result.force() != Neutral(NOTHING.name):
        yield from show_lists(result, show_constant, ListStyle("(", " ", ")"))


def show_constant(value: Constant) -> str:
    match value:
        case bool():
            return "true" if value else "false"
        case int():
            return show_integer(value)
        case str():
            return show_string(value)
        case Inert(name):
            return name
    return "empty"


def notation() -> Notation:
    from sasl_ski.frontend.esquema.semantics import EsquemaNotation

    return EsquemaNotation(show_constant)
