import re

import pytest
from hypothesis import given

from regalg import parse, thompson
from regalg.decisions.examples import example_words
from tests.support.cli import run
from tests.support.oracle import language
from tests.support.strategies import terms


def examples(pattern, count):
    return example_words(parse(pattern, syntax="python"), count)


@given(terms(counts=True))
def test_examples_are_distinct_words_of_the_lengths_asked_for(term):
    found, words = example_words(term, 4, 1, 4), set(language(term, 4)) - {""}
    assert set(found) <= words
    assert len(set(found)) == len(found) == min(4, len(words))


@pytest.mark.parametrize(
    "pattern", [r"\d{3}-\w+", r"(?i)sk\s.+", r"(?=.*\d)(?=.*[A-Z]).{8,64}", r"[ab]*a[ab]{40}", r"\b\S+\b.*"]
)
def test_examples_are_typeable_and_of_varied_lengths(pattern):
    found = examples(pattern, 8)
    assert len(found) == 8
    assert len(set(map(len, found))) > 2
    assert all(re.fullmatch(pattern, word) and word.isascii() and word.isprintable() for word in found)


def test_few_examples_cover_the_alternatives():
    found = " ".join(examples(r"(?:GET|POST|DELETE) /(?:users|teams)/\d+(?:\.json|\.xml|)", 4))
    assert all(part in found for part in ("GET", "POST", "DELETE", "users", "teams", ".json", ".xml"))
    assert examples("x|y|z", 3) == ["x", "y", "z"]


def test_an_awkward_character_is_used_only_where_needed():
    assert examples(r"a\tb", 3) == ["a\tb"]
    assert sorted(examples(r"\d", 20)) == list("0123456789")
    assert examples("café|[а-б]", 3) == ["а", "б", "café"]


def test_automata_have_examples_too():
    assert example_words(thompson("a*b"), 3) == ["b", "ab", "aab"]


def test_the_command():
    assert run("words", "cat|mouse", "--examples", 5, "--json").objects == [
        {"word": "cat"},
        {"word": "mouse"},
    ]
    assert run("words", "∅", "--examples", 5).code == 2
    assert "--examples" in run("words", r"\d{3}", "--sample", 3).err


def test_the_odd_members_of_a_range_are_shown():
    assert set("".join(example_words(parse("[A-z]+", syntax="python"), 8))) & set("[\\]^_`")
