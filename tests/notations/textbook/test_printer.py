import os
import re
import subprocess
import sys

import pytest
from hypothesis import given, settings, strategies as st

from regalg import ParseError, parse
from regalg.core.charset import CharSet
from regalg.core.constructors import chars, word
from regalg.notations.textbook.letters import RESERVED
from regalg.notations.textbook.printer import print_neutral
from tests.support.oracle import language, words_up_to
from tests.support.strategies import terms

AWKWARD = sorted(RESERVED | set("ae0,-._#%'\"<> \n\0éα\u0301\u200b\ud800😀𝑎"))


@settings(max_examples=300)
@given(terms("ae0", counts=True, booleans=True), st.sampled_from(["textbook", "latex"]))
def test_what_is_printed_parses_to_the_same_term(term, syntax):
    assert parse(term.to_string(syntax)) is term


@pytest.mark.parametrize("syntax", ["textbook", "latex"])
def test_awkward_letters_round_trip(syntax):
    for letter in AWKWARD:
        for text in (
            letter,
            f"{letter}a",
            f"{letter}0,1}}",
            f"{letter}a)",
            f"{letter}]",
            f"a{letter}{letter}",
        ):
            assert parse(word(text).to_string(syntax)) is word(text), text


@settings(max_examples=300)
@given(
    st.sets(st.sampled_from([*AWKWARD, *"bcd"]), min_size=1),
    st.booleans(),
    st.sampled_from(["textbook", "latex"]),
)
def test_classes_round_trip(members, negated, syntax):
    term = chars(~CharSet.of(members) if negated else CharSet.of(members))
    assert parse(term.to_string(syntax)) is term


@given(terms(counts=True, booleans=True))
def test_no_pair_of_brackets_is_needless(term):
    text, opened = str(term), []
    for index, character in enumerate(text):
        if character == "(":
            opened.append(index)
        elif character == ")":
            start = opened.pop()
            try:
                bare = parse(text[:start] + text[start + 1 : index] + text[index + 1 :])
            except ParseError:
                continue
            assert bare is not term, text


def test_latex():
    assert parse("(ε+a)(bc)*+(d^{2})*").to_string("latex") == r"(d^{2})^{*}+(\varepsilon+a)(bc)^{*}"


def test_output_depends_on_neither_the_hash_seed_nor_history():
    script = """
import sys, regalg
kept = [regalg.parse(text) for text in sys.argv[1:]]
term = regalg.parse("(cb+a*c+b+ba)*(c+ab)&~(bb+c*)")
dfa = regalg.derivative_dfa(term)
print(term, dfa.transitions, dfa.expressions)
print(regalg.state_elimination(dfa), regalg.equivalent(term, term * term))
"""
    printed = {
        subprocess.run(
            [sys.executable, "-c", script, *history],
            env={**os.environ, "PYTHONHASHSEED": seed, "PYTHONUTF8": "1"},
            capture_output=True,
            check=True,
        ).stdout
        for seed, history in (("1", []), ("2", ["ba", "c", "a*c"]), ("3", ["c*", "bb+cb"]))
    }
    assert len(printed) == 1


@given(terms())
def test_neutral_output_means_the_same_in_both_notations(term):
    text = print_neutral(term)
    assert parse(text) is term
    assert {word for word in words_up_to(4) if re.fullmatch(text, word)} == language(term, 4)
