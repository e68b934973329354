"""Times the machines on the benchmarks, and rewrites the chart and the opening of comparison.md.

python docs/comparison/answer.py
"""

import os
import platform
import re
import sys
from pathlib import Path
from random import Random
from statistics import geometric_mean
from textwrap import fill

from sasl_ski.comparison.builds import Build
from sasl_ski.comparison.charts import colour_of
from sasl_ski.comparison.measuring import Meter
from sasl_ski.comparison.rows import times_differ
from sasl_ski.comparison.trials import MAIN, plan
from sasl_ski.frontend.syntax.decoding import from_text
from sasl_ski.options import Options
from sasl_ski.pipeline import prepare
from sasl_ski.viz.charts.ratios import Ratio, Rivals, Section, ratio_chart
from sasl_ski.viz.charts.svg import to_svg

HERE = Path(__file__).resolve().parent
BENCHMARKS = HERE.parents[1] / "benchmarks" / "programs"
# Each program, with a sweep that cuts its counted run to a few tenths of a second.
PROGRAMS = {
    BENCHMARKS / "nfib.sasl": "34=30",
    BENCHMARKS / "tak.sasl": "27=24",
    BENCHMARKS / "queens.sasl": "11=9",
    BENCHMARKS / "qsort.sasl": "100000=30000",
    BENCHMARKS / "church.sasl": "100000=40000",
    BENCHMARKS / "bigint.sasl": "200000=200000",
    BENCHMARKS / "sieve.sasl": "2999=1199",
    BENCHMARKS / "hamming.sasl": "300=50",
    HERE / "cps.sasl": "27=27",
}
ROUNDS = 8
CLEAR_LEAD = 1.1
GRAPH, ENVIRONMENT, SUPER = MAIN
BASELINE, FUSED = "graph, counted", "graph, fused"
MACHINES = {BASELINE: GRAPH, "environment": ENVIRONMENT, "super": SUPER, FUSED: GRAPH}
RIVALS = list(MACHINES)[1:]
MEASURES = {"seconds": "time", "steps": "steps", "cells": "cells allocated"}
SECTION = re.compile(r"(?<=<!-- answer.py writes from here -->\n).*?(?=<!-- to here -->)", re.S)


def measure(programs, rounds):
    """By strategy, program and machine, a row that has a time from each round."""
    trials = {}
    for path, sweep in programs.items():
        program = prepare(from_text(path.name, path.read_text("utf-8")), Options())
        strategies = dict.fromkeys((program.language.strategy, "lazy"))
        for trial in plan([program], Options(sweep=sweep, strategies=tuple(strategies))):
            for name in (name for name, each in MACHINES.items() if each == trial.contender):
                trials[trial.prepared.strategy, path.stem, name] = trial
    rows, random = {}, Random(0)
    for count in range(rounds):
        print(f"round {count + 1} of {rounds}", file=sys.stderr)
        for block in dict.fromkeys(key[:2] for key in trials):
            for name in random.sample(list(MACHINES), len(MACHINES)):
                row = Meter(Options(), counted=name != FUSED).measure(trials[*block, name])
                own = rows.setdefault(block[0], {}).setdefault(block[1], {})
                if (row.status, row.build) != ("done", Build.KERNEL):
                    sys.exit(f"{block} on {name}: {row.status}, built as {row.build}")
                if any(row.value != other.value for other in own.values()):
                    sys.exit(f"{block} on {name}: the values disagree")
                own[name] = row._replace(times=own[name].times + row.times if count else row.times)
    return rows


def ratio(block, name, measure, to=BASELINE):
    return getattr(block[name], measure) / getattr(block[to], measure)


def mean(blocks, name, measure, to=BASELINE):
    return geometric_mean(ratio(block, name, measure, to) for block in blocks)


def score(blocks, name, to=BASELINE):
    """On how many it is faster, and on how many slower, by more than the spread."""
    apart = [ratio(b, name, "seconds", to) for b in blocks if times_differ(b[name], b[to])]
    return sum(each < 1 for each in apart), sum(each > 1 for each in apart)


