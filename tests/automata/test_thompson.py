import pytest
from hypothesis import given, strategies as st

from regalg import LimitError, UnsupportedError, antimirov, limits, parse, thompson
from regalg.automata.thompson import thompson_construction
from regalg.core.traversal import fold
from regalg.core.tree import Op, children_of, term_of
from regalg.options import ThompsonForm, choices
from tests.support.course import edges
from tests.support.oracle import accepted, language
from tests.support.strategies import trees


def test_the_books_numbering():
    nfa = thompson("(a|b)*abb")
    expected = "0 ε 1, 0 ε 7, 1 ε 2, 1 ε 4, 2 a 3, 4 b 5, 3 ε 6, 5 ε 6, 6 ε 1, 6 ε 7, 7 a 8, 8 b 9, 9 b 10"
    assert sorted(nfa.transitions) == sorted(edges(expected))
    assert (len(nfa.states), nfa.start, nfa.accept) == (11, ("0",), ("10",))


@pytest.mark.parametrize(
    ("text", "form", "states"),
    [
        ("(ab*c)|(a(b|c*))", "merged", 17),
        ("a|a", "merged", 6),
        ("(0+1)*1(0+1)", "linked", 16),
        ("(0+1)*1(0+1)", "merged", 14),
        ("(a|b)*abb", "top-down", 6),
    ],
)
def test_state_counts(text, form, states):
    assert len(thompson(text, form=form).states) == states


def test_the_empty_language_is_two_states_and_no_edge():
    assert (thompson("∅").states, thompson("∅").transitions) == (("0", "1"), ())


def test_a_longer_union_groups_to_the_left():
    assert thompson("a+b+c+d").transitions == thompson("((a+b)+c)+d").transitions


def test_top_down_runs_from_x_to_y():
    nfa = thompson("a+bc", form="top-down")
    assert (nfa.start, nfa.accept) == (("x",), ("y",))
    assert sorted(nfa.transitions) == sorted(edges("x a y, x b 1, 1 c y"))


@given(trees(), st.sampled_from(["merged", "linked"]))
def test_invariants(tree, form):
    nfa = thompson_construction(tree, form).nfa
    (start,), (end,) = nfa.initial, nfa.final
    assert len(nfa.states) <= 2 * fold(tree, children_of, lambda _, counts: 1 + sum(counts))
    assert all(target != start for leaving in nfa.edges for _, target in leaving)
    assert not nfa.edges[end]
    for leaving in nfa.edges:
        assert len(leaving) == 1 or (len(leaving) <= 2 and all(label is None for label, _ in leaving))


@given(trees(counts=True), st.sampled_from(choices(ThompsonForm)))
def test_each_form_has_the_language(tree, form):
    assert accepted(thompson_construction(tree, form).nfa, 4) == language(tree, 4)


@given(trees())
def test_antimirov_has_at_most_one_state_more_than_letters(tree):
    letters = fold(tree, children_of, lambda node, counts: sum(counts) + (node.op is Op.CHARS))
    assert len(antimirov(term_of(tree)).states) <= letters + 1


@given(trees(counts=True, booleans=True))
def test_antimirov_has_the_language(tree):
    assert accepted(antimirov(term_of(tree)), 3, "abc") == language(tree, 3, "abc")


@pytest.mark.parametrize(("text", "operator"), [("a*&b*", "intersection"), ("a~b", "complement")])
def test_the_missing_rules_are_named_with_the_method_that_has_them(text, operator):
    with pytest.raises(UnsupportedError, match=f"no rule for {operator}.*antimirov"):
        thompson(parse(text))


def test_depth_needs_no_recursion():
    assert len(thompson("(a" * 5000 + ")*" * 5000).states) == 15001


def test_a_huge_count_meets_the_limit():
    with limits(max_states=100), pytest.raises(LimitError):
        thompson("a^{4000000000}")
