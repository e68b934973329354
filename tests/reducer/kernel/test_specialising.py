"""A loop's copy for a known function does what the loop does with that function."""

import os
from random import Random

import pytest

from sasl_ski.frontend.core.program import STRATEGIES
from tests.reducer.kernel.test_cost import LISTS, assert_no_worse
from tests.reducer.kernel.test_fusion import opcodes, unit
from tests.support.running import definitions, needs_kernel, outcome, prepared

pytestmark = needs_kernel

SEEDS = range(int(os.environ.get("SASL_SKI_TEST_SEEDS", "60")))
HELPERS = """
def all p xs = xs = nil or (p (hd xs) and all p (tl xs))
def left f z xs = if xs = nil then z else left f (f z (hd xs)) (tl xs)
def late xs f = if xs = nil then 0 else f (hd xs) + late (tl xs) f
def swap f g n = if n < 1 then f n else swap g f (n - 1)
def keep f n = if f n = 0 then [f] else if n < 1 then nil else keep f (n - 1)
def both p f xs = if xs = nil then nil else if p (hd xs) then f (hd xs) : both p f (tl xs) else xs
def twice f x = f (f x)
def share k x = x + 10 / k
def three a b c = a * b - c
"""
LOOPS = ["map F xs", "filter P xs", "takeWhile P xs", "all P xs", "fold G b xs", "left G b xs"]
LOOPS += ["late xs F", "swap F F 3", "length (keep F 3)", "both P F xs", "twice F a", "at 1 ys"]
LOOPS += ["zipWith G xs (tl xs)", "filter P (map F xs)", "length (map F xs)", "map F ys"]
UNARY = ["id", "hd", "(mul 2)", "(div a)", "(div2 (b - 1))", "(share a)", "(three a b)", "g"]
UNARY += ["(\\x . x / a)", "(\\x . x * x - b)", "(\\x . 1)", "(\\x . [x, a])", "(\\x . mod x a)"]
UNARY += ["(\\x . x + 6 / a)", "(three (1 / a) (hd xs))", "(\\x . if x > a then x else b)", "down"]
TESTS = ["even", "(lt a)", "(neq (1 / b))", "(\\x . mod x a ~= 0)", "(\\x . x > a and x < b)"]
TESTS += ["(\\x . a)", "(\\x . not (x = b))", "(\\x . F x > 1)"]
BINARY = ["plus", "div", "(three a)", "share", "(\\x y . x : y)", "(\\x y . y)", "(\\x . F)"]
BINARY += ["(\\x y . x * a + y)", "(\\x y . y + 1 / x)"]
ITEMS = ["0", "1", "2", "3", "5", "7", "7", "(-4)", "(1 + 1)", str(2**62), "(1 / 0)", "true"]


def program(seed):
    random = Random(seed)
    body = random.choice(LOOPS)
    for letter, choices in (("P", TESTS), ("G", BINARY), ("F", UNARY)):
        while letter in body:
            body = body.replace(letter, random.choice(choices), 1)
    local = "g = plus a; down n = if n > 0 and n < 9 then down (n - 1) else b; ys = map (mul 3) xs"
    a, b, *items = random.choices(ITEMS[: random.choice([8, 10, 12])], k=6)
    return f"{HELPERS} def f a b xs = {body} where {local} . f {a} {b} [{', '.join(items)}]"


@pytest.mark.parametrize("seed", SEEDS)
def test_random_loops_and_functions(seed):
    ready = prepared(program(seed), "course", STRATEGIES[seed % 2])
    assert outcome(ready, headroom=1).seen == outcome(ready, counted=True).seen


@pytest.mark.parametrize("use", ["filter (\\n . mod n k = 0)", "filter (lt k)", "map (mul 2)"])
def test_the_function_is_written_out_in_the_loop(use):
    found = opcodes(prepared(f"def f k xs = {use} xs . 0", "course"))
    assert "RETURN_PAIR" in found
    assert "APPLY" not in found


def test_what_a_strict_function_holds_is_evaluated_in_its_turn():
    loop = "go a p b = IF b > 0 THEN go a p (b - 1) ELSE p a"
    for a, held, b in (("1 / k", "2 % k", "HD []"), ("1", "2 % k", "HD []"), ("1", "2", "k")):
        caller = f"f k = go ({a}) (add ({held})) ({b})"
        ready = prepared(definitions("add x y = x + y", loop, caller, query="f 0 ?"))
        assert outcome(ready).seen == outcome(ready, counted=True).seen


def test_work_that_the_function_holds_is_done_once():
    text = "def f ys xs = filter (\\x . x < sum ys) xs . length (f (upto 1 300) (upto 1 300))"
    assert_no_worse(LISTS + text)


def test_a_delayed_item_does_not_keep_the_list():
    text = """def f k xs = map (\\x . if x > k then x * x + k else x * k - 1) xs
    . if length ys > 0 then first else 0 where ys = f 1 (upto 1 5000); first = hd ys"""
    assert outcome(LISTS + text, "course", headroom=200).counters.peak_cells < 500


def test_a_run_makes_few_copies():
    def copies(count):
        body = " + ".join(f"length (filter (\\y . y > {n}) xs)" for n in range(count))
        routines = unit(prepared(f"def f xs = {body} . 0", "course")).routines
        return sum(" with " in rule.name for rule in routines)

    assert (copies(3), copies(50)) == (3, 32)
