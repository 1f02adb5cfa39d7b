"""Showing the working: the steps that a student would write down.

An algorithm returns a plain record of its steps. `blocks_of` turns a record into headings, sentences and
tables, and `write` gives those as text, Markdown, LaTeX or HTML.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from regalg.automata.automaton import Automaton
from regalg.automata.minimization import Refinement, TableFilling
from regalg.automata.nfa import SubsetConstruction
from regalg.automata.thompson import ThompsonConstruction
from regalg.budget import check_output
from regalg.conversion.crosscheck import CrossCheck
from regalg.conversion.elimination import ArdenSolution, Elimination
from regalg.conversion.kleene import KleeneRecursion
from regalg.core.terms import Regex
from regalg.notations.registry import to_string
from regalg.options import Style, check_option
from regalg.proofs.records import Derivation
from regalg.render.blocks import Block, Code, Heading, Sentence, Table, Text
from regalg.render.span_printer import SpanPrinter, with_legends, within_limit
from regalg.render.steps import proofs, to_automata, to_expressions
from regalg.render.transition_tables import transition_table
from regalg.render.writers import as_html, as_markdown, as_text, code_block
from regalg.simplification.steps import Simplification

_WRITERS = {"text": as_text, "markdown": as_markdown, "html": as_html}
# A word in a sentence is a Python literal, whose every space counts.
_LITERAL = re.compile(r"""(?<!\S)('(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*")""")


def render_working(
    records: Iterable[object], style: str, *, syntax: str = "textbook", alphabet: Iterable[str] | None = None
) -> str:
    """The records one after another, with no final line break. Blocks may stand among them.

    A command prints its own result after text, so there the last record leaves out its closing automaton.
    """
    blocks = within_limit(block for record in records for block in blocks_of(record))
    if style == "text" and blocks and isinstance(blocks[-1], Table) and blocks[-1].role == "result":
        blocks.pop()
    return write(blocks, style, SpanPrinter(syntax, alphabet))


def render_automaton(automaton: Automaton, style: str, *, syntax: str = "textbook") -> str:
    """The automaton's transition table, in which → marks a start and * an accepting state."""
    return write(within_limit([transition_table(automaton)]), style, SpanPrinter(syntax))


def render_result(
    text: str, term: Regex | None, style: str, *, syntax: str, alphabet: Iterable[str] | None = None
) -> str:
    """A result that has no working, as Markdown or as a LaTeX document.

    `text` is the result as a terminal gets it, and `term` is given where that is an expression.
    """
    if style == "markdown" and "\n" in text:
        return code_block(text)
    printer = SpanPrinter(syntax, alphabet)
    lines: list[Text]
    if term is None:
        lines = [_with_words_as_code(line) for line in text.split("\n") if line]
    elif style == "latex" and (not printer.is_pattern or text == to_string(term, "latex", alphabet)):
        printer, lines = SpanPrinter("textbook", alphabet), [term]
    else:
        lines = [Code(text or "(?:)")]
    return write(map(Sentence, lines), style, printer)


def _with_words_as_code(line: str) -> Text:
    return tuple(Code(piece) if index % 2 else piece for index, piece in enumerate(_LITERAL.split(line)))


def write(blocks: Iterable[Block], style: str, printer: SpanPrinter) -> str:
    check_option("style", style, Style)
    blocks = with_legends(blocks, printer)
    if style == "latex":
        from regalg.render.latex import document

        written = document(blocks, printer)
    else:
        written = (_WRITERS[style](block, printer) for block in blocks)
    pieces, length = [], 0
    for piece in written:
        length += len(piece) + 2
        check_output(length, "the working")
        pieces.append(piece)
    return "\n\n".join(pieces)


def blocks_of(record: object) -> Iterator[Block]:
    match record:
        case ThompsonConstruction():
            return to_automata.thompson_blocks(record)
        case SubsetConstruction():
            return to_automata.subset_blocks(record)
        case Refinement():
            return to_automata.refinement_blocks(record)
        case TableFilling():
            return to_automata.table_filling_blocks(record)
        case Automaton():
            return to_automata.automaton_blocks(record)
        case Elimination():
            return to_expressions.elimination_blocks(record)
        case ArdenSolution():
            return to_expressions.arden_blocks(record)
        case KleeneRecursion():
            return to_expressions.kleene_blocks(record)
        case Simplification():
            return proofs.simplification_blocks(record)
        case Derivation():
            return proofs.derivation_blocks(record)
        case CrossCheck():
            return to_expressions.cross_check_blocks(record)
        case Heading() | Sentence() | Table():
            return iter([record])
    raise TypeError(f"{type(record).__name__} is no record of working")
