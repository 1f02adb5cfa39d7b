"""The sections for one operand: to automata by every route, and back."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TypeVar

from regalg.automata.antimirov import antimirov
from regalg.automata.automaton import Automaton
from regalg.automata.brzozowski import derivative_dfa
from regalg.automata.dfa import DFA
from regalg.automata.minimization import refine
from regalg.automata.nfa import NFA, SubsetConstruction, subset_construction
from regalg.automata.thompson import ThompsonConstruction, missing_rule, thompson_construction
from regalg.conversion.best import to_regex
from regalg.conversion.crosscheck import cross_check
from regalg.conversion.elimination import eliminate, indices_in_order
from regalg.conversion.kleene import kleene_recursion
from regalg.core.terms import Regex
from regalg.notations.expression import Expression
from regalg.proofs.justification import justified
from regalg.render.blocks import Heading, Sentence, Table, TooLargeError
from regalg.render.report import slides
from regalg.render.report.model import Content, Figure, Item, Section, Slide, Source, illustrated, within_room
from regalg.render.steps.to_expressions import findings
from regalg.render.transition_tables import outline, transition_table
from regalg.render.working import blocks_of
from regalg.simplifier import simplify_expression

A = TypeVar("A", bound=Automaton)

# The states that each construction has room for, unless it is forced.
_MOST_STATES = 5_000
_MOST_STATES_IN_CHECKING = 50_000
_MOST_REFINED = 300
_MOST_CHECKED = 30
_MOST_ELIMINATED = 20
_MOST_IN_KLEENE = 8


class Constructions:
    """Builds each automaton when a section first needs it, and only to a size that a page can hold."""

    def __init__(self, source: Source, force: bool, order: Sequence[str] = ()) -> None:
        self.source = source
        self._force = force
        self._order = order
        # A deterministic automaton keeps the names of its states.
        self._given_dfa = source.as_dfa() if isinstance(source, Automaton) else None

    def sections(self) -> Iterator[Section]:
        source = self.source
        if isinstance(source, Automaton):
            yield Section("The automaton", lambda: self._automaton("As given", self._given_dfa or source))
        else:
            yield Section("Parse tree", lambda: self._parse_tree(source))
            yield Section("Thompson's NFA", lambda: self._thompson_section(source))
            if missing_rule(source.tree):
                yield Section("Antimirov's NFA", lambda: self._derivatives("Partial derivatives", self._nfa))
        yield Section("Subset construction", self._subset_section)
        yield Section("Partition refinement", self._refinement)
        yield Section("Minimal DFA", lambda: self._automaton("The minimal DFA", self.minimal))
        yield Section("Derivative DFA", self._derivative_section)
        yield Section("Cross-check", self._cross_check)
        yield Section("State elimination", self._elimination)
        yield Section("Kleene's recursion", self._kleene)
        yield Section("Simplified expression", self._simplified)

    def _at_most(self, most: int, automaton: A) -> A:
        if (count := len(automaton.states)) > most and not self._force:
            raise TooLargeError(
                f"the {type(automaton).__name__} has {count:,} states, and there is room here for {most}"
            )
        return automaton

    @cached_property
    def _thompson(self) -> ThompsonConstruction:
        assert isinstance(self.source, Expression)
        with within_room(_MOST_STATES, self._force):
            return thompson_construction(self.source.tree)

    @cached_property
    def _nfa(self) -> NFA:
        if isinstance(self.source, Automaton):
            return NFA.of(self.source)
        with within_room(_MOST_STATES, self._force):
            return antimirov(self.source.term) if missing_rule(self.source.tree) else self._thompson.nfa

    @cached_property
    def _subsets(self) -> SubsetConstruction:
        with within_room(_MOST_STATES, self._force):
            return subset_construction(self._nfa)

    @cached_property
    def _dfa(self) -> DFA:
        return self._given_dfa or self._subsets.dfa

    @cached_property
    def _term(self) -> Regex:
        if isinstance(self.source, Expression):
            return self.source.term
        self._at_most(_MOST_CHECKED, self.minimal)
        return to_regex(self.source)

    @cached_property
    def _derivative_dfa(self) -> DFA:
        term = self._term
        with within_room(_MOST_STATES, self._force):
            return derivative_dfa(term)

    @cached_property
    def minimal(self) -> DFA:
        try:
            return self._dfa.minimize()
        except TooLargeError:
            if isinstance(self.source, Automaton):
                raise
            return self._derivative_dfa.minimize()

    def _automaton(self, caption: str, automaton: Automaton) -> Content:
        return Content([outline(automaton), Figure(caption, automaton), transition_table(automaton)])

    def _parse_tree(self, source: Expression) -> Content:
        words = "Each operator stands above its operands; · is concatenation."
        if source.mode != "fullmatch" or {"anchors", "lookaround"} & set(source.features):
            words += " Assertions have no node: this tree is that of an expression with the same strings."
        return Content([Sentence(words), Figure("The parse tree", source.tree)])

    def _thompson_section(self, source: Expression) -> Content:
        if operator := missing_rule(source.tree):
            words = (
                f"Thompson's construction has no rule for {operator}. Antimirov's, which is next, has one."
            )
            return Content([Sentence(words)])
        record = self._thompson
        items = illustrated(blocks_of(record), Figure("Thompson's NFA", record.nfa))
        return Content(items, slides.thompson_slides(record))

    def _subset_section(self) -> Content:
        if self._given_dfa:
            return Content([Sentence("The automaton is already deterministic, so it stays as it is.")])
        record = self._subsets
        figures = Figure("The NFA", record.nfa), Figure("The DFA of its subsets", record.table)
        return Content(illustrated(blocks_of(record), *figures), slides.subset_slides(record))

    def _refinement(self) -> Content:
        record = refine(self._at_most(_MOST_REFINED, self._dfa))
        # The next section opens with the last two blocks, the result.
        items = illustrated(list(blocks_of(record))[:-2], Figure("The DFA before merging", record.source))
        return Content(items, slides.refinement_slides(record))

    def _derivatives(self, caption: str, automaton: Automaton) -> Content:
        items = illustrated(blocks_of(automaton), Figure(caption, automaton, annotate=True))
        return Content(items, slides.derivative_slides(automaton))

    def _derivative_section(self) -> Content:
        content = self._derivatives("The DFA of the derivatives", self._derivative_dfa)
        if isinstance(self.source, Expression):
            return content
        opening = Sentence(("An expression for the automaton is ", self._term))
        return Content([opening, *content.items], content.slides)

    def _cross_check(self) -> Content:
        self._at_most(_MOST_CHECKED, self.minimal)
        with within_room(_MOST_STATES_IN_CHECKING, self._force):
            record = cross_check(self.source)
        figures = [Figure(f"The minimal DFA by {route}", dfa) for route, dfa in record.dfas.items()]
        items = [*figures, *findings(record)]
        if not record.renaming:
            return Content(items)
        left, right = record.dfas.values()
        return Content(items, slides.renaming_slides(left, right, record.renaming))

    def _elimination(self) -> Content:
        automaton = self.source if isinstance(self.source, Automaton) else self.minimal
        # A wrong order is an error even where the section has no room.
        indices_in_order(automaton, self._order)
        record = eliminate(self._at_most(_MOST_ELIMINATED, automaton), self._order, steps=True)
        stages = iter(record.stages)
        items: list[Item] = []
        for item in illustrated(blocks_of(record)):
            items.append(item)
            if isinstance(item, Heading) and (stage := next(stages, None)):
                items.append(Figure("", stage))
        return Content(items, slides.elimination_slides(record))

    def _kleene(self) -> Content:
        source = self.source
        if isinstance(source, Automaton) and (self._force or len(source.states) <= _MOST_IN_KLEENE):
            caption, automaton = "The automaton", source
        else:
            caption, automaton = "The minimal DFA", self._at_most(_MOST_IN_KLEENE, self.minimal)
        record = kleene_recursion(automaton, steps=True)
        items = illustrated(blocks_of(record), Figure(caption, automaton))
        return Content(items, slides.kleene_slides(record))

    def _simplified(self) -> Content:
        if isinstance(self.source, Automaton):
            return Content([Sentence(("The smallest expression found for the automaton is ", self._term))])
        record = justified(simplify_expression(self.source, steps=True))
        items = illustrated(blocks_of(record))
        if not record.steps:
            unchanged = [item for item in items if not isinstance(item, Table)]
            return Content([Sentence("No rewriting was needed."), *unchanged])
        return Content(items, [Slide("As written"), *(Slide(step.reason) for step in record.steps)])
