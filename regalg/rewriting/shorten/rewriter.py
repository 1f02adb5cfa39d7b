r"""Greedy rewriting from the leaves up: shorten a node's parts, then take moves on it until none gains.

A choice is also factored from each end, as a trie shares prefixes, and the shorter result is kept:
`foobar|fooxar` becomes `foo(bar|xar)`, and then `foo[bx]ar`. Results are remembered for each node and slot,
since a node needs a group, and so is longer, in some slots and not in others.

The shortest pattern is often more ambiguous than its source: `\d+|\d*\.\d+` is linear, and `\d*\.?\d+` is
quadratic. The analysis of cost is far too slow to judge every move, and most results pass it anyway. So the
rewriter first runs freely. Only if its result fails is the tree gone through again, under guard and from the
root down: a part takes its freely shortened form if the whole then passes, and is otherwise taken apart.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from regalg.core.traversal import Nested, descend
from regalg.notations.python.measured import Maker, Measured, Slot
from regalg.patterns.tree import Kind
from regalg.rewriting.shorten import laws, subsumption
from regalg.rewriting.shorten.inclusion import InclusionOracle
from regalg.rewriting.shorten.laws import Move, Rule

Rules = Mapping[Kind, Sequence[Rule]]
# The nodes around one part, from the root down, each with its parts as they now are and the way on.
Context = list[tuple[Measured, list[Measured], int]]

LAWS: Rules = {
    Kind.SEQUENCE: (laws.shorten_sequence, laws.distribute),
    Kind.CHOICE: (laws.merge_alternatives, laws.join_counts),
    Kind.REPEAT: (laws.shorten_repeat,),
    Kind.LOOK: (laws.shorten_lookaround,),
}
LAWS_AND_PROOFS: Rules = {
    **LAWS,
    Kind.SEQUENCE: (*LAWS[Kind.SEQUENCE], subsumption.thin_sequence),
    Kind.CHOICE: (*LAWS[Kind.CHOICE], subsumption.thin_choice),
}


class Outcome(NamedTuple):
    """`start` became `node`: its parts had the outcomes `inside`, and then came `move` and each of `then`."""

    start: Measured
    node: Measured
    inside: Sequence[Outcome] = ()
    move: Move | None = None
    then: Sequence[Outcome] = ()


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
        for step, reason, law in laws.SIDES if node.kind is Kind.CHOICE else ():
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
            for step, reason, law in laws.SIDES:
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
        for group in laws.sharing_groups(node.parts, step):
            if not self._oracle.budget:
                break
            self._oracle.budget.spend(sum([4 + len(part.factors) // 4 for part in group]))
            joined = laws.factored(maker, group, step)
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


class GuardedRewriter:
    """Takes those changes of the `free` rewriter after which the whole pattern `is_allowed`."""

    def __init__(self, free: PatternRewriter, maker: Maker, is_allowed: Callable[[Measured], bool]) -> None:
        self._free = free
        self._maker = maker
        self._is_allowed = is_allowed
        self._context: Context = []

    def run(self, node: Measured) -> Outcome:
        return descend(self._shorten(node, Slot.ALTERNATIVE))

    def _fits(self, part: Measured) -> bool:
        return self._is_allowed(_put_back(self._maker, part, self._context))

    def _shorten(self, node: Measured, slot: Slot) -> Nested[Outcome]:
        freely = self._free.run(node, slot)
        if freely.node is node or self._fits(freely.node):
            return freely
        parts, inside = list(node.parts), []
        for index, part in enumerate(node.parts):
            self._context.append((node, parts, index))
            inside.append((yield self._shorten(part, node.slot_of_parts)))
            self._context.pop()
            parts[index] = inside[-1].node
        current = self._maker.rebuild(node, parts)
        for move, done in self._moves(current, slot):
            if done.node.length_in(slot) < current.length_in(slot) and self._fits(done.node):
                then = yield self._shorten(done.node, slot)
                moved = Outcome(current, then.node, (), move, [done, then])
                return Outcome(node, then.node, inside, None, [moved])
        return Outcome(node, current, inside)

    def _moves(self, node: Measured, slot: Slot) -> Iterator[tuple[Move, Outcome]]:
        """Each move on the node with all that it leads to, and then by itself."""
        for move in self._free.moves(node, slot):
            yield move, self._free.run(move.after, slot)
            yield move, Outcome(move.after, move.after)


def moves_made(maker: Maker, outcomes: Sequence[Outcome]) -> Iterator[tuple[Measured, Move, Measured]]:
    """Each move in its turn, with the part that it changed and the whole pattern after it."""
    pending: list[tuple[Outcome, Context]] = [(outcome, []) for outcome in reversed(outcomes)]
    while pending:
        (start, node, inside, move, then), around = pending.pop()
        if node is start:
            continue
        if move:
            yield start, move, _put_back(maker, move.after, around)
        pending += [(later, around) for later in reversed(then)]
        parts = [inner.node for inner in inside]
        for index, inner in reversed(list(enumerate(inside))):
            if inner.node is not inner.start:
                parts = [*parts[:index], inner.start, *parts[index + 1 :]]
                pending.append((inner, [*around, (start, parts, index)]))


def _put_back(maker: Maker, part: Measured, context: Context) -> Measured:
    """The whole pattern, with `part` in its place."""
    for parent, siblings, index in reversed(context):
        part = maker.rebuild(parent, [*siblings[:index], part, *siblings[index + 1 :]])
    return part
