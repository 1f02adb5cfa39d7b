"""Terms as flat lists, so that pickle neither recurses nor bypasses the constructors."""

from __future__ import annotations

from regalg.core.charset import CharSet
from regalg.core.terms import Regex
from regalg.core.traversal import postorder
from regalg.core.tree import Node, Op, children_of, term_of, tree_of

# The operator's name, the indices of earlier rows, the bounds of the character set, and the counts.
Row = tuple[str, tuple[int, ...], tuple[int, ...], int, int | None]


def flatten(term: Regex) -> list[Row]:
    indices: dict[Node, int] = {}
    rows: list[Row] = []
    for node, children in postorder(tree_of(term), children_of):
        indices[node] = len(rows)
        rows.append(
            (node.op.name, tuple(indices[c] for c in children), node.chars.bounds, node.low, node.high)
        )
    return rows


def restore(rows: list[Row]) -> Regex:
    """Saved pickles name this function, so it keeps its name and its place."""
    nodes: list[Node] = []
    for name, children, bounds, low, high in rows:
        nodes.append(Node(Op[name], tuple(nodes[index] for index in children), CharSet(bounds), low, high))
    return term_of(nodes[-1])
