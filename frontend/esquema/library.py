"""The standard library. A definition is read and checked only when a program uses it."""

import os
import re
from collections.abc import Iterable
from functools import cache, partial

from sasl_ski.frontend.esquema.checker import Checker
from sasl_ski.frontend.esquema.grammar import Function, Group, read_forms
from sasl_ski.frontend.esquema.types import Type
from sasl_ski.frontend.source import Source
from sasl_ski.frontend.terms import Binding

_FILE = "library.esq"


class Library:
    def __init__(self) -> None:
        with open(os.path.join(os.path.dirname(__file__), _FILE), encoding="utf-8") as stream:
            found = re.finditer(r"^\(define (\S+).*(?:\n .*)*", stream.read(), re.MULTILINE)
        self._sources = {match[1]: Source(_FILE, match[0]) for match in found}
        self.definitions = {name: partial(self._binding, name) for name in self._sources}

    def names(self) -> Iterable[str]:
        return self._sources

    def type_of(self, name: str) -> Type | None:
        if name not in self._sources:
            return None
        function = _definition(self._sources[name]).items[-1]
        assert isinstance(function, Function)
        return function.type

    def _binding(self, name: str) -> Binding:
        source = self._sources[name]
        return Checker(self, in_library=True).program(source, [_definition(source)]).definitions[0]


@cache
def _definition(source: Source) -> Group:
    [form] = read_forms(source)
    assert isinstance(form, Group)
    return form
