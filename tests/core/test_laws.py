"""The constructors' laws give the very same term; the axioms of Kleene algebra give the same language."""

import pytest
from hypothesis import given, strategies as st

from regalg import equivalent, is_subset, parse
from regalg.core.constructors import EMPTY, EPSILON, repeat
from regalg.core.tree import Node, Op, term_of, tree_size
from tests.support.oracle import language
from tests.support.strategies import terms, trees

any_term = terms(counts=True, booleans=True, leaves=6)
small_term = terms(leaves=5)


@given(any_term)
def test_laws_of_one_term(r):
    assert EMPTY * r is r * EMPTY is EMPTY
    assert EMPTY | r is r | EMPTY is r
    assert EPSILON * r is r * EPSILON is r
    assert r | r is r
    assert r.star().star() is (EPSILON | r).star() is r.star()
    assert (EPSILON | r) * r.star() is r.star() * (EPSILON | r) is r.star()


def test_stars_of_the_constants():
    assert EMPTY.star() is EPSILON.star() is EPSILON


@given(any_term, any_term)
def test_a_starred_suffix_absorbs(r, s):
    assert r | r * s.star() is r * s.star()


@pytest.mark.parametrize("r", ["ε", "a+b", "ε+b", "a(ε+b)", "ab*", "a*b*", "a+(ε+a)b*", "Σ*", "(ε+a)(ε+b)"])
@pytest.mark.parametrize("s", ["b", "a+b", "a*b*", "ab"])
def test_absorption_where_other_laws_have_reshaped_the_operands(r, s):
    r, s = parse(r), parse(s)
    assert r | r * s.star() is r * s.star()
    assert (EPSILON | r) * r.star() is r.star() * (EPSILON | r) is r.star()


@given(small_term, small_term, small_term)
def test_kleene_algebra_axioms(r, s, t):
    assert r | s is s | r
    assert (r * s) * t is r * (s * t)
    assert equivalent((r | s) | t, r | (s | t))
    assert equivalent(r * (s | t), r * s | r * t)
    assert equivalent((r | s) * t, r * t | s * t)
    assert equivalent(EPSILON | r * r.star(), r.star())
    assert equivalent(EPSILON | r.star() * r, r.star())
    assert bool(is_subset(r * s, s)) == bool(is_subset(r.star() * s, s))
    assert bool(is_subset(s * r, s)) == bool(is_subset(s * r.star(), s))


@given(trees(counts=True, booleans=True))
def test_constructors_keep_the_language(tree):
    term, words = term_of(tree), language(tree, 5)
    assert language(term, 5) == words
    assert term.nullable == ("" in words)
    assert all(term.shortest <= len(word) <= term.longest for word in words)


@given(trees(counts=True))
def test_constructors_never_grow_an_expression(tree):
    assert term_of(tree).size <= tree_size(tree)


counts = st.tuples(st.integers(0, 4), st.none() | st.integers(0, 2)).map(
    lambda pair: (pair[0], None if pair[1] is None else sum(pair))
)


@given(st.lists(counts, min_size=2, max_size=3))
def test_nested_counts_multiply_only_where_no_gap_opens(nesting):
    tree, term = Node(Op.CHARS, chars=parse("a").chars), parse("a")
    for low, high in nesting:
        tree, term = Node(Op.REPEAT, (tree,), low=low, high=high), repeat(term, low, high)
    assert language(term, 20, "a") == language(tree, 20, "a")


@pytest.mark.parametrize(("text", "size"), [("1*0(0+1)*", 9), ("ε+a", 2), ("a?", 2), ("∅", 0), ("ε", 0)])
def test_size(text, size):
    assert parse(text).size == size
