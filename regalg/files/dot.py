"""Reading an automaton from a DOT graph, as a person would read its picture."""

from __future__ import annotations

import html
import re
from functools import cache
from itertools import chain, pairwise, product
from typing import Any, NamedTuple

import lark

from regalg.automata.nfa import NFA
from regalg.budget import Meter
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.terms import Chars
from regalg.errors import ParseError, RegalgError, UnsupportedError
from regalg.files.automaton_draft import AutomatonDraft
from regalg.files.documents.markup import SIGN_OF_LATEX, plain_text
from regalg.files.labels import (
    CLASS,
    DIFFERENCE,
    ESCAPE,
    at_line,
    picture_legend,
    read_edge_labels,
    read_typed_label,
    spelt_out,
)
from regalg.notations.lark_grammars import load_parser
from regalg.notes import note

_UNDRAWN_SHAPES = ("point", "none", "plaintext", "plain")
_START = re.compile(r"_*(?:start|init(?:ial)?|begin|entry)[_0-9]*|\s*", re.IGNORECASE)
_OWN_ARROW = re.compile(r"e\d+-\d+")
_OWN_LABEL = re.compile(rf"({DIFFERENCE}|{CLASS}|\(\?.*|{ESCAPE}|.)(?:,|\Z)")

_Attributes = dict[str, str]


class _DotEdge(NamedTuple):
    line: int
    tail: str
    head: str
    attributes: _Attributes


class _DotGraph(NamedTuple):
    nodes: dict[str, _Attributes]
    edges: list[_DotEdge]
    attributes: _Attributes


def read_dot(text: str) -> NFA:
    """An arrow from an undrawn node marks a start state, and a double outline an accepting one."""
    graph = _parse_dot(text)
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


def _as_drawn(edge: _DotEdge) -> list[_DotEdge]:
    turned = edge._replace(tail=edge.head, head=edge.tail)
    return {"back": [turned], "both": [edge, turned]}.get(edge.attributes.get("dir", ""), [edge])


def _label(attributes: _Attributes) -> list[str]:
    keys = ("label", "xlabel", "headlabel", "taillabel")
    return _shown_lines(next((attributes[key] for key in keys if attributes.get(key)), ""))


def _is_hidden(attributes: _Attributes) -> bool:
    return "invis" in attributes.get("style", "")


def _is_doubled(attributes: _Attributes) -> bool:
    return attributes.get("shape", "").lower().startswith("double") or attributes.get("peripheries") == "2"


def _markers(graph: _DotGraph, edges: list[_DotEdge]) -> set[str]:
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


def _name(node: str, attributes: _Attributes) -> str:
    """The first line of the label; the lines under it are annotations."""
    lines = _shown_lines(attributes.get("label", "").replace("\\N", node))
    return _without_latex(lines[0]) if lines and lines[0].strip() else node


def _without_latex(text: str) -> str:
    return plain_text(text) if SIGN_OF_LATEX.search(text) else text


def _words(moves: list[_DotEdge], legend: dict[str, str]) -> list[list[list[CharSet]]]:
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


def _own_words(edge: _DotEdge, legend: dict[str, str]) -> list[list[CharSet]]:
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


# Parsing: DOT text to its nodes and edges, each with the attributes that Graphviz would give it.


class _Defaults(NamedTuple):
    kind: str
    attributes: _Attributes


class _Mention(NamedTuple):
    node: lark.Token
    attributes: _Attributes


class _Link(NamedTuple):
    tails: list[lark.Token]
    heads: list[lark.Token]
    attributes: _Attributes


# A graph is flattened to a list of these, with "{" and "}" where a scope opens and closes.
_Event = _Defaults | _Mention | _Link | str


