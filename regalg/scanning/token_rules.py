"""Token rules, from pairs or from the lines of a file."""

from __future__ import annotations

import re
from collections.abc import Sequence

import attrs

from regalg.core.terms import Regex
from regalg.errors import LocatedError, ParseError, UnsupportedError
from regalg.files.decoding import split_lines, without_trailing_space
from regalg.notations.reading import read
from regalg.notes import note
from regalg.patterns.assertions.resolution import outside_assertion

_NAME = re.compile(r"[^\W\d][\w.-]*")
# What other tools' rule files put before or after a pattern: a separator, or a comment.
_STRAY = re.compile(r"^(?:::=|->|[=:])\s+(?=\S)|\s#\s.+")


@attrs.frozen
class TokenRule:
    """`number` is the rule's line in its file, or its place among pairs, from 1."""

    name: str
    pattern: str
    number: int
    term: Regex = attrs.field(repr=False)


def make_rule(
    name: str, pattern: str | re.Pattern[str], number: int, flags: int, unit: str = "rule"
) -> TokenRule:
    place = f"{unit} {number}"
    if not _NAME.fullmatch(name):
        raise ParseError(f"{place}: {name!r} is no name for a token; a rule is NAME, a space, and a pattern")
    try:
        expression = read(pattern, syntax="python", flags=flags)
        pattern = expression.text
        if expression.pattern and (outside := outside_assertion(expression.pattern)):
            construct, position = outside
            raise UnsupportedError(
                f"{construct} looks outside the token, and a rule sees only its token: remove it",
                pattern,
                position,
            )
    except LocatedError as error:
        raise type(error)(
            error.message, error.text, error.position, f"{place}, the pattern of {name}"
        ) from None
    if "lazy repeats" in expression.features:
        note(f"{place}: the longest match wins, so the lazy repeat in {name} takes as much as it can")
    return TokenRule(name, pattern, number, expression.term)


def read_rules(text: str, flags: int) -> tuple[list[TokenRule], list[str]]:
    """The rules of a file, and the names on its `%skip` lines."""
    rules: list[TokenRule] = []
    skipped: list[str] = []
    for number, line in enumerate(split_lines(text), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        name, *rest = line.split(maxsplit=1)
        if not rest:
            raise ParseError(
                f"line {number}: {name!r} has nothing after it; a rule is NAME, a space, and a pattern"
            )
        if name == "%skip":
            skipped += rest[0].replace(",", " ").split()
        else:
            if stray := _STRAY.search(rest[0]):
                note(f"line {number}: {stray[0].strip()!r} is read as part of the pattern of {name}")
            rules.append(make_rule(name, without_trailing_space(rest[0]), number, flags, "line"))
    return rules, skipped


def check_names(rules: Sequence[TokenRule], skipped: Sequence[str]) -> None:
    if not rules:
        raise ParseError("there are no rules")
    names = {rule.name for rule in rules}
    for name in skipped:
        if name not in names:
            raise ParseError(f"cannot skip {name!r}: no rule has that name")
