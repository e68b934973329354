"""An executable as its user meets it: its C, its flags, its errors, and the ways to stop it."""

import os
import re
import shlex
import signal
import subprocess
from pathlib import Path

import pytest

from tests.support.native import assert_agrees, executable, execute, message, needs_compiler, run

pytestmark = needs_compiler
ENDLESS = "def from n = n : from (n + 1) . from 1"
STALLING = "def spin n = if n < 0 then 0 else spin (n + 1) . [1, 2, spin 0]"


def started(program, *flags):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(
        [program, *flags], **pipes, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )


def test_the_c_builds_as_its_comment_says_and_names_stay_data(saved):
    names = [
        "int",
        "while",
        "main",
        "sp",
        "top",
        "result",
        "number",
        "again",
        "TRUE_",
        "t_1",
        "sc_int_1",
        "é",
        "π",
    ]
    strings = ["*/ #error /*", "a'b\\", "??/", "%s%n", "é1😀a\u202e", ""]
    text = "".join(f"def {name} return x = if x then return else {name} x x\n" for name in names)
    items = [f'{name} "{strings[at % len(strings)]}" true' for at, name in enumerate(names)]
    path = Path(saved(f"{text}. [{', '.join(items)}, hd nil] || */ \\"))
    (Path("a*") / "b").mkdir(parents=True)
    path = path.rename('a*/b/"??).sasl')

    listed = run("compile", path, "--emit", "c", "--lang", "course")
    assert listed.status == 0, listed.err
    Path("program.c").write_text(listed.out, "utf-8")
    command = shlex.split(re.search(r"^ +(cc .*)", listed.out, re.MULTILINE)[1])
    subprocess.run([*command, "-O0", "-Wall", "-Wextra", "-Werror", "-trigraphs"], check=True)
    expected = run(path, "--lang", "course")
    assert expected.status == 1
    assert "*/ #error" in expected.out
    assert execute("./program") == expected


