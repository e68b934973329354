"""The shapes in a right-hand side that have instructions of their own."""

from typing import NamedTuple

from sasl_ski.frontend.core.operators import Op
from sasl_ski.frontend.core.terms import Const, Global, Prim
from sasl_ski.reducer.kernel.fusion.equations import Atom, Call, Expression, FusedFunction

TRUE, FALSE = Atom(Const(True)), Atom(Const(False))


class Choice(NamedTuple):
    """A COND, or a lazy AND or OR seen as one."""

    chooser: Atom
    test: Expression
    if_true: Expression
    if_false: Expression


def as_choice(node: Expression) -> Choice | None:
    op = primitive(node)
    if op not in (Op.COND, Op.AND, Op.OR) or not isinstance(node, Call):
        return None
    test, *arms = node.args
    if op is not Op.COND:
        arms = [arms[0], FALSE] if op is Op.AND else [TRUE, arms[0]]
    return Choice(symbol(node.head), test, *arms)


def primitive(node: Expression) -> Op | None:
    """The operation, if the node is a primitive with all its operands."""
    if isinstance(node, Call) and isinstance(node.head, Atom):
        leaf = node.head.leaf
        if isinstance(leaf, Prim) and len(node.args) == leaf.op.arity:
            return leaf.op
    return None


def as_remainder(node: Expression) -> tuple[Expression, Expression] | None:
    """`a` and `b` in `a - b * (a / b)`, which is how a language without `%` has to write it."""
    if primitive(node) is Op.SUB and primitive(node.parts[2]) is Op.MUL:
        _, a, product = node.parts
        for b, quotient in (product.parts[1:], product.parts[:0:-1]):
            if primitive(quotient) is Op.DIV and quotient.parts[1] is a:
                return (a, b) if _are_same(b, quotient.parts[2]) else None
    return None


def _are_same(one: Expression, other: Expression) -> bool:
    first, second = (
        each.leaf.value if isinstance(each, Atom) and isinstance(each.leaf, Const) else None
        for each in (one, other)
    )
    return one is other or (type(first) is type(second) is int and first == second)


def is_literal(node: Expression, value: bool) -> bool:
    return isinstance(node, Atom) and isinstance(node.leaf, Const) and node.leaf.value is value


def is_truth(node: Expression) -> bool:
    """Whether it is an operation that gives a truth value, so that a check of it takes no stack."""
    return primitive(node) in (Op.LT, Op.LE, Op.GT, Op.GE, Op.EQ, Op.NE, Op.NOT)


def is_symbol(node: Expression) -> bool:
    """Whether it is a word that never changes, which an instruction can hold."""
    return isinstance(node, (Atom, FusedFunction)) and not is_named(node)


def is_named(node: Expression) -> bool:
    return isinstance(node, Atom) and isinstance(node.leaf, Global)


def symbol(node: Expression) -> Atom:
    assert isinstance(node, Atom)
    return node
