"""Rules for alternatives and optional parts that no match uses."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import attrs

from regalg.patterns.atomic_groups import is_atomic
from regalg.patterns.tree import Kind, Pattern, WrittenPattern, nodes_of
from regalg.rewriting.drop_in.alternatives import without
from regalg.rewriting.drop_in.draft import Draft, Proposal
from regalg.rewriting.drop_in.referee import Referee

_UNUSED = "no match uses this alternative"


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


def dead_alternative(draft: Draft, node: Pattern) -> Proposal:
    choice = draft.parents[node]
    return _needing_proof(draft, node, without(draft, choice, choice.parts.index(node), _UNUSED))


def _covered_alternatives(referee: Referee, draft: Draft) -> Iterator[Proposal]:
    """Those whose every string an earlier alternative matches, which shows with the choice taken alone."""
    for choice in draft.of_kind(Kind.CHOICE):
        if not referee.budget:
            return
        # These depend on the text around the choice.
        if any(node.assertion or is_atomic(node) for node in nodes_of(choice)):
            continue
        alone = WrittenPattern(draft.text, draft.pattern.flags, choice)
        suspects = list(filter(draft.is_removable, choice.parts[1:]))
        for node in referee.idle(alone, suspects, ["fullmatch"]) or ():
            yield without(draft, choice, choice.parts.index(node), _UNUSED)


def _needing_proof(draft: Draft, node: Pattern, proposal: Proposal) -> Proposal:
    # In a lookaround the first success ends the work, so even an unused part may spare some.
    is_in_look = any(outer.kind is Kind.LOOK for outer in draft.ancestors(node))
    return proposal._replace(is_identity=False, may_add_paths=is_in_look)