def _parse_dot(text: str) -> _DotGraph:
    """A node takes the defaults in force where it is first named.

    >>> _parse_dot("digraph { p; node [shape=box]; p -> q }").nodes
    {'p': {}, 'q': {'shape': 'box'}}
    """
    try:
        events: Any = _parser().parse(text)
    except lark.UnexpectedInput as error:
        if isinstance(error, lark.UnexpectedToken) and error.token.type == "$END":
            raise ParseError("the DOT graph is not closed: a } or ] is missing") from None
        raise ParseError("this is not valid in the DOT language", text, error.pos_in_stream) from None
    graph = _DotGraph({}, [], {})
    scopes: list[dict[str, _Attributes]] = [{"graph": {}, "node": {}, "edge": {}}]
    meter = Meter("reading the graph")
    for event in events:
        match event:
            case "{":
                scopes.append(dict(scopes[-1]))
            case "}":
                scopes.pop()
            case _Defaults(kind, attributes):
                scopes[-1][kind] = scopes[-1][kind] | attributes
                graph.attributes.update(attributes if kind == "graph" else {})
            case _Mention(node, attributes):
                graph.nodes[str(node)] = graph.nodes.get(node, scopes[-1]["node"]) | attributes
            case _Link(tails, heads, attributes):
                meter.spend(0, len(tails) * len(heads))
                for tail, head in product(tails, heads):
                    graph.edges.append(
                        _DotEdge(tail.line or 0, str(tail), str(head), scopes[-1]["edge"] | attributes)
                    )
    return graph


@lark.v_args(inline=True)
class _Flattener(lark.Transformer[lark.Token, list[_Event]]):
    def start(self, kind: lark.Token, _name: object, block: list[_Event]) -> list[_Event]:
        if kind.type == "GRAPH":
            raise UnsupportedError(f"line {kind.line}: the graph is undirected; an automaton is a digraph")
        return block

    def block(self, *statements: list[_Event] | tuple[str, str]) -> list[_Event]:
        return ["{", *chain.from_iterable(part for part in statements if isinstance(part, list)), "}"]

    def subgraph(self, *parts: Any) -> Any:
        return parts[-1]

    def defaults(self, kind: lark.Token, attributes: _Attributes) -> list[_Event]:
        return [_Defaults(kind.lower(), attributes)]

    def chain(self, *parts: Any) -> list[_Event]:
        *ends, attributes = parts
        if len(ends) == 1:
            return ends[0] if ends[0][0] == "{" else [_Mention(node, attributes or {}) for node, _ in ends[0]]
        nodes = [[event.node for event in end if isinstance(event, _Mention)] for end in ends]
        return [*chain(*ends), *(_Link(tails, heads, attributes or {}) for tails, heads in pairwise(nodes))]

    def nodes(self, *names: lark.Token) -> list[_Event]:
        return [_Mention(name, {}) for name in names]

    def node(self, name: lark.Token, *_port: lark.Token) -> lark.Token:
        return name

    def attributes(self, *settings: tuple[str, str]) -> _Attributes:
        return dict(settings)

    def setting(self, key: lark.Token, value: lark.Token) -> tuple[str, str]:
        return str(key), str(value)

    def id(self, *tokens: lark.Token) -> lark.Token:
        """An HTML label is spelt as the quoted one that shows the same."""
        first = tokens[0]
        if first.type == "HTML":
            lines = re.split(r"(?i)<br\b[^<>]*>", first[1:-1])
            shown = (re.sub(r"<[^<>]*>", "", line).strip().replace("\\", "\\\\") for line in lines)
            return first.update(value="\\n".join(shown))
        if first.type == "STRING":
            joined = "".join(token[1:-1] for token in tokens)
            return first.update(value=re.sub(r'(\\\\)|\\(")|\\\r?\n', r"\1\2", joined))
        return first


def _shown_lines(label: str) -> list[str]:
    r"""The lines that Graphviz draws for a label.

    >>> _shown_lines(r"a\nb &amp; \\")
    ['a', 'b & \\']
    """
    text = re.sub(r"\\([nlr])|\\(\\)", lambda escape: escape[2] or "\n", label)
    return [re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), line) for line in text.splitlines()]


@cache
def _parser() -> lark.Lark:
    return load_parser("dot", _Flattener())
