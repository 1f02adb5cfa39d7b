"""Words as the command line reads and shows them."""

from __future__ import annotations

import unicodedata

from regalg.budget import check_output
from regalg.cli.operands import decoded
from regalg.cli.terminal import ASCII_SIGNS

_MOST_NAMED = 3


def read_word(argument: str, syntax: str) -> str:
    """In textbook notation, `ε` and `λ` alone are the empty word."""
    word = decoded(argument)
    return "" if syntax == "textbook" and word in ("ε", "ϵ", "λ") else word


def _is_plain(word: str, syntax: str) -> bool:
    return syntax == "textbook" and word.isprintable() and ASCII_SIGNS.keys().isdisjoint(word)


def describe_word(word: str, syntax: str) -> str:
    """A word in a sentence: a Python string literal, with the names of characters that it escapes."""
    check_output(len(word), "the word")
    if not word:
        return "the empty word" + " ''" * (syntax == "python")
    if _is_plain(word, syntax):
        return repr(word)
    unusual = [character for character in dict.fromkeys(word) if not character.isascii()]
    names = [name for character in unusual[:_MOST_NAMED] if (name := unicodedata.name(character, ""))]
    return ascii(word) + (f" ({', '.join(names)})" if names else "")


def listed_word(word: str, syntax: str) -> str:
    """A word on a line of its own: bare in textbook notation where that is clear, else a literal."""
    return word or "ε" if _is_plain(word, syntax) and not set(word) & set(" '\"") else ascii(word)
