"""Two DFAs run side by side: their pairs of states, isomorphism and the product; and complement."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import attrs

from regalg.automata.automaton import fresh_name
from regalg.automata.dfa import DFA
from regalg.budget import Meter
from regalg.core.minterms import Minterms

# None is the missing state of a partial DFA.
Pair = tuple[int | None, int | None]

# Whether a pair accepts, by whether each of its states does.
ACCEPTANCE: dict[str, Callable[[bool, bool], bool]] = {
    "and": lambda left, right: left and right,
    "or": lambda left, right: left or right,
    "minus": lambda left, right: left and not right,
}


def reachable_pairs(left: DFA, right: DFA) -> dict[Pair, str]:
    """Each pair of states that some word leads to, with a shortest such word."""
    meter = Meter("pairing the states")
    letters = [chars.readable() for chars in Minterms([*left.classes, *right.classes]).classes]
    queue: list[Pair] = [(left.entry, right.entry)]
    words = {queue[0]: ""}
    for pair in queue:
        meter.spend(1, len(letters) + len(words[pair]) // 16)
        for letter in letters:
            following = left.step(pair[0], letter), right.step(pair[1], letter)
            if following not in words and following != (None, None):
                words[following] = words[pair] + letter
                queue.append(following)
    return words


def isomorphism(left: DFA, right: DFA) -> dict[str, str] | None:
    """The name in `right` of each state of `left`, or None. All states must be reachable."""
    if len(left.states) != len(right.states):
        return None
    partners: dict[int, int] = {}
    for state, other in reachable_pairs(left, right):
        if state is None or other is None or state in partners:
            return None
        if (state in left.final) != (other in right.final):
            return None
        partners[state] = other
    if len(set(partners.values())) < len(right.states):
        return None
    return {left.states[state]: right.states[partners[state]] for state in sorted(partners)}


@attrs.frozen
class ProductConstruction:
    """`pairs` has the indices in `left` and `right` of each state of `dfa`; None where one had no move."""

    operation: str
    left: DFA
    right: DFA
    pairs: Sequence[Pair]
    dfa: DFA


def product(operation: str, left: DFA, right: DFA) -> ProductConstruction:
    """The pairs that some word reaches, named as (p,q). A side that has had no move is named dead."""
    accepts, meter = ACCEPTANCE[operation], Meter("the product construction")
    classes = Minterms([*left.classes, *right.classes]).classes
    letters = [chars.readable() for chars in classes]
    pairs: list[Pair] = [(left.entry, right.entry)]
    numbers, rows = {pairs[0]: 0}, []
    for first, second in pairs:
        meter.spend(1, len(letters))
        row = {}
        for column, letter in enumerate(letters):
            p, q = pair = left.step(first, letter), right.step(second, letter)
            # A side with no move never accepts again, which may leave the pair no way to.
            if (p is not None and q is not None) or accepts(p is not None, q is not None):
                row[column] = numbers.setdefault(pair, len(pairs))
                if row[column] == len(pairs):
                    pairs.append(pair)
        rows.append(row)
    final = frozenset(i for i, (p, q) in enumerate(pairs) if accepts(p in left.final, q in right.final))
    return ProductConstruction(
        operation, left, right, pairs, DFA(_names(pairs, left, right), classes, rows, final)
    )


def _names(pairs: Sequence[Pair], left: DFA, right: DFA) -> tuple[str, ...]:
    first, second = (
        {None: fresh_name("dead", dfa.states), **dict(enumerate(dfa.states))} for dfa in (left, right)
    )
    names: dict[str, None] = {}
    for p, q in pairs:
        name = f"({first[p]},{second[q]})"
        # Names that hold commas can make two pairs look alike.
        while name in names:
            name += "'"
        names[name] = None
    return tuple(names)


def complement(dfa: DFA) -> DFA:
    """The words over the DFA's own alphabet that it rejects."""
    whole = dfa.complete()
    final = frozenset(range(len(whole.states))) - whole.final
    return DFA(whole.states, whole.classes, whole.rows, final, whole.entry)
