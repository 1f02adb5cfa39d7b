"""Terms and automata as one graph of states, so that a search need not tell them apart."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from operator import attrgetter
from typing import Protocol, cast

from regalg.automata.automaton import Automaton
from regalg.automata.simulation import bisimilar_blocks, simulators
from regalg.budget import Meter, current_limits
from regalg.core.derivatives import Derivatives
from regalg.core.interning import structural_order
from regalg.core.terms import Regex
from regalg.core.traversal import reachable

# Larger sets of terms may share their moves, which `Derivatives.of_each` watches for.
_FEW_STATES = 32
# A search this short is not worth helping, however small the automata are: for random NFAs of 10 states,
# helping at once takes 29% longer.
_LEAST_WORK_TO_REDUCE = 2_000
# A simulation runs inside built-ins, so it may handle this many set members for each step of the search.
# With no bound, the inclusion of two redundant DFAs of 4,000 states takes 9 times as long.
_SIMULATION_SPEEDUP = 60
# That many are also kept in memory, so the limit on states bounds them.
_SET_MEMBERS_PER_STATE = 20


class State(Protocol):
    """A term, or a state of an automaton, with bounds on the length of the words that it accepts."""

    @property
    def nullable(self) -> bool: ...

    @property
    def shortest(self) -> int: ...

    @property
    def longest(self) -> float: ...


# One state of each language that must accept, and all the states of those that must not.
Goal = tuple[tuple[State, ...], frozenset[State]]
_Moves = list[tuple[int, State]]


class Space:
    """`moves` has each state's (mask, target) pairs.

    The minterms are in the order that witnesses prefer, so the lowest bit of a mask is the best to show.
    `inclusions` are the pairs of languages of which the first is wanted and the second unwanted.
    """

    def __init__(
        self,
        languages: Sequence[Regex | Automaton],
        inclusions: Sequence[tuple[object, object]],
        activity: str = "the search for a witness",
    ) -> None:
        self.meter = Meter(activity)
        terms = [language for language in languages if isinstance(language, Regex)]
        automata = [language for language in languages if not isinstance(language, Regex)]
        labels = [label for automaton in automata for label in automaton.labels.values()]
        self.derivatives = Derivatives(terms, self.meter, labels, readable_first=True)
        self.all_classes = self.derivatives.all_classes
        self.moves = cast("dict[State, _Moves]", self.derivatives)
        # For some states, others that are known to accept all their words.
        self.simulators: dict[State, frozenset[State]] = {}
        # The work after which the search should call `reduce`.
        self.next_reduction: float = inf
        if automata:
            self.moves = self._mixed = _MixedMoves(automata, self.derivatives)
            self._unsimulated = [(a, b) for a in automata for b in automata if (a, b) in inclusions]
            self._inclusions = self._unsimulated.copy()
            self._is_merged = False
            edges = sum(sum(map(len, automaton.edges)) for automaton in automata)
            self.next_reduction = _LEAST_WORK_TO_REDUCE + edges // 2

    def starts(self, language: Regex | Automaton) -> Sequence[State]:
        return [language] if isinstance(language, Regex) else self._mixed.starts(language)

    def letter(self, mask: int) -> str:
        return self.derivatives.minterms.classes[(mask & -mask).bit_length() - 1].readable()

    def moves_of_all(self, states: frozenset[State]) -> _Moves:
        if isinstance(self.moves, _MixedMoves) or len(states) <= _FEW_STATES:
            return [move for state in states for move in self.moves[state]]
        # In a fixed order, so that the work done does not depend on addresses.
        terms = sorted(cast("frozenset[Regex]", states), key=structural_order)
        return cast(_Moves, self.derivatives.of_each(terms))

    def reduce(self) -> bool:
        """Help a long search on automata, at about the cost of that search so far. True if moves changed.

        Simulation prunes most, so it comes first. Bisimulation, which is never quadratic, comes when that
        proves too dear or not enough.
        """
        work = self.meter.work
        self.next_reduction = 4 * work
        allowance = min(_SIMULATION_SPEEDUP * work, _SET_MEMBERS_PER_STATE * current_limits().max_states)
        if self._unsimulated and self._simulate(allowance):
            self.next_reduction = 16 * work
            return False
        if self._is_merged:
            return False
        self._mixed.merge_bisimilar()
        self._is_merged, self._unsimulated = True, self._inclusions.copy()
        return True

    def _simulate(self, allowance: int) -> bool:
        while self._unsimulated:
            if (found := self._mixed.simulators(*self._unsimulated[-1], allowance)) is None:
                return False
            known = self.simulators
            known.update(
                {state: more | known[state] if state in known else more for state, more in found.items()}
            )
            self._unsimulated.pop()
        return True


class _AutomatonState:
    """A state of an automaton, made to look like a term."""

    __slots__ = ("index", "nullable", "owner", "shortest")
    longest = inf

    def __init__(self, owner: Automaton, index: int, shortest: int) -> None:
        self.owner = owner
        self.index = index
        self.shortest = shortest
        self.nullable = shortest == 0


class _MixedMoves(dict[State, _Moves]):
    """The moves of terms and of automata's live states, computed when first looked up, with no ε move."""

    def __init__(self, automata: Sequence[Automaton], derivatives: Derivatives) -> None:
        self._derivatives = derivatives
        masks = derivatives.minterms.masks
        self._masks = {key: masks[label] for each in automata for key, label in each.labels.items()}
        self._states = {automaton: _live_states(automaton) for automaton in automata}
        self._merged: dict[State, State] = {}

    def starts(self, automaton: Automaton) -> list[State]:
        states = self._states[automaton]
        starts = [states[index] for index in automaton.initial if index in states]
        return list(dict.fromkeys(self._merged.get(state, state) for state in starts))

    def __missing__(self, state: State) -> _Moves:
        if not isinstance(state, _AutomatonState):
            return self.setdefault(state, cast(_Moves, self._derivatives[cast(Regex, state)]))
        edges, states, masks, merged = state.owner.edges, self._states[state.owner], self._masks, self._merged
        targets: dict[State, int] = {}
        closure, seen = [state], {state}
        for member in closure:
            for label, target in edges[member.index]:
                if (reached := states.get(target)) is None:
                    continue
                if label is not None:
                    kept = merged.get(reached, reached)
                    targets[kept] = targets.get(kept, 0) | masks[id(label)]
                elif reached not in seen:
                    seen.add(reached)
                    closure.append(reached)
        if len(closure) > 1:
            self._derivatives.meter.spend(0, len(closure))
        return self.setdefault(state, [(mask, target) for target, mask in targets.items()])

    def _graph(self, automata: Sequence[Automaton]) -> dict[State, _Moves]:
        starts = [state for automaton in automata for state in self.starts(automaton)]
        return {state: self[state] for state in reachable(starts, lambda at: [to for _, to in self[at]])}

    def merge_bisimilar(self) -> None:
        """From now on, moves lead to only one state of each bisimilar block, within and across automata."""
        graph = self._graph(list(self._states))
        numbers = {state: number for number, state in enumerate(graph)}
        blocks = bisimilar_blocks(
            [[(mask, numbers[target]) for mask, target in moves] for moves in graph.values()],
            [state.shortest for state in graph],
        )
        first: dict[int, State] = {}
        self._merged = {
            state: first.setdefault(block, state) for state, block in zip(graph, blocks, strict=True)
        }
        self.clear()

    def simulators(
        self, small: Automaton, large: Automaton, allowance: int
    ) -> dict[State, frozenset[State]] | None:
        return simulators(self._graph([small]), self._graph([large]), attrgetter("nullable"), allowance)


