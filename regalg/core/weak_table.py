"""The table of live terms. It holds none of them, so a dropped term is freed.

`weakref.WeakValueDictionary` does this job at three times the cost, and needs a lock on every insertion.
"""

from __future__ import annotations

import threading
from typing import TYPE_CHECKING
from weakref import ref

if TYPE_CHECKING:
    from regalg.core.terms import Regex


class _Entry(ref["Regex"]):
    __slots__ = ("key",)
    key: object


_entries: dict[object, _Entry] = {}
_removal = threading.RLock()

look_up = _entries.get


def publish(key: object, term: Regex) -> Regex:
    """The live term under `key`: this one, unless another thread has just put its own there."""
    entry = _Entry(term, _forget)
    entry.key = key
    # Keys hold only built-in values, so `setdefault` is atomic.
    while (present := _entries.setdefault(key, entry)) is not entry:
        if (winner := present()) is not None:
            return winner
        _forget(present)
    return term


# The defaults keep what this needs within reach while the interpreter shuts down.
def _forget(
    entry: _Entry, entries: dict[object, _Entry] = _entries, lock: threading.RLock = _removal
) -> None:
    with lock:
        if entries.get(entry.key) is entry:
            del entries[entry.key]


def live_terms() -> int:
    return len(_entries)
