"""Writing an automaton, a grammar or an expression to a file, by its ending."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from regalg.automata.automaton import Automaton
from regalg.errors import UnsupportedError
from regalg.files.decoding import FilePath, naming
from regalg.files.loading import SUFFIXES, suffix_of
from regalg.files.pictures import PICTURE_SUFFIXES
from regalg.files.writing import write_atomically

if TYPE_CHECKING:
    from regalg.core.terms import Regex
    from regalg.files.regular_grammars.productions import Grammar


def save(automaton: Automaton, path: FilePath) -> None:
    """Write JSON, a table or a JFLAP 7 file."""
    if suffix_of(path) not in SUFFIXES:
        endings = ", ".join([*SUFFIXES, *PICTURE_SUFFIXES])
        raise UnsupportedError(f"{os.fspath(path)}: the name must end in one of {endings}")
    with naming(path):
        text = _format(automaton, suffix_of(path))
    write_atomically(path, text)


def save_grammar(grammar: Grammar, path: FilePath) -> None:
    """Write a JFLAP grammar."""
    from regalg.files.jflap.writer import format_jflap_grammar

    with naming(path):
        text = format_jflap_grammar(grammar)
    write_atomically(path, text)


def save_expression(term: Regex, path: FilePath) -> None:
    """Write a JFLAP expression."""
    from regalg.files.jflap.writer import format_jflap_expression

    with naming(path):
        text = format_jflap_expression(term)
    write_atomically(path, text)


def _format(automaton: Automaton, suffix: str) -> str:
    from regalg.files.jflap.writer import format_jflap
    from regalg.files.json_format import format_json
    from regalg.files.sheets import DELIMITERS
    from regalg.files.tables.table_format import format_delimited_table, format_table

    if suffix in DELIMITERS:
        return format_delimited_table(automaton, DELIMITERS[suffix])
    if suffix == ".fa":
        return format_table(automaton) + "\n"
    return format_json(automaton) if suffix == ".json" else format_jflap(automaton)
