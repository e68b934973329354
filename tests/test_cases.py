"""The programs in cases/ and examples/, through the command line, on every engine and algorithm.

A case has a `program` and, optionally: `verb`, `args`, `ext`, `encoding`, `newline`, `stdin`,
`files` (beside it), `out` (all of standard output), `status`, `says` (texts on standard error, in
any case), `never` (texts not there) and `quiet`.

A file of cases that concern reading alone sets `one_engine`. One whose language has examples
enough to try the algorithms sets `one_algorithm`.
"""

import io
import tomllib

import pytest

from tests.support.running import COUNTING, MATRIX, ROOT, cli

EXAMPLES = sorted(path for path in (ROOT / "examples").iterdir() if path.suffix != ".ipynb")


def cases():
    for path in sorted((ROOT / "tests" / "cases").glob("*.toml")):
        table = tomllib.loads(path.read_text("utf-8"))
        for case in table["case"]:
            # A `heavy` case is for the default engine alone: the others would take seconds.
            alone = "verb" in case or case.get("heavy") or table.get("one_engine")
            matrix = MATRIX[: len(COUNTING)] if table.get("one_algorithm") else MATRIX
            for engine, abstraction in MATRIX[:1] if alone else matrix:
                flags = [] if alone else ["--engine", engine, "--abstraction", abstraction]
                name = f"{path.stem}/{case['name']}-{engine}-{abstraction}"
                yield pytest.param({"ext": table["ext"], **case}, flags, id=name)


def too_large_for(flags, finished):
    return "naive" in flags and finished.status == 3 and "code size limit" in finished.err


@pytest.mark.parametrize(("case", "flags"), list(cases()))
def test_case(case, flags, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(case.get("stdin", "")))
    for name, text in case.get("files", {}).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
    path = tmp_path / f"p.{case['ext']}"
    path.write_text(
        case["program"], case.get("encoding", "utf-8"), newline=case.get("newline", "\n")
    )
    verb = [case["verb"]] if "verb" in case else []
    finished = cli(*verb, path, *flags, *case.get("args", []))
    if too_large_for(flags, finished):
        pytest.skip("naive abstraction meets the code size limit")

    assert finished.status == case.get("status", 0), finished.err
    if "out" in case:
        assert finished.out.strip() == case["out"].strip()
    # The folder is named after the case, and so may hold the very words.
    said = finished.err.replace(str(tmp_path), "").lower()
    for text in case.get("says", []):
        assert text.lower() in said
    for text in case.get("never", []):
        assert text.lower() not in said
    if case.get("quiet"):
        assert finished.err == ""


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
@pytest.mark.parametrize(("engine", "abstraction"), [m for m in MATRIX if m[1] != "naive"])
def test_example(path, engine, abstraction, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO())
    expected = (ROOT / "tests" / "expected" / f"{path.name}.txt").read_text("utf-8")
    assert cli(path, "--engine", engine, "--abstraction", abstraction) == (0, expected, "")
