"""The terms of trees without assertions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from regalg.core.charset import CharSet
from regalg.core.constructors import chars, union
from regalg.core.structure import alternatives
from regalg.core.terms import Chars, Regex
from regalg.core.traversal import fold
from regalg.core.tree import EPSILON_NODE, Node, Op, apply_operator


def plain_term(tree: Node, memo: dict[Node, Regex] | None = None) -> Regex:
    """Like `term_of`, but alternatives of one character each become one class."""
    return fold(tree, _operands, _combine, memo)


def merged_union(terms: Iterable[Regex]) -> Regex:
    parts = [part for term in terms for part in alternatives(term)]
    sets = [part.chars for part in dict.fromkeys(parts) if type(part) is Chars]
    if len(sets) < 2:
        return union(*parts)
    return union(chars(CharSet.union_of(sets)), *[part for part in parts if type(part) is not Chars])


def _operands(node: Node) -> Sequence[Node]:
    """Like `flattened`, but also through `{1}` and, in a union, `?`, so that deep nests take linear time."""
    if len(node.children) < 2:
        return node.children
    op, found, pending = node.op, [], [node]
    while pending:
        part = pending.pop()
        if part.op is op:
            pending += reversed(part.children)
        elif part.high == 1 and (part.low or op is Op.UNION):
            pending += part.children if part.low else (*part.children, EPSILON_NODE)
        else:
            found.append(part)
    return found


def _combine(node: Node, parts: list[Regex]) -> Regex:
    return merged_union(parts) if node.op is Op.UNION else apply_operator(node, parts)
