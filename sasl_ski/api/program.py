"""A compiled program, and the three ways to get one or its value."""

import os
import sys
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Unpack

from sasl_ski import tracing
from sasl_ski.api import evaluation
from sasl_ski.api.errors import public, warn
from sasl_ski.api.options import LimitOptions, Options, checked, given, limits_of, path_of, several
from sasl_ski.api.views import Comparison, Picture, Trace
from sasl_ski.frontend import decoding
from sasl_ski.frontend.errors import RunError, UsageError
from sasl_ski.frontend.languages import LANGUAGES, detect
from sasl_ski.frontend.lowering import lower
from sasl_ski.frontend.source import Source
from sasl_ski.listings import LISTINGS
from sasl_ski.pipeline import Prepared, prepare
from sasl_ski.tracing import DRAWING_NODES, Selection, Subject
from sasl_ski.viz import picture

if TYPE_CHECKING:
    import networkx as nx

Names = str | Iterable[str] | None


def run(text: str, *, lang: str | None = None, **options: Unpack[Options]) -> Any:
    """The value of the program's last query, as Python data. The options are `compile`'s."""
    return compile(text, lang=lang, **options).run()


@public
def compile(text: str, *, lang: str | None = None, **options: Unpack[Options]) -> "Program":
    """Checks a program. Without `lang` it is SASL, in the dialect that its text shows.

    The options are `strategy`, `engine`, `abstraction`, `order`, `max_steps`, `max_memory`,
    `timeout` and `max_items`. They hold for each of the program's methods, unless it is given
    others.
    """
    if not isinstance(text, str):
        raise UsageError(f"a program is a string, not {type(text).__name__}; `load` reads a file")
    return _checked(decoding.from_text("<text>", text), lang, options, inline=True)


@public
def load(
    path: str | os.PathLike[str], *, lang: str | None = None, **options: Unpack[Options]
) -> "Program":
    """As `compile`, for a file. Without `lang`, its ending tells the language."""
    file = path_of(path)
    return _checked(decoding.read_file(file), lang, options, file=os.path.abspath(file))


def _checked(
    source: Source,
    lang: str | None,
    options: Mapping[str, object],
    inline: bool = False,
    file: str | None = None,
) -> "Program":
    chosen = given(options)
    language = LANGUAGES[lang] if checked(lang=lang) and lang else detect(source, inline)
    prepared = prepare(source, language, chosen.get("strategy"))
    for warning in prepared.parsed.warnings:
        warn(warning)
    return Program(prepared, chosen, file)


