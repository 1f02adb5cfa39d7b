r"""Repair, guided by counterexamples.

The analysis of cost gives a slow text, and the parts that compete for it. Edits of those parts are tried in
turn. One is kept if the engine takes fewer steps on that text, and the pattern is proved to give the same
spans and groups as before. Then the analysis gives the next slow text, until there is none or no edit helps.
At the end, each edit that later ones made needless is taken back.

So `(\d+)+,` becomes `(\d+),`, which is no longer exponential, and then `(?<!\d)(\d+),`, which is linear.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from regalg.budget import check_clock
from regalg.patterns import FUNCTIONS
from regalg.patterns.cost.analysis import CostAnalysis
from regalg.patterns.cost.growth import Growth
from regalg.patterns.tree import WrittenPattern
from regalg.rewriting.referee import Referee
from regalg.rewriting.repair.guesses import Site, edits_at
from regalg.rewriting.steps import Change, Edit, carried_over

# Work is in the units of a `WorkBudget`: this is some seconds.
DEFAULT_WORK = 8_000_000

_STATES_FOR_A_COST = 100_000
# The steps are counted on the slow text, with its pumps repeated so many times.
_PUMPS = (8, 16)
# Doubling the pumps doubles the steps once more for each degree. This much of that shows a degree lost.
_SLOWER_GROWTH = 0.75
# Failing that, an edit that leaves this much of the steps may clear the way for one that does.
_FEWER_STEPS = 0.9


def repair(
    cost: CostAnalysis, functions: Sequence[str] = FUNCTIONS, work: int = DEFAULT_WORK
) -> CostAnalysis | None:
    r"""The cost of a repaired `pattern`, or None if no repair was found.

    For each of `functions` it gives the same spans and groups, and grows no faster. The worst of them grows
    more slowly.

    >>> from regalg.notations.python.costs import analyse_cost
    >>> from regalg.notations.python.parser import parse_pattern
    >>> repair(analyse_cost(parse_pattern(r"^(\w+\s?)*$"))).pattern.text
    '^(\\w++\\s?)*$'
    """
    worst = cost.worst(functions)
    if not worst.is_slow:
        return None
    repairer = _Repairer(functions, work)
    stages = [stage for stage in repairer.stages(cost) if repairer.upper_bounds(stage.cost)[0] < worst.degree]
    stages = [stage for stage in stages if stage.cost.is_no_slower_than(cost, functions)]
    check_clock("repairing")
    return repairer.pruned(min(stages, key=lambda s: repairer.upper_bounds(s.cost))) if stages else None


class _Stage(NamedTuple):
    """A pattern on the way, and the changes that led to it."""

    cost: CostAnalysis
    changes: list[Change]


class _Repairer:
    def __init__(self, functions: Sequence[str], work: int) -> None:
        self._functions = functions
        self._referee = Referee(functions, cost_states=_STATES_FOR_A_COST, work=work)
        self._budget = self._referee.budget
        self._work = work
        self._judged: set[str] = set()

    def upper_bounds(self, cost: CostAnalysis) -> list[float]:
        return sorted((growth.upper_bound for growth in cost.growths(self._functions)), reverse=True)

    def stages(self, cost: CostAnalysis) -> Iterator[_Stage]:
        stage, first = _Stage(cost, []), cost.worst(self._functions).degree
        stuck: set[str] = set()
        while self._budget:
            open_functions = [function for function in self._functions if function not in stuck]
            growth = stage.cost.worst(open_functions) if open_functions else None
            if growth is None or not growth.is_slow:
                return
            self._judged.add(stage.cost.pattern.text)
            if found := self._improvement(stage.cost, growth):
                edit, better = found
                change = Change.in_place(
                    f"{growth.function} takes fewer steps", stage.cost.pattern.text, edit
                )
                stage = _Stage(better, [*stage.changes, change])
                yield stage
            elif growth.degree >= first:
                return
            else:
                stuck.add(growth.function)

    def pruned(self, stage: _Stage) -> CostAnalysis:
        """The stage's pattern, less the edits that it can do without."""
        cost, referee = stage.cost, self._referee
        self._budget.allow(self._work // 2)
        self._judged.clear()
        undos: list[Edit] = []
        for change in stage.changes:
            undos = [*carried_over(undos, change.edit), change.undo]
        # The last edit was needed, or an earlier stage would have been chosen.
        undos.pop()
        while undos and self._budget:
            undo = undos.pop(0)
            old, new = cost.pattern, self._edited(cost, undo)
            if new and referee.is_no_slower(new, old) and referee.same_matches(old, new):
                cost, undos = referee.cost(new), carried_over(undos, undo)
        return cost

    def _improvement(self, cost: CostAnalysis, growth: Growth) -> tuple[Edit, CostAnalysis] | None:
        """The first edit that lowers the slow text's degree, or failing that, its steps."""
        before = self._steps(cost, growth)
        if before is None:
            return None
        lesser = []
        for edit in edits_at(Site(cost.pattern, growth)):
            if not self._budget:
                break
            if not (new := self._edited(cost, edit)):
                continue
            other = self._referee.cost(new)
            after = self._steps(other, growth)
            if after and after[1] * before[0] < _SLOWER_GROWTH * before[1] * after[0]:
                if self._may_replace(cost, other):
                    return edit, other
            elif after and after[1] < _FEWER_STEPS * before[1]:
                lesser.append((edit, other))
        return next((found for found in lesser if self._may_replace(cost, found[1])), None)

    def _edited(self, cost: CostAnalysis, edit: Edit) -> WrittenPattern | None:
        """The edited pattern, unless it has been judged before or is soon seen to differ."""
        new = self._referee.edited(cost.pattern, edit)
        return new if new and new.text not in self._judged and self._referee.may_be_same(new) else None

    def _steps(self, cost: CostAnalysis, growth: Growth) -> list[int] | None:
        assert growth.slow is not None
        texts = list(map(growth.slow.text, _PUMPS))
        with self._referee.charging(cost):
            return self._budget.attempt(_STATES_FOR_A_COST, lambda: cost.steps(growth.function, texts))

    def _may_replace(self, cost: CostAnalysis, other: CostAnalysis) -> bool:
        self._judged.add(other.pattern.text)
        if not self._referee.same_matches(cost.pattern, other.pattern):
            return False
        with self._referee.charging(other):
            return self.upper_bounds(other)[0] <= self.upper_bounds(cost)[0]
