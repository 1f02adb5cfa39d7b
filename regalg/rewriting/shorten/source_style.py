"""Making a result look like its source, where that costs nothing."""

from __future__ import annotations

import re

from regalg.core.traversal import fold
from regalg.notations.python.flags import IGNORECASE
from regalg.notations.python.measured import Maker, Measured
from regalg.notations.python.printer import Printed
from regalg.patterns.tree import Kind, WrittenPattern, nodes_of, parts_of

# So many atoms are enough to tell where in the source an alternative came from.
_TELLING = 12
_LONGEST_RECASED = 5_000
_WORD = re.compile("[A-Za-z]+")


def in_order_of(maker: Maker, original: Measured, rebuilt: Measured) -> Measured:
    """`rebuilt` with the alternatives of each choice in the order in which `original` has their starts."""
    codes: dict[Measured, str] = {}
    outlines: dict[Measured, str] = {}

    def joined(node: Measured, parts: list[str]) -> str:
        return "".join(parts) or codes.setdefault(node, chr(len(codes)))

    def outline(node: Measured) -> str:
        """The atoms in the order in which they are written, one character for each."""
        return fold(node, parts_of, joined, outlines)

    written = outline(original)

    def place(alternative: Measured) -> int:
        start = outline(alternative)[:_TELLING]
        while start not in written:
            start = start[:-1]
        return written.index(start) if start else len(written)

    def reorder(node: Measured, parts: list[Measured]) -> Measured:
        return maker.rebuild(node, sorted(parts, key=place) if node.kind is Kind.CHOICE else parts)

    return fold(rebuilt, parts_of, reorder)


def in_case_of(source: WrittenPattern, printed: Printed) -> str:
    """The printed text, with the words whose case is ignored written as `source` writes them."""
    text, caseless = printed.text, [" "] * len(source.text)
    for node in nodes_of(source.root):
        if node.flags & IGNORECASE and len(node.spelling) == 1 and node.kind is Kind.CHARS:
            caseless[node.start] = node.spelling
    written = " ".join(_WORD.findall("".join(caseless)))
    lowered = written.lower()
    if written == lowered or len(text) > _LONGEST_RECASED:
        return text

    for word in _WORD.finditer(printed.caseless):
        whole = re.search(rf"\b{word[0].lower()}\b", lowered)
        if (start := whole.start() if whole else lowered.find(word[0].lower())) >= 0:
            text = text[: word.start()] + written[start : start + len(word[0])] + text[word.end() :]
    return text
