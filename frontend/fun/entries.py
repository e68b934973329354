"""fun at the prompt. It has no definitions, so an entry is a query."""

from sasl_ski.frontend import parsing
from sasl_ski.frontend.entries import Dialogue, Item
from sasl_ski.frontend.fun.grammar import LEXICON, program
from sasl_ski.frontend.lexer import tokenize
from sasl_ski.frontend.source import Source


def _split(source: Source, is_file: bool) -> list[Item]:
    tokens = tokenize(source, LEXICON)
    return [tokens[0].span.to(tokens[-1].span) for _ in parsing.parse(program(), tokens)]


DIALOGUE = Dialogue(LEXICON, _split)
