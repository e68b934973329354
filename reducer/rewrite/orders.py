"""The orders of reduction, as the few choices in which they differ."""

from typing import NamedTuple


class Order(NamedTuple):
    # An argument is reduced before the call.
    eager: bool = False
    # So is the function's body.
    innermost: bool = False
    # Reduction goes on under lambdas, to the normal form.
    strong: bool = False
    # The copies of an argument are one term, which is reduced once.
    shares: bool = False


# What every other engine does: by need, except where a lambda is marked strict.
NEED = Order(shares=True)
NORMAL = Order(strong=True)
NAMED = {
    None: NEED,
    "normal": NORMAL,
    "applicative": Order(eager=True, innermost=True, strong=True),
    "name": Order(),
    "value": Order(eager=True),
}
