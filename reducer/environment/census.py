# cython: annotation_typing=False
"""The machine leaves memory to Python. This counts what is live, and sees that cycles are freed."""

import gc
import sys
from typing import Any

from sasl_ski.reducer.environment.code import Code
from sasl_ski.reducer.environment.objects import Cell, Closure, Env, Frame, Stuck, Thunk

_LEAST_STEPS = 100_000


class Census:
    def __init__(self, headroom: int | None) -> None:
        self.headroom = headroom or 0
        self.peak_cells = self.due = self.epoch = 0
        self._sweep_due = _LEAST_STEPS
        self._most_blocks = 0

    def take(self, steps: int, pending: list[Any]) -> None:
        """Counts all that the roots lead to. The next is due when that work has been paid for."""
        self.epoch += 1
        epoch = self.epoch
        cells = visits = 0
        while pending:
            item = pending.pop()
            visits += 1
            if type(item) is Env:
                env = item
                if env.length and env.mark != epoch:
                    env.mark, cells = epoch, cells + 1
                    pending.append(env.outer)
                    pending.append(env.slot)
            elif type(item) is Cell:
                cell = item
                if cell.mark != epoch:
                    cell.mark, cells = epoch, cells + 1
                    pending.append(cell.tail)
                    pending.append(cell.head)
            elif type(item) is Thunk:
                thunk = item
                if thunk.mark != epoch:
                    thunk.mark, cells = epoch, cells + 1
                    pending += thunk.code, thunk.env, thunk.value
            elif type(item) is Closure:
                closure = item
                if closure.mark != epoch:
                    closure.mark, cells = epoch, cells + 1
                    pending += closure.code, closure.env
            elif type(item) is Frame:
                frame = item
                cells += 1
                pending += frame.below, frame.callee, frame.held, frame.operands, frame.env
            elif type(item) is Code:
                # Code is not counted, but the definitions that it names are live.
                code = item
                if code.mark != epoch:
                    code.mark = epoch
                    pending += code.first, code.rest, code.value
            elif type(item) is Stuck:
                pending.append(item.arguments)
        self.peak_cells = max(self.peak_cells, cells)
        self.due = steps + (self.headroom + visits // 32 if self.headroom else 16 * visits)

    def sweep(self, steps: int) -> None:
        """A recursive function is a cycle, and a dead one can hold the start of an endless list.

        Python would leave it for too long, so collect whenever the memory in use has doubled.
        """
        if steps < self._sweep_due:
            return
        blocks = sys.getallocatedblocks()
        if not self._most_blocks:
            self._most_blocks = 2 * blocks
        elif blocks > self._most_blocks:
            gc.collect()
            self._most_blocks = 2 * sys.getallocatedblocks()
        self._sweep_due = steps + max(_LEAST_STEPS, blocks // 2)
