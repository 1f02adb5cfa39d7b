"""Brzozowski's construction: a DFA whose states are the derivatives of a term."""

from __future__ import annotations

from collections.abc import Iterable

from regalg.automata.dfa import DFA
from regalg.budget import Meter
from regalg.core.charset import CharSet
from regalg.core.constructors import union
from regalg.core.derivatives import Derivatives, split_by_mask
from regalg.core.minterms import bits
from regalg.core.structure import alternatives
from regalg.core.terms import Regex


def derivative_dfa(term: Regex, *, alphabet: Iterable[str | CharSet] = ()) -> DFA:
    """The partial DFA of the derivatives of `term`; `alphabet` adds columns that the term does not need."""
    meter = Meter("building the DFA")
    derivatives = Derivatives([term], meter, map(CharSet.of_symbol, alphabet))
    states = [alternatives(term)]
    numbers = {frozenset(states[0]): 0}
    rows = []
    for state in states:
        row = {}
        regions = split_by_mask(derivatives.of_union(state), derivatives.all_classes)
        for mask, targets in sorted(regions, key=lambda region: region[0] & -region[0]):
            if targets:
                parts = tuple(dict.fromkeys(part for target in targets for part in alternatives(target)))
                number = numbers.setdefault(frozenset(parts), len(states))
                if number == len(states):
                    states.append(parts)
                row.update(dict.fromkeys(bits(mask), number))
        rows.append(dict(sorted(row.items())))
        meter.spend(1, len(row))
    final = frozenset(number for number, state in enumerate(states) if any(part.nullable for part in state))
    names = tuple(f"q{number}" for number in range(len(rows)))
    dfa = DFA(
        names, derivatives.minterms.classes, rows, final, expressions=[union(*state) for state in states]
    )
    return dfa.trim() if term.extended else dfa
