"""Near repairs, and repairs that keep only the spans. `re` judges each witness."""

import re

import pytest

import regalg
from tests.patterns.order.judging import found_by_re
from tests.support.cli import run


@pytest.mark.parametrize(
    ("pattern", "mode", "near", "witness"),
    [
        (r'"(?:\\.|[^"])*"', "match", r'"(?:\\.|[^"\\])*"', '"\\"'),
        # To take the backslash out of this class would lose `!\d!`.
        (r"!(?:\\\\|\\!|[^!])*!", "match", r"!(?>\\\\|\\!|[^!])*!", "!\\!"),
        (r"(?:/\*.*?\*/\s*)*#", "match", r"(?>/\*.*?\*/\s*)*#", "/**/*/#"),
        (r"<[^>]*>", "finditer", r"<[^<>]*>", "<<>"),
        (r"([^\n]*)*l", "search", r"(?<![^\n])([^\n]*)l", "al"),
        (r"ab[^c]*c", "search", r"ab[^c]{0,200}c", "ab" + "a" * 201 + "c"),
    ],
)
def test_where_no_repair_is_proved_a_near_one_comes_with_its_witness(pattern, mode, near, witness):
    found = regalg.cost(pattern, mode=mode, fix=True)
    assert (found.fixed, found.near) == (None, regalg.NearFix(near, "linear", witness))
    assert found_by_re(re.compile(pattern), mode, witness) != found_by_re(re.compile(near), mode, witness)


def test_classes_that_compete_only_outside_ascii_are_parted(monkeypatch):
    monkeypatch.setattr("regalg.rewriting.repair.search.repair", lambda *_, **__: None)
    found = regalg.cost(r"^[^0-9]*(?:(\d)[^0-9]*){3}$", mode="match", fix=True)
    assert (found.near.pattern, found.near.growth) == (r"^[^0-9]*(?:(\d)\D*){3}$", "linear")
    assert not found.near.witness.isascii()


def test_a_near_edit_that_changes_nothing_is_a_repair(monkeypatch):
    monkeypatch.setattr("regalg.rewriting.repair.search.repair", lambda *_, **__: None)
    found = regalg.cost(r"^(?:\w+\s?)*$", mode="match", fix=True)
    assert (found.fixed, found.near) == (r"^(?:\w\s?)*$", None)


def test_the_label_says_what_differs():
    assert "but matches differently: on '<<>'" in run("cost", "--fix", "<[^>]*>").out
    assert "the same spans only" in run("cost", "--fix", "--mode", "search", r"([^\n]*)*l").out
    (answer,) = run("cost", "--fix", "--json", "<[^>]*>").objects
    assert answer["near"] == {"pattern": "<[^<>]*>", "growth": "linear", "witness": "<<>"}
    assert run("cost", "--json", "<[^>]*>").objects[0]["near"] is None


def test_with_same_spans_the_groups_may_change():
    done = run("cost", "--fix", "--same", "spans", "--mode", "search", r"([^\n]*)*l")
    assert "fixed: (?<![^\\n])([^\\n]*)l\nit gives the same spans, and is linear" in done.out
    with pytest.raises(ValueError, match="same must be one of spans, groups"):
        regalg.cost("a", same="strings")


@pytest.mark.parametrize(
    ("pattern", "flags", "mode", "fixed"),
    [
        (r"(?:.|\s)*END", 0, "search", r"\A[\s\S]*END"),
        (r".*\berror\b.*", re.M, "finditer", r"^.*\berror\b.*"),
    ],
)
def test_a_repair_is_spelt_as_people_spell_it(pattern, flags, mode, fixed):
    assert regalg.cost(pattern, flags=flags, mode=mode, fix=True).fixed == fixed


@pytest.mark.parametrize("mode", ["sub", "findall", "split"])
def test_the_functions_that_call_finditer_cost_what_it_does(mode):
    assert run("cost", "a*b", "--mode", mode).out.startswith("quadratic in finditer")
    assert regalg.cost("a*b", mode=mode).function == "finditer"


def test_steps_past_the_range_of_a_float_are_compared(monkeypatch):
    monkeypatch.setattr("regalg.patterns.cost.analysis.CostAnalysis.steps", lambda *_: [10**400, 10**500])
    assert regalg.cost("(a+)+b", mode="match", fix=True).fixed is None
