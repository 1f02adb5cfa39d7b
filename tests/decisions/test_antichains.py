"""The search on fixed pairs, with and without diving, against the product of two DFAs."""

from itertools import combinations
from unittest.mock import patch

import pytest

from regalg import (
    NFA,
    LimitError,
    derivative_dfa,
    equivalent,
    is_disjoint,
    is_empty,
    is_subset,
    limits,
    parse,
    thompson,
)
from tests.decisions.product import check_against_product

TEXTS = [
    "∅",
    "ε",
    "(a+b)*a(a+b)",
    "a*b+bbb",
    "~(a*b)",
    "(ab+b)*&~((a+b)*bb)",
    "(aa+b)⁺&(a+b)^{3,}",
    "aab+baa",
]
PLAIN_TEXTS = ["a", "(a+b)*ab", "a*b+bbb", "(ab+b)*", "aab+baa+ε", "b(a+bb)*aaa"]


@pytest.mark.parametrize("goals_for_diving", [0, 1000])
def test_pairs_of_terms(goals_for_diving):
    dfas = {term: derivative_dfa(term) for term in map(parse, TEXTS)}
    with patch("regalg.decisions.antichains._GOALS_FOR_DIVING", goals_for_diving):
        for a, b in combinations(dfas, 2):
            check_against_product(b, a, dfas[b], dfas[a])


def test_terms_against_automata():
    forms = [(term, thompson(term), derivative_dfa(term)) for term in map(parse, PLAIN_TEXTS)]
    for (term, nfa, dfa), (_, other_nfa, other_dfa) in combinations(forms, 2):
        for a, b in ((term, other_nfa), (nfa, other_nfa), (dfa, other_dfa)):
            check_against_product(a, b, dfa, other_dfa)


@pytest.mark.parametrize("build", [parse, thompson, lambda text: derivative_dfa(parse(text))])
def test_the_witness_is_readable_in_every_form(build):
    assert is_subset(build("(#+0+z+b)(#+c)"), build("ΣΣΣ+xy")).witness == "bc"
    assert equivalent(build("[#0z][#c]"), build("[#0z]d")).witness == "zc"
    assert is_disjoint(build("(#+z)(#+c)"), build("ΣΣ")).witness == "zc"
    assert is_disjoint(build("[a#]x+by"), build("ΣΣ")).witness == "ax"


@pytest.mark.parametrize("goals_for_diving", [0, 1000])
@pytest.mark.parametrize(
    ("left", "right", "witness"),
    [
        # The same wanted state is reached beside different sets, of which only one can be escaped.
        ("(x+y)cd", "x(ce+ee)+ycd", "xcd"),
        ("(x+y)cd", "y(ce+ee)+xcd", "ycd"),
        # A way that looks short needs many more letters than its bound.
        ("aa*+bbbbb", "a^{1,3}+b^{4}+bbbbc", "aaaa"),
        ("aa*+bbbbbb", "a+aa+aaa+aaaa+aaaaaa", "aaaaa"),
        ("aa*+bbb", "a+aa+aaa+bbc", "bbb"),
    ],
)
def test_the_shortest_way_wins(left, right, witness, goals_for_diving):
    with patch("regalg.decisions.antichains._GOALS_FOR_DIVING", goals_for_diving):
        for build in (parse, thompson):
            assert is_subset(build(left), build(right)).witness == witness


def test_an_accepting_state_does_not_stand_for_the_target_of_its_epsilon_move():
    nfa = NFA.build("pqr", "p", ["p", "r"], [("p", "", "q"), ("q", "a", "r")])
    assert equivalent(nfa, parse("ε+a"))


def test_a_dead_state_hides_no_edge():
    nfa = NFA.build("pqr", "p", "r", [("p", "a", "q"), ("p", "b", "r")])
    assert is_empty(nfa).witness == "b"


@pytest.mark.parametrize("most", range(6))
def test_dfas_of_unequal_size(most):
    small, large = derivative_dfa(parse("a*")), derivative_dfa(parse(f"a^{{0,{most}}}"))
    assert equivalent(small, large).witness == equivalent(large, small).witness == "a" * (most + 1)
    assert equivalent(large, derivative_dfa(parse(f"a^{{0,{most}}}")))


def test_a_term_against_many_states_of_an_automaton():
    words = [f"a{number:02}" for number in range(40)]
    assert is_subset(parse("a[0-4][0-9]"), thompson("+".join(words))).witness == "a40"


def test_a_witness_found_by_length_is_within_the_limit():
    with limits(max_output=10), pytest.raises(LimitError, match="witness"):
        is_subset(parse("abcdefghijk"), parse("abcdef*g+abcdefghijkl") - parse("abcdefg"))


def test_antichains_keep_the_search_small():
    with limits(max_states=2000):
        assert is_subset(parse("(a+b)*a" + "(a+b)" * 12), thompson("(a+b)*a" + "(b+a)" * 12))


def test_bounds_on_length_end_the_search():
    with limits(max_states=5):
        assert is_disjoint(parse("(a+bb)^{3}"), parse("(a+b)*(ab+a)^{7}"))
        assert is_subset(parse("(a+bb)^{7}"), parse("(a+b)^{6}+(a+b)^{8}")).witness == "a" * 7
        assert is_empty(parse("a+b*") - parse("a+b*"))
