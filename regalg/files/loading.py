"""Reading an automaton or an expression from a file, by its ending."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from regalg.errors import ParseError, UnsupportedError
from regalg.files.text import FilePath, OnNote, decode, naming, read_bytes, warn

if TYPE_CHECKING:
    from regalg.automata.automaton import Automaton
    from regalg.core.terms import Regex
    from regalg.notations.expression import Expression

SUFFIXES = (".json", ".jff", ".jflap", ".fa", ".csv", ".tsv")


def load(path: FilePath, *, encoding: str | None = None, on_note: OnNote = warn) -> Automaton | Regex:
    """Read JSON, a transition table or a JFLAP file: a DFA if it is deterministic, an NFA, or a term.

    Whatever was open to interpretation is told to `on_note`, which by default issues a warning.
    """
    from regalg.notations.expression import Expression

    content = read_file(path, encoding=encoding, on_note=on_note)
    return content.term if isinstance(content, Expression) else content


def read_file(
    path: FilePath, *, encoding: str | None = None, on_note: OnNote = warn
) -> Automaton | Expression:
    """Like `load`, but keeps an expression as written."""
    with naming(path, on_note) as note:
        data = read_bytes(path)
        if suffix_of(path) not in SUFFIXES:
            raise UnsupportedError(f"the name must end in one of {', '.join(SUFFIXES)}")
        return read_content(decode(data, encoding=encoding, on_note=note), suffix_of(path), note)


def read_content(text: str, suffix: str, on_note: OnNote) -> Automaton | Expression:
    """Read the text of a file that has one of `SUFFIXES`."""
    from regalg.automata.nfa import NFA

    if not text.strip():
        raise ParseError("the file is empty")
    content: NFA | Expression
    if suffix == ".json":
        from regalg.files.json_format import read_json

        content = read_json(text, on_note)
    elif suffix in (".jff", ".jflap"):
        from regalg.files.jflap_reader import read_jflap

        content = read_jflap(text, on_note)
    else:
        from regalg.files.table_reader import read_table

        content = read_table(text, on_note, is_sheet=suffix != ".fa")
    return (content.as_dfa() or content) if isinstance(content, NFA) else content


def suffix_of(path: FilePath) -> str:
    return os.path.splitext(path)[1].lower()