def test_build_makes_a_file_that_runs_alone(saved):
    assert run("build", saved(ENDLESS), "-o", "out") == (0, "", "")
    with subprocess.Popen("./out", env={}, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        assert child.stdout.read(7) == b"[1,2,3,"
        child.stdout.close()
        # A closed pipe ends it quietly.
        assert (child.wait(60), child.stderr.read()) == (0, b"")


@pytest.mark.parametrize(
    ("text", "flags", "status", "says"),
    [
        ("1 ?", [], 2, "-o OUT"),
        ("1 ?", ["-o", "p.sasl"], 2, "own source"),
        ("1 ?", ["-o", "no/out"], 2, "does not exist"),
        ("1 + ?", ["-o", "out"], 1, "error"),
        ("def f x = x", ["-o", "out"], 1, "nothing to evaluate"),
    ],
)
def test_build_refuses(text, flags, status, says, saved):
    finished = run("build", saved(text), *flags)
    assert (finished.status, os.listdir()) == (status, ["p.sasl"])
    assert says in finished.err


@pytest.mark.parametrize(
    "flags", ["--stats", "--timeout", "--timeout 0", "--timeout=soon", "--max-memory 1.5"]
)
def test_a_wrong_flag_is_a_wrong_call(flags, saved):
    finished = execute(executable(saved(ENDLESS)), *flags.split())
    assert finished[:2] == (2, "")
    assert flags.split()[0].split("=")[0] in finished.err


def test_a_result_shows_as_it_becomes_known_until_ctrl_c(saved):
    with started(executable(saved(STALLING))) as child:
        assert child.stdout.read(5) == b"[1,2,"
        child.send_signal(signal.SIGINT)
        out, err = child.communicate(timeout=60)
    assert (child.returncode, out, message(err)) == (130, b"\n", "interrupted\n")


def test_the_time_limit_is_reported_as_a_run_reports_it(saved):
    path = saved(STALLING)
    assert execute(executable(path), "--timeout", "0.5") == run(path, "--timeout", "0.5")


def test_a_full_pipe_does_not_stop_the_clock(saved):
    with started(executable(saved(ENDLESS)), "--timeout", "0.1") as child:
        assert child.wait(60) == 3
        assert b"time limit" in child.stderr.read()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no full device")
def test_output_that_cannot_be_written_is_an_error(saved):
    with open("/dev/full", "wb") as full:
        done = subprocess.run(executable(saved(ENDLESS)), stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr[:30]) == (2, b"error: cannot write the output")


@pytest.mark.parametrize(
    ("ending", "text", "says"),
    [
        ("sasl", "1 ?\nTRUE OR HD [] ?", "decided by its left operand"),
        ("sasl", "def f x = at x [1] . [f 0, f 3]", "in the library"),
        ("sasl", "def a = b + 1 def b = a + 1 . a", "itself"),
        ("sasl", "def f n = n > 0 and f (n - 1) or n . f 3", "`or` needs a truth value"),
        ("sasl", "DEF twice f x = f (f x) ?\n'漢字\", twice 3 4 ?", "not a function"),
        ("sasl", "DEF f x = x ++ (1,) ?\nf 2 ?", "`++` needs a list"),
        ("sasl", "DEF f x = x -> missing; 1 ?\nf TRUE ?", "not defined"),
        ("lamb", '<1, (2,), "a" NODE (3)> CAT (HEAD   <>)', "first arose here"),
    ],
)
def test_messages_are_those_of_a_run(ending, text, says, saved):
    assert says in assert_agrees(saved(text, ending)).err


def test_input_is_read_as_it_is_needed(saved):
    program = executable(saved("DEF echo text = '> \" ++ text ?\necho INTERACTIVE"))
    with started(program) as child:
        assert child.stdout.read(2) == b"> "
        for part, echoed in ((b"\xef\xbb\xbfa\xc3", b"a"), (b"\xa9\n", "é\n".encode())):
            child.stdin.write(part)
            child.stdin.flush()
            assert child.stdout.read(len(echoed)) == echoed
        out, err = child.communicate(b"b\xff", timeout=60)
    assert (child.returncode, out) == (1, b"b\n")
    assert b"line 2 is not text in UTF-8" in err
    assert execute(program, stdin="é" * 9000).out == "> " + "é" * 9000 + "\n"


def test_only_the_engine_prints_a_normal_form(saved):
    path = saved("twice f x = f (f x)\ntwice (add 1) 5\ntwice twice\nadd a (twice g 1)", "lam")
    finished = execute(executable(path))
    assert finished[:2] == (2, "7\n")
    assert "--engine native" in finished.err
    assert run(path, "--engine", "native") == run(path)


def test_large_expressions_are_cut_into_functions(saved):
    items = ", ".join(f"x + {n}" for n in range(70))
    arms = " ".join(f"if x = {n} then g {n} else" for n in range(70))
    text = f"def f x = [{items}] def g x = {arms} x . [sum (f 1), g 99, [{'1, ' * 3000}2]]"
    assert assert_agrees(saved(text)).status == 0


@pytest.mark.parametrize("strategy", ["strict", "lazy"])
def test_a_recursion_on_integers_outgrows_a_word(strategy, saved):
    text = """
    def fac n = if n = 0 then 1 else n * fac (n - 1)
    def power n total = if n = 0 then total else power (n - 1) (total * 3)
    def swap n a b = if n = 0 then a - b else swap (n - 1) b (a / -2)
    def even n = if n < 2 then n = 0 else even (n - 2)
    def spare n x = if n = 0 then 7 else spare (n - 1) (1 / (n - 1))
    . [fac 5, fac 30, fac 6, power 5 1, power 50 1, swap 3 90 7, even 9, spare 3 0, fac true]"""
    assert assert_agrees(saved(text), "--strategy", strategy).status == 1


def test_a_formula_on_floats_is_rounded_and_fails_as_its_operators_do(saved):
    text = """
    DEF numbers = 3, -7, 0.1, -2.5, 2 ** 70, 2 ** 53 + 1
        formulas x y = x * y + x, x / y - 0.3, 1 / (x * x + y * y) ?
    show {formulas x y; x <- numbers; y <- numbers} ?
    {formulas x x 3, SP; x <- 1.5, 1e200} ?"""
    assert "too large" in assert_agrees(saved(text)).err
