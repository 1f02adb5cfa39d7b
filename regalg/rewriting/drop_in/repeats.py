"""Rules for repeats: their signs, neighbours that repeat one thing, and a repeat of a repeat."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from regalg.core.count_arithmetic import MAX_COUNT
from regalg.notations.python.edits import replacing_sign
from regalg.notations.python.measured import quantifier
from regalg.patterns.tree import Greed, Kind, Pattern, ungrouped
from regalg.rewriting.drop_in.draft import Draft, Proposal, rewriting

_GREED_SIGNS = {Greed.GREEDY: "", Greed.LAZY: "?", Greed.POSSESSIVE: "+"}
_JOINED = "one repeat says the same"


def sign_of(low: int, high: int | None, greed: Greed) -> str:
    if low == high and greed is not Greed.POSSESSIVE:
        return "" if low == 1 else quantifier(low, high)
    return quantifier(low, high) + _GREED_SIGNS[greed]


def long_signs(draft: Draft) -> Iterator[Proposal]:
    """`x{0,}` is `x*`, `x{2,2}` is `x{2}`, and `x{1}` is `x`."""
    for node in draft.of_kind(Kind.REPEAT):
        is_fixed = node.low == node.high and node.body.kind is Kind.CHARS
        sign = sign_of(node.low, node.high, Greed.GREEDY if is_fixed else node.greed)
        if len(sign) < len(node.spelling):
            reason = f"{node.spelling} is {sign}" if sign else "once is no repeat"
            yield Proposal(reason, node.start, node.end, (replacing_sign(node, sign),))


def written_out_copies(draft: Draft) -> Iterator[Proposal]:
    """`ab(?:ab)*` and `(?:ab)*ab` are `(?:ab)+`."""
    for sequence in draft.of_kind(Kind.SEQUENCE):
        items = sequence.parts
        for index, node in enumerate(items):
            if node.kind is not Kind.REPEAT or (body := ungrouped(node.body)).kind is not Kind.SEQUENCE:
                continue
            count, shapes = len(body.parts), [draft.shapes[part] for part in body.parts]
            for copy in (items[max(0, index - count) : index], items[index + 1 : index + 1 + count]):
                if copy and [draft.shapes[item] for item in copy] == shapes:
                    start, end = min(node.start, copy[0].start), max(node.end, copy[-1].end)
                    sign = sign_of(node.low + 1, node.high and node.high + 1, node.greed)
                    is_identity = start < node.start and _counts_exactly(draft, node)
                    if draft.capturing.isdisjoint((node, *copy)):
                        yield from _joining(draft, start, end, draft.text_of(node.body) + sign, is_identity)


def neighbouring_repeats(draft: Draft) -> Iterator[Proposal]:
    r"""`\d\d*` is `\d+`, and `\d\d\d` is `\d{3}`. The letters of a word are not counted: `www` stays."""
    for sequence in draft.of_kind(Kind.SEQUENCE):
        for _, alike in groupby(sequence.parts, lambda item: draft.shapes[_repeated(item)]):
            run = list(alike)
            if len(run) < 2 or run[0] not in draft.reading:
                continue
            pairs: list[Sequence[Pattern]] = [
                pair for pair in pairwise(run) if any(item.kind is Kind.REPEAT for item in pair)
            ]
            for items in pairs if _is_letter(_repeated(run[0])) else [run, *pairs]:
                yield from _joined(draft, items)


def nested_repeats(draft: Draft) -> Iterator[Proposal]:
    """`(?:x+)?` is `x*`, and `(x+)+` is `(x+)`, where that is proved."""
    for node in draft.of_kind(Kind.REPEAT):
        inner = ungrouped(node.body)
        # Its author put it there for speed.
        if node.greed is Greed.POSSESSIVE:
            continue
        if inner.kind is Kind.REPEAT and draft.is_plain_group(node.body) and inner is node.body.body:
            high = node.high and inner.high and node.high * inner.high
            sign = sign_of(node.low * inner.low, high, node.greed if inner.low == inner.high else inner.greed)
            # Two counts, as in `(?:\d{2}){3}`, tell the reader more than their product.
            if "{" not in node.spelling or "{" not in inner.spelling:
                is_simple = {node.spelling, inner.spelling} <= set("*+?") and inner.body.kind is Kind.CHARS
                yield from _joining(draft, node.start, node.end, draft.text_of(inner.body) + sign, is_simple)
        is_absorbed = inner.kind is Kind.REPEAT and inner.high is None and node.low == 1
        if is_absorbed or (inner in draft.nullable and node.low == 0 and inner in draft.reading):
            edit = (replacing_sign(node, ""),)
            yield Proposal("the outer repeat adds nothing", node.start, node.end, edit, is_identity=False)


def _repeated(item: Pattern) -> Pattern:
    return item.body if item.kind is Kind.REPEAT else item


def _is_letter(node: Pattern) -> bool:
    """Whether it is one character, or the cases of one, as in `[Ss]`."""
    is_few = node.kind is Kind.CHARS and len(node.chars) <= 4
    return is_few and len({letter.casefold() for letter in node.chars}) == 1


def _counts_exactly(draft: Draft, repeat: Pattern) -> bool:
    """Whether a copy in front is the same as one more iteration. `re` treats an empty iteration apart."""
    return repeat.greed is not Greed.POSSESSIVE and _repeated(repeat) not in draft.nullable


def _joined(draft: Draft, items: Sequence[Pattern]) -> Iterator[Proposal]:
    greeds = {item.greed for item in items if item.low != item.high} or {Greed.GREEDY}
    if len(greeds) > 1 or not draft.capturing.isdisjoint(items):
        return
    highs = [item.high for item in items if item.high is not None]
    low, high = sum(item.low for item in items), sum(highs) if len(highs) == len(items) else None
    body = min(map(_repeated, items), key=lambda node: node.end - node.start)
    is_in_order = body.kind is Kind.CHARS or all(item.low == item.high for item in items[:-1])
    is_identity = is_in_order and all(_counts_exactly(draft, item) for item in items)
    if max(low, high or 0) <= MAX_COUNT:
        text = draft.text_of(body) + sign_of(low, high, *greeds)
        yield from _joining(draft, items[0].start, items[-1].end, text, is_identity)


def _joining(draft: Draft, start: int, end: int, text: str, is_identity: bool) -> Iterator[Proposal]:
    if len(text) < end - start - draft.skeleton.count(" ", start, end) and not draft.has_layout(start, end):
        yield rewriting(_JOINED, start, end, text)._replace(is_identity=is_identity)
