"""Telling which automata are deterministic as they stand."""

from __future__ import annotations

from regalg.automata.automaton import Automaton
from regalg.automata.dfa import DFA
from regalg.automata.nfa import NFA
from regalg.budget import check_output
from regalg.core.minterms import bits


def moves_by_column(automaton: Automaton) -> list[dict[int, list[int]]]:
    """For each state, its targets by the index of the class, rising. ε is the column after the last."""
    if isinstance(automaton, DFA):
        return [{column: [target] for column, target in row.items()} for row in automaton.rows]
    nfa = NFA.of(automaton)
    columns = {
        None: [len(nfa.classes)],
        **{label: [*bits(mask)] for label, mask in nfa.minterms.masks.items()},
    }
    check_output(sum(len(columns[label]) for edges in nfa.edges for label, _ in edges), "the table")
    rows = []
    for edges in nfa.edges:
        row: dict[int, list[int]] = {}
        for column, target in sorted(
            {(column, target) for label, target in edges for column in columns[label]}
        ):
            row.setdefault(column, []).append(target)
        rows.append(row)
    return rows


def dfa_if_deterministic(nfa: NFA) -> Automaton:
    """The same states as a DFA, where there is one start, no ε move and no choice."""
    if len(nfa.initial) > 1 or any(label is None for edges in nfa.edges for label, _ in edges):
        return nfa
    moves = moves_by_column(nfa)
    if any(len(targets) > 1 for row in moves for targets in row.values()):
        return nfa
    rows = [{column: targets[0] for column, targets in row.items()} for row in moves]
    return DFA(nfa.states, nfa.classes, rows, nfa.final, nfa.initial[0])