class Program:
    """A checked program, from `compile` or `load`. It never changes, so threads may share it."""

    def __init__(self, prepared: Prepared, options: dict[str, Any], file: str | None) -> None:
        self._prepared = prepared
        self._options = options
        self._file = file

    def __repr__(self) -> str:
        return f"<Program {self._prepared.parsed.source.name}: {self.lang}, {self.strategy}>"

    @property
    def lang(self) -> str:
        return self._prepared.language.name

    @property
    def strategy(self) -> str:
        return self._prepared.strategy

    @property
    def types(self) -> dict[str, str]:
        """Each definition's type, in source order. It is empty if the language has no types."""
        return dict(self._prepared.parsed.types)

    @public
    def code(
        self,
        *,
        emit: str = "combinators",
        abstraction: str | None = None,
        strategy: str | None = None,
    ) -> str:
        """What `sasl-ski compile` prints."""
        listing = LISTINGS[checked(emit=emit).get("emit", "combinators")]
        subject = self._subject({"abstraction": abstraction, "strategy": strategy})
        return "\n".join(listing(subject.prepared, subject.abstraction))

    def run(self, **options: Unpack[Options]) -> Any:
        """Evaluates every query, and gives the last one's value as Python data."""
        return self.run_all(**options)[-1]

    @public
    def run_all(self, **options: Unpack[Options]) -> list[Any]:
        """Every query's value as Python data."""
        max_items = (self._options | given(options)).get("max_items", evaluation.DEFAULT_MAX_ITEMS)
        return list(evaluation.values(self._subject(options), max_items))

    @public
    def trace(
        self,
        *,
        from_: int = 0,
        to: int | None = None,
        only: Names = None,
        hide: Names = None,
        width: int | None = None,
        max_nodes: int | None = None,
        fold: bool | None = None,
        **options: Unpack[Options],
    ) -> Trace:
        """The steps, as `sasl-ski trace` takes them. An error ends them, and is their `error`."""
        chosen = checked(from_=from_, to=to, width=width, max_nodes=max_nodes, fold=fold)
        selection = Selection(
            chosen.get("from_", 0),
            chosen.get("to"),
            frozenset(several("only", only)),
            frozenset(several("hide", hide)),
            chosen.get("width", tracing.DEFAULT_WIDTH),
        )
        if to is not None and to < selection.first:
            raise UsageError(f"`to` is {to}, which is before `from_`, {from_}")
        return Trace(self._subject(options), selection, max_nodes, fold, self._file)

    @public
    def draw(
        self,
        *,
        step: int | None = None,
        def_: Names = None,
        max_nodes: int | None = None,
        fold: bool | None = None,
        **options: Unpack[Options],
    ) -> Picture:
        """A picture of the program's graph, of some definitions, or of the graph at a step."""
        most = checked(max_nodes=max_nodes).get("max_nodes", DRAWING_NODES)
        return Picture(self._picture(step, several("def_", def_), most, fold, options), self._file)

    @public
    def graph(
        self, *, step: int | None = None, def_: Names = None, **options: Unpack[Options]
    ) -> "nx.MultiDiGraph[str]":
        """The graph that `draw` shows, whole, for networkx."""
        from sasl_ski.viz.analysis import network

        names = several("def_", def_)
        shown = whole = self._picture(step, names, sys.maxsize, False, options)
        if len(whole.nodes) > DRAWING_NODES:
            shown = self._picture(step, names, DRAWING_NODES, False, options)
        graph = network(whole)
        vars(graph)["_repr_svg_"] = Picture(shown, None)._repr_svg_
        return graph

    @public
    def compare(
        self,
        *,
        engine: Names = None,
        abstraction: Names = None,
        strategy: Names = None,
        sweep: str | None = None,
        **limits: Unpack[LimitOptions],
    ) -> Comparison:
        """The rows of `sasl-ski compare`. A row that fails or is stopped says so in its status."""
        from sasl_ski.comparison.rows import disagreements
        from sasl_ski.comparison.schedule import run_all
        from sasl_ski.comparison.sweeps import read_sweep
        from sasl_ski.comparison.trials import plan

        named = {"engine": engine, "abstraction": abstraction, "strategy": strategy}
        engines, abstractions, strategies = (
            several(name, self._options.get(name) if value is None else value)
            for name, value in named.items()
        )
        swept = read_sweep(str(sweep)) if checked(sweep=sweep) else None
        trials = plan([self._prepared], engines, abstractions, strategies, swept)
        rows = run_all(trials, limits_of(self._options | given(limits, LimitOptions)))
        for fault in disagreements(rows):
            raise RunError(fault.headline, fault.span, fault.help, fault.notes)
        return Comparison(rows)

    def _subject(self, options: Mapping[str, object]) -> Subject:
        chosen, prepared = self._options | given(options), self._prepared
        if chosen.get("strategy", prepared.strategy) != prepared.strategy:
            prepared = prepared._replace(lowered=lower(prepared.parsed, chosen["strategy"]))
        # The program's own order lapses when a method names another engine.
        lapsed = chosen.get("engine") != "rewrite" and chosen.pop("order", None)
        if lapsed and (options.get("order") or not options.get("engine")):
            raise UsageError('`order` goes with `engine="rewrite"`')
        machine = {key: chosen[key] for key in ("engine", "abstraction", "order") if key in chosen}
        return Subject(prepared, limits=limits_of(chosen), **machine)

    def _picture(
        self,
        step: int | None,
        names: list[str],
        max_nodes: int,
        fold: bool | None,
        options: Mapping[str, object],
    ) -> picture.Picture:
        checked(step=step, fold=fold)
        subject = self._subject(options)
        camera = tracing.camera_for(subject.prepared, max_nodes, fold, step is not None)
        if step is None:
            return tracing.program_picture(subject, camera, names)
        if names:
            raise UsageError("give `def_` or `step`, not both: a definition is drawn before a step")
        return tracing.step_picture(subject, camera, step)
