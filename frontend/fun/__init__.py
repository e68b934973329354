"""fun: arithmetic on doubles, comparison and a conditional, with checked evaluation."""

from collections.abc import Iterator

from sasl_ski.frontend import parsing
from sasl_ski.frontend.fun.grammar import LEXICON, program
from sasl_ski.frontend.lexer import tokenize
from sasl_ski.frontend.notation import Notation
from sasl_ski.frontend.printing import ListStyle, show_lists
from sasl_ski.frontend.program import Program
from sasl_ski.frontend.source import Source
from sasl_ski.frontend.values import Constant, Thunk


def parse(source: Source) -> Program:
    queries = parsing.parse(program(), tokenize(source, LEXICON))
    return Program(source, (), queries, well_typed=True)


def show(result: Thunk) -> Iterator[str]:
    return show_lists(result, show_constant, ListStyle())


def show_constant(value: Constant) -> str:
    return str(value).lower()


def notation() -> Notation:
    from sasl_ski.frontend.fun.semantics import FunNotation

    return FunNotation(show_constant)
