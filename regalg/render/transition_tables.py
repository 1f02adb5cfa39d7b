"""An automaton as blocks: its transition table, and a sentence that sums it up."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from regalg.automata.automaton import Automaton
from regalg.automata.dfa import DFA
from regalg.automata.nfa import NFA
from regalg.budget import check_output
from regalg.core.charset import CharSet
from regalg.core.minterms import bits
from regalg.core.terms import Regex
from regalg.phrases import counted
from regalg.render.blocks import Sentence, Table, Text, braced

_MOST_STATES_NAMED = 12


def transition_table(automaton: Automaton, role: str = "result") -> Table:
    return table_of_moves(automaton, {"state": _marked(automaton)}, role=role)


def table_of_moves(
    automaton: Automaton,
    leading: Mapping[str, Sequence[Text]],
    names: Sequence[str] = (),
    role: str = "steps",
) -> Table:
    """A row for each state: the `leading` columns, then its targets, under their own names or `names`."""
    header: list[Text] = list(automaton.classes)
    names = names or automaton.states
    check_output(len(names) * len(header), "the table")
    if isinstance(automaton, NFA) and has_silent_moves(automaton):
        header.append("ε")
    cell = "".join if isinstance(automaton, DFA) else braced
    rows = [
        [*first, *(cell(names[to] for to in row[i]) if i in row else "-" for i in range(len(header)))]
        for *first, row in zip(*leading.values(), targets_by_column(automaton), strict=True)
    ]
    return Table([*leading, *header], rows, role)


def outline(automaton: Automaton) -> Sentence:
    """The size of the automaton, and where it starts and accepts."""
    start, accept = _named_or_counted(automaton.start), _named_or_counted(automaton.accept)
    size = counted(len(automaton.states), "state")
    return Sentence(f"The {type(automaton).__name__} has {size}. Start: {start}. Accepting: {accept}.")


def _named_or_counted(states: Sequence[str]) -> str:
    if len(states) > _MOST_STATES_NAMED:
        return counted(len(states), "state")
    return ", ".join(states) or "none"


def expressions_of(automaton: Automaton) -> Sequence[Regex] | None:
    return automaton.expressions if isinstance(automaton, NFA | DFA) else None


def _marked(automaton: Automaton) -> list[str]:
    starts, names = set(automaton.initial), []
    for state, name in enumerate(automaton.states):
        mark = ("→" if state in starts else "") + ("*" if state in automaton.final else "")
        names.append(f"{mark} {name}" if mark else name)
    return names


def has_silent_moves(automaton: Automaton) -> bool:
    return any(label is None for edges in automaton.edges for label, _ in edges)


def targets_by_column(automaton: Automaton) -> list[dict[int, list[int]]]:
    """For each state, its targets by the index of the class, rising. ε is the column after the last."""
    if isinstance(automaton, DFA):
        return [{column: [target] for column, target in row.items()} for row in automaton.rows]
    nfa = NFA.of(automaton)
    columns: dict[CharSet | None, list[int]] = {None: [len(nfa.classes)]}
    columns.update((label, [*bits(mask)]) for label, mask in nfa.minterms.masks.items())
    check_output(sum(len(columns[label]) for edges in nfa.edges for label, _ in edges), "the table")
    rows = []
    for edges in nfa.edges:
        row: dict[int, list[int]] = {}
        moves = {(column, target) for label, target in edges for column in columns[label]}
        for column, target in sorted(moves):
            row.setdefault(column, []).append(target)
        rows.append(row)
    return rows
