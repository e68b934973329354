"""From an expression to statements of C, in one of three ways.

`value` evaluates it, and `delayed` does not; each gives an atom. `leave` ends the function with it.
"""

from collections.abc import Sequence

from sasl_ski.frontend.core.operators import CHECKS, Op
from sasl_ski.reducer.native.delaying import Delaying
from sasl_ski.reducer.native.expressions import (
    Apply,
    Call,
    Cons,
    Expr,
    Function,
    If,
    Knot,
    Let,
    Literal,
    Operate,
    Partial,
    Shared,
    Var,
    outlined,
)
from sasl_ski.reducer.native.laps import add_laps
from sasl_ski.reducer.native.operations import UNFINISHED
from sasl_ski.reducer.native.statements import KEEP, Leave
from sasl_ski.reducer.native.strictness import first_evaluated, gives_truth
from sasl_ski.reducer.native.unit import Routine, Unit


class Generator(Delaying):
    def __init__(self, routine: Routine, unit: Unit, is_strict: bool) -> None:
        super().__init__(routine, unit)
        self.is_strict = is_strict
        self.params = self.block.parameters(routine.params)
        self.block.facts.values = frozenset(self.block.atoms[var] for var in routine.known)
        # It may return a thunk or a postponed call, or else whatever these functions return.
        self.is_unfinished = False
        self.tail_callees: list[Function] = []
        if routine.owner.is_on_integers and routine.owner.is_recursive and not routine.is_entry:
            self._try_small_version()
        elif routine.owner.is_recursive and not routine.is_entry:
            add_laps(routine.owner, self.block)
        self.leave(routine.body)

    def _try_small_version(self) -> None:
        seen = [each if self.block.is_value(each) else f"peek({each})" for each in self.params]
        call = f"{self.unit.small(self.routine.owner)}({', '.join(seen)})"
        self.block.perform(f"TRY_SMALL({' | '.join(seen) or 0}, {call})", *self.params)

    def value(self, expr: Expr) -> str:
        block = self.block
        match expr:
            case Partial():
                return self._partial(expr, self._arguments(expr, expr.function.strict))
            case Call():
                args = self._arguments(expr, expr.function.evaluates)
                text = self._call(expr.function, "top", args)
                return block.compute(text, *args, callee=expr.function)
            case Apply():
                place, atoms = self._applying(expr)
                return block.compute(f"FINISH({_apply('top', place, atoms)}, {KEEP})", *atoms)
            case If():
                test, uses = self.test(expr.parts[0], expr.prim)
                return block.either(test, uses, *self.arms(expr, self.value))
            case Let():
                self._bind(expr, is_tail=False)
                return self.value(expr.parts[1])
            case Knot():
                block.make_room()
                block.atoms[expr.var] = knot = block.assign("new_knot()")
                result = self.value(expr.parts[0])
                return block.compute(f"tie({knot}, {result})", knot, result)
            case Var() | Literal() | Shared() | Cons():
                return block.force(self.delayed(expr))
        return self.operation(expr)

    def _bind(self, expr: Let, is_tail: bool) -> None:
        value, body = expr.parts
        is_needed = expr.is_strict or first_evaluated(body, self.block.known(), is_tail)[:1] == [
            expr.var
        ]
        self.block.atoms[expr.var] = self.value(value) if is_needed else self.delayed(value)

    def _call(self, function: Function, stack: str, args: Sequence[str]) -> str:
        return f"{self.unit.called(function)}({', '.join((stack, *args))})"

    def _applying(self, expr: Apply) -> tuple[int, list[str]]:
        """The place of the first argument; the function, and the arguments."""
        atoms = [self.value(expr.parts[0])]
        is_in_order = self.is_strict
        for arg in expr.parts[1:]:
            if not is_in_order or self._is_ready(arg) or isinstance(arg, Var | Shared):
                atoms.append(self.delayed(arg))
                is_in_order &= self.block.is_value(atoms[-1])
            else:
                atoms.append(
                    self._if_wanted(arg, f"wants_value({atoms[0]}, {len(atoms) - 1})", atoms[0])
                )
        return self.unit.places.in_a_row(expr.spans), atoms

    def _if_wanted(self, arg: Expr, test: str, function: str) -> str:
        """Even in a strict program, it is the function that has its argument evaluated."""
        if arg.size > 2:
            known = self.block.known()
            arg = outlined(arg, self.routine.owner.name)
            arg.function.runs_once = self.routine.owner.runs_once
            arg.function.evaluates = tuple(at for at, var in enumerate(arg.parts) if var in known)
        return self.block.either(
            f"LIKELY({test})", [function], lambda: self.value(arg), lambda: self._thunk(arg)
        )

    def leave(self, expr: Expr, check: str | None = None) -> None:
        """`check` is what a result that is no truth value comes to, if there is such a check."""
        block = self.block
        match expr:
            case If():
                test, uses = self.test(expr.parts[0], expr.prim)
                block.branch(test, uses, *self.arms(expr, lambda arm: self.leave(arm, check)))
            case Let():
                self._bind(expr, is_tail=True)
                self.leave(expr.parts[1], check)
            case Operate() if expr.op in CHECKS:
                self._leave_checked(expr)
            case Call():
                self._tail_call(expr, None if gives_truth(expr) else check)
            case Apply():
                place, atoms = self._applying(expr)
                self._may_loop(_apply("nested(sp)", place, atoms), place, atoms, check)
            case Operate() if expr.op in UNFINISHED:
                atoms = self.operands(expr)
                self.is_unfinished = True
                self._return(self.general_call(expr, "sp", atoms), atoms, check)
            case _:
                if isinstance(expr, Operate) and expr.op in (Op.HD, Op.TL):
                    atom = self.selected(expr)
                else:
                    atom = (
                        self.delayed(expr) if isinstance(expr, Var | Shared) else self.value(expr)
                    )
                self.is_unfinished |= not block.is_value(atom)
                text = atom if block.is_value(atom) else f"peek({atom})"
                self._return(text, [atom], None if gives_truth(expr) else check)

    def _leave_checked(self, expr: Operate) -> None:
        operand = expr.parts[0]
        if gives_truth(operand):
            self.leave(operand)
        elif expr.op is Op.TRUTH:
            self.leave(operand, f"ATOM(PLACE_SORT, {self.unit.places.of(expr.prim)})")
        else:
            atom = self.delayed(operand)
            seen = self.block.assign(f"peek({atom})", atom, is_pure=True)
            self.block.branch(
                f"is_truth({seen})",
                [seen],
                lambda: self._return(seen, [seen], None),
                lambda: self._return(seen, [seen], self.delayed(expr.parts[1])),
            )

    def _tail_call(self, expr: Call, check: str | None) -> None:
        function, owner = expr.function, self.routine.owner
        args = self._arguments(expr, function.evaluates)
        if function is owner and not self.routine.is_entry and not check:
            self.block.again(self.params, args)
        elif function.rank < owner.rank or self.routine.is_entry:
            self.tail_callees.append(function)
            self._return(self._call(function, "sp", args), args, check)
        elif args:
            call = self._call(function, "nested(sp)", args)
            self._may_loop(call, 0, [self.unit.closure(function), *args], check)
        else:
            self.is_unfinished = True
            atom = self._thunk(expr)
            self._return(atom, [atom], check)

    def _may_loop(self, call: str, place: int, atoms: Sequence[str], check: str | None) -> None:
        self.is_unfinished = True
        later = f"postpone(sp, {place}, {atoms[0]}, {len(atoms) - 1}, {', '.join(atoms[1:])})"
        lines = [
            f"if (may_nest(sp)) return {_checked(call, check)};",
            f"return {_checked(later, check)};",
        ]
        self.block.statements.append(Leave(lines, atoms))

    def _return(self, text: str, uses: Sequence[str], check: str | None) -> None:
        self.is_unfinished |= check is not None
        self.block.statements.append(
            Leave([f"return {_checked(text, check)};"], [*uses, check or ""])
        )


def _checked(text: str, check: str | None) -> str:
    return f"checked({text}, {check})" if check else text


def _apply(stack: str, place: int, atoms: Sequence[str]) -> str:
    function, *args = atoms
    if len(args) <= 2:
        return f"apply{len(args)}({stack}, {place}, {', '.join(atoms)})"
    return f"apply({stack}, {place}, {function}, {len(args)}, {', '.join(args)})"
