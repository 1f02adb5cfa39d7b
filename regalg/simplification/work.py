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
    "normal": Effort(700_000, 5_000_000, 20_000),
    "max": Effort(14_000_000, 50_000_000, 200_000),
}


def effort_named(name: str) -> Effort:
    if name not in _EFFORTS:
        raise ValueError(f"effort must be one of {', '.join(EFFORTS)}, not {name!r}")
    return _EFFORTS[name]


class _SpentError(Exception):
    pass


class Work:
    """Each method adds to `done`, in units of very roughly a microsecond, and stops once it is `spent`."""

    __slots__ = ("_next_check", "_timed_out", "done", "limit")

    def __init__(self) -> None:
        self.done = self.limit = self._next_check = 0
        self._timed_out = False

    @property
    def left(self) -> int:
        return max(0, self.limit - self.done)

    @property
    def spent(self) -> bool:
        return self.done >= self.limit or self.is_late

    @property
    def is_late(self) -> bool:
        """Whether the timeout has passed."""
        if self.done >= self._next_check:
            self._next_check = self.done + _WORK_BETWEEN_CLOCK_CHECKS
            try:
                check_clock("simplifying")
            except LimitError:
                self._timed_out = True
        return self._timed_out

    def require(self) -> None:
        """End the innermost `at_most` block if the work is spent."""
        if self.spent:
            raise _SpentError

    def allow(self, amount: int) -> None:
        self.limit = self.done + amount

    @contextmanager
    def at_most(self, amount: float) -> Iterator[None]:
        """Give the block part of what is left. A limit reached inside ends the block, not the search."""
        outer = self.limit
        self.limit = min(outer, self.done + int(amount))
        try:
            yield
        except _SpentError:
            pass
        except LimitError as error:
            self._timed_out |= error.limit == "timeout"
        finally:
            self.limit = outer
