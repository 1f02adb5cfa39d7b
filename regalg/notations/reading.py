"""Text to terms, in either notation."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import accumulate

import attrs

from regalg.budget import current_limits
from regalg.core.alphabet import as_alphabet, narrowed, restricted
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.terms import Regex
from regalg.core.tree import term_of, tree_of
from regalg.errors import LimitError, ParseError, UnsupportedError
from regalg.notations.expression import Expression

SYNTAXES = ("textbook", "python")
MODES = ("fullmatch", "match", "search")

_PYTHON_HABITS = r"\\[dwsbAZ](?![a-z]{2})|\(\?[:=!<P]|[]]\+|^\^"


def parse(
    text: str | re.Pattern[str],
    *,
    syntax: str = "textbook",
    flags: int = 0,
    mode: str = "fullmatch",
    alphabet: Iterable[str] | None = None,
) -> Regex:
    """Read an expression in "textbook" or "python" notation, or a compiled pattern.

    `flags` and `mode` are for Python patterns. With `alphabet`, the language holds only words over
    it, and Σ and complement range over it; without, they range over all of Unicode.

    >>> parse("(ε + a)* b")
    <Regex a*b>
    >>> parse("~(a*)", alphabet="ab").matches("ab")
    True
    """
    return read(text, syntax=syntax, flags=flags, mode=mode, alphabet=alphabet).term


def read(
    text: str | re.Pattern[str],
    *,
    syntax: str = "textbook",
    flags: int = 0,
    mode: str = "fullmatch",
    alphabet: Iterable[str] | None = None,
) -> Expression:
    """Like `parse`, but keeps the text and the tree as written."""
    if isinstance(text, re.Pattern):
        syntax, flags, text = "python", flags | text.flags, text.pattern
        if not isinstance(text, str):
            raise UnsupportedError("bytes patterns are not supported: compile the pattern from a str")
    if not isinstance(text, str):
        raise TypeError(f"expected a str or a re.Pattern, not {type(text).__name__}")
    for name, value, known in (("syntax", syntax, SYNTAXES), ("mode", mode, MODES)):
        if value not in known:
            raise ValueError(f"{name} must be one of {', '.join(known)}, not {value!r}")
    if not isinstance(flags, int):
        raise TypeError(f"flags are those of re, such as re.I | re.S, not {flags!r}")
    check_input(text)
    symbols = as_alphabet(alphabet)
    if syntax == "python":
        return _read_python(text, flags, mode, symbols)
    if flags or mode != "fullmatch":
        raise ValueError('flags and mode apply to Python patterns: pass syntax="python"')
    return _read_textbook(text, symbols)


def check_input(text: str) -> None:
    """Refuse an expression that is too long or too deeply nested."""
    limits = current_limits()
    if len(text) > limits.max_length:
        raise LimitError(f"the expression is longer than {limits.max_length:,} characters", "max_length")
    if len(text) > limits.max_nesting:
        brackets = re.findall(r"\\.|([(（{])|([)）}])", text)
        depths = accumulate(bool(opens) - bool(closes) for opens, closes in brackets)
        if max(depths, default=0) > limits.max_nesting:
            raise LimitError(f"the brackets nest more than {limits.max_nesting:,} deep", "max_nesting")


def _read_textbook(text: str, alphabet: CharSet) -> Expression:
    from regalg.notations.textbook.parser import Reading

    try:
        reading = Reading(text, alphabet)
    except ParseError as error:
        if re.search(_PYTHON_HABITS, text):
            message = f"{error.message} (for a Python pattern, set the syntax to python)"
            raise ParseError(message, text, error.position) from None
        raise
    term = term_of(reading.tree)
    if reading.has_complement:
        term = restricted(term, alphabet)
    needed = reading.has_complement or reading.has_sigma
    return Expression(
        text,
        "textbook",
        reading.tree,
        term,
        alphabet if needed else ALL_CHARS,
        needs_alphabet=needed,
        symbols=CharSet.union_of(reading.symbols),
    )


def _read_python(text: str, flags: int, mode: str, alphabet: CharSet) -> Expression:
    from regalg.notations.python.reader import read_pattern

    expression = read_pattern(text, flags, mode)
    if alphabet == ALL_CHARS:
        return expression
    term = narrowed(expression.term, alphabet)
    return attrs.evolve(expression, tree=tree_of(term), term=term)
