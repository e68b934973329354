"""S', B* and C', which reach past the combinators that earlier variables left behind.

`skibc` abstracts `S p q` over and over into `S (B S p') q'`, `S (B S (B (B S) p'')) q''`...
Here it becomes `S' S p' q'`, `S' (S' S) p'' q''`: one more combinator for each variable.
"""

from sasl_ski.combinators.abstraction import skibc
from sasl_ski.combinators.abstraction.bracket import Bracket
from sasl_ski.combinators.code import Apply, Code, apply
from sasl_ski.combinators.rules import B_STAR, C_PRIME, S_PRIME, B


def composed(code: Code) -> tuple[Code, Code] | None:
    """The `p` and `q` of `B p q`."""
    if isinstance(code, Apply) and isinstance(code.fun, Apply) and code.fun.fun is B:
        return code.fun.arg, code.arg
    return None


def combine(fun: Code, arg: Code) -> Code:
    if (p := skibc.constant_part(fun)) and (inner := composed(arg)):
        return apply(B_STAR, p, *inner)  # S (K p) (B q r) = B* p q r
    if outer := composed(fun):
        if r := skibc.constant_part(arg):
            return apply(C_PRIME, *outer, r)  # S (B p q) (K r) = C' p q r
        return apply(S_PRIME, *outer, arg)  # S (B p q) r = S' p q r
    return skibc.combine(fun, arg)


ALGORITHM = Bracket(combine, eta=True)
