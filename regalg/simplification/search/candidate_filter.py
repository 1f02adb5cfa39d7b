"""Two quick tests of whether a replacement for one part of a term may keep the language of the whole.

1. It must add no word. Running the minimal DFA over the term gives each part the states in which it can be
   entered, and those in which it must not be left, as the rest of the term could then spell a rejected word.
2. It must lose no sample. The samples are words of the language, laid end to end so that one integer holds a
   set of positions in all of them. The whole must still read them with the replacement in place.

In `(a(ε+a+b))*`, ε for the first `a` fails test 1, as it lets in `b`. And ε for the union fails test 2, as it
loses `ab`. The few candidates that pass are compared exactly, and a word that refutes one becomes a sample.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache

from regalg.budget import WorkBudget
from regalg.core.minterms import bits
from regalg.core.traversal import shortest_paths
from regalg.simplification.search.neighbours import Place, occurrences
from regalg.simplification.terms.glushkov import MinimalDFA, Word, letters_of, predecessors, union_at
from regalg.simplification.terms.nodes import CONCAT, STAR, UNION, SearchTerm, SearchTerms

# The first samples go through each move of the DFA, as far as this many letters allow.
_FIRST_SAMPLE_BITS = 1_500
# Each part hashes the set that it is given, and long words make long sets.
_BITS_PER_UNIT_OF_WORK = 5_000


class _Propagator:
    """The image of a set of states or of positions under a term, given `read`, its image under a leaf."""

    def __init__(self, read: Callable[[int, int], int], side: int, work: WorkBudget) -> None:
        self._read, self._side, self._work = read, side, work
        self._known: dict[tuple[SearchTerm, int], int] = {}

    def after(self, term: SearchTerm, before: int) -> int:
        if not term.size or not before:
            return before if term.nullable else 0
        found = self._known.get((term, before))
        if found is None:
            self._work.done += 2 + len(term.parts) * (before.bit_length() // _BITS_PER_UNIT_OF_WORK)
            if term.mask:
                found = self._read(term.mask, before)
            elif term.op is CONCAT:
                found = before
                for part in term.parts[:: self._side]:
                    found = self.after(part, found)
            elif term.op is UNION:
                found = 0
                for part in term.parts:
                    found |= self.after(part, before)
            else:
                # Nested stars can make this exponential.
                self._work.require()
                found = fresh = before
                while fresh := self.after(term.parts[0], fresh) & ~found:
                    found |= fresh
            self._known[term, before] = found
        return found


class CandidateFilter:
    """The two tests, for the terms of one language."""

    def __init__(self, make: SearchTerms, language: MinimalDFA) -> None:
        self.make, self.work = make, make.work
        dead = len(language.rows)
        self._rejecting = (2 << dead) - 1 & ~language.final
        self._rows = [dict(row) for row in language.rows]
        targets = {a: [1 << row.get(a, dead) for row in (*self._rows, {})] for a in letters_of(language)}
        self.work.done += dead * len(targets)
        self._forwards = self._on_states(targets, 1)
        self._backwards = self._on_states(predecessors(language), -1)
        self._endings = _shortest_endings(language)
        self._at = at = dict.fromkeys(targets, 0)  # The positions of each letter in the samples.
        self._positions = cache(lambda mask: sum([at[letter] for letter in bits(mask)]))
        self._word_starts = self._word_ends = 0
        self._samples: set[Word] = set()
        for word in _transition_cover(language):
            if self._word_ends.bit_length() > _FIRST_SAMPLE_BITS:
                break
            self.remember(word)

    def _on_states(self, table: dict[int, list[int]], side: int) -> _Propagator:
        def read(mask: int, states: int) -> int:
            found = 0
            for letter in bits(mask):
                self.work.done += 1 + states.bit_count() // 4
                found |= union_at(table[letter], states)
            return found

        return _Propagator(read, side, self.work)

    def remember(self, prefix: Word) -> None:
        """Add a sample: the shortest word of the language that starts with `prefix`."""
        state = 0
        for letter in prefix:
            state = self._rows[state][letter]
        word = prefix + self._endings[state]
        self.work.done += 4 + len(word)
        if word in self._samples:
            return
        self._samples.add(word)
        offset = self._word_ends.bit_length()
        for index, letter in enumerate(word, offset):
            self._at[letter] |= 1 << index
        self._word_starts |= 1 << offset
        self._word_ends |= 1 << offset + len(word)
        positions = self._positions
        positions.cache_clear()
        self._on_samples = _Propagator(lambda mask, before: (before & positions(mask)) << 1, 1, self.work)

    def adds_nothing(self, place: Place, term: SearchTerm) -> bool:
        """False if `term` in this place would let in a word from outside the language."""
        return not self._forwards.after(term, place.entered) & place.forbidden

    def reads_samples(self, whole: SearchTerm) -> bool:
        """False if `whole` has lost a word of the language."""
        return not self._word_ends & ~self._on_samples.after(whole, self._word_starts)

    def places(self, root: SearchTerm) -> list[Place]:
        """Every occurrence in `root`, parents first, with the sets that the first test needs filled in."""
        forwards, backwards = self._forwards.after, self._backwards.after
        found = occurrences(self.make, root)
        found[0].entered, found[0].forbidden = 1, self._rejecting
        for place in found:
            op, entered, forbidden = place.term.op, place.entered, place.forbidden
            if op is STAR:
                entered, forbidden = forwards(place.term, entered), backwards(place.term, forbidden)
            for child in place.children:
                child.entered = entered
                if op is CONCAT:
                    entered = forwards(child.term, entered)
            for child in reversed(place.children):
                child.forbidden = forbidden
                if op is CONCAT:
                    forbidden = backwards(child.term, forbidden)
        self.work.done += 5 * len(found)
        return found


def _shortest_endings(language: MinimalDFA) -> dict[int, Word]:
    arrivals: list[list[tuple[int, int]]] = [[] for _ in language.rows]
    for source, row in enumerate(language.rows):
        for letter, target in row:
            arrivals[target].append((letter, source))
    return {state: word[::-1] for state, word in shortest_paths(bits(language.final), arrivals.__getitem__)}


def _transition_cover(language: MinimalDFA) -> Iterator[Word]:
    """A shortest word through each move of the DFA."""
    access: dict[int, Word] = {0: ()}
    yield ()
    for state, row in enumerate(language.rows):
        for letter, target in row:
            access.setdefault(target, (*access[state], letter))
            yield (*access[state], letter)
