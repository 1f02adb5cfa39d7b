"""Where the competing parts of a pattern stand in its tree."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from regalg.core.charset import CharSet
from regalg.notations.python.class_printer import spell_class
from regalg.patterns.cost.growth import Growth
from regalg.patterns.tree import Kind, Pattern, WrittenPattern, ancestors, nodes_of, parents_in

_LONGEST_CLASS = 60


class Site:
    """A slow pattern, and the `rivals` of one of its growths as nodes of its own tree."""

    def __init__(self, pattern: WrittenPattern, growth: Growth) -> None:
        self.pattern = pattern
        self.growth = growth
        self.parents = parents_in(pattern.root)
        # The analysis works on a rewritten tree, which keeps the spans.
        by_span = {(node.start, node.end): node for node in nodes_of(pattern.root)}
        self.rivals = [by_span[rival.start, rival.end] for rival in growth.rivals]

    @property
    def repeats(self) -> list[Pattern]:
        """The repeats that are rivals, and then those within rivals."""
        nodes = dict.fromkeys([*self.rivals, *(node for rival in self.rivals for node in nodes_of(rival))])
        return [node for node in nodes if node.kind is Kind.REPEAT and node.low != node.high]

    def outwards(self, node: Pattern) -> Iterator[Pattern]:
        """The node, and those around it from the inside out."""
        yield node
        yield from ancestors(node, self.parents)

    def siblings(self, node: Pattern) -> Sequence[Pattern]:
        """The sequence that the node is a part of, or else the node alone."""
        parent = self.parents.get(node)
        return parent.parts if parent and parent.kind is Kind.SEQUENCE else [node]

    def onwards(self, node: Pattern) -> Sequence[Pattern]:
        """The node, and those after it in its sequence."""
        parts = self.siblings(node)
        return parts[parts.index(node) :]

    def following(self, node: Pattern) -> list[Pattern]:
        """The parts that come after the node, also outside its groups."""
        return [part for outer in self.outwards(node) for part in self.onwards(outer)[1:]]

    def preceding(self, node: Pattern) -> list[Pattern]:
        """The parts that come before the node, also outside its groups, nearest first."""
        sequences = [outer for outer in self.outwards(node) if outer.kind is Kind.SEQUENCE]
        return [part for outer in sequences for part in reversed(outer.parts) if part.end <= node.start]


def plain_class(chars: CharSet, flags: int) -> str | None:
    r"""The spelling of a set, unless it is empty, long, or a double negative such as `[^\D0-9]`."""
    text = spell_class(chars, flags) if chars else None
    if text is None or len(text) > _LONGEST_CLASS:
        return None
    return None if text.startswith("[^") and any(name in text for name in (r"\D", r"\W")) else text


def has_captures(node: Pattern) -> bool:
    return any(inner.number for inner in nodes_of(node))


def leaves_of(node: Pattern) -> list[Pattern]:
    """The nodes that read a letter, from left to right."""
    return sorted((leaf for leaf in nodes_of(node) if leaf.kind is Kind.CHARS), key=lambda leaf: leaf.start)
