"""Statements of C, and their text. Going backwards, it finds what each call must keep."""

import re
from collections.abc import Container, Sequence
from typing import NamedTuple

from sasl_ski.reducer.native.expressions import Function

# Stands for the variables that are needed after the statement.
KEEP = "{keep}"
_INDENT = "    "


class Assign(NamedTuple):
    """With no target it is done for its effect. With no text it only declares."""

    target: str | None
    text: str
    uses: Sequence[str] = ()
    # It may be left out if its target is not needed.
    is_pure: bool = False
    declares: bool = True
    # The text calls this function, whose result may have to be finished.
    callee: Function | None = None


class Branch(NamedTuple):
    test: str
    uses: Sequence[str]
    yes: Sequence["Statement"]
    no: Sequence["Statement"]


class Leave(NamedTuple):
    """Whole statements, which end in a `return` or a jump."""

    lines: Sequence[str]
    uses: Sequence[str]


class Verbatim(NamedTuple):
    """Whole statements that make no call, and that change only variables which they use."""

    lines: Sequence[str]
    uses: Sequence[str]


Statement = Assign | Branch | Leave | Verbatim


class Writer:
    def __init__(self, unfinished: Container[Function]) -> None:
        """`unfinished` are the functions that may return a thunk or a postponed call."""
        self._unfinished = unfinished
        self._ages: dict[str, int] = {}
        self.keep_counts: set[int] = set()

    def body(
        self, statements: Sequence[Statement], variables: Sequence[str]
    ) -> tuple[list[str], set[str]]:
        """The lines, and the variables that they need. `variables` are all, the oldest first."""
        self._ages = {name: age for age, name in enumerate(variables)}
        lines, live = self._block(statements, set(), set())
        # A parameter that only goes round a loop unchanged is live, but no line mentions it.
        return indented(lines), live.intersection(re.findall(r"\w+", "\n".join(lines)))

    def _block(
        self, statements: Sequence[Statement], after: set[str], assigned: set[str]
    ) -> tuple[list[str], set[str]]:
        backwards: list[str] = []
        live = set(after)
        for statement in reversed(statements):
            if isinstance(statement, Leave):
                lines, live = list(statement.lines), set()
            elif isinstance(statement, Verbatim):
                lines = list(statement.lines)
            elif isinstance(statement, Branch):
                yes, live_yes = self._block(statement.yes, live, assigned)
                no, live_no = self._block(statement.no, live, assigned)
                lines, live = _branch(statement, yes, no), live_yes | live_no
            elif not (lines := self._assignment(statement, live, assigned)):
                continue
            live.update(name for name in statement.uses if name in self._ages)
            backwards += reversed(lines)
        return backwards[::-1], live

    def _assignment(self, statement: Assign, live: set[str], assigned: set[str]) -> list[str]:
        target, text = statement.target, statement.text
        if not text:
            return [f"Word {target};"] * (target in assigned)
        is_needed = target in live
        if statement.is_pure and not is_needed:
            return []
        live.discard(target or "")
        if statement.callee:
            text = f"{'FINISH' if statement.callee in self._unfinished else 'CALL'}({text}, {KEEP})"
        if KEEP in text:
            kept = sorted(live, key=self._ages.__getitem__)
            self.keep_counts.add(len(kept))
            text = text.replace(KEEP, f"KEEP{len(kept)}({', '.join(kept)})")
        if not (target and is_needed):
            return [f"(void){text};" if target else f"{text};"]
        assigned.add(target)
        return [f"{'Word ' * statement.declares}{target} = {text};"]


def _branch(branch: Branch, yes: list[str], no: list[str]) -> list[str]:
    opening = f"if ({branch.test})"
    # What follows an arm that leaves needs no `else`, so a chain of tests stays flat.
    if no and not _leaves(branch.yes):
        return [opening + " {", *indented(yes), "} else {", *indented(no), "}"]
    if len(yes) == 1 and not yes[0].startswith(("Word ", "if ", "MAKE_ROOM")):
        return [f"{opening} {yes[0]}", *no]
    return [opening + " {", *indented(yes), "}", *no]


def _leaves(statements: Sequence[Statement]) -> bool:
    last = statements[-1] if statements else None
    return isinstance(last, Leave) or (isinstance(last, Branch) and _leaves(last.no))


def indented(lines: Sequence[str]) -> list[str]:
    return [_INDENT + line for line in lines]


def keep_macro(count: int) -> str:
    names = [f"v{index}" for index in range(count)]
    saves = ", ".join(f"sp[{index}] = {name}" for index, name in enumerate(names))
    restores = ", ".join(f"{name} = sp[{index}]" for index, name in enumerate(names))
    return f"#define KEEP{count}({', '.join(names)}) {count}, \\\n    ({saves}), ({restores})"
