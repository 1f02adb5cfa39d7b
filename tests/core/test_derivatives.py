import re
from functools import cache
from random import Random

import pytest
from hypothesis import given

import regalg
from regalg import parse
from regalg.core.matching import Matcher
from regalg.notations.reading import read
from tests.support.oracle import accepted, language
from tests.support.strategies import terms


@cache
def expressions(nodes):
    """Every expression over a and b with this many operators and operands."""
    if nodes == 1:
        return ["a", "b", "ε", "∅"]
    found = [f"({inner})*" for inner in expressions(nodes - 1)]
    for size in range(1, nodes - 1):
        pairs = [(left, right) for left in expressions(size) for right in expressions(nodes - 1 - size)]
        found += [f"({left}{sign}{right})" for left, right in pairs for sign in ("+", "")]
    return found


@pytest.mark.parametrize("nodes", range(1, 7))
def test_every_small_expression_on_every_short_word(nodes):
    for text in expressions(nodes):
        written = read(text)
        words = language(written.tree, 5)
        assert accepted(Matcher(written.term), 5) == words, text
        assert accepted(regalg.derivative_dfa(written.term).minimize(), 5) == words, text
        assert accepted(regalg.thompson(text).determinize(), 5) == words, text


@given(terms(counts=True, booleans=True))
def test_matching_and_derivatives_follow_the_set_semantics(term):
    words = language(term, 4, "abc")
    assert accepted(Matcher(term), 4, "abc") == words
    for prefix in ("", "a", "c", "ba"):
        rest = {word.removeprefix(prefix) for word in words if word.startswith(prefix)}
        assert language(term.derivative(prefix), 4 - len(prefix), "abc") == rest


def test_successive_derivatives():
    term = parse("(a+b)*abb")
    assert [str(term.derivative("abb"[:length])) for length in range(4)] == [
        "(a+b)*abb",
        "bb+(a+b)*abb",
        "b+(a+b)*abb",
        "ε+(a+b)*abb",
    ]


def test_matching_stays_right_when_its_cache_is_emptied(monkeypatch):
    monkeypatch.setattr("regalg.core.matching._CACHE_CAPACITY", 50)
    random, matcher = Random(1), Matcher(parse("(a+b)*a(a+b)^{12}"))
    for _ in range(20):
        word = "".join(random.choices("ab", k=200))
        assert matcher.matches(word) == (word[-13] == "a")


DEEP = {
    "brackets": ("(" * 5000 + "a" + ")" * 5000, "a"),
    "left": ("(" * 5000 + "a" + "b)" * 5000, "a" + "b" * 5000),
    "alternating": ("(a+b" * 5000 + "c" + ")" * 5000, "b" * 5000 + "c"),
    "stars": ("(a" * 5000 + ")*" * 5000, "aaa"),
    "complements": ("~(a" * 5000 + ")" * 5000, "b"),
    "leading complements": ("~(" * 5001 + "a" + "b)" * 5001, "c"),
    "long": ("ab" * 45000, "ab" * 45000),
}


@pytest.mark.parametrize("name", DEEP)
def test_deep_and_long_expressions_need_no_recursion(name):
    text, word = DEEP[name]
    term = parse(text)
    assert term.matches(word)
    assert parse(str(term)) is term
    assert not regalg.is_disjoint(term, parse(word))


@pytest.mark.parametrize("pattern", ["a{10,20}b?", "[ab]{9}a{0,12}", "a{12}|[ab]{20,}|a*", "[ab]*a[ab]{0,9}"])
def test_leaps_over_counted_runs_agree_with_re(pattern):
    random, term = Random(0), parse(pattern)
    for length in range(30):
        for share in (0, 0.05, 0.5):
            word = "".join(random.choices("ab", (1 - share, share), k=length))
            assert term.matches(word) == bool(re.fullmatch(pattern, word)), word
