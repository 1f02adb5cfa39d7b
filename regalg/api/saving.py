"""The library's ways to write a language to a file."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from regalg.api.automata import derivative_dfa
from regalg.api.library import Language, languages_of
from regalg.automata.automaton import Automaton
from regalg.core.terms import Regex
from regalg.core.tree import Node
from regalg.errors import RegalgError
from regalg.files import saving
from regalg.files.decoding import FilePath
from regalg.files.loading import suffix_of
from regalg.notations.expression import Expression
from regalg.options import PrintedSyntax, Syntax
from regalg.render.drawing.diagram import diagram_of
from regalg.render.span_printer import SpanPrinter


def save(
    automaton: Language,
    path: FilePath,
    *,
    force: bool = False,
    annotate: bool = False,
    syntax: Syntax | None = None,
) -> None:
    """Write JSON, a table or a JFLAP 7 file, of an automaton or of any other language's minimal DFA.

    A picture's ending draws instead, with `force` and `annotate` as for `draw`.
    """
    if suffix_of(path) in saving.PICTURE_SUFFIXES:
        draw(automaton, path, force=force, annotate=annotate, syntax=syntax)
    else:
        # Unlike `automaton_of`, this keeps the columns of the alphabet that an expression was read with.
        (item,) = languages_of([automaton], syntax)
        saving.save(item if isinstance(item, Automaton) else derivative_dfa(item).minimize(), path)


def draw(
    subject: Language,
    path: FilePath,
    *,
    force: bool = False,
    annotate: bool = False,
    captions: Mapping[int, str] | None = None,
    syntax: Syntax | PrintedSyntax | None = None,
    alphabet: Iterable[str] | None = None,
) -> None:
    """Draw an automaton, or the parse tree of an expression or a term, in the format of the path's ending.

    `annotate` writes each state's subset or derivative under its name, in `syntax`, and `captions` any
    text, by the state's index. A picture too large to read is refused with a `LimitError` unless `force`.
    """
    if suffix_of(path) not in saving.PICTURE_SUFFIXES:
        raise RegalgError(f"{path}: a picture's name ends in one of {', '.join(saving.PICTURE_SUFFIXES)}")
    drawn: Regex | Node | Expression | Automaton
    (drawn,) = [subject] if isinstance(subject, Node) else languages_of([subject], syntax)
    printer = SpanPrinter(syntax or "textbook", alphabet)
    if isinstance(drawn, Expression):
        printer, drawn = SpanPrinter(drawn.syntax, alphabet or drawn.alphabet), drawn.tree
    saving.save_picture(diagram_of(drawn, printer, force=force, annotate=annotate, captions=captions), path)
