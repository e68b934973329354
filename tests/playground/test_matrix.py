"""Every case and example in the browser, on the compiled machines: `make playground-matrix`."""

import json
import tomllib

import pytest

from tests.support.playground import IS_COMPILED
from tests.support.running import MATRIX, ROOT

if not IS_COMPILED:
    pytest.skip("`make playground-matrix` runs these", allow_module_level=True)

EXAMPLES = sorted(path for path in (ROOT / "examples").iterdir() if path.suffix != ".ipynb")
# The page has no files, and what it is given is text already.
NOT_IN_A_PAGE = {"verb", "files", "encoding", "newline"}
LIMITS = {"timeout": 600, "max_memory": 500}


def cases():
    for path in sorted((ROOT / "tests" / "cases").glob("*.toml")):
        table = tomllib.loads(path.read_text("utf-8"))
        for case in table["case"]:
            if not NOT_IN_A_PAGE & case.keys():
                is_alone = case.get("heavy") or table.get("one_engine")
                yield f"{path.stem}/{case['name']}", {"ext": table["ext"], **case}, is_alone
    for path in EXAMPLES:
        out = (ROOT / "tests" / "expected" / f"{path.name}.txt").read_text("utf-8")
        yield (
            path.name,
            {"ext": path.suffix[1:], "program": path.read_text("utf-8"), "out": out},
            False,
        )


def runs():
    for name, case, is_alone in cases():
        for engine, abstraction in MATRIX[:1] if is_alone else MATRIX:
            yield pytest.param(case, engine, abstraction, id=f"{name}-{engine}-{abstraction}")


def test_the_machines_are_compiled_and_their_fused_rules_run(playground):
    """A comparison alone runs them, for its times."""
    for name in ("queens.sasl", "hamming.sasl", "primes.esq"):
        text = (ROOT / "examples" / name).read_text("utf-8")
        engines = ["graph", "environment", "super"]
        _, reply = playground.ask("compare", text, name, options=LIMITS, engines=engines, sweep="")
        assert {(row["status"], row["compiled"]) for row in reply["rows"]} == {("done", True)}


def test_dead_machines_do_not_fill_the_memory(playground):
    for _ in range(250):
        assert playground.ask("run", "def f x = x . f 1", options=LIMITS)[0] == "1\n"


@pytest.mark.parametrize(("case", "engine", "abstraction"), list(runs()))
def test_case(playground, case, engine, abstraction):
    options = {"engine": engine, "abstraction": abstraction, **LIMITS}
    args = case.get("args", [])
    for flag, value in zip(args[::2], args[1::2], strict=True):
        options[flag[2:].replace("-", "_")] = json.loads(value) if value[0].isdigit() else value
    given = case["program"], f"p.{case['ext']}", case.get("stdin", "")
    _, checked = playground.ask("check", *given, options=options)
    printed, reply = playground.ask("run", *given, options=options)
    problems = [*checked["warnings"], *reply["warnings"], *filter(None, [reply.get("error")])]
    said = "\n".join(each["report"] for each in problems).lower()
    if abstraction == "naive" and "code size limit" in said:
        pytest.skip("naive abstraction meets the code size limit")

    assert ("error" in reply) == bool(case.get("status")), said
    if "out" in case:
        assert printed.strip() == case["out"].strip()
    assert [text for text in case.get("says", []) if text.lower() not in said] == []
    assert [text for text in case.get("never", []) if text.lower() in said] == []
    assert not (case.get("quiet") and said)
