"""What the labels and expressions in JFLAP's files mean."""

from __future__ import annotations

import re

from regalg.core.charset import CharSet
from regalg.errors import ParseError
from regalg.files.labels import CLASS, EPSILON_LETTERS, read_label
from regalg.notations.expression import Expression
from regalg.notations.reading import read
from regalg.notations.textbook.letters import RESERVED, plain_letter
from regalg.notes import note

_RANGE = re.compile(r"\[(.)-(.)\]", re.DOTALL)
_LOOKS_LIKE_MORE = re.compile(r"[\s,+*|()[\]]|\.\.|^\w-\w$")
_LABELS = "the label{s} {items} {is} "
_AS_A_RANGE = (
    "JFLAP itself takes a label with [ for one range, from the first character after it to the third"
)
OPERATORS = {"!": "ε", "ø": "∅", "Ø": "∅", "∅": "∅", **{operator: operator for operator in "+*()"}}


def read_words(label: str) -> list[list[CharSet]]:
    """The words that an edge may read, each as its letters. Raises ValueError with the reason."""
    choices = [part.strip() for part in label.split(",")]
    if len(choices) == 1 or not all(choices) or _RANGE.fullmatch(label) or re.fullmatch(CLASS, label):
        return [_word(label)]
    in_jflap = _AS_A_RANGE if "[" in label else "JFLAP itself reads {it} as one word, commas included"
    note(_LABELS + "read as a choice; " + in_jflap, repr(label))
    return [_word(choice) for choice in choices]


def _word(label: str) -> list[CharSet]:
    if label.strip() in EPSILON_LETTERS:
        note(_LABELS + "read as an ε move; JFLAP itself reads {it} as a letter", repr(label))
        return []
    if span := _RANGE.fullmatch(label):
        if span[2] < span[1]:
            raise ValueError(f"the range {label!r} runs backwards")
        return [CharSet.between(span[1], span[2])]
    if re.fullmatch(CLASS, label):
        note(_LABELS + "read as a class; " + _AS_A_RANGE, repr(label))
        is_list = re.fullmatch(r"\[\w(?:-\w)?(?:, ?\w(?:-\w)?)+\]", label)
        return [read_label(label.replace(",", "") if is_list else label)]
    if "[" in label:
        note(_LABELS + "read letter by letter; " + _AS_A_RANGE, repr(label))
    elif label.isspace() or (len(label) > 1 and _LOOKS_LIKE_MORE.search(label)):
        note(_LABELS + "read as JFLAP reads {it}: each character is a letter", repr(label))
    return [CharSet.single(letter) for letter in label]


def read_expression(text: str) -> Expression:
    """In JFLAP's expressions `+` is union, `!` is ε and `ø` is ∅; textbook's other operators are letters."""
    spellings = []
    for character in text.strip():
        if character.isspace():
            note("white space in the expression is ignored; JFLAP itself reads it as a letter")
        elif character in OPERATORS or character in EPSILON_LETTERS:
            spellings.append(OPERATORS.get(character, "ε"))
        else:
            if character in RESERVED:
                note("{items} in the expression {is} read as JFLAP reads {it}: as a letter", repr(character))
            spellings.append(plain_letter(character))
    if not spellings:
        raise ParseError("the expression is empty")
    return read("".join(spellings))
