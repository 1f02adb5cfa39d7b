import pytest
from hypothesis import given, settings

import regalg
from regalg.files.jflap.writer import format_jflap_grammar
from regalg.files.loading import text_content
from regalg.files.regular_grammars.writer import format_grammar, grammar_of
from regalg.notes import collected, sent_to
from tests.files.test_round_trip import AWKWARD, automata
from tests.support.strategies import nfas


@settings(max_examples=60)
@given(automata(AWKWARD + "SAeE1`_%~:?\x00"))
def test_a_grammar_reads_back_in_every_style(automaton):
    for suffix, style in [(".txt", "text"), (".md", "markdown"), (".tex", "latex")]:
        text = format_grammar(grammar_of(automaton), style)
        with sent_to(pytest.fail):
            assert regalg.equivalent(text_content(text, suffix), automaton), text


@settings(max_examples=30)
@given(nfas("ab|"))
def test_a_jflap_grammar_reads_back(nfa):
    with collected():
        assert regalg.equivalent(text_content(format_jflap_grammar(grammar_of(nfa)), ".jff"), nfa)
