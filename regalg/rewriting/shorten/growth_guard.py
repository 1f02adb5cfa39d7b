r"""Shortening that never makes a pattern's time in `re` grow faster.

The shortest pattern is often more ambiguous than its source: `\d+|\d*\.\d+` is linear, and `\d*\.?\d+` is
quadratic. The analysis of cost is far too slow to judge every move, and most results pass it anyway. So the
rewriter first runs freely. Only if its result fails is the tree gone through again, from the root down: a
part takes its freely shortened form if the whole pattern then passes, and is otherwise taken apart.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from regalg.budget import WorkBudget
from regalg.core.traversal import Nested, descend
from regalg.notations.python.costs import QUICK_STATES, analyse_cost
from regalg.notations.python.measured import Maker, Measured, Slot
from regalg.patterns import FUNCTIONS
from regalg.patterns.atomic_groups import with_backtracking
from regalg.patterns.cost.analysis import CostAnalysis
from regalg.patterns.tree import Kind, WrittenPattern, nodes_of
from regalg.rewriting.shorten.ends import without_anchors
from regalg.rewriting.shorten.moves import Move, Outcome
from regalg.rewriting.shorten.rewriter import PatternRewriter

UNSEARCHED = ("fullmatch", "match")
_MOST_ALTERNATIVES_JUDGED = 1_000

# The nodes around one part, from the root down, each with its parts as they now are and the way on.
Context = list[tuple[Measured, list[Measured], int]]


class GrowthGuard:
    """Judges patterns against one `reference`. Its `budget` counts the characters of those that it judges."""

    def __init__(self, reference: WrittenPattern) -> None:
        self._reference = reference
        self._judged: dict[str, CostAnalysis] = {}
        self.budget = WorkBudget()

    @cached_property
    def _cost(self) -> CostAnalysis:
        return analyse_cost(self._reference, QUICK_STATES)

    @cached_property
    def is_out_of_reach(self) -> bool:
        """Whether the reference has loops, and so long a list that to analyse it would only waste time."""
        nodes = nodes_of(self._reference.root)
        return has_loop(self._reference) and any(
            node.kind is Kind.CHOICE and len(node.parts) > _MOST_ALTERNATIVES_JUDGED for node in nodes
        )

    def allows(self, pattern: WrittenPattern, functions: Sequence[str] = FUNCTIONS) -> bool:
        """Whether each function is proved to grow no faster with the pattern."""
        if not has_loop(pattern):
            return True
        if self.is_out_of_reach:
            return False
        if pattern.text not in self._judged:
            self.budget.spend(len(pattern.text))
            self._judged[pattern.text] = analyse_cost(pattern, QUICK_STATES)
        return self._judged[pattern.text].is_no_slower_than(self._cost, functions)

    def is_settled(self, functions: Sequence[str]) -> bool:
        """Whether the reference's own growth is known. If not, only a linear pattern can be allowed."""
        if self.is_out_of_reach:
            return False
        return all(growth.degree == growth.ceiling for growth in self._cost.growths(functions))


def has_loop(pattern: WrittenPattern) -> bool:
    """Whether some part can be repeated. If none is, every function is linear."""
    return any(node.high is None or node.high > 1 for node in nodes_of(pattern.root))


def guarded_functions(source: WrittenPattern, mode: str) -> Sequence[str]:
    """The functions whose time must not grow faster: all, unless the mode makes a leading `^` needless.

    The result then drops it, and is no longer a pattern to search with.
    """
    if mode == "search":
        return FUNCTIONS
    maker = Maker(lambda _: 1)
    root = maker.copy(with_backtracking(source.root))
    return FUNCTIONS if without_anchors(maker, root, "match") is root else UNSEARCHED


def put_back(maker: Maker, part: Measured, context: Context) -> Measured:
    """The whole pattern, with `part` in its place."""
    for parent, siblings, index in reversed(context):
        part = maker.rebuild(parent, [*siblings[:index], part, *siblings[index + 1 :]])
    return part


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
        return self._is_allowed(put_back(self._maker, part, self._context))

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
