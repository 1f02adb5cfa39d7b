"""The backtracking cost of Python patterns, as `re` compiles them."""

from __future__ import annotations

from regalg.notations.python.re_quirks import merged_choices
from regalg.patterns.cost.analysis import CostAnalysis
from regalg.patterns.tree import WrittenPattern

# A limit under which one function takes at most some tenths of a second.
QUICK_STATES = 40_000


def analyse_cost(pattern: WrittenPattern, max_states: int | None = None) -> CostAnalysis:
    r"""The cost of each function of `re`. `max_states` tightens the limit in force.

    >>> from regalg.notations.python.parser import parse_pattern
    >>> cost = analyse_cost(parse_pattern(r"\s+$"))
    >>> cost.growth("match").name, cost.worst().function, cost.worst().slow
    ('linear', 'search', SlowText(parts=(('', ' '),), suffix='a'))
    """
    return CostAnalysis(pattern, merged_choices(pattern), max_states)
