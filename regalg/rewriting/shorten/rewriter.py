"""Greedy rewriting from the leaves up: shorten a node's parts, then take moves on it until none gains.

A choice is also factored from each end, as a trie shares prefixes, and the shorter result is kept:
`foobar|fooxar` becomes `foo(bar|xar)`, and then `foo[bx]ar`. Results are remembered for each node and slot,
since a node needs a group, and so is longer, in some slots and not in others.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from regalg.core.traversal import Nested, descend
from regalg.notations.python.measured import Measured, Slot
from regalg.patterns.tree import Kind
from regalg.rewriting.shorten import choices, counting, ends, subsumption
from regalg.rewriting.shorten.inclusion import InclusionOracle
from regalg.rewriting.shorten.moves import Move, Outcome, Rule

Rules = Mapping[Kind, Sequence[Rule]]

LAWS: Rules = {
    Kind.SEQUENCE: (counting.shorten_sequence, choices.distribute),
    Kind.CHOICE: (choices.merge_alternatives, counting.join_counts),
    Kind.REPEAT: (counting.shorten_repeat,),
    Kind.LOOK: (ends.shorten_lookaround,),
}
LAWS_AND_PROOFS: Rules = {
    Kind.SEQUENCE: (*LAWS[Kind.SEQUENCE], subsumption.collapse, subsumption.thin_sequence),
    Kind.CHOICE: (*LAWS[Kind.CHOICE], subsumption.collapse, subsumption.thin_choice),
    Kind.REPEAT: (*LAWS[Kind.REPEAT], subsumption.collapse, subsumption.thin_repeat),
    Kind.LOOK: LAWS[Kind.LOOK],
}


class PatternRewriter:
    """Applies `rules`. A `costly` rule is also tried, on each node whose parts cannot be shortened."""

    def __init__(self, oracle: InclusionOracle, rules: Rules, costly: Rule | None = None) -> None:
        self._oracle = oracle
        self._rules = rules
        self._costly = costly
        # What a costly move leads to is shortened without further ones, or the search would not end.
        self._cheap = PatternRewriter(oracle, rules) if costly else self
        self._outcomes: dict[tuple[Measured, Slot], Outcome] = {}

    def run(self, node: Measured, slot: Slot = Slot.ALTERNATIVE) -> Outcome:
        return descend(self._shorten(node, slot))

    def moves(self, node: Measured, slot: Slot) -> Iterator[Move]:
        """Every move on the node itself, whether it gains or not."""
        rules = [*self._rules[node.kind], *filter(None, [self._costly])] if node.parts else []
        for rule in rules:
            yield from rule(self._oracle, node, slot) if self._oracle.budget else ()
        for step, reason, law in choices.SIDES if node.kind is Kind.CHOICE else ():
            yield Move(reason, law, descend(self._factor(node, step)))

    def _shorten(self, node: Measured, slot: Slot) -> Nested[Outcome]:
        if (node, slot) in self._outcomes:
            return self._outcomes[node, slot]
        # Moves can lead back here, and then find the node as it is.
        self._outcomes[node, slot] = outcome = Outcome(node, node)
        budget = self._oracle.budget
        if not node.parts or not budget:
            return outcome
        budget.spend(8 + 2 * len(node.parts))
        inner, known, inside = node.slot_of_parts, self._outcomes, []
        for part in node.parts:
            inside.append(known.get((part, inner)) or (yield self._shorten(part, inner)))
        current = self._oracle.maker.rebuild(node, [done.node for done in inside])
        if current is not node:
            then = yield self._shorten(current, slot)
            outcome = Outcome(node, then.node, inside, None, [then])
        elif self._costly:
            outcome = yield self._move_at_cost(node, slot, self._costly)
        else:
            outcome = yield self._move(node, slot)
        self._outcomes[node, slot] = outcome
        return outcome

    def _move(self, node: Measured, slot: Slot) -> Nested[Outcome]:
        length = node.length_in(slot)
        best = Outcome(node, node)
        for rule in self._rules[node.kind]:
            for move in rule(self._oracle, node, slot) if self._oracle.budget else ():
                if move.after is not node and (move.hopeful or move.after.length_in(slot) < length):
                    then = yield self._shorten(move.after, slot)
                    if then.node.length_in(slot) < length:
                        return Outcome(node, then.node, (), move, [then])
                    # A tie is tidier, and may let the node around this one gain.
                    if then.node.length_in(slot) == length and best.node is node:
                        best = Outcome(node, then.node, (), move, [then])
        if node.kind is Kind.CHOICE:
            for step, reason, law in choices.SIDES:
                after = yield self._factor(node, step)
                if after is not node:
                    then = yield self._shorten(after, slot)
                    if then.node.length_in(slot) < best.node.length_in(slot):
                        best = Outcome(node, then.node, (), Move(reason, law, after), [then])
        return best

    def _factor(self, node: Measured, step: int) -> Nested[Measured]:
        """The choice with each group of its alternatives factored, unless that makes the group longer."""
        maker = self._oracle.maker
        parts = {part: part for part in node.parts}
        for group in choices.sharing_groups(node.parts, step):
            if not self._oracle.budget:
                break
            self._oracle.budget.spend(sum([4 + len(part.factors) // 4 for part in group]))
            joined = choices.factored(maker, group, step)
            if len(group) < len(parts):
                then = yield self._shorten(joined, Slot.ALTERNATIVE)
                spare = sum([part.length + 1 for part in group]) - then.node.length - 1
                if spare < 0 or (spare == 0 and then.node.kind is Kind.CHOICE):
                    continue
            parts[group[0]] = joined
            for part in group[1:]:
                del parts[part]
        return maker.choice(parts.values())

    def _move_at_cost(self, node: Measured, slot: Slot, rule: Rule) -> Nested[Outcome]:
        best: Outcome = yield self._cheap._shorten(node, slot)
        for move in rule(self._oracle, node, slot):
            then = yield self._cheap._shorten(move.after, slot)
            if then.node.length_in(slot) < best.node.length_in(slot):
                best = Outcome(node, then.node, (), move, [then])
            if not self._oracle.budget:
                break
        return best
