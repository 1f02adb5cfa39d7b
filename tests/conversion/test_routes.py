import pytest
from hypothesis import given, settings

import regalg
from regalg import RegalgError, equivalent, kleene, parse, state_elimination
from regalg.conversion import crosscheck
from regalg.conversion.crosscheck import cross_check
from regalg.conversion.elimination import eliminate
from regalg.conversion.kleene import kleene_recursion
from regalg.core.tree import term_of
from regalg.notations.reading import read
from regalg.notations.registry import to_string
from tests.support.course import automaton
from tests.support.oracle import accepted, language
from tests.support.strategies import nfas, trees

ENDS_IN_01 = automaton("q0 1 q0, q0 0 q1, q1 0 q1, q1 1 q2, q2 0 q1, q2 1 q0", "q0", "q2")


def test_kleenes_tables_for_two_states():
    working = kleene_recursion(automaton("1 1 1, 1 0 2, 2 0 2, 2 1 2", "1", "2"), steps=True)
    assert [" ".join(str(cell.simplified) for cell in table) for table in working.tables] == [
        "ε+1 0 ∅ ε+0+1",
        "1* 1*0 ∅ ε+0+1",
        "1* 1*0(0+1)* ∅ (0+1)*",
    ]
    assert to_string(working.tables[1][1].computed) == "0+(ε+1)(ε+1)*0"
    assert str(working.result) == "1*0(0+1)*"


def test_kleenes_tables_for_three_states():
    dfa = automaton("1 0 2, 1 1 3, 2 0 1, 2 1 3, 3 0 2, 3 1 2", "1", "2 3")
    working = kleene_recursion(dfa, steps=True)
    by_hand = [
        "ε 0 1 0 ε 1 ∅ 0+1 ε",
        "ε 0 1 0 ε+00 1+01 ∅ 0+1 ε",
        "(00)* 0(00)* 0*1 0(00)* (00)* 0*1 (0+1)(00)*0 (0+1)(00)* ε+(0+1)0*1",
    ]
    for table, texts in zip(working.tables[:3], by_hand, strict=True):
        for cell, text in zip(table, texts.split(), strict=True):
            assert equivalent(cell.simplified, parse(text))
            assert equivalent(term_of(cell.computed), parse(text))
            assert cell.simplified.size <= parse(text).size, text
    assert equivalent(working.result, parse("0*1((0+1)0*1)*(ε+(0+1)(00)*)+0(00)*"))
    assert working.result.size <= 31
    assert kleene(dfa) is working.result


def test_elimination_in_a_given_order():
    working = eliminate(ENDS_IN_01, ["q1", "q0", "q2"], steps=True)
    shown = {s.removed: ", ".join(f"{a}→{b} {term}" for a, term, b in s.edges) for s in working.stages[1:]}
    assert shown == {
        "q1": "start→q0 ε, q0→q0 1, q0→q2 00*1, q2→q0 1, q2→q2 00*1, q2→end ε",
        "q0": "start→q2 1*00*1, q2→q2 00*1+11*00*1, q2→end ε",
        "q2": "start→end 1*00*1(00*1+11*00*1)*",
    }
    assert str(working.result) == "(0+1)*01"


@pytest.mark.parametrize(("order", "message"), [(["q9"], "unknown state 'q9'"), (["q1", "q1"], "twice")])
def test_a_bad_order_is_refused(order, message):
    with pytest.raises(RegalgError, match=message):
        state_elimination(ENDS_IN_01, order)


def test_the_added_states_avoid_names_in_use():
    working = eliminate(automaton("start a end", "start", "end"), steps=True)
    assert working.stages[0].states == ("start'", "start", "end", "end'")


@settings(max_examples=40)
@given(nfas(most_states=4))
def test_automata_go_round_every_route(nfa):
    words = accepted(nfa, 5)
    for source in (nfa, nfa.determinize()):
        for term in (
            eliminate(source, effort="fast").result,
            eliminate(source, source.states[:2], effort="fast").result,
            kleene_recursion(source, effort="fast").result,
            regalg.to_regex(source, effort="fast"),
        ):
            assert language(term, 5) == words
    assert cross_check(nfa).verdict


@settings(max_examples=60)
@given(trees(counts=True, booleans=True, leaves=6))
def test_expressions_go_round_every_route(tree):
    result, words = cross_check(read(to_string(tree))), language(tree, 4)
    assert result.verdict
    assert accepted(result.dfas["derivatives"], 4) == words
    assert all(accepted(comparison.result, 4) == words for comparison in result.comparisons)


def test_a_planted_wrong_automaton_is_caught_with_a_witness(monkeypatch):
    monkeypatch.setattr(
        crosscheck, "derivative_dfa", lambda _: regalg.derivative_dfa(parse("(a+b)*ab(b+ba)"))
    )
    result = cross_check(read("(a+b)*abb"))
    assert result.renaming is None
    assert result.verdict == regalg.Verdict(False, "abba", "right")


def test_with_no_dfa_in_reach_thompsons_nfa_goes_back_to_an_expression():
    source = read("(a+b)*a(a+b)^{20}")
    with regalg.limits(max_states=2_000):
        result = cross_check(source)
    assert (result.dfas, result.left_out) == ({}, ("Thompson and subsets", "derivatives"))
    assert [comparison.result for comparison in result.comparisons] == [source.term]
    assert result.verdict


def test_with_no_route_left_the_limit_is_an_error():
    with regalg.limits(max_states=200), pytest.raises(regalg.LimitError, match="nothing is left to compare"):
        cross_check(read("(a+b)*a(a+b)^{20}&~b"))
