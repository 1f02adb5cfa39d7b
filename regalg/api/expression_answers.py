"""Answers that are expressions: which notation they are printed in, and their size there."""

from __future__ import annotations

from collections.abc import Sequence

import attrs

from regalg.api.answers import JSON, Answer
from regalg.api.operands import Operands
from regalg.core.alphabet import unrestricted
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.length import tree_length, with_options
from regalg.core.terms import Regex
from regalg.core.tree import Node, tree_of, tree_size
from regalg.notations.expression import Expression
from regalg.notations.reading import read
from regalg.notations.registry import LATEX, TEXTBOOK, notation_named
from regalg.notations.textbook.printer import is_neutral, print_neutral
from regalg.notes import note
from regalg.simplification.measures import Measure
from regalg.simplification.steps import Simplification


@attrs.frozen
class ExpressionAnswer(Answer):
    """`regex` is `term` as it is printed: from `tree`, in course notation."""

    term: Regex
    regex: str
    tree: Node | None

    @property
    def size(self) -> int:
        return tree_size(self.tree) if self.tree else len(self.regex)

    @property
    def length(self) -> int:
        return tree_length(self.tree).signs if self.tree else len(self.regex)

    @property
    def subject(self) -> Regex:
        return self.term

    def text(self) -> str:
        return self.regex

    def data(self) -> JSON:
        return {"regex": self.regex, "size": self.size, "length": self.length}


def expression_answer(
    operands: Operands,
    result: Regex | Simplification,
    to: str | None,
    working: Sequence[object] = (),
    alphabet: CharSet = ALL_CHARS,
) -> ExpressionAnswer:
    """The result in the notation `to`, or else in the operands', where a simplifier's text stands."""
    notation = notation_named(to) if to else operands.notation
    term = result if isinstance(result, Regex) else result.term
    tree = None
    if not notation.is_pattern:
        tree = result.tree if isinstance(result, Simplification) else None
        tree = tree or tree_of(unrestricted(term, alphabet))
    if tree and is_answered_neutrally(operands, to):
        tree, text = with_options(tree), print_neutral(tree)
    elif (
        isinstance(result, Simplification)
        and notation is operands.notation
        and result.source.syntax in (notation.name, "informal")
    ):
        text = result.text
    else:
        text = notation.print(tree or term, alphabet)
    if alphabet != ALL_CHARS and operands.implies_alphabet and not notation.is_pattern:
        _note_lost_symbols(text, alphabet)
    shown_in = operands.notation if notation is LATEX else notation
    return ExpressionAnswer(term, text, tree, notation=shown_in, alphabet=alphabet, working=working)


def measure_for(operands: Operands, by: str, to: str | None) -> Measure:
    """The measure of a term that `expression_answer` will print."""
    notation = notation_named(to) if to else operands.notation
    return Measure.named(by, has_options=notation.is_pattern or is_answered_neutrally(operands, to))


def is_answered_neutrally(operands: Operands, to: str | None) -> bool:
    """Whether nothing says which notation the user meant, so that the answer must read the same in both."""
    if to or operands.options.syntax or operands.notation is not TEXTBOOK:
        return False
    texts = [item.text for item in operands.items if isinstance(item, Expression) and not item.clean_text]
    return len(texts) == len(operands.items) and is_neutral("".join(texts))


def _note_lost_symbols(text: str, alphabet: CharSet) -> None:
    """A result that names fewer symbols than the input would be read back over a smaller alphabet."""
    from regalg.notations.python.class_printer import class_text

    result = read(text)
    if result.needs_alphabet and result.symbols != alphabet:
        note(f"the result's Σ and ~ still range over {class_text(alphabet)}: give that as --alphabet")
