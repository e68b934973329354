"""`sasl-ski compare`."""

import argparse
import sys
from argparse import Namespace
from collections.abc import Callable, Collection, Sequence

from sasl_ski.cli import terminal
from sasl_ski.cli.arguments import Parser, limits_of
from sasl_ski.cli.loading import load, warn_if_uncompiled
from sasl_ski.cli.progress_bar import progress_bar
from sasl_ski.combinators.abstraction import ALGORITHMS
from sasl_ski.comparison.charts import chart
from sasl_ski.comparison.measuring import MAX_VALUE_LENGTH
from sasl_ski.comparison.rows import Row, disagreements, failures
from sasl_ski.comparison.schedule import BUDGET_SECONDS, OUT_OF_TIME, run_all
from sasl_ski.comparison.sweeps import read_sweep, swept
from sasl_ski.comparison.tables import FORMATS
from sasl_ski.comparison.trials import Trial, plan
from sasl_ski.frontend.errors import Diagnostic, UsageError
from sasl_ski.frontend.program import STRATEGIES
from sasl_ski.output import check_output, write_output
from sasl_ski.pipeline import Prepared
from sasl_ski.reducer.engines import ENGINES

EXAMPLES = f"""
  sasl-ski compare examples/twice.sasl
  sasl-ski compare examples/*.sasl --engine graph,environment --abstraction skibc --format csv
  sasl-ski compare examples/queens.sasl --strategy lazy --chart queens.svg
  sasl-ski compare examples/factorial.sasl --sweep 10..100:10 --chart growth.svg

The limits are each row's. Without --timeout, the rows share about {BUDGET_SECONDS:g} seconds."""


def add_arguments(parser: Parser) -> None:
    parser.add_program(many=True)
    for flag, names, default in (
        ("--engine", ENGINES, "all"),
        ("--abstraction", ALGORITHMS, "all"),
        ("--strategy", STRATEGIES, "both, or the language's own if it is lazy or in a sweep"),
    ):
        parser.add_argument(
            flag,
            type=_some_of(names),
            action="extend",
            default=[],
            metavar="NAMES",
            help=f"any of {','.join(names)} (default: {default})",
        )
    parser.add_argument("--format", choices=FORMATS, default="table", help="default: table")
    parser.add_argument("--chart", metavar="OUT.svg", help="draw the comparison as well")
    parser.add_argument(
        "--sweep",
        metavar="RANGE",
        help="put each of 1..10, 10..100:10 or 1,2,4,8 in place of the first number in the last"
        " query; 27=1..10 replaces each 27; a query with no number is applied to them",
    )
    parser.add_limits()


def execute(options: Namespace) -> int:
    sweep = None if options.sweep is None else read_sweep(options.sweep)
    if options.chart is not None:
        check_output(options.chart, options.files)
        if not options.chart.lower().endswith(".svg"):
            raise UsageError(f"cannot write {options.chart}: a chart's name ends in .svg")
    programs = [_load(file, options) for file in dict.fromkeys(options.files or [None])]
    trials = plan(programs, options.engine, options.abstraction, options.strategy, sweep)
    if sweep and sweep.literal is None:
        _explain_sweep(programs)
    warn_if_uncompiled()

    rows = _run_with_progress(trials, options)
    if options.chart is not None:
        write_output(options.chart, chart(rows), options.files)
    sys.stdout.write(FORMATS[options.format](rows))
    sys.stdout.flush()
    _explain_limits(rows)
    faults = disagreements(rows) or failures(rows)
    for fault in faults:
        terminal.report(fault)
    return 1 if faults else 0


def _run_with_progress(trials: Sequence[Trial], options: Namespace) -> list[Row]:
    with progress_bar("comparing", 100) as advance:
        shown = 0

        def progress(done: float, trial: Trial) -> None:
            nonlocal shown
            advance(round(100 * done) - shown, f"{trial.contender!s:16}")
            shown = round(100 * done)

        return run_all(trials, limits_of(options), progress)


def _some_of(names: Collection[str]) -> Callable[[str], list[str]]:
    def read_names(text: str) -> list[str]:
        if text in ("all", "both"):
            return list(names)
        chosen = [name.strip() for name in text.split(",")]
        for name in chosen:
            if name not in names:
                raise argparse.ArgumentTypeError(f"`{name}` is not one of {', '.join(names)}")
        return chosen

    return read_names


def _load(file: str | None, options: Namespace) -> Prepared:
    return load(Namespace(**vars(options) | {"file": file, "strategy": None}))


def _explain_sweep(programs: Sequence[Prepared]) -> None:
    for program in programs:
        for number in swept(program.parsed, None):
            headline = "the sweep varies this number"
            terminal.report(Diagnostic(headline, number.span, severity="note"))


def _explain_limits(rows: Sequence[Row]) -> None:
    stopped = [row.problem for row in rows if row.status == "limit" and row.problem]
    for headline in dict.fromkeys(problem.headline for problem in stopped):
        count = sum(problem.headline == headline for problem in stopped)
        help = OUT_OF_TIME.help if headline == OUT_OF_TIME.headline else None
        terminal.note(f"{count} of {len(rows)} rows: {headline}", help)
    if any(row.status == "cut" for row in rows):
        terminal.note(f"a result was cut at {MAX_VALUE_LENGTH:,} characters, and measured to there")
