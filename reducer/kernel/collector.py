"""Cheney's copying collector. It leaves indirections behind, and marks the boxes in use."""

import cython
from cython.cimports.sasl_ski.reducer.kernel import words as w
from cython.cimports.sasl_ski.reducer.kernel.collector import Copying, CopyingRef
from cython.cimports.sasl_ski.reducer.kernel.words import (
    CellRef,
    HeadList,
    HeadRef,
    InstructionRef,
    RootRef,
    StateRef,
    Word,
    WordRef,
)


def collect(
    state: StateRef, space: CellRef, epoch: cython.longlong, box_marks: cython.p_char
) -> CellRef:
    """Copies all that is live into `space`, and gives the end of the copy."""
    record: Copying = Copying(free=space, reached=cython.NULL, epoch=epoch, box_marks=box_marks)
    copying: CopyingRef = cython.address(record)

    state.node = _copy(copying, state.node)
    _scan_stack(copying, state)
    root: RootRef = state.roots.after
    while root != cython.address(state.roots):
        root.word = _copy(copying, root.word)
        root = root.after

    scan: CellRef = space
    while True:
        while scan < copying.free:
            scan.left = _copy(copying, scan.left)
            scan.right = _copy(copying, scan.right)
            scan += 1
        head: HeadRef = copying.reached
        if head is cython.NULL:
            return copying.free
        copying.reached = head.next_reached
        head.value = _copy(copying, head.value)
        _reach_all(copying, head.mentions)


def _copy(copying: CopyingRef, word: Word) -> Word:
    word = w.follow(word)
    if w.is_application(word) or w.is_pair(word):
        old: CellRef = w.cell(word)
        if old.left != w.MOVED:
            w.fill(old, w.MOVED, w.fill(copying.free, old.left, old.right))
            copying.free += 1
        return old.right | (word & 15)
    if w.is_head(word):
        _reach(copying, w.head_of(word))
    elif w.is_box(word):
        copying.box_marks[word >> 4] |= 1
    return word


def _reach(copying: CopyingRef, head: HeadRef) -> cython.void:
    if head.epoch != copying.epoch:
        head.epoch = copying.epoch
        head.next_reached = copying.reached
        copying.reached = head


def _reach_all(copying: CopyingRef, heads: HeadList) -> cython.void:
    while heads is not cython.NULL and heads[0] is not cython.NULL:
        _reach(copying, heads[0])
        heads += 1


def _scan_stack(copying: CopyingRef, state: StateRef) -> cython.void:
    """From the top, each word is a spine's application, or a continuation above its frame."""
    sp: WordRef = state.sp
    while sp > state.stack:
        sp -= 1
        if w.is_application(sp[0]):
            sp[0] = _copy(copying, sp[0])
            continue
        frame: InstructionRef = w.continuation(sp[0])
        sp -= frame.top
        _reach_all(copying, frame.needs)
        index: cython.int
        for index in range(frame.top):
            if frame.live >> index & 1:
                sp[index] = _copy(copying, sp[index])
