r"""Repair, guided by counterexamples.

The analysis of cost gives a slow text, and the parts that compete for it. Edits of those parts are tried in
turn. One is kept if the engine takes fewer steps on that text, and the pattern is proved to give the same
spans and groups as before. Then the analysis gives the next slow text, until there is none or no edit helps.
At the end, each edit that later ones made needless is taken back.

So `(\d+)+,` becomes `(\d+),`, which is no longer exponential, and then `(?<!\d)(\d+),`, which is linear.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import NamedTuple

from regalg.budget import WorkBudget, check_clock
from regalg.errors import ParseError
from regalg.notations.python.costs import analyse_cost
from regalg.notations.python.edits import Edit, carried_over, edited, undoing
from regalg.notations.python.parser import parse_pattern
from regalg.patterns import FUNCTIONS
from regalg.patterns.cost.analysis import CostAnalysis
from regalg.patterns.cost.growth import Cause, Growth
from regalg.rewriting.repair.attempts import attempt_edits
from regalg.rewriting.repair.judge import Judge
from regalg.rewriting.repair.searches import search_edits
from regalg.rewriting.repair.surroundings import Site

# Work is in the units of a `WorkBudget`: this is some seconds.
DEFAULT_WORK = 8_000_000

_STATES_FOR_A_COST = 100_000
_WORK_PER_CHARACTER = 50
_PUMPS = (8, 16)
# Doubling the pumps doubles the steps once more for each degree. This much of that shows a degree lost.
_SLOWER_GROWTH = 0.75
_FEWER_STEPS = 0.9


def repair(
    cost: CostAnalysis, functions: Sequence[str] = FUNCTIONS, work: int = DEFAULT_WORK
) -> CostAnalysis | None:
    r"""The cost of a repaired `pattern`, or None if no repair was found.

    For each of `functions` it gives the same spans and groups, and grows no faster. The worst of them grows
    more slowly.

    >>> repair(analyse_cost(parse_pattern(r"^(\w+\s?)*$"))).pattern.text
    '^(\\w++\\s?)*$'
    """
    worst = cost.worst(functions)
    if not worst.is_slow:
        return None
    repairer = _Repairer(functions, work)
    stages = [stage for stage in repairer.stages(cost) if repairer.ceilings(stage.cost)[0] < worst.degree]
    stages = [stage for stage in stages if stage.cost.is_no_slower_than(cost, functions)]
    check_clock("repairing")
    return repairer.pruned(min(stages, key=lambda s: repairer.ceilings(s.cost))) if stages else None


class _Stage(NamedTuple):
    """A pattern on the way, and the edits that would each take back one step towards it."""

    cost: CostAnalysis
    undos: list[Edit]


class _Repairer:
    def __init__(self, functions: Sequence[str], work: int) -> None:
        self._functions = functions
        self._budget = WorkBudget()
        self._budget.allow(work)
        self._work = work
        self._judge = Judge(functions, self._budget)
        self._judged: set[str] = set()

    def ceilings(self, cost: CostAnalysis) -> list[float]:
        return sorted((growth.ceiling for growth in cost.growths(self._functions)), reverse=True)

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
                stage = _Stage(
                    better, [*carried_over(stage.undos, edit), undoing(stage.cost.pattern.text, edit)]
                )
                yield stage
            elif growth.degree >= first:
                return
            else:
                stuck.add(growth.function)

    def pruned(self, stage: _Stage) -> CostAnalysis:
        """The stage's pattern, less the edits that it can do without."""
        cost, undos = stage
        self._budget.allow(self._work // 2)
        self._judged.clear()
        # The last edit was needed, or an earlier stage would have been chosen.
        undos = undos[:-1]
        while undos and self._budget:
            undo = undos.pop(0)
            plainer = self._edited(cost, undo)
            if plainer is None:
                continue
            with self._charging(plainer):
                is_as_fast = plainer.is_no_slower_than(cost, self._functions)
            if is_as_fast and self._judge.is_same(cost.pattern, plainer.pattern):
                cost, undos = plainer, carried_over(undos, undo)
        return cost

    def _improvement(self, cost: CostAnalysis, growth: Growth) -> tuple[Edit, CostAnalysis] | None:
        """The first edit that lowers the slow text's degree, or failing that, its steps."""
        before = self._steps(cost, growth)
        lesser = []
        for edit in _edits(Site(cost.pattern, growth)) if before else ():
            if not self._budget:
                break
            other = self._edited(cost, edit)
            after = self._steps(other, growth) if other else None
            if other is None or before is None or after is None:
                continue
            if after[1] * before[0] < _SLOWER_GROWTH * before[1] * after[0]:
                if self._may_replace(cost, other):
                    return edit, other
            elif after[1] < _FEWER_STEPS * before[1]:
                lesser.append((edit, other))
        return next((found for found in lesser if self._budget and self._may_replace(cost, found[1])), None)

    def _edited(self, cost: CostAnalysis, edit: Edit) -> CostAnalysis | None:
        """The edited pattern, unless it has been judged before or is soon seen to differ."""
        text = edited(cost.pattern.text, edit)
        if text in self._judged:
            return None
        self._budget.spend(_WORK_PER_CHARACTER * len(text))
        try:
            pattern = parse_pattern(text, cost.pattern.flags)
        except ParseError:
            return None
        return analyse_cost(pattern, _STATES_FOR_A_COST) if self._judge.may_be_same(pattern) else None

    def _steps(self, cost: CostAnalysis, growth: Growth) -> list[int] | None:
        assert growth.slow is not None
        texts = list(map(growth.slow.text, _PUMPS))
        with self._charging(cost):
            return self._budget.attempt(_STATES_FOR_A_COST, lambda: cost.steps(growth.function, texts))

    def _may_replace(self, cost: CostAnalysis, other: CostAnalysis) -> bool:
        self._judged.add(other.pattern.text)
        if not self._judge.is_same(cost.pattern, other.pattern):
            return False
        with self._charging(other):
            return self.ceilings(other)[0] <= self.ceilings(cost)[0]

    @contextmanager
    def _charging(self, cost: CostAnalysis) -> Iterator[None]:
        before = cost.work
        yield
        self._budget.spend(cost.work - before)


def _edits(site: Site) -> Iterator[Edit]:
    if site.growth.cause not in (Cause.SEARCHING, Cause.MATCHING_AGAIN):
        found = attempt_edits(site)
    elif site.growth.is_from_searching:
        found = chain(search_edits(site), attempt_edits(site))
    else:
        found = chain(attempt_edits(site), search_edits(site))
    return iter(dict.fromkeys(map(tuple, found)))
