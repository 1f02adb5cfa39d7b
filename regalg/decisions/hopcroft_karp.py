"""Equivalence of two DFAs in near-linear time (Hopcroft and Karp, 1971).

Run the two side by side, and assume that each pair of states met is equivalent, by joining them in a
union-find forest. A pair that is already joined needs no visit, so there are fewer visits than states: cycles
of 300 and 301 states take 600, not 90,300.

Visiting breadth first keeps the witness shortest. A word that tells a skipped pair apart also tells apart one
of the pairs that joined it, and all of those were reached by a prefix that is no longer.
"""

from __future__ import annotations

from functools import lru_cache

from regalg.automata.dfa import DFA
from regalg.budget import Meter, check_output
from regalg.core.charset import CharSet
from regalg.core.minterms import Minterms, bits

# A letter, and its column in each DFA.
Letter = tuple[str, int, int]

# The state that a missing move leads to, and the column of a letter that a DFA lacks.
_NONE = -1
# Past this many letters, only those on which one of the two states moves are tried. For 1,000 words with
# different letters that is 45 times as quick, but for one letter it would more than double the time.
_MOST_LETTERS_TRIED = 32


def shortest_difference(left: DFA, right: DFA) -> str | None:
    """The most readable of the shortest words that exactly one of the DFAs accepts."""
    meter = Meter("the search for a witness")
    letters, in_left, in_right = _shared_letters(left.classes, right.classes)
    # The forest numbers the left DFA's states from 2, after its missing one, and then the right's likewise.
    # A root has the parent 0.
    offset = len(left.rows) + 3
    parents = [0] * (offset + len(right.rows))
    parents[left.entry + 2] = right.entry + offset
    # A visit is two states, the index of the visit before, and the letter read since.
    visits = [(left.entry, right.entry, 0, "")]
    tried, are_many = letters, len(letters) > _MOST_LETTERS_TRIED
    rows, other_rows, final, other_final = left.rows, right.rows, left.final, right.final
    for number, (p, q, _, _) in enumerate(visits):
        if (p in final) != (q in other_final):
            return _spell(visits, number)
        row, other = rows[p] if p >= 0 else {}, other_rows[q] if q >= 0 else {}
        if are_many:
            used = {i for c in row for i in in_left[c]}.union(*[in_right[c] for c in other])
            tried = [letters[index] for index in sorted(used)]
        meter.spend(1, len(tried) // 2)
        for letter, column, other_column in tried:
            p, q = row.get(column, _NONE), other.get(other_column, _NONE)
            # On the way to a root, each node is pointed at its grandparent, which keeps paths short.
            root, other_root = p + 2, q + offset
            while parent := parents[root]:
                parents[root] = root = parents[parent] or parent
            while parent := parents[other_root]:
                parents[other_root] = other_root = parents[parent] or parent
            if root != other_root:
                parents[root] = other_root
                visits.append((p, q, number, letter))
    return None


@lru_cache(maxsize=16)
def _shared_letters(
    left: tuple[CharSet, ...], right: tuple[CharSet, ...]
) -> tuple[list[Letter], list[list[int]], list[list[int]]]:
    """A letter for each minterm, most readable first; and for each DFA, their indices by column."""
    minterms = Minterms([*left, *right], readable_first=True)
    indices = [[list(bits(minterms.masks[chars])) for chars in classes] for classes in (left, right)]
    columns = [{index: column for column, own in enumerate(side) for index in own} for side in indices]
    letters = [
        (chars.readable(), columns[0].get(index, _NONE), columns[1].get(index, _NONE))
        for index, chars in enumerate(minterms.classes)
    ]
    return letters, indices[0], indices[1]


def _spell(visits: list[tuple[int, int, int, str]], number: int) -> str:
    letters = []
    while number:
        _, _, number, letter = visits[number]
        letters.append(letter)
    check_output(len(letters), "the witness")
    return "".join(reversed(letters))
