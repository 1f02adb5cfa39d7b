"""Hash consing: finding or making the one term of a given shape, with the facts that each term carries.

Nothing here applies a law: use `regalg.core.constructors`.
"""

from __future__ import annotations

import threading
from math import inf
from operator import attrgetter
from typing import Any
from weakref import ref

from regalg.core import terms
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.terms import Chars, Complement, Concat, Intersection, Regex, Repeat, Star, Union

# So many first letters order terms of one size, which makes a union print alphabetically.
_LEAD_LENGTH = 12
# Past this a length bound is dropped, so that it never overflows a float.
_LONGEST_TRACKED = 2**62
# Keys hold the ids of a term's parts, not the parts: the term keeps them alive, and the table nothing.
_CHARS, _CONCAT, _UNION, _STAR, _REPEAT, _INTERSECTION, _COMPLEMENT = range(7)

# Terms are frozen. Each is filled in as a draft, a subclass that allows it, and then given its real class.
# Plain assignment is much the quickest way to set a slot, and this is the hottest path there is.
_THAWED = {name: getattr(object, name) for name in ("__init__", "__setattr__", "__delattr__")}
_DRAFTS: dict[type, type] = {
    kind: type("Draft", (kind,), {"__slots__": (), **_THAWED})
    for kind in (terms.Empty, terms.Epsilon, Chars, Concat, Union, Star, Repeat, Intersection, Complement)
}

structural_order = attrgetter("size", "lead", "digest")
_facts = attrgetter("nullable", "size", "shortest", "longest", "extended", "digest")


class _Entry(ref["Regex"]):
    __slots__ = ("key",)
    key: object


# The table of live terms. It holds none of them, so a dropped term is freed. `weakref.WeakValueDictionary`
# does this job at three times the cost, and needs a lock on every insertion.
_entries: dict[object, _Entry] = {}
_removal = threading.RLock()
_look_up = _entries.get


def _publish(key: object, term: Regex) -> Regex:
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


def _draft(
    kind: type, nullable: bool, size: int, least: int, most: float, extended: bool, lead: str, digest: int
) -> Any:
    term = _DRAFTS[kind]()
    term.nullable = nullable
    term.size = size
    term.shortest = least
    term.longest = most if most < _LONGEST_TRACKED else inf
    term.extended = extended
    term.lead = lead
    term.digest = digest
    return term


EMPTY: Regex = _draft(terms.Empty, False, 0, 0, 0, False, "", 0)
EPSILON: Regex = _draft(terms.Epsilon, True, 0, 0, 0, False, "", 1)
EMPTY.__class__, EPSILON.__class__ = terms.Empty, terms.Epsilon


def make_chars(chars: CharSet) -> Regex:
    key = (_CHARS, chars.bounds)
    entry = _look_up(key)
    if entry is not None and (found := entry()) is not None:
        return found
    term = _draft(Chars, False, 1, 1, 1, False, chr(chars.bounds[0]), hash(chars.bounds))
    term.chars, term.__class__ = chars, Chars
    return _publish(key, term)


def stem_of(term: Regex) -> int:
    """A hash that ignores the nullable factors at the end, so that `r` and `rs*` share it."""
    if type(term) is Concat:
        return term.stem
    return 0 if term.nullable else term.digest


def make_concat(head: Regex, tail: Regex) -> Regex:
    key = (_CONCAT, id(head), id(tail))
    entry = _look_up(key)
    if entry is not None and (found := entry()) is not None:
        return found
    term = _draft(
        Concat,
        head.nullable and tail.nullable,
        head.size + tail.size + 1,
        head.shortest + tail.shortest,
        head.longest + tail.longest,
        head.extended or tail.extended,
        (head.lead + tail.lead)[:_LEAD_LENGTH],
        hash((_CONCAT, head.digest, tail.digest)),
    )
    term.head, term.tail = head, tail
    term.last, stem = (tail.last, tail.stem) if type(tail) is Concat else (tail, tail.digest)
    term.stem = stem_of(head) if tail.nullable else hash((head.digest, stem))
    term.__class__ = Concat
    return _publish(key, term)


def make_set(kind: type[Union | Intersection], parts: tuple[Regex, ...]) -> Regex:
    either = kind is Union
    tag = _UNION if either else _INTERSECTION
    key = (tag, *map(id, parts))
    entry = _look_up(key)
    if entry is not None and (found := entry()) is not None:
        return found
    nullables, sizes, shortest, longest, extended, digests = zip(*map(_facts, parts), strict=True)
    term = _draft(
        kind,
        any(nullables) if either else all(nullables),
        sum(sizes) + len(parts) - 1,
        min(shortest) if either else max(shortest),
        max(longest) if either else min(longest),
        not either or any(extended),
        (parts[0].lead + parts[1].lead)[:_LEAD_LENGTH],
        hash((tag, *digests)),
    )
    term.parts, term.__class__ = parts, kind
    return _publish(key, term)


def make_unary(kind: type[Star | Complement], body: Regex) -> Regex:
    tag = _STAR if kind is Star else _COMPLEMENT
    key = (tag, id(body))
    entry = _look_up(key)
    if entry is not None and (found := entry()) is not None:
        return found
    digest = hash((tag, body.digest))
    nullable, extended = (True, body.extended) if kind is Star else (not body.nullable, True)
    term = _draft(kind, nullable, body.size + 1, int(not nullable), inf, extended, body.lead, digest)
    term.body, term.__class__ = body, kind
    return _publish(key, term)


def make_repeat(body: Regex, low: int, high: int | None) -> Regex:
    key = (_REPEAT, id(body), low, high)
    entry = _look_up(key)
    if entry is not None and (found := entry()) is not None:
        return found
    longest = inf if high is None or high >= _LONGEST_TRACKED else body.longest * high
    digest = hash((_REPEAT, body.digest, low, high or 0))
    term = _draft(
        Repeat, low == 0, body.size + 1, body.shortest * low, longest, body.extended, body.lead, digest
    )
    term.body, term.low, term.high = body, low, high
    term.__class__ = Repeat
    return _publish(key, term)


ANY = make_chars(ALL_CHARS)
EVERYTHING = make_unary(Star, ANY)
