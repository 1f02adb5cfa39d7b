"""Limits on input, work and output; the meter that enforces them; and the budget of a search."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar

from regalg.errors import LimitError

# States that hold large sets or many moves cost more than their count says.
_WORK_PER_STATE = 40
_WORK_PER_ABANDONED_STATE = 15
_WORK_BETWEEN_CLOCK_CHECKS = 20_000

T = TypeVar("T")
Progress = Callable[[str, int], None]


class Limits(NamedTuple):
    """The limits in force. `deadline` is on the monotonic clock."""

    max_states: int = 500_000
    max_length: int = 1_000_000
    max_nesting: int = 100_000
    max_file_size: int = 64 * 2**20
    max_output: int = 10_000_000
    timeout: float | None = None
    deadline: float | None = None
    progress: Progress | None = None


_DEFAULTS = Limits()
_current: ContextVar[Limits] = ContextVar("regalg_limits", default=_DEFAULTS)


def current_limits() -> Limits:
    return _current.get()


@contextmanager
def under(chosen: Limits) -> Iterator[None]:
    token = _current.set(chosen)
    try:
        yield
    finally:
        _current.reset(token)


def limits(
    *,
    max_states: int | None = None,
    max_length: int | None = None,
    max_nesting: int | None = None,
    max_file_size: int | None = None,
    max_output: int | None = None,
    timeout: float | None = None,
) -> AbstractContextManager[None]:
    """Set limits for one `with` block in this thread. `timeout` is in seconds, for the whole block.

    >>> import regalg
    >>> with regalg.limits(max_states=100):
    ...     regalg.derivative_dfa(regalg.parse("(a+b)*a(a+b)^{9}"))  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    regalg.errors.LimitError: building the DFA needs more than 100 states; ...
    """
    values = (max_states, max_length, max_nesting, max_file_size, max_output, timeout)
    given: dict[str, Any] = {n: v for n, v in zip(Limits._fields, values, strict=False) if v is not None}
    for value in given.values():
        if not value > 0:
            raise ValueError(f"a limit must be positive, not {value!r}")
    if timeout:
        given["deadline"] = time.monotonic() + timeout
    return under(current_limits()._replace(**given))


def at_most_states(states: int, *, grace: float = 0) -> AbstractContextManager[None]:
    """Tighten the limit on states for one `with` block, and put the timeout off by `grace` seconds."""
    active = current_limits()
    deadline = active.deadline and active.deadline + grace
    return under(active._replace(max_states=min(states, active.max_states), deadline=deadline))


@contextmanager
def if_affordable(states: int) -> Iterator[None]:
    """Like `at_most_states`, but a limit ends only the block. A timeout is still an error."""
    try:
        with at_most_states(states):
            yield
    except LimitError as error:
        if error.limit == "timeout":
            raise


def check_output(length: int, what: str = "the expression") -> None:
    """Refuse to produce `length` characters if that is past the limit."""
    limit = current_limits().max_output
    if length > limit:
        raise LimitError(f"{what} would be longer than {limit:,} characters", "max_output")


def check_clock(activity: str, states: int = 0) -> None:
    """Enforce the timeout and report progress. Long loops that count no states call this."""
    active = current_limits()
    if active.deadline is not None and time.monotonic() > active.deadline:
        raise LimitError(f"{activity} ran past the timeout of {active.timeout:g} s", "timeout")
    if active.progress is not None:
        active.progress(activity, states)


class Meter:
    """Counts the states and the work of one operation, such as "building the DFA"."""

    __slots__ = ("_activity", "_max_states", "_next_check", "states", "work")

    def __init__(self, activity: str) -> None:
        self._activity = activity
        self._max_states = current_limits().max_states
        self._next_check = 0
        self.states = 0
        self.work = 0

    def spend(self, states: int = 1, work: int = 1) -> None:
        """Record new states, and work in small steps such as moves followed."""
        self.states += states
        self.work += work
        if self.states > self._max_states:
            raise LimitError(f"{self._activity} needs more than {self._max_states:,} states", "max_states")
        if self.work >= self._next_check:
            allowance = max(self._max_states * _WORK_PER_STATE, _WORK_BETWEEN_CLOCK_CHECKS)
            if self.work > allowance:
                message = (
                    f"{self._activity} needs more work than a limit of {self._max_states:,} states allows"
                )
                raise LimitError(message, "max_states")
            self._next_check = self.work + _WORK_BETWEEN_CLOCK_CHECKS
            check_clock(self._activity, self.states)


class _SpentError(Exception):
    pass


class WorkBudget:
    """The work left to a search that can stop at any point, and return the best that it has found.

    A `Meter` raises an error at its limit, since half a DFA is no answer. A search instead adds to `done`,
    in units of very roughly a microsecond, and ends once the budget is `spent`. It counts work and never
    time, so the same input gives the same output.
    """

    __slots__ = ("_next_check", "_timed_out", "done", "limit")

    def __init__(self) -> None:
        self.done = self.limit = self._next_check = 0
        self._timed_out = False

    def __bool__(self) -> bool:
        return not self.spent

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
        """Start afresh with `amount` left."""
        self.limit = self.done + amount

    def spend(self, amount: int) -> None:
        self.done += amount

    def attempt(self, states: int, job: Callable[[], T]) -> T | None:
        """The result of `job`, or None if time or its `states` run out. These are then charged."""
        try:
            with at_most_states(states):
                return job()
        except LimitError:
            self.done += states * _WORK_PER_ABANDONED_STATE
            return None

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
