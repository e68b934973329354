"""Turner's optimisations: send the argument only to the side that uses it.

`ski` makes `S (K (S I)) (S (K K) I)` of `λx y. y x`; this makes `C I`.
"""

from sasl_ski.combinators.abstraction.bracket import Bracket
from sasl_ski.combinators.code import Apply, Code, apply
from sasl_ski.combinators.rules import B, C, I, K, S


def constant_part(code: Code) -> Code | None:
    """The `p` of `K p`."""
    return code.arg if isinstance(code, Apply) and code.fun is K else None


def combine(fun: Code, arg: Code) -> Code:
    p, q = constant_part(fun), constant_part(arg)
    if p and q:
        return apply(K, apply(p, q))  # S (K p) (K q) = K (p q)
    if p and arg is I:
        return p  # S (K p) I = p
    if p:
        return apply(B, p, arg)  # S (K p) g = B p g
    if q:
        return apply(C, fun, q)  # S f (K q) = C f q
    return apply(S, fun, arg)


ALGORITHM = Bracket(combine, eta=True)
