"""The panels that are shown without being asked for, the quickest first."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial
from html import escape
from itertools import islice

from regalg.api.automata import AutomatonAnswer, dfa_answer
from regalg.api.compare import equiv_answer
from regalg.api.operands import Operands
from regalg.api.patterns.cost import Cost, cost
from regalg.api.patterns.drop_in import drop_in_answer
from regalg.api.prove import prove_answer
from regalg.api.regex import regex_answer
from regalg.api.simplify import SimplifiedAnswer, simplify_answer
from regalg.api.words import words
from regalg.automata.automaton import Automaton
from regalg.budget import at_most_states
from regalg.notations.expression import Expression
from regalg.notations.typed_words import listed_word
from regalg.notes import collected
from regalg.patterns.cost.reasons import formula
from regalg.playground.worker.panel import OF_AN_AUTOMATON, OF_WORKING, Panel, Shown, showing
from regalg.playground.worker.question import Question
from regalg.render.blocks import Code, Sentence, listed
from regalg.render.report.comparison import comparison_sections
from regalg.render.report.model import Content, Figure, Item
from regalg.render.transition_tables import outline, transition_table

_MOST_STATES = 2_000
_MOST_STATES_IN_A_TABLE = 16
_MOST_WORDS = 10
_MOST_EXAMPLES = 6
_LONGEST_WORD = 200
_SIDES = ("Left", "Right")


def overview(question: Question) -> Iterator[Panel]:
    operands = question.operands
    yield Panel("Read as", "summary", lambda _: _reading(operands))
    if len(operands.items) == 2:
        yield from _comparison(question)
        return
    minimal = partial(_minimal_dfa, operands)
    yield Panel("Minimal DFA", "beside", lambda _: _picture(minimal()), minimal, OF_AN_AUTOMATON)
    if not question.is_about_patterns:
        title = "Simplified" if isinstance(operands.items[0], Expression) else "As an expression"
        yield Panel(title, "summary", partial(_smallest, operands))
    yield Panel("Words", "summary", lambda _: _words(operands))
    if question.is_about_patterns:
        yield from pattern_panels(question)


def _reading(operands: Operands) -> Shown:
    items: list[Item] = []
    for side, item in zip(_SIDES, operands.items, strict=False):
        label = f"{side}: " if len(operands.items) > 1 else ""
        if isinstance(item, Automaton):
            items.append(Sentence(label + str(outline(item).text)))
        else:
            items.append(Sentence((label, Code(item.text) if operands.notation.is_pattern else item.tree)))
    if operands.notation.is_pattern:
        items.append(Sentence("Python notation. Its words are those that re.fullmatch accepts."))
    elif any(isinstance(item, Expression) for item in operands.items):
        items.append(Sentence("Textbook notation, where + is union."))
    return Shown(Content(items))


def _minimal_dfa(operands: Operands) -> AutomatonAnswer:
    with at_most_states(_MOST_STATES):
        return dfa_answer(operands, minimize=True)


def _picture(answer: AutomatonAnswer) -> Shown:
    automaton = answer.automaton
    table = [transition_table(automaton)] if len(automaton.states) <= _MOST_STATES_IN_A_TABLE else []
    return Shown(Content([Figure(outline(automaton).text, automaton), *table]))


def _words(operands: Operands) -> Shown:
    """The first words; but those of a pattern differ only in their last letter, so it gets varied ones."""
    with at_most_states(_MOST_STATES):
        found = words(operands.languages[0])
        first = list(islice(found, _MOST_WORDS + 1))
        if operands.notation.is_pattern and len(first) > _MOST_WORDS:
            return Shown(Content([_some_of(found.examples(_MOST_EXAMPLES), operands, is_all=False)]))
    return Shown(Content([_some_of(first[:_MOST_WORDS], operands, is_all=len(first) <= _MOST_WORDS)]))


def _some_of(found: Sequence[str], operands: Operands, *, is_all: bool) -> Sentence:
    short = [word for word in found if len(word) <= _LONGEST_WORD]
    if not short:
        return Sentence("It has none." if is_all and not found else "They are too long to show.")
    shown = listed([Code(listed_word(word, operands.notation)) for word in short], " ")
    return Sentence((*shown, " and no others" if is_all and len(short) == len(found) else " …"))


def _smallest(operands: Operands, effort: str) -> Shown:
    job = simplify_answer if isinstance(operands.items[0], Expression) else regex_answer
    answer = job(operands, effort=effort)
    is_minimal = isinstance(answer, SimplifiedAnswer) and answer.minimal
    items = [Sentence(Code(answer.regex))]
    if is_minimal:
        items.append(Sentence("Nothing smaller exists."))
    return Shown(Content(items), is_provisional=effort == "fast" and not is_minimal)


def _comparison(question: Question) -> Iterator[Panel]:
    operands = question.operands
    verdict, *reasons = comparison_sections(operands.items[0], operands.items[1], force=False)
    answer = equiv_answer(operands)
    yield Panel(verdict.title, "beside", lambda _: Shown(verdict.make(), yes=answer.yes))
    if question.is_about_patterns:
        yield matches_panel(question)
    working = partial(prove_answer, operands) if answer.yes else partial(equiv_answer, operands, steps=True)
    for section in reasons:
        endings = OF_WORKING if section is reasons[0] else ()
        yield Panel(section.title, "below", showing(section), working, endings)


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
