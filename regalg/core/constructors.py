"""Smart constructors: the only way to make a term. They apply the cheap laws and never search.

Among those laws, a star swallows its neighbours: `(ε+r)r* = r*(ε+r) = r*` and `r+rs* = rs*`. Other laws may
already have reshaped `r`: for `r = a+b` the union is the flat `a+b+(a+b)s*`, and for `r = a(ε+b)` and `s = b`
it is `a(ε+b)+ab*`. The checks at the end of this file see through that.
"""

from __future__ import annotations

from collections.abc import Sequence
from weakref import WeakKeyDictionary

from regalg.core import interning
from regalg.core.charset import CharSet
from regalg.core.count_arithmetic import multiplied_counts
from regalg.core.interning import (
    make_chars,
    make_concat,
    make_repeat,
    make_set,
    make_unary,
    stem_of,
    structural_order,
)
from regalg.core.structure import alternatives, factors, split_first
from regalg.core.terms import Chars, Complement, Concat, Intersection, Regex, Repeat, Star, Union

ANY, EMPTY, EPSILON, EVERYTHING = interning.ANY, interning.EMPTY, interning.EPSILON, interning.EVERYTHING

# Parts that end in a star and share a stem are compared in pairs, so larger groups are left to `simplify`.
# That keeps a union such as `xa*+xb*+…` linear to build.
_LARGEST_GROUP = 32

_pieces_of_stars: WeakKeyDictionary[Regex, frozenset[Regex]] = WeakKeyDictionary()


def chars(members: CharSet) -> Regex:
    return make_chars(members) if members.bounds else EMPTY


def word(text: str) -> Regex:
    letters = {letter: make_chars(CharSet.single(letter)) for letter in set(text)}
    return concat(*map(letters.__getitem__, text))


def concat(*terms: Regex) -> Regex:
    """Concatenate. The cost is the length of all but the last operand."""
    if EMPTY in terms:
        return EMPTY
    result = EPSILON
    for term in reversed(terms):
        if result is EPSILON:
            result = term
        elif type(term) is Concat:
            for factor in reversed(factors(term)):
                result = _prepend(factor, result)
        elif not term.nullable:
            result = make_concat(term, result)
        elif term is not EPSILON:
            result = _prepend(term, result)
    return result


def _prepend(head: Regex, tail: Regex) -> Regex:
    """`head` then `tail`, less the nullable factors at the joint that a star beside them swallows."""
    while head.nullable:
        following, rest = split_first(tail)
        if not following.nullable or (type(head) is not Star and type(following) is not Star):
            break
        swallows, is_swallowed = _within_star(following, head), _within_star(head, following)
        if is_swallowed and not (swallows and structural_order(head) < structural_order(following)):
            return tail
        if not swallows:
            break
        if rest is EPSILON:
            return head
        tail = rest
    return make_concat(head, tail)


def _members(kind: type[Union | Intersection], terms: Sequence[Regex]) -> set[Regex]:
    members: set[Regex] = set()
    for term in terms:
        if isinstance(term, kind):
            members.update(term.parts)
        else:
            members.add(term)
    return members


def union(*terms: Regex) -> Regex:
    if len(terms) == 1:
        return terms[0]
    members = _members(Union, terms)
    members.discard(EMPTY)
    if EVERYTHING in members:
        return EVERYTHING
    if EPSILON in members and sum(member.nullable for member in members) > 1:
        members.remove(EPSILON)
    if len(members) < 2:
        return members.pop() if members else EMPTY
    parts = _drop_absorbed(sorted(members, key=structural_order))
    return parts[0] if len(parts) == 1 else make_set(Union, tuple(parts))


def optional(body: Regex) -> Regex:
    if body.nullable or type(body) is Union or body is EMPTY:
        return union(EPSILON, body)
    return make_set(Union, (EPSILON, body))


def _without_epsilon(term: Regex) -> Regex:
    return union(*term.parts[1:]) if type(term) is Union and term.parts[0] is EPSILON else term


def star(body: Regex) -> Regex:
    body = _without_epsilon(body)
    if body is EMPTY or body is EPSILON:
        return EPSILON
    return body if type(body) is Star else make_unary(Star, body)


