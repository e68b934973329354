"""Traces and pictures of the `environment` and `super` engines."""

import subprocess
import sys

import pytest

from sasl_ski import tracing
from sasl_ski.frontend.core.program import STRATEGIES
from sasl_ski.options import Options
from sasl_ski.viz.pictures.camera import Camera
from sasl_ski.viz.pictures.picture import Kind
from tests.support import typed_programs
from tests.support.running import ROOT, cli, definitions, outcome, prepared

ADDER = definitions(
    "adder k = add WHERE add x = k + x", "use f = 1 + f 2", query="use (adder 10) ?"
)


def trace(program, engine="environment", last=None):
    return tracing.record(program, Options(engine=engine, last_step=last), Camera(40))


def test_a_step_shows_control_environment_and_continuation():
    step = next(each for each in trace(prepared(ADDER)).steps if each.scene.term.text == "k")
    assert step.rule == "VAR"
    assert dict(step.scene.panels) == {
        "environment": "x = 2\nk = 10",
        "continuation": "+ □ x where x = 2\n+ 1 □",
    }


def test_a_closure_points_at_its_environment():
    step = next(each for each in trace(prepared(ADDER)).steps if each.scene.term.text == "f")
    nodes = step.picture.nodes
    [closure] = (node for node in nodes.values() if node.kind is Kind.CLOSURE)
    assert closure.label == "λ!x. + k x"
    assert [nodes[edge.target][:2] for edge in closure.edges] == [(Kind.FRAME, "k = 10")]


def test_a_frame_tells_its_parent_from_its_value():
    steps = trace(prepared("def on k f = f k def plus a b = a + b . on 1 (plus 2)", "course")).steps
    nodes = next(each for each in steps if each.scene.term.text == "f").picture.nodes
    [frame] = (node for node in nodes.values() if node.label == "f = •")
    targets = {edge.label: nodes[edge.target].kind for edge in frame.edges}
    assert targets == {"value": Kind.CLOSURE, "parent": Kind.FRAME}


@pytest.mark.parametrize("engine", ["environment", "super"])
@pytest.mark.parametrize("seed", range(4))
def test_a_trace_takes_the_steps_of_a_run(engine, seed):
    program = prepared(typed_programs.program(seed), strategy=STRATEGIES[seed % 2])
    steps, ending = trace(program, engine, last=60)
    run = outcome(program, engine=engine, max_steps=ending.steps)
    rules = [step.rule for step in steps if step.rule and step.number < ending.steps]
    assert {rule: rules.count(rule) for rule in rules} == run.counters.by_rule


@pytest.mark.parametrize(
    ("lang", "text", "status"),
    [
        ("course", "def ones = 1 : ones . take 2 ones", 0),
        ("course", "x where x = x + 1", 1),
        ("course", "def a = b def b = a . a", 1),
        ("course", "1 2", 1),
        ("course", "[1, [2]] = [1, [2]]", 0),
        ("lambda", r"\f x. f (if x 1 2) (Y f)", 0),
        ("sasl", "1 ? HD [] ?", 1),
    ],
)
def test_cycles_errors_and_inert_constants_can_be_shown(lang, text, status):
    _, ending = trace(prepared(text, lang), last=40)
    assert bool(ending.error) == bool(status)


def test_a_supercombinator_is_a_rule_with_its_equation():
    step = trace(prepared(ADDER), "super").steps[0]
    assert step.scene.equation == "adder !k = $adder.add k"


@pytest.mark.parametrize("engine", ["environment", "super"])
def test_the_program_draws(engine, tmp_path):
    path = tmp_path / "g.dot"
    assert cli("draw", ROOT / "examples/twice.sasl", "--engine", engine, "-o", path).status == 0
    assert "λ" in path.read_text("utf-8")


def test_a_picture_of_a_deep_stack_is_freed_without_recursion():
    # On a small thread, a short chain of frames shows what a long one would do to the main one.
    script = """if True:
        import gc, threading, sasl_ski
        def draw():
            program = sasl_ski.compile("def f n = 1 + f (n + 1) . f 0")
            program.trace(engine="environment", from_=60_000, to=60_001).html()
            gc.collect()
            print("freed")
        threading.stack_size(256 * 1024)
        threading.Thread(target=draw).start()
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "freed\n")
