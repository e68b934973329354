"""LAMB: a lazy lambda calculus with lists, tuples, syntax trees, patterns and the value `?`."""

from sasl_ski.frontend.lamb.grammar import Grammar
from sasl_ski.frontend.lamb.printing import show, show_constant
from sasl_ski.frontend.lamb.translation import translate
from sasl_ski.frontend.lamb.words import read_tokens
from sasl_ski.frontend.program import Program
from sasl_ski.frontend.source import Source

__all__ = ["parse", "show", "show_constant"]


def parse(source: Source) -> Program:
    return translate(source, Grammar().read(read_tokens(source)))
