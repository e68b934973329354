"""The untyped lambda calculus, with definitions and a few constants."""

from collections.abc import Iterator

from sasl_ski.frontend.integers import show_integer
from sasl_ski.frontend.lambda_calculus.constants import constant, is_combinator
from sasl_ski.frontend.lambda_calculus.grammar import read_items
from sasl_ski.frontend.lambda_calculus.normal_forms import read_back
from sasl_ski.frontend.notation import show_term
from sasl_ski.frontend.program import Program
from sasl_ski.frontend.scope import check_distinct, resolve
from sasl_ski.frontend.source import Source
from sasl_ski.frontend.terms import Binding
from sasl_ski.frontend.values import Constant, Inert, Thunk


def parse(source: Source) -> Program:
    items = read_items(source)
    definitions = [item for item in items if isinstance(item, Binding)]
    queries = tuple(item for item in items if not isinstance(item, Binding))
    check_distinct(definitions)
    # `define K = λx y. x` must not compile to `K = K`, which reads back as a loop.
    aliases = {
        each.name: _unused(each.name, source) for each in definitions if is_combinator(each.name)
    }
    renamed = tuple(each._replace(name=aliases.get(each.name, each.name)) for each in definitions)
    program = Program(source, renamed, queries, symbolic=True)
    return resolve(program, lambda var, _: constant(var), aliases=aliases)


def _unused(name: str, source: Source) -> str:
    name = name.replace("*", "_star") + "_"
    while name in source.text:
        name += "_"
    return name


def show(result: Thunk) -> Iterator[str]:
    normal_form = yield from read_back(result)
    yield show_term(normal_form, show_constant)


def show_constant(value: Constant) -> str:
    if isinstance(value, Inert):
        return value.name
    if isinstance(value, bool):
        return "true" if value else "false"
    return show_integer(value) if isinstance(value, int) else str(value)
