"""The note that warns against pasting a shortened pattern over its source."""

from __future__ import annotations

from collections.abc import Sequence

from regalg.core.terms import Regex
from regalg.notations.python.parser import parse_pattern
from regalg.notations.textbook.printer import print_neutral
from regalg.notes import note
from regalg.patterns import FUNCTIONS
from regalg.patterns.tree import WrittenPattern
from regalg.rewriting.shorten.side_effects import finds_other_spans, lost_features, searches_slower
from regalg.simplification.steps import Simplification
from regalg.simplifier import as_pattern

_ADVICE = (
    "its groups, and what search or match finds, may differ; "
    "for a pattern to paste over the input, pass --same groups"
)
_OTHER_MATCHES = "prefers other matches"
_NEW_CAPTURES = "has more captures"


def note_side_effects(result: Simplification, functions: Sequence[str]) -> None:
    """`result` is a shortened pattern, or else a neutral answer, which may be taken for one."""
    if result.source.pattern and result.pattern:
        lead = "the result accepts the same strings, but"
        changes = _changes_of_shortening(result, result.source.pattern, result.pattern, functions)
    elif before := as_pattern(result.source.text):
        lead = "as a Python pattern, the result"
        changes = _changes_of_neutral_answer(before, result.term)
    else:
        return
    if changes:
        note(f"{lead} {', and '.join(changes)}: {_ADVICE}")


def _changes_of_shortening(
    result: Simplification, before: WrittenPattern, after: WrittenPattern, functions: Sequence[str]
) -> list[str]:
    lost = lost_features(result)
    changes = [f"lacks the input's {', '.join(lost)}"] if lost else []
    if after.group_count > before.group_count:
        changes.append(_NEW_CAPTURES)
    if "anchors" in lost and searches_slower(before, after):
        changes.append("is slower to search with")
    # The loss of anything else accounts for other matches already.
    if set(lost) <= {"captures"}:
        differ = finds_other_spans(before, after, functions)
        if differ or (differ is None and not changes):
            changes.append(_OTHER_MATCHES if differ else "may prefer other matches")
    return changes


def _changes_of_neutral_answer(before: WrittenPattern, result: Regex) -> list[str]:
    """The user may be a student, for whom brackets only group. So only a first capture is worth a word."""
    after = parse_pattern(print_neutral(result))
    changes = [_NEW_CAPTURES] if after.group_count > before.group_count == 0 else []
    if finds_other_spans(before, after, FUNCTIONS):
        changes.append(_OTHER_MATCHES)
    return changes
