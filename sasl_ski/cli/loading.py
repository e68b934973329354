"""From the command line's options to a checked program."""

import os
import sys
from argparse import Namespace
from collections.abc import Sequence

from sasl_ski.cli import terminal
from sasl_ski.frontend import decoding
from sasl_ski.frontend.errors import Diagnostic, UsageError
from sasl_ski.frontend.languages import LANGUAGES, Language, detect
from sasl_ski.frontend.source import Source
from sasl_ski.pipeline import UNCOMPILED, Prepared, prepare
from sasl_ski.reducer.native import is_compiled

_MOST_WARNINGS = 20


def load(options: Namespace) -> Prepared:
    """Reads and checks the one program that the options name, and reports its warnings."""
    if isinstance(given := getattr(options, "prepared", None), Prepared):
        # The prompt has done both.
        return given
    source, language = read(options.file, options.text, options.lang)
    prepared = prepare(source, language, getattr(options, "strategy", None))
    report_warnings(prepared)
    return prepared


def read(file: str | None, text: str | Source | None, lang: str | None) -> tuple[Source, Language]:
    if file is not None and text is not None:
        raise UsageError("give the program as a file or with -e, not both")
    if isinstance(text, Source):
        source = text
    elif text is not None:
        source = decoding.decode("<text>", os.fsencode(text))
    elif file == "-":
        if sys.stdin is None:
            raise UsageError("cannot read standard input: it is closed")
        source = decoding.read_stream("<stdin>", sys.stdin.buffer)
    elif file is not None:
        source = decoding.read_file(file)
    else:
        help = "name a file, or try `sasl-ski -e '2 + 3 ?'`; `sasl-ski --help` says more"
        raise UsageError("no program was given", help=help)
    return source, LANGUAGES[lang] if lang else detect(source, inline=text is not None)


def report_warnings(prepared: Prepared) -> None:
    report_each(prepared.parsed.warnings)


def report_each(warnings: Sequence[Diagnostic]) -> None:
    for warning in warnings[:_MOST_WARNINGS]:
        terminal.report(warning)
    if len(warnings) > _MOST_WARNINGS:
        terminal.note(f"{len(warnings) - _MOST_WARNINGS:,} more warnings are not shown")


def warn_if_uncompiled() -> None:
    if not is_compiled():
        terminal.report(UNCOMPILED)
