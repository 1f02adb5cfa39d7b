"""The terms of pattern trees without assertions."""

from __future__ import annotations

from collections.abc import Iterable

from regalg.core.charset import CharSet
from regalg.core.constructors import EPSILON, chars, concat, repeat, union
from regalg.core.structure import alternatives
from regalg.core.terms import Chars, Regex
from regalg.core.traversal import Nested, descend
from regalg.patterns.tree import Kind, Pattern

# Looking a member up on its enum is slow.
_CHARS, _SEQUENCE, _CHOICE = Kind.CHARS, Kind.SEQUENCE, Kind.CHOICE


def plain_term(*nodes: Pattern) -> Regex:
    """The language of the nodes in sequence, with any assertion taken to hold."""
    return descend(_term_of(Kind.SEQUENCE, nodes))


def merged_union(terms: Iterable[Regex]) -> Regex:
    """The union, in which the alternatives of one character each become one class."""
    parts = [part for term in terms for part in alternatives(term)]
    sets = [part.chars for part in dict.fromkeys(parts) if type(part) is Chars]
    if len(sets) < 2:
        return union(*parts)
    return union(chars(CharSet.union_of(sets)), *[part for part in parts if type(part) is not Chars])


def _term_of(kind: Kind, nodes: tuple[Pattern, ...]) -> Nested[Regex]:
    """Groups, `{1}` and, in a choice, `?` are opened in place, so that deep nests take linear time."""
    terms, pending = [], list(reversed(nodes))
    while pending:
        node = pending.pop()
        own = node.kind
        if own is _CHARS:
            terms.append(chars(node.chars))
        elif node.assertion:
            terms.append(EPSILON)
        elif own is not kind and own in (_SEQUENCE, _CHOICE):
            terms.append((yield _term_of(own, node.parts)))
        elif node.high == 1 and (node.low or kind is _CHOICE):
            pending += reversed(node.parts)
            if not node.low:
                terms.append(EPSILON)
        else:
            body = node.parts[0]
            term = chars(body.chars) if body.kind is _CHARS else (yield _term_of(_SEQUENCE, node.parts))
            terms.append(repeat(term, node.low, node.high))
    return merged_union(terms) if kind is _CHOICE else concat(*terms)
