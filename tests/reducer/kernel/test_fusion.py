"""A fused rule does what the steps that it replaces do."""

from itertools import product
from pathlib import Path

import pytest

from sasl_ski.combinators.abstraction import ALGORITHMS
from sasl_ski.combinators.code import show_code, size
from sasl_ski.frontend.core.program import STRATEGIES
from sasl_ski.reducer import kernel
from sasl_ski.reducer.kernel.fusion.effort import Effort, Unfusable
from sasl_ski.reducer.kernel.fusion.equations import Atom, Call, Parameter, signatures
from sasl_ski.reducer.kernel.fusion.instructions import OPCODES
from sasl_ski.reducer.kernel.fusion.sharing import Sharing, marked_code
from sasl_ski.reducer.kernel.fusion.unit import Units
from tests.support.running import ROOT, definitions, needs_kernel, outcome, prepared

# One operand of each kind, and numbers at each edge of a fast path.
OPERANDS = ["0", "(-1)", "7", str(2**32), str(2**62 - 1), f"(-{2**62})", str(10**30)]
OPERANDS += ["true", "nil", "[7]", '"a"', "id", "(id 3)"]
BINARY = ["+", "-", "*", "/", "<", "<=", ">", ">=", "=", "~=", ":", "and", "or"]
# As a result, as a test, delayed, as a test inside an operand, and dropped.
SHAPES = ["@", "if @ then 1 else 2", "[@]", "1 + (if @ then 1 else 2)", "(\\x . 0) (@)"]


def fusing(program, name, abstraction="skibc"):
    sharing = Sharing(program.lowered)
    code = marked_code(program.lowered, abstraction, sharing).definitions
    functions = signatures(program.lowered, sharing)
    return Units(functions, code, sharing, program.lowered.well_typed), functions[name], code[name]


def unit(program, name="f", abstraction="skibc"):
    units, function, code = fusing(program, name, abstraction)
    return units.fuse(function, code, Effort(size(code), lambda: None))


def opcodes(program, **options):
    routines = unit(program, **options).routines.values()
    return [each.op for routine in routines for each in routine.instructions]


def assert_same(program):
    stepped = outcome(program, counted=True)
    assert outcome(program).seen == stepped.seen
    return stepped


@needs_kernel
@pytest.mark.parametrize("operator", BINARY)
def test_an_operator_on_every_pair_of_operands(operator):
    for index, (left, right) in enumerate(product(OPERANDS, repeat=2)):
        operands = ("a", "b") if index % 2 else ("a", right) if index % 4 else (left, "b")
        body = SHAPES[index % len(SHAPES)].replace("@", f" {operator} ".join(operands))
        assert_same(prepared(f"def f a b = {body} . f {left} {right}", "course"))


@needs_kernel
@pytest.mark.parametrize("body", ["a - b * (a / b)", "a - a / b * b", "a - b * (a / 3)"])
def test_a_remainder_that_is_spelled_out(body):
    for index, (a, b) in enumerate(product(["(-7)", *OPERANDS[:8]], repeat=2)):
        shaped = SHAPES[index % len(SHAPES)].replace("@", body if index % 3 else f"({body}) = 0")
        assert_same(prepared(f"def f a b = {shaped} . f {a} {b}", "course"))
    is_remainder = "3" not in body
    assert ("REMAINDER" in opcodes(prepared(f"def f a b = {body} . 0", "course"))) == is_remainder


@needs_kernel
@pytest.mark.parametrize("operator", ["-", "not", "hd", "tl"])
def test_a_prefix_on_every_operand(operator):
    for operand, shape in product(OPERANDS, SHAPES):
        body = shape.replace("@", f"{operator} a")
        assert_same(prepared(f"def f a = {body} . f {operand}", "course"))


@needs_kernel
@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize(
    "order", ["a b c", "b c a", "c b a", "a a b", "c c c", "(b + a) a (c - b)"]
)
def test_a_tail_call_moves_its_arguments_all_at_once(order, strategy):
    text = f"def f n a b c = if n = 0 then [a, b, c] else f (n - 1) {order} . f 4 1 20 300"
    assert assert_same(prepared(text, "course", strategy)).error is None


@needs_kernel
@pytest.mark.parametrize(
    "body",
    [
        "x + x where x = f (n - 1)",
        "(if n > 0 then x else 0) + x where x = f (n - 1)",
        "g 1 + g 2 - 3 where g = h (n - 1); h m = (\\y . x + y) where x = f m",
        "sum (map g [0, 0]) where x = f (n - 1); g y = x + y",
    ],
)
def test_work_that_the_program_shares_is_done_once(body):
    program = prepared(f"def f n = if n = 0 then 1 else ({body}) . f 80", "course")
    assert outcome(program, timeout=60).lines == [str(2**80)]


@pytest.mark.parametrize("abstraction", ALGORITHMS)
def test_every_algorithm_fuses_to_the_same_rule(abstraction):
    program = prepared(definitions("f n a = IF n == 0 THEN a ELSE f (n - 1) (a * n)"))
    assert " ".join(opcodes(program, abstraction=abstraction)) == (
        "PAUSE EVALUATE EVALUATE EQUAL_BRANCH BRANCH RETURN SUB MUL MOVE TAIL_CALL"
    )


def test_the_equation_in_the_manual_is_the_one_derived():
    def show(node):
        if isinstance(node, Call):
            return f"({' '.join(map(show, node.parts))})"
        if isinstance(node, Atom):
            return show_code(node.leaf, str)
        return "n" if isinstance(node, Parameter) else node.named

    program = prepared((ROOT / "examples" / "factorial.sasl").read_text())
    units, _, code = fusing(program, "fac")
    rule = units.equation("fac", Effort(size(code), lambda: None))
    assert rule.strict == [0]
    assert f"fac !n = {show(rule.body)[1:-1]}\n" in (ROOT / "docs" / "kernel.md").read_text()


def test_a_local_loop_calls_itself_directly():
    found = opcodes(
        prepared(definitions("f k = go 0 WHERE go n = IF n > k THEN n ELSE go (n + 1)"))
    )
    assert "TAIL_CALL" in found
    assert not {"BUILD", "APPLY", "TAIL_APPLY"} & set(found)


def test_a_part_with_no_parameter_in_it_becomes_a_constant():
    assert len(unit(prepared(definitions("f x = x + g 9", "g x = x"))).constants) == 1


@needs_kernel
def test_a_function_too_wide_to_fuse_still_runs():
    items = ", ".join(f"x + {n}" for n in range(100))
    program = prepared(definitions(f"f x = [{items}]", query="HD (f 1) + HD (TL (f 2)) ?"))
    with pytest.raises(Unfusable):
        unit(program)
    assert outcome(program).lines == ["4"]


def test_the_kernel_numbers_the_instructions_as_the_table_does():
    declared = Path(kernel.__file__).with_name("words.pxd").read_text().split("enum Opcode:")[1]
    assert declared.replace(",", " ").split()[: len(OPCODES)] == OPCODES


@needs_kernel
@pytest.mark.parametrize("constant", ["6", "2 * 3"])
def test_a_constant_as_a_tail_calls_strict_argument(constant):
    down = "down n = IF n < 0 THEN 0 ELSE n + down (n - 1)"
    text = definitions(f"k = {constant}", down, "f x = down k", query="[f 1, f 2] ?")
    assert assert_same(prepared(text)).lines == ["[21,21]"]
