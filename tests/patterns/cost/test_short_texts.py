"""The bound behind "linear", judged by a plain backtracking matcher that counts its steps."""

import random
from itertools import product

import pytest

import regalg
from regalg.notations.python.costs import analyse_cost
from regalg.notations.python.parser import parse_pattern
from regalg.patterns.cost import bounds, short_texts
from regalg.patterns.cost.large_counts import LargeCounts
from regalg.patterns.tree import Kind, nodes_of
from tests.patterns.cost.generators import random_pattern
from tests.patterns.cost.steps import steps
from tests.support.oracle import words_up_to


def growth_of(pattern, function):
    return analyse_cost(parse_pattern(pattern)).growth(function)


@pytest.mark.parametrize(
    ("pattern", "function"),
    [
        (r"^(?:\s{0,4}+\w{0,20}){1,30}$", "match"),
        (r"(?s)(?:.{1,20}){1,10}", "fullmatch"),
        (r"^(?:[ab]{0,4}+\s{0,4}){15}$", "match"),
        ("a?" * 30 + "a" * 30, "match"),
        ("a{0,9}" * 10 + "b", "match"),
        ("(?:a|[ab]c{0})" * 20 + "c", "search"),
        ("(?:a?|b?)" * 28 + "c", "match"),
        (r"(?=.{1,11}$)(?:a|[ab]|[ac]|[ad]|[ae]|.)*!", "match"),
        ("a{1,30}" * 6 + "(?:b{1,2}){1,6}c", "match"),
    ],
)
def test_choices_that_multiply_on_a_short_text_are_slow(pattern, function):
    growth = growth_of(pattern, function)
    text = growth.slow.text(growth.pumps)
    assert steps(pattern, function, text) > 10**6
    assert len(text) >= regalg.parse(pattern, syntax="python", mode="search").shortest
    assert f"as at n = {growth.pumps}" in regalg.cost(pattern, mode=function).reason


@pytest.mark.parametrize(
    "pattern",
    [
        r"^(?:[0-9a-f]{1,4}:){7}[0-9a-f]{1,4}$",
        r"^(?:[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?\.){1,126}[a-z]{2,63}$",
        r"(?:[a-z]{1,63}\.){1,10}com",
        r"^(?:a\w{0,6}){1,6}$",
        r"Mozilla.{1,200}Mobile.{1,100}(Instagram).(\d+)",
    ],
)
def test_the_counts_of_validators_stay_linear(pattern):
    assert regalg.cost(pattern).growth == "linear"


def test_with_neither_a_bound_nor_a_slow_text_it_is_unknown(monkeypatch):
    monkeypatch.setattr(bounds.GrowthBounds, "_slow_on", lambda *_: None)
    found = regalg.cost("a{0,9}" * 10 + "b", mode="match")
    assert (found.growth, found.slow) == ("unknown", None)
    assert "no such text was found" in found.reason


def test_choices_inside_a_lookbehind_are_not_taken_for_free():
    assert regalg.cost("(?<=" + "(?:a|[ab]c{0})" * 30 + "b)").growth == "unknown"


@pytest.mark.parametrize("most_new", [3_000, 0])
def test_no_text_takes_more_steps_than_the_bound(monkeypatch, most_new):
    monkeypatch.setattr(short_texts, "_MOST_NEW", most_new)
    rng = random.Random(3)
    for _, function in product(range(40), ("fullmatch", "finditer")):
        pattern = random_pattern(rng)
        found = LargeCounts(parse_pattern(pattern))._bounds(function, [])
        most = max(map(found.engine.count_steps, words_up_to(5)))
        monkeypatch.setattr(short_texts, "MOST_STEPS", most - 1)
        assert not short_texts.is_bounded(found.engine, found._possible, 5), (pattern, function)
        repeats = [node for node in nodes_of(found._root) if node.kind is Kind.REPEAT]
        assert not short_texts.has_light_stages(found.engine, repeats, 5), (pattern, function)


@pytest.mark.parametrize("pattern", ["(?:a?|b?){12}c", "(?:(?:a?)?){12}c", "(?>(?:a?|b?){12}c)"])
def test_paths_that_read_nothing_are_counted(pattern):
    engine = LargeCounts(parse_pattern(pattern))._bounds("match", []).engine
    for text in ("", "ab"):
        assert 1 / 3 < engine.count_steps(text) / steps(pattern, "match", text) < 3


def test_a_degree_in_the_hundreds_is_called_exponential():
    found = regalg.cost(r"^(\w+\s?){1,100}$", mode="match")
    assert (found.growth, len(found.slow.parts)) == ("exponential", 1)
