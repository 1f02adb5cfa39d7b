"""Python patterns to expressions."""

from __future__ import annotations

from typing import cast

from regalg.notations.expression import Expression
from regalg.notations.python.future import future_warnings
from regalg.notations.python.parser import parse_pattern
from regalg.options import Mode
from regalg.patterns.lowering import lower


def read_pattern(text: str, flags: int = 0, mode: str = "fullmatch") -> Expression:
    r"""The strings on which the function of `re` named `mode` succeeds.

    >>> read_pattern(r"^\d{5}$").term is read_pattern(r"\d{5}").term
    True
    >>> read_pattern(r"\bcat\b", mode="search").term.matches("the cat sat")
    True
    """
    pattern = parse_pattern(text, flags)
    term, notes = lower(pattern, mode), tuple(future_warnings(pattern))
    return Expression(
        text, "python", None, term, flags=flags, mode=cast(Mode, mode), pattern=pattern, notes=notes
    )
