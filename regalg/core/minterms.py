"""Minterms: the classes of characters that a problem's sets cannot tell apart."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise

from regalg.core.charset import CharSet


class Minterms:
    """Splits some sets into disjoint classes, so that each set is a bit mask over `classes`.

    Characters in none of the sets have no class. Classes are in code point order, or with
    `readable_first` in the order that witnesses prefer.

    >>> minterms = Minterms([CharSet.of("abc"), CharSet.of("cd")])
    >>> ["".join(chars) for chars in minterms.classes], bin(minterms.masks[CharSet.of("cd")])
    (['ab', 'c', 'd'], '0b110')
    """

    __slots__ = ("_indices", "_starts", "classes", "masks")

    def __init__(self, sets: Iterable[CharSet], *, readable_first: bool = False) -> None:
        distinct = list(dict.fromkeys(sets))
        toggles: dict[int, int] = {}
        for number, chars in enumerate(distinct):
            bit = 1 << number
            for bound in chars.bounds:
                toggles[bound] = toggles.get(bound, 0) ^ bit
        bounds_by_owners: dict[int, list[int]] = {}
        owners = 0
        for span in pairwise(sorted(toggles)):
            owners ^= toggles[span[0]]
            if owners:
                bounds_by_owners.setdefault(owners, []).extend(span)
        found = [(CharSet(tuple(bounds)), owners) for owners, bounds in bounds_by_owners.items()]
        if readable_first:
            found.sort(key=lambda entry: entry[0].readability())
        masks = [0] * len(distinct)
        for index, (_, owners) in enumerate(found):
            for number in bits(owners):
                masks[number] |= 1 << index
        self.classes = tuple(chars for chars, _ in found)
        self.masks = dict(zip(distinct, masks, strict=True))
        self._starts: list[int] = []
        self._indices: list[int | None] = []

    def index(self, character: str) -> int | None:
        """The index of the class that holds `character`."""
        if not self._starts:
            marks: dict[int, int | None] = {0: None}
            marks.update((end, None) for chars in self.classes for end in chars.bounds[1::2])
            marks.update((first, i) for i, chars in enumerate(self.classes) for first in chars.bounds[::2])
            starts = sorted(marks)
            self._indices = [marks[start] for start in starts]
            self._starts = starts
        return self._indices[bisect_right(self._starts, ord(character)) - 1]

    def mask(self, chars: CharSet) -> int:
        """The classes that make up `chars`, which must be a union of classes."""
        if chars in self.masks:
            return self.masks[chars]
        return sum(1 << index for index, member in enumerate(self.classes) if chr(member.bounds[0]) in chars)

    def chars(self, mask: int) -> CharSet:
        return CharSet.union_of(self.classes[index] for index in bits(mask))


def bits(mask: int) -> Iterator[int]:
    """The positions of the set bits, rising."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
