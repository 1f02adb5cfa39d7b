"""Writing transition tables."""

from __future__ import annotations

import re

from regalg.automata.automaton import Automaton
from regalg.budget import check_output
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.files.labels import spell_label
from regalg.notations.textbook.letters import plain_letter
from regalg.render.columns import align
from regalg.render.set_labels import Legend, class_or_difference
from regalg.render.transition_tables import targets_by_column

_PLAIN_NAME = re.compile(r"(?![ØøφϕΦ]$)\w[\w'.]*")
_SET_OR_PAIR = re.compile(r"\{[\w',.]+\}|\([\w'.]+,[\w'.]+\)")
_ESCAPED_IN_NAMES = frozenset('"\\')


def format_table(automaton: Automaton) -> str:
    """The table in aligned columns, and a legend if a heading is too long, with no newline at its end.

    >>> import regalg
    >>> print(format_table(regalg.derivative_dfa(regalg.parse("ab*"))))
           a   b
    -> q0  q1  -
    *  q1  -   q1
    """
    rows = _cells(automaton, "->", "-")
    legend = Legend()
    rows[0] = list(map(legend.shorten, rows[0]))
    width = max(len(marker) for marker, *_ in rows)
    lines = align([[f"{marker:{width}} {name}", *cells] for marker, name, *cells in rows])
    return "\n".join([*lines, "", *legend.take_lines()]).rstrip("\n")


def format_delimited_table(automaton: Automaton, delimiter: str) -> str:
    """The table as CSV or TSV. `->` and `-` would begin formulas, so it has `→` and empty cells."""
    from regalg.files.sheets import format_sheet

    rows = _cells(automaton, "→", "")
    rows[0][1] = "state"
    check_output(sum(len(cell) for row in rows for cell in row), "the table")
    return format_sheet(rows, delimiter)


def _cells(automaton: Automaton, arrow: str, no_move: str) -> list[list[str]]:
    """The header and a row for each state: markers, name, and a cell for each column."""
    moves = targets_by_column(automaton)
    labels = list(map(_heading, automaton.classes))
    # A header needs a column, even where the alphabet is empty.
    if not labels or any(len(labels) in row for row in moves):
        labels.append("ε")
    check_output(len(moves) * len(labels), "the table")
    has_sets = any(len(targets) > 1 for row in moves for targets in row.values())
    names = [_spell_name(name, has_sets) for name in automaton.states]
    initial = set(automaton.initial)
    rows = [["", "", *labels]]
    for state, row in enumerate(moves):
        cells = [no_move] * len(labels)
        for column, targets in row.items():
            listed = ",".join([names[target] for target in targets])
            cells[column] = f"{{{listed}}}" if len(targets) > 1 else listed
        marks = (arrow if state in initial else "") + ("*" if state in automaton.final else "")
        rows.append([marks, names[state], *cells])
    return rows


def _heading(chars: CharSet) -> str:
    return spell_label(chars) if chars.letter or chars == ALL_CHARS else class_or_difference(chars)


def _spell_name(name: str, has_sets: bool) -> str:
    """A name such as {x,y} or (x,y) needs quotes only where it could be taken for a set of states."""
    if _PLAIN_NAME.fullmatch(name) or (_SET_OR_PAIR.fullmatch(name) and not has_sets):
        return name
    return '"' + "".join(" " if char == " " else plain_letter(char, _ESCAPED_IN_NAMES) for char in name) + '"'
