r"""Simplifying a pattern so that it can be pasted over the old one.

The text is edited in place, so all that no rule touches stays as its author wrote it. The rules are tried in
a fixed order, cheapest first, and after each change from the first again. All the edits that one rule finds
are proved together; if that fails, they are halved until the bad ones are found. Each edit shortens the text
or makes a group plain, so the run ends.

`(?:\d\d{0,})\/` becomes `(?:\d\d*)\/`, `(?:\d\d*)/`, `\d\d*/` and `\d+/`.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import attrs

from regalg.errors import LimitError
from regalg.patterns import FUNCTIONS
from regalg.patterns.order.normal_form import regular_form
from regalg.patterns.tree import Kind, Pattern, WrittenPattern
from regalg.rewriting.drop_in import classes, rules
from regalg.rewriting.drop_in.draft import Draft
from regalg.rewriting.referee import Referee
from regalg.rewriting.steps import Change, Proposal, Splice, carried_over, joint_edit, one_by_one
from regalg.simplification.efforts import effort_named

Rule = Callable[[Draft], Iterable[Proposal]]

# A whole run may take as much work as some ten proofs that each reach their limit.
_WORK_PER_PROOF_STATE = 500

_LOCAL_RULES: Sequence[Rule] = (
    rules.empty_parts,
    rules.long_signs,
    classes.repeated_members,
    classes.split_ranges,
    classes.needless_escapes,
    classes.needless_brackets,
    classes.negated_shorthands,
    rules.duplicates,
    rules.impossible,
    rules.idle_groups,
    rules.idle_openings,
    rules.wrapped_assertions,
    rules.lookahead_tails,
    rules.repeated_tests,
    rules.written_out_copies,
    rules.neighbouring_repeats,
    rules.empty_alternatives,
    rules.nested_repeats,
)


@attrs.frozen
class DropIn:
    """`result` can replace `source`. Unless `is_complete`, a limit kept some edits from being judged."""

    source: WrittenPattern
    result: WrittenPattern
    is_complete: bool
    # Each text on the way, and the edits that were made in it together.
    _rounds: Sequence[tuple[str, Sequence[Proposal]]]

    def changes(self) -> Iterator[Change]:
        for text, proposals in self._rounds:
            yield from one_by_one(text, proposals)


def tidy(
    pattern: WrittenPattern,
    same: str = "groups",
    functions: Sequence[str] = FUNCTIONS,
    effort: str = "normal",
) -> DropIn:
    r"""The pattern less what is needless. Each of `functions` gives the same "spans" or "groups" with it.

    >>> from regalg.notations.python.parser import parse_pattern
    >>> tidy(parse_pattern(r"(?P<n>\d\d{0,})(?:px|em|px)")).result.text
    '(?P<n>\\d+)(?:px|em)'
    """
    regular_form(pattern, with_groups=same == "groups")
    tidier = _Tidier(Draft(pattern, same), _referee(same, functions, effort))
    is_complete = tidier.run()
    return DropIn(pattern, tidier.draft.pattern, is_complete, tidier.rounds)


def without_alternatives(
    pattern: WrittenPattern, alternatives: Sequence[Pattern], functions: Sequence[str] = FUNCTIONS
) -> WrittenPattern | None:
    """The pattern less these parts of choices, if it is proved to give the same groups, and no slower.

    >>> from regalg.notations.python.parser import parse_pattern
    >>> pattern = parse_pattern("in|int|into|if")
    >>> without_alternatives(pattern, pattern.root.parts[1:3], ["match"]).text
    'in|if'
    """
    referee = _referee("groups", functions, "normal")
    # From the right, so that the others keep their places.
    for span in sorted(((node.start, node.end) for node in alternatives), reverse=True):
        draft = Draft(pattern, "groups")
        parts = (part for choice in draft.of_kind(Kind.CHOICE) for part in choice.parts)
        node = next((part for part in parts if (part.start, part.end) == span), None)
        if node is None or not draft.is_removable(node):
            return None
        if not (shorter := referee.allowed(pattern, [rules.dead_alternative(draft, node)])):
            return None
        pattern = shorter
    return pattern


def _referee(same: str, functions: Sequence[str], effort: str) -> Referee:
    states = effort_named(effort).proof_states
    return Referee(functions, same, states=states, work=_WORK_PER_PROOF_STATE * states)


class _Tidier:
    def __init__(self, draft: Draft, referee: Referee) -> None:
        self.draft = draft
        self.rounds: list[tuple[str, Sequence[Proposal]]] = []
        self._referee = referee
        self._refused: set[tuple[Splice, ...]] = set()

    def run(self) -> bool:
        """Whether every edit was judged."""
        in_order: Sequence[Rule] = (
            *_LOCAL_RULES,
            partial(rules.true_assertions, self._referee),
            partial(rules.unused_alternatives, self._referee),
            partial(rules.absorbed_parts, self._referee),
            rules.covered_characters,
            rules.overlapping_repeats,
            rules.idle_laziness,
            rules.idle_flags,
            # Last, since a dead alternative should go, and not join a class.
            rules.single_characters,
        )
        try:
            while any(map(self._apply, in_order)):
                pass
        except LimitError:
            return False
        return not self._referee.gave_up

    def _apply(self, rule: Rule) -> bool:
        """Whether the rule changed the draft."""
        proposals = [proposal for proposal in rule(self.draft) if proposal.edit not in self._refused]
        while proposals:
            if self._take_some(_compatible(proposals)):
                return True
            proposals = [proposal for proposal in proposals if proposal.edit not in self._refused]
        return False

    def _take_some(self, proposals: list[Proposal]) -> bool:
        pending = [proposals]
        while pending:
            batch = pending.pop()
            is_wanted = batch[0].is_wanted
            is_ready = is_wanted is None or (len(batch) == 1 and is_wanted())
            if is_ready and (new := self._referee.allowed(self.draft.pattern, batch)):
                self._move_on(batch, new)
                return True
            identities = [proposal for proposal in batch if proposal.is_identity]
            if len(batch) > 1 and self._referee.budget:
                pending += batch[len(batch) // 2 :], batch[: len(batch) // 2]
            elif 0 < len(identities) < len(batch):
                pending.append(identities)
            else:
                self._refused.update(proposal.edit for proposal in batch)
        self._refused.update(proposal.edit for proposal in proposals)
        return False

    def _move_on(self, batch: list[Proposal], new: WrittenPattern) -> None:
        self.rounds.append((self.draft.text, batch))
        self._refused = set(map(tuple, carried_over(self._refused, joint_edit(batch))))
        self.draft = Draft(new, self.draft.same)


def _compatible(proposals: Iterable[Proposal]) -> list[Proposal]:
    """Each proposal that overlaps none that was chosen before it."""
    chosen = []
    taken: list[Splice] = []

    def is_free(splice: Splice) -> bool:
        index = bisect_left(taken, splice)
        is_after_last = not index or taken[index - 1].end <= splice.start
        return is_after_last and (index == len(taken) or splice.end <= taken[index].start)

    for proposal in proposals:
        if all(map(is_free, proposal.edit)):
            chosen.append(proposal)
            for splice in proposal.edit:
                taken.insert(bisect_left(taken, splice), splice)
    return chosen
