"""What the labels and expressions in JFLAP's files mean."""

from __future__ import annotations

import re

from regalg.core.charset import CharSet
from regalg.errors import ParseError
from regalg.files.labels import EPSILON_LETTERS
from regalg.files.text import OnNote
from regalg.notations.expression import Expression
from regalg.notations.reading import read
from regalg.notations.textbook.letters import RESERVED, plain_letter

_RANGE = re.compile(r"\[(.)-(.)\]", re.DOTALL)
_LOOKS_LIKE_MORE = re.compile(r"[\s,+*|()[\]]|\.\.|^\w-\w$")
_OPERATORS = {"!": "ε", "ø": "∅", "Ø": "∅", "∅": "∅", **{operator: operator for operator in "+*()"}}


def read_words(label: str, on_note: OnNote) -> list[list[CharSet]]:
    """The words that an edge may read, each as its letters. Raises ValueError with the reason."""
    choices = [part.strip() for part in label.split(",")]
    if len(choices) == 1 or not all(choices) or _RANGE.fullmatch(label):
        return [_word(label, on_note)]
    on_note(f"the label {label!r} is read as a choice; JFLAP itself reads it as one word, commas included")
    return [_word(choice, on_note) for choice in choices]


def _word(label: str, on_note: OnNote) -> list[CharSet]:
    if label.strip() in EPSILON_LETTERS:
        on_note(f"the label {label!r} is read as an ε move; JFLAP itself reads it as a letter")
        return []
    if span := _RANGE.fullmatch(label):
        if span[2] < span[1]:
            raise ValueError(f"the range {label!r} runs backwards")
        return [CharSet.between(span[1], span[2])]
    if label.isspace() or (len(label) > 1 and _LOOKS_LIKE_MORE.search(label)):
        on_note(f"the label {label!r} is read as JFLAP reads it: each of its characters is a letter")
    return [CharSet.single(letter) for letter in label]


def read_expression(text: str, on_note: OnNote) -> Expression:
    """In JFLAP's expressions `+` is union, `!` is ε and `ø` is ∅; textbook's other operators are letters."""
    spellings = []
    for character in text.strip():
        if character.isspace():
            on_note("white space in the expression is ignored; JFLAP itself reads it as a letter")
        elif character in _OPERATORS or character in EPSILON_LETTERS:
            spellings.append(_OPERATORS.get(character, "ε"))
        else:
            if character in RESERVED:
                on_note(f"{character!r} in the expression is read as JFLAP reads it: as a letter")
            spellings.append(plain_letter(character))
    if not spellings:
        raise ParseError("the expression is empty")
    return read("".join(spellings))
