"""Most calls of a recursion that branches end at its first test, so the caller makes that test:
`fib n` becomes `COND (< n 2) 1 (fib n)`."""

from collections.abc import Callable, Container, Sequence

from sasl_ski.frontend.core.operators import CHECKS
from sasl_ski.reducer.native.expressions import Call, Expr, Function, If, Let, Operate, walk
from sasl_ski.reducer.native.guessing import is_guessable

_MOST_CALLS, _MOST_TEST_SIZE = 4, 5


def peeled(function: Function, written_out: Callable[[Expr, Sequence[Expr]], Expr]) -> Expr:
    """Its new body. `written_out` puts arguments in the place of the function's parameters."""
    if not (first_test := _first_test(function)):
        return function.body

    def within(expr: Expr, is_needed_at_once: bool) -> Expr:
        evaluated: Container[int] = ()
        if isinstance(expr, Call):
            evaluated = expr.function.strict
        elif isinstance(expr, Operate) and expr.op not in CHECKS:
            evaluated = range(expr.op.evaluates)
        elif not isinstance(expr, If | Let):
            return expr
        parts = [within(part, at in evaluated) for at, part in enumerate(expr.parts)]
        if is_needed_at_once and isinstance(expr, Call) and expr.function is function:
            return written_out(first_test, parts)
        return expr.with_parts(parts)

    return within(function.body, False)


def _first_test(function: Function) -> Expr | None:
    if not isinstance(body := function.body, If):
        return None
    test, *arms = body.parts
    calls = sum(isinstance(part, Call) and part.function is function for part in walk(body))
    is_cheap = is_guessable(test) and test.size <= _MOST_TEST_SIZE
    if not is_cheap or not 2 <= calls <= _MOST_CALLS or all(arm.size for arm in arms):
        return None
    again = Call(function, *function.params)
    return body.with_parts((test, *(again if arm.size else arm for arm in arms)))
