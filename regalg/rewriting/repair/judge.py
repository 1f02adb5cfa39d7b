"""Whether an edit keeps the spans and groups. Most do not, and fail on a text that refuted an earlier one."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from regalg.budget import Meter, WorkBudget
from regalg.errors import UnsupportedError
from regalg.patterns.order.decision import Difference, first_difference
from regalg.patterns.order.engine import Engine, side_of
from regalg.patterns.order.normal_form import NormalForms
from regalg.patterns.tree import WrittenPattern

_STATES_FOR_A_PROOF = 40_000
_MOST_WITNESSES = 8


class Judge:
    """Judges the edits of patterns that all give the same spans and groups, under `functions`."""

    def __init__(self, functions: Sequence[str], budget: WorkBudget) -> None:
        self._functions = functions
        self._budget = budget
        self._differences: list[Difference] = []

    def is_same(self, known: WrittenPattern, other: WrittenPattern) -> bool:
        """True only with a proof."""

        def prove(meter: Meter) -> bool:
            difference = first_difference(known, other, "groups", self._functions, meter)
            if difference:
                self._differences = [difference, *self._differences][:_MOST_WITNESSES]
            return difference is None

        return self._within_budget(prove)

    def may_be_same(self, other: WrittenPattern) -> bool:
        def agree(meter: Meter) -> bool:
            forms = NormalForms(meter)
            side = side_of(other, range(1, other.group_count + 1), forms)
            matches = Engine([side], forms, meter).matches
            return all(
                tuple(matches(side, known.function, known.witness or "", other.group_count)) == known.left
                for known in self._differences
            )

        return not self._differences or self._within_budget(agree)

    def _within_budget(self, question: Callable[[Meter], bool]) -> bool:
        def ask() -> bool:
            meter = Meter("proving a repair")
            try:
                return question(meter)
            except UnsupportedError:
                return False
            finally:
                self._budget.spend(meter.work)

        return bool(self._budget.attempt(_STATES_FOR_A_PROOF, ask))
