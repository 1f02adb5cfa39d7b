from collections import Counter
from random import Random

from hypothesis import given

from regalg import derivative_dfa, parse
from regalg.decisions.enumeration import WordCounts
from tests.support.oracle import language
from tests.support.strategies import terms


def words_of(text):
    return WordCounts(derivative_dfa(parse(text)))


@given(terms(counts=True))
def test_counting_agrees_with_brute_force(term):
    words, expected = (
        WordCounts(derivative_dfa(term)),
        sorted(language(term, 5), key=lambda word: (len(word), word)),
    )
    assert list(words.lengths(0, 5)) == sorted(set(map(len, expected)))
    assert sum(map(words.count, range(6))) == len(expected)
    assert words.is_finite() == (term.longest < float("inf"))


def test_classes_are_counted_whole():
    assert words_of("Σ*").count(3) == 0x110000**3


def test_samples_are_uniform_over_words_not_over_branches():
    words, random = words_of("a+b[xyz]"), Random(0)
    drawn = Counter(words.sample([1, 2], random) for _ in range(4000))
    assert set(drawn) == {"a", "bx", "by", "bz"}
    assert all(900 < times < 1100 for times in drawn.values())


def test_the_lengths_of_a_finite_language_end_by_themselves():
    assert list(WordCounts(derivative_dfa(parse("a+bbb"))).lengths()) == [1, 3]
