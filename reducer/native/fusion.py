"""Joins a function that walks a lazy list to the one that makes it, so that no list is built
(Wadler, 1990).

    upto a b = COND (> a b) [] (CONS a (upto (+ a 1) b))
    sum xs = COND (== xs []) 0 (+ (HD xs) (sum (TL xs)))
    sum'upto a b = COND (> a b) 0 (+ a (sum (upto (+ a 1) b)))

The producer's body goes just where the consumer would have evaluated the list, so all is done in
the same order. What is left of the two calls is `sum'upto` again.
"""

from collections.abc import Iterator

from sasl_ski.frontend.core.operators import Op
from sasl_ski.frontend.core.values import NIL
from sasl_ski.reducer.native.expressions import (
    Call,
    Cons,
    Expr,
    Function,
    If,
    Is,
    Let,
    Literal,
    Operate,
    Var,
    walk,
)
from sasl_ski.reducer.native.folding import TRUE, choice
from sasl_ski.reducer.native.strictness import COMPARISONS, is_scalar

# The consumer is written out once for each.
_MOST_CONSES = 2


def is_producer(function: Function) -> bool:
    """Whether it gives a cell whose tail is a call of itself."""
    tails = [end.parts[1] for end in _ends(function.body) if isinstance(end, Cons)]
    recurs = all(isinstance(tail, Call) and tail.function is function for tail in tails)
    return recurs and 0 < len(tails) <= _MOST_CONSES and not function.strict


def walked(function: Function) -> list[int]:
    """The parameters that it takes apart, and whose tails it passes on to itself."""
    parts = list(walk(function.body))
    values: dict[Expr, Expr] = {each.var: each.parts[0] for each in parts if isinstance(each, Let)}
    calls = [each for each in parts if isinstance(each, Call) and each.function is function]

    def is_walked(at: int, xs: Var) -> bool:
        passed = (values.get(call.parts[at], call.parts[at]) for call in calls)
        if not all(_is(Op.TL, each, xs) for each in passed):
            return False
        tests = [each for each in _before_looking(function.body, xs) if _looks(each, xs)]
        return len(tests) == 1 and xs not in _given_cell(tests[0], xs, TRUE, TRUE).free

    return [
        at for at, xs in enumerate(function.params) if not function.strict and is_walked(at, xs)
    ]


def fused(consumer: Function, xs: Var, made: Expr) -> Expr:
    """The consumer's body, where its parameter `xs` is what `made` gives."""

    def consuming(looking: Expr, end: Expr) -> Expr:
        match end:
            case If(parts=(test, *arms)):
                return end.with_parts((test, *(consuming(looking, arm) for arm in arms)))
            case Let(parts=(value, body)):
                return end.with_parts((value, consuming(looking, body)))
            case Operate(op=Op.FAIL):
                return end
            case Literal(value=value) if value is NIL:
                return Let(xs, end, looking)
            case Cons(parts=(first, rest)):
                head, tail = Var("head"), Var("tail")
                return Let(head, first, Let(tail, rest, _given_cell(looking, xs, head, tail)))
        return Call(consumer, *(end if var is xs else var for var in consumer.params))

    def within(expr: Expr) -> Expr:
        if _looks(expr, xs):
            return consuming(expr, made)
        return expr.mapped(within) if _is_cheap_choice(expr, xs) else expr

    return within(consumer.body)


def _ends(expr: Expr) -> Iterator[Expr]:
    if isinstance(expr, If | Let):
        for part in expr.parts[1:]:
            yield from _ends(part)
    else:
        yield expr


def _before_looking(expr: Expr, xs: Var) -> Iterator[Expr]:
    if _is_cheap_choice(expr, xs):
        for arm in expr.parts[1:]:
            yield from _before_looking(arm, xs)
    else:
        yield expr


def _is_cheap_choice(expr: Expr, xs: Var) -> bool:
    """Such as `take`'s test of its count. It is made again if the producer gives no cell yet."""
    match expr:
        case If(parts=(Operate(op=op, parts=(Var() as var, limit)), _, _)):
            return op in COMPARISONS and var is not xs and is_scalar(limit)
    return False


def _looks(expr: Expr, xs: Var) -> bool:
    return isinstance(expr, If) and _answer_for_cell(expr.parts[0], xs) is not None


def _is(op: Op, expr: Expr, xs: Var) -> bool:
    return isinstance(expr, Operate) and expr.op is op and expr.parts[0] is xs


def _answer_for_cell(test: Expr, xs: Var) -> bool | None:
    if isinstance(test, Is) and test.parts[0] is xs:
        return test.sort == "pair"
    if (_is(Op.EQ, test, xs) or _is(Op.NE, test, xs)) and is_scalar(test.parts[1]):
        return _is(Op.NE, test, xs)
    return None


def _given_cell(expr: Expr, xs: Var, head: Expr, tail: Expr) -> Expr:
    if xs not in expr.free:
        return expr
    if (answer := _answer_for_cell(expr, xs)) is not None:
        return Literal(answer)
    if _is(Op.HD, expr, xs) or _is(Op.TL, expr, xs):
        return head if _is(Op.HD, expr, xs) else tail
    expr = expr.mapped(lambda part: _given_cell(part, xs, head, tail))
    return choice(expr.prim, *expr.parts) if isinstance(expr, If) else expr
