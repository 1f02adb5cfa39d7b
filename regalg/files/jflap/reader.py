"""Reading the finite automata, expressions and regular grammars of JFLAP 4 to 8."""

from __future__ import annotations

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from regalg.automata.nfa import NFA
from regalg.core.charset import NO_CHARS, CharSet
from regalg.errors import ParseError, UnsupportedError
from regalg.files.automaton_draft import AutomatonDraft
from regalg.files.jflap.grammar_files import read_jflap_grammar
from regalg.files.jflap.label_meanings import read_expression, read_words
from regalg.files.jflap.xml_tree import error_at, parse_xml
from regalg.files.labels import read_label
from regalg.notations.expression import Expression
from regalg.notes import note

# Version 8 wraps what it saves in these.
_WRAPPERS = ("editor_panel", "transition_graph")
_OTHER_KINDS = {
    "pda": "a pushdown automaton",
    "turing": "a Turing machine",
    "tm": "a Turing machine",
    "block": "a Turing machine",
    "moore": "a Moore machine",
    "mealy": "a Mealy machine",
    "lsystem": "an L-system",
    "pumping": "a pumping lemma game",
}


class _Drawing:
    """An automaton as JFLAP holds it: states have ids, names may repeat, and edges read words."""

    def __init__(self, states: Iterable[tuple[Element, str | None, str | None]]) -> None:
        wanted: dict[str, str] = {}
        for element, number, name in states:
            number = (number or "").strip()
            if not number or number in wanted:
                raise error_at(element, f"two states have the id {number}" if number else "a state has no id")
            wanted[number] = f"q{number}" if name is None else name
        self._draft = AutomatonDraft((), reserved=wanted.values())
        self._by_id = {number: self._draft.add(name) for number, name in wanted.items()}
        for number, name in wanted.items():
            if self._by_id[number] != name:
                note("several states are named {items}; they stay apart, with a number added", repr(name))

    def name(self, element: Element, number: str | None) -> str:
        if number is None:
            raise error_at(element, f"<{element.tag}> does not say which states it concerns")
        if number.strip() not in self._by_id:
            raise error_at(element, f"<{element.tag}> names an unknown state, with the id {number.strip()!r}")
        return self._by_id[number.strip()]

    def connect(
        self, edge: Element, source_path: str, label_path: str, target_path: str, letters: CharSet = NO_CHARS
    ) -> None:
        """Add an edge, through new states where it reads a word. `letters` are surely meant as such."""
        source, target = (self.name(edge, edge.findtext(path)) for path in (source_path, target_path))
        label = edge.findtext(label_path, "")
        is_meant = label.isspace() and len(label) == 1 and label in letters
        try:
            words = [[CharSet.single(label)]] if is_meant else read_words(label)
        except ValueError as error:
            raise error_at(edge, str(error)) from None
        for word in words:
            self._draft.connect(source, word, target)

    def finish(self, start: list[str], accept: list[str], alphabet: Iterable[CharSet]) -> NFA:
        if not start:
            raise ParseError("the automaton has no start state: in JFLAP, mark one state as initial")
        if len(start) > 1:
            note("all the states marked initial are start states; JFLAP itself keeps only one")
        return self._draft.finish(start, accept, alphabet)


def read_jflap(text: str) -> NFA | Expression:
    structure, kind = _content(parse_xml(text))
    if kind == "fa":
        return _read_version_7(structure)
    if kind == "fsa":
        return _read_version_8(structure)
    if kind in ("re", "regex"):
        expression = structure.findtext(".//expression") or _part(structure, "expression").text
        return read_expression(expression or "")
    if kind.endswith("grammar"):
        return read_jflap_grammar(structure)
    what = next((name for key, name in _OTHER_KINDS.items() if key in kind), f"of the type {kind!r}")
    raise UnsupportedError(f"this is {what}, not a finite automaton, a regular expression or a grammar")


def _content(root: Element) -> tuple[Element, str]:
    """The structure that matters, and its type."""
    for structure in root.iter("structure"):
        kind = (structure.get("type") or structure.findtext("type", "")).strip().lower()
        if kind and kind not in _WRAPPERS:
            return structure, kind
    raise error_at(root, "this is not a JFLAP file: it has no <structure> with a type")


def _read_version_7(structure: Element) -> NFA:
    """Versions 4 to 7, which differ in the <automaton> wrapper and in having names."""
    automaton = next(structure.iterfind("automaton"), structure)
    states = automaton.findall("state")
    drawing = _Drawing((state, state.get("id"), state.get("name")) for state in states)
    try:
        alphabet = [read_label(label) for label in automaton.get("alphabet", "").split()]
    except ValueError as error:
        raise error_at(automaton, str(error)) from None
    letters = CharSet.union_of(alphabet)
    for edge in automaton.iterfind("transition"):
        drawing.connect(edge, "from", "read", "to", letters)
    start, accept = (
        [drawing.name(state, state.get("id")) for state in states if state.find(mark) is not None]
        for mark in ("initial", "final")
    )
    return drawing.finish(start, accept, alphabet)


def _read_version_8(structure: Element) -> NFA:
    states = _part(structure, "state_set").iterfind("state")
    drawing = _Drawing((state, state.findtext("id"), state.findtext("name")) for state in states)
    edges = _part(structure, "transition_set").findall("fsa_trans")
    for edge in edges:
        drawing.connect(edge, "from/id", "input", "to/id")
    start, accept = (
        [drawing.name(state, state.findtext("id")) for state in _part(structure, kind) if len(state)]
        for kind in ("start_state", "final_states")
    )
    symbols = [symbol.text or "" for symbol in _part(structure, "input_alph")]
    for symbol in symbols:
        if len(symbol) > 1:
            raise UnsupportedError(f"the alphabet has the symbol {symbol!r}, but a symbol is one character")
    # JFLAP also lists the comma of `a,b` and a typed λ; the edges bring the letters that they do read.
    typed = {letter for edge in edges for letter in edge.findtext("input", "")}
    return drawing.finish(start, accept, [CharSet.single(s) for s in symbols if s and s not in typed])


def _part(structure: Element, kind: str) -> Element:
    return next(structure.iterfind(f"structure[@type='{kind}']"), Element("structure"))
