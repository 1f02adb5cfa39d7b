import json

import pytest

from regalg import DFA, RegalgError

SAMPLE = {"states": ["p", "q"], "start": ["p"], "accept": ["q"], "transitions": [["p", "a", "q"]]}


def changed(**changes):
    return json.dumps({**SAMPLE, **changes})


def test_version_and_alphabet_may_be_left_out(opened):
    dfa = opened(".JSON", changed())
    assert isinstance(dfa, DFA)
    assert dfa.transitions == (("p", "a", "q"),)


def test_numbers_are_names_and_one_start_needs_no_list(opened):
    dfa = opened(".json", changed(states=[0, 10], start=10, accept=[0], transitions=[[10, 1, 0]]))
    assert (dfa.start, dfa.transitions) == (("10",), (("10", "1", "0"),))


def test_epsilon_is_a_letter_with_a_note(opened, notes):
    assert opened(".json", changed(transitions=[["p", "ε", "q"]])).matches("ε")
    assert "read as a letter" in notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (changed(version=2), "version 2, and this regalg reads version 1"),
        (changed(version=[]), '"version" must be a number'),
        (changed(start=[]), "no start state"),
        (changed(states=None), '"states" must be a list'),
        (changed(states=["p", "q", "p"]), "two states are named 'p'"),
        (changed(transitions=[["p", "a", "r"]]), "unknown state 'r'"),
        (changed(transitions=[["p", "a"]]), "transition 1 must be"),
        (changed(transitions=[["p", "ab", "q"]]), "'ab' is neither one character"),
        (changed(alphabet=["b"]), "reads 'a', which is not in"),
        ('{"states": []}', '"start" is missing'),
        ('{"start": [], "start": []}', "occurs twice"),
        ('{\n"states": [}', "line 2, column 12"),
        ("[]", "a JSON object"),
        pytest.param("[" * 200_000, "nests too deeply", id="deep"),
    ],
)
def test_faults_are_named(opened, text, message):
    with pytest.raises(RegalgError, match=f"sample.json: .*{message}"):
        opened(".json", text)


def test_a_transition_holds_only_strings(refused):
    text = '{"states": ["p"], "start": "p", "accept": [], "transitions": [["p", null, "p"]]}'
    refused(".json", text, "transition 1 must be three strings")
