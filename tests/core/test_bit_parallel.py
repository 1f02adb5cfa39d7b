import re
from random import Random
from unittest.mock import patch

import pytest
from hypothesis import given

from regalg import parse
from regalg.core.bit_parallel import BitParallelMatcher
from tests.support.oracle import language, words_up_to
from tests.support.strategies import terms

SHORT_WORDS = words_up_to(5, "abc")


@given(terms(counts=True))
def test_short_words_agree_with_brute_force(term):
    matcher = BitParallelMatcher.of(term)
    if term.extended:
        assert matcher is None
    else:
        assert set(filter(matcher.matches, SHORT_WORDS)) == set(SHORT_WORDS) & set(language(term, 5))


def random_pattern(random, size):
    if size == 1:
        text = random.choice(["a", "b", "c", "[ab]"])
    else:
        left = random.randrange(1, size)
        text = random.choice(["", "", "|"]).join(random_pattern(random, n) for n in (left, size - left))
    return f"(?:{text}){random.choice(['', '', '', '', '*', '+', '?', '{2}', '{0,2}'])}"


@pytest.mark.parametrize(
    "thresholds",
    [
        pytest.param({"_MOST_EDGES_SHIFTED": 0, "_WIDE": 0}, id="wide links"),
        pytest.param({"_MOST_EDGES_SHIFTED": 0, "_WIDE": 999}, id="the table"),
        pytest.param({"_MOST_EDGES_SHIFTED": 999, "_WIDE": 0}, id="shifts"),
        pytest.param({"_MOST_EDGES_SHIFTED": 2, "_WIDE": 2, "_MOST_SHIFTS": 1}, id="all three"),
    ],
)
def test_every_way_of_following_an_edge_agrees_with_brute_force(thresholds):
    random = Random(0)
    limits = {"_MOST_WIDE_LINKS": 999, "_MOST_REMEMBERED": 2, "_LETTERS_BETWEEN_CHECKS": 3}
    with patch.multiple("regalg.core.bit_parallel", **thresholds, **limits):
        for _ in range(40):
            term = parse(random_pattern(random, 6), syntax="python")
            accepted = set(filter(BitParallelMatcher.of(term).matches, SHORT_WORDS))
            assert accepted == language(term, 5, "abc"), term


@pytest.mark.parametrize("shape", ["WW*y", "W(?:Wy)*", "W?W?Wy", "(?:W|yW)+y"])
def test_wide_links_may_share_their_targets(shape):
    random, pairs = Random(0), ["ab", "bc", "ca", "ac", "cb", "ba", "aa"]
    pattern = "[abc]*a[abc]{20}x" + shape.replace("W", f"(?:{'|'.join(pairs)})")
    matcher = BitParallelMatcher.of(parse(pattern, syntax="python"))
    ends = words_up_to(5, "Wy")
    words = ["a" * 21 + "x" + re.sub("W", lambda _: random.choice(pairs), end) for end in ends]
    expected = [bool(re.fullmatch(pattern, word)) for word in words]
    assert any(expected)
    assert list(map(matcher.matches, words)) == expected


@pytest.mark.parametrize(
    "pattern",
    [
        "[abc]*a[abc]{20}",
        "[abc]*a[ab]{3,60}c",
        "[abc]*c(?:a|bc|ba){9}",
        "[abc]*c(?:(?:ab)*[bc]){8,}a",
        "[abc]*a(?:b?c?){2,9}a[abc]{12}",
        "(?:[abc]|aa|bb|cc|ab|ba|ca)(?:ab|bc|ca|ac|cb|aab|bba)[abc]*a[abc]{9}",
    ],
)
def test_shifts_links_and_the_change_of_method_agree_with_re(pattern):
    random, term = Random(0), parse(pattern, syntax="python")
    words = ["".join(random.choices("abc", [5, 4, 2], k=random.randrange(120))) for _ in range(1500)]
    expected = [bool(re.fullmatch(pattern, word)) for word in words]
    assert any(expected)
    assert list(map(BitParallelMatcher.of(term).matches, words)) == expected
    assert list(map(term.matches, words)) == expected


def test_the_table_tells_apart_the_sets_that_it_has_met():
    pattern = "[ac]+[ab]+c"
    matcher = BitParallelMatcher.of(parse(pattern, syntax="python"))
    for word in words_up_to(6, "abc"):
        assert matcher.matches(word) == bool(re.fullmatch(pattern, word)), word


def test_a_long_text_is_carried_across_its_pieces():
    text = "".join(Random(1).choices("ab", k=20_000))
    term = parse("[ab]*a[ab]{20}", syntax="python")
    for end in (8_192, 8_200, 16_390, 20_000):
        assert term.matches(text[:end]) == (text[end - 21] == "a")


def test_counts_too_large_to_write_out_are_left_to_derivatives():
    assert BitParallelMatcher.of(parse("(ab)^{1000000}")) is None
    assert BitParallelMatcher.of(parse("(ab)^{10000}")) is not None
    assert BitParallelMatcher.of(parse("(ab)^{10000}a")) is None


def test_too_many_edges_are_left_to_derivatives():
    assert BitParallelMatcher.of(parse("(a" * 1000 + ")?" * 1000)) is None
    assert BitParallelMatcher.of(parse("(ab+bc+ca+ac+cb+ba+aa)^{40}")) is None
