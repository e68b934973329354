"""S, K and I alone, with `K e` for any `e` that does not hold the variable."""

from sasl_ski.combinators.abstraction.bracket import Bracket
from sasl_ski.combinators.code import Code, apply
from sasl_ski.combinators.rules import S


def combine(fun: Code, arg: Code) -> Code:
    return apply(S, fun, arg)


ALGORITHM = Bracket(combine)
