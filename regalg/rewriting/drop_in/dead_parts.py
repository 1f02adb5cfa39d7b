"""Rules for what no match uses: alternatives, optional parts, and the failure of an assertion."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import partial
from itertools import pairwise

import attrs

from regalg.core.traversal import ancestors
from regalg.notations.python.parser import parse_pattern
from regalg.patterns.tree import Anchor, Kind, Pattern, WrittenPattern, nodes_of
from regalg.rewriting.drop_in.draft import Draft
from regalg.rewriting.drop_in.local_rules import without
from regalg.rewriting.referee import Referee, has_atomic_part
from regalg.rewriting.steps import Proposal, edited, inserting

_UNUSED = "no match uses this alternative"
_STARTS = (Anchor.TEXT_START, Anchor.LINE_START)
_ENDS = (Anchor.TEXT_END, Anchor.LAST_LINE_END, Anchor.LINE_END)


def unused_alternatives(referee: Referee, draft: Draft) -> Iterator[Proposal]:
    r"""No match uses the `\d` of `\w+|\d`."""
    choices = draft.of_kind(Kind.CHOICE)
    suspects = [part for choice in choices for part in choice.parts if draft.is_removable(part)]
    idle = referee.idle(draft.pattern, suspects)
    if idle is None:
        yield from _covered_alternatives(referee, draft)
        return
    # Where no match uses the choice at all, the fault is further out, and its alternatives may be blameless.
    blameless = referee.idle(draft.pattern, list(dict.fromkeys(draft.parents[node] for node in idle)))
    if blameless is not None:
        yield from (dead_alternative(draft, node) for node in idle if draft.parents[node] not in blameless)


def absorbed_parts(referee: Referee, draft: Draft) -> Iterator[Proposal]:
    r"""`\w+` leaves nothing for the `\d*` of `\w+\d*`.

    An optional part that is idle for a reason further off stays. No match uses the `\d*` of
    `\d+\.\d+|\d+\.\d*`, but without it the second alternative would make no sense by itself.
    """
    for sequence in draft.of_kind(Kind.SEQUENCE):
        for first, second in pairwise(sequence.parts):
            if first.high is not None or second.low or not draft.is_removable(second):
                continue
            pair = attrs.evolve(draft.pattern, root=Pattern(Kind.SEQUENCE, parts=(first, second)))
            if referee.idle(pair, [second.body], ["fullmatch"]):
                proposal = draft.removal("the repeat before leaves nothing for this part", second)
                yield _needing_proof(draft, second, proposal)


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


def dead_alternative(draft: Draft, node: Pattern) -> Proposal:
    choice = draft.parents[node]
    return _needing_proof(draft, node, without(draft, choice, choice.parts.index(node), _UNUSED))


def _covered_alternatives(referee: Referee, draft: Draft) -> Iterator[Proposal]:
    """Those whose every string an earlier alternative matches, which shows with the choice taken alone."""
    for choice in draft.of_kind(Kind.CHOICE):
        if not referee.budget:
            return
        # These depend on the text around the choice.
        if has_atomic_part(choice) or any(node.assertion for node in nodes_of(choice)):
            continue
        alone = WrittenPattern(draft.text, draft.pattern.flags, choice)
        suspects = list(filter(draft.is_removable, choice.parts[1:]))
        for node in referee.idle(alone, suspects, ["fullmatch"]) or ():
            yield without(draft, choice, choice.parts.index(node), _UNUSED)


def _needing_proof(draft: Draft, node: Pattern, proposal: Proposal) -> Proposal:
    # In a lookaround the first success ends the work, so even an unused part may spare some.
    is_in_look = any(outer.kind is Kind.LOOK for outer in ancestors(node, draft.parents))
    return proposal._replace(is_identity=False, may_add_paths=is_in_look)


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
