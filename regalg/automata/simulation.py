"""Simulation and bisimulation: relations that prove facts about NFAs with no subset construction.

q simulates p if it accepts whenever p does, and can answer every move of p with a move on the same letter to
a state that simulates p's target. Then q accepts every word that p does. The start of `a(b+c)` simulates that
of `ab+ac`, but not the other way round: a simulation proves an inclusion, and its absence proves nothing.

Two states are bisimilar if both accept or neither does, and each can answer every move of the other with a
move to a bisimilar state. They then accept the same words. A state and its renamed copy are bisimilar; the
starts of `a(b+c)` and `ab+ac` are not.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cache
from typing import TypeVar

from regalg.automata.partition import blocks_by_colour
from regalg.budget import Meter, check_clock
from regalg.core.minterms import bits

S = TypeVar("S")
# For each state, its moves: a mask of minterms and a target.
Graph = Mapping[S, Sequence[tuple[int, S]]]


def simulators(
    small: Graph[S], large: Graph[S], accepts: Callable[[S], bool], allowance: int
) -> dict[S, frozenset[S]] | None:
    """The simulators in `large` of each state of `small`, which must have no dead state.

    Every state starts out simulated by all. Working backwards from the accepting states, a move from p to t
    cuts p's simulators down to the sources, on that letter, of t's simulators, until nothing changes.
    The cost can be quadratic, so the result is None once more than `allowance` set members have been handled.
    """
    minterms = cache(lambda mask: tuple(bits(mask)))
    arrivals: dict[S, dict[int, list[S]]] = {state: {} for state in small}
    for source, moves in small.items():
        for mask, target in moves:
            for minterm in minterms(mask):
                arrivals[target].setdefault(minterm, []).append(source)
    sources: dict[int, dict[S, list[S]]] = defaultdict(lambda: defaultdict(list))
    for source, moves in large.items():
        for mask, target in moves:
            for minterm in minterms(mask):
                sources[minterm][target].append(source)
    found = dict.fromkeys(filter(accepts, small), frozenset(filter(accepts, large)))
    queue, queued = deque(found), set(found)
    preimages: dict[tuple[int, frozenset[S]], frozenset[S]] = {}
    while queue:
        if allowance < 0:
            return None
        check_clock("finding a simulation")
        target = queue.popleft()
        queued.remove(target)
        after = found[target]
        for minterm, entering in arrivals[target].items():
            able = preimages.get((minterm, after))
            if able is None:
                able = frozenset().union(*filter(None, map(sources[minterm].get, after)))
                preimages[minterm, after] = able
                allowance -= len(after) + len(able)
            for source in entering:
                old = found.get(source)
                allowance -= len(able) // 4
                if old is None or not old <= able:
                    found[source] = able if old is None else old & able
                    if source not in queued:
                        queued.add(source)
                        queue.append(source)
    return found


def bisimilar_blocks(moves: Sequence[Sequence[tuple[int, int]]], colours: Sequence[Hashable]) -> list[int]:
    """A number for each state, shared by those that are bisimilar and of one colour.

    A state's signature is the letters on which it enters each block. Blocks split by signature, and the
    largest piece keeps its number. A state thus changes number at most log n times, and only then are the
    states before it looked at again.
    """
    meter = Meter("merging bisimilar states")
    sources: list[list[int]] = [[] for _ in moves]
    for source, leaving in enumerate(moves):
        for _, target in leaving:
            sources[target].append(source)
    block_of, blocks = blocks_by_colour(colours)
    stale: Iterable[int] = range(len(moves))
    while stale:
        pieces: dict[int, dict[Hashable, list[int]]] = {}
        for state in stale:
            if len(blocks[block_of[state]]) > 1:
                signature: dict[int, int] = {}
                for mask, target in moves[state]:
                    entered = block_of[target]
                    signature[entered] = signature.get(entered, 0) | mask
                meter.spend(0, 1 + len(moves[state]) // 2)
                by_signature = pieces.setdefault(block_of[state], {})
                by_signature.setdefault(frozenset(signature.items()), []).append(state)
        moved: list[int] = []
        for number, by_signature in pieces.items():
            for piece in _all_but_largest(blocks[number], list(by_signature.values())):
                for state in piece:
                    block_of[state] = len(blocks)
                blocks[number] -= piece
                blocks.append(piece)
                moved += piece
        stale = sorted({source for state in moved for source in sources[state]})
    return block_of


def _all_but_largest(block: set[int], pieces: list[list[int]]) -> list[set[int]]:
    """The pieces that leave a block. Its states in no piece, whose signatures stand, are one more piece."""
    largest = max(pieces, key=len)
    if len(block) - sum(map(len, pieces)) >= len(largest):
        return list(map(set, pieces))
    unchanged = block.difference(*pieces)
    return [set(piece) for piece in pieces if piece is not largest] + ([unchanged] if unchanged else [])
