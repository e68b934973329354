"""What holds for the lambda calculus, fun and Esquema alike: any file, any size, any slip."""

import os
import random
import re
import unicodedata

import pytest

from tests.support.running import ROOT, cli, value

EXAMPLES = ["church.lam", "discount.fun", "primes.esq"]
MUTATIONS = int(os.environ.get("SASL_SKI_TEST_SEEDS", "40"))
SPARES = [*'()[]:,."\\λ=-!#;\n ', "define", "lambda", "if", "empty", "first", "true", "0", "Y", "é"]


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_files_as_people_save_them(name, encoding, newline, tmp_path):
    text = (ROOT / "examples" / name).read_text("utf-8")
    text = re.sub(r"\btwo\b", "três", text).replace("xs", "números")
    text = text.replace(" - ", " − ").replace("* ", "× ").replace("!= ", "≠ ")
    text = text.replace("  ", "\t").replace(" (", "\u00a0(")
    text = "#!/usr/bin/env sasl-ski\n" + unicodedata.normalize("NFD", text).rstrip()
    (tmp_path / name).write_text(text, encoding, newline=newline)
    assert cli(tmp_path / name) == cli(ROOT / "examples" / name)


@pytest.mark.parametrize("engine", ["graph", "rewrite"])
@pytest.mark.parametrize(
    ("lang", "opening", "core", "closing", "printed"),
    [
        ("lambda", "(add 1 ", "0", ")", "990"),
        ("fun", "(1 + ", "0", ")", "990.0"),
        ("esquema", "(+ 1 ", "0", ")", "990"),
    ],
)
def test_nesting(lang, opening, core, closing, printed, engine):
    assert value(opening * 990 + core + closing * 990, lang, engine=engine) == printed
    assert cli("--lang", lang, "-e", opening * 1001 + core + closing * 1001).status == 3


def mutated(text, choose):
    words = re.findall(r"\w+|.", text, re.DOTALL)
    for _ in range(choose.randint(1, 3)):
        at = choose.randrange(len(words))
        words[at : at + choose.randint(0, 1)] = choose.choice([[], [choose.choice(words + SPARES)]])
    return "".join(words)


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_mutated_program_gives_a_result_or_a_diagnostic(name, tmp_path):
    text = re.sub(r"^[#;].*\n", "", (ROOT / "examples" / name).read_text("utf-8"), flags=re.M)
    choose, statuses = random.Random(name), set()
    for _ in range(MUTATIONS):
        (tmp_path / name).write_text(mutated(text, choose), "utf-8")
        order = choose.choice([[], ["--order", "applicative"], ["--order", "name"]])
        rewriting = ["trace", "--engine", "rewrite", "--to", "10", *order]
        command = choose.choice([["--max-steps", "20000", "--timeout", "1"], rewriting])
        finished = cli(*command, tmp_path / name)
        assert finished.status == 0 or "error: " in finished.err
        statuses.add(finished.status)
    assert {0, 1} <= statuses <= {0, 1, 3}
