import re

import pytest
from hypothesis import given, settings, strategies as st

import regalg
from regalg import NFA, combine
from tests.support.cli import EXAMPLES, run
from tests.support.course import automaton
from tests.support.oracle import accepted, words_up_to
from tests.support.strategies import nfas, terms

MEANINGS = {
    "and": set.intersection,
    "or": set.union,
    "minus": set.difference,
    "not": lambda words: set(words_up_to(4, "abc")) - words,
    "reverse": lambda words: {word[::-1] for word in words},
}


@pytest.mark.parametrize("operation", MEANINGS)
@settings(max_examples=25)
@given(a=nfas(most_states=3) | terms(leaves=4), b=nfas("bc", most_states=3) | terms("bc", leaves=4))
def test_the_result_has_the_right_words_and_the_right_kind(operation, a, b):
    given = [a] if operation in ("not", "reverse") else [a, b]
    result = combine(operation, *given, alphabet="abc", effort="fast")
    assert accepted(result, 4, "abc") == MEANINGS[operation](*(accepted(x, 4, "abc") for x in given))
    if any(isinstance(operand, NFA) for operand in given):
        assert isinstance(result, NFA | regalg.DFA)
    else:
        assert not set(result.text) & set("~&")


@pytest.mark.parametrize("operation", MEANINGS)
@settings(max_examples=6)
@given(st.permutations(["[ab]+", "a.?", "(?!ab).*", r"\w{2}$", "", "c|a*b"]))
def test_re_agrees_on_patterns(operation, patterns):
    def matched(pattern):
        return {word for word in words_up_to(4, "abc") if re.fullmatch(pattern, word)}

    given = patterns[: 1 if operation in ("not", "reverse") else 2]
    result = combine(operation, *given, syntax="python", effort="fast")
    assert matched(result.text) == MEANINGS[operation](*map(matched, given))


@pytest.mark.parametrize(
    ("arguments", "syntax", "expected"),
    [
        (["and", "[a-z]+", ".{0,3}"], "python", "[a-z]{1,3}"),
        (["reverse", r"\d+foo"], "python", r"oof\d+"),
        (["not", "(a+b)*a"], "textbook", "(a*b)*"),
    ],
)
def test_the_command_and_the_library_give_one_short_result(arguments, syntax, expected):
    assert run("combine", *arguments, "--syntax", syntax).lines == [combine(*arguments, syntax=syntax).text]
    assert combine(*arguments, syntax=syntax).text == expected


def test_the_alphabet_of_not():
    alone = run("combine", "not", "a*")
    assert (alone.out, "symbols, {a}; --alphabet" in alone.err) == ("∅\n", True)
    assert run("combine", "not", "a*", "--alphabet", "ab")[1:] == ("a*bΣ*\n", "")
    assert all(map(combine("not", "a*", syntax="python").matches, ["é", "a\n"]))
    assert not combine("not", automaton("p a p", "p", "")).matches("b")


@pytest.mark.parametrize("ending", [".fa", ".csv", ".md", ".json", ".jff", ".dot"])
@pytest.mark.parametrize("names", [("p", "q"), ("start", "final"), ("{x,y}", "(x, y)")])
def test_pairs_name_the_states_and_read_back(names, ending, tmp_path):
    p, q = names
    regalg.save(NFA.build([p], [p], [p], [(p, "a", p)]), tmp_path / "left.json")
    regalg.save(NFA.build([q], [q], [q], [(q, "a", q), (q, "b", q)]), tmp_path / "right.json")
    path = tmp_path / f"product{ending}"
    run("combine", "or", tmp_path / "left.json", tmp_path / "right.json", "-o", path)
    both, alone = f"({p},{q})", f"(dead,{q})"
    loaded = regalg.load(path)
    assert (loaded.start, loaded.accept) == ((both,), (both, alone))
    assert loaded.transitions == (
        (both, "a", both),
        (both, "b", alone),
        (alone, "a", alone),
        (alone, "b", alone),
    )
    assert run("regex", path, "--order", f"{alone},{both}").code == 0


def test_pairs_that_look_alike_stay_apart():
    left = NFA.build(["p,q", "p"], ["p,q"], ["p"], [("p,q", "a", "p")])
    right = NFA.build(["r", "q,r"], ["r"], ["q,r"], [("r", "a", "q,r")])
    assert combine("and", left, right).states == ("(p,q,r)", "(p,q,r)'")


@pytest.mark.parametrize("arguments", [["and", "a"], ["not", "a", EXAMPLES / "ends-in-abb.jff"]])
def test_a_wrong_number_of_operands_is_named(arguments):
    done = run("combine", *arguments)
    assert (done.code, "operand" in done.err) == (2, True)
