"""Pieces of English that messages share."""

from collections.abc import Iterable


def counted(count: int, noun: str) -> str:
    """Such as "1 state" or "2,000 states"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def in_words(names: Iterable[str], conjunction: str = "and") -> str:
    """One or more names as a list in a sentence.

    >>> in_words("abc"), in_words("ab", "or"), in_words("a")
    ('a, b and c', 'a or b', 'a')
    """
    *others, last = names
    return f"{', '.join(others)} {conjunction} {last}" if others else last
