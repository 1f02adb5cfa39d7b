"""Bit-parallel matching: Glushkov's position automaton, with all its active states in one integer.

A position is one occurrence of a character set, with counts written out. Reading a letter takes the active
positions to those that may follow them, and keeps the ones that hold the letter. Most positions are followed
by their neighbour, so that is mostly one shift, as in Shift-And (Baeza-Yates and Gonnet, 1992). In
`[ab]*a[ab]{20}`, a shift advances every attempt that is under way, and a table serves the loop. So a letter
costs the same however many of the DFA's two million states the text visits.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from regalg.budget import check_clock
from regalg.core.charset import CharSet
from regalg.core.minterms import bits
from regalg.core.structure import operands
from regalg.core.terms import Chars, Regex, Repeat, Star, Union
from regalg.core.traversal import Nested, descend

# Larger terms are left to derivatives. The work is the positions in all links: quadratic for `a?b?a?b?…`.
_MOST_POSITIONS = 20_000
_MOST_WORK = 400_000
# A link with no more edges than this is split into shifts, which the copies of a count then share. By the
# table, `[ab]*a(?:a|b|ab){20}` takes about 6 times as long.
_MOST_EDGES_SHIFTED = 36
# Fewer sources than this are served by the table, whose keys they can only multiply by 2 ** this. More get
# a test of their own, without which `.*=[^;]{20,300};.*x` takes about 5 times as long.
_WIDE = 6
# Each shift and each wide link costs a step for every letter.
_MOST_SHIFTS = 16
_MOST_WIDE_LINKS = 32
_MOST_REMEMBERED = 4_000
_LETTERS_BETWEEN_CHECKS = 8_192


class _TooLargeError(Exception):
    pass


class _Ends(NamedTuple):
    """The positions at which the words of a term start and end."""

    first: list[int]
    last: list[int]


class _Positions:
    """Position 0 stands before the text. Each of a link's sources may be followed by each of its targets."""

    def __init__(self, term: Regex) -> None:
        self.holding: dict[CharSet, list[int]] = {}
        self.links: list[tuple[list[int], list[int]]] = []
        self._count = self._work = 0
        first, last = descend(self._visit(term))
        self._link([0], first)
        self.final = [0, *last] if term.nullable else last

    def _link(self, sources: list[int], targets: list[int]) -> None:
        self._spend(len(sources) + len(targets))
        self.links.append((sources, targets))

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > _MOST_WORK or self._count > _MOST_POSITIONS:
            raise _TooLargeError

    def _position(self, chars: CharSet) -> _Ends:
        self._count += 1
        self.holding.setdefault(chars, []).append(self._count)
        return _Ends([self._count], [self._count])

    def _visit(self, term: Regex) -> Nested[_Ends]:
        if type(term) is Chars:
            ends = self._position(term.chars)
        elif type(term) is Union:
            ends = yield from self._union(term.parts)
        elif type(term) is Star:
            ends = yield from self._copies(term.body, 0, None)
        elif type(term) is Repeat:
            ends = yield from self._copies(term.body, term.low, term.high)
        else:
            # ε and ∅ have no operands, and so no positions.
            ends = yield from self._sequence(operands(term))
        self._spend(1 + len(ends.first) + len(ends.last))
        return ends

    def _union(self, parts: Sequence[Regex]) -> Nested[_Ends]:
        sets = [part.chars for part in parts if type(part) is Chars]
        ends = self._position(CharSet.union_of(sets)) if sets else _Ends([], [])
        for part in parts:
            if type(part) is not Chars:
                first, last = yield self._visit(part)
                ends.first.extend(first)
                ends.last.extend(last)
        return ends

    def _sequence(self, parts: Sequence[Regex]) -> Nested[_Ends]:
        first: list[int] = []
        last: list[int] = []
        may_be_empty = True
        for part in parts:
            ends = yield self._visit(part)
            self._link(last, ends.first)
            first += ends.first if may_be_empty else ()
            last = last + ends.last if part.nullable else ends.last
            may_be_empty &= part.nullable
        return _Ends(first, last)

    def _copies(self, body: Regex, low: int, high: int | None) -> Nested[_Ends]:
        """No copy is skipped: if the body is nullable, `low` is 0, and the empty copies can come last."""
        ends = yield self._visit(body)
        whole = _Ends(ends.first, [*ends.last] if low < 2 else [])
        for copy in range(2, (high or low) + 1):
            earlier, ends = ends, (yield self._visit(body))
            self._link(earlier.last, ends.first)
            whole.last.extend(ends.last if copy >= low else ())
        if high is None:
            self._link(ends.last, ends.first)
        return whole


