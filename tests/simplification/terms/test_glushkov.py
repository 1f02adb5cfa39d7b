from hypothesis import given, settings

from regalg.simplification.terms.nodes import search_term
from tests.simplification.helpers import optimizer_over
from tests.support.oracle import language, words_up_to
from tests.support.strategies import trees


def accepts(dfa, word):
    state = 0
    for letter in word:
        if (state := dict(dfa.rows[state]).get("ab".index(letter))) is None:
            return False
    return bool(dfa.final >> state & 1)


@given(trees(leaves=7), trees(leaves=3))
@settings(max_examples=60)
def test_the_dfa_has_the_terms_words_and_comparing_agrees_with_it(tree, other):
    optimizer = optimizer_over("ab")
    term, rival = (search_term(optimizer.make, node) for node in (tree, other))
    if term.letters and rival.letters:
        glushkov = optimizer.glushkov
        dfa = glushkov.dfa(term)
        assert {word for word in words_up_to(4) if accepts(dfa, word)} == language(tree, 4)
        assert glushkov.compare(term, dfa) == (True, None)
        assert glushkov.compare(rival, dfa)[0] is (glushkov.dfa(rival) == dfa)
