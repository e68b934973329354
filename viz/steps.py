"""A trace as data, the same for every engine."""

from typing import NamedTuple

from sasl_ski.frontend.source import Span
from sasl_ski.reducer.machine import Counters
from sasl_ski.viz.picture import Picture

ELLIPSIS = "…"
# The steps that only keep the books.
DULL_RULES = ("STRICT", "I")
_TITLE_WIDTH = 60


class MarkedText(NamedTuple):
    """One line of text. The redex is `text[start:end]`, which is empty if there is none."""

    text: str
    start: int = 0
    end: int = 0

    @property
    def parts(self) -> tuple[str, str, str]:
        return self.text[: self.start], self.text[self.start : self.end], self.text[self.end :]

    def __str__(self) -> str:
        before, redex, after = self.parts
        return f"{before}«{redex}»{after}" if redex else self.text


class Scene(NamedTuple):
    """What a tracer sees in its machine, in words."""

    term: MarkedText
    # The rule that is about to be applied, and the text that each of its letters matched.
    equation: str = ""
    matches: tuple[tuple[str, str], ...] = ()
    # Other parts of the machine's state, each with its heading. A text may have several lines.
    panels: tuple[tuple[str, str], ...] = ()
    span: Span | None = None


class Step(NamedTuple):
    """The machine after `number` steps, about to apply `rule`.

    Each query ends in a Step with no rule, whose number the next query starts from.
    """

    number: int
    # Counted from 1.
    query: int
    rule: str | None
    scene: Scene
    counters: Counters
    picture: Picture | None = None
    # As much of this query's value as has been printed; a long one is elided.
    printed: str = ""
    # Whether the query ended here in an error.
    failed: bool = False

    @property
    def title(self) -> str:
        if self.rule:
            state = f"next: {shorten(self.scene.equation or self.rule, _TITLE_WIDTH)}"
        else:
            state = "error" if self.failed else f"result: {shorten(self.printed, _TITLE_WIDTH)}"
        return printable(" ".join(f"step {self.number:,} · {state}".split()))


def shorten(text: str, width: int) -> str:
    """Elides the middle, since both ends of a number or a list are worth seeing."""
    if len(text) <= width:
        return text
    tail = (width - 1) // 3
    return text[: width - 1 - tail] + ELLIPSIS + text[len(text) - tail :]


def printable(text: str) -> str:
    """Keeps a program's text from moving a cursor, or from being refused by XML."""
    if text.isprintable():
        return text
    return "".join(
        char if char.isprintable() or char == "\n" else " " if char.isspace() else "\ufffd"
        for char in text
    )
