"""Reading operands, and using the answers with no command line."""

from collections import Counter

import pytest

import regalg
from regalg.api.automata import dfa_answer
from regalg.api.compare import equiv_answer
from regalg.api.explain import explain_answer
from regalg.api.operands import FileContents, ReadOptions, read_operands
from regalg.api.output import data_of, text_of
from regalg.notations.registry import READ, to_string
from regalg.notes import collected
from regalg.render.drawing.layout_engine import drawing_with
from tests.support.cli import EXAMPLES


@pytest.mark.parametrize("text", ["Σ*a", "~(a[^b])", "[^abc]+a", "Σ&~Σ", "ab", "[ab]+c"])
@pytest.mark.parametrize("notation", READ.values(), ids=READ)
def test_choosing_the_alphabet_afterwards_is_reading_with_it(notation, text):
    alphabet = regalg.CharSet.of("abc")
    wanted = regalg.read(text, syntax=notation.name, alphabet=alphabet)
    found = notation.over(regalg.read(text, syntax=notation.name), alphabet)
    assert (found, to_string(found.tree)) == (wanted, to_string(wanted.tree))


def test_a_foreign_symbol_is_placed_even_if_detection_read_it_first():
    with pytest.raises(regalg.ParseError, match="not in the alphabet") as caught:
        regalg.read("a+c-b", syntax="auto", alphabet="ab-")
    assert caught.value.position == 2


@pytest.mark.parametrize("texts", [["[ab]+c", "a+[bc]"], ["a+b-c"], ["Σ*a", "~b"]])
def test_no_text_is_read_twice_in_one_notation(texts, monkeypatch):
    readings = Counter()
    for kind in map(type, READ.values()):

        def counting(self, text, *rest, read=kind.read):
            readings[text, self.name] += 1
            return read(self, text, *rest)

        monkeypatch.setattr(kind, "read", counting)
    with collected():
        read_operands(texts, ReadOptions())
    assert set(readings.values()) == {1}


def test_file_contents_stand_for_a_file_and_notes_are_data(capsys):
    dropped = FileContents("mine.jff", (EXAMPLES / "ends-in-abb.jff").read_bytes())
    with collected() as notes:
        operands = read_operands([dropped, "(a+b)*bb"], ReadOptions())
    answer = equiv_answer(operands)
    assert (answer.yes, text_of(answer)) == (False, "not equivalent: only the right accepts 'bb'")
    assert next(iter(notes)).startswith("read as textbook notation")
    assert capsys.readouterr() == ("", "")
    with pytest.raises(regalg.ParseError, match=r"mine\.jff"):
        read_operands([dropped._replace(data=b"<structure")], ReadOptions())


def test_there_is_working_only_if_it_is_asked_for():
    operands = read_operands(["ab*"], ReadOptions())
    assert "working" not in data_of(dfa_answer(operands))
    assert "<table>" in data_of(dfa_answer(operands, steps=True), "html")["working"]


def test_a_host_can_pass_in_its_own_graphviz():
    def engine(source, output_format):
        assert source.startswith("digraph")
        return f'<svg width="9pt"><text>{output_format} by the host</text></svg>'.encode()

    with drawing_with(engine):
        assert "svg by the host" in explain_answer(read_operands(["a", "b"], ReadOptions())).text()
