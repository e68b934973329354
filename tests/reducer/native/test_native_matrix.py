"""The cases, the examples and random programs give the same as executables as in a run."""

import os
import random
import tomllib
from pathlib import Path

import pytest

from sasl_ski.frontend.core.program import STRATEGIES
from tests.reducer.kernel import sharing_programs
from tests.support import (
    esquema_rules,
    lamb_programs,
    list_programs,
    loop_programs,
    typed_programs,
    untyped_programs,
)
from tests.support.native import IS_FULL, assert_agrees, needs_compiler, run
from tests.support.running import ROOT

pytestmark = needs_compiler
SEEDS = range(int(os.environ.get("SASL_SKI_TEST_SEEDS", "30" if IS_FULL else "2")))
EXAMPLES = sorted(path for path in (ROOT / "examples").iterdir() if path.suffix != ".ipynb")


def sample(items, count):
    return items if IS_FULL else random.Random(0).sample(items, min(count, len(items)))


def cases():
    for path in sorted((ROOT / "tests" / "cases").glob("*.toml")):
        table = tomllib.loads(path.read_text("utf-8"))
        runs = [
            pytest.param({"ext": table["ext"], **case}, id=f"{path.stem}/{case['name']}")
            for case in table["case"]
            if "verb" not in case and not table.get("one_engine")
            if not {"--max-steps", "--stats", "--engine"} & {*case.get("args", [])}
        ]
        yield from sample(runs, 2)


def agree(path, *flags, stdin=""):
    """A normal form is for the engine alone, and so is a fault that stops the build."""
    expected = run(path, *flags, stdin=stdin)
    is_built = not run("check", path, *flags).status and "nothing to eval" not in expected.err
    is_plain = not {"--normal-form", "--timeout", "--max-memory", "lambda"} & {*flags}
    if is_built and is_plain and Path(path).suffix != ".lam":
        assert_agrees(path, *flags, stdin=stdin, expected=expected)
    elif expected.status == 3:
        assert run(path, *flags, "--engine", "native", stdin=stdin).status == 3
    elif "combinators" not in flags:
        assert run(path, *flags, "--engine", "native", stdin=stdin) == expected


@pytest.mark.parametrize("case", list(cases()))
def test_case(case, saved):
    for name, text in case.get("files", {}).items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text, "utf-8")
    agree(saved(case["program"], case["ext"]), *case.get("args", []), stdin=case.get("stdin", ""))


@pytest.mark.parametrize("path", sample(EXAMPLES, 3), ids=lambda path: path.name)
def test_example(path):
    expected = (ROOT / "tests" / "expected" / f"{path.name}.txt").read_text("utf-8")
    assert run(path, "--engine", "native") == (0, expected, "")


def agree_if_it_ends(path, *flags):
    """With no end, a program may loop on one machine and be caught needing itself on another."""
    counted = run(path, *flags, "--max-steps", "20000", "--timeout", "0.5")
    if counted.status == 3:
        pytest.skip("the program may never end")
    agree(path, *flags)


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("seed", SEEDS)
def test_typed_programs(seed, strategy, saved):
    agree(saved(typed_programs.program(seed)), "--lang", "sasl", "--strategy", strategy)


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("seed", SEEDS)
def test_untyped_programs(seed, strategy, saved):
    path = saved(untyped_programs.program(seed))
    agree_if_it_ends(path, "--lang", "course", "--strategy", strategy)


@pytest.mark.parametrize("lang", ["lamb", "script"])
@pytest.mark.parametrize("seed", SEEDS)
def test_lamb_programs(seed, lang, saved):
    programs = lamb_programs.Programs(random.Random(seed), lang == "script")
    agree_if_it_ends(saved(programs.program(3), lang))


@pytest.mark.parametrize("lang", ["turner", "course"])
@pytest.mark.parametrize("seed", SEEDS[::2])
def test_list_programs(seed, lang, saved):
    agree_if_it_ends(saved(list_programs.program(seed, lang)), "--lang", lang)


@pytest.mark.parametrize("seed", SEEDS)
def test_loops_on_numbers(seed, saved):
    agree(saved(loop_programs.program(seed)), "--lang", "turner")


@pytest.mark.parametrize("seed", SEEDS)
def test_esquema_programs(seed, saved):
    text = "\n".join(map(esquema_rules.written, esquema_rules.program(seed)))
    agree_if_it_ends(saved(text, "esq"))


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("seed", SEEDS[::2])
def test_programs_that_share_work(seed, strategy, saved):
    agree(saved(sharing_programs.program(seed)), "--lang", "course", "--strategy", strategy)
