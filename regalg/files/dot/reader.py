"""Reading an automaton from a DOT graph, as a person would read its picture."""

from __future__ import annotations

import re

from regalg.automata.nfa import NFA
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.terms import Chars
from regalg.errors import ParseError, RegalgError, UnsupportedError
from regalg.files.automaton_draft import AutomatonDraft
from regalg.files.documents.latex_source import SIGN_OF_LATEX, plain_text
from regalg.files.documents.lines import at_line
from regalg.files.dot.parser import Attributes, DotEdge, DotGraph, parse_dot, shown_lines
from regalg.files.labels import CLASS, DIFFERENCE, ESCAPE, read_typed_label
from regalg.files.legends import picture_legend, spelt_out
from regalg.files.moves.assembly import read_edge_labels
from regalg.notes import note

_UNDRAWN_SHAPES = ("point", "none", "plaintext", "plain")
_START = re.compile(r"_*(?:start|init(?:ial)?|begin|entry)[_0-9]*|\s*", re.IGNORECASE)
_OWN_ARROW = re.compile(r"e\d+-\d+")
_OWN_LABEL = re.compile(rf"({DIFFERENCE}|{CLASS}|\(\?.*|{ESCAPE}|.)(?:,|\Z)")


def read_dot(text: str) -> NFA:
    """An arrow from an undrawn node marks a start state, and a double outline an accepting one."""
    graph = parse_dot(text)
    edges = [turned for edge in graph.edges for turned in _as_drawn(edge)]
    markers = _markers(graph, edges)
    draft = AutomatonDraft(())
    names = {node: draft.add(_name(node, look)) for node, look in graph.nodes.items() if node not in markers}
    start = [names[edge.head] for edge in edges if edge.tail in markers and edge.head in names]
    accept = [name for node, name in names.items() if _is_doubled(graph.nodes[node])]
    accept += [names[edge.tail] for edge in edges if edge.head in markers and edge.tail in names]
    if not start and (start := [name for name in names.values() if name.lower() == "start"][:1]):
        note("no arrow marks a start state, so {items} is taken for it by its name", start[0])
    if not start:
        raise ParseError("the graph has no start state: point to one, as in start [shape=point]; start -> q0")
    if not accept:
        note("the graph has no accepting state, so it accepts nothing; give one shape=doublecircle")
    moves = [
        edge
        for edge in edges
        if edge.tail in names and edge.head in names and not _is_hidden(edge.attributes)
    ]
    legend = picture_legend(_label(graph.attributes))
    for edge, words in zip(moves, _words(moves, legend), strict=True):
        for word in words:
            draft.connect(names[edge.tail], word, names[edge.head])
    return draft.finish(start, accept)


def _as_drawn(edge: DotEdge) -> list[DotEdge]:
    turned = edge._replace(tail=edge.head, head=edge.tail)
    return {"back": [turned], "both": [edge, turned]}.get(edge.attributes.get("dir", ""), [edge])


def _label(attributes: Attributes) -> list[str]:
    keys = ("label", "xlabel", "headlabel", "taillabel")
    return shown_lines(next((attributes[key] for key in keys if attributes.get(key)), ""))


def _is_hidden(attributes: Attributes) -> bool:
    return "invis" in attributes.get("style", "")


def _is_doubled(attributes: Attributes) -> bool:
    return attributes.get("shape", "").lower().startswith("double") or attributes.get("peripheries") == "2"


def _markers(graph: DotGraph, edges: list[DotEdge]) -> set[str]:
    """The nodes that are only there for an arrow to start or end at."""
    entered, left = {edge.head for edge in edges}, {edge.tail for edge in edges}
    labelled = [edge for edge in edges if not _START.fullmatch("".join(_label(edge.attributes)))]
    states = (entered & left) | {node for edge in labelled for node in (edge.tail, edge.head)}
    return {
        node
        for node, look in graph.nodes.items()
        if node not in states
        and not _is_doubled(look)
        and (
            look.get("shape", "").lower() in _UNDRAWN_SHAPES
            or _is_hidden(look)
            or (node in left and _START.fullmatch(look.get("label", node)))
        )
    }


def _name(node: str, attributes: Attributes) -> str:
    """The first line of the label; the lines under it are annotations."""
    lines = shown_lines(attributes.get("label", "").replace("\\N", node))
    return _without_latex(lines[0]) if lines and lines[0].strip() else node


def _without_latex(text: str) -> str:
    return plain_text(text) if SIGN_OF_LATEX.search(text) else text


def _words(moves: list[DotEdge], legend: dict[str, str]) -> list[list[list[CharSet]]]:
    """For each edge, the words that it may read."""
    for edge in moves:
        if not "".join(_label(edge.attributes)).strip():
            raise ParseError(
                f"line {edge.line}: the edge from {edge.tail} to {edge.head} has no label; "
                "for an ε move write ε"
            )
    if all(_OWN_ARROW.fullmatch(edge.attributes.get("class", "")) for edge in moves):
        return [_own_words(edge, legend) for edge in moves]
    labels = [(edge.line, _without_latex(",".join(_label(edge.attributes)))) for edge in moves]
    words = read_edge_labels(labels, ())
    return [words[label] for _, label in labels]


def _own_words(edge: DotEdge, legend: dict[str, str]) -> list[list[CharSet]]:
    """regalg wraps a long label, writes Σ for all of Unicode, and spells a class as `re` does."""
    lines = _label(edge.attributes)
    if len(lines) > 1 and lines[-1].endswith("…"):
        raise UnsupportedError(
            f"line {edge.line}: the label was cut short for the picture; save as .json or .fa"
        )
    label = spelt_out("".join(lines), legend)
    parts = _OWN_LABEL.findall(label)
    with at_line(edge.line):
        if ",".join(parts) != label:
            raise ValueError(f"the label {label!r} is no list of letters")
        return [[] if part == "ε" else [_own_set(part)] for part in parts]


def _own_set(part: str) -> CharSet:
    if part == "Σ":
        return ALL_CHARS
    if len(part) > 1 and part.startswith(("[", "(")):
        from regalg.notations.reading import parse

        try:
            term = parse(part, syntax="python")
        except RegalgError:
            term = None
        if isinstance(term, Chars):
            return term.chars
    return read_typed_label(part)
