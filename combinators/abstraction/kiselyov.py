"""Kiselyov's semantic translation (2018), with his K and eta optimisations.

Bracket abstraction walks a body again for each of its variables. Here the code is closed from
the start: a term becomes a combinator that expects the term's free variables as arguments. All
the work is at applications, which route each variable to the side that uses it.
"""

from typing import NamedTuple

from sasl_ski.combinators.code import Code, Leaf, Variable, apply
from sasl_ski.combinators.rules import B, C, I, K, S


class Open(NamedTuple):
    """The term `code x1 ... xn`, where the variables are in order from the outermost."""

    # A bit for each variable's level.
    variables: int
    # None stands for no code at all, `x1 ... xn`, which is what lets eta drop an `I`.
    code: Code | None

    def without(self, innermost: int) -> "Open":
        """The same code with these variables left for someone else to pass."""
        variables = self.variables & ~innermost
        return Open(variables, self.code if variables else self.code or I)


class Kiselyov:
    eta = True

    def variable(self, variable: Variable) -> Open:
        return Open(1 << variable.level, None)

    def constant(self, leaf: Leaf) -> Open:
        return Open(0, leaf)

    def abstract(self, variable: Variable, body: Open) -> Open:
        bit = 1 << variable.level
        return body.without(bit) if body.variables & bit else self.compose(K, body)

    def close(self, code: Open) -> Code:
        return code.code or I

    def apply(self, fun: Open, arg: Open) -> Open:
        variables = fun.variables | arg.variables
        while fun.variables and arg.variables:
            routed, router = self.route(fun.variables, arg.variables)
            if arg == (routed, None) and router is B:
                return Open(variables, fun.code)  # B f I = f
            fun, arg = self.compose(router, fun.without(routed)), arg.without(routed)
        if fun.variables:
            return Open(variables, self.supply(fun, self.close(arg)).code)
        return Open(variables, self.compose(self.close(fun), arg).code)

    def route(self, in_fun: int, in_arg: int) -> tuple[int, Code]:
        """The next variables to deal with, and the combinator that takes them where they go."""
        innermost = 1 << (in_fun | in_arg).bit_length() - 1
        return innermost, S if innermost & in_fun & in_arg else C if innermost & in_fun else B

    def compose(self, fun: Code, arg: Open) -> Open:
        """A closed function of an open argument: `f (g x y)` is `B (B f) g x y`."""
        for _ in range(arg.variables.bit_count() - (arg.code is None)):
            fun = apply(B, fun)
        return Open(arg.variables, apply(fun, arg.code) if arg.code else fun)

    def supply(self, fun: Open, arg: Code) -> Open:
        """An open function of a closed argument: `f x a` is `C C a f x`."""
        rest = fun.without(1 << fun.variables.bit_length() - 1)
        if fun.code is None and not rest.variables:
            return Open(fun.variables, apply(C, I, arg))
        return Open(fun.variables, self.compose(apply(C, C, arg), rest).code)


ALGORITHM = Kiselyov()
