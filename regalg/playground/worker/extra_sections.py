"""A command's working with pictures and steps, for the constructions that the report has no section on."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from regalg.api.answers import Answer
from regalg.api.automata import nfa_answer
from regalg.api.operands import Operands
from regalg.automata.automaton import Automaton
from regalg.automata.nfa import NFA
from regalg.automata.table_filling import TableFilling
from regalg.conversion.arden import ArdenSolution
from regalg.render.blocks import Block, Heading, Sentence, Table, spans
from regalg.render.report import slides
from regalg.render.report.model import Content, Figure, Item, Slide, illustrated
from regalg.render.steps.to_automata import epsilon_removal_blocks
from regalg.render.working import blocks_of


def partial_derivatives(answer: Answer) -> Content:
    built = answer.subject
    assert isinstance(built, NFA)
    figure = Figure("Partial derivatives", built, annotate=True)
    return Content(illustrated(blocks_of(built), figure), slides.derivative_slides(built))


def epsilon_removal(operands: Operands, answer: Answer) -> Content:
    source, built = nfa_answer(operands).subject, answer.subject
    assert isinstance(source, NFA)
    assert isinstance(built, NFA)
    figures = Figure("With ε moves", source), Figure("Without them", built)
    items = illustrated(epsilon_removal_blocks(source, built), *figures)
    return Content(items, slides.epsilon_removal_slides(source, built))


def table_filling(answer: Answer) -> Content:
    record = answer.working[-1]
    assert isinstance(record, TableFilling)
    items = illustrated(blocks_of(record), Figure("The DFA before merging", record.entrants))
    return Content([*items, Figure("The minimal DFA", record.dfa)], slides.table_filling_slides(record))


def equations(answer: Answer) -> Content:
    record = answer.working[-1]
    assert isinstance(record, ArdenSolution)
    items = illustrated(blocks_of(record), Figure("The automaton", record.automaton))
    return Content(items, _by_first_cell(items))


def as_printed(answer: Answer) -> Content:
    """All of the working, with no steps, and a picture of the result if that is an automaton."""
    blocks = [block for record in answer.working for block in blocks_of(record)]
    items: list[Item] = list(_without_headings(blocks))
    if isinstance(answer.subject, Automaton):
        items.append(Figure("The result", answer.subject))
    return Content(items)


def _without_headings(blocks: Sequence[Block]) -> Iterable[Block]:
    """The panel has its own title, so the first goes, and the others lead into their parts."""
    for number, block in enumerate(blocks):
        if not isinstance(block, Heading):
            yield block
        elif number:
            yield Sentence((*spans(block.text), ":"))


def _by_first_cell(items: Iterable[Item]) -> list[Slide]:
    tables = [item for item in items if isinstance(item, Table) and item.role == "steps"]
    return [Slide(row[0]) for table in tables for row in table.rows]
