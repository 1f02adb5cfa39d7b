"""The antichain search (De Wulf, Doyen, Henzinger and Raskin, 2006), in A* order (Hart and others, 1968).

It finds a shortest word that the *wanted* languages all accept and the *unwanted* ones all reject. A word
is accepted if one path accepts it, and rejected only if all paths do. So a goal, which is what remains to be
done after a prefix, holds one state of each wanted language and the set of all unwanted states.

Fewer unwanted states are easier to escape: once (p, {q}) is reached, (p, {q, r}) is dropped, unless a shorter
prefix reaches it. So few of the sets kept for p contain one another; where none does, they are an antichain.
Goals are taken by the prefix's length plus the least length that the wanted states still need, so the first
that is met gives a shortest word.

Counts, the bounded repeats such as `a{5,90}`, would take a goal for each copy. `shortcuts` and `acceleration`
replace such a run of goals by its last, charged with the run's least length. No goal that they skip is met,
so the word stays shortest. A long search on automata gets help from `Space.reduce`.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from heapq import heappop, heappush
from math import inf
from typing import cast

from regalg.budget import check_output
from regalg.core.constructors import EMPTY
from regalg.core.counts import Bounds, contains
from regalg.core.minterms import multiply, pair_up, pairing_work, split_by_mask
from regalg.core.terms import Regex
from regalg.core.traversal import Trail, labels_along
from regalg.decisions.shortcuts import is_covered, leap, least_word
from regalg.decisions.space import Goal, Space, State

# The number that the caller gave the first goal, and then the pieces read since. A piece is a mask of
# minterms, or a term that stands for its least word.
_Prefix = Trail[int | Regex]

# A new set is compared with only this many earlier ones, or the search would be quadratic.
_ANTICHAIN_WIDTH = 24
# A longer search goes breadth first, and drops supersets. Without that, `[ab]*a[ab]{11}c*c` takes 4 times as
# many goals to prove within a respelling of itself.
_GOALS_FOR_DIVING = 1_000
# A larger product of moves is charged before it is made.
_PAIRS_WORTH_METERING = 64
# Reasoning about counts, beyond the shortcuts, starts after this many goals.
_GOALS_BEFORE_COUNTING = 64
# An attempt to find a loop may look at as many states as the search has since the last, or at this many.
_LEAST_LOOP_ALLOWANCE = 64


class _Wanted:
    """One state of each wanted language, and the length of the prefix for each unwanted set beside them."""

    __slots__ = ("antichain", "covers", "depths", "moves", "nullable", "shortest", "states")

    def __init__(self, states: tuple[State, ...], shortest: int, nullable: bool) -> None:
        self.states = states
        # The states and their simulators. Each accepts every wanted word, so none may be unwanted.
        self.covers: Iterable[State] = states
        self.shortest = shortest
        self.nullable = nullable
        self.moves: list[tuple[int, _Wanted]] | None = None
        self.depths: dict[frozenset[State], int] = {}
        self.antichain: list[tuple[frozenset[State], int]] = []

    def drop_supersets(self, unwanted: frozenset[State], depth: int) -> None:
        kept = []
        for more, reached in self.antichain:
            if reached >= depth and unwanted <= more:
                self.depths.pop(more, None)
            else:
                kept.append((more, reached))
        self.antichain = kept


def shortest_word(space: Space, goals: Iterable[tuple[int, Goal]]) -> tuple[int, str] | None:
    """The number of a goal that can be met and a word that meets it, as short as any goal allows."""
    search = _AntichainSearch(space)
    try:
        for number, (states, unwanted) in goals:
            search.start(states, unwanted, 0, (number, None))
        return search.run()
    finally:
        search.release()


class _AntichainSearch:
    def __init__(self, space: Space) -> None:
        self._space = space
        self._heap: list[tuple[int, bool, int, int, _Wanted, frozenset[State], _Prefix]] = []
        self._wanted: dict[tuple[State, ...], _Wanted | None] = {}
        self._subset_moves: dict[frozenset[State], list[tuple[int, frozenset[State]]]] = {}
        self._pushed = 0
        self._has_unwanted = False
        self._has_compound_ranges = space.derivatives.has_compound_ranges
        self._widest: dict[Hashable, list[tuple[Bounds, int, _Wanted]]] = {}
        self._last_loop = self._spent_on_loops = 0
        self._next_loop_attempt = _GOALS_BEFORE_COUNTING

    def start(
        self, states: tuple[State, ...], unwanted: frozenset[State], depth: int, trail: _Prefix
    ) -> None:
        self._has_unwanted |= bool(unwanted)
        if EMPTY not in states and (wanted := self._intern_wanted(states)):
            self._push(wanted, unwanted, depth, trail)

    def release(self) -> None:
        """Break the cycles among moves, so that terms are freed now and not at the next collection."""
        for wanted in self._wanted.values():
            if wanted:
                wanted.moves = None

    def run(self) -> tuple[int, str] | None:
        space, heap, push = self._space, self._heap, self._push
        while heap:
            _, is_unmet, tie, _, wanted, unwanted, trail = heappop(heap)
            depth = abs(tie)
            if not is_unmet:
                return self._spell(trail, depth)
            if space.meter.work > space.next_reduction:
                self._reduce()
            if wanted.depths.get(unwanted) != depth or not unwanted.isdisjoint(wanted.covers):
                continue
            if len(wanted.states) == 1 and (last := self._escapes_by_length(wanted.states[0], unwanted)):
                return self._spell((last, trail), depth + last.shortest)
            if space.derivatives.has_counts and self._handled_by_counts(wanted, unwanted, depth, trail):
                continue
            moves = self._product_moves(wanted) if wanted.moves is None else wanted.moves
            if not moves:
                continue
            rejecting = self._subset_moves.get(unwanted) or self._determinise(unwanted)
            steps = pair_up(moves, rejecting)
            steps.sort(key=lambda step: step[0] & -step[0])
            before = self._pushed
            for mask, following, after in steps:
                push(following, after, depth + 1, (mask, trail))
            work = 8 + 3 * len(steps) + pairing_work(moves, rejecting)
            space.meter.spend(self._pushed - before, work)
        return None

    def _push(self, wanted: _Wanted, unwanted: frozenset[State], depth: int, trail: _Prefix) -> None:
        if wanted.depths.get(unwanted, inf) <= depth or not unwanted.isdisjoint(wanted.covers):
            return
        for fewer, earlier in wanted.antichain:
            if earlier <= depth and fewer <= unwanted:
                return
        compares_counts = self._pushed > _GOALS_BEFORE_COUNTING and self._has_compound_ranges
        if compares_counts and not self._is_among_widest(wanted, unwanted, depth):
            return
        self._pushed += 1
        # Ties go first to the longest prefix ("diving"), which finds most witnesses at once. But that meets
        # large sets before the small ones that would drop them, so a long search prefers the shortest prefix.
        dives = self._pushed < _GOALS_FOR_DIVING or not self._has_unwanted
        if not dives:
            wanted.drop_supersets(unwanted, depth)
        if len(wanted.antichain) < _ANTICHAIN_WIDTH:
            wanted.antichain.append((unwanted, depth))
        wanted.depths[unwanted] = depth
        tie = -depth if dives else depth
        is_unmet = not wanted.nullable or any(state.nullable for state in unwanted)
        heappush(self._heap, (depth + wanted.shortest, is_unmet, tie, self._pushed, wanted, unwanted, trail))

    def _is_among_widest(self, wanted: _Wanted, unwanted: frozenset[State], depth: int) -> bool:
        """Of goals alike but for wanted counts, keep the widest: `a{0,9}b` makes `a{0,5}b` needless.

        A skeleton is a term with the bounds of its counts left out.
        """
        skeleton, bounds = self._space.derivatives.profiles.of_all(wanted.states)
        rivals = self._widest.setdefault((skeleton, unwanted), [])
        self._space.meter.spend(0, 12 + 2 * len(rivals))
        if any(earlier <= depth and contains(wider, bounds) for wider, earlier, _ in rivals):
            return False
        for rival in [rival for rival in rivals if rival[1] >= depth and contains(bounds, rival[0])]:
            rivals.remove(rival)
            rival[2].depths.pop(unwanted, None)
        if len(rivals) < _ANTICHAIN_WIDTH:
            rivals.append((bounds, depth, wanted))
        return True

    def _reduce(self) -> None:
        if self._space.reduce():
            self.release()
            self._subset_moves.clear()
        for wanted in filter(None, self._wanted.values()):
            self._find_covers(wanted)

    def _find_covers(self, wanted: _Wanted) -> None:
        known = self._space.simulators
        wanted.covers = frozenset(wanted.states).union(*[known.get(state, ()) for state in wanted.states])

    def _intern_wanted(self, states: tuple[State, ...]) -> _Wanted | None:
        """None where the states' bounds on length exclude each other."""
        if states in self._wanted:
            return self._wanted[states]
        shortest, longest, nullable = 0, inf, True
        for state in states:
            if state.shortest > shortest:
                shortest = state.shortest
            if state.longest < longest:
                longest = state.longest
            nullable = nullable and state.nullable
        wanted = self._wanted[states] = _Wanted(states, shortest, nullable) if shortest <= longest else None
        if wanted and self._space.simulators:
            self._find_covers(wanted)
        return wanted

    def _product_moves(self, wanted: _Wanted) -> list[tuple[int, _Wanted]]:
        space = self._space
        choices: Sequence[tuple[int, tuple[State, ...]]] = [(space.all_classes, ())]
        for state in wanted.states:
            moves = space.moves[state]
            if len(choices) * len(moves) > _PAIRS_WORTH_METERING:
                space.meter.spend(0, pairing_work(choices, moves))
            choices = multiply(choices, moves)
            if not choices:
                break
        space.meter.spend(0, len(choices) * (4 + len(wanted.states)))
        wanted.moves = [(mask, to) for mask, chosen in choices if (to := self._intern_wanted(chosen))]
        return wanted.moves

    def _determinise(self, unwanted: frozenset[State]) -> list[tuple[int, frozenset[State]]]:
        space = self._space
        moves = space.moves_of_all(unwanted)
        regions = split_by_mask(moves, space.all_classes)
        if space.derivatives.has_count_ranges:
            regions = [(mask, space.derivatives.widest(to) if len(to) > 1 else to) for mask, to in regions]
        sets = [(mask, frozenset(targets)) for mask, targets in regions]
        space.meter.spend(0, len(moves) + sum([4 + len(targets) for _, targets in sets]))
        self._subset_moves[unwanted] = sets
        return sets

    def _escapes_by_length(self, state: State, unwanted: frozenset[State]) -> Regex | None:
        """The state, if it is a term whose shortest words are too short or too long to be unwanted.

        With an intersection or a complement (`extended`), `shortest` is only a bound, and may have no word.
        """
        length = state.shortest
        for other in unwanted:
            if other.shortest <= length <= other.longest:
                return None
        return state if isinstance(state, Regex) and not state.extended else None

    def _handled_by_counts(
        self, wanted: _Wanted, unwanted: frozenset[State], depth: int, trail: _Prefix
    ) -> bool:
        """Drop the goal if an unwanted count includes a wanted one, or else try to skip many copies."""
        goal = wanted.states, unwanted
        if unwanted and is_covered(goal):
            return True
        landing = leap(goal)
        successors = [landing] if landing else self._accelerate(goal)
        for read, (states, after) in successors or ():
            self._space.meter.spend(1, 40)
            self.start(states, after, depth + read.shortest, (read, trail))
        return successors is not None

    def _accelerate(self, goal: Goal) -> list[tuple[Regex, Goal]] | None:
        """Look for a loop now and then, so that failed attempts cost a small share of the search."""
        if self._pushed < self._next_loop_attempt:
            return None
        from regalg.decisions.acceleration import Accelerator

        allowance = max(self._pushed - self._last_loop, _LEAST_LOOP_ALLOWANCE)
        attempt = Accelerator(self._space, allowance)
        if (successors := attempt.successors(goal)) is not None:
            self._last_loop = self._pushed
            return successors
        # An attempt needs a goal that all paths return to, so several goals in a row are tried.
        self._spent_on_loops += attempt.spent
        if self._spent_on_loops > allowance:
            self._next_loop_attempt, self._spent_on_loops = self._pushed + 4 * self._spent_on_loops, 0
        return None

    def _spell(self, trail: _Prefix, length: int) -> tuple[int, str]:
        check_output(length, "the witness")
        number, *pieces = labels_along(trail)
        words = (least_word(read) if isinstance(read, Regex) else self._space.letter(read) for read in pieces)
        return cast(int, number), "".join(words)
