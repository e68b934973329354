"""Executables take the space that the graph reducer does, and share what it shares."""

import re

import pytest

from tests.support.native import executable, execute, needs_compiler, run

pytestmark = needs_compiler
DEFINITIONS = """
def upto a b = if a > b then nil else a : upto (a + 1) b
def from n = n : from (n + 1)
"""
# Each would need over 8 MB, if it kept as little as two words for each round.
IN_CONSTANT_SPACE = {
    "def loop n = if n = 0 then 0 else loop (n - 1) @ loop N": "0",
    "def ping n = if n = 0 then 3 else pong (n - 1)"
    " def pong n = if n < 0 then 0 else ping (n - 1) @ ping N": "3",
    "def via n k = if n = 0 then 1 else k (n - 1) k @ via N via": "1",
    "def pick a b = if a then b else pick true b"
    " def thunks n = if n = 0 then 2 else pick false (thunks (n - 1)) @ thunks N": "2",
    "def find n k = if n = 0 then k else n > 0 and find (n - 1) k @ find N true": "true",
    "def naturals = from 0 @ at N naturals": "600000",
    "def scale xs k = k * length xs @ map (scale (upto 1 N)) [1, 2]": "[600000,1200000]",
    "def cut xs = if xs = nil then nil : nil else ((hd xs : hd r) : tl r where r = cut (tl xs))"
    " @ length (append (hd p) (tl p)) where p = cut (upto 1 N)": "600000",
    "def long n = upto 1 (n * N) @ sum (map length (map long [1, 1]))": "1200000",
    "def unless xs r = if length xs = 0 then 0 else r @ fold unless 5 (map long [1, 1])": "5",
    "@ upto 1 N = upto 1 N": "true",
}
# Each would take 2^80 steps, if the work were not shared.
SHARED = {
    "def memo f n = at n (map f (from 0)) def fib = memo step"
    " def step n = if n < 2 then n else fib (n - 1) + fib (n - 2) @ fib 80": "23416728348467685",
    "def part n x = x + whole n"
    " def whole n = if n = 0 then 0 else (g 1 - g 0 where g = part (n - 1)) @ whole 80": "1",
    "def local n = if n = 0 then 0 else (g 1 - g 0 where g x = x + local (n - 1)) @ local 80": "1",
    "def again n = if n = 0 then 0 else (g 1 where g x = again (n - 1) * x + (if x = 0 then 1"
    " else g 0)) @ again 80": "80",
    "def down n x = if x = 0 then deep n else down (n - 1) (x - 1)"
    " def deep n = if n < 1 then 1 else (g 1 * g 1 where g = down n) @ deep 80": "1",
    "def both f n = g 1 - g 0 where g = f n def less n x = x + far (n - 1)"
    " def far n = if n = 0 then 0 else both (hd [less]) n @ far 80": "1",
    "def table n = at n (map cell (from 0))"
    " def cell n = if n = 0 then 1 else table (n - 1) * table (n - 1) @ table 80": "1",
}


def together(programs):
    """One program, since each takes a while to compile."""
    definitions, queries = zip(*(each.split("@") for each in programs), strict=True)
    items = ", ".join(f"({query})" for query in queries)
    return f"{DEFINITIONS} {' '.join(definitions)} . [{items}]".replace("N", "600000")


def test_loops_and_walks_take_constant_space(saved):
    finished = execute(executable(saved(together(IN_CONSTANT_SPACE))), "--max-memory", "8")
    assert finished == (0, f"[{','.join(IN_CONSTANT_SPACE.values())}]\n", "")


def test_a_pipeline_builds_no_list_and_calls_no_unknown_function(saved):
    text = f"{DEFINITIONS} . sum (take 9 (map (mul 3) (filter even (from 1))))"
    listed = run("compile", saved(text), "--emit", "c").out
    program = listed.split("==== The program")[1].split("==== The run-time")[0]
    assert "goto again" in program
    assert not re.search(r"\b(cons|apply\d?)\(", program)


def test_the_right_side_of_lambs_or_is_a_tail_call(saved):
    path = saved("DEF f = LAM n . n EQ 0 OR f (n MINUS 1) IN f 600000", "lamb")
    assert execute(executable(path), "--max-memory", "8") == (0, "TT\n", "")


def test_work_is_shared(saved):
    finished = execute(executable(saved(together(SHARED))), "--timeout", "20")
    assert finished == (0, f"[{','.join(SHARED.values())}]\n", "")


def test_recursion_is_bounded_by_memory_alone(saved):
    text = "def depth n = if n = 0 then 0 else 1 + depth (n - 1) . depth 5000000"
    program = executable(saved(text))
    assert execute(program) == (0, "5000000\n", "")
    finished = execute(program, "--max-memory=2")
    assert finished.status == 3
    assert finished.err.startswith("error: stopped at the memory limit of 2 MB (--max-memory)\n")


@pytest.mark.parametrize(
    "text",
    [
        "def f n = 1 + f (n + 1) . f 0",
        "def f n = 0 * f n . f 0",
        "def f x = hd (f x) . f nil",
        "def grow xs = grow (1 : xs) . grow nil",
        "def up n = if n < 0 then 0 else up (n * n) . up 3",
    ],
)
def test_a_runaway_meets_a_limit(text, saved):
    finished = execute(executable(saved(text)), "--max-memory", "4", "--timeout", "20")
    assert (finished.status, finished.out) == (3, "")
    assert "memory limit" in finished.err


@pytest.mark.parametrize(
    ("loop", "local"),
    [
        ("f k n = n > k -> () ; n * n = k * k + 9 -> n : f k (n + 1) ; f k (n + 1)", "Word"),
        ("f x n = x > 4.0 -> n ; f (x * x + 0.25) (n + 1)", "double"),
    ],
)
def test_a_loop_that_calculates_makes_no_calls(loop, local):
    text = run("compile", "--emit", "c", "--lang", "turner", "-e", f"DEF {loop} ? f 4 1 ?").out
    [laps] = re.findall(r"for \(;;\) \{\n(?: {12}.*\n)* +\}\n +lapped:", text)
    assert f"{local} t_" in laps
    assert "KEEP" not in laps
