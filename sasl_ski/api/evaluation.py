"""A run whose results are Python data."""

from collections.abc import Iterator

from sasl_ski.api.errors import warn
from sasl_ski.frontend.data import NO_VALUE
from sasl_ski.frontend.errors import Diagnostic, LimitError
from sasl_ski.pipeline import UNCOMPILED, placing_errors
from sasl_ski.reducer.engines import ENGINES
from sasl_ski.reducer.limits import Monitor
from sasl_ski.reducer.machine import Setup
from sasl_ski.reducer.native import is_compiled
from sasl_ski.tracing import Subject

DEFAULT_MAX_ITEMS = 1_000_000
# A cyclic list is read without a step being taken, so reading looks at the limits too.
_ITEMS_BETWEEN_POLLS = 256


def values(subject: Subject, max_items: int) -> Iterator[object]:
    """Each query's value, from a machine that nothing else uses."""
    prepared, engine = subject.prepared, ENGINES[subject.engine]
    prepared.require_query()
    if engine.native and not is_compiled():
        warn(UNCOMPILED)
    monitor = Monitor(subject.limits)
    counted = subject.limits.max_steps is not None
    setup = Setup(monitor, subject.abstraction, counted, order=subject.order)
    machine = engine.start(prepared.lowered, setup)
    items = 0

    def on_item() -> None:
        nonlocal items
        items += 1
        if items > max_items:
            headline = f"the result is over the limit of {max_items:,} items (max_items)"
            raise LimitError(headline, help="it may be endless; if it is not, raise the limit")
        if items % _ITEMS_BETWEEN_POLLS == 0:
            monitor.poll()

    for index in range(len(prepared.parsed.queries)):
        items = 0
        with placing_errors(prepared, index, monitor):
            result = machine.next_query()
            value = prepared.language.converter.to_data(result, on_item)
            # The language may know why there is no value.
            for piece in prepared.language.front_end.show(result) if value is None else ():
                if isinstance(piece, Diagnostic):
                    warn(piece)
        if value is not NO_VALUE:
            yield value
