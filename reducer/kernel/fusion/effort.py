"""Keeps the cost of fusing in proportion to the code, and within the run's limits."""

from collections.abc import Callable

# Far more than any ordinary function needs, which is under 10.
_UNITS_PER_CELL = 60
_UNITS_BETWEEN_POLLS = 500


class Unfusable(Exception):
    """The code is too large or too tangled to fuse. It runs a step at a time instead."""


class Effort:
    """A unit is a step taken, a node visited or an instruction written."""

    def __init__(self, cells: int, poll: Callable[[], None]) -> None:
        self.spent = 0
        self._allowed = _UNITS_PER_CELL * (cells + 50)
        self._poll = poll
        self._next_poll = _UNITS_BETWEEN_POLLS

    def allow(self, cells: int) -> None:
        """For other code that is copied into this."""
        self._allowed += _UNITS_PER_CELL * cells

    def spend(self, units: int = 1) -> None:
        self.spent += units
        if self.spent >= self._next_poll:
            self._next_poll = self.spent + _UNITS_BETWEEN_POLLS
            self._poll()
            if self.spent > self._allowed:
                raise Unfusable
