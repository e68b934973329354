"""The languages, one record each. A language's package is imported when it is first used."""

import os
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, Protocol, cast

from sasl_ski.frontend.dialects import dialect_of
from sasl_ski.frontend.errors import Diagnostic
from sasl_ski.frontend.program import Program, Strategy
from sasl_ski.frontend.source import Source
from sasl_ski.frontend.values import Constant, Thunk

if TYPE_CHECKING:
    from sasl_ski.frontend.entries import Dialogue


class FrontEnd(Protocol):
    """What a language's package provides."""

    def parse(self, source: Source) -> Program:
        """The checked program, with its names resolved."""

    def show(self, result: Thunk) -> Iterator[str | Diagnostic]:
        """A result's text piece by piece, evaluating as it goes, and any remarks on it."""

    def show_constant(self, value: Constant) -> str: ...


class Translator(Protocol):
    """What the package of a language with a `target` provides as well."""

    def translate(self, source: Source) -> str: ...


class Converter(Protocol):
    def to_data(self, result: Thunk, on_item: Callable[[], None]) -> object:
        """The whole result as Python data. `on_item` is called for each item, and may raise."""


class Language(NamedTuple):
    name: str
    endings: tuple[str, ...]
    strategy: Strategy
    package: str
    # How to ask for a value, for a program that does not.
    ask: str = "end the program with an expression"
    # The language that this one is translated to.
    target: str | None = None
    # The module that turns its results into Python data.
    data: str = "data"

    @property
    def front_end(self) -> FrontEnd:
        return cast(FrontEnd, import_module(f"sasl_ski.frontend.{self.package}"))

    @property
    def converter(self) -> Converter:
        return cast(Converter, import_module(f"sasl_ski.frontend.{self.data}"))

    @property
    def dialogue(self) -> "Dialogue":
        """How it is typed at the prompt."""
        return cast("Dialogue", import_module(f"sasl_ski.frontend.{self.package}.entries").DIALOGUE)


LANGUAGES = {
    language.name: language
    for language in (
        Language("sasl", (".sasl",), "strict", "sasl", "add a query, such as `2 + 3 ?`"),
        Language(
            "course",
            (".sasl",),
            "lazy",
            "course",
            "add an expression, with `.` before it if there are definitions",
        ),
        Language("lambda", (".lam",), "lazy", "lambda_calculus", data="lambda_calculus.data"),
        Language("fun", (".fun",), "strict", "fun"),
        Language("esquema", (".esq",), "strict", "esquema", data="esquema.data"),
        Language("lamb", (".lamb",), "lazy", "lamb", data="lamb.data"),
        Language("script", (".script",), "lazy", "script", target="lamb", data="lamb.data"),
    )
}


def detect(source: Source, inline: bool = False) -> Language:
    """The language that the file's ending names, or else the text's dialect of SASL."""
    ending = os.path.splitext(source.name)[1].lower()
    named = [language for language in LANGUAGES.values() if ending in language.endings]
    return named[0] if len(named) == 1 else LANGUAGES[dialect_of(source, inline)]
