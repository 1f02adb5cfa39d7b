"""The work that a shortening may do, and jobs that are given up when they grow too large."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from regalg.budget import current_limits, under
from regalg.errors import LimitError
from regalg.simplification.work import Work

T = TypeVar("T")

# A unit here is a few microseconds, and a state of an automaton or a proof costs about this many.
_WORK_PER_STATE = 15


class Allowance(Work):
    """True while work is left."""

    def __bool__(self) -> bool:
        return not self.spent

    def spend(self, work: int) -> None:
        self.done += work

    def attempt(self, states: int, job: Callable[[], T]) -> T | None:
        """The result of `job`, or None if time or its `states` run out. These are then charged."""
        limits = current_limits()
        try:
            with under(limits._replace(max_states=min(states, limits.max_states))):
                return job()
        except LimitError:
            self.spend(states * _WORK_PER_STATE)
            return None
