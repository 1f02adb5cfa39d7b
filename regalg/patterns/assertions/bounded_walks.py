"""The terms of the walks through a graph that take between `low` and `high` edges.

With no upper bound this is state elimination (Brzozowski and McCluskey, 1963). With one, it is a power of
the graph's matrix of terms, found by repeated squaring. Both can give large terms, so two common shapes are
treated apart. If no walk meets two loops, the count goes to the loop: an edge `a` and then a loop `b`,
walked 1 to 9 times, is `ab{0,8}`. If all edges read equally many characters, it becomes a bound on length.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import product
from typing import Generic, TypeVar

from regalg.automata.gnfa import GNFA
from regalg.budget import Meter
from regalg.core.constructors import ANY, EMPTY, EPSILON, intersection, repeat
from regalg.core.structure import factors
from regalg.core.terms import Regex
from regalg.core.traversal import reaching
from regalg.patterns.assertions.joining import gathered, then, united

S = TypeVar("S", bound=Hashable)

# Up to this many steps, the walks are written out rather than bounded in length. A search for
# `(?:(?!ab).){2}x` then has a plain term of 21 nodes, and not an intersection of 38.
_FEW_STEPS = 6


class Walks(Generic[S]):
    """A graph whose edges carry terms, cut down to the states between `starts` and `ends`."""

    def __init__(
        self, edges: Mapping[S, Mapping[S, Regex]], starts: Sequence[S], ends: Iterable[S], meter: Meter
    ) -> None:
        self._ends = dict.fromkeys(ends)
        useful = reaching(self._ends, ((state, target) for state, row in edges.items() for target in row))
        self._starts = [state for state in starts if state in useful]
        self._edges = {
            state: {target: term for target, term in row.items() if target in useful}
            for state, row in edges.items()
            if state in useful
        }
        self._meter = meter

    def between(self, low: int, high: int | None) -> dict[tuple[S, S], Regex]:
        """The term for each start and end. Counts stay counts wherever the graph allows."""
        if self._loops_at_most_once():
            return gathered(self._round_one_loop(low, high))
        here = {(state, state): EPSILON for state in self._starts}
        lengths = {n for row in self._edges.values() for t in row.values() for n in (t.shortest, t.longest)}
        if high is None:
            return self._onwards(self._advanced(here, low, may_stop=False))
        if high > _FEW_STEPS and len(lengths) == 1 and (width := int(min(lengths))):
            length = repeat(repeat(ANY, width, width), low, high)
            return {key: intersection(term, length) for key, term in self._onwards(here).items()}
        walks = self._advanced(self._advanced(here, low, may_stop=False), high - low, may_stop=True)
        return {key: term for key, term in walks.items() if key[1] in self._ends}

    def _onward_states(self, state: S) -> list[S]:
        return [target for target in self._edges[state] if target != state]

    def _loops_at_most_once(self) -> bool:
        """Whether the only cycles are loops on one state, and no walk meets two of them."""
        onward = {state: self._onward_states(state) for state in self._edges}
        loops_ahead: dict[S, int] = {}
        try:
            for state in TopologicalSorter(onward).static_order():
                later = max([loops_ahead[target] for target in onward[state]], default=0)
                loops_ahead[state] = later + (state in self._edges[state])
        except CycleError:
            return False
        return max(loops_ahead.values(), default=0) <= 1

    def _round_one_loop(self, low: int, high: int | None) -> Iterator[tuple[tuple[S, S], Regex]]:
        for start in self._starts:
            for steps, state, before in self._without_loops(start, high):
                if state not in self._edges[state]:
                    continue
                for more, end, after in self._without_loops(state, None if high is None else high - steps):
                    if end in self._ends:
                        most = None if high is None else high - steps - more
                        loops = repeat(self._edges[state][state], max(low - steps - more, 0), most)
                        yield (start, end), then(then(before, loops), after)
            for steps, end, term in self._without_loops(start, high, past_loops=False):
                if steps >= low and end in self._ends and end not in self._edges[end]:
                    yield (start, end), term

    def _without_loops(
        self, start: S, most: int | None, past_loops: bool = True
    ) -> Iterator[tuple[int, S, Regex]]:
        """The length, the end and the term of the walks from `start` that take no loop."""
        layer, steps = {start: EPSILON}, 0
        while layer and (most is None or steps <= most):
            yield from ((steps, state, term) for state, term in layer.items())
            layer = gathered(
                (target, self._then(term, self._edges[state][target]))
                for state, term in layer.items()
                if past_loops or state not in self._edges[state]
                for target in self._onward_states(state)
            )
            steps += 1

    def _advanced(
        self, walks: dict[tuple[S, S], Regex], steps: int, may_stop: bool
    ) -> dict[tuple[S, S], Regex]:
        """The walks made `steps` longer, or with `may_stop` at most that. Squaring keeps terms polynomial."""
        power = {(state, target): term for state, row in self._edges.items() for target, term in row.items()}
        if may_stop:
            power = united([power, {(state, state): EPSILON for state in self._edges}])
        while steps:
            steps, odd = divmod(steps, 2)
            if odd:
                walks = self._product(walks, power)
            if steps:
                power = self._product(power, power)
        return walks

    def _product(
        self, firsts: dict[tuple[S, S], Regex], seconds: dict[tuple[S, S], Regex]
    ) -> dict[tuple[S, S], Regex]:
        leaving: dict[S, list[tuple[S, Regex]]] = {}
        for (middle, end), term in seconds.items():
            leaving.setdefault(middle, []).append((end, term))
        return gathered(
            ((start, end), self._then(first, second))
            for (start, middle), first in firsts.items()
            for end, second in leaving.get(middle, ())
        )

    def _then(self, first: Regex, second: Regex) -> Regex:
        self._meter.spend(1, 8 * len(factors(first)))
        return then(first, second)

    def _onwards(self, walks: dict[tuple[S, S], Regex]) -> dict[tuple[S, S], Regex]:
        """The walks continued to an end by any number of edges."""
        numbers = {state: number for number, state in enumerate(self._edges)}
        entries = {state: len(numbers) + index for index, state in enumerate(self._starts)}
        ends = [state for state in self._ends if state in numbers]
        exits = {state: len(numbers) + len(entries) + index for index, state in enumerate(ends)}
        graph = GNFA(len(numbers) + len(entries) + len(exits))
        graph.meter = self._meter
        for state, row in self._edges.items():
            for target, term in row.items():
                graph.add(numbers[state], term, numbers[target])
        for (start, state), term in walks.items():
            graph.add(entries[start], term, numbers[state])
        for state, number in exits.items():
            graph.add(numbers[state], EPSILON, number)
        for number in graph.good_order():
            if number < len(numbers):
                graph.remove(number)
        return gathered(
            ((start, end), graph.leaving[entries[start]].get(exits[end], EMPTY))
            for start, end in product(entries, exits)
        )
