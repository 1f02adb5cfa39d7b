"""Picture files, in the format that their ending names."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from regalg.errors import RegalgError
from regalg.files.writing import write_atomically
from regalg.notations.expression import Expression

if TYPE_CHECKING:
    from regalg.automata.automaton import Automaton
    from regalg.core.terms import Regex
    from regalg.core.tree import Node

PICTURE_SUFFIXES = (".svg", ".png", ".pdf", ".dot", ".gv", ".tex", ".tikz", ".mmd")


def draw(
    subject: Automaton | Expression | Regex | Node,
    path: str | os.PathLike[str],
    *,
    force: bool = False,
    annotate: bool = False,
    captions: Mapping[int, str] | None = None,
    syntax: str = "textbook",
    alphabet: Iterable[str] | None = None,
) -> None:
    """Write a picture. The arguments are those of `regalg.draw`."""
    from regalg.render.drawing import formats, layout_engine
    from regalg.render.drawing.diagram import diagram_of
    from regalg.render.span_printer import SpanPrinter

    suffix = Path(path).suffix.lower()
    if suffix not in PICTURE_SUFFIXES:
        raise RegalgError(f"{path}: a picture's name ends in one of {', '.join(PICTURE_SUFFIXES)}")
    if isinstance(subject, Expression):
        syntax, alphabet, subject = subject.syntax, alphabet or subject.alphabet, subject.tree
    diagram = diagram_of(
        subject, SpanPrinter(syntax, alphabet), force=force, annotate=annotate, captions=captions
    )
    writers = {
        ".dot": formats.to_dot,
        ".gv": formats.to_dot,
        ".tex": formats.to_tikz_document,
        ".tikz": formats.to_tikz,
        ".mmd": formats.to_mermaid,
    }
    if suffix in writers:
        write_atomically(path, writers[suffix](diagram))
    else:
        write_atomically(path, layout_engine.lay_out(formats.to_dot(diagram), suffix[1:]))
