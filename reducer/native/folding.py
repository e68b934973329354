"""Makes expressions, and does at once what is plain from their parts."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from sasl_ski.frontend.core.operators import Kind, Op
from sasl_ski.frontend.core.source import Span
from sasl_ski.frontend.core.terms import Prim
from sasl_ski.frontend.core.values import NIL
from sasl_ski.reducer.native.expressions import (
    Apply,
    Call,
    Cell,
    Cons,
    Expr,
    If,
    Is,
    Let,
    Literal,
    Operate,
    Partial,
)

TRUE, FALSE = Literal(True), Literal(False)
_ON_WORDS: dict[Op, Callable[..., Any]] = {
    Op.ADD: operator.add,
    Op.SUB: operator.sub,
    Op.MUL: operator.mul,
    Op.NEG: operator.neg,
    Op.EQ: operator.eq,
    Op.NE: operator.ne,
}
_SORTS = {
    **{Kind.PAIR: "pair", Kind.NUMBER: "number", Kind.TRUTH: "truth", Kind.STRING: "string"},
    **{Kind.CHARACTER: "character", Kind.FUNCTION: "applicable"},
}


def small_value(expr: Expr) -> int | None:
    """The value of a literal integer that fits a word."""
    if isinstance(expr, Literal) and type(expr.value) is int and -(2**62) <= expr.value < 2**62:
        return expr.value
    return None


def _mark(expr: Expr) -> object:
    """The value of a literal truth value or empty list."""
    is_mark = isinstance(expr, Literal) and (expr.value is NIL or type(expr.value) is bool)
    return expr.value if isinstance(expr, Literal) and is_mark else None


def applied(fun: Expr, args: Sequence[Expr], spans: Sequence[Span | None] = ()) -> Expr:
    spans = (*spans, *[None] * (len(args) - len(spans)))
    if not args:
        return fun
    if isinstance(fun, Partial):
        missing = len(fun.function.params) - len(fun.parts)
        stage = fun.function.stage
        if len(args) < missing and stage and len(fun.parts) + len(args) >= len(stage.params):
            return applied(Partial(stage, *fun.parts), args, spans)
        if len(args) < missing:
            return Partial(fun.function, *fun.parts, *args)
        call = Call(fun.function, *fun.parts, *args[:missing])
        return applied(call, args[missing:], spans[missing:])
    if isinstance(fun, Apply):
        return Apply(fun.parts[0], (*fun.parts[1:], *args), fun.spans + spans)
    if isinstance(fun, Let):
        return fun.with_parts((fun.parts[0], applied(fun.parts[1], args, spans)))
    return Apply(fun, args, spans)


def choice(prim: Prim, test: Expr, yes: Expr, no: Expr) -> Expr:
    if isinstance(test, Literal) and isinstance(test.value, bool):
        return yes if test.value else no
    if isinstance(test, If):
        # `COND (a OR b) x y` is `COND a x (COND b x y)`, where that copies no more than an atom.
        first, *arms = test.parts
        decided = [each for each in arms if isinstance(each, Literal) and type(each.value) is bool]
        if any(not choice(prim, each, yes, no).size for each in decided):
            return If(test.prim, first, *(choice(prim, each, yes, no) for each in arms))
    return If(prim, test, yes, no)


def asked(sort: str, operand: Expr) -> Expr:
    if small_value(operand) is not None:
        return Literal(sort == "number")
    if (mark := _mark(operand)) is not None:
        return Literal(sort == "truth" and mark is not NIL)
    return Is(sort, operand)


def cons(head: Expr, tail: Expr) -> Expr:
    if isinstance(head, Literal) and isinstance(tail, Literal):
        return Literal(Cell(head.value, tail.value))
    return Cons(head, tail)


def operation(prim: Prim, *operands: Expr) -> Expr:
    """A primitive with all its operands."""
    op, first, last = prim.op, operands[0], operands[-1]
    values = [small_value(each) for each in operands]
    if op in _ON_WORDS and None not in values:
        return Literal(_ON_WORDS[op](*values))
    if op in (Op.EQ, Op.NE) and _mark(first) is not None and _mark(last) is not None:
        return Literal((_mark(first) is _mark(last)) == (op is Op.EQ))
    match op:
        case Op.COND:
            return choice(prim, *operands)
        case Op.AND:
            return choice(prim, first, last, FALSE)
        case Op.OR:
            return choice(prim, first, TRUE, last)
        case Op.NOT:
            return choice(prim, first, FALSE, TRUE)
        case Op.CONS:
            return cons(first, last)
        case Op.STRICT_CONS if isinstance(first, Literal) and isinstance(last, Literal):
            return cons(first, last)
        case Op.EQ | Op.NE if isinstance(first, Operate) and first.op is Op.KIND:
            if values[1] in _SORTS:
                test = asked(_SORTS[values[1]], first.parts[0])
                return test if op is Op.EQ else choice(prim, test, FALSE, TRUE)
    return Operate(prim, *operands)
