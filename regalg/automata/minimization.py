"""Minimisation: Hopcroft's algorithm for speed, and refinement in rounds for the working."""

from __future__ import annotations

from collections.abc import Sequence

import attrs

from regalg.automata.dfa import DFA
from regalg.budget import Meter, check_clock
from regalg.core.charset import CharSet

Block = tuple[str, ...]
_SPLITTERS_BETWEEN_CLOCK_CHECKS = 4096


@attrs.frozen
class Split:
    """In round `round`, counted from 1, `letter` split `block` into `pieces`, which left `partition`."""

    round: int
    letter: CharSet
    block: Block
    pieces: tuple[Block, ...]
    partition: tuple[Block, ...]


@attrs.frozen
class Refinement:
    """The working of a minimisation. `dropped` names the unreachable and dead states of `source`."""

    source: DFA
    dropped: Block
    first_partition: tuple[Block, ...]
    splits: tuple[Split, ...]
    dfa: DFA


def minimize(dfa: DFA) -> DFA:
    dfa = dfa.trim()
    return quotient(dfa, coarsest_partition(dfa.rows, [state in dfa.final for state in range(len(dfa.rows))]))


def coarsest_partition(rows: Sequence[dict[int, int]], colours: Sequence[object]) -> list[int]:
    """Each state's block, where states merge only if no word leads them to different colours.

    Hopcroft's algorithm for partial automata, in O(m log n) for m moves.
    """
    arrivals: list[list[tuple[int, int]]] = [[] for _ in rows]
    for source, row in enumerate(rows):
        for column, target in row.items():
            arrivals[target].append((column, source))
    numbers: dict[object, int] = {}
    block_of = [numbers.setdefault(colour, len(numbers)) for colour in colours]
    blocks: list[set[int]] = [set() for _ in numbers]
    for state, number in enumerate(block_of):
        blocks[number].add(state)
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


def quotient(dfa: DFA, block_of: Sequence[int]) -> DFA:
    """Merge the states of each block into its first member."""
    groups: dict[int, list[int]] = {}
    for state, block in enumerate(block_of):
        groups.setdefault(block, []).append(state)
    numbers = {block: number for number, block in enumerate(groups)}
    new = [numbers[block] for block in block_of]
    return DFA(
        tuple(dfa.states[group[0]] for group in groups.values()),
        dfa.classes,
        [{column: new[target] for column, target in dfa.rows[group[0]].items()} for group in groups.values()],
        frozenset(new[state] for state in dfa.final),
        new[dfa.entry],
        members=[tuple(map(dfa.states.__getitem__, group)) for group in groups.values()],
    )


def refine(source: DFA) -> Refinement:
    """Minimise as by hand: try each letter on each block, round after round, until none splits."""
    dfa = source.trim()
    meter = Meter("partition refinement")

    def named(blocks: Sequence[Sequence[int]]) -> tuple[Block, ...]:
        return tuple(tuple(dfa.states[state] for state in block) for block in sorted(map(tuple, blocks)))

    block_of = [int(state in dfa.final) for state in range(len(dfa.rows))]
    blocks = [[state for state, block in enumerate(block_of) if block == side] for side in (0, 1)]
    first_partition = named([block for block in blocks if block])
    splits: list[Split] = []
    round_number = 0
    while round_number == (splits[-1].round if splits else 0):
        round_number += 1
        for column, letter in enumerate(dfa.classes):
            meter.spend(0, len(block_of))
            goes_to = [block_of[row[column]] if column in row else None for row in dfa.rows]
            for number, block in sorted(enumerate(blocks), key=lambda entry: entry[1]):
                pieces: dict[int | None, list[int]] = {}
                for state in block:
                    pieces.setdefault(goes_to[state], []).append(state)
                if len(pieces) < 2:
                    continue
                blocks[number], *others = pieces.values()
                for piece in others:
                    for state in piece:
                        block_of[state] = len(blocks)
                    blocks.append(piece)
                meter.spend(0, 4 * len(block_of))
                partition = named([block for block in blocks if block])
                splits.append(
                    Split(round_number, letter, named([block])[0], named([*pieces.values()]), partition)
                )
    kept = set(dfa.states)
    dropped = tuple(name for name in source.states if name not in kept)
    return Refinement(source, dropped, first_partition, tuple(splits), quotient(dfa, block_of))
