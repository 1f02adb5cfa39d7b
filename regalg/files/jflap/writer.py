"""Writing automata, grammars and expressions for JFLAP 7.

JFLAP's ranges, such as `[0-9]`, only half work: its default simulator takes no ε move after one, and its
conversions and its equivalence check take one for a word. So a set is written letter by letter where that
is possible, and a range that remains also leads to every state that ε moves reach from its target.
"""

from __future__ import annotations

import re
from functools import cache
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import attrs

from regalg.automata.automaton import Automaton, fresh_name
from regalg.automata.nfa import NFA
from regalg.budget import check_output
from regalg.core.charset import CharSet
from regalg.core.terms import Regex
from regalg.core.traversal import fold, reachable
from regalg.core.tree import EPSILON_NODE, Node, Op, children_of, joined, leaf, tree_of
from regalg.errors import UnsupportedError
from regalg.files.labels import EPSILON_LETTERS, spell_label
from regalg.files.regular_grammars.productions import CAPITALS, Grammar, Production
from regalg.notations.textbook.printer import PLAIN_SIGNS, print_tree

# JFLAP's ranges and symbols are Java's 16-bit characters.
_BEYOND_16_BITS = CharSet.between("\U00010000", "\U0010ffff")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A larger set is written as ranges on an edge, and refused elsewhere.
_MOST_LISTED = 256
_SHORTEST_RANGE = 5
# Characters of XML, for the limit on output.
_LENGTH_OF_AN_EDGE, _LENGTH_OF_A_PRODUCTION = 80, 60
_MARGIN, _COLUMN_WIDTH, _ROW_HEIGHT, _STAGGER = 80, 150, 120, 45
# A label with [ is a range, and a grammar or an expression may become an automaton with such labels.
_NO_PLAIN_LETTERS = EPSILON_LETTERS | {"["}
_SIGNS = PLAIN_SIGNS._replace(
    operators={**PLAIN_SIGNS.operators, Op.EMPTY: "ø", Op.EPSILON: "!"},
    letter=str,
    char_class=CharSet.readable,
    stacks_postfix=False,
)


def format_jflap(automaton: Automaton) -> str:
    """JFLAP has one start state, so several get a new one before them."""
    nfa = _with_one_start(NFA.of(automaton))
    labels, closure = cache(_labels), cache(lambda state: nfa.close([state]))
    transitions: dict[tuple[int, str, int], None] = {}
    for source, edges in enumerate(nfa.edges):
        for label, target in edges:
            for text in labels(label):
                targets = closure(target) if text.startswith("[") else (target,)
                transitions.update(dict.fromkeys((source, text, state) for state in targets))
            check_output(_LENGTH_OF_AN_EDGE * len(transitions), "the file")
    body = Element("automaton")
    read = CharSet.union_of({label for edges in nfa.edges for label, _ in edges if label})
    if CharSet.union_of(nfa.classes) != read or any(text.isspace() for _, text, _ in transitions):
        # JFLAP ignores this attribute. It keeps a letter that no edge reads, and shows that a space is meant.
        body.set("alphabet", " ".join(map(spell_label, nfa.classes)))
    for index, (name, (x, y)) in enumerate(zip(nfa.states, _layout(nfa), strict=True)):
        if _NOT_XML.search(name):
            raise _cannot_hold("file", f"the state name {name!r}")
        state = _element("state", {"x": f"{x}.0", "y": f"{y}.0"}, id=str(index), name=name)
        body.append(state)
        if index in nfa.initial:
            SubElement(state, "initial")
        if index in nfa.final:
            SubElement(state, "final")
    for source, text, target in transitions:
        body.append(_element("transition", {"from": str(source), "to": str(target), "read": text}))
    return _file("fa", [body])


def _with_one_start(nfa: NFA) -> NFA:
    if len(nfa.initial) == 1:
        return nfa
    return attrs.evolve(
        nfa,
        states=(*nfa.states, fresh_name("start", nfa.states)),
        initial=(len(nfa.states),),
        edges=[*nfa.edges, [(None, state) for state in nfa.initial]],
    )


def _labels(chars: CharSet | None) -> list[str]:
    """Letters and ranges that together read `chars`."""
    if chars is None:
        return [""]
    beyond = chars & _BEYOND_16_BITS
    if len(beyond) > _MOST_LISTED:
        raise _cannot_hold("file", f"a set of {len(chars):,} characters that reaches beyond U+FFFF")
    labels = []
    for first, last in (chars - beyond).ranges():
        if len(chars) > _MOST_LISTED and last - first + 1 >= _SHORTEST_RANGE:
            labels.append(f"[{chr(first)}-{chr(last)}]")
        else:
            labels += map(_letter, map(chr, range(first, last + 1)))
    labels += map(_letter, beyond)
    if unfit := _NOT_XML.search("".join(labels)):
        raise _cannot_hold("file", f"the character {unfit[0]!r}")
    return labels


def _letter(letter: str) -> str:
    """A range of one keeps λ from being read as ε, and `[` as the start of a range."""
    return f"[{letter}-{letter}]" if letter in _NO_PLAIN_LETTERS else letter


