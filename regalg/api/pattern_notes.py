"""The note that warns against pasting a shortened pattern over its source."""

from __future__ import annotations

from collections.abc import Sequence

from regalg.core.terms import Regex
from regalg.notations.python.parser import parse_pattern
from regalg.notations.textbook.neutral import print_neutral
from regalg.patterns import FUNCTIONS
from regalg.patterns.tree import WrittenPattern
from regalg.rewriting.shorten.side_effects import finds_other_spans, lost_features, searches_slower
from regalg.simplification.steps import Simplification

_ADVICE = "for a pattern to paste over the input, pass --same groups"
_OTHER_MATCHES = "prefers other matches"
_NEW_CAPTURES = "has more captures"


def notes_on_shortening(result: Simplification, functions: Sequence[str]) -> list[str]:
    before, after = result.source.pattern, result.pattern
    if before is None or after is None:
        return []
    lost = lost_features(result)
    changes = [f"lacks the input's {', '.join(lost)}"] * bool(lost)
    changes += [_NEW_CAPTURES] * (after.group_count > before.group_count)
    if "anchors" in lost and searches_slower(before, after):
        changes.append("is slower to search with")
    # The loss of anything else accounts for other matches already.
    if set(lost) <= {"captures"}:
        differ = finds_other_spans(before, after, functions)
        if differ or (differ is None and not changes):
            changes.append(_OTHER_MATCHES if differ else "may prefer other matches")
    return [f"the result accepts the same strings, but {_warning(changes)}"] if changes else []


def notes_on_neutral_answer(before: WrittenPattern, result: Regex) -> list[str]:
    """The user may be a student, for whom brackets only group. So only a first capture is worth a word."""
    after = parse_pattern(print_neutral(result))
    changes = [_NEW_CAPTURES] * (after.group_count > before.group_count == 0)
    changes += [_OTHER_MATCHES] * bool(finds_other_spans(before, after, FUNCTIONS))
    return [f"as a Python pattern, the result {_warning(changes)}"] if changes else []


def _warning(changes: Sequence[str]) -> str:
    return f"{', and '.join(changes)}: its groups, and what search or match finds, may differ; {_ADVICE}"
