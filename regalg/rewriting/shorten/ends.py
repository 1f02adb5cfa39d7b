"""What the ends of a pattern make needless: anchors where the text must end, repeats where it need not."""

from __future__ import annotations

from collections.abc import Iterator

from regalg.core.traversal import Nested, descend
from regalg.notations.python.measured import FAIL, NOTHING, Maker, Measured, Run, Slot, shortest
from regalg.patterns.anchors import AFTER, BEFORE
from regalg.patterns.tree import Kind, Look
from regalg.rewriting.shorten.inclusion import InclusionOracle
from regalg.rewriting.shorten.moves import Move


def without_anchors(maker: Maker, node: Measured, mode: str) -> Measured:
    """The node without the anchors at each end that `mode` ties to the end of the text."""
    if mode != "search":
        node = descend(_unanchored(maker, node, 1))
    return descend(_unanchored(maker, node, -1)) if mode == "fullmatch" else node


def _unanchored(maker: Maker, node: Measured, step: int) -> Nested[Measured]:
    if node.kind is Kind.ANCHOR:
        return NOTHING if node.assertion in (BEFORE if step > 0 else AFTER) else node
    if node.kind is Kind.LOOK or (node.kind is Kind.REPEAT and not node.is_optional):
        return node
    parts = list(node.parts[::step])
    for index, part in enumerate(parts):
        parts[index] = part = yield _unanchored(maker, part, step)
        if node.kind is Kind.SEQUENCE and part is not NOTHING and not part.assertion:
            break
    return maker.rebuild(node, parts[::step])


def without_slack(oracle: InclusionOracle, node: Measured, mode: str) -> Measured:
    """The node cut back to the least that must match, at each end that `mode` leaves open."""
    if mode == "search":
        node = descend(_cut_back(oracle, node, 1))
    return node if mode == "fullmatch" else descend(_cut_back(oracle, node, -1))


def _cut_back(oracle: InclusionOracle, node: Measured, step: int) -> Nested[Measured]:
    maker = oracle.maker
    if oracle.nullable(node):
        return NOTHING
    if node.kind is Kind.LOOK:
        return node
    if node.kind is Kind.REPEAT:
        if node.low > 1:
            return shortest(maker, Run(node.body, node.low, node.low))
        body: Measured = yield _cut_back(oracle, node.body, step)
        return body
    parts = list(node.parts[::step])
    for index, part in enumerate(parts):
        parts[index] = part = yield _cut_back(oracle, part, step)
        if node.kind is Kind.SEQUENCE and part is not NOTHING:
            break
    return maker.rebuild(node, parts[::step])


def shorten_lookaround(oracle: InclusionOracle, node: Measured, slot: Slot) -> Iterator[Move]:
    maker = oracle.maker
    if oracle.nullable(node.body):
        settled = FAIL if node.assertion in (Look.NOT_AHEAD, Look.NOT_BEHIND) else NOTHING
        yield Move("the lookaround always has the same answer", None, settled)
    elif node.assertion in (Look.AHEAD, Look.NOT_AHEAD):
        body = without_slack(oracle, node.body, "match")
        yield Move("a lookahead need not read so far", None, maker.rebuild(node, [body]))
