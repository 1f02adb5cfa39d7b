import pytest
from hypothesis import given, settings

import regalg
from regalg.proofs.prover import common_equations
from tests.support.oracle import language, words_up_to
from tests.support.strategies import terms


@settings(max_examples=40)
@given(terms(leaves=6, counts=True, booleans=True))
def test_the_solution_of_the_equations_is_the_language(term):
    unknowns = common_equations(term, regalg.derivative_dfa(term))

    def solves(number, word):
        unknown = unknowns[number]
        if not word:
            return unknown.nullable
        return any(word[0] in chars and solves(target, word[1:]) for chars, target in unknown.moves)

    assert {word for word in words_up_to(4) if solves(0, word)} == language(term, 4)
    assert regalg.prove(term, regalg.derivative_dfa(term)).method == "equations"


def test_an_empty_intersection_is_shown_to_be_empty():
    (step,) = regalg.prove("(aa)*&a(aa)*", "∅", method="equations").steps
    assert (step["satisfies"], step["right"]) == ("X0 = a X0", "∅")


def test_too_many_equations_are_a_limit():
    with pytest.raises(regalg.LimitError, match="listing the equations"), regalg.limits(max_states=2_000):
        regalg.prove("(a+b)*a(a+b)^{7}", "(a+b)*a(a+b)^{7}", method="equations")


def test_an_automaton_accepts_where_any_of_its_states_does():
    unknowns = common_equations(regalg.derivative_dfa(regalg.parse("a+ab")), regalg.parse("a+ab"))
    assert {unknown.word: unknown.nullable for unknown in unknowns} == {"": False, "a": True, "ab": True}
