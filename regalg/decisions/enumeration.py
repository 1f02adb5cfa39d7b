"""Counting and sampling words on a DFA, and listing them by cross-sections (Ackerman and Shallit, 2009).

Layer n holds the states that some word of n letters reaches. If one accepts, the layers are pruned backwards
to the states that can still accept in exactly the letters left. A walk through those never meets a dead end,
so the first words of `[ab]*a[ab]{40}` come at once, although its DFA has 2 ** 41 states.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from random import Random

from regalg.automata.automaton import Automaton
from regalg.automata.dfa import DFA
from regalg.budget import Meter, check_clock
from regalg.core.minterms import split_by_mask
from regalg.core.terms import Regex
from regalg.decisions.space import Space, State

Layer = frozenset[State]


def words_in_order(
    language: Regex | Automaton, shortest: int = 0, longest: int | None = None
) -> Iterator[str]:
    """The words between two lengths, shortest first and then by code point.

    >>> import regalg
    >>> list(words_in_order(regalg.parse("(a+b)*abb"), 0, 4))
    ['abb', 'aabb', 'babb']
    """
    space = Space([language], (), "listing words")
    layers = [frozenset(space.starts(language))]
    # A layer that comes again with no accepting one between is in a cycle that never accepts.
    fruitless: set[Layer] = set()
    for length in count():
        layer = layers[-1]
        if not layer or layer in fruitless or (longest is not None and length > longest):
            return
        if any(state.nullable for state in layer):
            fruitless.clear()
            if length >= shortest:
                yield from _cross_section(space, layers)
        else:
            fruitless.add(layer)
        moves = space.moves_of_all(layer)
        space.meter.spend(1, len(moves))
        layers.append(frozenset([target for _, target in moves]))


def _live_layers(space: Space, layers: Sequence[Layer]) -> list[Layer]:
    """Of each layer, the states from which a path leads to an accepting state of the last."""
    live = [frozenset([state for state in layers[-1] if state.nullable])]
    for layer in reversed(layers[:-1]):
        check_clock("listing words")
        live.append(frozenset([s for s in layer if any(target in live[-1] for _, target in space.moves[s])]))
    return live[::-1]


def _cross_section(space: Space, layers: Sequence[Layer]) -> Iterator[str]:
    live, chars = _live_layers(space, layers), space.derivatives.minterms.chars

    def choices(states: Layer, allowed: Layer) -> Iterator[tuple[str, Layer]]:
        moves = [move for move in space.moves_of_all(states) if move[1] in allowed]
        regions = [(mask, frozenset(to)) for mask, to in split_by_mask(moves, space.all_classes) if to]
        for (first, last), targets in sorted(
            (span, to) for mask, to in regions for span in chars(mask).ranges()
        ):
            for code in range(first, last + 1):
                yield chr(code), targets

    # The first entry stands for the start, and reads no letter.
    pending: list[Iterator[tuple[str, Layer]]] = [iter([("", live[0])])]
    letters: list[str] = []
    while pending:
        if (choice := next(pending[-1], None)) is None:
            pending.pop()
            continue
        letters[len(pending) - 1 :] = [choice[0]]
        if len(pending) == len(live):
            yield "".join(letters)
        else:
            pending.append(choices(choice[1], live[len(pending)]))


# Work for one table entry: a fixed part, and a part that grows with the digits of an exact count.
_WORK_PER_ENTRY = 4
_BITS_PER_WORK = 128


class WordCounts:
    """The number of words of each length that each state accepts, from which a word can be found by rank.

    >>> import regalg
    >>> words = WordCounts(regalg.derivative_dfa(regalg.parse("(a+b)*abb")))
    >>> words.count(100) == 2**97
    True
    """

    def __init__(self, dfa: DFA) -> None:
        self._dfa = dfa = dfa.trim()
        self._meter = Meter("counting words")
        self._sizes = [len(chars) for chars in dfa.classes]
        self._arrivals: list[dict[int, int]] = [{} for _ in dfa.rows]
        for source, row in enumerate(dfa.rows):
            for column, target in row.items():
                self._arrivals[target][source] = self._arrivals[target].get(source, 0) + self._sizes[column]
        # For each length, how many words of that length each state accepts, where there are any.
        self._layers = [dict.fromkeys(sorted(dfa.final), 1)]
        self._spans: dict[int, list[tuple[int, int, int]]] = {}

    def _layer(self, length: int) -> dict[int, int]:
        while len(self._layers) <= length and self._layers[-1]:
            layer: dict[int, int] = {}
            for target, ways in self._layers[-1].items():
                arrivals = self._arrivals[target]
                self._meter.spend(0, len(arrivals) * (_WORK_PER_ENTRY + ways.bit_length() // _BITS_PER_WORK))
                for source, letters in arrivals.items():
                    layer[source] = layer.get(source, 0) + letters * ways
            self._layers.append(layer)
        return self._layers[min(length, len(self._layers) - 1)]

    def count(self, length: int) -> int:
        return self._layer(length).get(self._dfa.entry, 0)

    def is_finite(self) -> bool:
        """Whether the DFA has no cycle, found by removing states that lead nowhere."""
        exits = [len(set(row.values())) for row in self._dfa.rows]
        removed = [state for state, number in enumerate(exits) if not number]
        for target in removed:
            for source in self._arrivals[target]:
                exits[source] -= 1
                if not exits[source]:
                    removed.append(source)
        return len(removed) == len(exits)

    def lengths(self, shortest: int = 0, longest: int | None = None) -> Iterator[int]:
        """The lengths between the bounds at which there is a word."""
        for length in count(shortest):
            if (longest is not None and length > longest) or not self._layer(length):
                return
            if self.count(length):
                yield length

    def sample(self, lengths: list[int], random: Random) -> str:
        """A word drawn uniformly from all those of these lengths, of which there must be some."""
        rank = random.randrange(sum(map(self.count, lengths)))
        for length in lengths:
            if rank < self.count(length):
                break
            rank -= self.count(length)
        return self._word(length, rank)

    def _word(self, length: int, rank: int) -> str:
        """The word of this length that has `rank` others before it."""
        state, letters = self._dfa.entry, []
        for remaining in reversed(range(length)):
            layer = self._layers[remaining]
            for first, last, target in self._spans_from(state):
                ways = layer.get(target, 0)
                if rank < ways * (last - first + 1):
                    offset, rank = divmod(rank, ways)
                    letters.append(chr(first + offset))
                    state = target
                    break
                rank -= ways * (last - first + 1)
        return "".join(letters)

    def _spans_from(self, state: int) -> list[tuple[int, int, int]]:
        if state not in self._spans:
            row, classes = self._dfa.rows[state], self._dfa.classes
            self._spans[state] = sorted((*span, row[c]) for c in row for span in classes[c].ranges())
        return self._spans[state]