def _live_states(automaton: Automaton) -> dict[int, _AutomatonState]:
    """A state with just one ε move stands for its target: Thompson's NFAs have long such chains."""
    states: dict[int, _AutomatonState] = {}
    for index, length in _distances(automaton).items():
        edges = automaton.edges[index]
        if len(edges) == 1 and edges[0][0] is None and index not in automaton.final:
            states[index] = states[edges[0][1]]
        else:
            states[index] = _AutomatonState(automaton, index, length)
    return states


def _distances(automaton: Automaton) -> dict[int, int]:
    """The length of the shortest word that each state accepts. Dead states are left out, and the
    others come in the order that a search backwards from the accepting states finds them.
    """
    reading: list[list[int]] = [[] for _ in automaton.states]
    silent: dict[int, list[int]] = {}
    for source, edges in enumerate(automaton.edges):
        for label, target in edges:
            if label is None:
                silent.setdefault(target, []).append(source)
            else:
                reading[target].append(source)
    distances: dict[int, int] = {}
    level, length = dict.fromkeys(automaton.final), 0
    while level:
        if silent:
            level = reachable(level, lambda at: [s for s in silent.get(at, ()) if s not in distances])
        distances.update(dict.fromkeys(level, length))
        level = {source: None for target in level for source in reading[target] if source not in distances}
        length += 1
    return distances
