"""Sets of characters, stored as intervals of code points."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator

import attrs

CODE_POINTS = 0x110000

# Half-open ranges, most readable first: a-z, 0-9, A-Z, the rest of visible ASCII, space.
_READABLE_ASCII = ((97, 123), (48, 58), (65, 91), (33, 127), (32, 33))
_FAMILIAR_CONTROLS = "\n\t\r"
# A range is searched only this far for a printable member, since most of Unicode has none.
_PRINTABLE_SEARCH_WIDTH = 64


@attrs.frozen(repr=False, cache_hash=True)
class CharSet:
    """An immutable set of characters.

    `bounds` rises strictly and alternates: the first code point in, the first one out, and so on.

    >>> "".join(CharSet.between("a", "e") - CharSet.of("bd"))
    'ace'
    """

    bounds: tuple[int, ...] = ()

    @staticmethod
    def of(characters: Iterable[str]) -> CharSet:
        return CharSet.from_ranges((code, code) for code in map(ord, characters))

    @staticmethod
    def single(character: str) -> CharSet:
        code = ord(character)
        return CharSet((code, code + 1))

    @staticmethod
    def of_symbol(symbol: str | CharSet) -> CharSet:
        return CharSet.single(symbol) if isinstance(symbol, str) else symbol

    @staticmethod
    def between(first: str, last: str) -> CharSet:
        return CharSet.from_ranges([(ord(first), ord(last))])

    @staticmethod
    def from_ranges(ranges: Iterable[tuple[int, int]]) -> CharSet:
        """The union of inclusive ranges of code points, in any order."""
        bounds: list[int] = []
        for first, last in sorted(ranges):
            if bounds and first <= bounds[-1]:
                bounds[-1] = max(bounds[-1], last + 1)
            elif first <= last:
                bounds += (first, last + 1)
        return CharSet(tuple(bounds))

    @staticmethod
    def union_of(sets: Iterable[CharSet]) -> CharSet:
        return CharSet.from_ranges(span for chars in sets for span in chars.ranges())

    def ranges(self) -> list[tuple[int, int]]:
        """The inclusive ranges of code points, rising."""
        return [(first, end - 1) for first, end in zip(self.bounds[::2], self.bounds[1::2], strict=True)]

    @property
    def letter(self) -> str | None:
        """The only member, or None where there is not exactly one."""
        bounds = self.bounds
        return chr(bounds[0]) if len(bounds) == 2 and bounds[1] - bounds[0] == 1 else None

    def readable(self) -> str:
        """The member of this non-empty set that is easiest to read in a witness."""
        return self.readability()[1]

    def readability(self) -> tuple[int, str]:
        """A sort key, lower for sets with a more readable member, and that member."""
        bounds = self.bounds
        for rank, (first, end) in enumerate(_READABLE_ASCII):
            index = bisect_right(bounds, first)
            if index & 1:
                return rank, chr(first)
            if index < len(bounds) and bounds[index] < end:
                return rank, chr(bounds[index])
        rank = len(_READABLE_ASCII)
        for first, last in self.ranges():
            for code in range(first, min(last + 1, first + _PRINTABLE_SEARCH_WIDTH)):
                if chr(code).isprintable():
                    return rank, chr(code)
        return next(
            ((rank + 1, char) for char in _FAMILIAR_CONTROLS if char in self), (rank + 2, chr(bounds[0]))
        )

    def __contains__(self, character: str) -> bool:
        return bisect_right(self.bounds, ord(character)) & 1 == 1

    def __iter__(self) -> Iterator[str]:
        return (chr(code) for first, last in self.ranges() for code in range(first, last + 1))

    def __len__(self) -> int:
        return sum(self.bounds[1::2]) - sum(self.bounds[::2])

    def __bool__(self) -> bool:
        return bool(self.bounds)

    def __invert__(self) -> CharSet:
        bounds = self.bounds[1:] if self.bounds[:1] == (0,) else (0, *self.bounds)
        return CharSet(bounds[:-1] if bounds[-1] == CODE_POINTS else (*bounds, CODE_POINTS))

    def __and__(self, other: CharSet) -> CharSet:
        few, many = sorted((self.bounds, other.bounds), key=len)
        bounds: list[int] = []
        for first, end in zip(few[::2], few[1::2], strict=True):
            left, right = bisect_right(many, first), bisect_left(many, end)
            if left & 1:
                bounds.append(first)
            bounds += many[left:right]
            if right & 1:
                bounds.append(end)
        return CharSet(tuple(bounds))

    def __or__(self, other: CharSet) -> CharSet:
        return ~(~self & ~other)

    def __sub__(self, other: CharSet) -> CharSet:
        return self & ~other

    def __le__(self, other: CharSet) -> bool:
        return self & other == self

    def __repr__(self) -> str:
        spans = (repr(chr(a)) if a == b else f"{chr(a)!r}-{chr(b)!r}" for a, b in self.ranges())
        return f"<CharSet {' '.join(spans)}>"


NO_CHARS = CharSet()
ALL_CHARS = CharSet((0, CODE_POINTS))
ASCII_CHARS = CharSet((0, 128))
ALPHANUMERIC = CharSet((48, 58, 65, 91, 97, 123))
