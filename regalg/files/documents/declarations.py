"""What a text declares beside its moves or productions: states, alphabet, start and accepting states."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from regalg.core.charset import CharSet
from regalg.files.labels import at_line, is_epsilon, read_typed_label

EMPTY_SET = frozenset(["{}", "none", *"∅ØøφϕΦ⌀"])
ELLIPSES = ("...", "…", "..")


class Declared(NamedTuple):
    line: int
    members: list[str]


# By role: "states" (or variables), "alphabet", "start" and "accept".
Declarations = dict[str, Declared]


def plain_name(name: str) -> str:
    """One spelling for `q0`, `q_0` and `q₀`, which a page often mixes."""
    return re.sub(r"_\{?(\d+)\}?", r"\1", unicodedata.normalize("NFKC", name))


def declared_letters(declarations: Declarations) -> list[CharSet]:
    line, members = declarations.get("alphabet", Declared(0, []))
    with at_line(line):
        return [read_typed_label(member) for member in members if not is_epsilon(member)]


def between(first: str, last: str) -> list[str]:
    """What an ellipsis stands for; nothing where that is not plain.

    >>> between("q0", "q3"), between("a", "d"), between("q0", "qn")
    (['q1', 'q2'], ['b', 'c'], [])
    """
    if numbered := re.fullmatch(r"(\D*)(\d{1,4}) \1(\d{1,4})", f"{first} {last}"):
        return [f"{numbered[1]}{number}" for number in range(int(numbered[2]) + 1, int(numbered[3]))]
    if re.fullmatch("[a-z] [a-z]|[A-Z] [A-Z]", f"{first} {last}"):
        return [chr(code) for code in range(ord(first) + 1, ord(last))]
    return []
