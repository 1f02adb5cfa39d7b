"""A last resort for `--timeout`, in stretches of work that never look at the clock."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from regalg.errors import LimitError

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
def interrupted_after(timeout: float | None) -> Iterator[None]:
    if (
        timeout is None
        or not hasattr(signal, "setitimer")
        or threading.current_thread() is not threading.main_thread()
    ):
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
