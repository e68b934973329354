"""Space on `environment` and `super`: long chains are freed, and endless lists are let go of."""

import pytest

from tests.support.running import definitions, needs_kernel, outcome, process

pytestmark = [needs_kernel, pytest.mark.parametrize("engine", ["environment", "super"])]

LISTS = (
    "from n = n : from (n + 1)",
    "nats = from 0",
    "walk n xs = IF HD xs == n THEN n ELSE walk n (TL xs)",
    "id x = x",
    "count n = IF n == 0 THEN 0 ELSE id (count (n - 1))",
    "twice n = IF n == 0 THEN walk 20000 nats ELSE twice (n - 1)",
)


@pytest.mark.parametrize(
    "query",
    [
        "walk 20000 (from 0)",
        "walk 20000 nats",
        "1 + walk 20000 nats + 1",
        "twice 2",
        "LET xs = from 0; m = 1 + 1 IN IF walk 20000 xs > m THEN m ELSE 0 END",
        "LET xs = from 0; go n = IF n == 0 THEN walk 20000 xs ELSE go (n - 1) IN go 2 END",
        "count 20000",
    ],
)
def test_an_endless_list_is_walked_in_constant_space(engine, query):
    text = definitions(*LISTS, query=f"{query} ?")
    result = outcome(text, strategy="lazy", engine=engine, counted=True, headroom=1000)
    assert result.error is None
    assert result.counters.peak_cells < 200


def test_a_dead_recursive_function_does_not_hold_the_list(engine):
    query = "LET xs = from 0; go n = IF n == 0 THEN walk 1500000 xs ELSE go (n - 1) IN go 2 END ?"
    text = definitions(*LISTS, query=query)
    flags = "--engine", engine, "--strategy", "lazy", "--max-memory", 60
    assert process("-e", text, *flags) == (0, "1500000\n", "")


@pytest.mark.parametrize(
    ("strategy", "equation", "query", "expected"),
    [
        ("lazy", "sum n a = IF n == 0 THEN a ELSE sum (n - 1) (a + 1)", "sum 300000 0", "300000"),
        ("lazy", "sum n a = IF n == 0 THEN 0 ELSE sum (n - 1) (a + 1)", "sum 300000 0", "0"),
        ("strict", "up n = IF n == 0 THEN [] ELSE n : up (n - 1)", "HD (up 300000)", "300000"),
    ],
    ids=["delayed additions", "dropped additions", "deep recursion and a dropped list"],
)
def test_long_chains_do_not_use_the_c_stack(engine, strategy, equation, query, expected):
    text = definitions(equation, query=f"{query} ?")
    assert outcome(text, strategy=strategy, engine=engine).lines == [expected]
