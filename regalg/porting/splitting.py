r"""Guesses at a pattern as several: the lookarounds on its own level become patterns beside it.

A lookahead's pattern is all that comes before it, and then its body. That is right where there is one way to
get there, as in `^(?=.*\d)(?!.*\s).{8,}$`. The proof says where else it is.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, takewhile
from typing import NamedTuple

from regalg.core.traversal import fold
from regalg.notations.dialects.printer import START
from regalg.patterns.tree import (
    LOOKAHEADS,
    NEGATIVE_LOOKS,
    NOTHING,
    Anchor,
    Kind,
    Look,
    Pattern,
    matched_parts,
    nodes_of,
    repeat_of,
    sequence_of,
    ungrouped,
    with_parts,
)


class Parts(NamedTuple):
    """A text is accepted if a search succeeds with every tree of `all`, and with none of `none`."""

    all: tuple[Pattern, ...]
    none: tuple[Pattern, ...] = ()


def splits(root: Pattern) -> Iterator[Parts]:
    """The boldest first."""
    conditions = list(_conditions(root, [], []))
    sure = [condition for condition in conditions if condition.is_sure]
    for chosen in filter(None, [conditions, sure] if sure != conditions else [sure]):
        rest = fold(root, matched_parts, partial(_without, looks={each.look for each in chosen}))
        has_start = any(node.assertion is Anchor.TEXT_START for node in nodes_of(rest))
        if not has_start and any(_starts_the_text(each.look) for each in chosen):
            rest = sequence_of(START, rest)
        rest = sequence_of(*_once(_row(rest)))
        is_idle = all(item.assertion or _is_wide(item) for item in _row(rest))
        is_idle &= any(each.look.assertion not in NEGATIVE_LOOKS for each in chosen)
        for is_trimmed, has_rest in [(True, False)] * is_idle + [(True, True), (False, True)]:
            trees: dict[bool, list[Pattern]] = {False: [rest] if has_rest else [], True: []}
            for look, row, _ in chosen:
                trees[look.assertion in NEGATIVE_LOOKS].append(
                    sequence_of(*(_trimmed(row) if is_trimmed else _once(row)))
                )
            yield Parts(tuple(trees[False]), tuple(trees[True]))


class _Condition(NamedTuple):
    """The `row` of a lookaround's pattern. It `is_sure` if the lookaround stands at an end of the text."""

    look: Pattern
    row: list[Pattern]
    is_sure: bool


def _conditions(node: Pattern, before: list[Pattern], after: list[Pattern]) -> Iterator[_Condition]:
    if node.assertion in LOOKAHEADS:
        body, is_at_start = list(_row(node.body)), {item.assertion for item in before} == {Anchor.TEXT_START}
        is_sure = is_at_start or (not before and _starts_the_text(node))
        yield _Condition(
            node, body if is_sure and body[0].assertion is Anchor.TEXT_START else before + body, is_sure
        )
    elif node.kind is Kind.LOOK:
        yield _Condition(node, [*_row(node.body), *after], [n.assertion for n in after] == [Anchor.TEXT_END])
    elif node.kind is Kind.SEQUENCE:
        bare = [[item for item in _row(_bare(part)) if item is not NOTHING] for part in node.parts]
        # In `(?!a)^b`, the lookahead is at the start too.
        leading = takewhile(lambda part: part.assertion, node.parts)
        if not before and any(p.assertion is Anchor.TEXT_START or _starts_the_text(p) for p in leading):
            before = [START]
        for index, part in enumerate(node.parts):
            if any(inner.kind is Kind.LOOK for inner in nodes_of(part)):
                earlier = _once(chain(before, *bare[:index]))
                yield from _conditions(part, earlier, list(chain(*bare[index + 1 :], after)))
    elif node.kind is Kind.GROUP:
        yield from _conditions(node.body, before, after)
    elif node.kind is Kind.REPEAT and node.high is None:
        # As in `^(?:(?!word).)*$`.
        again = [repeat_of(_bare(node.body), 0, None)]
        for each in _conditions(node.body, before + again, again + after):
            if each.look.assertion in NEGATIVE_LOOKS:
                yield each._replace(is_sure=False)


def _starts_the_text(node: Pattern) -> bool:
    return node.assertion is Look.AHEAD and _row(node.body)[0].assertion is Anchor.TEXT_START


def _row(node: Pattern) -> Sequence[Pattern]:
    node = ungrouped(node)
    return node.parts if node.kind is Kind.SEQUENCE and node.parts else [node]


def _without(node: Pattern, parts: list[Pattern], looks: set[Pattern] | None = None) -> Pattern:
    if node.kind is Kind.LOOK:
        return NOTHING if looks is None or node in looks else node
    if tuple(parts) == node.parts:
        return node
    if node.kind is Kind.GROUP and (parts[0] is NOTHING or (not node.number and parts[0].kind is Kind.CHARS)):
        return parts[0]
    return sequence_of(*parts) if node.kind is Kind.SEQUENCE else with_parts(node, parts)


def _bare(root: Pattern) -> Pattern:
    return fold(root, matched_parts, _without)


def _once(items: Iterable[Pattern]) -> list[Pattern]:
    """Without the `^^` or the `.*.*` that is left where a lookaround stood."""
    row: list[Pattern] = []
    for item in items:
        last = row[-1] if row else NOTHING
        if last.assertion is Anchor.TEXT_START is _row(item)[0].assertion or (
            _is_wide(last) and _is_wide(item) and last.body.chars == item.body.chars
        ):
            row.pop()
        row += item.parts if item.kind is Kind.SEQUENCE else [item]
    return row


def _trimmed(row: list[Pattern]) -> list[Pattern]:
    """Without a wide repeat at either end, as in `^.*a.*$`. The other patterns may make it needless."""
    row = list(row)
    for end in (0, -1):
        inner = row[1 if end == 0 else -2] if row[1:] else NOTHING
        if row and row[end].kind is Kind.ANCHOR and not row[end].chars and _is_wide(inner):
            row.pop(end)
        while row[1:] and _is_wide(row[end]):
            row.pop(end)
    return row


def _is_wide(item: Pattern) -> bool:
    is_star = item.kind is Kind.REPEAT and (item.low, item.high) == (0, None)
    return is_star and "\U0010ffff" in ungrouped(item.body).chars
