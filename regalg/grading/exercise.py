"""Reading a reference, and settling from it how the answers are read."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from regalg.automata.automaton import Automaton
from regalg.budget import at_most_states
from regalg.core.alphabet import as_alphabet
from regalg.core.charset import CharSet
from regalg.core.terms import Regex
from regalg.decisions.questions import equivalent
from regalg.errors import RegalgError
from regalg.grading.marking import AnswerFormat, requirement_named, size_of
from regalg.notations.choice import informal_alternative, read_together
from regalg.notations.expression import Expression, given_alphabet, symbols_of
from regalg.notations.reading import read
from regalg.notations.registry import PYTHON, TEXTBOOK, notation_named

_MOST_STATES_TO_COMPARE_READINGS = 5_000


class Exercise(NamedTuple):
    """What answers are marked against. `size` is the reference's as written."""

    reference: Regex | Automaton
    size: int
    answer_format: AnswerFormat
    rival: Rival | None = None


class Rival(NamedTuple):
    """The exercise if its reference is informal, by `guesses` such as "'e' is ε"."""

    exercise: Exercise
    guesses: str
    # The reference's language is the same either way, and only the answers can show which notation is meant.
    is_left_to_answers: bool


def set_exercise(
    reference: str | re.Pattern[str] | Regex | Automaton | Expression,
    syntax: str,
    flags: int,
    mode: str,
    alphabet: Iterable[str] | None,
    require: str | None,
) -> Exercise:
    """Read the reference, and settle from it how the answers are read."""
    require = requirement_named(require) if require else None
    chosen = given_alphabet(reference) if alphabet is None else as_alphabet(alphabet)
    exercise = _exercise(reference, syntax, flags, mode, chosen, require)
    is_pattern = exercise.answer_format.notation.is_pattern
    if syntax not in ("auto", TEXTBOOK.name) or flags or mode != "fullmatch":
        return exercise
    if isinstance(reference, Expression) and (reference.is_syntax_guessed or not is_pattern):
        reference = reference.text
    found = informal_alternative([reference], chosen) if isinstance(reference, str) else None
    if found:
        guesses, (informal,) = found
        with suppress(RegalgError), at_most_states(_MOST_STATES_TO_COMPARE_READINGS):
            other = _exercise(informal.clean_text, TEXTBOOK.name, 0, mode, chosen, require)
            other = other._replace(answer_format=other.answer_format._replace(is_guessed=True))
            is_alike = bool(equivalent(exercise.reference, other.reference))
            if is_pattern or not is_alike:
                return exercise._replace(rival=Rival(other, guesses, is_alike))
    return exercise


def _exercise(
    reference: str | re.Pattern[str] | Regex | Automaton | Expression,
    syntax: str,
    flags: int,
    mode: str,
    chosen: CharSet | None,
    require: str | None,
) -> Exercise:
    is_guessed, is_text = syntax == "auto", isinstance(reference, str)
    # A reference that knows itself to be a pattern makes the answers patterns too.
    if isinstance(reference, re.Pattern):
        syntax = PYTHON.name
    elif isinstance(reference, Expression) and reference.pattern:
        syntax, mode = reference.syntax, reference.mode if mode == "fullmatch" else mode
    elif is_guessed:
        texts = [reference] if isinstance(reference, str) else []
        found, expressions = read_together(texts, None, flags, mode, chosen)
        syntax = found.name if found.is_pattern else TEXTBOOK.name
        reference = expressions[0] if expressions else reference
    notation = notation_named(syntax)
    if isinstance(reference, str | re.Pattern):
        reference = read(reference, syntax=syntax, flags=flags, mode=mode, alphabet=chosen)
    else:
        # A bad choice of notation is the caller's error, not that of every answer.
        read("()", syntax=syntax, flags=flags, mode=mode)
    if is_text and isinstance(reference, Expression) and reference.needs_alphabet and chosen is None:
        reference = notation.over(reference, reference.symbols)
    symbols = symbols_of(reference)
    if isinstance(reference, Expression) and reference.needs_alphabet and chosen is None:
        # The answers' Σ is the reference's.
        symbols = reference.alphabet
        if not symbols:
            raise RegalgError("the reference names no symbol for Σ and ~ to range over; pass --alphabet")
    text = reference.text if isinstance(reference, Expression) else ""
    keeps_spaces = notation.is_pattern and text != text.strip(" \t")
    language = reference.term if isinstance(reference, Expression) else reference
    answer_format = AnswerFormat(notation, flags, mode, chosen, symbols, keeps_spaces, is_guessed, require)
    return Exercise(language, size_of(reference), answer_format)
