"""Reading transition tables."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

from regalg.automata.nfa import NFA
from regalg.core.charset import CharSet
from regalg.errors import ParseError
from regalg.files.labels import is_epsilon, read_label
from regalg.files.table_layout import ACCEPT_MARK, MARKERS, QUOTED, START_MARK, cut_table
from regalg.files.text import OnNote
from regalg.notations.textbook.letters import read_letter

_NO_MOVE = frozenset(["", "{}", "--", "'-", *"-–—−∅ØøφϕΦ⌀"])
_REMARKS = re.compile(r"(?:remark|comment|note|meaning|description|(?:NFA )?state|subset)s?", re.IGNORECASE)
_MEMBER = re.compile(rf'{QUOTED}|[^\s,;"]+')
_ESCAPE = re.compile(r"\\(?:x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)")


class _States:
    """The rows' names, and what a cell means by them."""

    def __init__(self) -> None:
        self.names: dict[str, None] = {}
        self._meanings: dict[str, list[str]] = {}
        self._subsets: dict[frozenset[str], str] = {}

    def add(self, spelling: str) -> str:
        name = _unquoted(spelling)
        if not spelling:
            raise ValueError("the row names no state")
        if name in self.names:
            raise ValueError(f"a second row for the state {name!r}")
        self.names[name] = None
        self._meanings[spelling] = [name]
        if name.startswith("{") and name.endswith("}"):
            self._subsets[frozenset(_members(name))] = name
        return name

    def targets(self, cell: str) -> list[str]:
        """A cell spelt as a row is, even as {x,y} or ∅, means that row. Any other lists states."""
        if cell not in self._meanings:
            self._meanings[cell] = [] if cell in _NO_MOVE else self._listed(cell)
        return self._meanings[cell]

    def _listed(self, cell: str) -> list[str]:
        members = [_unquoted(member) for member in _members(cell)]
        unknown = [member for member in members if member not in self.names]
        if not unknown and (members or cell.startswith("{")):
            return members
        if frozenset(members) in self._subsets:
            return [self._subsets[frozenset(members)]]
        raise ValueError(f"a move goes to the unknown state {(*unknown, cell)[0]!r}, which has no row")


def read_table(text: str, on_note: OnNote, *, is_sheet: bool = False) -> NFA:
    header, rows = cut_table(text, is_sheet, on_note)
    with _at(header.line):
        columns = [_column(heading) for heading in header.cells]
        labels = [label for column in columns for label in column]
        if len(set(labels)) < len(labels):
            raise ValueError("two columns have the same letter")
    states = _States()
    start, accept = [], []
    for row in rows:
        spelling = MARKERS.sub("", row.head, count=1).rstrip()
        markers = row.head.rstrip().removesuffix(spelling)
        with _at(row.line):
            name = states.add(spelling.removesuffix("*").rstrip())
        if re.search(START_MARK, markers):
            start.append(name)
        if re.search(ACCEPT_MARK, markers) or spelling.endswith("*"):
            accept.append(name)
    if not start:
        raise ParseError("the table has no start state: mark one with -> or →")
    transitions: list[tuple[str, str | CharSet, str]] = []
    for name, row in zip(states.names, rows, strict=True):
        with _at(row.line):
            transitions += [
                (name, label, target)
                for column, cell in zip(columns, row.cells, strict=True)
                for label in column
                for target in states.targets(cell)
            ]
    return NFA.build(states.names, start, accept, transitions, [label for label in labels if label])


@contextmanager
def _at(line: int) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ParseError(f"line {line}: {error}") from None


def _column(heading: str) -> list[str | CharSet]:
    """The labels that share a column, as in `a,b`; "" is ε. A column of remarks has none."""
    if _REMARKS.fullmatch(heading):
        return []
    is_list = re.fullmatch(r"[^\\[,](?:,\s*[^,])+", heading)
    parts = re.split(r",\s*", heading) if is_list else [heading]
    return ["" if is_epsilon(part) else read_label(part) for part in parts]


def _members(cell: str) -> list[str]:
    return _MEMBER.findall(cell[1:-1] if cell.startswith("{") and cell.endswith("}") else cell)


def _unquoted(spelling: str) -> str:
    if not (re.fullmatch(QUOTED, spelling) and spelling[1:].endswith('"')):
        return spelling
    return _ESCAPE.sub(lambda escape: read_letter(escape[0]), spelling[1:-1])