def _layout(nfa: NFA) -> list[tuple[int, int]]:
    """A column for each distance from the start, and one for the unreachable states.

    Columns and rows are staggered, since JFLAP draws straight edges through whatever lies between.
    """
    distances = dict.fromkeys(nfa.initial, 0)
    for state in reachable(nfa.initial, lambda state: [target for _, target in nfa.edges[state]]):
        for _, target in nfa.edges[state]:
            distances.setdefault(target, distances[state] + 1)
    unreachable = max(distances.values()) + 1
    heights = [0] * (unreachable + 1)
    points = []
    for state in range(len(nfa.states)):
        column = distances.get(state, unreachable)
        row = heights[column]
        heights[column] += 1
        x = _MARGIN + column * _COLUMN_WIDTH + row % 2 * _STAGGER
        points.append((x, _MARGIN + row * _ROW_HEIGHT + column**2 % 5 * _STAGGER))
    return points


def format_jflap_grammar(grammar: Grammar) -> str:
    """Variables that are not all capital letters are renamed S, A, B… in their order."""
    if len(grammar.variables) > len(CAPITALS):
        raise _cannot_hold("grammar", f"{len(grammar.variables):,} variables, as each is a capital letter")
    keeps_names = all(len(name) == 1 and name in CAPITALS for name in grammar.variables)
    names = dict(zip(grammar.variables, grammar.variables if keeps_names else CAPITALS, strict=False))
    start = grammar.variables[0]
    # With no production there would be no start symbol.
    productions = sorted(
        grammar.productions or [Production(start, [start])], key=lambda p: p.variable != start
    )
    elements: list[Element] = []
    for production in productions:
        rights = [""]
        for symbol in production.symbols:
            letters = _terminals(symbol) if isinstance(symbol, CharSet) else [names[str(symbol)]]
            rights = [right + letter for right in rights for letter in letters]
        check_output(_LENGTH_OF_A_PRODUCTION * (len(elements) + len(rights)), "the file")
        for right in rights:
            elements.append(_element("production", {"left": names[production.variable], "right": right}))
    return _file("grammar", elements)


def _terminals(chars: CharSet) -> list[str]:
    if len(chars) > _MOST_LISTED:
        raise _cannot_hold("grammar", f"a set of {len(chars):,} characters")
    for letter in chars:
        # JFLAP would take a capital for a variable.
        is_misread = letter.isupper() or letter.isspace() or letter in _NO_PLAIN_LETTERS
        if is_misread or letter in _BEYOND_16_BITS or _NOT_XML.match(letter):
            raise _cannot_hold("grammar", f"the terminal {letter!r}")
    return list(chars)


def format_jflap_expression(term: Regex) -> str:
    """JFLAP has only letters, `+`, `*`, `!` for ε and `ø` for ∅, so classes and counts are written out."""
    expression = Element("expression")
    expression.text = print_tree(fold(tree_of(term), children_of, _written_out), _SIGNS)
    return _file("re", [expression])


def _written_out(node: Node, parts: list[Node]) -> Node:
    if node.op in (Op.INTERSECTION, Op.COMPLEMENT):
        raise _cannot_hold("expression", "an intersection or a complement, which simplify --plain removes")
    if node.op is Op.CHARS:
        if len(node.chars) > _MOST_LISTED:
            raise _cannot_hold(
                "expression", f"a set of {len(node.chars):,} characters, which --alphabet narrows"
            )
        return joined(Op.UNION, [_leaf(letter) for letter in node.chars])
    if node.op is not Op.REPEAT:
        return attrs.evolve(node, children=tuple(parts))
    check_output(node.high or node.low)
    if node.high is None:
        return joined(Op.CONCAT, [*parts * node.low, Node(Op.STAR, tuple(parts))])
    option = joined(Op.UNION, [EPSILON_NODE, *parts])
    return joined(Op.CONCAT, parts * node.low + [option] * (node.high - node.low))


def _leaf(letter: str) -> Node:
    is_misread = letter in _NO_PLAIN_LETTERS or letter in "!øØ∅+*() "
    if is_misread or letter in _BEYOND_16_BITS or not letter.isprintable():
        raise _cannot_hold("expression", f"the letter {letter!r}")
    return leaf(CharSet.single(letter))


def _element(tag: str, texts: dict[str, str], **attributes: str) -> Element:
    """An element with a child for each of the `texts`."""
    element = Element(tag, attributes)
    for child, text in texts.items():
        SubElement(element, child).text = text
    return element


def _file(kind: str, elements: list[Element]) -> str:
    root = _element("structure", {"type": kind})
    root.extend(elements)
    indent(root, "\t")
    # A reader would turn a bare carriage return into a line feed.
    xml = tostring(root, encoding="unicode").replace("\r", "&#13;").replace(" />", "/>")
    return f'<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n{xml}\n'


def _cannot_hold(holder: str, what: str) -> UnsupportedError:
    remedies = {
        "file": "save as .json or .fa, or pass --alphabet",
        "grammar": "save as .txt",
        "expression": "save it as .txt, or save an automaton",
    }
    return UnsupportedError(f"a JFLAP {holder} cannot hold {what}; {remedies[holder]}")
