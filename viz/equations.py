"""The equation of a combinator or a primitive, for a reader."""

from sasl_ski.combinators.code import Rule, show_rule
from sasl_ski.frontend.notation import ShowConstant
from sasl_ski.frontend.operators import Op
from sasl_ski.frontend.terms import Prim

_MEANINGS = {
    Op.ADD: "the sum of x and y",
    Op.SUB: "x minus y",
    Op.MUL: "the product of x and y",
    Op.DIV: "x divided by y",
    Op.MOD: "the remainder of x divided by y",
    Op.NEG: "minus x",
    Op.LT: "whether x is less than y",
    Op.LE: "whether x is at most y",
    Op.GT: "whether x is greater than y",
    Op.GE: "whether x is at least y",
    Op.EQ: "whether x equals y",
    Op.NE: "whether x differs from y",
    Op.NOT: "the opposite of x",
    Op.XOR: "whether just one of x and y is true",
    Op.AND: "y if x is true, else false",
    Op.OR: "true if x is true, else y",
    Op.STRICT_AND: "whether both x and y are true",
    Op.STRICT_OR: "whether x or y is true",
    Op.COND: "y if x is true, else z",
    Op.CONS: "x : y",
    Op.STRICT_CONS: "x : y",
    Op.HD: "the head of x",
    Op.TL: "the tail of x",
    Op.KIND: "the number of x's kind",
    Op.FAIL: "an error that says x",
}


def letters_of(head: Rule | Prim) -> tuple[str, ...]:
    """What stands for each argument in the equation."""
    return head.params if isinstance(head, Rule) else tuple("xyzuvw"[: head.op.arity])


def equation_of(head: Rule | Prim, show_constant: ShowConstant) -> str:
    """An argument marked `!` is evaluated first."""
    if isinstance(head, Rule):
        return show_rule(head, show_constant)
    marked = " ".join("!" * (i < head.op.evaluates) + x for i, x in enumerate(letters_of(head)))
    return f"{head.name} {marked} = {_MEANINGS.get(head.op, 'its result')}"
