"""Writes small functions out where they are called, and local names where they are used.

What that saves is mostly thunks: `mul (f x) 2` must delay `f x`, and `* (f x) 2` need not.
"""

from collections.abc import Mapping, Sequence
from functools import partial

from sasl_ski.frontend.core.source import Span
from sasl_ski.reducer.native.calls import callees_first
from sasl_ski.reducer.native.expressions import (
    Apply,
    Call,
    Cons,
    Expr,
    Function,
    If,
    Is,
    Knot,
    Let,
    Literal,
    Operate,
    Partial,
    Shared,
    Var,
    bounded,
    outlined,
)
from sasl_ski.reducer.native.folding import applied, asked, choice, cons, operation
from sasl_ski.reducer.native.guessing import is_guessable
from sasl_ski.reducer.native.peeling import peeled
from sasl_ski.reducer.native.selections import is_selection, with_selections_named
from sasl_ski.reducer.native.specialising import Specialiser

# A small function is written out in the program's own text, and a tiny one also within those.
_SMALL, _TINY = 10, 5
# So large a one is written out too if it is given a function to call, which may follow it.
_MEDIUM = 24
# `λx. x x` could be written out for ever.
_MOST_NESTED = 4


def inline(queries: Sequence[Function]) -> None:
    known = _Known()
    for function in callees_first(queries):
        known.specialiser.begin_function()
        inliner, body = _Inliner(function, known), function.body
        function.body = inliner.simplified(body, {}, 0)
        if function.is_recursive:
            function.body = peeled(
                function, partial(inliner.written_out, function, depth=_MOST_NESTED)
            )
        elif function.body.size <= _SMALL:
            known.bodies[function] = function.body
        elif body.size <= _MEDIUM:
            # It grew as its callees were written out, so its callers get it with fewer of those.
            known.bodies[function] = inliner.simplified(body, {}, 1)
        if function.name.startswith("$") and function.mentions == 1 and not function.is_recursive:
            known.used_once.add(function)
        known.specialiser.learn(function)


class _Known:
    """What is known of the functions that have been done."""

    def __init__(self) -> None:
        # What to write out for a call.
        self.bodies: dict[Function, Expr] = {}
        # Local functions that may be written out once, whatever their size.
        self.used_once: set[Function] = set()
        self.specialiser = Specialiser(
            lambda owner, body, meanings: _Inliner(owner, self).simplified(body, meanings, 0)
        )


def _uses(expr: Expr, var: Var, on_one_path: bool) -> int:
    if var not in expr.free or expr is var:
        return int(expr is var)
    counts = [_uses(part, var, on_one_path) for part in expr.parts]
    return counts[0] + max(counts[1:]) if on_one_path and isinstance(expr, If) else sum(counts)


def _is_free_to_copy(value: Expr) -> bool:
    if isinstance(value, Partial):
        evaluated = (value.parts[at] for at in value.function.strict if at < len(value.parts))
        return all(isinstance(part, Var | Literal) for part in value.parts) and all(
            isinstance(part, Literal) for part in evaluated
        )
    return isinstance(value, Literal)


def _tests_only(expr: Expr, variables: frozenset[Var]) -> bool:
    """Past anything but a quick test of its own pair, a selection would be made late."""
    return isinstance(expr, If) and expr.parts[0].free <= variables and is_guessable(expr.parts[0])


