"""The panels about Python patterns as written, which need their matches and not their language."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from html import escape

from regalg.api.compare import equiv_answer
from regalg.api.operands import Operands
from regalg.api.patterns.cost import Cost, cost
from regalg.api.patterns.drop_in import drop_in_answer
from regalg.notes import collected
from regalg.patterns.cost.reasons import formula
from regalg.playground.worker.panel import Panel, Shown
from regalg.playground.worker.question import Question


def pattern_panels(question: Question) -> Iterator[Panel]:
    yield Panel("Drop-in simplification", "summary", lambda effort: _drop_in(question.as_written, effort))
    yield Panel("Backtracking cost", "beside", lambda _: _cost(question.as_written.patterns[0].text))


def matches_panel(question: Question) -> Panel:
    def show(_effort: str) -> Shown:
        answer = equiv_answer(question.as_written, same="groups")
        return Shown(_paragraph(answer.text()), answer.yes)

    return Panel("Matches and groups", "beside", show)


def _drop_in(patterns: Operands, effort: str) -> Shown:
    with collected() as notes:
        answer = drop_in_answer(patterns, "groups", effort=effort)
    is_same = answer.text() == patterns.patterns[0].text
    remark = "Nothing needless was found." if is_same else "It finds the same matches, with the same groups."
    html = _paragraph("", answer.text()) + _paragraph(remark)
    if effort != "fast":
        notes.pass_on()
    return Shown(html, is_provisional=effort == "fast")


def _cost(pattern: str) -> Shown:
    found = cost(pattern, fix=True)
    html = _paragraph(_summary(found))
    if found.spans:
        html += f"<p><code>{_marked(pattern, found.spans)}</code></p>"
    if found.reason:
        html += re.sub("`([^`]+)`", r"<code>\1</code>", _paragraph(f"Why: {found.reason}."))
    if found.slow:
        html += _paragraph(f"A slow text for {found.function}: ", formula(found.slow))
    if found.fixed is not None and found.fixed_cost:
        html += _paragraph("A fix, with the same matches and groups: ", found.fixed)
        html += _paragraph(f"That is {_summary(found.fixed_cost)}.")
    elif found.slow:
        html += _paragraph("No faster pattern with the same matches and groups was found.")
    return Shown(html, yes=found.yes)


def _summary(found: Cost) -> str:
    return str(found).partition("\n")[0]


def _marked(text: str, spans: Sequence[tuple[int, int]]) -> str:
    """The text with each span marked, unless it holds or overlaps one that is.

    >>> _marked("(<a+)+", [(0, 6), (2, 4)])
    '(&lt;<mark>a+</mark>)+'
    """
    html, done = "", 0
    for start, end in sorted(spans, key=lambda span: (span[1], -span[0])):
        if start >= done:
            html += f"{escape(text[done:start])}<mark>{escape(text[start:end])}</mark>"
            done = end
    return html + escape(text[done:])


def _paragraph(words: str, code: str = "") -> str:
    """Unlike a block of the report, this keeps every character of a pattern, so that it can be copied."""
    return f"<p>{escape(words)}{code and f'<code>{escape(code)}</code>'}</p>"
