"""A plain run costs no more than a constant times the counted run. Nothing here is timed."""

import os
from typing import NamedTuple

import pytest

from sasl_ski.frontend.core.program import STRATEGIES
from sasl_ski.options import Options
from sasl_ski.reducer.engines import Engine
from sasl_ski.running import start
from tests.reducer.kernel import sharing_programs
from tests.support.running import needs_kernel, outcome, prepared

pytestmark = needs_kernel

SEEDS = range(int(os.environ.get("SASL_SKI_TEST_SEEDS", "16")))
# The bounds that docs/kernel.md states. The heap is measured only every HEADROOM cells.
WORK, HEAP, FUSING, HEADROOM = 1, 2, 10, 200
LISTS = """
def from n = n : from (n + 1)
def upto a b = if a > b then nil else a : upto (a + 1) b
"""


class Cost(NamedTuple):
    printed: str
    # Steps taken and cells made.
    work: int
    peak: int
    fusing: int
    code: int


def cost(program, counted):
    run = start(program, Options(timeout=60), Engine.start, counted=counted, headroom=HEADROOM)
    printed = "".join(piece for pieces in run.results() for piece in pieces)
    machine, counters = run.machine, run.machine.counters()
    fusing = machine.fuser.spent if machine.fuser else 0
    work = machine.steps + counters.cells
    return Cost(printed, work, counters.peak_cells, fusing, machine.code_size)


def assert_no_worse(text, strategy="lazy"):
    program = prepared(text, "course", strategy)
    plain, counted = cost(program, False), cost(program, True)
    assert plain.printed == counted.printed
    assert plain.work <= WORK * counted.work + plain.code
    assert plain.peak <= HEAP * counted.peak + HEADROOM
    assert 0 < plain.fusing <= FUSING * plain.code
    return plain


@pytest.mark.parametrize("seed", SEEDS)
def test_random_programs(seed):
    assert_no_worse(sharing_programs.program(seed), STRATEGIES[seed % 4 > 0])


@pytest.mark.parametrize(
    "text",
    [
        "def memo f n = at n (map f (from 0)) def fib = memo step"
        " def step n = if n < 2 then n else fib (n - 1) + fib (n - 2) . fib 60",
        ". fib 60 where fib = memo (\\n . if n < 2 then n else fib (n - 1) + fib (n - 2));"
        " memo f n = at n (map f (from 0))",
        "def f k = go k where go n = if n < 2 then n else"
        " at (n - 1) (map go (from 0)) + at (n - 2) (map go (from 0)) . f 60",
        "def share xs x = x / sum xs def via xs x = 1 + share xs x"
        " . sum (map (via xs) xs) where xs = upto 1 300",
        "def share xs x = x / sum xs def f x = 1 + share (upto 1 300) x . sum (map f (upto 1 300))",
        "def a xs n = if n = 0 then b xs 1 else 0 def b xs n = if n = 0 then a xs n else sum xs"
        " . sum (map (a (upto 1 500)) (take 300 (repeat 0)))",
    ],
    ids=["memo", "local memo", "itself alone", "passed on", "constant", "mutual"],
)
def test_a_partial_application_shares_its_work(text):
    assert_no_worse(LISTS + text)


@pytest.mark.parametrize("body", ["k * sum xs", "k * hd xs", "k", "if xs = nil then 0 else k"])
def test_a_partial_application_lets_go_of_a_list(body):
    query = "if g 1 > 0 and length xs > 0 then g 2 else 0 where xs = upto 1 5000; g = f xs"
    assert_no_worse(f"{LISTS} def f xs k = {body} . {query}")


def test_what_the_graph_makes_anew_at_each_call_is_not_kept():
    text = f"{LISTS} def f n = at n (from z) + z where z = 1 . f 5000 + f 5001"
    assert assert_no_worse(text).peak < 500


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_chain_of_conditionals_is_fused_in_linear_time(strategy):
    links = "".join(f"; p{n + 1} = if x > {n} then p{n} + {n} else p{n}" for n in range(40))
    assert_no_worse(f"def f x = p40 where p0 = x{links} . sum (map f [10, 20, 30])", strategy)


def test_a_large_function_is_not_fused_for_a_few_calls():
    terms = " + ".join(f"(if x > {n} then 1 else 0)" for n in range(300))
    few, many = (
        cost(prepared(f"{LISTS} def f x = {terms} . sum (map f (upto 1 {calls}))", "course"), False)
        for calls in (3, 600)
    )
    assert few.fusing < few.code / 10 < many.fusing < FUSING * many.code


def test_many_functions_that_run_once_are_not_all_fused():
    def chain(count):
        links = (f"def f{n + 1} xs = map (\\x . x * x + {n}) (f{n} xs)" for n in range(count))
        text = f"def f0 xs = xs {' '.join(links)} . length (f{count} [1, 2])"
        return cost(prepared(text, "course"), False)

    some, twice_as_many = chain(350), chain(700)
    assert some.printed == twice_as_many.printed == "2"
    assert 0 < twice_as_many.fusing < 1.1 * some.fusing


@pytest.mark.parametrize("engine", ["graph", "super"])
def test_a_pair_of_results_streams(engine):
    text = f"""{LISTS}
    def split xs = if xs = nil then [nil, nil]
                   else ([hd xs : hd r, hd (tl r)] where r = split (tl xs))
    . length (append (hd p) (hd (tl p))) where p = split (upto 1 5000)"""
    result = outcome(text, "course", engine=engine, headroom=HEADROOM)
    assert result.lines == ["5000"]
    assert result.counters.peak_cells < 500


def test_a_ring_of_selectors_does_not_hold_up_the_collector():
    text = f"{LISTS} . [length p + length q, sum (upto 1 500), hd p] where p = [hd q]; q = [hd p]"
    result = outcome(text, "course", headroom=1)
    assert result.lines == ["[2,125250,"]
    assert "itself" in result.error.headline
