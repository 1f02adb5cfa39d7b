"""The search for a shortest word that some languages all accept and others all reject.

A goal holds one state of each wanted language, and the set of all states of the unwanted ones. Only the
unwanted side is determinised. A* on the length bounds keeps the witness shortest, and antichains drop a
goal when one with fewer unwanted states was reached as soon.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush

from regalg.core.derivatives import split_by_mask
from regalg.decisions.space import Space, State

Goal = tuple[tuple[State, ...], frozenset[State]]
# The masks read so far, last first, as a linked list.
Trail = tuple[int, "Trail"] | None

_ANTICHAIN_WIDTH = 24


def shortest_word(space: Space, goals: Iterable[Goal]) -> str | None:
    """A shortest word that meets one of the goals, or None if none can be met."""
    heap: list[tuple[int, int, int, Goal, Trail]] = []
    depths: dict[Goal, int] = {}
    antichains: dict[tuple[State, ...], list[tuple[frozenset[State], int]]] = {}

    def offer(goal: Goal, depth: int, trail: Trail) -> None:
        wanted, unwanted = goal
        if depths.get(goal, depth + 1) <= depth or not unwanted.isdisjoint(wanted):
            return
        shortest = max([state.shortest for state in wanted])
        if shortest > min([state.longest for state in wanted]):
            return
        if unwanted:
            chain = antichains.setdefault(wanted, [])
            if any(earlier <= depth and fewer <= unwanted for fewer, earlier in chain):
                return
            if len(chain) < _ANTICHAIN_WIDTH:
                chain.append((unwanted, depth))
        depths[goal] = depth
        space.meter.spend(1, 8 + len(unwanted))
        heappush(heap, (depth + shortest, -depth, space.meter.states, goal, trail))

    for goal in goals:
        offer(goal, 0, None)
    while heap:
        _, depth, _, goal, trail = heappop(heap)
        depth = -depth
        wanted, unwanted = goal
        if depths[goal] < depth:
            continue
        if all(state.nullable for state in wanted) and not any(state.nullable for state in unwanted):
            return _spell(space, trail)
        for mask, successor in sorted(_successors(space, goal), key=lambda move: move[0] & -move[0]):
            offer(successor, depth + 1, (mask, trail))
    return None


def _successors(space: Space, goal: Goal) -> Sequence[tuple[int, Goal]]:
    wanted, unwanted = goal
    choices: list[tuple[int, tuple[State, ...]]] = [(space.all_classes, ())]
    for state in wanted:
        moves = space.moves[state]
        space.meter.spend(0, len(choices) * len(moves))
        choices = [
            (shared, (*chosen, target))
            for mask, chosen in choices
            for other, target in moves
            if (shared := mask & other)
        ]
    regions = split_by_mask([move for state in unwanted for move in space.moves[state]], space.all_classes)
    sets = [(mask, frozenset(targets)) for mask, targets in regions]
    return [
        (shared, (chosen, after))
        for mask, chosen in choices
        for other, after in sets
        if (shared := mask & other)
    ]


def _spell(space: Space, trail: Trail) -> str:
    letters = []
    while trail is not None:
        mask, trail = trail
        letters.append(space.minterms.classes[(mask & -mask).bit_length() - 1].readable())
    return "".join(reversed(letters))
