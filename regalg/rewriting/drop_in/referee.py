"""Whether an edited pattern may replace the old one: it must match alike, and grow no faster."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import TypeVar

from regalg.budget import Meter, WorkBudget
from regalg.errors import ParseError, UnsupportedError
from regalg.notations.python.costs import grows_no_faster
from regalg.notations.python.edits import Edit, edited
from regalg.notations.python.parser import parse_pattern
from regalg.notations.python.re_quirks import merged_choices
from regalg.patterns.atomic_groups import is_atomic
from regalg.patterns.order.decision import first_difference
from regalg.patterns.order.participation import idle_nodes
from regalg.patterns.tree import Kind, Pattern, WrittenPattern, nodes_of
from regalg.rewriting.drop_in.draft import Proposal
from regalg.simplification.efforts import effort_named

_WORK_PER_CHARACTER = 10
_WORK_PER_STATE = 30
# The whole run may take as much work as this many proofs that each reach their limit.
_PROOFS = 8
_SHARE_FOR_AN_IDENTITY = 10

T = TypeVar("T")


class Referee:
    """Judges the edits of one pattern. Once the `budget` is spent, it allows only identities."""

    def __init__(self, same: str, functions: Sequence[str], effort: str) -> None:
        self.same = same
        self.functions = functions
        self._states = effort_named(effort).proof_states
        self.budget = WorkBudget()
        self.budget.allow(_PROOFS * _WORK_PER_STATE * self._states)
        # Whether some question was left open for its cost.
        self.gave_up = False

    def allowed(self, old: WrittenPattern, proposals: Sequence[Proposal]) -> WrittenPattern | None:
        """The pattern after all these edits, which do not overlap, if it may replace `old`."""
        edit = sorted(splice for proposal in proposals for splice in proposal.edit)
        is_identity = all(proposal.is_identity for proposal in proposals)
        if not is_identity and not self.can_go_on():
            return None
        self.budget.spend(_WORK_PER_CHARACTER * len(old.text))
        text = edited(old.text, edit)
        # An editor would strip an escaped space from the end of a line.
        if text.count("\\ \n") > old.text.count("\\ \n"):
            return None
        try:
            new = parse_pattern(text, old.flags)
            is_same = self._attempt(
                lambda meter: not first_difference(old, new, self.same, self.functions, meter),
                self._states // _SHARE_FOR_AN_IDENTITY if is_identity else self._states,
            )
        except (ParseError, UnsupportedError):
            return None
        leaves = _surviving_leaves(old, new, edit)
        if is_same is None:
            is_same = is_identity and leaves is not None and old.search_starts == new.search_starts
            self.gave_up |= not is_identity
        if not is_same or leaves is None:
            return None
        # A pattern that matches nothing is the same after any edit that keeps it so.
        if not is_identity and self.idle(old, [old.root]):
            return None
        may_add_paths = any(proposal.may_add_paths for proposal in proposals)
        # An atomic part cuts off other paths, and may cease to although no match changes.
        may_add_paths |= not is_identity and any(map(is_atomic, nodes_of(old.root)))
        if may_add_paths or _splits_a_class(old, new, leaves):
            return new if grows_no_faster(new, old, self.functions) else None
        return new

    def idle(
        self, pattern: WrittenPattern, nodes: Sequence[Pattern], functions: Sequence[str] = ()
    ) -> list[Pattern] | None:
        """Those of the nodes that no match uses, or None if that is too costly to find."""
        if not nodes:
            return []
        functions = functions or self.functions
        found = self._attempt(lambda meter: idle_nodes(pattern, nodes, functions, meter), self._states)
        self.gave_up |= found is None
        return found

    def can_go_on(self) -> bool:
        self.gave_up |= self.budget.spent
        return not self.budget.spent

    def _attempt(self, question: Callable[[Meter], T], states: int) -> T | None:
        def metered() -> T:
            meter = Meter("simplifying")
            answer = question(meter)
            self.budget.spend(_WORK_PER_STATE * meter.states)
            return answer

        return self.budget.attempt(states, metered) if self.budget else None


def _surviving_leaves(old: WrittenPattern, new: WrittenPattern, edit: Edit) -> dict[Pattern, Pattern] | None:
    r"""Each letter or class that the edit does not touch, and its new node. None if one reads otherwise now.

    That is how a true identity can go wrong as text: without its group, `a{(?:2)}` has a count.
    """
    ends = [splice.end for splice in edit]
    shifts = [0, *accumulate(len(text) - (end - start) for start, end, text in edit)]
    at = {node.start: node for node in nodes_of(new.root) if node.kind is Kind.CHARS}
    found = {}
    for node in nodes_of(old.root):
        passed = bisect_right(ends, node.start)
        if node.kind is Kind.CHARS and (passed == len(edit) or node.end <= edit[passed].start):
            moved = at.get(node.start + shifts[passed])
            if moved is None or moved.spelling != node.spelling or moved.chars != node.chars:
                return None
            found[node] = moved
    return found


def _splits_a_class(old: WrittenPattern, new: WrittenPattern, leaves: dict[Pattern, Pattern]) -> bool:
    """Whether `re` may now backtrack among alternatives that it used to test as one class."""

    def merged_leaves(pattern: WrittenPattern) -> set[Pattern]:
        return {node for choice in merged_choices(pattern) for node in nodes_of(choice)}

    before = [leaves[node] for node in merged_leaves(old) if node in leaves]
    return bool(before) and not merged_leaves(new).issuperset(before)
