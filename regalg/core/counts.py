"""Reasoning about counted repeats without unrolling them."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Iterable
from math import inf
from operator import itemgetter, le
from typing import TypeVar

from regalg.core.constructors import EMPTY, EPSILON, concat, repeat
from regalg.core.structure import split_first
from regalg.core.terms import Concat, Regex, Repeat, Star

T = TypeVar("T")
LeadingCount = tuple[tuple[Regex, Regex], int, float]
# The low and the negated high of each count in turn, so that smaller always means wider.
Bounds = tuple[float, ...]

# Fewer copies than this are read one by one.
_SHORTEST_LEAP = 8
# This bounds the counts in a profile and its rivals, which would be quadratic for `x{2}y{3}x{2}y{3}…`.
_MOST_COUNTS_COMPARED = 8


def leading_count(term: object) -> LeadingCount | None:
    """For `body{low,high}·rest` or `body*·rest`: `((body, rest), low, high)`."""
    head, rest = (term.head, term.tail) if type(term) is Concat else (term, EPSILON)
    if type(head) is Repeat:
        return (head.body, rest), head.low, head.high or inf
    return ((head.body, rest), 0, inf) if type(head) is Star else None


def widest_counts(terms: Iterable[T]) -> list[T]:
    """The terms of a union, less those that differ from another only by a narrower leading count.

    After `.*a` has met several a's, `.{0,200}` is under way several times over. Only the latest start
    matters, and keeping it alone turns exponentially many sets into 200.
    """
    kept: list[T] = []
    counted: dict[tuple[Regex, Regex], list[tuple[int, float, T]]] = {}
    for term in terms:
        if found := leading_count(term):
            counted.setdefault(found[0], []).append((found[1], -found[2], term))
        else:
            kept.append(term)
    for group in counted.values():
        reach = 0.0
        for _, negated_high, term in sorted(group, key=lambda entry: entry[:2]):
            if -negated_high > reach:
                reach = -negated_high
                kept.append(term)
    return kept


def contains(wide: Bounds, narrow: Bounds) -> bool:
    return all(map(le, wide, narrow))


class CountProfiles:
    """Terms as a skeleton and the bounds of its counts, to compare those that differ in several counts.

    The derivatives of `(a{1,32}b?){1,32}` are `a{0,i}b?(a{1,32}b?){0,j}`. They share a skeleton, and one
    contains another if neither its i nor its j is smaller.
    """

    def __init__(self) -> None:
        self._known: dict[object, tuple[object, Bounds]] = {EPSILON: (EPSILON, ())}
        self._skeletons: dict[Hashable, int] = {}

    def of(self, term: object) -> tuple[object, Bounds]:
        if not isinstance(term, Regex):
            return term, ()
        pending, suffix = [], term
        while suffix not in self._known:
            pending.append(suffix)
            suffix = split_first(suffix)[1]
        for suffix in reversed(pending):
            head, tail = split_first(suffix)
            skeleton, bounds = self._known[tail]
            if len(bounds) >= 2 * _MOST_COUNTS_COMPARED:
                skeleton, bounds = tail, ()
            if count := leading_count(head):
                head, bounds = count[0][0], (count[1], -count[2], *bounds)
            key = head, count is None, skeleton
            self._known[suffix] = self._skeletons.setdefault(key, len(self._skeletons)), bounds
        return self._known[term]

    def of_all(self, terms: Iterable[object]) -> tuple[object, Bounds]:
        skeletons, bounds = zip(*map(self.of, terms), strict=True)
        return skeletons, sum(bounds, ())

    def widest(self, terms: Iterable[T]) -> list[T]:
        groups: dict[object, list[tuple[Bounds, T]]] = {}
        for term in terms:
            skeleton, bounds = self.of(term)
            groups.setdefault(skeleton, []).append((bounds, term))
        kept: list[T] = []
        for group in groups.values():
            # In this order a term comes after all that contain it.
            widest: deque[Bounds] = deque(maxlen=_MOST_COUNTS_COMPARED)
            for bounds, term in sorted(group, key=itemgetter(0)):
                if not any(contains(wide, bounds) for wide in widest):
                    widest.append(bounds)
                    kept.append(term)
        return kept


def copies_to_next_bound(terms: Iterable[object]) -> tuple[int, list[LeadingCount]] | None:
    """If every term starts with a count that is far from its next bound: the copies up to the nearest.

    Until then no term moves on to its rest, and none starts or stops being nullable.
    """
    counts = []
    for term in terms:
        found = leading_count(term)
        if found is None or (found[1] < _SHORTEST_LEAP and found[0][1] is not EPSILON):
            return None
        counts.append(found)
    copies = min((low or high + 1 for _, low, high in counts), default=0)
    return (int(copies), counts) if _SHORTEST_LEAP <= copies < inf else None


def after_copies(count: LeadingCount, copies: int) -> Regex:
    (body, rest), low, high = count
    if copies > high:
        return EMPTY
    return concat(repeat(body, max(low - copies, 0), None if high == inf else int(high) - copies), rest)
