"""Shortening a Python pattern without changing its language, or making it slower."""

from __future__ import annotations

from itertools import chain

import attrs

from regalg.budget import check_clock, current_limits, under
from regalg.core.collector import collector_paused
from regalg.core.terms import Regex
from regalg.errors import LimitError, RegalgError, UnsupportedError
from regalg.notations.expression import Expression
from regalg.notations.python.costs import grows_no_faster
from regalg.notations.python.flags import UNICODE, VERBOSE
from regalg.notations.python.parser import parse_pattern
from regalg.notations.python.printer import print_pattern
from regalg.notations.python.reader import read_pattern
from regalg.patterns.atomic_groups import is_atomic
from regalg.patterns.lowering import lower
from regalg.patterns.tree import WrittenPattern, nodes_of
from regalg.rewriting.drop_in.tidying import Change, tidy
from regalg.rewriting.shorten.growth_guard import GrowthGuard, guarded_functions, has_loop
from regalg.rewriting.shorten.long_choices import FACTORED, with_lists_replaced
from regalg.rewriting.shorten.pipeline import Pipeline
from regalg.rewriting.shorten.source_style import in_case_of
from regalg.rewriting.shorten.step_list import steps_of_changes, steps_to
from regalg.simplification.efforts import PatternEffort, effort_named
from regalg.simplification.steps import Simplification

# A guarded run may have one character of patterns judged for each so many states of a proof.
_STATES_PER_JUDGED_CHARACTER = 2


@collector_paused
def shorten_pattern(expression: Expression, *, effort: str = "normal", steps: bool = False) -> Simplification:
    r"""The shortest pattern found with the same language, under the same flags and mode, that is no slower.

    >>> print(shorten_pattern(read_pattern(r"^(?:\d+\w+)$")).text)
    \d\w+
    """
    allowed = effort_named(effort).pattern
    unchanged = Simplification(expression, expression.term, expression.text, len(expression.text))
    try:
        check_clock("shortening the pattern")
        found = _shortest(expression, allowed)
        if found is None:
            return _tidied(unchanged, effort, steps)
        pipeline, result = found
        term = pipeline.verified(result) if result else None
    except RegalgError:
        # Besides a limit, this can be a lookbehind: `re` reckons its width from its text, not its language.
        return unchanged
    if result is None or term is None:
        return unchanged
    working = steps_to(result, pipeline) if steps else ()
    return Simplification(expression, term, result.text, len(result.text), steps=working, pattern=result)


def shorten_term(term: Regex, *, effort: str = "normal") -> Regex:
    """An equal term whose Python pattern is no longer, and no slower."""
    try:
        source = read_pattern(print_pattern(term))
        result = shorten_pattern(source, effort=effort)
        shorter = lower(result.pattern) if result.pattern else result.term
        # A term forgets the order of its alternatives, so its own pattern is judged again.
        old, new = source.text, print_pattern(shorter)
        is_better = len(new) < len(old) and grows_no_faster(parse_pattern(new), parse_pattern(old))
    except (LimitError, UnsupportedError):
        return term
    return shorter if is_better else term


def _shortest(expression: Expression, effort: PatternEffort) -> tuple[Pipeline, WrittenPattern | None] | None:
    """A run and its result, if that is shorter. None if no run can be trusted to keep the pattern's speed."""
    source = expression.pattern or parse_pattern(expression.text, expression.flags)
    if _has_atomic_part(source):
        return None
    guard = GrowthGuard(source)
    if guard.is_out_of_reach:
        return None
    pipeline = Pipeline(expression, effort)
    pipeline.search()
    result = _shorter_text(pipeline)
    if result is None or not has_loop(result):
        return pipeline, result
    functions = guarded_functions(source, expression.mode)
    if guard.allows(result, functions):
        return pipeline, result
    if not guard.is_settled(functions):
        return None

    def is_allowed(text: str) -> bool:
        return bool(guard.budget) and guard.allows(parse_pattern(text, source.flags), functions)

    guard.budget.allow(effort.states // _STATES_PER_JUDGED_CHARACTER)
    pipeline = Pipeline(expression, effort, is_allowed)
    pipeline.search()
    result = _shorter_text(pipeline)
    return (pipeline, result) if result and guard.allows(result, functions) else None


def _tidied(unchanged: Simplification, effort: str, steps: bool) -> Simplification:
    """The pattern with its lists factored, and then tidied as a drop-in. Neither adds any ambiguity."""
    source = unchanged.source
    written = source.pattern or parse_pattern(source.text, source.flags)
    factored = written if _has_atomic_part(written) else with_lists_replaced(written)
    # The proofs of a drop-in would spend all their work inside a list, where there is nothing left to drop.
    run = tidy(factored, "spans", effort=effort if factored is written else "fast")
    if run.result is written:
        return unchanged
    first = [Change(FACTORED, written.text, factored.text, factored.text)] * (factored is not written)
    working = steps_of_changes(source, chain(first, run.changes()), run.result.text) if steps else ()
    return attrs.evolve(
        unchanged, text=run.result.text, size=len(run.result.text), steps=working, pattern=run.result
    )


def _has_atomic_part(pattern: WrittenPattern) -> bool:
    """Which strings such a part lets through depends on the order in it, which the rules do not keep."""
    return any(map(is_atomic, nodes_of(pattern.root)))


def _shorter_text(pipeline: Pipeline) -> WrittenPattern | None:
    """The best text, parsed afresh, if it beats the input. One with the flags written in is tried first."""
    source, given = pipeline.source, pipeline.style.given
    for flags in dict.fromkeys((given & (UNICODE | VERBOSE), given)):
        text = in_case_of(source, pipeline.printed(pipeline.best, flags))
        # The author's `(?:` is not worth giving up for its own two characters.
        if len(text) < len(source.text) and text != source.text.replace("(?:", "("):
            with under(current_limits()._replace(deadline=None)):
                result = parse_pattern(text, source.flags)
            if flags == given or pipeline.reads_back(result):
                return result
    return None
