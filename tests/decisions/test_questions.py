import re
from unittest.mock import patch

import pytest
from hypothesis import given, settings, strategies as st

import regalg
from regalg import LimitError, equivalent, is_disjoint, is_empty, is_subset, limits, parse
from regalg.decisions import questions
from tests.benchmarks.speed.deciding import problem_term
from tests.decisions.product import least_lengths
from tests.support.corpora import needs_shared, rows
from tests.support.oracle import accepted, language
from tests.support.strategies import nfas, terms

LENGTH = 4
languages = terms(counts=True, booleans=True, leaves=6) | nfas()


def words_of(thing):
    return (language if isinstance(thing, regalg.Regex) else accepted)(thing, LENGTH, "abc")


def check(verdict, counterexamples, shows):
    if counterexamples:
        assert len(verdict.witness) == min(map(len, counterexamples))
    else:
        assert verdict or len(verdict.witness) > LENGTH
    assert verdict.witness is None if verdict else shows(verdict.witness)


@pytest.mark.parametrize("goals_for_diving", [0, 1000])
@settings(max_examples=200)
@given(languages, languages)
def test_answers_and_witnesses_agree_with_brute_force(goals_for_diving, a, b):
    with patch("regalg.decisions.antichains._GOALS_FOR_DIVING", goals_for_diving):
        check_all_questions(a, b)


def check_all_questions(a, b):
    left, right = words_of(a), words_of(b)
    verdict = equivalent(a, b)
    check(verdict, left ^ right, lambda w: a.matches(w) != b.matches(w))
    assert verdict or verdict.accepted_by == ("left" if a.matches(verdict.witness) else "right")
    check(is_subset(a, b), left - right, lambda w: a.matches(w) and not b.matches(w))
    check(is_disjoint(a, b), left & right, lambda w: a.matches(w) and b.matches(w))
    check(is_empty(a), left, a.matches)


@st.composite
def counted(draw):
    """Runs with counts large enough for the search to leap and to prune."""
    runs = []
    for _ in range(draw(st.integers(1, 3))):
        body, low = (
            draw(st.sampled_from(["a", "a", "[ab]", "(ab)", "b"])),
            draw(st.sampled_from([0, 1, 9, 10, 20])),
        )
        high = draw(st.sampled_from(["", low, low + 1, low + 10]))
        runs.append(f"{body}^{{{low},{high}}}")
    return "".join(runs)


@settings(max_examples=250)
@given(counted(), counted())
def test_shortcuts_on_counts_agree_with_unrolling(left, right):
    try:
        with limits(max_states=2000):
            expected = least_lengths(*[regalg.thompson(text).determinize() for text in (left, right)])[0]
    except LimitError:
        return
    a, b = parse(left), parse(right)
    witness = is_subset(a, b).witness
    assert (None if witness is None else len(witness)) == expected
    assert witness is None or (a.matches(witness) and not b.matches(witness))
    assert regalg.equivalent(regalg.derivative_dfa(a), regalg.thompson(left))


@pytest.mark.parametrize(
    ("left", "right", "length"),
    [
        ("(a^{1000})^{1000}", "a^{1000000}", None),
        ("a^{500000}a^{500000}", "aa^{999999}", None),
        ("(ab)^{400000}(ab)^{1,600000}", "(ab)^{400001,1000000}", None),
        ("a^{1000000}", "a^{1000001}", 1000000),
        ("a^{0,1000000}", "a^{0,1000001}", 1000001),
        ("[ab]^{1000000}c", "[ab]^{1000000}[cd]", 1000001),
        ("(a+b)*a(a+b)^{40}", "(a+b)*a(a+b)^{39}(a+b)", None),
    ],
)
def test_large_counts_take_few_states(left, right, length):
    with limits(max_states=5000):
        verdict = equivalent(parse(left), parse(right))
    assert (None if verdict else len(verdict.witness)) == length


def test_witnesses_are_readable():
    assert is_empty(parse("ΣΣ")).witness == "aa"
    assert is_subset(parse("Σ"), parse("[a-z]")).witness == "0"
    assert is_empty(parse(r"\x00+#+q")).witness == "q"
    assert is_disjoint(parse("(b+a)(b+a)"), parse("(a+b)*")).witness == "aa"


def test_limits_stop_the_search_without_an_answer():
    a, b = parse("(a+aa)^{1,100000}"), parse("a^{1,200000}")
    with limits(max_states=1000), pytest.raises(LimitError, match="--max-states"):
        equivalent(a, b)
    with limits(timeout=1e-9), pytest.raises(LimitError, match="--timeout"):
        equivalent(a, b)
    with pytest.raises(LimitError, match="--max-output"):
        is_empty(parse("a^{4000000000}"))


def test_text_is_no_operand_below_the_library():
    with pytest.raises(TypeError, match=r"regalg\.parse"):
        questions.equivalent("a", "a")


@needs_shared
def test_the_benchmark_problems():
    for problem in rows("corpora/decide.jsonl"):
        term = problem_term(problem)
        witness = is_empty(term).witness
        assert (witness is not None) == problem["sat"], problem["name"]
        if witness is not None and len(witness) < 25:
            assert all(re.fullmatch(text, witness) for text in problem["all"]), problem["name"]
            assert not any(re.fullmatch(text, witness) for text in problem["none"]), problem["name"]
        elif witness is not None:
            assert term.matches(witness), problem["name"]


def test_a_symmetric_difference_is_as_easy_as_equivalence():
    with limits(max_states=5000):
        assert is_empty(parse("(a+b)*a(a+b)^{40}") ^ parse("(a+b)*a(a+b)^{39}(a+b)"))