def counted(measure):
    """A fused run's steps and cells are not those of any machine."""
    return RIVALS if measure == "seconds" else [name for name in RIVALS if name != FUSED]


def chart(rows):
    def dot(block, name, measure):
        if measure != "seconds":
            return Ratio(ratio(block, name, measure))
        (low, high), (base_low, base_high) = (block[n].timing.spread for n in (name, BASELINE))
        return Ratio(ratio(block, name, measure), (low / base_high, high / base_low))

    sections = []
    for strategy, blocks in rows.items():
        lines = [
            Rivals(program, [{name: dot(block, name, m) for name in counted(m)} for m in MEASURES])
            for program, block in blocks.items()
        ]
        means = [{n: Ratio(mean(blocks.values(), n, m)) for n in counted(m)} for m in MEASURES]
        sections.append(Section(strategy, [*lines, Rivals("mean", means, is_summary=True)]))
    colours = {name: colour_of(contender) for name, contender in MACHINES.items()}
    title = "Each machine as a ratio to the combinator reducer. Further left is less"
    notes = ["The mean is geometric. A whisker is the spread of the times."]
    return to_svg(ratio_chart(title, list(MEASURES.values()), colours, sections, notes))


def verdict(blocks, name, to=BASELINE):
    faster, slower = score(blocks, name, to)
    level = len(blocks) - faster - slower
    counts = {"faster": faster, "slower": slower, "level": level}
    return ", ".join(f"{word} on {count}" for word, count in counts.items() if count)


def opening(rows):
    every = [block for blocks in rows.values() for block in blocks.values()]
    strict, lazy = (mean(rows[s].values(), "environment", "seconds") for s in ("strict", "lazy"))
    # The means repeat from run to run, where a count of clear wins depends on the machine's noise.
    headline = "Step by step, neither combinators nor environments are clearly the faster."
    if max(strict, lazy) < 1 / CLEAR_LEAD:
        headline = "Step by step, the environment machine beats the combinator reducer."
    elif min(strict, lazy) > CLEAR_LEAD:
        headline = "Step by step, the combinator reducer beats the environment machine."
    summary = (
        f"**{headline}** The environment machine takes {strict:.2f} of the reducer's time when"
        f" strict, and {lazy:.2f} when lazy. A plain run of `graph` fuses its combinator steps, and"
        f" then takes {mean(every, FUSED, 'seconds', 'environment'):.2f} of the environment"
        f" machine's time; of the {len(every)} cases it is {verdict(every, FUSED, 'environment')}."
    )
    table = [
        "| Ratio to `graph`, counted | Time | Steps | Cells | Time of a step | Programs |",
        "|---|---:|---:|---:|---:|---|",
    ]
    for strategy, by_program in rows.items():
        blocks = list(by_program.values())
        for name in RIVALS:
            cells = [f"{mean(blocks, name, m):.2f}" if name in counted(m) else "" for m in MEASURES]
            step = [ratio(b, name, "seconds") / ratio(b, name, "steps") for b in blocks]
            cells.append(f"{geometric_mean(step):.2f}, at most {max(step):.2f}" * (name != FUSED))
            table.append(f"| {name}, {strategy} | {' | '.join(cells)} | {verdict(blocks, name)} |")
    runs = every[0][BASELINE].timing.runs
    method = (
        f"The ratios are geometric means, and each time is the median of {runs} interleaved runs."
        f" They were taken on {platform.system()}, {platform.machine()}, {os.cpu_count()} cores,"
        f" with Python {platform.python_version()}."
    )
    image = "![Time, steps and cells of each machine on each benchmark](comparison/answer.svg)"
    return "\n\n".join([fill(summary, 100), image, "\n".join(table), fill(method, 100)]) + "\n"


if __name__ == "__main__":
    found = measure(PROGRAMS, ROUNDS)
    page, text = HERE.parent / "comparison.md", opening(found)
    (HERE / "answer.svg").write_text(chart(found), "utf-8")
    page.write_text(SECTION.sub(lambda _: text, page.read_text("utf-8")), "utf-8")
    print(text)
