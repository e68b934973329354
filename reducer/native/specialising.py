"""Gives a function a version of its own for an argument that is known.

    map f xs = ... CONS (f (HD xs)) (map f (TL xs))
    map (add n) xs        map'add n xs = ... CONS (+ n (HD xs)) (map'add n (TL xs))

The argument is a partial application, or a list that `fusion` can save building. Either way the new
version takes that argument's own arguments in its place.
"""

from collections.abc import Callable, Mapping, Sequence

from sasl_ski.reducer.native import fusion
from sasl_ski.reducer.native.expressions import (
    Apply,
    Call,
    Expr,
    Function,
    Let,
    Mention,
    Partial,
    Var,
    walk,
)

# For each function of the program, so that the code grows in proportion.
_MOST_VERSIONS = 12

Simplify = Callable[[Function, Expr, Mapping[Var, Expr]], Expr]


class Specialiser:
    def __init__(self, simplified: Simplify) -> None:
        self._simplified = simplified
        # The positions of the parameters that each function calls, and of the lists that it walks.
        self._calls: dict[Function, list[int]] = {}
        self._walks: dict[Function, list[int]] = {}
        self._producers: set[Function] = set()
        self._versions: dict[tuple[Function, int, Function, int], Function] = {}
        self._allowed = 0

    def begin_function(self) -> None:
        self._allowed = _MOST_VERSIONS

    def learn(self, function: Function) -> None:
        """Its body is final."""
        called: set[Expr] = set()
        changed: set[Expr] = set()
        for part in walk(function.body):
            if isinstance(part, Apply):
                called.add(part.parts[0])
            elif isinstance(part, Call) and part.function is function:
                given = zip(function.params, part.parts, strict=True)
                changed.update(param for param, arg in given if arg is not param)
            elif isinstance(part, Call):
                called.update(part.parts[at] for at in self._calls.get(part.function, ()))
        steady = called - changed
        self._calls[function] = [at for at, var in enumerate(function.params) if var in steady]
        self._walks[function] = fusion.walked(function) if changed else []
        if changed and fusion.is_producer(function):
            self._producers.add(function)

    def is_given_function(self, function: Function, args: Sequence[Expr]) -> bool:
        calls = self._calls.get(function, ())
        return any(isinstance(_under_lets(args[at]), Partial) for at in calls)

    def call(self, function: Function, args: Sequence[Expr]) -> Expr:
        for at in (*self._calls.get(function, ()), *self._walks.get(function, ())):
            known = _under_lets(args[at])
            if isinstance(known, Mention) and (version := self._version(function, at, known)):
                return _inside_lets(
                    args[at], self.call(version, (*args[:at], *known.parts, *args[at + 1 :]))
                )
        return Call(function, *args)

    def _version(self, function: Function, at: int, known: Mention) -> Function | None:
        inner, count = known.function, len(known.parts)
        evaluated = [at + each for each in inner.strict if each < count]
        if isinstance(known, Partial):
            fits = at in self._calls[function] and (at in function.strict or not evaluated)
        else:
            fits = type(known) is Call and at in self._walks[function] and inner in self._producers
        key = function, at, inner, count
        if not fits or key in self._versions or not self._allowed:
            return self._versions.get(key) if fits else None
        self._allowed -= 1

        held = [Var(var.name) for var in inner.params[:count]]
        params = (*function.params[:at], *held, *function.params[at + 1 :])
        others = (each if each < at else each + count - 1 for each in function.strict if each != at)
        version = Function(f"{function.name} {inner.name}", params, sorted((*others, *evaluated)))
        version.equations = [*function.equations, *inner.equations]
        self._versions[key] = version
        param, argument = function.params[at], known.with_parts(held)
        if isinstance(known, Partial):
            version.body = self._simplified(version, function.body, {param: argument})
        else:
            made = self._simplified(version, inner.body, dict(zip(inner.params, held, strict=True)))
            body = Let(param, argument, fusion.fused(function, param, made))
            version.body = self._simplified(version, body, {})
        self.learn(version)
        return version


def _under_lets(expr: Expr) -> Expr:
    while isinstance(expr, Let) and not expr.is_strict:
        expr = expr.parts[1]
    return expr


def _inside_lets(expr: Expr, body: Expr) -> Expr:
    if isinstance(expr, Let) and not expr.is_strict:
        return Let(expr.var, expr.parts[0], _inside_lets(expr.parts[1], body))
    return body
