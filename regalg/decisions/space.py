"""Terms and automata as one graph of states, so that a search need not tell them apart."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import TYPE_CHECKING, Protocol, cast

from regalg.budget import Meter
from regalg.core.derivatives import Derivatives
from regalg.core.interning import structural_order
from regalg.core.terms import Regex

if TYPE_CHECKING:
    from regalg.automata.automaton import Automaton

_FEW_STATES = 32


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


class _AutomatonState:
    __slots__ = ("nullable", "shortest")
    longest = inf

    def __init__(self, shortest: int) -> None:
        self.shortest = shortest
        self.nullable = shortest == 0


class Space:
    """`starts` has the start states of each language, and `moves` each state's (mask, target) pairs.

    The minterms are in the order that witnesses prefer, so the lowest bit of a mask is the best to show.
    """

    def __init__(self, languages: Sequence[Regex | Automaton], activity: str) -> None:
        self.meter = Meter(activity)
        terms = [language for language in languages if isinstance(language, Regex)]
        automata = [language for language in languages if not isinstance(language, Regex)]
        labels = [label for automaton in automata for edges in automaton.edges for label, _ in edges if label]
        derivatives = Derivatives(terms, self.meter, labels, readable_first=True)
        self._derivatives = derivatives
        self._has_automata = bool(automata)
        self.minterms = derivatives.minterms
        self.all_classes = derivatives.all_classes
        self.has_counts = derivatives.has_counts
        self.has_count_ranges = derivatives.has_count_ranges
        self.moves = cast("dict[State, list[tuple[int, State]]]", derivatives)
        self.starts: list[Sequence[State]] = [
            [language] if isinstance(language, Regex) else self._add(language) for language in languages
        ]

    def moves_of_all(self, states: frozenset[State]) -> list[tuple[int, State]]:
        if self._has_automata or len(states) <= _FEW_STATES:
            return [move for state in states for move in self.moves[state]]
        # In a fixed order, so that the work done does not depend on addresses.
        terms = sorted(cast("frozenset[Regex]", states), key=structural_order)
        return cast("list[tuple[int, State]]", self._derivatives.of_each(terms))

    def _add(self, automaton: Automaton) -> list[State]:
        from regalg.automata.nfa import NFA

        nfa = NFA.of(automaton).remove_epsilon()
        sources = nfa.reverse().edges
        # Dead states are left out: the search backwards from the accepting states never finds them.
        states = {index: _AutomatonState(0) for index in sorted(nfa.final)}
        queue = list(states)
        for index in queue:
            for _, source in sources[index]:
                if source not in states:
                    states[source] = _AutomatonState(states[index].shortest + 1)
                    queue.append(source)
        for index, state in states.items():
            masks: dict[State, int] = {}
            for label, target in nfa.edges[index]:
                if label and target in states:
                    masks[states[target]] = masks.get(states[target], 0) | self.minterms.masks[label]
            self.moves[state] = [(mask, target) for target, mask in masks.items()]
        return [states[index] for index in nfa.initial if index in states]
