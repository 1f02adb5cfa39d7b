"""The laws by which a star swallows its neighbours: `(ε+r)r* = r*(ε+r) = r*` and `r+rs* = rs*`.

Both hold whatever `r` and `s` are, so they are stated on what the other laws leave of them.
"""

from __future__ import annotations

from weakref import WeakKeyDictionary

from regalg.core.interning import EPSILON, EVERYTHING, stem_of
from regalg.core.structure import alternatives, factors, split_first
from regalg.core.terms import Concat, Regex, Star, Union

# Comparing parts in pairs is quadratic, so a union with more rivals than this is left to `simplify`.
_MOST_RIVALS = 32

_pieces_of_stars: WeakKeyDictionary[Regex, frozenset[Regex]] = WeakKeyDictionary()


def _pieces(term: Regex) -> frozenset[Regex]:
    """The parts whose union has the same star as `term`: `a` and `b` for `a*(ε+b)`."""
    if type(term) is Star and term in _pieces_of_stars:
        return _pieces_of_stars[term]
    found: set[Regex] = set()
    seen = {EPSILON}
    pending = [term]
    while pending:
        part = pending.pop()
        if part in seen:
            continue
        seen.add(part)
        if type(part) is Star:
            pending += _pieces_of_stars.get(part) or (part.body,)
        elif type(part) is Union:
            pending += part.parts
        elif type(part) is Concat and part.nullable:
            pending += (part.head, part.tail)
        else:
            found.add(part)
    pieces = frozenset(found)
    if type(term) is Star:
        _pieces_of_stars[term] = pieces
    return pieces


def within_star(term: Regex, star: Regex) -> bool:
    """Whether `star` is a star and visibly contains `term*`."""
    return type(star) is Star and (star is EVERYTHING or _pieces(term) <= _pieces(star))


def drop_absorbed(parts: list[Regex]) -> list[Regex]:
    """The parts of a union, given in structural order, without those that a starred part contains."""
    rivals: dict[int, list[Regex]] = {}
    for part in parts:
        if type(part) is Star or (type(part) is Concat and type(part.last) is Star):
            rivals.setdefault(stem_of(part), []).append(part)
    if not rivals:
        return parts
    rivals = {stem: group for stem, group in rivals.items() if len(group) <= _MOST_RIVALS}
    stars = [part for part in rivals.get(0, ()) if type(part) is Star]
    spread: dict[Regex, list[Regex]] = {}
    for group in rivals.values():
        for part in group:
            if type(part) is Concat and type(part.head) is Union and _only_stars(part.tail):
                for choice in alternatives(part.head):
                    spread.setdefault(choice, []).append(part)
    dropped: set[Regex] = set()
    # Largest first, so that of two parts that contain each other the smaller stays.
    for part in reversed(parts):
        holders = [
            *spread.get(part, ()),
            *(star for star in stars if star is not part and within_star(part, star)),
            *(
                rival
                for rival in rivals.get(stem_of(part), ())
                if rival is not part and _extends(rival, part)
            ),
        ]
        if not dropped.issuperset(holders):
            dropped.add(part)
    return [part for part in parts if part not in dropped]


def _only_stars(term: Regex) -> bool:
    return term.nullable and all(type(factor) is Star for factor in factors(term))


def _extends(longer: Regex, shorter: Regex) -> bool:
    """Whether `longer` is `shorter` followed by stars, the first of which may have swallowed its end."""
    while longer is not EPSILON:
        head, tail = split_first(longer)
        other_head, other_tail = split_first(shorter)
        if head is not other_head:
            return shorter.nullable and _only_stars(longer) and within_star(shorter, head)
        longer, shorter = tail, other_tail
    return False
