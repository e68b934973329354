"""Loads each function as a cold rule, which only unfolds its code, and fuses it once it is hot."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from sasl_ski.combinators.code import Code, CompiledProgram, apply, postorder, size
from sasl_ski.combinators.rules import K
from sasl_ski.frontend.core.operators import Op
from sasl_ski.frontend.core.program import Program
from sasl_ski.frontend.core.terms import Const, Global, Prim
from sasl_ski.frontend.core.values import NIL
from sasl_ski.reducer.kernel.assembler import Assembler
from sasl_ski.reducer.kernel.fusion.effort import Effort, Unfusable
from sasl_ski.reducer.kernel.fusion.equations import FusedFunction, signatures
from sasl_ski.reducer.kernel.fusion.instructions import Instruction, Label, Routine, entry, finish
from sasl_ski.reducer.kernel.fusion.marks import Signature, marked
from sasl_ski.reducer.kernel.fusion.sharing import Sharing

if TYPE_CHECKING:
    from sasl_ski.reducer.kernel.fusion.unit import Units

# Fusing a function takes as long as one or two thousand calls of it, whatever its size. So it
# waits for its calls, unless all the program's code would be fused in a few hundredths of a second.
_CALLS_TO_BE_HOT = 500
_SMALL_PROGRAM_CELLS = 1500
# Fusing at a first call is a bet. A run may bet about a tenth of a second, in units of `Effort`,
# and then about as much time as it has spent on steps.
_FIRST_STAKE = 8000
_STEPS_FOR_A_UNIT = 2000


class Fuser:
    def __init__(
        self,
        program: Program,
        sharing: Sharing,
        compiled: CompiledProgram,
        poll: Callable[[], None],
    ) -> None:
        self.eager = program.well_typed and program.strategy == "strict"
        self.sharing = sharing
        self.compiled = compiled
        self.poll = poll
        self.is_small = compiled.size <= _SMALL_PROGRAM_CELLS
        self.functions = signatures(program, sharing)
        self.cold: dict[FusedFunction, Code] = {}
        # Those that are to be fused at their first call, if the run can afford it.
        self.bets: set[FusedFunction] = set()
        self.units: Units | None = None
        # All the work of fusing so far, in the units of `Effort`.
        self.spent = 0

    def load(self, assembler: Assembler) -> list[Code]:
        """Loads the definitions, and gives the code to load for each query."""
        self.assembler = assembler
        constants = {}
        for name, code in self.compiled.definitions.items():
            if function := self.functions.get(name):
                self.cold[function] = self.cold[function.curried] = code
            else:
                constants[name] = self._constant(name, code)
        queries = [self._constant(f"query {n}", c) for n, c in enumerate(self.compiled.queries, 1)]

        for function in self.cold:
            assembler.declare(function)
        for name, function in self.functions.items():
            assembler.name(name, function.curried)
        whole = (use for use in self.sharing.whole_calls() if use.name in self.functions)
        assembler.redirect({use: self.functions[use.name].name for use in whole})
        assembler.define(constants)
        for function, code in self.cold.items():
            if function.whole is function:
                # A function inside it may be called any number of times, once this has made it.
                inner = sum(1 for part in postorder(code) if marked(part)) - bool(function.named)
                if self.is_small or inner:
                    self.bets.add(function)
                self._install_cold(function, code, 1 if function in self.bets else _CALLS_TO_BE_HOT)
            else:
                assembler.install_cold(function, _unfolding(function), None, _names(code), 1)
        return queries

    def fuse(self, function: FusedFunction, steps: int) -> None:
        """`steps` is how many the run has taken."""
        from sasl_ski.reducer.kernel.fusion.unit import Units

        if function in self.bets:
            self.bets.remove(function)
            if self.spent > _FIRST_STAKE + steps // _STEPS_FOR_A_UNIT:
                self.assembler.keep_cold(function, _CALLS_TO_BE_HOT)
                return
        # A call that was under way when the rule was fused asks again.
        if (code := self.cold.pop(function, None)) is None:
            return
        self.units = self.units or Units(
            self.functions, self.compiled.definitions, self.sharing, self.eager
        )
        effort = Effort(size(code), self.poll)
        try:
            routines, constants = self.units.fuse(function, code, effort)
        except Unfusable:
            if function.whole is not function:
                self.assembler.reserve(size(code))
                self._install_cold(function, code, 1)
            self.assembler.keep_cold(function)
            return
        finally:
            self.spent += effort.spent

        self.assembler.reserve(len(constants))
        for rule in routines:
            self.assembler.declare(rule)
        self.assembler.define({name: _redex(rule) for name, rule in constants.items()})
        for rule, routine in routines.items():
            self.assembler.install(rule, routine)
        # The function's other rule will need the same constants, if it is ever fused.
        for other in {function.whole, function.curried} & self.cold.keys():
            self.assembler.keep_alive(other, constants)

    def _install_cold(self, function: FusedFunction, code: Code, calls: int) -> None:
        self.assembler.install_cold(function, _unfolding(function), code, _names(code), calls)

    def _constant(self, name: str, code: Code) -> Code:
        """A constant is evaluated once, so it is fused only for the sake of functions inside it,
        or of selectors, which the collector does not see in the form `B HD TL p`."""
        parts = set(postorder(code))
        selectors = sum(isinstance(part, Prim) and part.op in (Op.HD, Op.TL) for part in parts)
        if not any(map(marked, parts)) and not (self.is_small and selectors > 1):
            return code
        rule = FusedFunction(f"{name}.0", Signature(1))
        self.cold[rule] = apply(K, code)
        return _redex(rule)


def _names(code: Code) -> set[str]:
    return {part.name for part in postorder(code) if isinstance(part, Global)}


def _redex(rule: FusedFunction) -> Code:
    return apply(Global(rule.name), Const(NIL))


def _unfolding(function: FusedFunction) -> Routine:
    """f x y = (the code of f) x y"""
    arity, cold = function.arity, Label()
    return finish(
        [
            *entry(arity, function.strict),
            Instruction("COUNT", arity, head=function, jump=cold),
            Instruction("TAIL_CALL", head=function, count=arity),
            cold,
            Instruction("GLOBAL", arity, head=function),
            *(Instruction("MOVE", arity + 1 + index, second=index) for index in range(arity)),
            Instruction("TAIL_APPLY", first=arity, top=arity, count=arity),
        ]
    )
