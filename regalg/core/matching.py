"""Running a word through a term's derivatives, which are cached as a DFA of bounded size.

Where the text keeps leading to new states, the cache costs more than it saves. Matching then goes over to
the bit-parallel method, which is a few times slower than a cached step and far faster than a new one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import islice
from math import inf
from typing import TYPE_CHECKING, TypeVar

from regalg.budget import Meter, check_clock
from regalg.core.constructors import EMPTY, union
from regalg.core.counts import after_copies, copies_to_next_bound, widest_counts
from regalg.core.derivatives import Derivatives, Moves
from regalg.core.terms import Chars, Complement, Intersection, Regex

if TYPE_CHECKING:
    from regalg.core.bit_parallel import BitParallelMatcher

T = TypeVar("T")

# The cache is emptied when it holds this many terms and transitions.
_CACHE_CAPACITY = 50_000
# A term keeps its matcher between calls only while the cache is this small. That makes `[ab]*abb` about 6
# times as quick on short words.
_LARGEST_KEPT = 2_000
# Adding one to the cache takes as long as matching about this many letters by the bit-parallel method. So a
# long text may fill a larger cache, which more than halves the time of `[ab]*a[ab]{10}` on a megabyte.
_LETTERS_PER_LOAD = 8


class _State:
    __slots__ = ("following", "moves", "terms")

    def __init__(self, terms: tuple[Regex, ...]) -> None:
        self.terms = terms
        self.moves: Moves | None = None
        self.following: dict[str, _State] = {}


class Matcher:
    """A DFA for one term, built only where words lead. Not to be shared between threads."""

    def __init__(self, term: Regex) -> None:
        self._term = term
        self._derivatives = Derivatives([term], Meter("matching"), whole_intersections=True)
        self._states: dict[frozenset[Regex], _State] = {}
        self.load = 0
        self._has_overflowed = False

    @cached_property
    def _bit_parallel(self) -> BitParallelMatcher | None:
        from regalg.core.bit_parallel import BitParallelMatcher

        return BitParallelMatcher.of(self._term)

    def matches(self, word: str) -> bool:
        worth = min(len(word) // _LETTERS_PER_LOAD, _CACHE_CAPACITY)
        if not self._has_overflowed or worth > _LARGEST_KEPT:
            remainders = self._run(word, max(worth, _LARGEST_KEPT))
            if remainders is not None:
                return any(term.nullable for term in remainders)
            self._has_overflowed = True
            self._forget()
        assert self._bit_parallel is not None
        return self._bit_parallel.matches(word)

    def remainders(self, word: str) -> tuple[Regex, ...]:
        """Terms whose union is the derivative by `word`."""
        return self._run(word, inf) or ()

    def _run(self, word: str, most_load: float) -> tuple[Regex, ...] | None:
        """The remainders, or None if the cache passes `most_load` and there is another way to match."""
        state = self._state([self._term])
        characters = iter(word)
        for character in characters:
            known = state.following.get(character)
            if known is None:
                if not state.terms:
                    break
                if self.load > most_load and self._bit_parallel:
                    return None
                if self.load > _CACHE_CAPACITY:
                    self._forget()
                known = self._leap(state, character, characters) or self._step(state, character)
            state = known
        return state.terms

    def _state(self, terms: Iterable[Regex]) -> _State:
        distinct = tuple(widest_counts(terms) if self._derivatives.has_count_ranges else terms)
        key = frozenset(distinct)
        if key not in self._states:
            self._states[key] = _State(distinct)
            self.load += len(distinct)
        return self._states[key]

    def _leap(self, state: _State, first: str, following: Iterator[str]) -> _State | None:
        """Read a long counted run of characters in one step, if the state starts with nothing else."""
        found = copies_to_next_bound(state.terms) if self._derivatives.has_counts else None
        if found is None:
            return None
        copies, counts = found
        sets = [body.chars for (body, _), _, _ in counts if type(body) is Chars]
        if len(sets) < len(counts):
            return None
        run = first + "".join(islice(following, copies - 1))
        letters = set(run)
        after = [
            after_copies(count, len(run))
            for count, chars in zip(counts, sets, strict=True)
            if all(letter in chars for letter in letters)
        ]
        return self._state([term for term in after if term is not EMPTY])

    def _step(self, state: _State, character: str) -> _State:
        if state.moves is None:
            state.moves = self._moves(state.terms)
        index = self._derivatives.minterms.index(character)
        bit = 0 if index is None else 1 << index
        reached = {term: None for mask, term in state.moves if mask & bit}
        target = state.following[character] = self._state(reached)
        self.load += 1
        return target

    def _moves(self, terms: tuple[Regex, ...]) -> Moves:
        derivatives = self._derivatives
        # The limit on work applies to each character: a long text alone is no reason to stop.
        derivatives.meter = Meter("matching")
        moves = derivatives.of_each(terms)
        self.load += 1 + (len(moves) + derivatives.meter.work) // 8
        return moves

    def _forget(self) -> None:
        check_clock("matching")
        for state in self._states.values():
            state.following.clear()
        self._states.clear()
        self._derivatives.clear()
        self.load = 0


def matches(term: Regex, word: str) -> bool:
    """An outer intersection or complement is answered part by part, which needs no product of derivatives."""
    for part in term.parts if type(term) is Intersection else (term,):
        body = part.body if type(part) is Complement else part
        if _ask(Matcher.matches, body, word) != (body is part):
            return False
    return True


def derivative(term: Regex, word: str) -> Regex:
    return union(*_ask(Matcher.remainders, term, word))


def _ask(question: Callable[[Matcher, str], T], term: Regex, word: str) -> T:
    if not isinstance(word, str):
        raise TypeError(f"a word is a str, not {type(word).__name__}")
    if not hasattr(term, "idle_matchers"):
        object.__setattr__(term, "idle_matchers", [])
    # Taking the matcher out of the list keeps it from other threads.
    try:
        matcher = term.idle_matchers.pop()
    except IndexError:
        matcher = Matcher(term)
    found = question(matcher, word)
    if matcher.load <= _LARGEST_KEPT and not term.idle_matchers:
        term.idle_matchers.append(matcher)
    return found
