"""The one layout of errors and warnings."""

import unicodedata

from sasl_ski.frontend.errors import Diagnostic
from sasl_ski.frontend.source import Span

_COLOURS = {"error": "1;31", "warning": "1;33", "note": "1;36"}
_MARGIN = "1;34"
_BOLD = "1"
# How much of a long line is shown on each side of the span's start.
_CONTEXT = 60


def render(diagnostic: Diagnostic, colour: bool = False) -> str:
    def paint(text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if colour else text

    accent = _COLOURS[diagnostic.severity]
    headline = _printable(diagnostic.headline)
    lines = [paint(f"{diagnostic.severity}:", accent) + " " + paint(headline, _BOLD)]
    if span := diagnostic.span:
        number = str(span.line)
        gap = " " * len(number)
        before, marked, after = _excerpt(span)
        underline = " " * _width(before) + paint("^" * max(1, _width(marked)), accent)
        lines += [
            f"{gap}{paint('-->', _MARGIN)} {_printable(str(span))}",
            f"{paint(number + ' |', _MARGIN)} {before}{marked}{after}".rstrip(),
            f"{paint(gap + ' |', _MARGIN)} {underline}",
        ]
    lines += [f"{paint('note:', _BOLD)} {_printable(note)}" for note in diagnostic.notes]
    if diagnostic.help:
        lines.append(f"{paint('help:', _BOLD)} {_printable(diagnostic.help)}")
    return "\n".join(lines)


def _excerpt(span: Span) -> tuple[str, str, str]:
    """The span's first line in three parts: before it, in it and after it."""
    text = span.source.text
    line_start = span.start - span.column + 1
    line_end = text.find("\n", span.start)
    if line_end < 0:
        line_end = len(text)
    left = max(line_start, span.start - _CONTEXT)
    right = min(line_end, span.start + 2 * _CONTEXT)
    end = min(span.end, right)
    before = "..." * (left > line_start) + text[left : span.start]
    after = text[end:right] + "..." * (right < line_end)
    return _printable(before), _printable(text[span.start : end]), _printable(after)


def _printable(text: str) -> str:
    """Keeps a program's text from moving the cursor or restyling the terminal."""
    return "".join(
        char if char.isprintable() else " " if char.isspace() else "\ufffd"
        for char in text.replace("\t", "    ")
    )


def _width(text: str) -> int:
    return sum(
        2 if unicodedata.east_asian_width(char) in "WF" else 1
        for char in text
        if not unicodedata.combining(char)
    )
