import random
import re

import pytest
from hypothesis import assume, given, settings, strategies as st

import regalg
from regalg.notations.python.parser import parse_pattern
from regalg.notations.python.reader import read_pattern
from regalg.patterns.assertions.resolution import outside_assertion
from tests.notations.python.generators import FLAGS, random_pattern, short_strings
from tests.notations.python.judging import assert_agrees, compiled, strings_for


@settings(max_examples=200)
@given(st.randoms(use_true_random=True), st.integers(2, 4), st.sampled_from(FLAGS))
def test_random_patterns_agree_with_re(rng, depth, flags):
    pattern = random_pattern(rng, depth)
    assume(compiled(pattern, flags))
    assert_agrees(pattern, flags, short_strings(rng, 20))


@pytest.mark.parametrize(
    "pattern",
    [
        *["(?:^|a){2}", "(?:a|$){3}", r"a$\n", r"a$\n$", r"\B", r"(?!\B)", r"(?m)^$\n^a$", r"(?:\b|a){9}"],
        *[
            r"(?<=\b(?=ab)a)b",
            r"(?<!(?<!b)a)b",
            r"(?=a(?<!ba))..",
            r"(?:\b\w+\b ?){2,9}",
            r"(?:a(?!a)|b){2,9}",
        ],
        *["^(?:(?!ab).)*$", r"^(?:(?!\n|aa)[\s\S])+$", "(?:(?!a*$).){2,}$", "(?:(?=.*b)a{2,9} ?)+b"],
        *[
            "(?:(?<!aa).){3,}",
            "(?:^a|b$|(?<=a) )+",
            "(?!)|a",
            "^(?:.(?!ab|$))*$",
            r"^(?:[ab\n](?!\n|bb))+$",
            "(?:(?=.*a.{3}$)..)*.{4}",
            "(?:(?=a)){2}a",
            r"(?:(?:a\b|b).)*$",
            "(?:a(?=b)|ba?){7,9}",
        ],
    ],
)
def test_traps(pattern):
    rng = random.Random(2)
    assert_agrees(pattern, 0, short_strings(rng) + strings_for(pattern, 0, rng))


@pytest.mark.parametrize(
    ("pattern", "mode", "plain"),
    [
        (r"^\d{5}$", "fullmatch", r"\d{5}"),
        (r"(^\d{5}$)|(^a$)", "fullmatch", r"\d{5}|a"),
        (r"^\d{5}$", "search", r"\d{5}\n?"),
        (r"\bcat\b", "search", r"(?s)(?:.*\W)?cat(?:\W.*)?"),
        (r"\b\w{3,1000000}\b", "fullmatch", r"\w{3,1000000}"),
        (r"(?!0)\d{1,1000000}", "fullmatch", r"[^\D0]\d{0,999999}"),
        (r"[a-z-]{2,63}(?<!-)", "fullmatch", "[a-z-]{1,62}[a-z]"),
        (r'"(?:(?!").)*"', "fullmatch", r'"[^"\n]*"'),
        (r"(?:\d+(?:,|$)){1000}", "fullmatch", r"(?:\d+,){999}\d+,?"),
    ],
)
def test_common_assertions_give_small_plain_terms(pattern, mode, plain):
    term, expected = read_pattern(pattern, mode=mode).term, read_pattern(plain).term
    assert not term.extended
    assert term is expected or (term.size <= 2 * expected.size and regalg.equivalent(term, expected))


def test_leading_lookaheads_are_intersections():
    digit, word, length = (read_pattern(text).term for text in (r".*\d(?s:.*)", ".*ab(?s:.*)", ".{8,64}"))
    assert read_pattern(r"^((?=.*\d)(?!.*ab).{8,64})$").term is digit & ~word & length


def test_many_assertions_do_not_multiply_the_term():
    assert read_pattern(r"(?:\b.|.\B.)-" * 100).term.size < 10_000


def test_a_blow_up_meets_the_limit():
    with regalg.limits(max_states=2000), pytest.raises(regalg.LimitError, match="assertions"):
        read_pattern("(?:(?=.{300}b).{1,300}c)+")


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("[a-z]+", None),
        (r"(?!\d)\w+", None),
        (r"a\b-", None),
        (r"/\*(?:(?!\*/).)*\*/", None),
        (r"\w+(?<!_)", None),
        ("b|a(?=bcd)(?=bce)", None),
        (r"(?!if)\w+", ("the negative lookahead", 0)),
        (r"a(?=b)b(?=c)(?<=b)", ("the lookahead", 7)),
        (r"(?<=a)b", ("the lookbehind", 0)),
        (r"a(?=b\b)b", ("the lookahead", 1)),
        ("#.*$", ("the anchor $", 3)),
    ],
)
def test_outside_assertion(pattern, expected):
    assert outside_assertion(parse_pattern(pattern)) == expected


def test_patterns_said_to_stay_inside_ignore_their_surroundings():
    rng = random.Random(3)
    patterns = [f".{random_pattern(rng, 2)}." for _ in range(150)]
    inside = [
        re.compile(text) for text in patterns if compiled(text) and not outside_assertion(parse_pattern(text))
    ]
    assert len(inside) > 50
    for pattern in inside:
        for before, after in (("a", "b"), (" ", "\n")):
            embedded = re.compile(f"{before}(?:{pattern.pattern}){after}")
            for word in short_strings(rng, 10):
                assert bool(pattern.fullmatch(word)) == bool(embedded.fullmatch(before + word + after))
