"""Informal notation to an expression: remove the markup, settle the doubtful signs, and parse."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple, cast

import attrs
import lark

from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.tree import Node
from regalg.errors import ParseError
from regalg.notations.expression import Expression
from regalg.notations.informal.guesses import Guess, KnownLetters, Odds, describe_guesses
from regalg.notations.informal.likelihood import has_course_letters
from regalg.notations.informal.lookalikes import refuse_lookalike
from regalg.notations.informal.markup import PADDING, without_markup
from regalg.notations.informal.signs import Settlement, Sign, linked
from regalg.notations.lark_grammars import load_parser
from regalg.notations.textbook.parser import (
    OPERAND,
    TextbookParse,
    TreeBuilder,
    explain_lexer_error,
    unexpected,
)
from regalg.notations.textbook.printer import print_tree

_CLOSING = {"_OPEN": "')'", "_OPEN_SQUARE": "']'"}


class InformalReading(NamedTuple):
    expression: Expression
    guesses: list[Guess]
    # The letters that were typed as themselves, and not in a class or as an escape.
    letters: CharSet


class Alternative(NamedTuple):
    """How the informal notation would read texts that nobody called informal."""

    readings: list[InformalReading]

    @property
    def expressions(self) -> list[Expression]:
        return [reading.expression for reading in self.readings]

    @property
    def is_certain(self) -> bool:
        return bool(self.guesses(Odds.CERTAIN))

    def guesses(self, least: Odds = Odds.POSSIBLE) -> str:
        """Those with at least these odds, in words. It is empty if there are none."""
        guesses = [guess for reading in self.readings for guess in reading.guesses if guess.odds >= least]
        return describe_guesses(guesses) if guesses else ""

    def offer(self, taken: Sequence[Expression]) -> str | None:
        """The remark that names this reading, if it is likely and unlike that `taken`, or none was valid."""
        guesses = self.guesses(Odds.LIKELY if taken else Odds.POSSIBLE)
        is_alike = [found.term for found in self.expressions] == [found.term for found in taken]
        return f"if {guesses}, pass --syntax informal" if guesses and not is_alike else None


def read_as_exercise(texts: Sequence[str], alphabet: CharSet, letters: CharSet) -> Alternative | None:
    """Guesses count only in text that they turn into an exercise, with no stray punctuation left."""
    try:
        readings = read_informally(texts, alphabet, KnownLetters.of(alphabet, letters))
    except ParseError:
        return None
    for expression, guesses, typed in readings:
        has_plain_letters = all(letter.isalnum() or letter == "#" for letter in typed)
        if guesses and not (has_plain_letters and has_course_letters(expression.text)):
            return None
    return Alternative(readings)


def read_informally(texts: Sequence[str], alphabet: CharSet, known: KnownLetters) -> list[InformalReading]:
    """Read texts that belong together: what is a letter in one is a letter in all."""
    for text in texts:
        refuse_lookalike(text, known, Odds.POSSIBLE)
    readings = [parse_informal(text, alphabet, known) for text in texts]
    letters = CharSet.union_of([known.chars, *(reading.letters for reading in readings)])
    if len(texts) == 1 or known.is_whole:
        return readings
    return [parse_informal(text, alphabet, known._replace(chars=letters)) for text in texts]


def parse_informal(text: str, alphabet: CharSet, known: KnownLetters) -> InformalReading:
    """Read the text. Its note gives the clean expression.

    >>> print(*parse_informal("(a U b)*.(b U e)", ALL_CHARS, KnownLetters()).expression.notes)
    read as (a+b)*(b+ε), where 'U' is union, '.' is concatenation and 'e' is ε
    """
    bare, guesses = without_markup(text, known)
    try:
        # Lark.lex would build a new lexer each time.
        tokens = _parser().parse_interactive(bare).lexer_thread.lex(None)  # type: ignore[no-untyped-call]
        lexed = [Sign(token.type, str(token), token.start_pos or 0) for token in tokens]
        settlement = Settlement(lexed, bare, known)
        signs = settlement.signs
        parse = TextbookParse(bare, alphabet, lambda: _parse(signs, bare))
    except lark.UnexpectedCharacters as error:
        raise explain_lexer_error(error, text) from None
    except ParseError as error:
        raise ParseError(error.message, text, error.position) from None
    guesses += settlement.guesses
    clean = print_tree(parse.tree, alphabet=alphabet if parse.has_sigma else ALL_CHARS)
    remarks = [describe_guesses(guesses)] if guesses else []
    remarks += [f"{s.text} is any one of its letters" for s in signs if s.is_list_of_letters][:1]
    note = f"read as {clean}, where {', and '.join(remarks)}" if remarks else f"read as {clean}"
    expression = attrs.evolve(
        parse.expression(), text=text, syntax="informal", clean_text=clean, notes=(note,)
    )
    return InformalReading(expression, guesses, CharSet.of(s.text for s in signs if s.kind == "LETTER"))


@cache
def _parser() -> lark.Lark:
    return load_parser("informal", TreeBuilder(), imports=("textbook",))


def _parse(signs: list[Sign], text: str) -> Node:
    parser = _parser().parse_interactive()
    for index, sign in enumerate([*signs, Sign("$END", "", len(text.replace(PADDING, " ").rstrip()))]):
        try:
            result = parser.feed_token(lark.Token(sign.kind, sign.text, sign.start))
        except lark.UnexpectedToken:
            raise _unexpected(sign, linked(signs[:index], text), text) from None
    return cast("Node", result)


def _unexpected(sign: Sign, accepted: list[Sign], text: str) -> ParseError:
    if not accepted or not accepted[-1].ends_operand:
        return unexpected(sign.text, OPERAND, text, sign.start)
    bracket = accepted[-1].bracket
    return unexpected(sign.text, _CLOSING.get(bracket.kind, "'}'") if bracket else None, text, sign.start)
