"""The degree of ambiguity of an NFA, by Weber and Seidl's criteria EDA and IDA, which the package explains.

Both are paths in a product of the NFA with itself: two copies for EDA, and three for IDA. The NFA stands for
a backtracking engine, which adds two things to the textbook's.

- The engine stops at its first success, so of the paths that succeed it takes only one. `NFA.may_succeed`
  has their states, and two different paths that both stay among those do not count.
- A path may guess the class of the text that follows it, such as "a `b` ends this run". Paths on one text
  make the same guess, so it counts as part of the letter.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from itertools import combinations, compress
from math import inf
from operator import or_
from typing import NamedTuple, TypeVar

import attrs

from regalg.budget import Meter
from regalg.core.minterms import bits
from regalg.core.traversal import labels_along, shortest_trails
from regalg.patterns.cost.backtracker import Transition

N = TypeVar("N")
L = TypeVar("L")

_WORK_PER_STEP = 12


class Edge(NamedTuple):
    """From `source` to `target`, on any letter of the bit mask `letters`, before a text of `suffix_class`.

    One `transition` of the engine may be two edges: one that may yet succeed, and one that is going to fail.
    """

    source: int
    target: int
    letters: int
    suffix_class: int
    transition: Transition


# The edges out of a state, by their suffix class.
Outgoing = dict[int, list[Edge]]
# A path in a product of the NFA with itself: for each letter, the edge that each copy takes.
ProductPath = list[tuple[Edge, ...]]


@attrs.define
class NFA:
    """States are numbers, which index `outgoing`. None is final, since a path that fails takes time too."""

    starts: list[int]
    may_succeed: set[int] = attrs.Factory(set)
    outgoing: list[Outgoing] = attrs.Factory(list)

    def edges(self, state: int) -> Iterator[Edge]:
        for edges in self.outgoing[state].values():
            yield from edges

    def targets(self, state: int) -> Iterator[int]:
        return (edge.target for edge in self.edges(state))


class Pump(NamedTuple):
    """The paths on a pump's `word`, and the one path of the `prefix` that leads to them.

    For EDA they are two loops at one state. For IDA they are three: from p to p, p to q, and q to q.
    """

    prefix: ProductPath
    word: ProductPath

    @property
    def is_exponential(self) -> bool:
        return len(self.word[0]) == 2

    @property
    def loops(self) -> tuple[list[Edge], list[Edge]]:
        return [edges[0] for edges in self.word], [edges[-1] for edges in self.word]


class Ambiguity(NamedTuple):
    """The steps of all paths on a word of length n number about n to the `degree`, which may be inf.

    `pumps` reach that degree. `looping` are the states that fail and lie on a cycle: no path matters to the
    degree unless it leads to one of them.
    """

    degree: float
    pumps: tuple[Pump, ...]
    looping: list[int]


def find_ambiguity(nfa: NFA, meter: Meter) -> Ambiguity:
    return _AmbiguitySearch(nfa, meter).run()


# A strongly connected component that has a cycle: its states, with only the edges inside it.
_Component = dict[int, Outgoing]
# The words of some IDAs, in the order of the text.
_Chain = list[ProductPath]
_Pair = tuple[int, int]
_Triple = tuple[int, int, int]
# The edges that two copies can take on one letter, with the pair of states that they lead to.
_PairMoves = list[tuple[tuple[Edge, Edge], _Pair]]


class _AmbiguitySearch:
    def __init__(self, nfa: NFA, meter: Meter) -> None:
        self._nfa = nfa
        self._meter = meter
        self._components: list[_Component] = []
        # For each component, the longest chain that begins there or further on.
        self._chains: list[_Chain] = []
        # For each state, the failing components that it reaches, as a mask over `_components`.
        self._reaches: dict[int, int] = {}

    def run(self) -> Ambiguity:
        nfa = self._nfa
        # A component comes after all that it reaches, so the chains further on are known by its turn.
        parts = list(_strong_components(nfa.starts, nfa.targets))
        cyclic = [len(states) > 1 or states[0] in nfa.targets(states[0]) for states in parts]
        looping = [s for states in compress(parts, cyclic) for s in states if s not in nfa.may_succeed]
        for states, is_cyclic in zip(parts, cyclic, strict=True):
            targets = {target for state in states for target in nfa.targets(state)}
            self._meter.spend(0, _WORK_PER_STEP * (len(states) + len(targets)))
            later = reduce(or_, (self._reaches.get(target, 0) for target in targets), 0)
            own = 0
            if is_cyclic:
                component = self._component(states)
                if states[0] not in nfa.may_succeed:
                    if word := self._eda(component):
                        return Ambiguity(inf, self._pumps([word]), looping)
                    own = 1 << len(self._components)
                self._chains.append(self._longest_chain(component, later))
                self._components.append(component)
            self._reaches.update(dict.fromkeys(states, later | own))
        # Of the longest chains, the one with the shortest words gives the plainest attack string.
        longest = max(self._chains, key=lambda chain: (len(chain), -sum(map(len, chain))), default=[])
        return Ambiguity(len(longest) + 1, self._pumps(longest), looping)

    def _component(self, states: list[int]) -> _Component:
        inside: _Component = {state: {} for state in states}
        for state in states:
            for edge in self._nfa.edges(state):
                if edge.target in inside:
                    inside[state].setdefault(edge.suffix_class, []).append(edge)
        return inside

    def _longest_chain(self, component: _Component, later: int) -> _Chain:
        """Only an IDA into one of the longest chains among the components `later` can make a longer one."""
        chains = self._chains
        ranked = sorted(bits(later), key=lambda index: (-len(chains[index]), -index))
        self._meter.spend(0, len(ranked))
        for index in ranked:
            if len(chains[index]) < len(chains[ranked[0]]):
                break
            if word := self._ida(component, index):
                return [word, *chains[index]]
        return chains[ranked[0]] if ranked else []

    def _pair_moves(self, one: Outgoing, other: Outgoing) -> _PairMoves:
        found: _PairMoves = []
        compared = len(other)
        for suffix_class, rights in other.items():
            for left in one.get(suffix_class, ()):
                compared += len(rights)
                for right in rights:
                    if left.letters & right.letters:
                        found.append(((left, right), (left.target, right.target)))
        self._meter.spend(0, compared + _WORK_PER_STEP * (len(found) + 2))
        return found

    def _eda(self, component: _Component) -> ProductPath | None:
        """Two paths that part and meet again, and then return to where they parted."""
        partings: dict[_Pair, tuple[Edge, Edge]] = {}
        for outgoing in component.values():
            for edges in outgoing.values():
                self._meter.spend(0, len(edges) ** 2)
                for left, right in combinations(edges, 2):
                    if left.letters & right.letters:
                        partings.setdefault((left.target, right.target), (left, right))
        found = _shortest_path(
            partings,
            lambda pair: self._pair_moves(component[pair[0]], component[pair[1]]),
            lambda pair: pair[0] == pair[1],
        )
        if found is None:
            return None
        apart, (met, _) = found
        parting = partings[(apart[0][0].source, apart[0][1].source) if apart else (met, met)]
        return [parting, *apart, *((edge, edge) for (edge,) in self._path([met], parting[0].source))]

    def _ida(self, earlier: _Component, index: int) -> ProductPath | None:
        """Paths from p to p, p to q and q to q, with p in `earlier` and q in the component `index`.

        The two loops are one cycle in the product of the two components, so each strongly connected part of
        that product is tried in turn.
        """
        later = self._components[index]
        moves: dict[_Pair, _PairMoves] = {}

        def successors(pair: _Pair) -> list[_Pair]:
            moves[pair] = self._pair_moves(earlier[pair[0]], later[pair[1]])
            return [target for _, target in moves[pair]]

        words = []
        for pairs in _strong_components(_pairs_with_a_move(earlier, later), successors):
            is_cyclic = len(pairs) > 1 or any(target == pairs[0] for _, target in moves[pairs[0]])
            if is_cyclic and (word := self._crossing({pair: moves[pair] for pair in pairs}, index)):
                words.append(word)
        return min(words, key=len, default=None)

    def _crossing(self, moves: dict[_Pair, _PairMoves], index: int) -> ProductPath | None:
        """An IDA whose (p, q) is among the pairs of `moves`, which are strongly connected.

        Two copies stay among those pairs. A third starts with the earlier one, and has to come to the same
        state as the later one, in the component `index`.
        """
        nfa, wanted = self._nfa, 1 << index

        def steps(states: _Triple) -> Iterator[tuple[tuple[Edge, ...], _Triple]]:
            earlier, crossing, later = states
            # The earlier component's own states are not in `_reaches` yet, and all reach the later one.
            edges = [edge for edge in nfa.edges(crossing) if self._reaches.get(edge.target, wanted) & wanted]
            onwards = moves[earlier, later]
            self._meter.spend(0, (len(edges) + _WORK_PER_STEP) * (len(onwards) + 2))
            for (left, right), pair in onwards:
                if pair in moves:
                    for edge in edges:
                        if edge.letters & left.letters & right.letters and self._may_go_beside(edge, left):
                            yield (left, edge, right), (pair[0], edge.target, pair[1])

        found = _shortest_path([(p, p, q) for p, q in moves], steps, lambda states: states[1] == states[2])
        if found is None:
            return None
        across, met = found
        p, _, q = (edge.source for edge in across[0])
        # They may have met at another pair than (p, q), and the word must end there to be repeated.
        home = _shortest_path([met], steps, lambda states: states == (p, q, q))
        assert home is not None
        return across + home[0]

    def _may_go_beside(self, crossing: Edge, earlier: Edge) -> bool:
        """While both may succeed they are one path. The crossing one leaves it by another transition."""
        may_succeed = self._nfa.may_succeed
        if crossing.source in may_succeed:
            return (crossing.transition is earlier.transition) == (crossing.target in may_succeed)
        return crossing.suffix_class == earlier.suffix_class

    def _path(self, starts: Iterable[int], last: int) -> ProductPath:
        found = _shortest_path(
            starts,
            lambda state: (((edge,), edge.target) for edge in self._nfa.edges(state)),
            lambda state: state == last,
        )
        assert found is not None
        return list(found[0])

    def _pumps(self, words: _Chain) -> tuple[Pump, ...]:
        """Each word, with a prefix from where the last one ended."""
        pumps, starts = [], self._nfa.starts
        for word in words:
            pumps.append(Pump(self._path(starts, word[0][0].source), word))
            starts = [word[0][-1].source]
        return tuple(pumps)


def _pairs_with_a_move(one: _Component, other: _Component) -> Iterator[_Pair]:
    """The pairs of a state from each component that can take some step together."""
    by_class: dict[int, list[tuple[int, int]]] = {}
    for state, suffix_class, letters in _letters_read(one):
        by_class.setdefault(suffix_class, []).append((state, letters))
    for state, suffix_class, letters in _letters_read(other):
        yield from ((partner, state) for partner, read in by_class.get(suffix_class, ()) if read & letters)


def _letters_read(component: _Component) -> Iterator[tuple[int, int, int]]:
    for state, outgoing in component.items():
        for suffix_class, edges in outgoing.items():
            yield state, suffix_class, reduce(or_, (edge.letters for edge in edges))


def _strong_components(starts: Iterable[N], successors: Callable[[N], Iterable[N]]) -> Iterator[list[N]]:
    """The strongly connected components, each after all that it reaches. This is Tarjan's algorithm.

    >>> list(_strong_components("a", {"a": "b", "b": "ac", "c": ""}.get))
    [['c'], ['a', 'b']]
    """
    # The earliest place on `unplaced` that each node is known to reach; inf once it has its component.
    low: dict[N, float] = {}
    unplaced: list[N] = []
    for start in starts:
        if start in low:
            continue
        low[start] = 0
        unplaced.append(start)
        stack = [(start, 0, iter(successors(start)))]
        while stack:
            node, place, following = stack[-1]
            for successor in following:
                if successor not in low:
                    low[successor] = len(unplaced)
                    stack.append((successor, len(unplaced), iter(successors(successor))))
                    unplaced.append(successor)
                    break
                low[node] = min(low[node], low[successor])
            else:
                stack.pop()
                if low[node] == place:
                    component = unplaced[place:]
                    del unplaced[place:]
                    low.update(dict.fromkeys(component, inf))
                    yield component
                else:
                    parent = stack[-1][0]
                    low[parent] = min(low[parent], low[node])


def _shortest_path(
    starts: Iterable[N], steps: Callable[[N], Iterable[tuple[L, N]]], is_goal: Callable[[N], bool]
) -> tuple[list[L], N] | None:
    """The labels and the last node of a shortest path to a goal. It may have no steps."""
    return next(
        ((labels_along(trail), at) for at, trail in shortest_trails(starts, steps) if is_goal(at)), None
    )
