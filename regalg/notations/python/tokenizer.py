"""Patterns to tokens. Flags change how the text splits and what a token means, so they are followed here."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from typing import Any

import attrs

from regalg.budget import check_clock
from regalg.core.count_arithmetic import MAX_COUNT
from regalg.errors import ParseError
from regalg.notations.python.characters import TokenFault, chars_of
from regalg.notations.python.flags import TEMPLATE, VERBOSE, checked, from_letters, scoped
from regalg.patterns.tree import Greed, Look

LOOKS = {"(?=": Look.AHEAD, "(?!": Look.NOT_AHEAD, "(?<=": Look.BEHIND, "(?<!": Look.NOT_BEHIND}

_GREED = {"?": Greed.LAZY, "+": Greed.POSSESSIVE}
_SIGNS = {
    sign + suffix: (*counts, greed)
    for sign, counts in {"*": (0, None), "+": (1, None), "?": (0, 1)}.items()
    for suffix, greed in {"": Greed.GREEDY, **_GREED}.items()
}
_CHARACTERS_BETWEEN_CLOCK_CHECKS = 20_000


@attrs.define(eq=False, weakref_slot=False)
class Lexeme:
    """A lighter `lark.Token`. `flags` are those in force before it.

    `value` is the characters of a class or an escape; the counts and the greed of a repeat; or the number
    of the group that is opened or referred to.
    """

    type: str
    text: str
    start_pos: int
    flags: int
    value: Any = None
    # Lark copies these into its mark for the end of the input.
    line = column = end_line = end_column = end_pos = None


class Tokenizer:
    """One pass over one pattern. Afterwards it has the outermost `flags` and the numbers of the groups."""

    def __init__(self, text: str, flags: int) -> None:
        self.text = text
        self.flags = flags
        # The flags that some group turns on or off.
        self.scoped_flags = 0
        self.open_groups: list[Lexeme] = []
        self.group_count = 0
        self.group_numbers: dict[str, int] = {}
        self._closed: set[int] = set()
        self._conditions: list[tuple[int, int]] = []
        # The outermost open lookbehind, and how many groups come before it.
        self._lookbehind: tuple[Lexeme, int] | None = None

    def error(self, message: str, position: int) -> ParseError:
        return ParseError(message, self.text, position)

    def tokens(self, terminals: re.Pattern[str], blank: re.Pattern[str]) -> Iterator[Lexeme]:
        """`terminals` has a named group for each terminal of the grammar. Verbose mode skips `blank`."""
        text, flags, match = self.text, self.flags, terminals.match
        position = next_check = 0
        try:
            checked(flags)
            while position < len(text):
                if position >= next_check:
                    check_clock("reading the pattern")
                    next_check = position + _CHARACTERS_BETWEEN_CLOCK_CHECKS
                if flags & VERBOSE and (found := blank.match(text, position)):
                    position = found.end()
                    continue
                found = match(text, position)
                if found is None:
                    raise TokenFault(_why_no_token(text[position:]))
                kind, spelling = found.lastgroup or "", found[0]
                token = Lexeme(kind, spelling, position, flags)
                if kind in ("CLASS", "ESCAPE"):
                    token.value = chars_of(spelling, flags)
                elif kind == "REPEAT":
                    if flags & TEMPLATE:
                        raise TokenFault("the flag t allows no repeats")
                    token.value = _SIGNS.get(spelling) or _counts(spelling)
                elif kind not in ("LETTERS", "BAR"):
                    flags = self._follow(token)
                if kind != "COMMENT":
                    yield token
                position += len(spelling)
        except TokenFault as fault:
            raise self.error(fault.message, position + fault.offset) from None
        except ValueError as fault:
            raise self.error(str(fault), position) from None
        for number, position in self._conditions:
            if number > self.group_count:
                raise self.error(f"there is no group {number}", position)

    def _follow(self, token: Lexeme) -> int:
        """Take note of a token that shapes the pattern, and return the flags after it."""
        if token.type == "OPEN":
            self.open_groups.append(token)
            return self._open(token)
        if token.type == "CLOSE":
            return self._close()
        if token.type == "_FLAGS":
            self.flags = checked(self.flags | from_letters(token.text[2:-1]))
            return self.flags
        if token.text == "\\z" and sys.version_info < (3, 14):
            raise TokenFault("this version of Python's re has no \\z: write \\Z")
        if token.type == "REFERENCE":
            token.value = int(token.text[1:]) if token.text[0] == "\\" else self._number(token.text[4:-1])
            self._check_reference(token.value)
        return token.flags

    def _open(self, token: Lexeme) -> int:
        spelling = token.text
        if spelling == "(" or spelling.startswith("(?P<"):
            token.value = self.group_count = self.group_count + 1
            name = spelling[4:-1]
            if spelling != "(" and self.group_numbers.setdefault(_name(name), token.value) < token.value:
                raise TokenFault(f"another group is already named {name}")
        elif spelling in ("(?<=", "(?<!"):
            self._lookbehind = self._lookbehind or (token, self.group_count)
        elif spelling.startswith("(?("):
            token.value = self._condition(spelling[3:-1])
            self._conditions.append((token.value, token.start_pos))
            if self._lookbehind:
                self._check_reference(token.value)
        elif spelling.endswith(":") and spelling != "(?:":
            flags = scoped(token.flags, spelling[2:-1])
            self.scoped_flags |= flags ^ token.flags
            return flags
        return token.flags

    def _close(self) -> int:
        if not self.open_groups:
            raise TokenFault("this ) closes nothing; the character is written \\)")
        opening = self.open_groups.pop()
        if opening.value and not opening.text.startswith("(?("):
            self._closed.add(opening.value)
        if self._lookbehind and self._lookbehind[0] is opening:
            self._lookbehind = None
        return opening.flags

    def _number(self, name: str) -> int:
        if _name(name) not in self.group_numbers:
            raise TokenFault(f"no earlier group is named {name}")
        return self.group_numbers[name]

    def _condition(self, name: str) -> int:
        # Until 3.12, a group's number was whatever `int` would take.
        if name.isidentifier() or (sys.version_info >= (3, 12) and not (name.isascii() and name.isdecimal())):
            return self._number(name)
        try:
            if int(name) > 0:
                return int(name)
        except ValueError:
            pass
        raise TokenFault(f"{name!r} is neither the name nor the number of a group")

    def _check_reference(self, number: int) -> None:
        if number not in self._closed:
            raise TokenFault(f"no group {number} is complete at this point")
        if self._lookbehind and number > self._lookbehind[1]:
            raise TokenFault("a lookbehind cannot refer to a group inside itself")


def _counts(spelling: str) -> tuple[int, int | None, Greed]:
    greed = Greed.GREEDY
    if spelling[-1] != "}":
        spelling, greed = spelling[:-1], _GREED[spelling[-1]]
    least, comma, most = spelling[1:-1].partition(",")
    low = _count(least or "0")
    high = _count(most) if most else None if comma else low
    if high is not None and high < low:
        raise TokenFault(f"the count runs backwards, from {low} to {high}")
    return low, high, greed


def _name(name: str) -> str:
    if not name.isidentifier():
        raise TokenFault(f"{name!r} cannot be the name of a group")
    return name


def _count(digits: str) -> int:
    if len(digits.lstrip("0")) > len(str(MAX_COUNT)) or int(digits) > MAX_COUNT:
        raise TokenFault(f"a count can be at most {MAX_COUNT}")
    return int(digits)


def _why_no_token(rest: str) -> str:
    reasons = {
        "[": "expected ] to close this class",
        "\\": "expected a character after \\",
        "(?#": "expected ) to close this comment",
        "(?P<": "expected > after the name of this group",
        "(?P=": "expected ) after the name in this reference",
        "(?(": "expected ) after this condition",
        "(?<": "expected = or ! after (?<; a named group is written (?P<name>...)",
    }
    otherwise = "expected flags, or one of : = ! <= <! P< P= # after (?"
    return next((reason for start, reason in reasons.items() if rest.startswith(start)), otherwise)
