"""Words as the command line reads and shows them."""

from __future__ import annotations

import unicodedata

from regalg.budget import check_output
from regalg.cli.operands import decoded
from regalg.cli.terminal import ASCII_SIGNS

_MOST_NAMED = 3
_LONGEST_COUNTED_BY_EYE = 30


def read_word(argument: str, syntax: str) -> str:
    """In textbook notation, `ε` and `λ` alone are the empty word."""
    word = decoded(argument)
    return "" if syntax == "textbook" and word in ("ε", "ϵ", "λ") else word


def _is_plain(word: str, syntax: str) -> bool:
    return syntax == "textbook" and word.isprintable() and ASCII_SIGNS.keys().isdisjoint(word)


def describe_word(word: str, syntax: str, *, is_given: bool = False) -> str:
    """A word in a sentence, as a Python string literal.

    A witness to a pattern may hold look-alikes, so it has escapes and their names. A given word has none.
    """
    check_output(len(word), "the word")
    if not word:
        return "the empty word" + " ''" * (syntax == "python")
    remarks = [f"{len(word):,} characters"] if len(word) > _LONGEST_COUNTED_BY_EYE and not is_given else []
    literal = repr(word)
    if not _is_plain(word, "textbook" if is_given else syntax):
        literal = ascii(word)
        unusual = [character for character in dict.fromkeys(word) if not character.isascii()]
        remarks += [name for character in unusual[:_MOST_NAMED] if (name := unicodedata.name(character, ""))]
    return literal + (f" ({', '.join(remarks)})" if remarks else "")


def listed_word(word: str, syntax: str) -> str:
    """A word on a line of its own: bare in textbook notation where that is clear, else a literal."""
    return word or "ε" if _is_plain(word, syntax) and not set(word) & set(" '\"") else ascii(word)
