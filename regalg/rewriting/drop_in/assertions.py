"""Rules for assertions that always hold."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import partial
from itertools import pairwise

from regalg.notations.python.edits import edited, inserting
from regalg.notations.python.parser import parse_pattern
from regalg.patterns.tree import Anchor, Kind, Look, Pattern, nodes_of
from regalg.rewriting.drop_in.draft import Draft, Proposal
from regalg.rewriting.drop_in.referee import Referee

_STARTS = (Anchor.TEXT_START, Anchor.LINE_START)
_ENDS = (Anchor.TEXT_END, Anchor.LAST_LINE_END, Anchor.LINE_END)


def repeated_tests(draft: Draft) -> Iterator[Proposal]:
    r"""`\b\b` is `\b`, and `(?=\d)\d` is `\d`."""
    for sequence in draft.of_kind(Kind.SEQUENCE):
        for first, second in pairwise(sequence.parts):
            if first.assertion and draft.shapes[first] == draft.shapes[second] and draft.is_removable(second):
                yield draft.removal("the assertion has just been made", second)
            is_of_one_letter = first.assertion is Look.AHEAD and second.kind is first.body.kind is Kind.CHARS
            if is_of_one_letter and not second.chars - first.body.chars and draft.is_removable(first):
                yield draft.removal("the next character passes this test anyway", first)


def true_assertions(referee: Referee, draft: Draft) -> Iterator[Proposal]:
    r"""The lookahead of `(?=\w)\d+` goes.

    `\b\w+\b` finds the same matches as `\w+`, but only as `\w+` is greedy and a search goes from left to
    right. Such an assertion tells the reader something, and stays. One goes if its opposite would let
    nothing match.
    """
    for sequence in draft.of_kind(Kind.SEQUENCE):
        for node in reversed(sequence.parts):
            if node in draft.reading or _closes_an_end(draft, node, referee.functions):
                continue
            if draft.is_removable(node):
                is_wanted = partial(_always_holds, referee, draft, node)
                proposal = draft.removal("the assertion always holds here", node)
                yield proposal._replace(is_identity=False, may_add_paths=True, is_wanted=is_wanted)


def _always_holds(referee: Referee, draft: Draft, node: Pattern) -> bool:
    if not referee.can_go_on():
        return False
    text = edited(draft.text, [inserting(node.start, "(?!"), inserting(node.end, ")")])
    negated = parse_pattern(text, draft.pattern.flags)
    span = (node.start, node.end + len("(?!)"))
    opposite = next(other for other in nodes_of(negated.root) if (other.start, other.end) == span)
    # In a part that never matches, any assertion passes the first test.
    return bool(referee.idle(negated, [opposite])) and referee.idle(draft.pattern, [node]) == []


def _closes_an_end(draft: Draft, node: Pattern, functions: Collection[str]) -> bool:
    """Whether it anchors an end that a function leaves open. Most anchors do, and this spares a proof."""
    root, items = draft.pattern.root, draft.parents[node].parts
    if node.assertion in _STARTS and not set(functions) <= {"fullmatch", "match"}:
        return node.start == root.start and items[1].assertion not in _STARTS
    is_last = node.end == root.end and items[-2].assertion not in _ENDS
    return node.assertion in _ENDS and set(functions) != {"fullmatch"} and is_last
