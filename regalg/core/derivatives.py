"""Partial derivatives (Antimirov, 1996), for every character at once.

The derivative of a term by a letter is what may follow that letter (Brzozowski, 1964). Antimirov keeps the
alternatives of a derivative apart, so they are the states of an NFA: after `a`, the term `(a+b)*ab` goes on
as `(a+b)*ab` or as `b`. A move `(mask, rest)` says that `rest` may follow any character of the minterms in
`mask`. An intersection moves as the product of its parts, and a complement by Brzozowski's whole derivative.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import inf
from typing import TypeVar

from regalg.budget import Meter
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.constructors import EMPTY, EPSILON, complement, concat, intersection, repeat, union
from regalg.core.counts import CountProfiles, widest_counts
from regalg.core.minterms import Minterms, multiply, pairing_work, split_by_mask
from regalg.core.structure import factors, links, subterms
from regalg.core.terms import Chars, Complement, Concat, Regex, Repeat, Star, Union

T = TypeVar("T")
Moves = list[tuple[int, Regex]]

# Counts up to this are unrolled, and not reasoned about.
_SMALL_COUNT = 4
_WORK_PER_NEW_TERM = 30
# Past this many moves for each term, a set of terms is expanded as one union. For the tails of 600 optional
# letters, `a?b?a?b?…`, that makes an inclusion 13 times as quick.
_MOVES_PER_TERM = 8


class _Masks(dict[Regex, int]):
    """The minterms of each `Chars` term, those that derivatives make by intersecting sets included."""

    def __init__(self, minterms: Minterms) -> None:
        self._minterms = minterms

    def __missing__(self, term: Chars) -> int:
        mask = self[term] = self._minterms.mask(term.chars)
        return mask


class Derivatives(dict[Regex, Moves]):
    """The moves of some terms and of their derivatives, computed when first looked up.

    One instance serves one operation. `more_sets` are further sets for the minterms to respect.
    An intersection moves to each combination of its parts' targets, which suits a search for one path, or
    with `whole_intersections` to one intersection of unions, which suits a deterministic walk.
    """

    def __init__(
        self,
        terms: Sequence[Regex],
        meter: Meter,
        more_sets: Iterable[CharSet] = (),
        *,
        readable_first: bool = False,
        whole_intersections: bool = False,
    ) -> None:
        inside = subterms(terms)
        sets = [*[term.chars for term in inside if type(term) is Chars], *more_sets]
        if any(term.extended for term in terms):
            sets.append(ALL_CHARS)
        self.minterms = Minterms(sets, readable_first=readable_first)
        self._masks = _Masks(self.minterms)
        counts = [term for term in inside if type(term) is Repeat and (term.high or term.low) > _SMALL_COUNT]
        # Whether there is a count worth reasoning about, as in `a{9}`, and one with a wide range: `a{2,9}`.
        self.has_counts = bool(counts)
        ranges = [term for term in counts if (term.high or inf) - term.low > _SMALL_COUNT]
        self.has_count_ranges = bool(ranges)
        self.largest_count = max([term.high or term.low for term in counts], default=0)
        # Whether such a range repeats more than one character, as `(ab){2,9}` does. A derivative may then
        # have it in the middle: `b(ab){1,8}`.
        self.has_compound_ranges = any(type(term.body) is not Chars for term in ranges)
        self.profiles = CountProfiles()
        self.all_classes = (1 << len(self.minterms.classes)) - 1
        self.meter = meter
        # Set once many terms have had many moves each: mostly the same ones, as with the tails of a?b?c?d?.
        self._moves_overlap = False
        self._whole_intersections = whole_intersections
        self._boolean_moves: dict[Regex, Moves] = {}
        self._united_moves: dict[Regex, Moves] = {}

    def __missing__(self, term: Regex) -> Moves:
        moves = self[term] = self.moves(term)
        return moves

    def moves(self, term: Regex) -> Moves:
        """The moves of one term, not cached."""
        if type(term) is Concat and type(term.head) is Chars:
            return [(self._masks[term.head], term.tail)]
        return self.of_union((term,))

    def widest(self, terms: Iterable[T]) -> list[T]:
        """The terms of a union, less those that differ from another only by narrower counts."""
        kept = widest_counts(terms)
        if not self.has_compound_ranges or len(kept) < 2:
            return kept
        self.meter.spend(0, 4 * len(kept))
        return self.profiles.widest(kept)

    def clear(self) -> None:
        super().clear()
        self.profiles = CountProfiles()
        self._boolean_moves.clear()
        self._united_moves.clear()

    def of_each(self, terms: Sequence[Regex]) -> Moves:
        """The moves of all the terms, from the cache of each unless that has proved wasteful."""
        moves: Moves = []
        most = _MOVES_PER_TERM * (len(terms) + _MOVES_PER_TERM)
        for term in () if self._moves_overlap else terms:
            moves += self[term]
            if len(moves) > most and len(terms) > _MOVES_PER_TERM:
                self._moves_overlap = True
                break
        return self.of_union(terms) if self._moves_overlap else moves

    def of_union(self, terms: Sequence[Regex]) -> Moves:
        """The moves of all the terms together, visiting what they share once. Not cached."""
        moves, needed = self._expand(terms)
        if not needed:
            return moves
        # Intersections and complements need the moves of their operands first, to any depth.
        while needed:
            boolean = needed[-1]
            if boolean not in self._boolean_moves:
                waiting = len(needed)
                for operand in links(boolean):
                    if operand not in self:
                        moves, deeper = self._expand((operand,))
                        needed += deeper
                        if not deeper:
                            self[operand] = moves
                if len(needed) > waiting:
                    continue
                self._boolean_moves[boolean] = self._combine(boolean)
            needed.pop()
        return self._expand(terms)[0]

    def _expand(self, terms: Sequence[Regex]) -> tuple[Moves, list[Regex]]:
        """The moves, which are complete only if no Boolean term is listed as still needed."""
        masks = self._masks
        found: dict[Regex, int] = {}
        needed: list[Regex] = []
        seen: set[tuple[Regex, Regex]] = set()
        pending = [(term, EPSILON) for term in reversed(terms)]
        while pending:
            entry = term, rest = pending.pop()
            if type(term) is Chars:
                found[rest] = found.get(rest, 0) | masks[term]
                continue
            if entry in seen:
                continue
            seen.add(entry)
            if type(term) is Concat:
                if rest is EPSILON:
                    if term.head.nullable:
                        pending.append((term.tail, rest))
                    pending.append((term.head, term.tail))
                else:
                    pending += self._openings(term, rest)
            elif type(term) is Union:
                pending += [(part, rest) for part in reversed(term.parts)]
            elif type(term) is Star:
                pending.append((term.body, concat(term, rest)))
            elif type(term) is Repeat:
                self.meter.spend(0, _WORK_PER_NEW_TERM)
                fewer = repeat(term.body, max(term.low - 1, 0), term.high and term.high - 1)
                pending.append((term.body, concat(fewer, rest)))
            elif term in self._boolean_moves:
                for mask, target in self._boolean_moves[term]:
                    target = concat(target, rest)
                    found[target] = found.get(target, 0) | mask
            elif term.extended:
                needed.append(term)
        self.meter.spend(0, 4 * len(seen) + len(found))
        return [(mask, target) for target, mask in found.items()], needed

    def _openings(self, term: Regex, rest: Regex) -> list[tuple[Regex, Regex]]:
        """The factors of `term` that can read its first character, last first, each with what follows."""
        openings: list[tuple[Regex, Regex]] = []
        parts = factors(term)
        for index in reversed(range(len(parts))):
            if not parts[index].nullable:
                openings.clear()
            openings.append((parts[index], rest))
            if index:
                rest = concat(parts[index], rest)
        self.meter.spend(0, 4 * len(parts))
        return openings

    def _combine(self, boolean: Regex) -> Moves:
        if type(boolean) is Complement:
            moves = [(mask, complement(target)) for mask, target in self._united(boolean.body)]
        else:
            choices: list[tuple[int, tuple[Regex, ...]]] = [(self.all_classes, ())]
            for part in links(boolean):
                own = self._united(part) if self._whole_intersections else self[part]
                self.meter.spend(0, pairing_work(choices, own))
                choices = multiply(choices, [move for move in own if move[1] is not EMPTY])
                self.meter.spend(0, len(choices) * 4)
            self.meter.spend(0, _WORK_PER_NEW_TERM * len(choices))
            moves = [(mask, intersection(*chosen)) for mask, chosen in choices]
        return [(mask, term) for mask, term in moves if term is not EMPTY and term.shortest <= term.longest]

    def _united(self, term: Regex) -> Moves:
        """Brzozowski's derivatives: one move for every minterm, to ∅ if need be."""
        if term not in self._united_moves:
            regions = split_by_mask(self[term], self.all_classes)
            self.meter.spend(0, sum(_WORK_PER_NEW_TERM + 6 * len(targets) for _, targets in regions))
            self._united_moves[term] = [(mask, union(*self.widest(targets))) for mask, targets in regions]
        return self._united_moves[term]
