"""The kernel's memory: two semispaces, the stack and the boxes, all within `--max-memory`."""

import sys
from typing import Any

import cython
from cython.cimports.libc.stdlib import free, malloc, realloc
from cython.cimports.sasl_ski.reducer.kernel import boxes, collector
from cython.cimports.sasl_ski.reducer.kernel import words as w
from cython.cimports.sasl_ski.reducer.kernel.words import CellRef, Word, WordRef

from sasl_ski.reducer.limits import Limits

# Both semispaces at this size fit a second-level cache.
LEAST_CELLS = cython.declare(cython.longlong, 16_384)
# Up to this size memory is cheaper than time, so the heap is many times what is live.
AMPLE_CELLS = cython.declare(cython.longlong, 1_000_000)
LEAST_STACK_WORDS = cython.declare(cython.longlong, 4096)
LEAST_BOX_ALLOWANCE = cython.declare(cython.longlong, 1 << 18)
# Both semispaces count against the limit.
BYTES_PER_CELL = cython.declare(cython.longlong, 32)
# Below the first continuation, for a check of arity to read.
STACK_PADDING = cython.declare(cython.longlong, 4)


class Heap:
    # For mypy. The C types are in heap.pxd.
    if not cython.compiled:
        state: Any
        space: Any
        spare: Any

    def __init__(self, limits: Limits, headroom: int | None) -> None:
        self.limits = limits
        # No size that is worked out from the budget may overflow, even where a size has 32 bits.
        self.budget = min(limits.max_memory << 20, 1 << 60, sys.maxsize)
        self.headroom = headroom or 0
        self.blocks: list[bytearray] = []
        self.stack_words = self.uncounted = self.peak_cells = self.collections = 0
        self.state.node = w.NIL
        self.state.roots.before = self.state.roots.after = cython.address(self.state.roots)
        self.grow_stack(LEAST_STACK_WORDS)
        self.collect(0)
        self.collections = 0

    def __dealloc__(self) -> None:
        # Python's cycle collector may free the heap before the last of its handles.
        w.leave_ring(cython.address(self.state.roots))
        boxes.free_all(cython.address(self.state.boxes))
        free(self.space.block)
        free(self.spare.block)
        if self.state.stack is not cython.NULL:
            free(self.state.stack - STACK_PADDING)

    def block(self, size: cython.size_t) -> cython.p_void:
        """Zeroed memory that stays where it is for as long as the heap lives."""
        memory: bytearray = bytearray(size + 1)
        self.blocks.append(memory)
        return cython.cast(cython.p_char, memory)

    def allocated(self) -> cython.longlong:
        """How many cells steps have made. A number is not one, on any machine."""
        return self.state.hp - self.space.cells - self.uncounted - self.state.reals

    def uncounted_cell(self, left: Word, right: Word) -> Word:
        """A cell that no step made. There must be room for it."""
        self.uncounted += 1
        self.state.hp += 1
        return w.fill(self.state.hp - 1, left, right)

    def reserve(self, cells: cython.longlong) -> None:
        """Makes room, which may move every cell."""
        if (
            self.state.heap_end - self.state.hp <= cells
            or self.state.boxes.size > self.state.boxes.allowance
        ):
            self.collect(cells)

    def grow_stack(self, words: cython.longlong) -> None:
        """Doubles the stack, but leaves the heap half of what is spare."""
        more: cython.longlong = max(words, min(self.stack_words, self._spare_bytes() // 16))
        if more * 8 > self._spare_bytes() or more < self.stack_words // 32:
            raise self.limits.out_of_memory()
        depth: cython.longlong = self.state.sp - self.state.stack
        old: WordRef = self.state.stack - STACK_PADDING if self.stack_words else cython.NULL
        size: cython.size_t = (STACK_PADDING + self.stack_words + more + w.SLACK) * 8
        new: WordRef = cython.cast(WordRef, realloc(old, size))
        if new is cython.NULL:
            raise MemoryError
        self.stack_words += more
        self.state.stack = new + STACK_PADDING
        self.state.sp = self.state.stack + depth
        self.state.stack_end = self.state.stack + self.stack_words

    def collect(self, wanted: cython.longlong) -> None:
        """Collects, then sizes the heap so that the work of collecting stays in proportion."""
        used: cython.longlong = self.state.hp - self.space.cells
        scanned: cython.longlong = (self.state.sp - self.state.stack) // 2 + self.state.boxes.count
        # Pages cost nothing until they are touched, so reserve for the worst case.
        most: cython.longlong = min(3 * used + scanned + AMPLE_CELLS, self.budget // BYTES_PER_CELL)
        self._prepare_spare(max(used, most) + wanted + LEAST_CELLS + self.headroom)

        self.collections += 1
        cells: CellRef = self.spare.cells
        self.state.hp = collector.collect(
            cython.address(self.state), cells, self.collections + 1, self.state.boxes.all
        )
        self.space, self.spare = self.spare, self.space
        live: cython.longlong = self.state.hp - cells
        self.uncounted += live - used
        self.peak_cells = max(self.peak_cells, live)
        boxes.sweep(cython.address(self.state.boxes))

        self.capacity = live
        self.state.heap_end = self.state.hp
        affordable: cython.longlong = self._spare_bytes() // BYTES_PER_CELL
        if affordable <= wanted + live // 16:
            raise self.limits.out_of_memory()
        room: cython.longlong = max(LEAST_CELLS, 2 * live + scanned)
        room = max(room, min(8 * (live + scanned), AMPLE_CELLS))
        if self.headroom:
            room = self.headroom + (live + scanned) // 32
        # The stack and the boxes may need the other half of what is left.
        self.capacity += wanted + 1 + min(room, (affordable - wanted) // 2)
        self.capacity = min(self.capacity, self.space.reserved)
        self.state.heap_end = cells + self.capacity
        self.state.boxes.allowance = self.state.boxes.size + min(
            max(LEAST_BOX_ALLOWANCE, self.state.boxes.size, 16 * live), self._spare_bytes()
        )

    def _spare_bytes(self) -> cython.longlong:
        return (
            self.budget
            - self.capacity * BYTES_PER_CELL
            - self.stack_words * 8
            - self.state.boxes.size
        )

    def _prepare_spare(self, cells: cython.longlong) -> None:
        if cells <= self.spare.reserved <= 4 * cells:
            return
        free(self.spare.block)
        self.spare.reserved = 0
        cells += cells // 4
        self.spare.block = malloc((cells + w.SLACK + 1) * 16)
        if self.spare.block is cython.NULL:
            raise MemoryError
        self.spare.cells = w.cell(cython.cast(cython.size_t, self.spare.block) + 15)
        self.spare.reserved = cells
