"""Running a word through a term's derivatives, with a cache of bounded size."""

from __future__ import annotations

from regalg.budget import Meter, check_clock
from regalg.core.constructors import union
from regalg.core.derivatives import Derivatives, Moves
from regalg.core.terms import Regex

# The cache is emptied when it holds this many terms and transitions.
_CACHE_CAPACITY = 50_000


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
        self._derivatives = Derivatives([term], Meter("matching"))
        self._states: dict[frozenset[Regex], _State] = {}
        self._load = 0

    def matches(self, word: str) -> bool:
        return any(term.nullable for term in self.remainders(word))

    def remainders(self, word: str) -> tuple[Regex, ...]:
        """The partial derivatives by `word`."""
        if not isinstance(word, str):
            raise TypeError(f"a word is a str, not {type(word).__name__}")
        state = self._state((self._term,))
        for character in word:
            known = state.following.get(character)
            if known is None:
                if not state.terms:
                    break
                known = self._step(state, character)
            state = known
        return state.terms

    def _state(self, terms: tuple[Regex, ...]) -> _State:
        key = frozenset(terms)
        if key not in self._states:
            self._states[key] = _State(terms)
            self._load += len(terms)
        return self._states[key]

    def _step(self, state: _State, character: str) -> _State:
        if self._load > _CACHE_CAPACITY:
            self._forget()
        if state.moves is None:
            # The limit on work applies to each character: a long text alone is no reason to stop.
            self._derivatives.meter = Meter("matching")
            state.moves = self._derivatives.of_union(state.terms)
            self._load += len(state.moves)
        index = self._derivatives.minterms.index(character)
        bit = 0 if index is None else 1 << index
        target = self._state(tuple([term for mask, term in state.moves if mask & bit]))
        state.following[character] = target
        self._load += 1
        return target

    def _forget(self) -> None:
        check_clock("matching")
        for state in self._states.values():
            state.following.clear()
        self._states.clear()
        self._derivatives.clear()
        self._load = 0


def matches(term: Regex, word: str) -> bool:
    return Matcher(term).matches(word)


def derivative(term: Regex, word: str) -> Regex:
    return union(*Matcher(term).remainders(word))
