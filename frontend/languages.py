"""The languages, one record each. A language's package is imported when it is first used."""

import os
from collections.abc import Iterator
from importlib import import_module
from typing import NamedTuple, Protocol, cast

from sasl_ski.frontend.dialects import dialect_of
from sasl_ski.frontend.errors import Diagnostic
from sasl_ski.frontend.program import Program, Strategy
from sasl_ski.frontend.source import Source
from sasl_ski.frontend.values import Constant, Thunk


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


class Language(NamedTuple):
    name: str
    endings: tuple[str, ...]
    strategy: Strategy
    package: str
    # How to ask for a value, for a program that does not.
    ask: str = "end the program with an expression"
    # The language that this one is translated to.
    target: str | None = None

    @property
    def front_end(self) -> FrontEnd:
        return cast(FrontEnd, import_module(f"sasl_ski.frontend.{self.package}"))


LANGUAGES = {
    language.name: language
    for language in (
        Language("sasl", (".sasl",), "strict", "sasl", "add a query, such as `2 + 3 ?`"),
        Language("course", (".sasl",), "lazy", "course", "end with `.` and an expression"),
        Language("lambda", (".lam",), "lazy", "lambda_calculus"),
        Language("fun", (".fun",), "strict", "fun"),
        Language("esquema", (".esq",), "strict", "esquema"),
        Language("lamb", (".lamb",), "lazy", "lamb"),
        Language("script", (".script",), "lazy", "script", target="lamb"),
    )
}


def detect(source: Source, inline: bool = False) -> Language:
    """The language that the file's ending names, or else the text's dialect of SASL."""
    ending = os.path.splitext(source.name)[1].lower()
    named = [language for language in LANGUAGES.values() if ending in language.endings]
    return named[0] if len(named) == 1 else LANGUAGES[dialect_of(source, inline)]
