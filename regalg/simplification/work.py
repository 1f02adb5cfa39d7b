"""The budget of a search. It counts work and never time, so the same input gives the same output."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from regalg.budget import check_clock
from regalg.errors import LimitError
from regalg.simplification.steps import EFFORTS

_WORK_BETWEEN_CLOCK_CHECKS = 20_000


class Effort(NamedTuple):
    """The work allowed for an expression and for an automaton, and the states allowed for a proof."""

    expression: int
    automaton: int
    proof_states: int


_EFFORTS = {
    "fast": Effort(6_000, 30_000, 5_000),
    "normal": Effort(700_000, 6_000_000, 20_000),
    "max": Effort(14_000_000, 60_000_000, 200_000),
}


def effort_named(name: str) -> Effort:
    if name not in _EFFORTS:
        raise ValueError(f"effort must be one of {', '.join(EFFORTS)}, not {name!r}")
    return _EFFORTS[name]


class Work:
    """Each method adds to `done`, in units of very roughly a microsecond, and stops once it is `spent`."""

    __slots__ = ("_next_check", "done", "limit", "timed_out")

    def __init__(self) -> None:
        self.done = self.limit = self._next_check = 0
        self.timed_out = False

    @property
    def left(self) -> int:
        return max(0, self.limit - self.done)

    @property
    def spent(self) -> bool:
        if self.done >= self._next_check:
            self._next_check = self.done + _WORK_BETWEEN_CLOCK_CHECKS
            try:
                check_clock("simplifying")
            except LimitError:
                self.timed_out = True
        return self.timed_out or self.done >= self.limit

    def allow(self, amount: int) -> None:
        self.limit = self.done + amount

    @contextmanager
    def at_most(self, amount: float) -> Iterator[None]:
        """Give the block part of what is left. A limit reached inside ends the block, not the search."""
        outer = self.limit
        self.limit = min(outer, self.done + int(amount))
        try:
            yield
        except LimitError as error:
            self.timed_out |= error.limit == "timeout"
        finally:
            self.limit = outer
