"""The subset construction."""

from __future__ import annotations

from collections.abc import Sequence
from string import ascii_uppercase
from typing import TYPE_CHECKING

import attrs

from regalg.automata.dfa import DFA, Mapped
from regalg.budget import Meter
from regalg.core.collector import collector_paused
from regalg.core.minterms import bits

if TYPE_CHECKING:
    from regalg.automata.nfa import NFA


@attrs.frozen
class SubsetConstruction:
    """`table` has a state for every non-empty subset found, in `members`; `dfa` lacks the dead ones."""

    nfa: NFA
    table: DFA
    dfa: DFA
    # The indices of the NFA's states in each state of `table`.
    subsets: Sequence[tuple[int, ...]]


@collector_paused
def subset_construction(nfa: NFA) -> SubsetConstruction:
    meter = Meter("the subset construction")
    columns = {label: list(bits(mask)) for label, mask in nfa.minterms.masks.items()}
    moves = [
        [(column, target) for label, target in edges if label for column in columns[label]]
        for edges in nfa.edges
    ]
    subsets = [nfa.close(nfa.initial)]
    numbers = {subsets[0]: 0}
    # Many moves reach the same states, so each distinct move is closed once.
    closed: dict[tuple[int, ...], int] = {}
    rows = []
    for subset in subsets:
        reached: dict[int, list[int]] = {}
        for state in subset:
            for column, target in moves[state]:
                reached.setdefault(column, []).append(target)
        row = {}
        for column in sorted(reached):
            move = tuple(reached[column])
            if move not in closed:
                closure = nfa.close(move)
                closed[move] = numbers.setdefault(closure, len(subsets))
                if closed[move] == len(subsets):
                    subsets.append(closure)
                meter.spend(0, len(closure))
            row[column] = closed[move]
        rows.append(row)
        meter.spend(1, sum(map(len, reached.values())))
    table = DFA(
        tuple(map(_letter_name, range(len(subsets)))),
        nfa.classes,
        rows,
        frozenset(number for number, subset in enumerate(subsets) if not nfa.final.isdisjoint(subset)),
        members=Mapped(lambda subset: tuple(nfa.states[state] for state in subset), subsets),
    )
    return SubsetConstruction(nfa, table, table.trim(), subsets)


def _letter_name(number: int) -> str:
    """A to Z, then AA, AB and so on."""
    name = ""
    while number >= 0:
        number, digit = divmod(number, 26)
        name = ascii_uppercase[digit] + name
        number -= 1
    return name
