"""Listing words in order without a DFA, by cross-sections of an NFA (Ackerman and Shallit, 2009).

Layer n holds the states that some word of n letters reaches. If one accepts, the layers are pruned backwards
to the states that can still accept in exactly the letters left. A walk through those never meets a dead end,
so the first words of `[ab]*a[ab]{40}` come at once, although its DFA has 2 ** 41 states.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

from regalg.automata.automaton import Automaton
from regalg.budget import check_clock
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
