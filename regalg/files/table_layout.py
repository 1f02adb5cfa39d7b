"""Cutting the text of a transition table into a header and rows, whatever its layout."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from regalg.errors import ParseError
from regalg.files.labels import is_epsilon
from regalg.files.sheets import Row, read_sheet
from regalg.files.text import OnNote, split_lines
from regalg.render.columns import display_width

START_MARK = r"<[-=]+>|↔|[-–—−=]*>|[→⟶⇒➔➜]"
ACCEPT_MARK = r"<[-=]+>?|[↔←*∗＊⋆]"
# A spreadsheet needs the apostrophe to keep -> from being a formula, and may export it.
MARKERS = re.compile(rf"\s*(?:'?(?:{START_MARK}|{ACCEPT_MARK})\s*)*+")
# The closing quote is optional, so that a line of stray ones is not scanned again from each.
QUOTED = r'"(?:\\.|[^"\\\n])*+"?+'

_BODY_CELL = re.compile(rf'(?:{QUOTED}|\{{(?:{QUOTED}|[^"{{}}])*+\}}|,\s*|\S)++')
_ENCLOSED = re.compile(rf'\\.|{QUOTED}|\{{(?:{QUOTED}|[^"{{}}])*+\}}|\[(?:\\.|[^][\\])*+\]')
_RULE = re.compile(r"(?=.*(?:--|==|──))[-=+|:─━┼\s]*|\|(?:\s*:?-+:?\s*\|)+\s*")
_SHORT_CORNERS = frozenset("δ𝛿∂ΔQqSs#\\/")


class StateRow(NamedTuple):
    """`head` is the markers and the name; there is a cell for each label."""

    line: int
    head: str
    cells: list[str]


def cut_table(text: str, is_sheet: bool, on_note: OnNote) -> tuple[Row, list[StateRow]]:
    """The labels of the columns, and the states. A sheet may hold aligned text too, and the reverse."""
    lines = ["" if _is_decoration(line) else line for line in split_lines(text)]
    bare = [_ENCLOSED.sub("x", line) for line in lines if line.strip()]
    if not bare:
        raise ParseError("the file holds no table")
    last = bare[-1]
    if is_sheet and any(delimiter in line for line in bare for delimiter in ",;\t"):
        return _cut_sheet(lines, on_note)
    if last.count("|") > 1:
        rows = [Row(number, re.split(r"(?<!\\)\|", line)) for number, line in enumerate(lines, 1) if line]
        return _cut_grid(rows, on_note)
    if any(mark in last and len({line.count(mark) for line in bare}) == 1 for mark in ",;\t"):
        return _cut_sheet(lines, on_note)
    if all("|" in line for line in bare):
        lines = [line.replace("|", " ", 1) for line in lines]
    return _cut_aligned([line.expandtabs() for line in lines], on_note)


def _is_decoration(line: str) -> bool:
    is_comment = line.startswith(("#", "//", "```")) and not line.startswith(("#,", "#;", "#\t"))
    return is_comment or _RULE.fullmatch(line) is not None


def _markers_end(text: str) -> int:
    found = MARKERS.match(text)
    return found.end() if found else 0


def _looks_like_label(cell: str) -> bool:
    return len(cell) == 1 or is_epsilon(cell) or cell.startswith(("\\", "[")) or cell[1:2] == ","


def _from_header(rows: list[Row], on_note: OnNote) -> list[Row]:
    """The rows without the titles above the header, which are mostly words where it is mostly letters."""
    for index, row in enumerate(rows):
        cells = [cell for cell in row.cells if cell]
        if re.match(rf"'?(?:{START_MARK})", cells[0]) and cells[0] != ">":
            if index == 0:
                raise ParseError(f"line {row.line}: expected a header, with a letter over each column")
            index -= 1
            break
        labels = sum(map(_looks_like_label, cells))
        if labels and (2 * labels >= len(cells) or "states" in cells):
            break
    else:
        index = 0
    for title in rows[:index]:
        on_note(f"line {title.line} is skipped as a title")
    return rows[index:]


def _cut_sheet(lines: list[str], on_note: OnNote) -> tuple[Row, list[StateRow]]:
    rows, delimiter = read_sheet("\n".join(lines))
    return _cut_grid([Row(line, _with_sets_whole(cells, delimiter)) for line, cells in rows], on_note)


def _with_sets_whole(cells: list[str], delimiter: str) -> list[str]:
    """Mend each {p,q} that was typed with no quotes round it."""
    whole: list[str] = []
    opened = None
    for cell in cells:
        whole.append(cell)
        if "}" in cell:
            if opened is not None:
                whole[opened:] = [delimiter.join(whole[opened:])]
            opened = None
        elif re.match(r"\{\s*\S", cell[_markers_end(cell) :]):
            opened = len(whole) - 1
    return whole


def _cut_grid(rows: list[Row], on_note: OnNote) -> tuple[Row, list[StateRow]]:
    rows = [Row(line, [cell.strip() for cell in cells]) for line, cells in rows if "".join(cells).strip()]
    if len(rows) < 2:
        raise ParseError("a table needs a header and a row for each state")
    header, *body = _from_header(rows, on_note)
    # The names stand in the first column that holds more than markers.
    names = min((_first_unmarked(row.cells) for row in body), default=0)
    headings = header.cells
    if all(len(row.cells) == len(headings) + names + 1 for row in body) and _looks_like_label(headings[0]):
        headings = [""] * (names + 1) + headings
    for corner in headings[: names + 1]:
        if corner not in _SHORT_CORNERS and len(corner) == 1:
            raise ParseError(f"line {header.line}: {corner!r} is over the states; begin with an empty cell")
    columns = [index for index, label in enumerate(headings) if label and index > names]
    labelled = set(columns)
    states = []
    for line, cells in body:
        for index, cell in enumerate(cells):
            if cell and index > names and index not in labelled:
                raise ParseError(f"line {line}: {cell!r} is in column {index + 1}, which has no letter")
        moves = [cells[index] if index < len(cells) else "" for index in columns]
        states.append(StateRow(line, " ".join(cells[: names + 1]), moves))
    return Row(header.line, [headings[index] for index in columns]), states


def _first_unmarked(cells: list[str]) -> int:
    return next((index for index, cell in enumerate(cells) if not MARKERS.fullmatch(cell)), len(cells))


def _cut_aligned(lines: list[str], on_note: OnNote) -> tuple[Row, list[StateRow]]:
    rows = [Row(number, line.split()) for number, line in enumerate(lines, 1) if line.strip()]
    header, *body = _from_header(rows, on_note)
    labels = list(re.finditer(r"\S+", lines[header.line - 1]))
    found = {
        line: list(_BODY_CELL.finditer(lines[line - 1], _markers_end(lines[line - 1]))) for line, _ in body
    }
    width = max(map(len, found.values()), default=1) - 1
    while len(labels) > width and (labels[0][0] in _SHORT_CORNERS or not _looks_like_label(labels[0][0])):
        if found and labels[0].start() >= max(cells[0].end() if cells else 0 for cells in found.values()):
            break
        del labels[0]
    states = []
    for line, cells in found.items():
        text = lines[line - 1]
        head = text[: cells[0].end()] if cells else text
        states.append(StateRow(line, head, _under(labels, cells[1:], line)))
    return Row(header.line, [label[0] for label in labels]), states


def _under(labels: Sequence[re.Match[str]], cells: Sequence[re.Match[str]], line: int) -> list[str]:
    """A cell for each label. Where some are blank, the others go by where they stand."""
    if len(cells) == len(labels):
        return [cell[0] for cell in cells]
    counts = (
        f"line {line}: the row has {len(cells)} cell{'s' * (len(cells) != 1)} and the header {len(labels)}"
    )
    if len(cells) > len(labels):
        raise ParseError(counts)
    spans = [_span(label) for label in labels] if cells else []
    placed = [""] * len(labels)
    for cell in cells:
        start, end = _span(cell)
        above = [index for index, (left, right) in enumerate(spans) if left < end and start < right]
        if len(above) != 1 or placed[above[0]]:
            raise ParseError(f"{counts}, and {cell[0]!r} is not under one letter; write - for no move")
        placed[above[0]] = cell[0]
    return placed


def _span(cell: re.Match[str]) -> tuple[int, int]:
    start = display_width(cell.string[: cell.start()])
    return start, start + display_width(cell[0])
