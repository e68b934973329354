"""`sasl-ski run`."""

import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterator

from sasl_ski.cli import terminal
from sasl_ski.cli.arguments import Parser, limits_of
from sasl_ski.cli.loading import load, warn_if_uncompiled
from sasl_ski.cli.progress import StatusLine, deadline
from sasl_ski.frontend.errors import Diagnostic
from sasl_ski.pipeline import Prepared, results
from sasl_ski.reducer.engines import ENGINES
from sasl_ski.reducer.limits import Monitor
from sasl_ski.reducer.machine import Counters, Setup

Reporter = Callable[[Diagnostic], None]

EXAMPLES = """
  sasl-ski examples/factorial.sasl
  sasl-ski -e 'LET square x = x * x IN square 12 END ?'
  sasl-ski examples/queens.sasl --stats
  sasl-ski compile examples/factorial.sasl

exit status: 0 done, 1 a fault in the program, 2 a wrong call, 3 a limit reached, 130 Ctrl-C"""


def add_arguments(parser: Parser) -> None:
    parser.add_program()
    parser.add_strategy()
    parser.add_engine()
    parser.add_abstraction()
    parser.add_stats()
    parser.add_argument(
        "--svg", metavar="OUT", help="also draw the program's graph, as `draw` does"
    )
    parser.add_limits()


def execute(options: Namespace) -> int:
    prepared = load(options)
    if options.svg is not None:
        from sasl_ski.cli.pictures import draw_before_run

        draw_before_run(prepared, options)
    run(prepared, options)
    return 0


def run(prepared: Prepared, options: Namespace, report: Reporter = terminal.report) -> None:
    """Prints each query's value as it becomes known."""
    prepared.require_query()
    engine, limits = ENGINES[options.engine], limits_of(options)
    if engine.native:
        warn_if_uncompiled()
    status = StatusLine()
    monitor = Monitor(limits, status.update)
    counted = options.stats or limits.max_steps is not None
    setup = Setup(monitor, options.abstraction, counted, order=options.order)
    with deadline(limits):
        machine = engine.start(prepared.lowered, setup)
        started = time.perf_counter()
        try:
            for pieces in results(prepared, machine, monitor):
                _print(pieces, status, report)
        finally:
            status.clear()
            if options.stats:
                _report(machine.counters(), time.perf_counter() - started)


def _print(pieces: Iterator[str | Diagnostic], status: StatusLine, report: Reporter) -> None:
    remarks = []
    try:
        for piece in pieces:
            if isinstance(piece, str):
                status.write(piece)
            else:
                remarks.append(piece)
    finally:
        status.end_line()
    sys.stdout.flush()
    for remark in remarks:
        report(remark)


def _report(counters: Counters, seconds: float) -> None:
    by_rule = sorted(counters.by_rule.items(), key=lambda item: (-item[1], item[0]))
    rows = [("reductions", f"{counters.steps:,}")]
    rows += [(f"  {rule}", f"{count:,}") for rule, count in by_rule]
    rows.append(("cells", f"{counters.cells:,}"))
    if counters.collections is not None:
        rows.append(("collections", f"{counters.collections:,}"))
    rows.append(("time", f"{seconds:.3f} s"))
    width = max(len(label) + len(figure) for label, figure in rows) + 2
    terminal.say("\n".join(label + figure.rjust(width - len(label)) for label, figure in rows))
