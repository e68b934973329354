"""The instructions of a fused rule. Each does in one go what its equation says.

`a` is register `first`; `b` is `second`, a register or a constant; `t` is register `target`.

    MOVE          t = b
    GLOBAL        t = the graph of the constant `head`
    BUILD         t = a new cell (a b), or with a `tag`, a list cell or a finished function
    PREFIX        the same for (b a), where b is a constant. Either may be `chained`: the next
                  is a BUILD on this t, and is done with it
    EVALUATE      t = a, evaluated. They must be one register
    ADD SUB MUL DIV MOD ORDER EQUAL LOGIC HEAD TAIL KIND PRIMITIVE
                  t = `head` a b, evaluated. If `lazy`: as far as costs nothing and cannot fail
    REMAINDER     if a and b are small, t = a % b, and go on at `jump`
    BRANCH        COND a (the next instruction) `jump`
    ORDER_BRANCH EQUAL_BRANCH
                  COND (`head` a b) (the one after next) `jump`; the next is a BRANCH on t
    JUMP          go on at `jump`
    CALL          t = `head` applied to the registers above `top`, evaluated
    APPLY         t = a applied to `count` registers above `top`, evaluated. A `tag` says
                  that the arguments are evaluated already
    TAIL_CALL     the result is `head` applied to the first registers
    TAIL_APPLY    the result is a applied to `count` registers above `top`
    RETURN        the result is b, which is evaluated
    RETURN_PAIR   the result is a new list cell (a b)
    GUARD         the result, when there is one, is to be a truth value; if not, b is applied to it
    PAUSE         let the machine collect, grow the stack and check the limits
    COUNT         go on at `jump` until `head` is hot; then have it fused, and go on
"""

from collections.abc import Sequence
from typing import NamedTuple

from sasl_ski.frontend.core.operators import Op
from sasl_ski.frontend.core.terms import Prim
from sasl_ski.reducer.kernel.fusion.effort import Unfusable
from sasl_ski.reducer.kernel.fusion.equations import Atom, FusedFunction

# In the order of the kernel's `Opcode`.
OPCODES = """
    MOVE GLOBAL BUILD PREFIX EVALUATE ADD SUB MUL DIV MOD ORDER EQUAL LOGIC HEAD TAIL KIND PRIMITIVE
    REMAINDER BRANCH ORDER_BRANCH EQUAL_BRANCH JUMP CALL TAIL_CALL APPLY TAIL_APPLY
    RETURN RETURN_PAIR GUARD PAUSE COUNT
""".split()  # noqa: SIM905
MAX_REGISTERS = 62
PAIR, EVALUATED = 2, 8
# The primitives that have a fast path.
OPERATIONS = {
    **{op: op.name for op in (Op.ADD, Op.SUB, Op.MUL, Op.DIV, Op.MOD, Op.KIND)},
    **dict.fromkeys((Op.LT, Op.LE, Op.GT, Op.GE), "ORDER"),
    **dict.fromkeys((Op.EQ, Op.NE), "EQUAL"),
    **dict.fromkeys((Op.NOT, Op.TRUTH, Op.XOR, Op.STRICT_AND, Op.STRICT_OR), "LOGIC"),
    Op.NEG: "MUL",
    Op.HD: "HEAD",
    Op.TL: "TAIL",
}

Symbol = Atom | FusedFunction
Operand = int | Symbol

NO_NEXT = ("JUMP", "TAIL_CALL", "TAIL_APPLY", "RETURN", "RETURN_PAIR")


class Label:
    """A place in a list of instructions. Jumps only go forward."""


class Instruction:
    def __init__(
        self,
        op: str,
        target: int | None = None,
        first: int | None = None,
        second: Operand | None = None,
        *,
        head: Symbol | None = None,
        jump: Label | None = None,
        top: int | None = None,
        count: int = 0,
        tag: int = 0,
        lazy: bool = False,
        chained: bool = False,
    ) -> None:
        self.op, self.target, self.first, self.second = op, target, first, second
        self.head, self.jump, self.top = head, jump, top
        self.count, self.tag, self.lazy, self.chained = count, tag, lazy, chained
        # A bit for each register that is read again after this instruction has waited.
        self.live = 0
        # The AND and OR that are waiting for this instruction, with their left operands.
        self.waiting: Sequence[tuple[Prim, int]] = ()

    @property
    def reads(self) -> int:
        arguments = ((1 << self.count) - 1) << (0 if self.top is None else self.top + 1)
        registers = [each for each in (self.first, self.second) if isinstance(each, int)]
        return arguments | sum({1 << register for register in registers})


class Routine(NamedTuple):
    """A PAUSE, an EVALUATE for each strict parameter, and the rest."""

    instructions: list[Instruction]
    places: dict[Label, int]


def entry(arity: int, strict: Sequence[int]) -> list[Instruction | Label]:
    evaluations = (Instruction("EVALUATE", register, register) for register in strict)
    return [Instruction("PAUSE", arity), *evaluations]


def finish(listing: Sequence[Instruction | Label]) -> Routine:
    """Places the labels, and works out backward which registers are live."""
    live = 0
    live_at: dict[Label, int] = {}
    for item in reversed(listing):
        if isinstance(item, Label):
            live_at[item] = live
            continue
        live = (0 if item.op in NO_NEXT else live) | (live_at[item.jump] if item.jump else 0)
        item.live = live if item.target is None else live & ~(1 << item.target)
        live = item.live | item.reads
        if max(live.bit_length(), item.target or 0, item.top or 0) > MAX_REGISTERS:
            raise Unfusable

    routine = Routine([], {})
    for item in listing:
        if isinstance(item, Label):
            routine.places[item] = len(routine.instructions)
        else:
            routine.instructions.append(item)
    return routine
