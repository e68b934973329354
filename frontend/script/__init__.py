"""SCRIPT: a notation for denotational definitions, with domains, that is translated to LAMB."""

from sasl_ski.frontend.lamb import translation
from sasl_ski.frontend.lamb.printing import show, show_constant
from sasl_ski.frontend.lamb.words import read_tokens
from sasl_ski.frontend.program import Program
from sasl_ski.frontend.script.grammar import LEXICON, ScriptGrammar
from sasl_ski.frontend.source import Source

__all__ = ["parse", "show", "show_constant", "translate"]


def parse(source: Source) -> Program:
    """Goes from the tree to terms, not through LAMB's text, so that places are the script's own."""
    grammar, tokens = ScriptGrammar(), read_tokens(source, LEXICON)
    syntax = grammar.read(tokens)
    program = translation.translate(source, syntax)
    if any(token.kind == ":" for token in tokens):
        from sasl_ski.frontend.script.checking import check

        check(syntax)
    return program._replace(warnings=tuple(grammar.domains.warnings))


def translate(source: Source) -> str:
    from sasl_ski.frontend.script.emitting import emit

    return emit(ScriptGrammar().read(read_tokens(source, LEXICON)))
