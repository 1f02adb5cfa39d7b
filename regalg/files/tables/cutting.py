"""Cutting the text of a transition table into a header and rows, whatever its layout."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from regalg.errors import ParseError
from regalg.files.decoding import split_lines
from regalg.files.documents.lines import QUOTED, NumberedLine, has_words, is_prose, masked, skip
from regalg.files.sheets import Row, read_sheet
from regalg.files.tables.headings import (
    SHORT_CORNERS,
    flag_of,
    is_remark,
    looks_like_label,
    with_bare_symbols,
)
from regalg.files.tables.markers import START_MARK, markers_end, with_signs
from regalg.phrases import counted
from regalg.render.columns import display_width

_BODY_CELL = re.compile(rf'(?:{QUOTED}|\{{(?:{QUOTED}|[^"{{}}])*+\}}|,\s*|\S)++')
_ENCLOSED = re.compile(rf'\\.|{QUOTED}|\{{(?:{QUOTED}|[^"{{}}])*+\}}|\[(?:\\.|[^][\\])*+\]')
_MARKDOWN_ESCAPE = re.compile(rf"({QUOTED}|\[(?:\\.|[^][\\])++\])|\\([][*_{{}}<>~$#`\\-])")
_SAVED_LABEL = r"(?:\[\S+\]|\\\S+|\S)"
_SAVED_NAME = rf"(?:\w[\w'.]*+|{QUOTED}|\{{(?:{QUOTED}|[\w',.])*+\}}|\([\w',.]++\))"
_SAVED_HEAD = rf"(?:->)?\*? +{_SAVED_NAME}"
_SAVED_ALIGNED = re.compile(
    rf"(?P<indent> ++){_SAVED_LABEL}(?:  ++{_SAVED_LABEL})*+\r?\n(?P<head>{_SAVED_HEAD})"
)
_SAVED_ROW = re.compile(rf"{_SAVED_HEAD}(?:  ++(?:{_SAVED_NAME}|-))++")
_SAVED_SHEET = re.compile(r'([,\t])state\1(?:"?[\[\\]|\S(?:\1|\r\n))')


class StateRow(NamedTuple):
    """`head` is the markers and the name; there is a cell for each label."""

    line: int
    head: str
    cells: list[str]


def is_as_saved(text: str) -> bool:
    """Whether the text begins as regalg writes a table. Its names and letters may then look like anything."""
    aligned = _SAVED_ALIGNED.match(text)
    if aligned is None:
        return _SAVED_SHEET.match(text) is not None
    return len(aligned["indent"]) > display_width(aligned["head"]) and all(
        map(_SAVED_ROW.fullmatch, split_lines(text.rstrip("\r\n"))[1:])
    )


def cut_table(lines: list[NumberedLine], is_sheet: bool) -> tuple[Row, list[StateRow]]:
    """The headings of the columns, and the states. A sheet may hold aligned text too, and the reverse."""
    lines = _without_closing_prose(lines)
    if (grid := cut_cells(lines, is_sheet)) is not None:
        return _cut_grid(grid)
    filled = [NumberedLine(number, with_signs(text).expandtabs()) for number, text in lines if text.strip()]
    if not filled:
        raise ParseError("the file holds no table")
    if all(re.fullmatch(r"[^|]*\|\s*", line.text) for line in filled[-3:]):
        raise ParseError("the table has one cell on each line; put each row on a line of its own")
    if all("|" in masked(line.text) for line in filled[-2:]):
        filled = [NumberedLine(number, text.replace("|", " ", 1)) for number, text in filled]
    return _cut_aligned(filled)


def cut_cells(lines: list[NumberedLine], is_sheet: bool) -> list[Row] | None:
    """The rows that hold something, if bars, commas, semicolons or tabs part their cells."""
    bare = [_ENCLOSED.sub("x", line.text) for line in lines if line.text.strip()]
    if is_sheet and any(delimiter in line for line in bare for delimiter in ",;\t") and not has_bars(lines):
        rows = _cut_sheet(lines)
    elif has_bars(lines):
        rows = _cut_at_bars(lines)
    elif any(_parts_every_row(mark, bare) for mark in ",;\t"):
        rows = _cut_sheet(lines)
    else:
        return None
    return [
        Row(line, [with_signs(c).strip() for c in cells]) for line, cells in rows if "".join(cells).strip()
    ]


def has_bars(lines: list[NumberedLine]) -> bool:
    """Whether there are two rows with bars between several cells, as in Markdown."""
    return sum(masked(line.text).count("|") > 1 for line in lines if "|" in line.text) > 1


def _parts_every_row(mark: str, bare: list[str]) -> bool:
    """Titles may stand above the rows, but not among them."""
    counts = [line.count(mark) for line in bare]
    titles = next((i for i, line in enumerate(bare) if counts[i] or not has_words(line)), len(bare))
    if mark == "\t" and len(set(counts[titles + 1 :])) == 1 and all(counts[titles:]):
        return "\t\t" in "".join(bare[titles + 1 :]) or len(set(counts[titles:])) == 1
    return len(counts) > titles + 1 and len(set(counts[titles:])) == 1 and counts[-1] > 0


def _without_closing_prose(lines: list[NumberedLine]) -> list[NumberedLine]:
    """Drop the sentences that follow the table after a blank line."""
    end = len(lines)
    for index in reversed(range(len(lines))):
        text = lines[index].text
        if not text.strip():
            end = index
        elif not (is_prose(text) and re.search(r"\b(?:the|is|are|this|of)\b ", masked(text), re.IGNORECASE)):
            break
    for line in lines[end:]:
        skip(line)
    return lines[:end]


def _cut_at_bars(lines: list[NumberedLine]) -> list[Row]:
    barred = [line for line in lines if "|" in masked(line.text)]
    for line in lines:
        if "|" in masked(line.text) or not line.text.strip():
            continue
        if barred[0].number < line.number < barred[-1].number:
            raise ParseError(
                f"line {line.number}: this has no bars, but stands among rows; a file holds one table"
            )
        skip(line)
    return [
        Row(number, [_MARKDOWN_ESCAPE.sub(r"\1\2", cell) for cell in re.split(r"(?<!\\)\|", text)])
        for number, text in barred
    ]


def _from_header(rows: list[Row]) -> list[Row]:
    """The rows without the titles above the header, which are mostly words where it is mostly letters."""
    for index, row in enumerate(rows):
        cells = [cell for cell in row.cells if cell]
        if re.match(rf"'?(?:{START_MARK})", cells[0]) and cells[0] != ">":
            if index == 0:
                raise ParseError(f"line {row.line}: expected a header, with a letter over each column")
            index -= 1
            break
        labels = sum(map(looks_like_label, cells[cells[0] in SHORT_CORNERS and len(cells) > 1 :]))
        if labels and (2 * labels >= len(cells) or "states" in cells or any(map(flag_of, cells[1:]))):
            break
    else:
        index = 0
    for title in rows[:index]:
        skip(NumberedLine(title.line, " ".join(title.cells)))
    return rows[index:]


def _cut_sheet(lines: list[NumberedLine]) -> list[Row]:
    rows, delimiter = read_sheet("\n".join(line.text for line in lines))
    return [Row(lines[line - 1].number, _with_sets_whole(cells, delimiter)) for line, cells in rows]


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
        elif re.match(r"\{\s*\S", cell[markers_end(cell) :]):
            opened = len(whole) - 1
    return whole


def _cut_grid(rows: list[Row]) -> tuple[Row, list[StateRow]]:
    if len(rows) < 2:
        raise ParseError("a table needs a header and a row for each state")
    header, *body = _with_flags_last(_from_header(rows))
    # The names stand in the first column that holds more than markers.
    names = min((_first_unmarked(row.cells) for row in body), default=0)
    headings = _over_their_columns(header.cells, body, names)
    for corner in headings[: names + 1]:
        if corner not in SHORT_CORNERS and len(corner) == 1:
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


def _with_flags_last(rows: list[Row]) -> list[Row]:
    """Move the columns such as `Start` and `Final` that stand before the names."""
    headings = rows[0].cells
    count = next((i for i, heading in enumerate(headings) if heading and not flag_of(heading)), 0)
    if not any(headings[:count]) or not is_remark(headings[count]):
        return rows
    width = max(len(row.cells) for row in rows)
    return [Row(line, cells[count:] + [""] * (width - len(cells)) + cells[:count]) for line, cells in rows]


def _over_their_columns(headings: list[str], body: list[Row], names: int) -> list[str]:
    """A header with no corner, as copied from a web page, has slid to the left of its columns."""
    filled = [index for index, heading in enumerate(headings) if heading]
    shift = names + 1 - filled[0]
    last = max((index for row in body for index, cell in enumerate(row.cells) if cell), default=0)
    is_short = last == filled[-1] + shift or all(len(row.cells) == len(headings) + shift for row in body)
    return [""] * shift + headings if is_short and looks_like_label(headings[filled[0]]) else headings


def _first_unmarked(cells: list[str]) -> int:
    return next((index for index, cell in enumerate(cells) if markers_end(cell) < len(cell)), len(cells))


def _cut_aligned(lines: list[NumberedLine]) -> tuple[Row, list[StateRow]]:
    texts = dict(lines)
    rows = [Row(number, with_bare_symbols(text).split()) for number, text in lines]
    header, *body = _from_header([row for row in rows if row.cells])
    labels = list(re.finditer(r"\S+", with_bare_symbols(texts[header.line])))
    found = {line: list(_BODY_CELL.finditer(texts[line], markers_end(texts[line]))) for line, _ in body}
    width = max(map(len, found.values()), default=1) - 1
    while len(labels) > width and (labels[0][0] in SHORT_CORNERS or not looks_like_label(labels[0][0])):
        names_end = max((cells[0].end() for cells in found.values() if cells), default=0)
        if found and labels[0].start() >= names_end and not re.fullmatch("(?i)states?", labels[0][0]):
            break
        del labels[0]
    states = []
    for line, cells in found.items():
        text = texts[line]
        head = text[: cells[0].end()] if cells else text
        states.append(StateRow(line, head, _under(labels, cells[1:], line)))
    return Row(header.line, [label[0] for label in labels]), states


def _under(labels: Sequence[re.Match[str]], cells: Sequence[re.Match[str]], line: int) -> list[str]:
    """A cell for each label. Where some are blank, the others go by where they stand."""
    if len(cells) == len(labels):
        return [cell[0] for cell in cells]
    counts = f"line {line}: the row has {counted(len(cells), 'cell')} and the header {len(labels)}"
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
