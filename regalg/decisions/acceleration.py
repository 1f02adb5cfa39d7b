"""Loop acceleration: passing in one step over a loop of the search that only counts down.

Comparing `(aa){500}` with `a{1000}`, the search reads `aa` and finds the same goal with the counts lower by 1
and by 2. While the counts are far from 0 their values affect no move, so nearly all the remaining rounds can
be done by arithmetic. A way out of the loop leads to the same goal in every round, so the first is enough.

To be sure that the values affect nothing, one round is explored on *stand-ins*: each state's count is
replaced by a huge number of its own. That also shows which count in a later goal descends from which, and how
much of it has been used.
"""

from __future__ import annotations

from collections.abc import Hashable
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import NamedTuple

from regalg.core.constructors import EPSILON, concat, repeat, word
from regalg.core.count_arithmetic import MAX_COUNT
from regalg.core.minterms import multiply, pair_up, split_by_mask
from regalg.core.structure import split_first
from regalg.core.terms import Regex, Repeat
from regalg.core.traversal import Trail, labels_along
from regalg.decisions.shortcuts import leap
from regalg.decisions.space import Goal, Space, State

_WORK_PER_STATE = 20


class _Counted(NamedTuple):
    """A state, split around one of its factors."""

    before: tuple[Regex, ...]
    factor: Repeat
    after: Regex

    @property
    def copies(self) -> int:
        """How many copies can be read before the count may end or must end."""
        return self.factor.low or self.factor.high or 0

    def shifted(self, copies: int) -> Regex:
        low, high = self.factor.low, self.factor.high
        factor = repeat(self.factor.body, low and low + copies, high and high + copies)
        return concat(*self.before, factor, self.after)


class _CountingLoop(NamedTuple):
    """One round: its shortest reading, and the ways out. Uses are by the number of the stand-in."""

    read: Regex
    used: dict[int, int]
    # The most that any goal on the way has used.
    most_used: dict[int, int]
    exits: list[tuple[Regex, Goal]]


class Accelerator:
    """One attempt, which gives up after looking at about `allowance` states. `spent` is how many it did."""

    def __init__(self, space: Space, allowance: int) -> None:
        self._space = space
        self._allowance = allowance
        # The n-th stand-in is n times this, which no real count comes near.
        self._spacing = 4 * max(space.derivatives.largest_count, MAX_COUNT)
        self.spent = 0

    def successors(self, goal: Goal) -> list[tuple[Regex, Goal]] | None:
        """Goals to take the place of `goal`, each with what is read to reach it; None if there is no loop."""
        # Counts that would be read through within the allowance are left to the search.
        counted = {
            state: found
            for state in (*goal[0], *goal[1])
            if (found := self._split(state, self._allowance, weighted=True))
        }
        if not counted:
            return None
        stand_ins: dict[State, State] = {
            state: found.shifted(number * self._spacing - found.copies)
            for number, (state, found) in enumerate(counted.items(), 1)
        }
        if (loop := self._explore(_replaced(goal, stand_ins))) is None:
            return None
        rounds = inf
        for number, found in enumerate(counted.values(), 1):
            # The last round, too, must leave every count at least one copy.
            if (spare := found.copies - loop.most_used[number] - 1) < 0:
                return None
            if loop.used[number]:
                rounds = min(rounds, spare // loop.used[number] + 1)
        landings: dict[State, State] = {
            state: found.shifted(-int(rounds) * loop.used[number])
            for number, (state, found) in enumerate(counted.items(), 1)
        }
        return [(repeat(loop.read, int(rounds), int(rounds)), _replaced(goal, landings)), *loop.exits]

    def _explore(self, start: Goal) -> _CountingLoop | None:
        """Follow every path, shortest first, until it is back at `start` with lower counts or leaves them."""
        home, most_used = self._shape(start)
        way_back, exits = None, []
        shapes, seen = set(), set()
        order = count(1)
        heap: list[tuple[int, int, Goal, Trail[Regex]]] = [(0, 0, start, None)]
        while heap:
            length, _, goal, trail = heappop(heap)
            if goal in seen:
                continue
            seen.add(goal)
            shape, used = self._shape(goal)
            most_used.update({number: max(most_used[number], used[number]) for number in used})
            if not used:
                exits.append((concat(*labels_along(trail)), goal))
            elif shape == home and length and way_back is None:
                way_back = concat(*labels_along(trail)), used
            elif shape in shapes or _is_met(goal) or self.spent > self._allowance:
                # A shape that recurs is a second loop, which may use the counts at other rates.
                return None
            else:
                shapes.add(shape)
                for read, following in self._steps(goal):
                    heappush(heap, (length + read.shortest, next(order), following, (read, trail)))
        return way_back and _CountingLoop(*way_back, most_used, exits)

    def _steps(self, goal: Goal) -> list[tuple[Regex, Goal]]:
        # A leap over a count inside the loop's body, but not over a whole stand-in.
        if (landing := leap(goal)) and landing[0].shortest < self._spacing // 4:
            return [landing]
        space = self._space
        choices: list[tuple[int, tuple[State, ...]]] = [(space.all_classes, ())]
        for state in goal[0]:
            choices = multiply(choices, space.moves[state])
        steps = pair_up(choices, split_by_mask(space.moves_of_all(goal[1]), space.all_classes))
        steps.sort(key=lambda step: step[0] & -step[0])
        space.meter.spend(0, _WORK_PER_STATE * len(steps))
        return [(word(space.letter(mask)), (wanted, frozenset(unwanted))) for mask, wanted, unwanted in steps]

    def _shape(self, goal: Goal) -> tuple[Hashable, dict[int, int]]:
        """The goal apart from the values of its stand-ins, and the most that a state has used of each."""
        shapes: list[object] = []
        used: dict[int, int] = {}
        for state in (*goal[0], *goal[1]):
            if found := self._split(state, self._spacing // 2):
                number = -(-found.copies // self._spacing)
                used[number] = max(used.get(number, 0), number * self._spacing - found.copies)
                shapes.append((found.before, number, found.after))
            else:
                shapes.append(state)
        wanted = len(goal[0])
        return (tuple(shapes[:wanted]), frozenset(shapes[wanted:]), len(shapes)), used

    def _split(self, state: State, least: int, weighted: bool = False) -> _Counted | None:
        """Split at the first count of more than `least` copies, or if `weighted` of that many letters."""
        before: list[Regex] = []
        found = None
        while isinstance(state, Regex) and state is not EPSILON and found is None:
            head, state = split_first(state)
            if type(head) is Repeat:
                weight = max(head.body.shortest, 1) if weighted else 1
                if (head.low or head.high or 0) * weight > least:
                    found = _Counted(tuple(before), head, state)
            before.append(head)
        self.spent += 1 + len(before) // _WORK_PER_STATE
        self._space.meter.spend(0, _WORK_PER_STATE + len(before))
        return found


def _is_met(goal: Goal) -> bool:
    return all(state.nullable for state in goal[0]) and not any(state.nullable for state in goal[1])


def _replaced(goal: Goal, states: dict[State, State]) -> Goal:
    return tuple(states.get(s, s) for s in goal[0]), frozenset(states.get(s, s) for s in goal[1])
