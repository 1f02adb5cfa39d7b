"""Trees in a normal form that keeps every match, and in which equal parts are one object.

Then the common remainder of two patterns is one thread, and a comparison stops when it gets there.
Alternatives that start alike become a trie. Captures move out of lookbehinds, whose fixed width tells where
they were: `(?<=(a)b)` is `(?<=ab)`, and a group from two letters back to one letter back.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence

import attrs

from regalg.budget import Meter
from regalg.core.charset import ALL_CHARS, NO_CHARS, CharSet
from regalg.core.traversal import Nested, descend, fold
from regalg.errors import UnsupportedError
from regalg.patterns.backreferences import written_out
from regalg.patterns.order.threads import PastGroup, Summary, summarize
from regalg.patterns.tree import NEGATIVE_LOOKS, Anchor, Greed, Kind, Look, Pattern, WrittenPattern, parts_of

_Row = tuple[Pattern, ...]


class NormalForms:
    """`past_slots` is the bit set of the slots that lookbehinds write, at most `reach` letters back."""

    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._known: dict[object, Pattern] = {}
        self._summaries: dict[Pattern, Summary] = {}
        self.past_slots = 0
        self.reach = 0
        self.nothing = self.node(Kind.SEQUENCE)
        self.any_letter = self.letter(ALL_CHARS)

    def of(self, written: WrittenPattern, groups: Container[int]) -> Pattern:
        """The normal form of a pattern, with only the captures that are in `groups`."""

        def normalize(node: Pattern, parts: list[Pattern]) -> Pattern:
            if node.kind is Kind.CHARS:
                return self.letter(node.chars)
            if node.kind is Kind.GROUP and node.number not in groups:
                return parts[0]
            if node.assertion is Look.BEHIND and self.summary(parts[0]).slots:
                return descend(self._behind(parts[0], 0, written.text, node.start))
            return self._rebuilt(node, parts)

        return fold(written.root, parts_of, normalize)

    def node(
        self,
        kind: Kind,
        parts: _Row = (),
        chars: CharSet = NO_CHARS,
        counts: tuple[int, int | None, Greed] = (1, 1, Greed.GREEDY),
        number: int = 0,
        assertion: Anchor | Look | None = None,
        must_advance: bool = False,
    ) -> Pattern:
        key = (kind, parts, chars, counts, number, assertion, must_advance)
        node = self._known.get(key)
        if node is None:
            node = Pattern(kind, 0, 0, parts, chars, 0, *counts, number, assertion, "", must_advance)
            self._known[key] = node
        return node

    def letter(self, chars: CharSet) -> Pattern:
        return self._known.get(chars) or self._known.setdefault(chars, Pattern(Kind.CHARS, chars=chars))

    def sequence(self, parts: Iterable[Pattern]) -> Pattern:
        flat = tuple(item for part in parts for item in row_of(part))
        return flat[0] if len(flat) == 1 else self.node(Kind.SEQUENCE, flat)

    def choice(self, parts: Iterable[Pattern]) -> Pattern:
        flat = (item for part in parts for item in (part.parts if part.kind is Kind.CHOICE else (part,)))
        return descend(self._trie([row_of(part) for part in dict.fromkeys(flat)]))

    def summary(self, node: Pattern) -> Summary:
        return fold(node, parts_of, summarize, self._summaries)

    def _rebuilt(self, node: Pattern, parts: Sequence[Pattern]) -> Pattern:
        if node.kind is Kind.SEQUENCE:
            return self.sequence(parts)
        if node.kind is Kind.CHOICE:
            return self.choice(parts)
        greed = node.greed
        if node.kind is Kind.REPEAT and node.low == node.high:
            if node.high == 0:
                return self.nothing
            if greed is not Greed.POSSESSIVE:
                if node.high == 1:
                    return parts[0]
                greed = Greed.GREEDY
        counts = (node.low, node.high, greed)
        return self.node(
            node.kind, tuple(parts), node.chars, counts, node.number, node.assertion, node.must_advance
        )

    def _trie(self, rows: Sequence[_Row]) -> Nested[Pattern]:
        alternatives = []
        for alike in _by_first_letter(rows):
            if len(alike) == 1:
                alternatives.append(self.sequence(alike[0]))
                continue
            shared = 0
            for column in zip(*alike, strict=False):
                if column[0].kind is not Kind.CHARS or len(set(column)) > 1:
                    break
                shared += 1
            tails = yield self._trie([row[shared:] for row in alike])
            alternatives.append(self.sequence((*alike[0][:shared], tails)))
        return alternatives[0] if len(alternatives) == 1 else self.node(Kind.CHOICE, tuple(alternatives))

    def _behind(self, node: Pattern, back: int, text: str, position: int) -> Nested[Pattern]:
        """What reads nothing, and says and captures what `node` does if it ends `back` letters ago."""
        self._meter.spend()
        width, slots, _, _ = self.summary(node)
        if not slots:
            if back:
                gap = self.node(Kind.REPEAT, (self.any_letter,), counts=(back, back, Greed.GREEDY))
                node = self.sequence((node, gap))
            return self.node(Kind.LOOK, (node,), assertion=Look.BEHIND)
        if isinstance(node, PastGroup):
            return self._past_group(node.number, node.starts_back + back, node.ends_back + back)
        if node.kind is Kind.LOOK:
            if back:
                message = "the groups of a lookahead inside a lookbehind cannot be compared"
                raise UnsupportedError(message, text, position)
            return node
        parts = []
        if node.kind is Kind.SEQUENCE or (node.kind is Kind.REPEAT and width):
            self._meter.spend(node.low)
            for part in node.parts * node.low:
                width -= self.summary(part).shortest
                parts.append((yield self._behind(part, back + width, text, position)))
            return self.sequence(parts)
        for part in node.parts:
            parts.append((yield self._behind(part, back, text, position)))
        if node.kind is Kind.GROUP:
            return self.sequence((parts[0], self._past_group(node.number, back + width, back)))
        return self._rebuilt(node, parts)

    def _past_group(self, number: int, starts_back: int, ends_back: int) -> Pattern:
        self.past_slots |= 0b11 << 2 * number
        self.reach = max(self.reach, starts_back)
        group = PastGroup(Kind.GROUP, number=number, starts_back=starts_back, ends_back=ends_back)
        return self._known.setdefault((number, starts_back, ends_back), group)


def row_of(node: Pattern) -> _Row:
    return node.parts if node.kind is Kind.SEQUENCE else (node,)


def _by_first_letter(rows: Sequence[_Row]) -> list[list[_Row]]:
    """Gather and sort the rows by their first set. A row may only overtake those that cannot start alike."""
    gathered: list[list[_Row]] = []
    joinable: dict[Pattern, list[_Row]] = {}
    taken = NO_CHARS

    def close() -> None:
        gathered.extend(joinable[first] for first in sorted(joinable, key=lambda first: first.chars.bounds))
        joinable.clear()

    for row in rows:
        if not row or row[0].kind is not Kind.CHARS:
            close()
            gathered.append([row])
            continue
        first = row[0]
        if first not in joinable:
            if joinable and taken & first.chars:
                close()
            taken = taken | first.chars if joinable else first.chars
        joinable.setdefault(first, []).append(row)
    close()
    return gathered


def regular_form(written: WrittenPattern, *, with_groups: bool) -> WrittenPattern:
    """The pattern with its backreferences written out.

    Raises `UnsupportedError` at one that cannot be, at a conditional, or at a capture that `re` gets wrong.
    Inside a possessive repeat, Python 3.11.7 does not undo a capture when it gives up an alternative, so
    `(?:(a)|b)*+` captures the empty string in `ab`. A group that every iteration passes is written anew.
    """
    root = written_out(written.root)
    pending = [(root, False, False)]
    while pending:
        node, is_possessed, is_at_risk = pending.pop()
        if node.kind in (Kind.BACKREFERENCE, Kind.CONDITIONAL):
            message = f"{node.kind.name.lower()}s such as {node.spelling} are not supported"
            raise UnsupportedError(message, written.text, node.start)
        if with_groups and is_at_risk and node.kind is Kind.GROUP and node.number:
            message = (
                "some releases of re record wrong spans for an optional group inside a possessive repeat, "
                "so the groups cannot be compared; put the repeat in an atomic group instead"
            )
            raise UnsupportedError(message, written.text, node.start)
        is_repeat = node.kind is Kind.REPEAT
        may_skip = (
            node.kind is Kind.CHOICE or (is_repeat and not node.low) or node.assertion in NEGATIVE_LOOKS
        )
        is_at_risk |= is_possessed and may_skip
        is_possessed |= is_repeat and node.greed is Greed.POSSESSIVE and node.high not in (0, 1)
        pending += [(part, is_possessed, is_at_risk) for part in reversed(node.parts)]
    return written if root is written.root else attrs.evolve(written, root=root)
