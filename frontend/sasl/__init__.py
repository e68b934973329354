"""Typed SASL: strict, curried, with inferred types."""

from collections.abc import Iterator

from sasl_ski.frontend import parsing
from sasl_ski.frontend.dialects import saying_which
from sasl_ski.frontend.errors import ParseError
from sasl_ski.frontend.integers import show_integer
from sasl_ski.frontend.printing import ListStyle, show_lists
from sasl_ski.frontend.program import Program
from sasl_ski.frontend.sasl.grammar import Grammar
from sasl_ski.frontend.sasl.words import mend_syntax, read_tokens, undefined
from sasl_ski.frontend.scope import resolve
from sasl_ski.frontend.source import Source
from sasl_ski.frontend.types.inference import infer
from sasl_ski.frontend.values import Constant, Thunk


def parse(source: Source) -> Program:
    grammar = Grammar(source)
    with saying_which("sasl"):
        tokens = read_tokens(source)
        try:
            program = parsing.parse(grammar.program(), tokens)
        except ParseError as error:
            error.help = error.help or mend_syntax(error, tokens)
            raise
    return infer(resolve(program, undefined, aliases=grammar.aliases), grammar.declared)


def show(result: Thunk) -> Iterator[str]:
    return show_lists(result, show_constant, ListStyle())


def show_constant(value: Constant) -> str:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    return show_integer(value) if isinstance(value, int) else "[]"
