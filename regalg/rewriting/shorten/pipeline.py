"""The stages that one pattern goes through, and the proof of what comes out.

The cheap stages come first: outer anchors, long lists, laws, drops that need a small proof, assertions that
change nothing, and last, rebuilding from automata. Each keeps the language, and has its own budget.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice
from typing import TypeVar

from regalg.budget import WorkBudget, current_limits, under
from regalg.core.terms import Regex
from regalg.core.traversal import reachable
from regalg.notations.expression import Expression
from regalg.notations.python.from_terms import pattern_of_term
from regalg.notations.python.measured import NOTHING, Measured
from regalg.notations.python.printer import PRINTED_FLAGS, LayoutOptions, Printed, Speller, write_compilable
from regalg.patterns.lowering import lower
from regalg.patterns.tree import WrittenPattern, parts_of
from regalg.rewriting.referee import Referee, pattern_of
from regalg.rewriting.shorten.inclusion import InclusionOracle
from regalg.rewriting.shorten.laws import Move, Rule, without_anchors, without_slack
from regalg.rewriting.shorten.long_choices import FACTORED, has_long_choice, with_choices_factored
from regalg.rewriting.shorten.resynthesis import resynthesize, searched
from regalg.rewriting.shorten.rewriter import (
    LAWS,
    LAWS_AND_PROOFS,
    GuardedRewriter,
    Outcome,
    PatternRewriter,
    Rules,
)
from regalg.rewriting.shorten.subsumption import variants
from regalg.rewriting.steps import Splice
from regalg.simplification.efforts import PatternEffort

# The laws get this much at any effort, so that a long pattern is shortened in linear time.
_LAW_WORK = 100_000
_LAW_WORK_PER_CHARACTER = 12
# The walk to an assertion recurses, so it stops at this depth.
_DEEPEST_ASSERTION = 8
# The laws can factor a list of this length from both ends, which now and then beats doing it all at once.
_LONGEST_FACTORED_BY_LAWS = 3_000

T = TypeVar("T")


class Pipeline:
    """One pattern being shortened. `best` is the shortest tree so far, and `outcomes` the way to it.

    If `is_guarded`, a change is made only if the referee finds the whole pattern no slower after it.
    """

    def __init__(
        self, expression: Expression, effort: PatternEffort, referee: Referee, *, is_guarded: bool = False
    ) -> None:
        self._referee = referee
        self._is_guarded = is_guarded
        self.expression = expression
        self.source = pattern_of(expression)
        self.style = LayoutOptions(self.source.flags & PRINTED_FLAGS)
        self._spell = Speller(self.source.root)
        self._texts: dict[tuple[Measured, LayoutOptions], Printed] = {}
        self._effort = effort
        self._budget = WorkBudget()
        self._flags = {self.style.given}
        self.maker = self._spell.maker(self.style.given)
        self.start = self.best = self.maker.copy(self.source.root)
        self.outcomes: list[Outcome] = []
        # Flags are chosen by printing, which for a long list can wait until it is factored.
        self._is_long_list = self.best.length > _LONGEST_FACTORED_BY_LAWS and has_long_choice(self.best)
        if self._is_long_list or not self._choose_flags():
            self._oracle = self._oracle_of(self.best)

    def search(self) -> None:
        mode, effort = self.expression.mode, self._effort
        self._move("the text must start or end here anyway", without_anchors(self.maker, self.best, mode))
        self._factor_and_settle()
        if effort.assertions and _has_assertion(self.best) and self.best.length <= effort.states // 10:
            self._drop_assertions()
            if mode == "fullmatch" and _has_assertion(self.best):
                self._try_the_term()
        self._stage(LAWS_AND_PROOFS, effort.rebuilding, resynthesize)
        if found := searched(self._oracle, self.best, effort):
            self._try("a search found an equal expression", found)
        if self._choose_flags():
            self._settle()

    def _choose_flags(self) -> bool:
        """Whether other flags suit the pattern better. If so it is measured anew, as its classes differ."""
        flags = set(self.printed(self.best).flags)
        if flags == self._flags:
            return False
        self._flags, self.maker = flags, self._spell.maker(*sorted(flags))
        self.best = self.maker.copy(self.best)
        self._oracle = self._oracle_of(self.best)
        return True

    def printed(self, node: Measured, given: int | None = None) -> Printed:
        """The node as text, for the pattern's flags or for those `given`."""
        style = self.style if given is None else LayoutOptions(given)
        if (node, style) not in self._texts:
            with under(current_limits()._replace(deadline=None)):
                self._texts[node, style] = write_compilable(node, self._spell, style)
        return self._texts[node, style]

    def written(self, node: Measured) -> WrittenPattern:
        return WrittenPattern(self.printed(node).text, self.source.flags, node)

    def attempt(self, task: Callable[[], T], share: int = 1) -> T | None:
        """The result of `task`, unless it needs more than one `share`th of the states of a proof."""
        return self._budget.attempt(self._effort.states // share, task)

    def verified(self, result: WrittenPattern) -> Regex | None:
        """A term for the language, if `result`, which was parsed from the text to be returned, has it.

        Where the proof of the whole is too costly, it is enough that the text reads back as `best`, which
        only laws and proved moves have led to.
        """
        term, is_equal = self._referee.same_strings(self.expression, result)
        return term if is_equal or (is_equal is None and self.reads_back(result)) else None

    def reads_back(self, result: WrittenPattern) -> bool:
        return self.maker.copy(result.root) is self.best

    def _oracle_of(self, node: Measured) -> InclusionOracle:
        sets = [part.chars for part in reachable([node], parts_of) if part.is_class]
        return InclusionOracle(self.maker, sets, self._budget)

    def _allows(self, whole: Measured) -> bool:
        if not self._is_guarded:
            return True
        if not self._referee.budget:
            return False
        new = self._referee.edited(self.source, [Splice(0, len(self.source.text), self.printed(whole).text)])
        return new is not None and self._referee.is_no_slower(new, self.source)

    def _move(self, reason: str, after: Measured) -> bool:
        is_new = after is not self.best and self._allows(after)
        if is_new:
            self.outcomes.append(Outcome(self.best, after, (), Move(reason, None, after)))
            self.best = after
        return is_new

    def _factor_and_settle(self) -> None:
        before = self.best
        factored = with_choices_factored(self.maker, before)
        if self._is_long_list:
            self._move(FACTORED, factored)
        self._settle()
        if not self._is_long_list and factored is not before:
            self._try(FACTORED, factored)

    def _settle(self) -> None:
        self._stage(LAWS, _LAW_WORK + _LAW_WORK_PER_CHARACTER * self.best.length)
        self._stage(LAWS_AND_PROOFS, self._effort.proving)

    def _stage(self, rules: Rules, work: int, costly: Rule | None = None) -> None:
        free = PatternRewriter(self._oracle, rules, costly)
        rewriter = GuardedRewriter(free, self.maker, self._allows) if self._is_guarded else free
        self._budget.allow(work)
        while self._budget:
            self.outcomes.append(rewriter.run(self.best))
            self.best = self.outcomes[-1].node
            trimmed = without_slack(self._oracle, self.best, self.expression.mode)
            if not self._move("the mode leaves this end open, so less need match", trimmed):
                break

    def _drop_assertions(self) -> None:
        def drop(part: Measured) -> list[Measured]:
            return [NOTHING] if part.assertion else []

        start, kept, states = self.best, 0, self._effort.states // 10
        for _ in range(self._effort.assertions):
            after = next(islice(variants(self.maker, self.best, drop, _DEEPEST_ASSERTION), kept, None), None)
            if after is None:
                break
            _, is_same = self._referee.same_strings(self.expression, self.written(after), states)
            if not (is_same and self._move("the assertion changes nothing", after)):
                kept += 1
        if self.best is not start:
            self._settle()

    def _try_the_term(self) -> None:
        """Start again from the term, in which the assertions are resolved, and keep the shorter result.

        `((?![aeiou])[a-e])+` becomes `[b-d]+`. This saves 1.1% of the length of real patterns. A term that
        is several times as large as the pattern is not tried.
        """
        if self.expression.term.size > 10 * self.best.length:
            return
        resolved = self.attempt(lambda: pattern_of_term(lower(self.source), self.maker), share=20)
        if resolved is not None and resolved.length <= 4 * self.best.length:
            self._try("the assertions are worked into the rest", resolved)

    def _try(self, reason: str, fresh: Measured) -> None:
        """Go on from `fresh`, and come back if that leads to nothing shorter."""
        saved = self.best, self.outcomes.copy(), self._oracle
        self._oracle = self._oracle_of(fresh)
        if self._move(reason, fresh):
            self._settle()
        if len(self.printed(self.best).text) >= len(self.printed(saved[0]).text):
            self.best, self.outcomes, self._oracle = saved


def _has_assertion(node: Measured) -> bool:
    return any(part.assertion for part in reachable([node], parts_of))
