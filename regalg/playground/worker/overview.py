"""The panels that are shown without being asked for, the quickest first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice

from regalg.api.automata import AutomatonAnswer, dfa_answer
from regalg.api.compare import equiv_answer
from regalg.api.operands import Operands
from regalg.api.prove import prove_answer
from regalg.api.regex import regex_answer
from regalg.api.simplify import SimplifiedAnswer, simplify_answer
from regalg.api.words import words
from regalg.automata.automaton import Automaton
from regalg.budget import at_most_states
from regalg.notations.expression import Expression
from regalg.notations.typed_words import listed_word
from regalg.playground.worker.panel import OF_AN_AUTOMATON, OF_WORKING, Panel, Shown, showing
from regalg.playground.worker.patterns import matches_panel, pattern_panels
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
