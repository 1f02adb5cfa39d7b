"""Unions and concatenations that keep terms small. Splitting into cases copies their shared parts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TypeVar

from regalg.core.constructors import EMPTY, concat, repeat
from regalg.core.count_arithmetic import Counts, added_counts, fits
from regalg.core.structure import split_first
from regalg.core.terms import Concat, Regex, Repeat, Star
from regalg.core.traversal import Nested, descend
from regalg.patterns.plain_terms import merged_union

K = TypeVar("K")


def then(first: Regex, second: Regex) -> Regex:
    """The concatenation, as one repeat where both repeat the same term."""
    (body, counts), (other, more) = counted(first), counted(second)
    total = added_counts(counts, more)
    return repeat(body, *total) if body is other and fits(total) else concat(first, second)


def counted(term: Regex) -> tuple[Regex, Counts]:
    """Any term as a repeat: its body and its counts."""
    if type(term) is Repeat:
        return term.body, (term.low, term.high)
    return (term.body, (0, None)) if type(term) is Star else (term, (1, 1))


def gathered(entries: Iterable[tuple[K, Regex]]) -> dict[K, Regex]:
    """The union of the terms under each key."""
    groups: dict[K, list[Regex]] = {}
    for key, term in entries:
        if term is not EMPTY:
            groups.setdefault(key, []).append(term)
    return {key: either(terms) for key, terms in groups.items()}


def united(tables: Iterable[Mapping[K, Regex]]) -> dict[K, Regex]:
    return gathered(entry for table in tables for entry in table.items())


def either(terms: list[Regex]) -> Regex:
    """The union, with shared ends written once: without this, n assertions could give 2ⁿ copies."""
    return terms[0] if len(terms) == 1 else descend(_either(terms))


def _either(terms: list[Regex]) -> Nested[Regex]:
    distinct = [term for term in dict.fromkeys(terms) if term is not EMPTY]
    if len(distinct) < 2:
        return distinct[0] if distinct else EMPTY
    by_last: dict[Regex, list[Regex]] = {}
    for term in distinct:
        by_last.setdefault(term.last if type(term) is Concat else term, []).append(term)
    parts = []
    for group in by_last.values():
        if len(group) == 1:
            parts += group
        else:
            openings, tail = _shared_tail(group)
            parts.append(concat((yield _either(openings)), tail))
    shared = []
    while len(parts) > 1 and len({split_first(part)[0] for part in parts}) == 1:
        shared.append(split_first(parts[0])[0])
        parts = [split_first(part)[1] for part in parts]
    return concat(*shared, merged_union(parts))


def _shared_tail(terms: list[Regex]) -> tuple[list[Regex], Regex]:
    """What each term has before the longest tail that they all share, and that tail."""
    tail = terms[0]
    for term in terms:
        while term is not tail:
            if term.size > tail.size:
                term = split_first(term)[1]
            else:
                tail = split_first(tail)[1]
    openings = []
    for term in terms:
        heads = []
        while term is not tail:
            head, term = split_first(term)
            heads.append(head)
        openings.append(concat(*heads))
    return openings, tail
