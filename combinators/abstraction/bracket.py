"""Bracket abstraction: `[x] e` is code without `x` that, applied to `x`, reduces to `e`.

    [x] x     = I
    [x] e     = K e                    if x is not in e
    [x] (p q) = combine([x] p, [x] q)  which must mean S ([x] p) ([x] q)

The algorithms differ in how cleverly they combine.
"""

from collections.abc import Callable
from typing import NamedTuple

from sasl_ski.combinators.code import Apply, Code, Leaf, Variable, apply, level
from sasl_ski.combinators.rules import B, I, K
from sasl_ski.frontend.trampoline import Recursive, run


class Bracket(NamedTuple):
    combine: Callable[[Code, Code], Code]
    eta: bool = False
    # Whether to take apart even an application that does not hold the variable.
    exhaustive: bool = False

    def variable(self, variable: Variable) -> Code:
        return variable

    def constant(self, leaf: Leaf) -> Code:
        return leaf

    def apply(self, fun: Code, arg: Code) -> Code:
        return apply(fun, arg)

    def abstract(self, variable: Variable, body: Code) -> Code:
        def bracket(code: Code) -> Recursive[Code]:
            # Code knows its innermost variable, and that is the one being abstracted: no search.
            holds_variable = level(code) == variable.level
            if isinstance(code, Apply) and (holds_variable or self.exhaustive):
                fun, arg = (yield bracket(code.fun)), (yield bracket(code.arg))
                combined = self.combine(fun, arg)
                if code is body and isinstance(fun, Apply) and combined is fun.arg:
                    # Eta. The compiler watches for `λx. f x`, but not for `λx. f (I x)`.
                    plain = code.arg is variable and level(code.fun) < variable.level
                    return combined if plain else apply(B, combined, I)
                return combined
            return I if holds_variable else apply(K, code)

        return run(bracket(body))

    def close(self, code: Code) -> Code:
        return code
