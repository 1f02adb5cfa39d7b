"""Telling apart the forms that people type: tables, five-tuples, edge lists, grammars and equations."""

from __future__ import annotations

import re
from collections.abc import Callable

from regalg.automata.nfa import NFA
from regalg.errors import ParseError
from regalg.files.documents.declarations import Declarations, take_declarations, with_colons
from regalg.files.documents.lines import NumberedLine, is_prose
from regalg.files.documents.markup import plain_lines
from regalg.files.moves import assemble, has_applications, is_move, read_edge_list, read_formulas
from regalg.files.other_tools import UnknownFormatError
from regalg.files.regular_grammars.equations import is_equation, read_equations
from regalg.files.regular_grammars.reader import is_rule, read_grammar
from regalg.files.sheets import DELIMITERS
from regalg.files.tables.cutting import has_bars
from regalg.files.tables.reader import read_table

# The first lines show the form. Trying all would add a fifth to the time for an edge list of 2,000.
_LINES_SAMPLED = 100


def read_typed_text(text: str, suffix: str) -> NFA:
    lines = with_colons(plain_lines(text, is_latex=suffix == ".tex"), _holds_move)
    # In a system, `F = aF` and `q0 = ε` are equations and declare nothing.
    declared, rest = take_declarations(lines, by_symbol=False)
    if _all_but_prose(rest, is_equation) and not has_applications(rest):
        return read_equations(rest, declared)
    declared, rest = take_declarations(lines)
    is_sheet = suffix in DELIMITERS
    if not _has_grid(rest):
        if has_applications(rest) or _mostly(rest, is_move):
            return assemble(read_formulas(rest), declared)
        if _mostly(rest, is_rule):
            return read_grammar(rest, declared)
    if (moves := read_edge_list(rest, declared, is_sheet=is_sheet)) is not None:
        return assemble(moves, declared)
    return _read_as_table(rest, declared, suffix)


def _holds_move(text: str) -> bool:
    return not text.lstrip().startswith("|") and is_move(text)


def _formal(lines: list[NumberedLine]) -> list[str]:
    """The lines that are neither prose nor mere brackets."""
    return [text for _, text in lines if re.search(r"[^\s{}(),.;]", text) and not is_prose(text)]


def _all_but_prose(lines: list[NumberedLine], is_of_kind: Callable[[str], bool]) -> bool:
    formal = _formal(lines)
    return bool(formal) and all(map(is_of_kind, formal))


def _mostly(lines: list[NumberedLine], is_of_kind: Callable[[str], bool]) -> bool:
    """Whether half the lines are, so that the reader of that kind can say what is wrong with the others."""
    formal = _formal(lines)[:_LINES_SAMPLED]
    return 2 * sum(map(is_of_kind, formal)) >= len(formal) > 0


def _has_grid(lines: list[NumberedLine]) -> bool:
    """Whether bars part the cells of a table, and not the alternatives of productions."""
    first = next((text for _, text in lines if "|" in text or is_rule(text)), "")
    return has_bars(lines) and (first.lstrip().startswith("|") or not is_rule(first))


def _read_as_table(lines: list[NumberedLine], declared: Declarations, suffix: str) -> NFA:
    """A table is the last resort, so its error is given as it is only for what looks like one."""
    try:
        return read_table(lines, declared, is_sheet=suffix in DELIMITERS)
    except ParseError as error:
        if has_bars(lines) or any(re.match(r"\s*\*?\s*(?:->|→)", text) for _, text in lines):
            raise
        if declared:
            raise ParseError(
                f"the automaton has no moves such as δ(p, a) = q, and they fail as a table: {error.message}"
            ) from None
        if suffix in (".fa", *DELIMITERS):
            raise
        kinds = "DOT graph, five-tuple, edge list, grammar, system of equations or expression on one line"
        raise UnknownFormatError(f"this is no {kinds}, and it fails as a table: {error.message}") from None
