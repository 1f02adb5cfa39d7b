"""The spellings inside a class that `re` reserves, and warns of with a `FutureWarning`.

Python 3.16 turns `--`, `&&` and `||` into set operations, which regalg lacks. `~~` and an opening `[` stay
reserved there.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator

from regalg.errors import UnsupportedError, visible
from regalg.notations.python.characters import RESERVED, members_in
from regalg.patterns.tree import Kind, WrittenPattern, nodes_of

_MEANINGS = {
    "--": "set difference",
    "&&": "set intersection",
    "||": "set union",
    "~~": "set symmetric difference",
    "[": "nested set",
}
_FIRST_WITH_SET_OPERATIONS = (3, 16)
_SET_OPERATIONS = ("--", "&&", "||")


def future_warnings(pattern: WrittenPattern) -> list[str]:
    """What `re.compile` would warn of, without running it."""
    notes = []
    for sign, position, spelling in _reserved_in(pattern):
        posix = re.match(r"\[\[:[a-z]+:\]", spelling)
        meaning = (
            f"re has no POSIX classes, so {spelling} is a whole class, of those characters"
            if posix
            else f"{sign} in {visible(spelling[:40])} is literal for now; escape it to keep it so"
        )
        notes.append(
            f"re gives a FutureWarning, possible {_MEANINGS[sign]} at position {position}: {meaning}"
        )
    return notes


def refuse_set_operations(pattern: WrittenPattern) -> None:
    """Refuse a class that this interpreter reads otherwise than regalg does."""
    if sys.version_info >= _FIRST_WITH_SET_OPERATIONS:
        for sign, position, _ in _reserved_in(pattern):
            if sign in _SET_OPERATIONS:
                message = f"{sign} is a {_MEANINGS[sign]} in this version of Python, which is not supported"
                raise UnsupportedError(message, pattern.text, position)


def _reserved_in(pattern: WrittenPattern) -> list[tuple[str, int, str]]:
    """Each reserved sign, its position, and the class that holds it."""
    if not RESERVED.search(pattern.text):
        return []
    classes = {
        n.start: n.spelling for n in nodes_of(pattern.root) if n.kind is Kind.CHARS and n.spelling[:1] == "["
    }
    return [
        (sign, start + offset, spelling)
        for start, spelling in sorted(classes.items())
        if RESERVED.search(spelling)
        for sign, offset in _reserved_in_class(spelling)
    ]


def _reserved_in_class(spelling: str) -> Iterator[tuple[str, int]]:
    if spelling[1] == "[":
        yield "[", 1
    for index, item in enumerate(members_in(spelling)):
        pair = spelling[item.start() : item.start() + 2]
        if index and pair in _MEANINGS:
            yield pair, item.start()
        if item[2] == "-":
            yield "--", item.end(1)
