"""Minimisation as by hand, with the working kept: Moore's rounds, or table filling.

`DFA.minimize` is the quick way.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations, count

import attrs

from regalg.automata.dfa import DFA, merge_equivalent, quotient
from regalg.budget import Meter
from regalg.core.charset import CharSet

Block = tuple[str, ...]

_WORK_PER_PAIR = 40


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
    """The working of a minimisation. `entrants` is `source` with the states that take part."""

    source: DFA
    entrants: DFA
    first_partition: tuple[Block, ...]
    splits: tuple[Split, ...]
    dfa: DFA


def _entrants(source: DFA, complete: bool) -> DFA:
    """What takes part: the useful states, or with `complete` the reachable ones and a trap if need be."""
    if not complete:
        return source.trim()
    # No state is dead while all accept.
    reached = attrs.evolve(source, final=frozenset(range(len(source.states))), is_trim=False).trim()
    accepting = set(source.accept)
    final = frozenset(state for state, name in enumerate(reached.states) if name in accepting)
    return attrs.evolve(reached, final=final, is_trim=False).complete()


def minimal_complete(source: DFA) -> DFA:
    """The minimal DFA with no missing move. A trap state of `source` keeps its name."""
    return merge_equivalent(_entrants(source, complete=True))


def refine(source: DFA, *, complete: bool = False) -> Refinement:
    """Minimise as by hand: try each letter on each block, round after round, until none splits."""
    dfa = _entrants(source, complete)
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
        # Judging by the partition that the round began with makes round k tell apart by words of length k.
        earlier = block_of.copy()
        for column, letter in enumerate(dfa.classes):
            meter.spend(0, len(block_of))
            goes_to = [earlier[row[column]] if column in row else None for row in dfa.rows]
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
                parts = named([*pieces.values()])
                splits.append(Split(round_number, letter, named([block])[0], parts, partition))
    return Refinement(source, dfa, first_partition, tuple(splits), quotient(dfa, block_of))


@attrs.frozen
class Distinction:
    """A pair was marked in `round`, by the letter of `column`; in round 0 by none."""

    round: int
    column: int | None = None


@attrs.frozen
class TableFilling:
    """`marks` has pairs of indices into `entrants`, the lower first, in the order that they were marked."""

    source: DFA
    entrants: DFA
    marks: Mapping[tuple[int, int], Distinction]
    dfa: DFA


def fill_table(source: DFA, *, complete: bool = False) -> TableFilling:
    """Round 0 marks each pair of states of which just one accepts.

    Round k marks a pair if some letter takes it to a pair marked in an earlier round, so that a word of
    length k tells its states apart. The pairs that are never marked merge.
    """
    dfa = _entrants(source, complete)
    meter, rows = Meter("table filling"), dfa.rows
    meter.spend(0, _WORK_PER_PAIR * len(rows) ** 2 // 2)
    unmarked = list(combinations(range(len(rows)), 2))
    marks = {(p, q): Distinction(0) for p, q in unmarked if (p in dfa.final) != (q in dfa.final)}

    def tells_apart(p: int | None, q: int | None) -> bool:
        # Where moves can be missing, every state leads to acceptance, and so differs from no state.
        return p != q and (p is None or q is None or (min(p, q), max(p, q)) in marks)

    for number in count(1):
        unmarked = [pair for pair in unmarked if pair not in marks]
        meter.spend(0, 4 * len(unmarked) * len(dfa.classes))
        found: dict[tuple[int, int], Distinction] = {}
        for p, q in unmarked:
            for column in range(len(dfa.classes)):
                if tells_apart(rows[p].get(column), rows[q].get(column)):
                    found[p, q] = Distinction(number, column)
                    break
        if not found:
            break
        marks.update(found)
    block_of = list(range(len(rows)))
    for p, q in unmarked:
        block_of[q] = block_of[p]
    return TableFilling(source, dfa, marks, quotient(dfa, block_of))
