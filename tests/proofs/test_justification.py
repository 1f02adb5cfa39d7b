import pytest
from hypothesis import given, settings

from regalg.notations.reading import read
from regalg.notations.registry import to_string
from regalg.proofs import justification
from regalg.simplifier import simplify_expression
from tests.proofs.examiner import examine_chain, examine_step
from tests.support.cli import run
from tests.support.strategies import trees


def simplified(text, syntax="textbook"):
    done = run("simplify", text, "--steps", "--json", "--syntax", syntax, "--effort", "fast")
    assert done.code == 0, done.err
    return done.objects[0]


def test_a_step_cites_the_law_that_it_is_an_instance_of():
    (step,) = simplified("aa*+a*")["steps"]
    examine_step(step)
    assert (step["reason"], step["law"], step["where"]) == ("absorption", "r*+rr* = r*", {"r": "a"})


def test_a_step_of_several_laws_becomes_their_chain():
    assert [step["law"] for step in simplified("a+a+a")["steps"]] == ["r+r = r"] * 2


@pytest.mark.parametrize("limit", ["_WORK_PER_STEP", "_WORK_IN_ALL", "_MOST_LAWS_PER_STEP"])
def test_a_step_whose_chain_is_not_found_names_no_law(monkeypatch, limit):
    monkeypatch.setattr(justification, limit, 0)
    (step,) = simplified("a+a+a")["steps"]
    assert step["law"] is None
    assert "idempotence" not in step["reason"]


def test_a_step_of_one_law_is_shown_with_the_part_that_the_simplifier_changed():
    (step,) = justification.justified(simplify_expression(read("(b+a+b)c"), steps=True)).steps
    assert [to_string(part) for part in step.in_context] == ["b+a+b", "b+a"]


@settings(max_examples=30)
@given(trees(leaves=6, counts=True))
def test_every_step_of_a_simplification_is_true_to_its_law(tree):
    result = simplified(to_string(tree))
    examine_chain(to_string(tree), result["steps"], result["regex"])


@pytest.mark.parametrize(("pattern", "where"), [("foo|bar|foo", [{"r": "foo"}]), ("foo|foo|bar|foo", [])])
def test_a_pattern_step_keeps_its_law_only_if_it_is_one_instance(pattern, where):
    assert [step["where"] for step in simplified(pattern, "python")["steps"] if step["law"]] == where
