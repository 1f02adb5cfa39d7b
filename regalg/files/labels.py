"""How the files spell a letter or a set of letters."""

from __future__ import annotations

import re

from regalg.core.charset import ALL_CHARS, CharSet
from regalg.notations.textbook.letters import plain_class, plain_letter, read_class, read_letter

EPSILON_LETTERS = frozenset("εϵɛ𝜀𝜖λ𝜆Λ∈∊")
_EPSILON_WORDS = re.compile(r"\\?(?:(?:var)?epsilon|eps|lambda)|\\e|\(\)", re.IGNORECASE)
# What a table's reader, or a spreadsheet, would take for something other than a letter.
_SPECIAL = EPSILON_LETTERS | frozenset("\\[]{}\"',;|#*∗>→⇒↔←-+=@")


def spell_label(chars: CharSet) -> str:
    """A letter, an escape or a class. It holds no white space, and cannot begin a formula."""
    if chars.letter is not None:
        return plain_letter(chars.letter, _SPECIAL)
    return r"[\x00-\U0010ffff]" if chars == ALL_CHARS else plain_class(chars)


def is_epsilon(text: str) -> bool:
    return text in EPSILON_LETTERS or _EPSILON_WORDS.fullmatch(text) is not None


def read_label(text: str) -> CharSet:
    """The characters of a letter, an escape or a class. Raises ValueError with the reason."""
    if (len(text) == 1 or text.startswith("\\")) and len(letter := read_letter(text)) == 1:
        return CharSet.single(letter)
    if not (text.startswith("[") and text.endswith("]")):
        raise ValueError(f"{text!r} is neither one character nor a class such as [a-z]")
    chars, negated = read_class(text)
    chars = ~chars if negated else chars
    if not chars:
        raise ValueError(f"the class {text} has no character")
    return chars
