"""How much work a shortening may do. It is counted and not timed, so that results repeat."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from regalg.budget import check_clock, current_limits, under
from regalg.errors import LimitError

T = TypeVar("T")

_WORK_BETWEEN_CLOCK_CHECKS = 5_000
# A unit of work is a few microseconds, and a state of an automaton or a proof costs about this many.
_WORK_PER_STATE = 15


class Allowance:
    """Work that is left. Once the timeout has passed there is none, whatever is granted."""

    def __init__(self) -> None:
        self.timed_out = False
        self._left = 0
        self._until_clock_check = 0

    def __bool__(self) -> bool:
        return self._left > 0 and not self.timed_out

    def grant(self, work: int) -> None:
        """Start a stage that may do `work`."""
        self._left = work

    def spend(self, work: int) -> None:
        self._left -= work
        self._until_clock_check -= work
        if self._until_clock_check < 0:
            self._until_clock_check = _WORK_BETWEEN_CLOCK_CHECKS
            self.attempt(1, lambda: check_clock("shortening the pattern"), charge=False)

    def attempt(self, states: int, job: Callable[[], T], *, charge: bool = True) -> T | None:
        """The result of `job`, or None if it needs more than `states` states, which are then charged."""
        limits = current_limits()
        try:
            with under(limits._replace(max_states=min(states, limits.max_states))):
                return job()
        except LimitError as error:
            self.timed_out |= error.limit == "timeout"
            self._left -= states * _WORK_PER_STATE * charge
            return None
