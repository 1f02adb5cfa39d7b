r"""Modes, and the anchors at the two ends of a pattern. Most patterns have no other assertion.

A mode allows any text at the ends that it leaves open, and an anchor there narrows that text:
searched, `a$` succeeds on the words of `[\s\S]*a\n?`.
"""

from __future__ import annotations

from regalg.core.charset import ALL_CHARS, CharSet
from regalg.patterns.tree import (
    NOTHING,
    Anchor,
    Kind,
    Pattern,
    choice_of,
    flattened,
    repeat_of,
    sequence_of,
    ungrouped,
)

_ANYTHING = repeat_of(Pattern(Kind.CHARS, chars=ALL_CHARS), 0, None)
_NEWLINE = Pattern(Kind.CHARS, chars=CharSet.single("\n"))

# The text that may come before each starting anchor, and after each ending one.
BEFORE: dict[object, Pattern] = {
    Anchor.TEXT_START: NOTHING,
    Anchor.LINE_START: repeat_of(sequence_of(_ANYTHING, _NEWLINE), 0, 1),
}
AFTER: dict[object, Pattern] = {
    Anchor.TEXT_END: NOTHING,
    Anchor.LAST_LINE_END: repeat_of(_NEWLINE, 0, 1),
    Anchor.LINE_END: repeat_of(sequence_of(_NEWLINE, _ANYTHING), 0, 1),
}


def without_outer_anchors(root: Pattern, assertion_count: int, mode: str) -> Pattern | None:
    """A tree of the strings that `mode` succeeds on, or None if the pattern has assertions further in."""
    if not assertion_count:
        return _padded([root], _ANYTHING, _ANYTHING, mode)
    root, alternatives = ungrouped(root), []
    for alternative in flattened(root) if root.kind is Kind.CHOICE else (root,):
        items = list(flattened(Pattern(Kind.SEQUENCE, parts=(alternative,))))
        before = BEFORE[items.pop(0).assertion] if items and items[0].assertion in BEFORE else _ANYTHING
        after = AFTER[items.pop().assertion] if items and items[-1].assertion in AFTER else _ANYTHING
        assertion_count -= (before is not _ANYTHING) + (after is not _ANYTHING)
        alternatives.append(_padded(items, before, after, mode))
    return None if assertion_count else choice_of(*alternatives)


def _padded(items: list[Pattern], before: Pattern, after: Pattern, mode: str) -> Pattern:
    opening = before if mode == "search" else NOTHING
    return sequence_of(opening, *items, NOTHING if mode == "fullmatch" else after)
