"""A program's code as lines of text: `name = code` for each definition, then each query."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import cast

from sasl_ski.combinators.code import CompiledProgram, Supercombinator, show_code, show_rule
from sasl_ski.combinators.compiler import compile_program
from sasl_ski.combinators.lifting import lift_program
from sasl_ski.frontend.errors import UsageError
from sasl_ski.frontend.languages import LANGUAGES, Translator
from sasl_ski.frontend.notation import show_term
from sasl_ski.pipeline import Prepared


def _lambda_terms(prepared: Prepared, abstraction: str) -> Iterator[str]:
    show_constant = prepared.language.front_end.show_constant
    for binding in prepared.lowered.bindings:
        yield f"{binding.name} = {show_term(binding.term, show_constant)}"
    for query in prepared.lowered.queries:
        yield show_term(query, show_constant)


def _combinators(prepared: Prepared, abstraction: str) -> Iterator[str]:
    return _lines(prepared, compile_program(prepared.lowered, abstraction))


def _supercombinators(prepared: Prepared, abstraction: str) -> Iterator[str]:
    return _lines(prepared, lift_program(prepared.lowered))


def _lines(prepared: Prepared, compiled: CompiledProgram) -> Iterator[str]:
    show_constant = prepared.language.front_end.show_constant
    for name, code in compiled.definitions.items():
        if isinstance(code, Supercombinator):
            yield show_rule(code, show_constant)
        else:
            yield f"{name} = {show_code(code, show_constant)}"
    for query in compiled.queries:
        yield show_code(query, show_constant)


def _translation(target: str, prepared: Prepared, abstraction: str) -> Iterator[str]:
    language = prepared.language
    if language.target != target:
        raise UsageError(f"a {language.name} program is not translated to {target}")
    yield cast(Translator, language.front_end).translate(prepared.parsed.source)


LISTINGS: dict[str, Callable[[Prepared, str], Iterator[str]]] = {
    "lambda": _lambda_terms,
    "combinators": _combinators,
    "supercombinators": _supercombinators,
    **{
        each.target: partial(_translation, each.target)
        for each in LANGUAGES.values()
        if each.target
    },
}
