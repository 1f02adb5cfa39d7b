"""Each law of the constructors at its edges: where it applies, and where it only nearly does."""

from itertools import product
from math import inf

import pytest

from regalg import parse
from regalg.core.constructors import EMPTY, rebuild, repeat, word
from regalg.core.counts import after_copies, copies_to_next_bound, leading_count, widest_counts
from regalg.core.structure import operands


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("a*a*b", "a*b"),
        ("a*(a+b)*", "(a+b)*"),
        ("(a+b)*a*(ε+b)c", "(a+b)*c"),
        ("(a+b)*a*b*", "(a+b)*"),
        ("(a*b*)*(a+b)*", "(a+b)*"),
        ("(a+b)*(a*b*)*", "(a+b)*"),
        ("(a+b)*(b*a*)*c", "(a+b)*c"),
        ("(ε+a)Σ*", "Σ*"),
        ("a*b*a*", "a*b*a*"),
        ("a*a", "a*a"),
        ("(ab)*a*", "(ab)*a*"),
        ("(ε+a)(ε+a)", "(ε+a)(ε+a)"),
        ("a+Σ*", "Σ*"),
        ("ε+a*", "a*"),
        ("ε+a*b*", "a*b*"),
        ("ε+a", "ε+a"),
        ("∅+∅", "∅"),
        ("a+b+(a+b)*", "(a+b)*"),
        ("(a*b*)*+(a+b)*", "(a+b)*"),
        ("a+b+(a+b)c*d*", "(a+b)c*d*"),
        ("a+(a+b)cd*", "a+(a+b)cd*"),
        ("a+(a+b)(ε+c)d*", "a+(a+b)(ε+c)d*"),
        ("ab+abc*d*", "abc*d*"),
        ("a(ε+b)+ab*", "ab*"),
        ("a(ε+c)+ab*", "ab*+a(ε+c)"),
        ("ac*+ab*", "ab*+ac*"),
        ("(ε+a+b)*", "(a+b)*"),
        ("a^{0}", "ε"),
        ("ε^{3}", "ε"),
        ("∅^{0,3}", "ε"),
        ("∅^{1,3}", "∅"),
        ("(a*)^{3}", "a*"),
        ("a^{1}", "a"),
        ("a^{0,1}", "ε+a"),
        ("a^{0,}", "a*"),
        ("(ε+a)^{2,3}", "a^{0,3}"),
        ("(ε+a)^{2,}", "a*"),
        ("(a^{1,2})^{0,}", "a^{1,2}*"),
        ("(a^{0,2})^{1,}", "a^{0,2}*"),
        ("(a^{1,})^{0,2}", "a*"),
        ("((a^{2})^{3})^{4}", "a^{24}"),
        ("a&Σ*", "a"),
        ("Σ*&Σ*", "Σ*"),
        ("ε&a*", "ε"),
        ("ε&a*&b", "∅"),
        ("∅&a*", "∅"),
        ("a*&~(a*)", "∅"),
        ("a*&~b", "a*&~b"),
        ("[ab]&[bc]&b*", "b&b*"),
        ("~~a", "a"),
        ("~a", "~a"),
        ("∅*", "ε"),
        ("ε*", "ε"),
        ("a^{1,}", "a⁺"),
        ("ε+(ε+a)(ε+b)", "(ε+a)(ε+b)"),
        ("ab*+ab*(ε+c)", "ab*+ab*(ε+c)"),
        ("(ε+b)(b+a*(ε+c))*", "(b+a*(ε+c))*"),
        ("a*((ε+a)(ε+b))*", "((ε+a)(ε+b))*"),
        ("~∅", "Σ*"),
        ("~(Σ*)", "∅"),
    ],
)
def test_the_shape_of_the_result(text, result):
    term = parse(text)
    assert str(term) == result
    assert rebuild(term, operands(term)) is term


def test_concatenations_join_into_one_list():
    assert parse("ab*") * parse("b*c") is parse("ab*c")


@pytest.mark.parametrize(("starred", "is_absorbed"), [(32, True), (33, False)])
def test_absorption_leaves_large_groups_alone(starred, is_absorbed):
    text = "+".join(f"a({'b' * number}c)*" for number in range(starred))
    assert (parse(f"a+{text}") is parse(text)) == is_absorbed


def test_impossible_counts_are_refused():
    for low, high in ((-1, 2), (3, 2)):
        with pytest.raises(ValueError, match="cannot repeat"):
            repeat(word("a"), low, high)


def test_only_counts_within_another_are_dropped():
    for ranges in product([(0, 2), (2, 2), (2, 3), (3, 3), (2, None), (0, None)], repeat=3):
        terms = {repeat(word("a"), *counts) * word("b"): (counts[0], counts[1] or inf) for counts in ranges}
        expected = {
            term
            for term, (low, high) in terms.items()
            if sum(wider[0] <= low and high <= wider[1] for wider in terms.values()) == 1
        }
        others = [word("b"), parse("a^{2}c")]
        assert set(widest_counts([*terms, *others])) == {*expected, *others}


@pytest.mark.parametrize(
    ("texts", "copies"),
    [
        (["a^{8}b", "a^{9,}"], 8),
        (["a^{7}b"], None),
        (["a^{7}"], None),
        (["a^{0,20}", "a*"], 21),
        (["a^{0,20}b"], None),
        (["a^{20}", "b"], None),
        (["a*"], None),
        ([], None),
    ],
)
def test_the_copies_up_to_the_next_bound(texts, copies):
    found = copies_to_next_bound(map(parse, texts))
    assert (found and found[0]) == copies


def test_what_is_left_of_a_count():
    count = leading_count(parse("a^{3,5}b"))
    assert [str(after_copies(count, copies)) for copies in (1, 3, 5)] == ["a^{2,4}b", "a^{0,2}b", "b"]
    assert after_copies(count, 6) is EMPTY
    assert after_copies(leading_count(parse("a^{3,}")), 4) is parse("a*")


def test_an_intersection_has_the_tighter_bounds_on_length():
    term = parse("a^{2,5}") & parse("[ab]^{3,9}")
    assert (term.shortest, term.longest) == (3, 5)
