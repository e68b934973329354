"""Tracers, which look inside a machine. The text trace, the viewer and `draw` all go through one.

An engine's tracer is the module here that is named like the engine's own module, so adding one
needs no other edit. It has one function:

    def start(program: Program, setup: Setup, watch: Watch) -> Tracer

which loads the lowered program, and arranges for the machine to call `watch.before_step(rule)`
before each step that it counts. The caller evaluates the queries through the tracer, as it would
through any `Machine`. It asks for `scene` and `heap` only at the steps that are shown: from
inside `before_step`, when they describe the step to come; and after a query has ended or failed,
when there is no redex. `before_step` may raise, to stop the machine.

Looking must never evaluate, and should take time in proportion to what is shown, not to the size
of the heap. A `Heap` is described a node at a time, and `viz.camera` does the rest: identities,
folding definitions to their names, and the cut for large graphs.
"""

from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.util import find_spec
from typing import NamedTuple, Protocol

from sasl_ski.frontend.errors import UsageError
from sasl_ski.frontend.languages import Language
from sasl_ski.frontend.program import Program
from sasl_ski.reducer.engines import Engine
from sasl_ski.reducer.machine import Machine, Setup
from sasl_ski.viz.picture import Heap
from sasl_ski.viz.steps import Scene, shorten

_CAPTION_WIDTH = 40


class Watch(NamedTuple):
    language: Language
    before_step: Callable[[str], None]
    # The program as it was written, before it was lowered.
    parsed: Program


class Tracer(Machine, Protocol):
    def scene(self, width: int) -> Scene:
        """The present state in words, with each line elided to about `width` characters."""

    def heap(self) -> Heap | None:
        """The present state as a graph, or None for a machine that has no picture."""

    def code(self, names: Sequence[str]) -> Heap | None:
        """The program before any step: these definitions, or the queries if none is named.

        `viz.tracers.chosen` checks the names.
        """


def start(engine: Engine, program: Program, setup: Setup, watch: Watch) -> Tracer:
    module = f"{__name__}.{engine.module}"
    if not find_spec(module):
        raise UsageError(f"the {engine.name} engine cannot be traced or drawn")
    tracer: Tracer = import_module(module).start(program, setup, watch)
    return tracer


def query_caption(program: Program, index: int) -> str:
    """A query as it was written, for the root of its picture."""
    span = program.queries[index].span
    return shorten(" ".join(span.text.split()), _CAPTION_WIDTH) if span else "query"


def chosen(names: Sequence[str], defined: Sequence[str]) -> Sequence[str]:
    for name in names:
        if name not in defined:
            from difflib import get_close_matches

            close = get_close_matches(name, defined, 1)
            help = f"did you mean `{close[0]}`?" if close else "`sasl-ski compile` lists them"
            raise UsageError(f"the program has no definition named `{name}`", help=help)
    return names
