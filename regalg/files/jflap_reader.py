"""Reading the finite automata and the expressions of JFLAP 4 to 8."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count
from xml.etree.ElementTree import Element

from regalg.automata.nfa import NFA
from regalg.core.charset import CharSet
from regalg.errors import ParseError, UnsupportedError
from regalg.files.jflap_labels import read_expression, read_words
from regalg.files.labels import read_label
from regalg.files.text import OnNote
from regalg.files.xml_tree import error_at, parse_xml
from regalg.notations.expression import Expression

# Version 8 wraps what it saves in these.
_WRAPPERS = ("editor_panel", "transition_graph")
_OTHER_KINDS = {
    "pda": "a pushdown automaton",
    "turing": "a Turing machine",
    "tm": "a Turing machine",
    "block": "a Turing machine",
    "moore": "a Moore machine",
    "mealy": "a Mealy machine",
    "grammar": "a grammar",
    "lsystem": "an L-system",
    "pumping": "a pumping lemma game",
}


class _Drawing:
    """An automaton as JFLAP holds it: states have ids, names may repeat, and edges read words."""

    def __init__(self, states: Iterable[tuple[Element, str | None, str | None]], on_note: OnNote) -> None:
        self._on_note = on_note
        self._transitions: list[tuple[str, str | CharSet, str]] = []
        self._suffixes = count(1)
        wanted: dict[str, str] = {}
        for element, number, name in states:
            number = (number or "").strip()
            if not number or number in wanted:
                raise error_at(element, f"two states have the id {number}" if number else "a state has no id")
            wanted[number] = f"q{number}" if name is None else name
        self._taken = set(wanted.values())
        self._by_id: dict[str, str] = {}
        self._names: dict[str, None] = {}
        for number, name in wanted.items():
            if name in self._names:
                on_note(f"several states are named {name!r}; they stay apart, with a number added")
                name = self._fresh(name)
            self._names[name] = None
            self._by_id[number] = name

    def _fresh(self, stem: str) -> str:
        name = next(name for suffix in self._suffixes if (name := f"{stem}.{suffix}") not in self._taken)
        self._taken.add(name)
        return name

    def name(self, element: Element, number: str | None) -> str:
        if number is None:
            raise error_at(element, f"<{element.tag}> does not say which states it concerns")
        if number.strip() not in self._by_id:
            raise error_at(element, f"<{element.tag}> names an unknown state, with the id {number.strip()!r}")
        return self._by_id[number.strip()]

    def connect(self, edge: Element, source_path: str, label_path: str, target_path: str) -> None:
        """Add an edge, through new states where it reads several letters."""
        source, target = (self.name(edge, edge.findtext(path)) for path in (source_path, target_path))
        try:
            words = read_words(edge.findtext(label_path, ""), self._on_note)
        except ValueError as error:
            raise error_at(edge, str(error)) from None
        for word in words:
            between = [self._fresh(source) for _ in word[1:]]
            self._names.update(dict.fromkeys(between))
            letters: list[str | CharSet] = [*word] or [""]
            self._transitions += zip([source, *between], letters, [*between, target], strict=True)

    def finish(self, start: list[str], accept: list[str], alphabet: Iterable[CharSet]) -> NFA:
        if not start:
            raise ParseError("the automaton has no start state: in JFLAP, mark one state as initial")
        if len(start) > 1:
            self._on_note("all the states marked initial are start states; JFLAP itself keeps only one")
        return NFA.build(self._names, start, accept, self._transitions, alphabet)


def read_jflap(text: str, on_note: OnNote) -> NFA | Expression:
    structure, kind = _content(parse_xml(text))
    if kind == "fa":
        return _read_version_7(structure, on_note)
    if kind == "fsa":
        return _read_version_8(structure, on_note)
    if kind in ("re", "regex"):
        expression = structure.findtext(".//expression") or _part(structure, "expression").text
        return read_expression(expression or "", on_note)
    what = next((name for key, name in _OTHER_KINDS.items() if key in kind), f"of the type {kind!r}")
    raise UnsupportedError(f"this is {what}, not a finite automaton or a regular expression")


def _content(root: Element) -> tuple[Element, str]:
    """The structure that matters, and its type."""
    for structure in root.iter("structure"):
        kind = (structure.get("type") or structure.findtext("type", "")).strip().lower()
        if kind and kind not in _WRAPPERS:
            return structure, kind
    raise error_at(root, "this is not a JFLAP file: it has no <structure> with a type")


def _read_version_7(structure: Element, on_note: OnNote) -> NFA:
    """Versions 4 to 7, which differ in the <automaton> wrapper and in having names."""
    automaton = next(structure.iterfind("automaton"), structure)
    states = automaton.findall("state")
    drawing = _Drawing(((state, state.get("id"), state.get("name")) for state in states), on_note)
    for edge in automaton.iterfind("transition"):
        drawing.connect(edge, "from", "read", "to")
    start, accept = (
        [drawing.name(state, state.get("id")) for state in states if state.find(mark) is not None]
        for mark in ("initial", "final")
    )
    try:
        alphabet = [read_label(label) for label in automaton.get("alphabet", "").split()]
    except ValueError as error:
        raise error_at(automaton, str(error)) from None
    return drawing.finish(start, accept, alphabet)


def _read_version_8(structure: Element, on_note: OnNote) -> NFA:
    states = _part(structure, "state_set").iterfind("state")
    drawing = _Drawing(((state, state.findtext("id"), state.findtext("name")) for state in states), on_note)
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
