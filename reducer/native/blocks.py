"""The statements of one C function as they are made, and what is known at the point reached.

An *atom* is the name of a C variable, or the text of a literal.
"""

from collections.abc import Callable, Sequence
from copy import copy

from sasl_ski.frontend.core.operators import Op
from sasl_ski.reducer.native.c_text import Names
from sasl_ski.reducer.native.expressions import Function, Var
from sasl_ski.reducer.native.statements import KEEP, Assign, Branch, Leave, Statement


class Facts:
    def __init__(self) -> None:
        # The variables that are known to hold no thunk, and those that hold pairs.
        self.values: frozenset[str] = frozenset()
        self.pairs: frozenset[str] = frozenset()
        # The variable that holds the head or the tail of another.
        self.parts: dict[tuple[Op, str], str] = {}
        # The heap has been looked at. Once is enough, since a function has no loops within it.
        self.has_room = False


class Block:
    def __init__(self, runs_once: bool = False) -> None:
        """What runs only once is better short, and so quick to compile, than fast."""
        self.runs_once = runs_once
        self.statements: list[Statement] = []
        self.variables: dict[str, None] = {}
        self.atoms: dict[Var, str] = {}
        self.facts = Facts()
        self.loops = False
        self._names = Names()

    def parameters(self, variables: Sequence[Var]) -> list[str]:
        self.atoms.update((var, self.fresh(var.name)) for var in variables)
        return [self.atoms[var] for var in variables]

    def fresh(self, wanted: str = "t") -> str:
        self.variables[name := self._names.fresh(wanted)] = None
        return name

    def is_value(self, atom: str) -> bool:
        return atom in self.facts.values or atom not in self.variables

    def known(self) -> frozenset[Var]:
        return frozenset(var for var, atom in self.atoms.items() if self.is_value(atom))

    def note_value(self, atom: str) -> str:
        self.facts.values |= {atom}
        return atom

    def assign(
        self, text: str, *uses: str, is_pure: bool = False, callee: Function | None = None
    ) -> str:
        target = self.fresh()
        self.statements.append(Assign(target, text, uses, is_pure, callee=callee))
        return target

    def compute(
        self, text: str, *uses: str, is_pure: bool = False, callee: Function | None = None
    ) -> str:
        """As `assign`, where the result is a value."""
        return self.note_value(self.assign(text, *uses, is_pure=is_pure, callee=callee))

    def perform(self, text: str, *uses: str) -> None:
        self.statements.append(Assign(None, text, uses))

    def force(self, atom: str, macro: str = "FORCE") -> str:
        if not self.is_value(atom):
            macro = "FORCE_ONCE" if self.runs_once else macro
            self.statements.append(Assign(atom, f"{macro}({atom}, {KEEP})", [atom], declares=False))
        return self.note_value(atom)

    def make_room(self) -> None:
        if not self.facts.has_room:
            self.perform(f"MAKE_ROOM({KEEP})")
            self.facts.has_room = True

    def allocate(self, text: str, *uses: str) -> str:
        self.make_room()
        return self.assign(text, *uses, is_pure=True)

    def branch(
        self, test: str, uses: list[str], yes: Callable[[], None], no: Callable[[], None]
    ) -> None:
        outer, before, arms, after = self.statements, self.facts, [], []
        for arm in (yes, no):
            self.statements, self.facts = [], copy(before)
            self.facts.parts = dict(before.parts)
            arm()
            arms.append(self.statements)
            after.append(self.facts)
        self.statements, self.facts = outer, before
        before.values = after[0].values & after[1].values
        before.has_room = after[0].has_room and after[1].has_room
        outer.append(Branch(test, uses, *arms))

    def either(
        self, test: str, uses: list[str], yes: Callable[[], str], no: Callable[[], str]
    ) -> str:
        """A variable with the atom of one arm or of the other."""
        target = self.fresh()
        self.statements.append(Assign(target, ""))
        self.branch(test, uses, lambda: self.store(target, yes()), lambda: self.store(target, no()))
        return target

    def store(self, target: str, atom: str) -> None:
        self.statements.append(Assign(target, atom, [atom], is_pure=True, declares=False))
        self.facts.values = self.facts.values - {target} | (
            {target} if self.is_value(atom) else set()
        )

    def unless_guessed(self, guessed: str, other: Callable[[], str]) -> None:
        self.branch(
            f"{guessed} == NONE", [guessed], lambda: self.store(guessed, other()), lambda: None
        )

    def again(self, params: Sequence[str], args: Sequence[str]) -> None:
        """A call of itself is a jump. No parameter is changed until all the arguments are known."""
        self.loops = True
        values = {
            param: self.assign(arg, arg) if arg != param and arg in params else arg
            for param, arg in zip(params, args, strict=True)
        }
        lines = [f"{param} = {value};" for param, value in values.items() if param != value]
        self.statements.append(Leave([*lines, "goto again;"], list(values.values())))
