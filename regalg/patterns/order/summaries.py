"""What can be told of a piece of a pattern without a text."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import attrs

from regalg.patterns.tree import LOOKAHEADS, Anchor, Kind, Look, Pattern

# Group n keeps its start in slot 2n and its end in slot 2n + 1. The whole match is group 0.
MATCH_END = 1

# Stands for whatever may follow a piece of a pattern: an anchor that may hold at any set of places.
ANY_SEQUEL = Pattern(Kind.ANCHOR)

_BLIND_TO_THE_PAST = (None, Anchor.TEXT_END, Anchor.LAST_LINE_END, Anchor.LINE_END, *LOOKAHEADS)


@attrs.define(eq=False, repr=False, on_setattr=attrs.setters.NO_OP, weakref_slot=False)
class PastGroup(Pattern):
    """Reads nothing, and captures the text that starts and ends so many letters back."""

    starts_back: int = 0
    ends_back: int = 0


class Summary(NamedTuple):
    """A piece reads `shortest` letters or more, and may write the bit set `slots`.

    It is `sure` if it matches at every place in every text.
    """

    shortest: int = 0
    slots: int = 0
    sure: bool = True
    looks_behind: bool = False

    def then(self, other: Summary) -> Summary:
        return Summary(
            self.shortest + other.shortest,
            self.slots | other.slots,
            self.sure and other.sure,
            self.looks_behind or other.looks_behind,
        )

    def repeated(self, low: int) -> Summary:
        return Summary(self.shortest * low, self.slots, self.sure or not low, self.looks_behind)


NOTHING = Summary()
LETTER = Summary(1, sure=False)


def either(summaries: Iterable[Summary]) -> Summary:
    shortest, slots, sure, looks_behind = None, 0, False, False
    for summary in summaries:
        shortest = summary.shortest if shortest is None else min(shortest, summary.shortest)
        slots |= summary.slots
        sure |= summary.sure
        looks_behind |= summary.looks_behind
    return Summary(shortest or 0, slots, sure, looks_behind)


def summarize(node: Pattern, parts: list[Summary]) -> Summary:
    """The summary of a node from those of its parts, as `fold` asks."""
    match node.kind:
        case Kind.CHARS:
            return LETTER
        case Kind.CHOICE:
            return either(parts)
        case Kind.REPEAT:
            return parts[0].repeated(node.low)
        case Kind.ANCHOR | Kind.LOOK:
            body = parts[0] if parts else NOTHING
            slots = body.slots if node.assertion in (Look.AHEAD, Look.BEHIND) else 0
            return Summary(0, slots, False, body.looks_behind or node.assertion not in _BLIND_TO_THE_PAST)
    whole = Summary(slots=0b11 << 2 * node.number) if node.number else NOTHING
    for part in parts:
        whole = whole.then(part)
    return whole
