"""The options that commands share, gathered into one record, and the limits that they set."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from types import MappingProxyType
from typing import Any, NamedTuple

from regalg.api.operands import ReadOptions
from regalg.budget import current_limits, limits, under
from regalg.cli.terminal import progress
from regalg.errors import LimitError

YES, NO, BAD_INPUT, LIMIT_REACHED = range(4)


class Settings(NamedTuple):
    """A command that lacks an option sees its default."""

    reading: ReadOptions
    json: bool = False
    steps: bool = False
    same: str = "strings"
    format: str | None = None
    to: str | None = None
    output: str | None = None
    force: bool = False
    annotate: bool = False
    # The arguments of `regalg.limits` that were given.
    limits: Mapping[str, Any] = MappingProxyType({})

    @property
    def notation(self) -> str | None:
        """The notation asked for a printed expression. In LaTeX, the working and a file have their own."""
        wants_tex = self.format == "latex" and not self.output
        return self.to or ("latex" if wants_tex and not self.steps else None)

    @contextmanager
    def limited(self, *, timed: bool = True, is_one_answer: bool = True) -> Iterator[None]:
        """The limits for one answer, with a fresh clock, and progress if stderr is a terminal."""
        progress.restart()
        shown = current_limits()._replace(progress=progress.show if sys.stderr.isatty() else None)
        timeout = self.limits.get("timeout") if timed else None
        alarm = _interrupted_after(timeout if is_one_answer else None)
        with under(shown), limits(**{**self.limits, "timeout": timeout}), alarm:
            try:
                yield
            finally:
                progress.clear()


# Time for work that has seen the timeout to finish in its own way, as `simplify` does with its proof.
_GRACE_SECONDS = 1.0
# An exception raised inside a finaliser is lost, so the alarm rings until it is heard.
_SECONDS_BETWEEN_RINGS = 0.2
_LONGEST_WAIT = 10**8


class _Ring(BaseException):
    """Not an `Exception`, so that nothing on the way out takes it for a failed attempt and carries on."""


def _ring(*_: object) -> None:
    raise _Ring


@contextmanager
def _interrupted_after(timeout: float | None) -> Iterator[None]:
    """A last resort for `--timeout`, in stretches of work that never look at the clock."""
    can_ring = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    if timeout is None or not can_ring:
        yield
        return
    previous = signal.signal(signal.SIGALRM, _ring)
    signal.setitimer(signal.ITIMER_REAL, min(timeout, _LONGEST_WAIT) + _GRACE_SECONDS, _SECONDS_BETWEEN_RINGS)
    try:
        yield
    except _Ring:
        raise LimitError(f"the work ran past the timeout of {timeout:g} s", "timeout") from None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
