"""Listing, counting and sampling the words of a language."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice, repeat
from math import inf
from random import Random

import attrs

from regalg.api.answers import JSON, Answer
from regalg.api.library import Language, SyntaxChoice, languages_of
from regalg.automata.automaton import Automaton, as_language
from regalg.automata.brzozowski import dfa_of
from regalg.budget import check_clock, check_output
from regalg.core.terms import Regex
from regalg.decisions.enumeration import WordCounts, words_in_order
from regalg.decisions.examples import example_words
from regalg.errors import RegalgError
from regalg.notations.registry import Notation
from regalg.notations.typed_words import listed_word
from regalg.notes import note

_DEFAULT_LIMIT = 20


class WordList:
    """The words of a language between two lengths, shortest first and then by code point."""

    def __init__(self, language: Regex | Automaton, shortest: int, longest: int | None) -> None:
        self._language, self._bounds = language, (shortest, longest)
        self.is_bounded = longest is not None

    @cached_property
    def _counts(self) -> WordCounts:
        """Only counting and uniform sampling need the whole DFA."""
        return WordCounts(dfa_of(self._language))

    @property
    def is_finite(self) -> bool:
        if isinstance(self._language, Regex) and not self._language.extended:
            return self.is_bounded or self._language.longest < inf
        return self.is_bounded or self._counts.is_finite()

    def __iter__(self) -> Iterator[str]:
        return words_in_order(self._language, *self._bounds)

    def __contains__(self, word: str) -> bool:
        shortest, longest = self._bounds
        return shortest <= len(word) <= (inf if longest is None else longest) and self._language.matches(word)

    def examples(self, count: int, *, seed: int = 0) -> list[str]:
        """Up to `count` distinct words that a person could type, of varied lengths and alternatives."""
        return example_words(self._language, count, *self._bounds, seed=seed)

    def count(self) -> int | None:
        """How many words there are, exactly, or None if there are infinitely many."""
        return sum(map(self._counts.count, self._counts.lengths(*self._bounds))) if self.is_finite else None

    def sample(self, count: int, *, seed: int = 0) -> list[str]:
        """Words drawn uniformly, with replacement. The same seed gives the same words."""
        return list(islice(self.draws(seed), count))

    def draws(self, seed: int) -> Iterator[str]:
        if not self.is_finite:
            raise RegalgError(
                "there are infinitely many words: give --length or --up-to, or use --examples "
                "(in the library, length, up_to or examples)"
            )
        lengths = list(self._counts.lengths(*self._bounds))
        if not lengths:
            raise RegalgError("there is no word to sample")
        return map(self._counts.sample, repeat(lengths), repeat(Random(seed)))


@attrs.frozen
class WordCount(Answer):
    """`count` is None if there are infinitely many words."""

    count: int | None

    def text(self) -> str:
        return "infinite" if self.count is None else str(self.count)

    def data(self) -> JSON:
        return {"count": self.count, "finite": self.count is not None}


@attrs.frozen
class ListedWord(Answer):
    word: str

    def text(self) -> str:
        return listed_word(self.word, self.notation)

    def data(self) -> JSON:
        return {"word": self.word}


def words(
    language: Language,
    *,
    length: int | None = None,
    up_to: int | None = None,
    syntax: SyntaxChoice | None = None,
) -> WordList:
    """The words of a language, all or by their length: iterate, or `count()`, `sample(n)`, `examples(n)`.

    >>> short = words("(a+b)*abb", up_to=4)
    >>> list(short), short.count()
    (['abb', 'aabb', 'babb'], 3)
    """
    if length is not None and up_to is not None:
        raise ValueError("give length or up_to, not both")
    if (length or up_to or 0) < 0:
        raise ValueError("a length cannot be negative")
    (item,) = languages_of([language], syntax)
    return WordList(as_language(item), length or 0, up_to if length is None else length)


def sample_answers(found: WordList, notation: Notation, count: int, seed: int = 0) -> Iterator[ListedWord]:
    has_noted = not notation.is_pattern
    for answer in _each(islice(found.draws(seed), count), notation):
        yield answer
        if not has_noted and not answer.word.isascii():
            has_noted = True
            note("a sample ranges over all of Unicode; --examples prefers ASCII")


def example_answers(found: WordList, notation: Notation, count: int, seed: int = 0) -> Iterator[ListedWord]:
    examples = found.examples(count, seed=seed)
    if count and not examples:
        raise RegalgError("there is no word to give as an example")
    return _each(examples, notation)


def list_answers(found: WordList, notation: Notation, limit: int | None = None) -> Iterator[ListedWord]:
    """An answer for each word. With no limit and no length there are a few, and then a note."""
    listing = iter(found)
    by_default = limit is None and not found.is_bounded
    yield from _each(islice(listing, _DEFAULT_LIMIT if by_default else limit), notation)
    if by_default and next(listing, None):
        note(f"these are the first {_DEFAULT_LIMIT} words; --limit lists more")


def _each(listing: Iterable[str], notation: Notation) -> Iterator[ListedWord]:
    printed = 0
    for word in listing:
        printed += len(word) + 1
        check_output(printed, "the list of words")
        check_clock("listing words")
        yield ListedWord(word, notation=notation)
