"""Whatever is printed or saved reads back whole."""

import csv
from pathlib import Path

import pytest
from hypothesis import given, settings, strategies as st

import regalg
from regalg.automata.nfa import NFA
from regalg.core.categories import category
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.files.loading import load
from regalg.files.saving import save
from regalg.files.tables.table_format import format_table

AWKWARD = "ab0 ,;|-*>→+=@#'\"\\[]{}()<&.^$/εΛλδQφ∅\n\r\t\xa0\u2028\ufeff漢\u0301😀"
NOT_IN_XML = "\x00\x1a\ud800\uffff"
NAMES = ["{x,y}", "x", "y", "{x}", "{}", "∅", "φ", "-", "->", "*p", "p*", "state", "", "a b", "q'", "1", "ε"]
# These look like parts of other formats, or like markup.
NAMES += [
    "start",
    "final",
    "S",
    "F",
    "from",
    "is",
    "q_0",
    "q0",
    "F = {x}",
    "**x**",
    "$x$",
    "x (final)",
    "[x]",
]
EXACT = [".json", ".fa", ".csv", ".tsv"]


@st.composite
def automata(draw, characters):
    letter = st.sampled_from(characters)
    names = draw(
        st.lists(st.sampled_from(NAMES) | st.text(letter, max_size=3), min_size=1, max_size=4, unique=True)
    )
    name = st.sampled_from(names)
    label = letter | st.lists(letter, min_size=2, max_size=5).map(CharSet.of)
    edges = draw(st.lists(st.tuples(name, label | st.just(""), name), max_size=6))
    start = draw(st.lists(name, min_size=1, max_size=2))
    return NFA.build(names, start, draw(st.lists(name)), edges, draw(st.lists(label, max_size=1)))


def moves(automaton):
    """The characters that lead from each state to each, and the ε moves."""
    found = {}
    for source, label, target in automaton.transitions:
        key = source, target, label == ""
        found[key] = found.get(key, CharSet()) | CharSet.of_symbol(label or "ε")
    return found


def assert_same(read, written):
    assert read.states == written.states
    assert (set(read.start), read.accept) == (set(written.start), written.accept)
    assert read.classes == written.classes
    assert moves(read) == moves(written)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("saved")


def no_note_on_the_form(note):
    assert "no accepting state" in note


def reloaded(automaton, path):
    save(automaton, path)
    return load(path, on_note=no_note_on_the_form)


@settings(max_examples=120)
@given(automata(AWKWARD + NOT_IN_XML))
def test_json_and_tables_keep_everything(folder, automaton):
    for suffix in EXACT:
        assert_same(reloaded(automaton, folder / f"a{suffix}"), automaton)
    for suffix in EXACT[1:]:
        path = folder / f"printed{suffix}"
        path.write_text(format_table(automaton), encoding="utf-8")
        assert_same(load(path, on_note=no_note_on_the_form), automaton)
    with (folder / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        assert not [cell for row in csv.reader(file) for cell in row if cell.startswith(tuple("=+-@\t\r"))]


@given(automata(AWKWARD))
def test_jflap_keeps_names_alphabet_and_language(folder, automaton):
    read = reloaded(automaton, folder / "a.jff")
    assert read.states[: len(automaton.states)] == automaton.states
    assert len(read.start) == 1
    assert CharSet.union_of(read.classes) == CharSet.union_of(automaton.classes)
    assert regalg.equivalent(read, automaton)


@pytest.mark.parametrize("suffix", EXACT)
@pytest.mark.parametrize("chars", [category("w"), ~category("w"), ALL_CHARS, ~CharSet.of("\n")])
def test_large_sets(folder, suffix, chars):
    automaton = NFA.build(["p", "q"], ["p"], ["q"], [("p", chars, "q")])
    assert_same(reloaded(automaton, folder / f"large{suffix}"), automaton)


@pytest.mark.parametrize(
    ("name", "label", "cause"),
    [("p", ALL_CHARS, "beyond U\\+FFFF"), ("p", "\0", "the character"), ("\0", "a", "the state name")],
)
def test_what_jflap_cannot_hold_is_refused(tmp_path, name, label, cause):
    with pytest.raises(regalg.UnsupportedError, match=cause):
        save(NFA.build([name], [name], [], [(name, label, name)]), tmp_path / "a.jff")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("version_1").iterdir()), ids=lambda path: path.name
)
def test_files_saved_by_the_first_release_open(path):
    edges = [
        ("p", CharSet.between("0", "9"), "p"),
        ("p", "ε", "{x,y}"),
        ("p", "ε", "*a b"),
        ("{x,y}", ",", "*a b"),
        ("{x,y}", "\n", "p"),
        ("*a b", "", "p"),
    ]
    assert_same(load(path), NFA.build(["p", "{x,y}", "*a b"], ["p"], ["*a b"], edges, "-"))
