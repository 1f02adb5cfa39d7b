"""Complement over a chosen alphabet.

A `Complement` always ranges over Unicode. Every operator commutes with restriction to the words over an
alphabet, so one intersection at the root makes all the complements inside range over that alphabet.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.constructors import chars, intersection, rebuild, star
from regalg.core.structure import operands
from regalg.core.terms import Chars, Intersection, Regex
from regalg.core.traversal import fold
from regalg.notes import note

# What `--alphabet` reads as a class or a list, or refuses as a bare range.
_SHORTHAND = re.compile(r"^\[.+\]$|^\{?.(?:, ?.)+\}?$|[a-z]-[a-z]|[A-Z]-[A-Z]|[0-9]-[0-9]|\\[dswDSW]")


def as_alphabet(symbols: Iterable[str] | None) -> CharSet:
    if symbols is None:
        return ALL_CHARS
    note_shorthand(symbols)
    if isinstance(symbols, CharSet):
        return symbols
    letters = list(symbols)
    for letter in letters:
        if len(letter) != 1:
            raise ValueError(f"the alphabet has the symbol {letter!r}, but a symbol is one character")
    return CharSet.of(letters)


def note_shorthand(symbols: object) -> None:
    """In the library each character of a string is a symbol, even where it looks like a class or a list."""
    if isinstance(symbols, str) and _SHORTHAND.search(symbols):
        note(
            f"the alphabet {symbols!r} is taken as its {len(set(symbols))} characters; for a class such as "
            "'[a-z]' or a list such as 'a,b', pass it through regalg.read_alphabet"
        )


def restricted(term: Regex, alphabet: CharSet) -> Regex:
    """The words of `term` that use only `alphabet`."""
    return intersection(term, star(chars(alphabet)))


def unrestricted(term: Regex, alphabet: CharSet) -> Regex:
    """`term` without the restriction at its root, for a reader who knows the alphabet."""
    if type(term) is not Intersection:
        return term
    universe = star(chars(alphabet))
    return intersection(*(part for part in term.parts if part is not universe))


def narrowed(term: Regex, alphabet: CharSet) -> Regex:
    """Like `restricted`, but by narrowing each character set, so that no new intersection is needed."""

    def narrow(part: Regex, parts: list[Regex]) -> Regex:
        return chars(part.chars & alphabet) if type(part) is Chars else rebuild(part, parts)

    result = fold(term, operands, narrow)
    return restricted(result, alphabet) if term.extended else result
