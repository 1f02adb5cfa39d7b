"""Reading the finite automata, expressions and regular grammars of JFLAP 4 to 8.

Where a file is read otherwise than JFLAP would, as a label `a,b` is, a note says so.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from regalg.automata.nfa import NFA
from regalg.core.charset import NO_CHARS, CharSet
from regalg.errors import ParseError, UnsupportedError
from regalg.files.automaton_draft import AutomatonDraft
from regalg.files.labels import CLASS, EPSILON_LETTERS, at_line, read_label
from regalg.files.other_tools import refuse_xml
from regalg.files.regular_grammars.productions import Grammar, Production, Symbol, automaton_of
from regalg.notations.expression import Expression
from regalg.notations.reading import read
from regalg.notations.textbook.letters import RESERVED, plain_letter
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
# No attribute in a file can have this name.
_LINE = "<line>"
_DEEPEST = 200

_RANGE = re.compile(r"\[(.)-(.)\]", re.DOTALL)
_LOOKS_LIKE_MORE = re.compile(r"[\s,+*|()[\]]|\.\.|^\w-\w$")
_LABELS = "the label{s} {items} {is} "
_AS_A_RANGE = (
    "JFLAP itself takes a label with [ for one range, from the first character after it to the third"
)
# The signs in an expression, and their textbook spellings.
_OPERATORS = {"!": "ε", "ø": "∅", "Ø": "∅", "∅": "∅", **{operator: operator for operator in "+*()"}}


def read_jflap(text: str) -> NFA | Expression:
    structure, kind = _content(_parse_xml(text))
    if kind == "fa":
        return _read_version_7(structure)
    if kind == "fsa":
        return _read_version_8(structure)
    if kind in ("re", "regex"):
        expression = structure.findtext(".//expression") or _part(structure, "expression").text
        return _read_expression(expression or "")
    if kind.endswith("grammar"):
        return _read_grammar(structure)
    what = next((name for key, name in _OTHER_KINDS.items() if key in kind), f"of the type {kind!r}")
    raise UnsupportedError(f"this is {what}, not a finite automaton, a regular expression or a grammar")


def _parse_xml(text: str) -> Element:
    """A tree that knows its line numbers. It can have no DOCTYPE, and so no entities."""
    body = text.lstrip()
    lines_skipped = text.count("\n", 0, len(text) - len(body))
    builder = TreeBuilder()
    # The text is decoded already, whatever its declaration says.
    parser = expat.ParserCreate("utf-8")
    depth = 0

    def line() -> int:
        return parser.CurrentLineNumber + lines_skipped

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth == 1:
            refuse_xml(tag)
        if depth > _DEEPEST:
            raise ParseError(f"line {line()}: the XML nests more than {_DEEPEST} deep")
        builder.start(tag, {**attributes, _LINE: str(line())})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    def refuse_doctype(root: str, *_: object) -> None:
        refuse_xml(root)
        raise ParseError(f"line {line()}: XML with a DOCTYPE is refused; JFLAP writes none, so remove it")

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(body.encode("utf-8", "surrogatepass"), True)
    except expat.ExpatError as error:
        place = f"line {error.lineno + lines_skipped}, column {error.offset + 1}"
        raise ParseError(f"{place}: this is not XML: {expat.ErrorString(error.code)}") from None
    return builder.close()


def _line_of(element: Element) -> int:
    return int(element.get(_LINE, 0))


def _error_at(element: Element, message: str) -> ParseError:
    return ParseError(f"line {_line_of(element)}: {message}")


def _content(root: Element) -> tuple[Element, str]:
    """The structure that matters, and its type."""
    for structure in root.iter("structure"):
        kind = (structure.get("type") or structure.findtext("type", "")).strip().lower()
        if kind and kind not in _WRAPPERS:
            return structure, kind
    raise _error_at(root, "this is not a JFLAP file: it has no <structure> with a type")


def _read_version_7(structure: Element) -> NFA:
    """Versions 4 to 7, which differ in the <automaton> wrapper and in having names."""
    automaton = next(structure.iterfind("automaton"), structure)
    states = automaton.findall("state")
    drawing = _Drawing((state, state.get("id"), state.get("name")) for state in states)
    with at_line(_line_of(automaton)):
        alphabet = [read_label(label) for label in automaton.get("alphabet", "").split()]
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


class _Drawing:
    """An automaton as JFLAP holds it: states have ids, names may repeat, and edges read words."""

    def __init__(self, states: Iterable[tuple[Element, str | None, str | None]]) -> None:
        wanted: dict[str, str] = {}
        for element, number, name in states:
            number = (number or "").strip()
            if not number or number in wanted:
                raise _error_at(
                    element, f"two states have the id {number}" if number else "a state has no id"
                )
            wanted[number] = f"q{number}" if name is None else name
        self._draft = AutomatonDraft((), reserved=wanted.values())
        self._by_id = {number: self._draft.add(name) for number, name in wanted.items()}
        for number, name in wanted.items():
            if self._by_id[number] != name:
                note("several states are named {items}; they stay apart, with a number added", repr(name))

    def name(self, element: Element, number: str | None) -> str:
        if number is None:
            raise _error_at(element, f"<{element.tag}> does not say which states it concerns")
        if number.strip() not in self._by_id:
            raise _error_at(
                element, f"<{element.tag}> names an unknown state, with the id {number.strip()!r}"
            )
        return self._by_id[number.strip()]

    def connect(
        self, edge: Element, source_path: str, label_path: str, target_path: str, letters: CharSet = NO_CHARS
    ) -> None:
        """Add an edge, through new states where it reads a word. `letters` are surely meant as such."""
        source, target = (self.name(edge, edge.findtext(path)) for path in (source_path, target_path))
        label = edge.findtext(label_path, "")
        is_meant = label.isspace() and len(label) == 1 and label in letters
        with at_line(_line_of(edge)):
            words = [[CharSet.single(label)]] if is_meant else _read_words(label)
        for word in words:
            self._draft.connect(source, word, target)

    def finish(self, start: list[str], accept: list[str], alphabet: Iterable[CharSet]) -> NFA:
        if not start:
            raise ParseError("the automaton has no start state: in JFLAP, mark one state as initial")
        if len(start) > 1:
            note("all the states marked initial are start states; JFLAP itself keeps only one")
        return self._draft.finish(start, accept, alphabet)


def _read_words(label: str) -> list[list[CharSet]]:
    """The words that an edge may read, each as its letters. Raises ValueError with the reason."""
    choices = [part.strip() for part in label.split(",")]
    if len(choices) == 1 or not all(choices) or _RANGE.fullmatch(label) or re.fullmatch(CLASS, label):
        return [_word(label)]
    in_jflap = _AS_A_RANGE if "[" in label else "JFLAP itself reads {it} as one word, commas included"
    note(_LABELS + "read as a choice; " + in_jflap, repr(label))
    return [_word(choice) for choice in choices]


def _word(label: str) -> list[CharSet]:
    if label.strip() in EPSILON_LETTERS:
        note(_LABELS + "read as an ε move; JFLAP itself reads {it} as a letter", repr(label))
        return []
    if span := _RANGE.fullmatch(label):
        if span[2] < span[1]:
            raise ValueError(f"the range {label!r} runs backwards")
        return [CharSet.between(span[1], span[2])]
    if re.fullmatch(CLASS, label):
        note(_LABELS + "read as a class; " + _AS_A_RANGE, repr(label))
        is_list = re.fullmatch(r"\[\w(?:-\w)?(?:, ?\w(?:-\w)?)+\]", label)
        return [read_label(label.replace(",", "") if is_list else label)]
    if "[" in label:
        note(_LABELS + "read letter by letter; " + _AS_A_RANGE, repr(label))
    elif label.isspace() or (len(label) > 1 and _LOOKS_LIKE_MORE.search(label)):
        note(_LABELS + "read as JFLAP reads {it}: each character is a letter", repr(label))
    return [CharSet.single(letter) for letter in label]


def _read_expression(text: str) -> Expression:
    """In JFLAP's expressions `+` is union, `!` is ε and `ø` is ∅; textbook's other operators are letters."""
    spellings = []
    for character in text.strip():
        if character.isspace():
            note("white space in the expression is ignored; JFLAP itself reads it as a letter")
        elif character in _OPERATORS or character in EPSILON_LETTERS:
            spellings.append(_OPERATORS.get(character, "ε"))
        else:
            if character in RESERVED:
                note("{items} in the expression {is} read as JFLAP reads {it}: as a letter", repr(character))
            spellings.append(plain_letter(character))
    if not spellings:
        raise ParseError("the expression is empty")
    return read("".join(spellings))


def _read_grammar(structure: Element) -> NFA:
    """Each capital letter is a variable, and the first production has the start symbol."""
    productions = []
    for element in structure.iter("production"):
        left, right = _side(element, "left", "lhs").strip(), _side(element, "right", "rhs")
        if not (left or right):
            continue
        if len(left) != 1 or not left.isupper():
            raise UnsupportedError(
                f"line {_line_of(element)}: the left side {left!r} is not one variable, "
                "so this is not regular in form"
            )
        if "|" in right:
            note("| is read as a choice; JFLAP itself reads it as a letter")
        for alternative in right.split("|") if len(right) > 2 else [right]:
            shown = f"{left} → {alternative}"
            productions.append(Production(left, _symbols(alternative), _line_of(element), shown))
    if not productions:
        raise ParseError("this is a grammar with no production")
    variables = list(dict.fromkeys(production.variable for production in productions))
    start = structure.findtext("structure[@type='start_var']/value", "").strip() or variables[0]
    if start != "S" and "S" in variables:
        note("the start symbol is {items} and not S, as in JFLAP", start)
    return automaton_of(Grammar([start, *variables], productions))


def _side(production: Element, *tags: str) -> str:
    return next(filter(None, map(production.findtext, tags)), "")


def _symbols(text: str) -> list[Symbol]:
    symbols: list[Symbol] = []
    for char in text:
        if char in EPSILON_LETTERS:
            note("{items} {is} read as the empty word; JFLAP itself reads {it} as a letter", char)
        elif char.isspace():
            note("white space in a production is ignored; JFLAP itself reads it as a letter")
        else:
            symbols.append(char if char.isupper() else CharSet.single(char))
    return symbols
