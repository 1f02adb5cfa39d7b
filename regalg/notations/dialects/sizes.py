"""The limits of RE2 and Rust on counts, on nesting and on the size of a compiled pattern."""

from __future__ import annotations

import sys
from functools import lru_cache
from itertools import pairwise
from math import pow

from regalg.core.charset import CharSet
from regalg.core.traversal import fold, postorder
from regalg.errors import ParseError, UnsupportedError
from regalg.notations.dialects.scanner import DEEPEST
from regalg.notations.dialects.table import Dialect
from regalg.patterns.tree import Kind, Pattern, WrittenPattern, parts_of

MOST_COPIES_IN_RE2 = 1_000
_DEEPEST_IN_GO = 1_000
# Up to the first size, every pattern that was tried compiles, and past the second none does.
_SIZES = {"re2": (350_000, 1_500_000), "rust": (200_000, 550_000)}
_UTF8_STARTS = (0, 0x80, 0x800, 0x10000, 0x110000)


def copies_of(node: Pattern, parts: list[int]) -> int:
    """The product of the counts on a path down from the node, as `fold` asks. RE2 limits it."""
    return max(parts, default=1) * max(1, node.low if node.high is None else node.high)


def check_limits(pattern: WrittenPattern, dialect: Dialect) -> None:
    if dialect.family not in _SIZES:
        return
    copies: dict[Pattern, int] = {}
    if dialect.family == "re2" and fold(pattern.root, parts_of, copies_of, copies) > MOST_COPIES_IN_RE2:
        node = next(
            node for node, _ in postorder(pattern.root, parts_of) if copies[node] > MOST_COPIES_IN_RE2
        )
        message = f"RE2 allows no count over {MOST_COPIES_IN_RE2:,}, nor counts in a nest whose product is"
        raise ParseError(message, pattern.text, node.end - len(node.spelling))
    deepest = DEEPEST if dialect.family == "rust" else _DEEPEST_IN_GO
    if fold(pattern.root, parts_of, lambda _, depths: 1 + max(depths, default=-1)) > deepest:
        raise ParseError(f"{dialect.title} allows no nest more than {deepest:,} deep", pattern.text, 0)
    if fold(pattern.root, parts_of, _size) > _SIZES[dialect.family][1]:
        raise ParseError(f"this pattern compiles to more than {dialect.title} allows", pattern.text, 0)


def check_surely_fits(root: Pattern, dialect: Dialect) -> None:
    if dialect.family in _SIZES and fold(root, parts_of, _size) > _SIZES[dialect.family][0]:
        raise UnsupportedError(
            f"it may compile to more than {dialect.title} allows, so check the length apart, as by maxLength"
        )


def _size(node: Pattern, parts: list[float]) -> float:
    if node.kind is Kind.CHARS:
        return _class_size(node.chars)
    copies = max(1, node.low) if node.high is None else node.high
    branches = len(parts) - 1 if node.kind is Kind.CHOICE else copies - min(copies, node.low)
    return min((sum(parts) + 2 * bool(node.number)) * copies + branches, sys.maxsize)


@lru_cache(maxsize=256)
def _class_size(chars: CharSet) -> float:
    """A fit to where both engines stop, on 13 classes. It grows with the ranges of bytes in the UTF-8."""
    if chars.letter:
        return len(chars.letter.encode(errors="replace"))
    byte_ranges = sum(
        width * min(width, 1 + last // 64 - first // 64)
        for width, bounds in enumerate(pairwise(_UTF8_STARTS), 1)
        for first, last in (chars & CharSet(bounds)).ranges()
    )
    return 1.2 + pow(byte_ranges, 0.87)