def repeat(body: Regex, low: int, high: int | None) -> Regex:
    """From `low` to `high` copies of `body`, or at least `low` where `high` is None."""
    if low < 0 or (high is not None and high < low):
        raise ValueError(f"cannot repeat from {low} to {high} times")
    if high == 0 or body is EPSILON:
        return EPSILON
    if body is EMPTY:
        return EMPTY if low else EPSILON
    if type(body) is Star:
        return body
    if high == 1:
        return body if low else optional(body)
    if body.nullable:
        low = 0
    if low == 0 and high is None:
        return star(body)
    body = _without_epsilon(body)
    while type(body) is Repeat and (counts := multiplied_counts((body.low, body.high), (low, high))):
        body, (low, high) = body.body, counts
    return star(body) if low == 0 and high is None else make_repeat(body, low, high)


def intersection(*terms: Regex) -> Regex:
    members = _members(Intersection, terms)
    members.discard(EVERYTHING)
    if len(members) < 2:
        return members.pop() if members else EVERYTHING
    if EPSILON in members:
        return EPSILON if all(member.nullable for member in members) else EMPTY
    if EMPTY in members or any(type(member) is Complement and member.body in members for member in members):
        return EMPTY
    sets = [member for member in members if type(member) is Chars]
    if len(sets) > 1:
        common = ~CharSet.union_of(~member.chars for member in sets)
        return intersection(chars(common), *members.difference(sets))
    return make_set(Intersection, tuple(sorted(members, key=structural_order)))


def complement(body: Regex) -> Regex:
    if type(body) is Complement:
        return body.body
    if body is EMPTY:
        return EVERYTHING
    return EMPTY if body is EVERYTHING else make_unary(Complement, body)


def rebuild(term: Regex, parts: Sequence[Regex]) -> Regex:
    """The operator of `term` on other operands."""
    match term:
        case Concat():
            return concat(*parts)
        case Union():
            return union(*parts)
        case Intersection():
            return intersection(*parts)
        case Star():
            return star(parts[0])
        case Repeat():
            return repeat(parts[0], term.low, term.high)
        case Complement():
            return complement(parts[0])
    return term


def _pieces(term: Regex) -> frozenset[Regex]:
    """The parts whose union has the same star as `term`: `a` and `b` for `a*(ε+b)`."""
    if type(term) is Star and (known := _pieces_of_stars.get(term)):
        return known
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


def _within_star(term: Regex, star: Regex) -> bool:
    """Whether `star` is a star and visibly contains `term*`."""
    if type(star) is not Star or star is EVERYTHING:
        return star is EVERYTHING
    return _pieces(term) <= _pieces(star)


def _drop_absorbed(parts: list[Regex]) -> list[Regex]:
    """The parts of a union, given in structural order, without those that a starred part contains."""
    by_stem: dict[int, list[Regex]] = {}
    for part in parts:
        if type(part) is Star or (type(part) is Concat and type(part.last) is Star):
            by_stem.setdefault(stem_of(part), []).append(part)
    if not by_stem:
        return parts
    by_stem = {stem: group for stem, group in by_stem.items() if len(group) <= _LARGEST_GROUP}
    stars = [part for part in by_stem.get(0, ()) if type(part) is Star]
    by_choice: dict[Regex, list[Regex]] = {}
    for group in by_stem.values():
        for part in group:
            if type(part) is Concat and type(part.head) is Union and _only_stars(part.tail):
                for choice in alternatives(part.head):
                    by_choice.setdefault(choice, []).append(part)
    dropped: set[Regex] = set()
    # Largest first, so that of two parts that contain each other the smaller stays.
    for part in reversed(parts):
        same_stem = by_stem.get(stem_of(part), ())
        absorbers = [
            *by_choice.get(part, ()),
            *(star for star in stars if star is not part and _within_star(part, star)),
            *(other for other in same_stem if other is not part and _extends(other, part)),
        ]
        if not dropped.issuperset(absorbers):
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
            return shorter.nullable and _only_stars(longer) and _within_star(shorter, head)
        longer, shorter = tail, other_tail
    return False
