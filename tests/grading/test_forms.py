"""Requiring a DFA, an NFA or a plain expression."""

import itertools
import random

import pytest

import regalg
from regalg.core.charset import CharSet
from regalg.grading.marking import fault_of_form
from tests.support.oracle import words_up_to

FORMS = ("nfa", "dfa", "complete-dfa", "minimal-dfa", "plain")
# Each has the language ab*, and is given with the forms that it has.
ANSWERS = {
    "partial": ("a b\n->p q -\n*q - q", "nfa dfa minimal-dfa"),
    "with a trap": ("a b\n->p q t\n*q t q\nt t t", "nfa dfa complete-dfa minimal-dfa"),
    "two traps": ("a b\n->p q t\n*q u q\nt t t\nu u u", "nfa dfa complete-dfa"),
    "unreachable trap": ("a b\n->p q -\n*q - q\nt t t", "nfa dfa"),
    "twin states": ("a b\n->p q -\n*q - r\n*r - q", "nfa dfa"),
    "two moves": ("a b\n->p q,r -\n*q - q\nr - -", "nfa"),
    "ε move": ("a b ε\n->p q - -\nq - q r\n*r - - -", "nfa"),
    "two starts": ("a b\n->p q -\n*q - q\n->r - -", "nfa"),
    "paragraphs": ("<p>a b</p><p>-&gt;p q -<br>*q - q</p>", "nfa dfa minimal-dfa"),
    "HTML table": (
        "<table><tr><td></td><td>a</td><td>b</td></tr>\n<tr><td><p>-&gt;p</p></td><td>q</td><td></td></tr>"
        "<tr><td>*q</td><td></td><td>q</td></tr></table>",
        "nfa dfa minimal-dfa",
    ),
    "grammar": ("S -> aB\nB -> bB | ε", ""),
    "word on an edge": (
        'digraph {s [shape=point]; q [shape=doublecircle]; s -> p; p -> q [label="a"];'
        'p -> q [label="ab"]; q -> q [label="b"]}',
        "",
    ),
    "expression": ("a+abb*", "plain"),
    "sigma": ("ab*+Σ∅", ""),
    "complement": ("~~(ab*)", ""),
    "intersection": ("ab*&ab*", ""),
}


@pytest.mark.parametrize("name", ANSWERS)
def test_the_right_language_in_each_form(name):
    text, forms = ANSWERS[name]
    for form in FORMS:
        (mark,) = regalg.grade("ab*", {"s": text}, require=form, on_note=lambda _: None).marks
        assert mark.status == ("correct" if form in forms.split() else "wrong form"), (form, mark.reason)
        assert (mark.witness, mark.mistake, bool(mark.reason)) == (None, None, mark.status != "correct")


def test_a_wrong_language_is_wrong_in_any_form():
    (mark,) = regalg.grade("a", {"s": ANSWERS["two moves"][0]}, require="DFA").marks
    assert (mark.status, mark.witness, mark.reason) == ("wrong", "ab", "not a DFA: p has two moves on 'a'")


def test_a_table_needs_no_requirement():
    assert regalg.grade("ab*", {"s": ANSWERS["partial"][0]}).marks[0].status == "correct"


def test_a_faulty_table_is_reported_as_a_table():
    (mark,) = regalg.grade("a", {"s": "a b\n->p q q q q\n*q - q"}, require="dfa").marks
    assert (mark.status, mark.reason[:6]) == ("invalid", "line 2")


def test_a_plain_pattern_has_no_lookaround():
    report = regalg.grade("[^b]", {"s1": "[^b]", "s2": "(?!b)(?s:.)"}, syntax="python", require="plain")
    assert [mark.status for mark in report.marks] == ["correct", "wrong form"]


def test_an_unknown_form_is_refused():
    with pytest.raises(regalg.ParseError, match="minimal-dfa"):
        regalg.grade("a", {}, require="pda")


def test_minimality_agrees_with_brute_force():
    rng, words, verdicts = random.Random(1), words_up_to(4), set()
    for _ in range(200):
        names = "pqrs"[: rng.randint(1, 4)]
        moves = [(s, a, rng.choice(names)) for s, a in itertools.product(names, "ab") if rng.random() < 0.8]
        accept = [name for name in names if rng.random() < 0.4]
        nfa, *others = (regalg.NFA.build(names, [start], accept, moves) for start in names)
        futures = {frozenset(filter(machine.matches, words)) for machine in (nfa, *others)}
        reached = {state for word in words for state in nfa.simulate(word)[-1]}
        is_minimal = len(futures) == len(reached) == len(names)
        assert (fault_of_form(nfa, "minimal-dfa", CharSet.of("ab")) is None) == is_minimal
        verdicts.add(is_minimal)
    assert verdicts == {True, False}


def test_the_two_moves_on_one_letter_need_not_be_neighbours():
    moves = [("p", "c", "p"), ("p", "b", "q"), ("p", "c", "r")]
    nfa = regalg.NFA.build(["p", "q", "r"], ["p"], [], moves)
    assert fault_of_form(nfa, "dfa", CharSet.of("abcd")) == "not a DFA: p has two moves on 'c'"
