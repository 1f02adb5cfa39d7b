from hypothesis import given, settings

from regalg.simplification.search.local_search import CandidateFilter
from regalg.simplification.search.neighbours import guesses
from regalg.simplification.terms.nodes import EPSILON, search_term
from tests.simplification.helpers import optimizer_over, term_in
from tests.support.strategies import trees


def test_a_replacement_may_neither_add_a_word_nor_lose_a_sample():
    optimizer = optimizer_over("ab")
    whole = term_in(optimizer.make, "(a(ε+a+b))*")
    tests = CandidateFilter(optimizer.make, optimizer.glushkov.dfa(whole))
    letter, union = tests.places(whole)[1].children
    assert not tests.adds_nothing(letter, EPSILON)
    assert not tests.reads_samples(union.in_whole(optimizer.make, EPSILON))
    smaller = term_in(optimizer.make, "ε+b")
    assert tests.adds_nothing(union, smaller)
    assert tests.reads_samples(union.in_whole(optimizer.make, smaller))


@given(trees(leaves=6))
@settings(max_examples=30)
def test_a_guess_that_keeps_the_language_is_never_said_to_add_a_word(tree):
    optimizer = optimizer_over("ab")
    make, whole = optimizer.make, search_term(optimizer.make, tree)
    if whole.letters:
        language = optimizer.glushkov.dfa(whole)
        tests = CandidateFilter(make, language)
        for place in tests.places(whole):
            for guess in guesses(make, place.term):
                moved = place.in_whole(make, guess)
                if not tests.adds_nothing(place, guess):
                    assert not moved.letters or optimizer.glushkov.dfa(moved) != language
