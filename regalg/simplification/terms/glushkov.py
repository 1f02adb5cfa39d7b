"""The Glushkov or position automaton (Glushkov, "The abstract theory of automata", 1961), on bit masks.

Number the leaves of a term from 1, and let 0 stand for the end. Each leaf has a follow set: the leaves that
may read after it. A state of the DFA is the set of leaves that may read next. `(a+b)*a` starts in {1, 2, 3}.
Leaves 1 and 3 read an `a`, which leads to the union of their follow sets, {0, 1, 2, 3}: an accepting state.
The search uses this to find the language of a term, and to compare a candidate with a language exactly.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from regalg.automata.canonical import CanonicalDFA, renumbered
from regalg.budget import WorkBudget
from regalg.core.minterms import bits
from regalg.simplification.terms.nodes import CONCAT, STAR, SearchTerm

Word = tuple[int, ...]
# A language, as a key: its minimal DFA with no dead state, whose letters are the indices of their bits.
MinimalDFA = CanonicalDFA[int]
# From a set of states to its successor on each letter.
Moves = Callable[[int], dict[int, int]]

# The search recurses only into terms within these bounds.
DEEPEST = 60
LARGEST = 20_000
_STATES_ALWAYS_AFFORDED = 50
_MOST_STATES = 2_000


def is_searchable(term: SearchTerm) -> bool:
    return term.depth <= DEEPEST and term.size <= LARGEST and term.letters > 0


def letters_of(language: MinimalDFA) -> list[int]:
    return sorted({letter for row in language.rows for letter, _ in row})


def predecessors(language: MinimalDFA) -> dict[int, list[int]]:
    """For each letter and state, the set of states that the letter leads there. A dead state comes last."""
    dead = len(language.rows)
    found = {letter: [0] * dead + [(2 << dead) - 1] for letter in letters_of(language)}
    for source, row in enumerate(language.rows):
        for letter, target in row:
            found[letter][target] |= 1 << source
            found[letter][dead] ^= 1 << source
    return found


def union_at(table: Sequence[int], members: int) -> int:
    """The union of the sets in `table` at the bits of `members`."""
    found = 0
    while members:
        index = members.bit_length() - 1
        found |= table[index]
        members ^= 1 << index
    return found


def subsets(
    start: int, moves: Moves, most: int, work: WorkBudget
) -> tuple[list[int], list[dict[int, int]]] | None:
    """The subset construction: the sets reached from `start` and their rows, or None past `most` sets."""
    states, numbers, rows = [start], {start: 0}, []
    for state in states:
        row = moves(state)
        for letter, target in row.items():
            row[letter] = numbers.setdefault(target, len(states))
            if row[letter] == len(states):
                states.append(target)
        rows.append(row)
        if len(states) > most or (len(states) > _STATES_ALWAYS_AFFORDED and work.spent):
            return None
    return states, rows


class Glushkov:
    """Builds the automata of one search's terms, and remembers them."""

    def __init__(self, work: WorkBudget) -> None:
        self.work = work
        self._first_sets: dict[SearchTerm, tuple[int, int]] = {}
        self._dfas: dict[SearchTerm, MinimalDFA | None] = {}

    def _first_set(self, term: SearchTerm) -> tuple[int, int]:
        """The number of leaves, and the set of those that can read first."""
        if term.mask:
            return 1, 1
        if not (found := self._first_sets.get(term)):
            count, first, is_open = 0, 0, True
            for part in term.parts:
                leaves, starts = self._first_set(part)
                if is_open:
                    first |= starts << count
                    is_open = part.nullable or term.op is not CONCAT
                count += leaves
            found = self._first_sets[term] = count, first
        return found

    def _automaton(self, root: SearchTerm) -> tuple[int, Moves]:
        """The start state, and the moves of the subset construction, which are worked out on demand."""
        first_set, work = self._first_set, self.work
        count, first = first_set(root)
        follow = [0] * (count + 1)
        by_mask: dict[int, int] = {}
        pending = [(root, 1, 1)]  # A term, the number of its first leaf, and the leaves that may follow it.
        for term, offset, after in pending:
            if term.mask:
                follow[offset] = after
                by_mask[term.mask] = by_mask.get(term.mask, 0) | 1 << offset
            elif term.op is STAR:
                pending.append((term.parts[0], offset, after | first_set(term)[1] << offset))
            else:
                offset += first_set(term)[0]
                for part in reversed(term.parts):
                    leaves, starts = first_set(part)
                    offset -= leaves
                    pending.append((part, offset, after))
                    if term.op is CONCAT:
                        after = starts << offset | (after if part.nullable else 0)
        readers = dict.fromkeys(bits(root.letters), 0)
        for mask, leaves in by_mask.items():
            for letter in bits(mask):
                readers[letter] |= leaves
        work.done += 8 + len(pending)
        targets: dict[int, int] = {}

        def moves(state: int) -> dict[int, int]:
            row = {}
            for letter, leaves in readers.items():
                if reading := state & leaves:
                    if reading not in targets:
                        targets[reading] = union_at(follow, reading)
                        work.done += 1 + reading.bit_count() // 4
                    row[letter] = targets[reading]
            work.done += 2 + len(readers) // 2
            return row

        return first << 1 | root.nullable, moves

    def dfa(self, term: SearchTerm) -> MinimalDFA | None:
        """The language of a searchable term, unless its DFA is too large to be worth building."""
        if term not in self._dfas:
            language = None
            most = min(100 + 12 * term.size, _STATES_ALWAYS_AFFORDED + self.work.left // 300, _MOST_STATES)
            with self.work.at_most(self.work.left):
                if found := subsets(*self._automaton(term), most, self.work):
                    states, rows = found
                    self.work.done += 15 + sum(map(len, rows)) * 2
                    language = renumbered(rows, [bool(state & 1) for state in states])
            self._dfas[term] = language
        return self._dfas[term]

    def compare(self, term: SearchTerm, language: MinimalDFA) -> tuple[bool, Word | None]:
        """Whether `term` was shown to have this language. If not, the start of a word that it may lack."""
        start, moves = self._automaton(term)
        rows, final = language
        # The DFA is minimal, so in an equivalent term each set of leaves goes with one state.
        reached: dict[int, tuple[int, Word]] = {start: (0, ())}
        queue = [start]
        for leaves in queue:
            state, word = reached[leaves]
            if (leaves ^ final >> state) & 1:
                return False, word
            row = moves(leaves)
            if len(row) > len(rows[state]) or len(queue) > 500 + 30 * len(rows) + 4 * term.size:
                return False, None
            for letter, target in rows[state]:
                after = row.get(letter)
                if after is None:
                    return False, (*word, letter)
                if after not in reached:
                    reached[after] = target, (*word, letter)
                    queue.append(after)
                elif reached[after][0] != target:
                    return False, None
        return True, None
