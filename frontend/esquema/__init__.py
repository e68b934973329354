"""Esquema: a strict, statically typed subset of Scheme."""

from collections.abc import Iterator

from sasl_ski.frontend.esquema.checker import Checker
from sasl_ski.frontend.esquema.grammar import read_forms
from sasl_ski.frontend.esquema.library import Library
from sasl_ski.frontend.esquema.translation import NOTHING
from sasl_ski.frontend.integers import show_integer
from sasl_ski.frontend.notation import Notation
from sasl_ski.frontend.printing import ListStyle, show_lists
from sasl_ski.frontend.program import Program
from sasl_ski.frontend.scope import resolve
from sasl_ski.frontend.source import Source
from sasl_ski.frontend.strings import show_string
from sasl_ski.frontend.values import Constant, Inert, Neutral, Thunk


def parse(source: Source) -> Program:
    library = Library()
    program = Checker(library).program(source, read_forms(source))
    return resolve(program, library=library.definitions)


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
