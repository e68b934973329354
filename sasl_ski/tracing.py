"""Runs a program under its engine's tracer, for its steps and its pictures."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from sasl_ski.combinators.abstraction import DEFAULT_ALGORITHM
from sasl_ski.frontend.errors import LimitError, RunError, SaslError, UsageError
from sasl_ski.frontend.terms import Lam
from sasl_ski.pipeline import Prepared, results
from sasl_ski.reducer.engines import DEFAULT_ENGINE, ENGINES
from sasl_ski.reducer.limits import Limits, Monitor
from sasl_ski.reducer.machine import Setup
from sasl_ski.viz import tracers
from sasl_ski.viz.picture import Picture
from sasl_ski.viz.steps import Step, shorten

if TYPE_CHECKING:
    from sasl_ski.viz.camera import Camera

DEFAULT_WIDTH = 100
# How many nodes are drawn, and how many steps are traced, unless more are asked for.
DRAWING_NODES, FRAME_NODES = 200, 80
TEXT_STEPS, PICTURED_STEPS = 1000, 200
# A cyclic list prints for ever and takes no step. This many pieces, and a few more for each
# cell that could have been made, are taken as the sign of one.
_IDLE_PIECES = 10_000
_IDLE_PIECES_PER_CELL = 4
_PRINTED_WIDTH = 200


class Subject(NamedTuple):
    """A program, and the machine that is to run it."""

    prepared: Prepared
    engine: str = DEFAULT_ENGINE
    abstraction: str = DEFAULT_ALGORITHM
    order: str | None = None
    limits: Limits = Limits()
    on_poll: Callable[[Monitor], None] | None = None


class Selection(NamedTuple):
    """Which steps are kept, and how much of each."""

    first: int = 0
    last: int | None = None
    # Rules by name, in any case. The end of a query is always kept.
    only: frozenset[str] = frozenset()
    hidden: frozenset[str] = frozenset()
    width: int = DEFAULT_WIDTH

    def wants(self, rule: str) -> bool:
        rule = rule.casefold()
        return rule not in map(str.casefold, self.hidden) and (
            not self.only or rule in map(str.casefold, self.only)
        )


class Ending(NamedTuple):
    """How a trace ended, after `steps` steps."""

    steps: int
    error: SaslError | None = None
    # It reached the last step that was asked for, and there are more.
    cut_short: bool = False
    # The result went on printing, with no step left to take.
    endless: bool = False

    @property
    def remark(self) -> str:
        """Why the trace ends, if it is not that the program did."""
        if self.error:
            return f"error: {self.error}"
        if self.endless:
            return f"after step {self.steps:,} the result goes on printing, and takes no more steps"
        if self.cut_short:
            return f"the trace stops at step {self.steps:,}; `--to N` goes on to step N"
        return ""

    def nothing_from(self, first: int) -> UsageError:
        if self.steps >= first:
            return UsageError(
                f"no step from {first:,} to {self.steps:,} passes the filter of rules"
            )
        return UsageError(f"there is no step {first:,}: the last is step {self.steps:,}")


class Trace(NamedTuple):
    steps: list[Step]
    ending: Ending


class _StopError(Exception):
    """Raised through the machine, once enough has been seen."""


def follow(
    subject: Subject,
    selection: Selection,
    on_step: Callable[[Step], None],
    camera: "Camera | None" = None,
) -> Ending:
    """Reports each step as it comes, with a picture if there is a camera."""
    subject.prepared.require_query()
    return _Follower(subject, selection, on_step, camera).run()


def record(subject: Subject, selection: Selection, camera: "Camera | None" = None) -> Trace:
    steps: list[Step] = []
    return Trace(steps, follow(subject, selection, steps.append, camera))


def program_picture(subject: Subject, camera: "Camera", names: Sequence[str] = ()) -> Picture:
    """The named definitions; else the queries; else every definition. Nothing is evaluated."""
    parsed = subject.prepared.parsed
    if not (names or parsed.queries):
        names = [binding.name for binding in parsed.definitions]
        if not names:
            subject.prepared.require_query()
    tracer = _start(subject, Monitor(subject.limits), lambda rule: None)
    if (heap := tracer.code(names)) is None:
        raise no_pictures(subject)
    return camera.take(heap)


def step_picture(subject: Subject, camera: "Camera", number: int) -> Picture:
    """The graph after this many steps."""
    steps, ending = record(subject, Selection(number, number), camera)
    if not steps:
        if ending.error:
            ending.error.notes += (f"step {number:,} was not reached",)
            raise ending.error
        raise ending.nothing_from(number)
    if steps[0].picture is None:
        raise no_pictures(subject)
    return steps[0].picture._replace(title=steps[0].title)


def camera_for(
    prepared: Prepared, max_nodes: int, fold: bool | None = None, at_steps: bool = False
) -> "Camera":
    """With `fold` left open, the library is folded, and at a step so are functions."""
    from sasl_ski.viz.camera import Camera

    folded = {
        binding.name
        for binding in prepared.lowered.bindings
        if fold or (fold is None and at_steps and isinstance(binding.term, Lam))
    }
    if fold is None:
        folded.update(binding.name for binding in prepared.lowered.library)
    return Camera(max_nodes, folded)


def viewer_html(subject: Subject, trace: Trace, on_frame: Callable[[], None] = lambda: None) -> str:
    from sasl_ski.viz.viewer import page

    prepared = subject.prepared
    settings = [prepared.language.name, subject.order or prepared.strategy, subject.engine]
    settings += [subject.abstraction] if ENGINES[subject.engine].abstracts else []
    source, remark = prepared.parsed.source, trace.ending.remark
    return page(trace.steps, source, prepared.language, settings, remark, on_frame)


def no_pictures(subject: Subject) -> UsageError:
    headline = f"the {subject.engine} engine has no graph to draw"
    return UsageError(headline, help="`sasl-ski trace` shows its steps as text")


def _start(
    subject: Subject, monitor: Monitor, before_step: Callable[[str], None]
) -> tracers.Tracer:
    language, parsed, lowered = subject.prepared
    setup = Setup(monitor, subject.abstraction, counted=True, order=subject.order)
    watch = tracers.Watch(language, before_step, parsed)
    return tracers.start(ENGINES[subject.engine], lowered, setup, watch)


class _Follower:
    def __init__(
        self,
        subject: Subject,
        selection: Selection,
        on_step: Callable[[Step], None],
        camera: "Camera | None",
    ) -> None:
        self._prepared = subject.prepared
        self._selection = selection
        self._on_step = on_step
        self._camera = camera
        self._monitor = Monitor(subject.limits, subject.on_poll)
        self._tracer = _start(subject, self._monitor, self._before_step)
        self._steps = self._query = self._idle = 0
        self._printed = ""

    def run(self) -> Ending:
        try:
            for pieces in results(self._prepared, self._tracer, self._monitor):
                self._query += 1
                self._printed, self._idle = "", 0
                for piece in pieces:
                    if isinstance(piece, str) and not self._print(piece):
                        self._printed = self._printed[: _PRINTED_WIDTH // 5] + "…"
                        self._report(None)
                        return Ending(self._steps, endless=True)
                self._report(None)
        except _StopError:
            return Ending(self._steps, cut_short=True)
        except RunError as error:
            self._report(None, failed=True)
            return Ending(self._steps, error)
        except LimitError as error:
            return Ending(self._tracer.counters().steps, error)
        return Ending(self._steps)

    def _before_step(self, rule: str) -> None:
        if self._steps >= self._selection.first and self._selection.wants(rule):
            self._report(rule)
            # Showing a step takes far longer than taking it, so the machine polls too seldom.
            self._monitor.poll()
        if self._steps == self._selection.last:
            raise _StopError
        self._steps += 1
        self._idle = 0

    def _print(self, piece: str) -> bool:
        """Whether the printing may yet come to an end."""
        self._printed = shorten(self._printed + piece, _PRINTED_WIDTH)
        self._idle += 1
        cells = self._steps + self._tracer.code_size
        return self._idle < _IDLE_PIECES + _IDLE_PIECES_PER_CELL * cells

    def _report(self, rule: str | None, failed: bool = False) -> None:
        if self._steps < self._selection.first:
            return
        tracer, picture = self._tracer, None
        if self._camera and (heap := tracer.heap()):
            picture = self._camera.take(heap)
        scene, counters = tracer.scene(self._selection.width), tracer.counters()
        self._on_step(
            Step(self._steps, self._query, rule, scene, counters, picture, self._printed, failed)
        )
