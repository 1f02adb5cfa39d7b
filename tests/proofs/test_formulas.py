from hypothesis import example, given, settings

from regalg import read
from regalg.proofs.formulas import Formulas, tree_for
from tests.support.oracle import language
from tests.support.strategies import trees


@settings(max_examples=40)
@given(trees(leaves=5, counts=True, booleans=True))
@example(read("a^{0,2}").tree)
@example(read("~a").tree)
def test_a_formula_keeps_its_trees_words_and_knows_if_it_holds_epsilon(tree):
    formula, words = Formulas().of(tree), language(tree, 3)
    assert language(tree_for(formula), 3) == words
    assert formula.nullable is ("" in words)
