"""Reading the expressions of one question together: which notation they are in, and what to say of it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from regalg.core.charset import ALL_CHARS, NO_CHARS, CharSet
from regalg.errors import LocatedError, ParseError, RegalgError
from regalg.notations.empty_patterns import empty_pattern_note
from regalg.notations.expression import Expression
from regalg.notations.informal.guesses import KnownLetters, Odds, describe_guesses
from regalg.notations.informal.likelihood import has_course_letters, may_be_informal, may_be_lookalike
from regalg.notations.notation import Notation
from regalg.notations.reading import check_input, read
from regalg.notations.registry import INFORMAL, PYTHON, READ, TEXTBOOK, notation_named, with_python_hint
from regalg.notes import gathered, note

if TYPE_CHECKING:
    from regalg.notations.informal.guesses import Guess
    from regalg.notations.informal.lookalikes import Lookalike
    from regalg.notations.informal.parser import InformalReading

_UNION_AFTER_STAR = r"\*\+[\w(\[{$!]"
# Sipser's one or more, as in 1*(01+)*, which only Python and the informal notation read.
_EXERCISE_WITH_PLUS = r"(?=.*\*)(?=.*\()(?=.*0.*1|.*1.*0|.*a.*b|.*b.*a)(?:[01()*+|]+|[abc()*+|]+)"
_PYTHON_FOR_PLUS = "read as Python, where + is a repeat; for course notation pass --syntax informal"

Reading = tuple[Notation, list[Expression]]


def read_together(
    texts: Sequence[str],
    syntax: str | None,
    flags: int = 0,
    mode: str = "fullmatch",
    alphabet: CharSet | None = None,
    letters: CharSet = NO_CHARS,
) -> Reading:
    """One notation for all the texts, and each text read in it. Without `syntax`, their look picks it.

    `letters` are known to be no operators, such as the symbols of an automaton in the same question.

    >>> from regalg.notes import sent_to
    >>> with sent_to(print):
    ...     read_together(["0 U 1", "(0|1)*"], None)[0].name
    ...     read_together(["(AUG)*"], None)[0].name
    read as 0+1, where 'U' is union
    'informal'
    if 'U' is union, pass --syntax informal
    'textbook'
    """
    for text in texts:
        check_input(text)
    if flags or mode != "fullmatch":
        if syntax and not notation_named(syntax, READ).is_pattern:
            raise RegalgError(f"--flags and --mode apply to Python patterns, but the syntax is {syntax}")
        syntax = PYTHON.name
    if not texts:
        return notation_named(syntax, READ) if syntax else TEXTBOOK, []
    known = KnownLetters(letters) if alphabet is None else KnownLetters.of(alphabet)
    chooser = _Chooser(texts, flags, mode, ALL_CHARS if alphabet is None else alphabet, known)
    with gathered():
        return chooser.as_told(notation_named(syntax, READ)) if syntax else chooser.by_look()


def informal_alternative(
    texts: Sequence[str], alphabet: CharSet | None, letters: CharSet = NO_CHARS
) -> tuple[str, list[Expression]] | None:
    """What the informal notation would guess of texts that look like an exercise, and what it would read.

    >>> informal_alternative(["(a+e)b*"], None)[0], informal_alternative(["(a+b)*"], None)
    ("'e' is ε", None)
    """
    known = KnownLetters(letters) if alphabet is None else KnownLetters.of(alphabet)
    readings = _try_informal(texts, ALL_CHARS if alphabet is None else alphabet, known)
    guesses = _guesses(readings)
    return (describe_guesses(guesses), [reading.expression for reading in readings]) if guesses else None


def read_by_symbols(
    text: str, symbols: CharSet, alphabet: CharSet | None, *, is_informal: bool
) -> Expression:
    """Read course notation where the `symbols` of an exercise settle which signs are letters.

    Unless it `is_informal`, the textbook reading stands if it is valid and keeps to those symbols.

    >>> [read_by_symbols("a+e", CharSet.of(s), None, is_informal=False).term for s in ("ab", "ae")]
    [<Regex ε+a>, <Regex a+e>]
    """
    check_input(text)
    try:
        textbook: Expression | ParseError = read(text, alphabet=alphabet)
    except ParseError as error:
        textbook = error
    if not is_informal and isinstance(textbook, Expression) and textbook.symbols <= symbols:
        return textbook
    from regalg.notations.informal.lookalikes import refuse_lookalike
    from regalg.notations.informal.parser import parse_informal

    known = KnownLetters(symbols, is_whole=True)
    refuse_lookalike(text, known, Odds.POSSIBLE if is_informal else Odds.CERTAIN)
    try:
        informal = parse_informal(text, ALL_CHARS if alphabet is None else alphabet, known)
        if informal.guesses or isinstance(textbook, ParseError):
            return informal.expression
    except ParseError:
        if is_informal:
            raise
    if isinstance(textbook, ParseError):
        raise textbook
    return textbook


class _Chooser:
    def __init__(
        self, texts: Sequence[str], flags: int, mode: str, alphabet: CharSet, known: KnownLetters
    ) -> None:
        self._texts = texts
        self._flags = flags
        self._mode = mode
        self._alphabet = alphabet
        self._known = known
        # What was parsed to choose the notation is not parsed again.
        self._tried: dict[tuple[str, str], Expression] = {}

    def as_told(self, notation: Notation) -> Reading:
        """The notation stands, whatever the texts look like. Doubts are only noted."""
        if notation is INFORMAL:
            from regalg.notations.informal.reader import read_informally

            try:
                readings = read_informally(self._texts, self._alphabet, self._known)
            except ParseError as error:
                raise with_python_hint(error) from None
            _give_notes_of(reading.expression for reading in readings)
            return notation, [reading.expression for reading in readings]
        for _, found in self._lookalikes():
            if found.odds is Odds.CERTAIN and (found.is_literal or not notation.is_pattern):
                note(found.message)
        if notation.is_pattern:
            return notation, self._read_all(notation)
        informal = _try_informal(self._texts, self._alphabet, self._known)
        try:
            expressions = self._read_all(notation)
        except ParseError:
            _note_together(_offer(informal, Odds.POSSIBLE))
            raise
        _note_together(_offer(informal, Odds.LIKELY, unless_like=expressions))
        return notation, expressions

    def by_look(self) -> Reading:
        for text, found in self._lookalikes():
            if found.odds is Odds.CERTAIN:
                raise found.error(text, " (to read it as it stands, give --syntax)")
            if found.odds is Odds.LIKELY:
                note(found.message)
        informal = _try_informal(self._texts, self._alphabet, self._known)
        if _guesses(informal, Odds.CERTAIN):
            return self._take(informal)
        # In Python this is a possessive repeat, which nobody puts in an exercise.
        is_no_pattern = _guesses(informal) and any(re.search(_UNION_AFTER_STAR, text) for text in self._texts)
        try:
            notation, expressions, remark = self._textbook_or_python()
        except RegalgError as error:
            if _guesses(informal) and (type(error) in (ParseError, RegalgError) or is_no_pattern):
                return self._take(informal)
            raise
        if notation.is_pattern and is_no_pattern:
            return self._take(informal)
        offer = _offer(informal, Odds.LIKELY, unless_like=expressions)
        is_unremarked = notation.is_pattern and informal and not (remark or offer)
        if is_unremarked and all(re.fullmatch(_EXERCISE_WITH_PLUS, text) for text in self._texts):
            remark = _PYTHON_FOR_PLUS
        _note_together(remark, offer)
        return notation, expressions

    def _textbook_or_python(self) -> tuple[Notation, list[Expression], str | None]:
        from regalg.notations.detection import choose_syntax, why_python_after_all

        name, remark = choose_syntax(self._texts, self._attempt)
        notation = notation_named(name)
        try:
            return notation, self._read_all(notation), remark
        except LocatedError as error:
            if notation.is_pattern:
                message = f"{error.message} (read as a Python pattern; see --syntax)"
                raise type(error)(message, error.text, error.position) from None
            if reason := why_python_after_all(self._texts, self._attempt):
                with suppress(LocatedError):
                    return PYTHON, self._read_all(PYTHON), reason
            raise

    def _attempt(self, text: str, name: str) -> Expression:
        return self._tried.setdefault((text, name), read(text, syntax=name))

    def _read_all(self, notation: Notation) -> list[Expression]:
        expressions = [
            notation.over(self._tried[text, notation.name], self._alphabet)
            if (text, notation.name) in self._tried
            else read(text, syntax=notation.name, flags=self._flags, mode=self._mode, alphabet=self._alphabet)
            for text in self._texts
        ]
        _give_notes_of(expressions)
        if self._alphabet == ALL_CHARS:
            for text in filter(None, map(empty_pattern_note, expressions)):
                note(text)
        return expressions

    def _lookalikes(self) -> list[tuple[str, Lookalike]]:
        suspects = list(filter(may_be_lookalike, self._texts))
        if not suspects:
            return []
        from regalg.notations.informal.lookalikes import lookalike_in

        return [(text, found) for text in suspects if (found := lookalike_in(text, self._known))]

    def _take(self, informal: list[InformalReading]) -> Reading:
        _give_notes_of(reading.expression for reading in informal if reading.guesses)
        return INFORMAL, [reading.expression for reading in informal]


def _give_notes_of(expressions: Iterable[Expression]) -> None:
    for expression in expressions:
        for text in expression.notes:
            note(text)


def _note_together(*remarks: str | None) -> None:
    if any(remarks):
        note("; ".join(filter(None, remarks)))


def _try_informal(texts: Sequence[str], alphabet: CharSet, known: KnownLetters) -> list[InformalReading]:
    """The informal readings, or none if they are far-fetched or fail."""
    if any(map(may_be_informal, texts)):
        from regalg.notations.informal.reader import read_informally

        with suppress(ParseError):
            readings = read_informally(texts, alphabet, known)
            if all(map(_is_exercise, readings)):
                return readings
    return []


def _is_exercise(reading: InformalReading) -> bool:
    """Guesses count only in text that they turn into an exercise, with no stray punctuation left."""
    has_plain_letters = all(letter.isalnum() or letter == "#" for letter in reading.letters)
    return not reading.guesses or (has_plain_letters and has_course_letters(reading.expression.text))


def _guesses(readings: list[InformalReading], least: Odds = Odds.POSSIBLE) -> list[Guess]:
    return [guess for reading in readings for guess in reading.guesses if guess.odds >= least]


def _offer(
    informal: list[InformalReading], least: Odds, unless_like: Sequence[Expression] = ()
) -> str | None:
    """The remark that names the informal reading, where it is likely enough and means something else."""
    guesses = _guesses(informal, least)
    if not guesses or [found.expression.term for found in informal] == [taken.term for taken in unless_like]:
        return None
    return f"if {describe_guesses(guesses)}, pass --syntax informal"
