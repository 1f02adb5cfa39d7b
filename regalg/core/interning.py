"""The weak table that keeps each term unique, and the facts computed when a term is first made.

Nothing here applies a law: use `regalg.core.constructors`.
"""

from __future__ import annotations

import threading
from math import inf
from operator import attrgetter
from typing import TypeVar, cast
from weakref import WeakValueDictionary

from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.terms import (
    Chars,
    Complement,
    Concat,
    Empty,
    Epsilon,
    Intersection,
    Regex,
    Repeat,
    Star,
    Union,
)

T = TypeVar("T", bound=Regex)

_LEAD_LENGTH = 12
# Past this a length bound is dropped, so that it never overflows a float.
_LONGEST_TRACKED = 2**62
_CONCAT, _UNION, _STAR, _REPEAT, _INTERSECTION, _COMPLEMENT = range(1, 7)

# Keys hold the ids of a term's parts, not the parts: the term keeps them alive, and the table nothing.
_table: WeakValueDictionary[object, Regex] = WeakValueDictionary()
_lock = threading.RLock()
_set = object.__setattr__

structural_order = attrgetter("size", "lead", "digest")


def live_terms() -> int:
    return len(_table)


def _new(
    kind: type[T],
    nullable: bool,
    size: int,
    shortest: int,
    longest: float,
    extended: bool,
    lead: str,
    digest: int,
) -> T:
    term = object.__new__(kind)
    _set(term, "nullable", nullable)
    _set(term, "size", size)
    _set(term, "shortest", shortest)
    _set(term, "longest", longest if longest < _LONGEST_TRACKED else inf)
    _set(term, "extended", extended)
    _set(term, "lead", lead)
    _set(term, "digest", digest)
    return term


def _publish(key: object, term: Regex) -> Regex:
    with _lock:
        return _table.setdefault(key, term)


EMPTY: Regex = _new(Empty, False, 0, 0, 0, False, "", 0)
EPSILON: Regex = _new(Epsilon, True, 0, 0, 0, False, "", 1)


def make_chars(chars: CharSet) -> Regex:
    found = _table.get(chars)
    if found is not None:
        return found
    term = _new(Chars, False, 1, 1, 1, False, chr(chars.bounds[0]), hash(chars.bounds))
    _set(term, "chars", chars)
    return _publish(chars, term)


def stem_of(term: Regex) -> int:
    if type(term) is Concat:
        return term.stem
    return 0 if term.nullable else term.digest


def make_concat(head: Regex, tail: Regex) -> Regex:
    key = (_CONCAT, id(head), id(tail))
    found = _table.get(key)
    if found is not None:
        return found
    term = _new(
        Concat,
        head.nullable and tail.nullable,
        head.size + tail.size + 1,
        head.shortest + tail.shortest,
        head.longest + tail.longest,
        head.extended or tail.extended,
        (head.lead + tail.lead)[:_LEAD_LENGTH],
        hash((_CONCAT, head.digest, tail.digest)),
    )
    _set(term, "head", head)
    _set(term, "tail", tail)
    _set(term, "last", tail.last if type(tail) is Concat else tail)
    _set(term, "stem", stem_of(head) if tail.nullable else hash((head.digest, stem_of(tail))))
    return _publish(key, term)


def make_union(parts: tuple[Regex, ...]) -> Regex:
    return _make_set(Union, parts)


def make_intersection(parts: tuple[Regex, ...]) -> Regex:
    return _make_set(Intersection, parts)


def _make_set(kind: type[Union | Intersection], parts: tuple[Regex, ...]) -> Regex:
    either = kind is Union
    tag = _UNION if either else _INTERSECTION
    key = (tag, *map(id, parts))
    found = _table.get(key)
    if found is not None:
        return found
    term = _new(
        cast("type[Regex]", kind),
        (any if either else all)([part.nullable for part in parts]),
        sum([part.size for part in parts]) + len(parts) - 1,
        (min if either else max)([part.shortest for part in parts]),
        (max if either else min)([part.longest for part in parts]),
        not either or any(part.extended for part in parts),
        (parts[0].lead + parts[1].lead)[:_LEAD_LENGTH],
        hash((tag, *[part.digest for part in parts])),
    )
    _set(term, "parts", parts)
    return _publish(key, term)


def make_star(body: Regex) -> Regex:
    return _make_unary(Star, _STAR, body, True, body.extended)


def make_complement(body: Regex) -> Regex:
    return _make_unary(Complement, _COMPLEMENT, body, not body.nullable, True)


def _make_unary(kind: type[Regex], tag: int, body: Regex, nullable: bool, extended: bool) -> Regex:
    key = (tag, id(body))
    found = _table.get(key)
    if found is not None:
        return found
    digest = hash((tag, body.digest))
    term = _new(kind, nullable, body.size + 1, 0 if nullable else 1, inf, extended, body.lead, digest)
    _set(term, "body", body)
    return _publish(key, term)


def make_repeat(body: Regex, low: int, high: int | None) -> Regex:
    key = (_REPEAT, id(body), low, high)
    found = _table.get(key)
    if found is not None:
        return found
    longest = inf if high is None or high >= _LONGEST_TRACKED else body.longest * high
    digest = hash((_REPEAT, body.digest, low, high or 0))
    term = _new(
        Repeat, low == 0, body.size + 1, body.shortest * low, longest, body.extended, body.lead, digest
    )
    _set(term, "body", body)
    _set(term, "low", low)
    _set(term, "high", high)
    return _publish(key, term)


ANY = make_chars(ALL_CHARS)
EVERYTHING = make_star(ANY)
