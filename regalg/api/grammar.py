"""A right-linear grammar for an expression or an automaton."""

from __future__ import annotations

from collections.abc import Iterator

import attrs

from regalg.api.answers import JSON, Answer
from regalg.api.library import Language, SyntaxChoice, operands_of
from regalg.api.operands import Operands
from regalg.automata.antimirov import antimirov
from regalg.automata.automaton import Automaton
from regalg.files.regular_grammars.productions import Grammar
from regalg.files.regular_grammars.writer import (
    format_grammar,
    grammar_data,
    grammar_of,
    spelt_rules,
    variable_names,
)
from regalg.notations.registry import TEXTBOOK
from regalg.options import GrammarStyle, check_option
from regalg.render.blocks import Block, Code, Heading, Sentence, Table


@attrs.frozen
class GrammarAnswer(Answer):
    grammar: Grammar

    @property
    def subject(self) -> Grammar:
        return self.grammar

    def text(self) -> str:
        return format_grammar(self.grammar)

    def data(self) -> JSON:
        return grammar_data(self.grammar)


def grammar(subject: Language, *, syntax: SyntaxChoice | None = None, style: GrammarStyle = "text") -> str:
    """A right-linear grammar, as "text", "markdown" or a whole "latex" document.

    >>> print(grammar("(a+b)*ab"))
    S → aS | bS | aA
    A → bB
    B → ε
    """
    check_option("style", style, GrammarStyle)
    return format_grammar(grammar_answer(operands_of([subject], syntax)).grammar, style)


def grammar_answer(operands: Operands, *, steps: bool = False) -> GrammarAnswer:
    automaton = _automaton(operands)
    found = grammar_of(automaton)
    working = [automaton, *_blocks(automaton, found)] if steps else []
    # ε and ∅ are signs here even for a pattern.
    return GrammarAnswer(found, notation=TEXTBOOK, alphabet=operands.alphabet, working=working)


def _automaton(operands: Operands) -> Automaton:
    """An expression goes through Antimirov's NFA, which is small and has no ε move."""
    (item,) = operands.items
    if isinstance(item, Automaton):
        return item
    nfa = antimirov(item.term)
    return attrs.evolve(nfa, states=variable_names(len(nfa.states)))


def _blocks(automaton: Automaton, found: Grammar) -> Iterator[Block]:
    yield Heading("From the automaton to a grammar")
    yield Sentence(
        "Each state is a variable. A move from P to Q on a gives P → aQ, and an accepting P gives P → ε."
    )
    variables = set(found.variables)
    if dropped := [name for name in automaton.states if name not in variables]:
        yield Sentence(f"Dropped, as unreachable or dead: {', '.join(dropped)}.")
    if found.variables[0] not in automaton.states:
        yield Sentence(f"The new start symbol {found.variables[0]} leads to each start state.")
    rows = [[Code(head), Code(body)] for head, body in spelt_rules(found)]
    yield Table(["variable", "productions"], rows, "result")
