"""Whether two DFAs differ only in the names of their states."""

from __future__ import annotations

from regalg.automata.dfa import DFA
from regalg.core.minterms import Minterms


def isomorphism(left: DFA, right: DFA) -> dict[str, str] | None:
    """The name in `right` of each state of `left`, or None. All states must be reachable."""
    letters = [chars.readable() for chars in Minterms([*left.classes, *right.classes]).classes]
    columns = [(left.minterms.index(letter), right.minterms.index(letter)) for letter in letters]
    partners = {left.entry: right.entry}
    queue = [left.entry]
    for state in queue:
        partner = partners[state]
        if (state in left.final) != (partner in right.final):
            return None
        for column, other_column in columns:
            target = None if column is None else left.rows[state].get(column)
            other = None if other_column is None else right.rows[partner].get(other_column)
            if target is None or other is None:
                if target != other:
                    return None
            elif target not in partners:
                partners[target] = other
                queue.append(target)
            elif partners[target] != other:
                return None
    if not len(left.states) == len(right.states) == len(partners) == len(set(partners.values())):
        return None
    return {left.states[state]: right.states[partners[state]] for state in sorted(partners)}
