"""Writing an automaton, a grammar, an expression or a picture to a file, in the format of its ending."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from regalg.automata.automaton import Automaton
from regalg.core.terms import Regex
from regalg.errors import UnsupportedError
from regalg.files.decoding import FilePath, naming
from regalg.files.loading import SUFFIXES, suffix_of
from regalg.files.writing import write_atomically

if TYPE_CHECKING:
    from regalg.files.regular_grammars.productions import Grammar
    from regalg.render.drawing.diagram import Diagram

_SAVED_SUFFIXES = (*SUFFIXES, ".txt", ".md")
PICTURE_SUFFIXES = (".svg", ".png", ".pdf", ".dot", ".gv", ".tex", ".tikz", ".mmd")


def save(subject: Automaton | Regex | Grammar, path: FilePath) -> None:
    """Write an automaton as JSON, as a table or for JFLAP 7, and a term or a grammar for JFLAP."""
    if suffix_of(path) not in _SAVED_SUFFIXES:
        endings = ", ".join([*_SAVED_SUFFIXES, *PICTURE_SUFFIXES])
        raise UnsupportedError(f"{os.fspath(path)}: the name must end in one of {endings}")
    with naming(path):
        text = _format(subject, suffix_of(path))
    write_atomically(path, text)


def _format(subject: Automaton | Regex | Grammar, suffix: str) -> str:
    from regalg.files.jflap.writer import format_jflap, format_jflap_expression, format_jflap_grammar
    from regalg.files.json_format import format_json
    from regalg.files.sheets import DELIMITERS
    from regalg.files.tables.table_format import format_delimited_table, format_table

    if not isinstance(subject, Automaton):
        return (
            format_jflap_expression(subject) if isinstance(subject, Regex) else format_jflap_grammar(subject)
        )
    if suffix in DELIMITERS:
        return format_delimited_table(subject, DELIMITERS[suffix])
    if suffix == ".md":
        from regalg.render.working import render_automaton

        return render_automaton(subject, "markdown") + "\n"
    if suffix in (".fa", ".txt"):
        return format_table(subject) + "\n"
    return format_json(subject) if suffix == ".json" else format_jflap(subject)


def save_picture(diagram: Diagram, path: FilePath) -> None:
    """The path ends in one of the `PICTURE_SUFFIXES`."""
    from regalg.render.drawing.formats import to_dot, to_mermaid, to_tikz, to_tikz_document
    from regalg.render.drawing.layout_engine import lay_out

    suffix = suffix_of(path)
    writers = {".dot": to_dot, ".gv": to_dot, ".tex": to_tikz_document, ".tikz": to_tikz, ".mmd": to_mermaid}
    content = writers[suffix](diagram) if suffix in writers else lay_out(to_dot(diagram), suffix[1:])
    write_atomically(path, content)