class _Inliner:
    def __init__(self, owner: Function, known: _Known) -> None:
        self.owner = owner
        self.known = known

    def simplified(self, expr: Expr, meanings: Mapping[Var, Expr], depth: int) -> Expr:
        """Every variable that the result binds is a new one."""
        if isinstance(expr, Var):
            return meanings.get(expr, expr)
        if isinstance(expr, Shared) and (value := self.known.bodies.get(expr.function)):
            return value if _is_free_to_copy(value) else expr
        if isinstance(expr, Knot):
            var = Var(expr.var.name)
            return Knot(var, self.simplified(expr.parts[0], {**meanings, expr.var: var}, depth))
        if isinstance(expr, Let):
            value = self.simplified(expr.parts[0], meanings, depth)
            return self._bound([(expr.var, value, expr.is_strict)], expr.parts[1], meanings, depth)
        parts = [self.simplified(part, meanings, depth) for part in expr.parts]
        return bounded(self._rebuilt(expr, parts, depth), self.owner.name)

    def _rebuilt(self, expr: Expr, parts: Sequence[Expr], depth: int) -> Expr:
        match expr:
            case Apply():
                return self._applied(parts[0], parts[1:], expr.spans, depth)
            case Call():
                return self._call(expr.function, parts, depth)
            case Operate():
                return operation(expr.prim, *parts)
            case If():
                return choice(expr.prim, *parts)
            case Cons():
                return cons(*parts)
            case Is():
                return asked(expr.sort, *parts)
        return expr.with_parts(parts) if parts else expr

    def _applied(
        self, fun: Expr, args: Sequence[Expr], spans: Sequence[Span | None], depth: int
    ) -> Expr:
        if isinstance(fun, Let):
            body = self._applied(fun.parts[1], args, spans, depth)
            return self._let(fun.var, fun.parts[0], body, fun.is_strict)
        whole = applied(fun, args, spans)
        return self._call(whole.function, whole.parts, depth) if isinstance(whole, Call) else whole

    def _call(self, function: Function, args: Sequence[Expr], depth: int) -> Expr:
        known = self.known
        if depth >= _MOST_NESTED:
            return Call(function, *args)
        if function in known.used_once:
            known.used_once.remove(function)
            self.owner.equations = [*self.owner.equations, *function.equations]
            return self.written_out(function, function.body, args, depth + 1)
        most = _TINY if depth else _SMALL
        if known.specialiser.is_given_function(function, args):
            most = _MEDIUM
        if (body := known.bodies.get(function)) is None or body.size > most:
            return known.specialiser.call(function, args)
        if not depth:
            self.owner.equations = [*self.owner.equations, *function.equations[:1]]
        return self.written_out(function, body, args, depth + 1)

    def written_out(self, function: Function, body: Expr, args: Sequence[Expr], depth: int) -> Expr:
        bindings = [
            (var, arg, index in function.strict)
            for index, (var, arg) in enumerate(zip(function.params, args, strict=True))
        ]
        return self._bound(bindings, body, {}, depth)

    def _bound(
        self,
        bindings: Sequence[tuple[Var, Expr, bool]],
        body: Expr,
        outer: Mapping[Var, Expr],
        depth: int,
    ) -> Expr:
        """The body, with each variable replaced by its value, unless that would repeat work."""
        meanings, kept = dict(outer), []
        for var, value, is_strict in bindings:
            if _is_free_to_copy(value) or (isinstance(value, Var) and not is_strict):
                meanings[var] = value
            # A selection that is made early lets go of the rest of its pair.
            elif is_strict or is_selection(value) or _uses(body, var, on_one_path=True) > 1:
                meanings[var] = fresh = Var(var.name)
                kept.append((fresh, value, is_strict))
            else:
                selections, value = with_selections_named(value)
                kept += ((part, selection, False) for part, selection in selections.items())
                is_copied = value.size > _TINY and _uses(body, var, on_one_path=False) > 1
                meanings[var] = outlined(value, self.owner.name) if is_copied else value
        result = self.simplified(body, meanings, depth)
        for var, value, is_strict in reversed(kept):
            result = bounded(self._let(var, value, result, is_strict), self.owner.name)
        return result

    def _let(self, var: Var, value: Expr, body: Expr, is_strict: bool) -> Expr:
        """A thunk is made only in the arm that needs it."""
        if is_strict or body is var:
            return Let(var, value, body, is_strict) if is_strict else value
        if var not in body.free:
            return body
        using = [part for part in body.parts if var in part.free]
        is_later = isinstance(body, If | Let) and len(using) == 1 and var not in body.parts[0].free
        if not is_later or (is_selection(value) and not _tests_only(body, value.free)):
            return Let(var, value, body)
        return body.mapped(
            lambda part: self._let(var, value, part, False) if var in part.free else part
        )
