"""The stages joined up: source to program, program to machine, machine to printed results."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from sasl_ski.frontend.errors import Diagnostic, LimitError, ProgramError, RunError
from sasl_ski.frontend.languages import Language
from sasl_ski.frontend.lowering import lower
from sasl_ski.frontend.program import Program, Strategy
from sasl_ski.frontend.source import Source
from sasl_ski.reducer.limits import Monitor
from sasl_ski.reducer.machine import Machine

# A cyclic list prints without a step being taken, so printing looks at the limits too.
_PIECES_BETWEEN_POLLS = 1024
UNCOMPILED = Diagnostic(
    "the kernel was not built, so the stepper stands in for it, and every engine is far slower",
    help="install a C compiler, then install sasl-ski again",
    severity="note",
)


class Prepared(NamedTuple):
    """A checked program: as it was written, and as the engines take it."""

    language: Language
    parsed: Program
    lowered: Program

    @property
    def strategy(self) -> Strategy:
        return self.lowered.strategy or self.language.strategy

    def require_query(self) -> None:
        if not self.parsed.queries:
            name = self.parsed.source.name
            raise ProgramError(f"there is nothing to evaluate in {name}", help=self.language.ask)


def prepare(source: Source, language: Language, strategy: Strategy | None = None) -> Prepared:
    parsed = language.front_end.parse(source)
    return Prepared(language, parsed, lower(parsed, strategy or language.strategy))


def results(
    prepared: Prepared, machine: Machine, monitor: Monitor
) -> Iterator[Iterator[str | Diagnostic]]:
    """For each query in turn, the pieces of its printed value and any remarks on it."""
    for index in range(len(prepared.parsed.queries)):
        yield _pieces(prepared, index, machine, monitor)


def printed(prepared: Prepared, machine: Machine, monitor: Monitor) -> list[str]:
    """Each query's whole printed value."""
    return [
        "".join(piece for piece in pieces if isinstance(piece, str))
        for pieces in results(prepared, machine, monitor)
    ]


@contextmanager
def placing_errors(prepared: Prepared, index: int, monitor: Monitor) -> Iterator[None]:
    """Gives a place in the source to an error that a machine could not place."""
    query = prepared.parsed.queries[index]
    try:
        yield
    except (RunError, LimitError) as error:
        from sasl_ski.frontend.blame import blame

        blame(error, prepared.parsed, query, prepared.strategy)
        raise
    except MemoryError:
        limit = f"--max-memory is {monitor.limits.max_memory:,} MB"
        raise LimitError(f"the system ran out of memory ({limit})", query.span) from None


def _pieces(
    prepared: Prepared, index: int, machine: Machine, monitor: Monitor
) -> Iterator[str | Diagnostic]:
    with placing_errors(prepared, index, monitor):
        for count, piece in enumerate(prepared.language.front_end.show(machine.next_query()), 1):
            yield piece
            if count % _PIECES_BETWEEN_POLLS == 0:
                monitor.poll()
