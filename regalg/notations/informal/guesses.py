"""The record of each place where the informal reading departs from the textbook's."""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from regalg.core.charset import ALL_CHARS, NO_CHARS, CharSet
from regalg.errors import visible
from regalg.phrases import in_words


class Odds(IntEnum):
    """How sure a guess is, if nobody said that the text is informal."""

    # Taken only under `--syntax informal`.
    POSSIBLE = 0
    # Worth a note.
    LIKELY = 1
    # No other reading makes sense.
    CERTAIN = 2


class Guess(NamedTuple):
    """That `sign` stands for `meaning`."""

    sign: str
    meaning: str
    odds: Odds


class KnownLetters(NamedTuple):
    """Characters that are letters, whatever they look like. If `is_whole`, there are no others."""

    chars: CharSet = NO_CHARS
    is_whole: bool = False

    @staticmethod
    def of(alphabet: CharSet, letters: CharSet = NO_CHARS) -> KnownLetters:
        """What an alphabet tells, or where that is all of Unicode, some `letters`."""
        return KnownLetters(letters) if alphabet == ALL_CHARS else KnownLetters(alphabet, True)

    def spell(self, sign: str) -> bool:
        return all(char in self.chars for char in sign)


def describe_guesses(guesses: Iterable[Guess]) -> str:
    """Such as "'U' is union and 'e' is ε"."""
    return in_words(dict.fromkeys(f"'{visible(guess.sign)}' is {guess.meaning}" for guess in guesses))
