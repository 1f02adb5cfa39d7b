"""What one letter, escape or class of a pattern matches. Faults are raised as `TokenFault`."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from regalg.core.categories import cased_chars, category, ignoring_case
from regalg.core.charset import ALL_CHARS, CODE_POINTS, CharSet
from regalg.notations.python.flags import ASCII, DOTALL, IGNORECASE

LAST_BASIC = 0xFFFF
# In a class, `re` warns that these may come to mean operations on sets.
RESERVED = re.compile(r"--|&&|\|\||~~|\[\[")

_ESCAPE = r"\\(?:x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|N\{[^}\\]*\}|[0-7]{1,3}|.)"
_MEMBER = re.compile(rf"({_ESCAPE}|.)(?:-({_ESCAPE}|.))?", re.DOTALL)
_CONTROLS = {"a": 7, "b": 8, "t": 9, "n": 10, "v": 11, "f": 12, "r": 13}
_NEEDS = {
    "x": "2 hexadecimal digits",
    "u": "4 hexadecimal digits",
    "U": "8 hexadecimal digits",
    "N": "a name in braces",
}
_NOT_NEWLINE = ~CharSet.single("\n")

# A code point, a range of them, or the letter of a category.
Member = int | tuple[int, int] | str


class TokenFault(Exception):
    """What is wrong with a token, `offset` characters into it."""

    def __init__(self, message: str, offset: int = 0) -> None:
        self.message = message
        self.offset = offset


class Listing(NamedTuple):
    """A class as it is written. A letter or an escape is a listing of one member."""

    members: tuple[Member, ...]
    negated: bool = False


@lru_cache(maxsize=1024)
def chars_of(spelling: str, flags: int) -> CharSet:
    """The characters that a letter, a class, an escape or a dot matches."""
    if spelling == ".":
        return ALL_CHARS if flags & DOTALL else _NOT_NEWLINE
    return listed_chars(read_listing(spelling), flags)


def means(spelling: str, flags: int, chars: CharSet) -> bool:
    try:
        return chars_of(spelling, flags) == chars
    except TokenFault:
        return False


def bracketed(members: Iterable[str], negated: bool = False) -> str:
    return f"{'[^' if negated else '['}{''.join(members)}]"


def members_in(spelling: str) -> list[re.Match[str]]:
    """The members of a class, with the two ends of a range as groups."""
    return list(_MEMBER.finditer(spelling, 2 if spelling[1] == "^" else 1, len(spelling) - 1))


def read_listing(spelling: str) -> Listing:
    if spelling[0] != "[":
        return Listing((_read_member(spelling),))
    return Listing(tuple(map(_read_range, members_in(spelling))), negated=spelling[1] == "^")


def member_spellings(spelling: str) -> list[str]:
    """How each member of the listing is written."""
    return [found[0] for found in members_in(spelling)] if spelling[0] == "[" else [spelling]


def listed_chars(listing: Listing, flags: int) -> CharSet:
    ascii_only = bool(flags & ASCII)
    ranges = spans(listing)
    chars = listed = CharSet.from_ranges(ranges)
    if flags & IGNORECASE and ranges:
        chars = ignoring_case(chars, ascii_only)
    if len(ranges) < len(listing.members):
        for member in listing.members:
            if isinstance(member, str):
                chars = chars | category(member, ascii_only) if chars else category(member, ascii_only)
    if flags & IGNORECASE and ranges and listed.bounds[-1] > LAST_BASIC + 1:
        chars = (chars - cased_chars()) | _cases_by_trial(listing, flags)
    return ~chars if listing.negated else chars


def spans(listing: Listing) -> list[tuple[int, int]]:
    """The letters and ranges of a listing, all as ranges."""
    return [
        (member, member) if isinstance(member, int) else member
        for member in listing.members
        if not isinstance(member, str)
    ]


def _cases_by_trial(listing: Listing, flags: int) -> CharSet:
    """The cased characters in a class that reaches past U+FFFF, on which releases of `re` differ."""

    def spelt(member: Member) -> str:
        if isinstance(member, str):
            return "\\" + member
        return "-".join(f"\\U{code:08x}" for code in ((member,) if isinstance(member, int) else member))

    pattern = bracketed(map(spelt, listing.members))
    return CharSet.of(re.findall(pattern, "".join(cased_chars()), flags & (ASCII | IGNORECASE)))


def _read_range(found: re.Match[str]) -> Member:
    first = _read_member(found[1], found.start())
    if not found[2]:
        return first
    last = _read_member(found[2], found.start(2))
    if isinstance(first, str) or isinstance(last, str):
        raise TokenFault(f"{found[0]} is no range: put the - last, or escape it", found.start())
    if last < first:
        raise TokenFault(f"the range {found[0]} runs backwards", found.start())
    return first, last


def _read_member(spelling: str, offset: int = 0) -> int | str:
    if len(spelling) == 1:
        return ord(spelling)
    kind = spelling[1]
    if kind in "01234567":
        if int(spelling[1:], 8) > 0o377:
            raise TokenFault(f"{spelling} is past \\377, the last octal escape", offset)
        return int(spelling[1:], 8)
    if len(spelling) > 2:
        code = _named(spelling[3:-1], offset) if kind == "N" else int(spelling[2:], 16)
        if code >= CODE_POINTS:
            raise TokenFault(f"{spelling} is beyond Unicode", offset)
        return code
    if not (kind.isascii() and kind.isalnum()):
        return ord(kind)
    if kind in "dswDSW":
        return kind
    if kind in _CONTROLS:
        return _CONTROLS[kind]
    if kind in "pP":
        raise TokenFault(f"Unicode properties such as {spelling}{{L}} are not supported", offset)
    if kind in _NEEDS:
        raise TokenFault(f"expected {_NEEDS[kind]} after {spelling}", offset)
    raise TokenFault(f"{spelling} is no escape that Python's re knows here", offset)


def _named(name: str, offset: int) -> int:
    import unicodedata

    try:
        return ord(unicodedata.lookup(name))
    except (KeyError, TypeError, ValueError):
        raise TokenFault(f"no character is named {name!r}", offset) from None
