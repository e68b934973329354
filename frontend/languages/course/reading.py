"""Text to a program whose names are resolved."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING

from sasl_ski.frontend.core.errors import Diagnostic, ParseError
from sasl_ski.frontend.core.operators import Op
from sasl_ski.frontend.core.program import Program
from sasl_ski.frontend.core.source import Source
from sasl_ski.frontend.core.terms import App, Const, Prim, Term, Var
from sasl_ski.frontend.languages.course.grammar import LEXICON, Grammar
from sasl_ski.frontend.passes.scope import Library, resolve
from sasl_ski.frontend.syntax import parsing
from sasl_ski.frontend.syntax.lexer import NAME, Token, tokenize

if TYPE_CHECKING:
    from sasl_ski.frontend.languages.course.mistakes import UndefinedNames

# A glance at the text spares most runs the search for slips.
_JOINED_LINES = r"[\w)\]] *\n\s*(?!def\b)[\w(\[]"
_FOREIGN_OPERATORS = r"\w +(?:mod|div) |[+(]\+|\d\.\d| -\d|\w\[|//"


def read_program(source: Source, prelude: Library) -> Program:
    with naming_habits(source):
        tokens = tokenize(source, LEXICON)
        lines = plain_lines(source, tokens, prelude)
        if lines:
            from sasl_ski.frontend.languages.course.plain import PlainGrammar

            program = parsing.parse(PlainGrammar().program(source), lines)
        else:
            program = parsing.parse(Grammar().program(source), tokens)

    @cache
    def missing() -> "UndefinedNames":
        from sasl_ski.frontend.languages.course.mistakes import UndefinedNames

        return UndefinedNames(lines or tokens)

    found: dict[Diagnostic, None] = {}

    def undefined(var: Var, visible: Iterable[str]) -> Term:
        found[warning := missing().warning_for(var, visible)] = None
        return App(Prim(Op.FAIL, var.span), Const(warning.headline), var.span)

    resolved = resolve(program, undefined, prelude)
    slips = _slips(program, tokens, prelude, is_plain=bool(lines))
    return resolved._replace(warnings=(*program.warnings, *slips, *found))


def plain_lines(source: Source, tokens: Sequence[Token], prelude: Library) -> list[Token]:
    """The tokens with their line ends, if the text is equations and queries a line each."""
    if tokens[0].kind != NAME:
        return []
    from sasl_ski.frontend.languages.course.plain import LAYOUT, is_plain
    from sasl_ski.frontend.syntax.lines import with_line_ends

    return with_line_ends(tokens, LAYOUT) if is_plain(source, tokens, prelude) else []


@contextmanager
def naming_habits(source: Source) -> Iterator[None]:
    try:
        yield
    except ParseError as error:
        from sasl_ski.frontend.languages.course.mistakes import explain_syntax

        explain_syntax(error, source)
        raise


def _slips(
    program: Program, tokens: Sequence[Token], prelude: Library, is_plain: bool
) -> Iterator[Diagnostic]:
    text = program.source.text
    may_run_on = not is_plain and (not program.queries or re.search(_JOINED_LINES, text))
    if not (may_run_on or re.search(_FOREIGN_OPERATORS, text)):
        return
    from sasl_ski.frontend.languages.course import slips

    if may_run_on:
        yield from slips.run_together(tokens, bool(program.queries))
    yield from slips.foreign_operators(program, tokens, prelude)
    yield from slips.floor_divisions(tokens)
