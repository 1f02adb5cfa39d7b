r"""What `\d`, `\w`, `\s` and ignoring case mean to the running interpreter's `re`.

>>> "٣" in category("d"), "٣" in category("d", ascii_only=True)
(True, False)
>>> ascii("".join(ignoring_case(CharSet.of("k"))))
"'Kk\\u212a'"
"""

from __future__ import annotations

from bisect import bisect_left
from functools import cache

from regalg.core.charset import CharSet

_ASCII_BOUNDS = {"d": (48, 58), "s": (9, 14, 32, 33), "w": (48, 58, 65, 91, 95, 96, 97, 123)}


@cache
def category(letter: str, ascii_only: bool = False) -> CharSet:
    """The set that a backslash and `letter`, one of `dswDSW`, stand for."""
    if letter.isupper():
        return ~category(letter.lower(), ascii_only)
    if ascii_only:
        return CharSet(_ASCII_BOUNDS[letter])
    return CharSet(tuple([int(bound, 16) for bound in _table(letter)]))


def ignoring_case(chars: CharSet, ascii_only: bool = False) -> CharSet:
    r"""`chars` with their other cases: what they match under `(?i)`, as letters or as ranges of a class.

    `re` does this before it negates a class, and not to the categories in one: `(?i)[\w-]` lacks U+0345,
    a case of iota. Some versions also slip on classes that list characters past U+FFFF.
    """
    return with_cases(chars, "ascii" if ascii_only else "re")


def with_cases(chars: CharSet, rule: str) -> CharSet:
    """`chars` with their other cases in "ascii", in "re", or by a rule of `properties.case_groups`."""
    codes, groups = _case_groups(rule)
    others = {
        other
        for first, last in chars.ranges()
        for group in groups[bisect_left(codes, first) : bisect_left(codes, last + 1)]
        for other in group
        if not first <= other <= last
    }
    return CharSet.from_ranges([*chars.ranges(), *zip(others, others, strict=True)]) if others else chars


@cache
def cased_chars(ascii_only: bool = False) -> CharSet:
    """The characters that ignoring case can affect."""
    return CharSet.of(map(chr, _case_groups("ascii" if ascii_only else "re")[0]))


@cache
def _case_groups(rule: str) -> tuple[list[int], list[list[int]]]:
    """The cased code points, rising, and for each one all that it matches."""
    if rule == "ascii":
        groups = [[code, code + 32] for code in range(65, 91)]
    elif rule == "re":
        groups = [[int(code, 16) for code in group.split(",")] for group in _table("i")]
    else:
        from regalg.core.unicode.properties import case_groups

        groups = case_groups(rule)
    group_of = {code: group for group in groups for code in group}
    codes = sorted(group_of)
    return codes, [group_of[code] for code in codes]


def _table(name: str) -> list[str]:
    from regalg.core.unicode.tables import load_tables

    return load_tables()[name].split()
