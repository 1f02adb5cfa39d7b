"""The coarsest partition of a DFA's states, in O(m log n) for n states and m moves (Hopcroft, 1971).

Start with a block for each colour, such as accepting or not. A block splits when some of its states move
into a *splitter* block on a letter and others do not. Of the two halves only the smaller need serve as a
splitter again. Missing moves are never filled in, as in Valmari and Lehtinen (2008).
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from operator import itemgetter

from regalg.budget import check_clock

Rows = Sequence[dict[int, int]]

# A table with fewer than one cell in this many filled is too sparse for whole rounds to pay: for 1,000
# words with different letters, they take 46 times as long.
_SPARSEST = 6
_SPLITTERS_BETWEEN_CLOCK_CHECKS = 4096


def coarsest_partition(rows: Rows, colours: Sequence[object]) -> list[int]:
    """A number for each state's block. States share one only if no word leads them to different colours."""
    columns = set().union(*rows)
    if len(rows) < 2 or len(rows) * len(columns) > _SPARSEST * sum(map(len, rows)):
        return _hopcroft(rows, colours)
    # Moore's rounds split every block at once, inside built-ins. A logarithmic number keeps the bound. Where
    # they suffice, as for `[ab]*a[ab]{13}`, Hopcroft's algorithm alone takes 2.6 times as long.
    gathers = [itemgetter(*[row.get(column, -1) for row in rows]) for column in columns]
    numbers: dict[object, int] = {}
    block_of = list(map(numbers.setdefault, colours, count()))
    for _ in range(2 * len(rows).bit_length() + 2):
        blocks, numbers = len(numbers), {}
        check_clock("minimising", blocks)
        padded = [*block_of, -1]
        signatures = zip(block_of, *[gather(padded) for gather in gathers], strict=True)
        block_of = list(map(numbers.setdefault, signatures, count()))
        if len(numbers) in (blocks, len(rows)):
            return block_of
    return _hopcroft(rows, block_of)


def blocks_by_colour(colours: Sequence[object]) -> tuple[list[int], list[set[int]]]:
    """A first partition, as the number of each state's block and as the states of each block."""
    numbers: dict[object, int] = {}
    block_of = [numbers.setdefault(colour, len(numbers)) for colour in colours]
    blocks: list[set[int]] = [set() for _ in numbers]
    for state, number in enumerate(block_of):
        blocks[number].add(state)
    return block_of, blocks


def _hopcroft(rows: Rows, colours: Sequence[object]) -> list[int]:
    """Hopcroft's algorithm for partial automata: every first block is a splitter."""
    arrivals: list[list[tuple[int, int]]] = [[] for _ in rows]
    for source, row in enumerate(rows):
        for column, target in row.items():
            arrivals[target].append((column, source))
    block_of, blocks = blocks_by_colour(colours)
    # A split gives the new number to the smaller half, so using each number once is enough.
    for turn, splitter in enumerate(blocks):
        if len(blocks) == len(rows):
            break
        if turn % _SPLITTERS_BETWEEN_CLOCK_CHECKS == 0:
            check_clock("minimising", len(blocks))
        sources: dict[int, list[int]] = {}
        for target in splitter:
            for column, source in arrivals[target]:
                sources.setdefault(column, []).append(source)
        for group in sources.values():
            touched: dict[int, list[int]] = {}
            for source in group:
                touched.setdefault(block_of[source], []).append(source)
            for number, inside in touched.items():
                block = blocks[number]
                if len(inside) < len(block):
                    smaller = set(inside) if 2 * len(inside) <= len(block) else block.difference(inside)
                    block -= smaller
                    for state in smaller:
                        block_of[state] = len(blocks)
                    blocks.append(smaller)
    return block_of
