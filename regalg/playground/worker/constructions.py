"""The constructions that can be opened."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from regalg.api.answers import Answer
from regalg.api.automata import dfa_answer, nfa_answer
from regalg.api.check import check_answer
from regalg.api.combine import combine_answer
from regalg.api.grammar import grammar_answer
from regalg.api.operands import Operands
from regalg.api.patterns.drop_in import drop_in_answer
from regalg.api.regex import regex_answer
from regalg.api.simplify import simplify_answer
from regalg.automata.automaton import Automaton
from regalg.automata.minimization import TableFilling
from regalg.automata.nfa import NFA
from regalg.automata.thompson import missing_rule
from regalg.budget import at_most_states
from regalg.conversion.elimination import ArdenSolution
from regalg.notations.expression import Expression
from regalg.playground.worker.panel import OF_AN_AUTOMATON, OF_WORKING, Panel, Shown, showing
from regalg.playground.worker.question import Question
from regalg.render.blocks import Block, Heading, Sentence, Table, spans
from regalg.render.report import slides
from regalg.render.report.constructions import Constructions
from regalg.render.report.model import Content, Figure, Item, Slide, illustrated
from regalg.render.steps.to_automata import epsilon_removal_blocks
from regalg.render.working import blocks_of

_MOST_STATES = 5_000


class _Offer(NamedTuple):
    """The report's section of this title is shown if it has one, and otherwise `content` of the answer."""

    title: str
    # It takes `steps`, and its answer can be saved under the `endings`.
    job: Callable[..., Answer]
    endings: Sequence[str] = OF_WORKING
    content: Callable[[Answer], Content] | None = None

    def answer(self) -> Answer:
        with at_most_states(_MOST_STATES):
            return self.job(steps=True)

    def show(self, _effort: str) -> Shown:
        return Shown((self.content or _as_printed)(self.answer()))


def constructions(question: Question) -> Iterator[Panel]:
    operands = question.operands
    sections = {}
    if len(operands.items) == 1:
        sections = {section.title: section for section in Constructions(operands.items[0], False).sections()}
        groups = {
            "To an NFA" if isinstance(operands.items[0], Expression) else "As given": _to_nfa(operands),
            "To a DFA": _to_dfa(operands),
            "To an expression": _to_expression(question),
            "More": _others(operands),
        }
    else:
        operations = {"Intersection": "and", "Union": "or", "Difference": "minus"}
        groups = {"Combine": _combinations(operands, operations)}
    for group, offers in groups.items():
        for offer in offers:
            show = showing(sections[offer.title]) if offer.title in sections else offer.show
            yield Panel(offer.title, group, show, offer.answer, offer.endings)


def _to_nfa(operands: Operands) -> Iterator[_Offer]:
    (item,) = operands.items
    build = partial(nfa_answer, operands)
    removal = _Offer(
        "Removing ε moves",
        partial(build, remove_epsilon=True),
        OF_AN_AUTOMATON,
        partial(_epsilon_removal, operands),
    )
    if isinstance(item, Automaton):
        yield _Offer("The automaton", build, OF_AN_AUTOMATON)
        if any(label is None for leaving in item.edges for label, _ in leaving):
            yield removal
        return
    yield _Offer("Parse tree", build, ())
    if not missing_rule(item.tree):
        yield _Offer("Thompson's NFA", build, OF_AN_AUTOMATON)
        yield removal
    yield _Offer("Antimirov's NFA", partial(build, "antimirov"), OF_AN_AUTOMATON, _partial_derivatives)


def _to_dfa(operands: Operands) -> Iterator[_Offer]:
    (item,) = operands.items
    # Where Thompson has no rule, the report takes the subsets of Antimirov's NFA, and no one command does.
    is_past_thompson = isinstance(item, Expression) and bool(missing_rule(item.tree))
    endings = () if is_past_thompson else OF_AN_AUTOMATON
    build = partial(
        dfa_answer, operands, None if is_past_thompson or isinstance(item, Automaton) else "subset"
    )
    yield _Offer("Subset construction", build, endings)
    yield _Offer("Derivative DFA", partial(dfa_answer, operands, "derivative"), OF_AN_AUTOMATON)
    yield _Offer("Partition refinement", partial(build, minimize=True), endings)
    by_table = partial(build, minimize=True, minimize_by="table")
    yield _Offer("Table filling", by_table, OF_AN_AUTOMATON, _table_filling)


def _to_expression(question: Question) -> Iterator[_Offer]:
    operands = question.operands
    yield _Offer("State elimination", partial(regex_answer, operands, "elimination"))
    yield _Offer("Arden's rule", partial(regex_answer, operands, "arden"), content=_equations)
    yield _Offer("Kleene's recursion", partial(regex_answer, operands, "kleene"))
    if isinstance(operands.items[0], Expression):
        yield _Offer("Simplified expression", partial(simplify_answer, operands))
    if question.is_about_patterns:
        yield _Offer(
            "Drop-in changes", lambda steps: drop_in_answer(question.as_written, "groups", steps=steps)
        )


def _others(operands: Operands) -> Iterator[_Offer]:
    yield _Offer("Grammar", partial(grammar_answer, operands), (".jff", *OF_WORKING))
    yield from _combinations(operands, {"Complement": "not", "Reversal": "reverse"})
    yield _Offer("Cross-check", partial(check_answer, operands))


def _combinations(operands: Operands, operations: Mapping[str, str]) -> Iterator[_Offer]:
    endings = OF_AN_AUTOMATON if any(isinstance(item, Automaton) for item in operands.items) else OF_WORKING
    for title, operation in operations.items():
        yield _Offer(title, partial(combine_answer, operands, operation), endings)


# A command's working with pictures and steps, for the constructions that the report has no section on.


def _partial_derivatives(answer: Answer) -> Content:
    built = answer.subject
    assert isinstance(built, NFA)
    figure = Figure("Partial derivatives", built, annotate=True)
    return Content(illustrated(blocks_of(built), figure), slides.derivative_slides(built))


def _epsilon_removal(operands: Operands, answer: Answer) -> Content:
    source, built = nfa_answer(operands).subject, answer.subject
    assert isinstance(source, NFA)
    assert isinstance(built, NFA)
    figures = Figure("With ε moves", source), Figure("Without them", built)
    items = illustrated(epsilon_removal_blocks(source, built), *figures)
    return Content(items, slides.epsilon_removal_slides(source, built))


def _table_filling(answer: Answer) -> Content:
    record = answer.working[-1]
    assert isinstance(record, TableFilling)
    items = illustrated(blocks_of(record), Figure("The DFA before merging", record.entrants))
    return Content([*items, Figure("The minimal DFA", record.dfa)], slides.table_filling_slides(record))


def _equations(answer: Answer) -> Content:
    record = answer.working[-1]
    assert isinstance(record, ArdenSolution)
    items = illustrated(blocks_of(record), Figure("The automaton", record.automaton))
    return Content(items, _by_first_cell(items))


def _as_printed(answer: Answer) -> Content:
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
