"""Text to terms, in any notation, and to alphabets."""

from __future__ import annotations

import copyreg
import re
from collections.abc import Iterable
from itertools import accumulate
from typing import Any

import attrs

from regalg.budget import current_limits
from regalg.core.alphabet import as_alphabet
from regalg.core.charset import CharSet
from regalg.core.collector import collector_paused
from regalg.core.terms import Chars, Regex
from regalg.core.tree import tree_of
from regalg.errors import LimitError, LocatedError, UnsupportedError
from regalg.notations.dialects.table import SETS, flags_named
from regalg.notations.expression import Expression
from regalg.notations.registry import PYTHON, READ, TEXTBOOK, notation_named
from regalg.options import Mode, Syntax, check_option


def parse(
    text: str | re.Pattern[str],
    *,
    syntax: Syntax = "textbook",
    flags: int | str = 0,
    mode: Mode | None = None,
    alphabet: Iterable[str] | None = None,
) -> Regex:
    """Read an expression in "textbook", "informal" or an engine's notation, or a compiled pattern.

    `flags` and `mode` are for patterns. The mode is "fullmatch", but for JSON Schema "search". With
    `alphabet`, the language holds only words over it, and Σ and complement range over it; without, they
    range over all of Unicode.

    >>> parse("(ε + a)* b")
    <Regex a*b>
    >>> parse("~(a*)", alphabet="ab").matches("ab")
    True
    """
    return read(text, syntax=syntax, flags=flags, mode=mode, alphabet=alphabet).term


@collector_paused
def read(
    text: str | re.Pattern[str],
    *,
    syntax: str = "textbook",
    flags: int | str = 0,
    mode: str | None = None,
    alphabet: Iterable[str] | None = None,
) -> Expression:
    """Like `parse`, but keeps the text and the tree as written."""
    text, syntax, flags = checked_source(text, syntax, flags, mode or "fullmatch")
    check_input(text)
    return notation_named(syntax).read(
        text, flags, mode or notation_named(syntax).mode, as_alphabet(alphabet)
    )


def checked_source(
    text: str | re.Pattern[str], syntax: str, flags: int | str, mode: str
) -> tuple[str, str, int]:
    """The text, syntax and flags to read with. A compiled pattern brings its own."""
    flags = flags_named(flags) if isinstance(flags, str) else flags
    if isinstance(text, re.Pattern):
        syntax, flags, text = PYTHON.name, flags | text.flags, text.pattern
        if not isinstance(text, str):
            raise UnsupportedError("bytes patterns are not supported: compile the pattern from a str")
    if not isinstance(text, str):
        raise TypeError(f"expected a str or a re.Pattern, not {type(text).__name__}")
    notation = notation_named(syntax, READ)
    check_option("mode", mode, Mode)
    if not isinstance(flags, int):
        raise TypeError(f"flags are those of re, such as re.I | re.S, or their letters, not {flags!r}")
    if (flags or mode != "fullmatch") and not notation.is_pattern:
        raise ValueError('flags and mode apply to Python patterns: pass syntax="python"')
    if notation is PYTHON and flags & SETS:
        raise ValueError('the flag v is JavaScript\'s: pass syntax="javascript"')
    return text, syntax, flags


def language_mode(function: str | None) -> str:
    """The mode with the strings on which a function of `re` succeeds."""
    return "search" if function == "finditer" else function or "fullmatch"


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


def _read_again(text: str, syntax: str, term: Regex, fields: dict[str, Any]) -> Expression:
    found = notation_named(syntax).read(text, fields["flags"], fields["mode"], fields["alphabet"])
    if found.term is not term:
        # A pattern that was narrowed to an alphabet.
        found = attrs.evolve(found, tree=tree_of(term), term=term)
    return attrs.evolve(found, **fields)


def _reduce(expression: Expression) -> tuple[Any, ...]:
    names = ("flags", "mode", "alphabet", "is_syntax_guessed", "notes", "minimal", "given_alphabet")
    fields = {name: getattr(expression, name) for name in names}
    if expression.clean_text:
        # The reading of informal text may have depended on the other operands.
        fields.update(text=expression.text, syntax=expression.syntax, clean_text=expression.clean_text)
        return _read_again, (expression.clean_text, TEXTBOOK.name, expression.term, fields)
    return _read_again, (expression.text, expression.syntax, expression.term, fields)


# A tree may be deeper than pickle can recurse, so an expression is pickled as its text.
copyreg.pickle(Expression, _reduce)


def read_alphabet(text: str) -> CharSet:
    """`ab`, `a b`, `a,b`, `{a,b}`, or a class as Python reads it, such as `[a-z]`."""
    if re.fullmatch(r"\[.+\]|\\[dswDSW]", text):
        try:
            term = parse(text, syntax="python")
        except LocatedError as error:
            raise ValueError(error.summary) from None
        if not isinstance(term, Chars):
            raise ValueError(f"{text} is not one class of characters")
        return term.chars
    if re.search(r"[a-z]-[a-z]|[A-Z]-[A-Z]|[0-9]-[0-9]|\\[dsw]", text):
        raise ValueError(
            f"write a range or a category in brackets, as [{text}], or put commas between symbols"
        )
    symbols = "".join(text.split())
    listed = re.fullmatch(r"\{(.(?:,.)*)\}|(.(?:,.)+)", symbols)
    if not symbols:
        raise ValueError("it has no symbol")
    return CharSet.of((listed[1] or listed[2])[::2] if listed else symbols)