class BitParallelMatcher:
    """The edges are sorted into shifts, links with many sources, and the irregular rest."""

    def __init__(self, positions: _Positions) -> None:
        self._final = _mask(positions.final)
        self._holding = [(chars, _mask(places)) for chars, places in positions.holding.items()]
        by_distance: dict[int, list[int]] = {}
        wide: dict[int, int] = {}
        self._irregular: dict[int, list[list[int]]] = {}
        for sources, targets in positions.links:
            if len(sources) * len(targets) <= _MOST_EDGES_SHIFTED:
                for source in sources:
                    for target in targets:
                        by_distance.setdefault(target - source, []).append(source)
            elif len(sources) >= _WIDE:
                wide[_mask(targets)] = wide.get(_mask(targets), 0) | _mask(sources)
                if len(wide) > _MOST_WIDE_LINKS:
                    raise _TooLargeError
            else:
                for source in sources:
                    self._irregular.setdefault(source, []).append(targets)
        self._links = [(sources, targets) for targets, sources in wide.items()]
        self._stepping = _mask(by_distance.pop(1, ()))
        self._shifts: list[tuple[int, int]] = []
        for distance, sources in sorted(by_distance.items(), key=lambda entry: -len(entry[1])):
            if len(sources) >= _WIDE and len(self._shifts) < _MOST_SHIFTS:
                self._shifts.append((_mask(sources), distance))
            else:
                for source in sources:
                    self._irregular.setdefault(source, []).append([source + distance])
        self._irregular_mask = _mask(self._irregular)
        self._by_letter: dict[str, int] = {}
        self._followers: dict[int, int] = {}

    @staticmethod
    def of(term: Regex) -> BitParallelMatcher | None:
        """None if the term has an intersection or a complement, or is too large with its counts unrolled."""
        try:
            return None if term.extended else BitParallelMatcher(_Positions(term))
        except _TooLargeError:
            return None

    def matches(self, word: str) -> bool:
        stepping, shifts, links = self._stepping, self._shifts, self._links
        irregular, followers = self._irregular_mask, self._followers
        has_jumps = bool(shifts or links)
        active = 1
        for start in range(0, len(word), _LETTERS_BETWEEN_CHECKS):
            check_clock("matching")
            for holders in self._holders(word[start : start + _LETTERS_BETWEEN_CHECKS]):
                try:
                    following = (active & stepping) << 1 | followers[active & irregular]
                except KeyError:
                    following = (active & stepping) << 1 | self._follow(active & irregular)
                if has_jumps:
                    for sources, distance in shifts:
                        moving = active & sources
                        following |= moving << distance if distance > 0 else moving >> -distance
                    for sources, targets in links:
                        if active & sources:
                            following |= targets
                if not (active := following & holders):
                    return False
        return bool(active & self._final)

    def _holders(self, text: str) -> Iterator[int]:
        """For each letter, the positions that hold it."""
        known = self._by_letter
        if len(known) > _MOST_REMEMBERED:
            known.clear()
        for letter in set(text).difference(known):
            known[letter] = sum(mask for chars, mask in self._holding if letter in chars)
        return map(known.__getitem__, text)

    def _follow(self, sources: int) -> int:
        if len(self._followers) > _MOST_REMEMBERED:
            self._followers.clear()
        groups = [group for source in bits(sources) for group in self._irregular[source]]
        return self._followers.setdefault(sources, _mask(chain.from_iterable(groups)))


def _mask(positions: Iterable[int]) -> int:
    return sum(1 << position for position in set(positions))
