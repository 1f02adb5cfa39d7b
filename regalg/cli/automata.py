"""The commands that build automata: nfa, dfa and check."""

from __future__ import annotations

from collections.abc import Sequence

import click

from regalg.automata.antimirov import antimirov
from regalg.automata.automaton import Automaton
from regalg.automata.brzozowski import derivative_dfa
from regalg.automata.dfa import DFA
from regalg.automata.minimization import refine
from regalg.automata.nfa import NFA
from regalg.automata.subsets import subset_construction
from regalg.automata.thompson import thompson_construction
from regalg.cli.answering import Answer, Note, answer_each, deliver
from regalg.cli.deciding import verdict_data
from regalg.cli.operands import Operands, read_operands
from regalg.cli.options import ANNOTATE, FORCE, FORMAT, OUTPUT, READING, STEPS, command
from regalg.cli.settings import NO, YES, Settings
from regalg.cli.wording import describe_word
from regalg.core.charset import CharSet
from regalg.files.json_format import to_json
from regalg.files.table_format import format_table
from regalg.notations.expression import Expression
from regalg.render.blocks import Heading, counted

# A larger alphabet is shown as classes of letters that behave alike, not as a column for each.
_MOST_LETTER_COLUMNS = 128


def _columns(settings: Settings, operands: Operands) -> list[CharSet]:
    """The sets that the table must have columns for, whether or not an edge reads them."""
    (item,) = operands.items
    alphabet = settings.alphabet
    if alphabet is None and isinstance(item, Expression) and item.needs_alphabet:
        alphabet = item.alphabet
    if alphabet is None:
        return []
    return [*map(CharSet.single, alphabet)] if len(alphabet) <= _MOST_LETTER_COLUMNS else [alphabet]


def _deliver(settings: Settings, operands: Operands, automaton: Automaton, working: Sequence[object]) -> int:
    answer = Answer(
        lambda: format_table(automaton),
        lambda: to_json(automaton),
        syntax=operands.syntax,
        alphabet=operands.alphabet,
        working=working,
        subject=automaton,
    )
    return deliver(settings, answer)


@command(*READING, STEPS, FORMAT, OUTPUT, FORCE, ANNOTATE)
@click.argument("expr")
@click.option(
    "--method",
    type=click.Choice(["thompson", "linked", "top-down", "antimirov"]),
    help="Thompson's construction with merged states (the default), with ε links or top-down, "
    "or Antimirov's partial derivatives.",
)
def nfa(settings: Settings, expr: str, method: str | None) -> int:
    """Build an NFA and print its transition table.

    An automaton file is printed as it is, so -o converts or draws it.

    \b
    Examples:
      regalg nfa '(a|b)*abb'
      regalg nfa '(a|b)*abb' --method antimirov --steps
      regalg nfa '(a|b)*abb' -o nfa.jff
    """

    def solve(arguments: Sequence[str], note: Note) -> int:
        operands = read_operands(settings, arguments, on_note=note)
        (item,) = operands.items
        columns = _columns(settings, operands)
        if isinstance(item, Automaton) and method is None:
            given = NFA.of(item, columns)
            return _deliver(settings, operands, given, [given])
        source = operands.expression()
        if method == "antimirov":
            built = antimirov(source.term, alphabet=columns)
            return _deliver(settings, operands, built, [built])
        form = "merged" if method in (None, "thompson") else str(method)
        record = thompson_construction(source.tree, form, columns)
        return _deliver(settings, operands, record.nfa, [record])

    return answer_each(settings, [expr], solve)


@command(*READING, STEPS, FORMAT, OUTPUT, FORCE, ANNOTATE)
@click.argument("a")
@click.option(
    "--method",
    type=click.Choice(["derivative", "subset"]),
    help="Default: derivative for an expression, subset for an automaton.",
)
@click.option("--minimize", is_flag=True, help="Merge equivalent states.")
@click.option("--complete", is_flag=True, help="Add a dead state, so that no move is missing.")
def dfa(settings: Settings, a: str, method: str | None, minimize: bool, complete: bool) -> int:
    """Build a DFA and print its transition table.

    \b
    Examples:
      regalg dfa '(a|b)*abb' --steps
      regalg dfa '(a|b)*abb' --method subset --minimize --steps
      regalg dfa examples/ends-in-abb.jff --minimize -o dfa.svg
    """

    def solve(arguments: Sequence[str], note: Note) -> int:
        operands = read_operands(settings, arguments, on_note=note)
        built, working = _determinized(operands, method, _columns(settings, operands))
        if minimize and settings.steps:
            refinement = refine(built)
            built, working = refinement.dfa, [*working, refinement]
        else:
            built = built.minimize() if minimize else built.trim()
        if complete and (completed := built.complete()) is not built:
            built, working = completed, [*working, Heading("Completion"), completed]
        return _deliver(settings, operands, built, working or [built])

    return answer_each(settings, [a], solve)


def _determinized(operands: Operands, method: str | None, columns: list[CharSet]) -> tuple[DFA, list[object]]:
    (item,) = operands.items
    if method == "derivative" or (method is None and isinstance(item, Expression)):
        built = derivative_dfa(operands.expression().term, alphabet=columns)
        return built, [built]
    if isinstance(item, Expression):
        thompson = thompson_construction(item.tree, alphabet=columns)
        record = subset_construction(thompson.nfa)
        return record.dfa, [thompson, record]
    # A file that is already deterministic keeps the names of its states.
    if method is None and (given := NFA.of(item, columns).as_dfa()):
        return given, []
    record = subset_construction(NFA.of(item, columns))
    return record.dfa, [record]


@command(*READING, STEPS, FORMAT, OUTPUT)
@click.argument("a")
def check(settings: Settings, a: str) -> int:
    """Run every construction on A, and say whether they agree.

    Builds the minimal DFA by Thompson and subsets and by derivatives, matches their states, and goes back
    to an expression by state elimination and by Kleene's recursion.

    \b
    Examples:
      regalg check '(a|b)*abb'
      regalg check examples/ends-in-abb.jff --steps
    """
    from regalg.conversion.crosscheck import cross_check

    def solve(arguments: Sequence[str], note: Note) -> int:
        operands = read_operands(settings, arguments, on_note=note)
        result = cross_check(operands.items[0])
        count = len(result.by_subsets.states)
        lines = [f"{result.first_route}: a minimal DFA of {counted(count, 'state')}"]
        for comparison in result.comparisons:
            verdict = comparison.verdict
            if verdict.witness is not None:
                does = "accepts" if verdict.accepted_by == "right" else "rejects"
                finding = f"DISAGREES: it alone {does} {describe_word(verdict.witness, operands.syntax)}"
            elif isinstance(comparison.result, DFA):
                finding = "an isomorphic minimal DFA" if verdict else "DISAGREES: the DFAs are not isomorphic"
            else:
                finding = "an expression with the same language"
            lines.append(f"{comparison.route}: {finding}")
        lines.append("all constructions agree" if result.verdict else "the constructions disagree")
        answer = Answer(
            lambda: "\n".join(lines),
            lambda: {**verdict_data(result.verdict), "states": count},
            YES if result.verdict else NO,
            operands.syntax,
            operands.alphabet,
            [result],
        )
        return deliver(settings, answer)

    return answer_each(settings, [a], solve)
