"""Minterms: the classes of characters that a problem's sets cannot tell apart.

A move is a mask of minterms and a target. The functions here split lists of moves, and run them side by side.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import TypeVar

from regalg.core.charset import CharSet

S = TypeVar("S")
T = TypeVar("T")

# Past this many masks, comparing each with each costs more than indexing them by minterm. Comparing two
# lists of 2,000 words with different first letters would take about 4 times as long.
_MOST_COMPARED = 48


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


def split_by_mask(moves: Iterable[tuple[int, T]], classes: int) -> list[tuple[int, list[T]]]:
    """Make moves deterministic: disjoint masks that cover `classes`, each with all its targets."""
    by_mask: dict[int, list[T]] = {}
    for mask, target in moves:
        by_mask.setdefault(mask, []).append(target)
    if len(by_mask) > _MOST_COMPARED:
        return _split_by_minterm(by_mask, classes)
    regions: list[tuple[int, list[T]]] = [(classes, [])] if classes else []
    for mask, targets in by_mask.items():
        for index in range(len(regions)):
            region, reached = regions[index]
            shared = region & mask
            if shared == region:
                reached += targets
            elif shared:
                regions[index] = (region ^ shared, reached)
                regions.append((shared, reached + targets))
    return regions


def _split_by_minterm(by_mask: dict[int, list[T]], classes: int) -> list[tuple[int, list[T]]]:
    owners: dict[int, list[int]] = {}
    for number, mask in enumerate(by_mask):
        for minterm in bits(mask):
            owners.setdefault(minterm, []).append(number)
    regions: dict[tuple[int, ...], int] = {}
    for minterm, numbers in owners.items():
        key = tuple(numbers)
        regions[key] = regions.get(key, 0) | 1 << minterm
    if rest := classes - sum(regions.values()):
        regions[()] = rest
    targets = list(by_mask.values())
    return [(mask, [target for number in key for target in targets[number]]) for key, mask in regions.items()]


def pair_up(left: Sequence[tuple[int, S]], right: Sequence[tuple[int, T]]) -> list[tuple[int, S, T]]:
    """Each pair of a left and a right move that share minterms: those minterms, and the two targets."""
    if len(left) <= _MOST_COMPARED or len(right) <= _MOST_COMPARED:
        return [(shared, a, b) for mask, a in left for other, b in right if (shared := mask & other)]
    # So many moves are mostly on one minterm each, and those can be looked up.
    single: dict[int, list[tuple[int, T]]] = {}
    for move in right:
        single.setdefault(move[0].bit_length() if move[0].bit_count() == 1 else 0, []).append(move)
    wide = single.pop(0, [])
    return [
        (shared, a, b)
        for mask, a in left
        for other, b in (single.get(mask.bit_length(), []) + wide if mask.bit_count() == 1 else right)
        if (shared := mask & other)
    ]


def multiply(
    choices: Sequence[tuple[int, tuple[T, ...]]], moves: Sequence[tuple[int, T]]
) -> list[tuple[int, tuple[T, ...]]]:
    """Extend each choice of targets by each move that shares a minterm with it."""
    return [(shared, (*chosen, target)) for shared, chosen, target in pair_up(choices, moves)]


def pairing_work(left: Sequence[object], right: Sequence[object]) -> int:
    """About what `pair_up` costs, apart from the pairs that it finds."""
    fewer, more = sorted((len(left), len(right)))
    return more * min(fewer, _MOST_COMPARED) // 4
