"""Cutting lines into cells, where bars, commas, semicolons or tabs part them."""

from __future__ import annotations

import re
from itertools import dropwhile

from regalg.errors import ParseError
from regalg.files.documents.lines import QUOTED, NumberedLine, has_words, masked, skip
from regalg.files.sheets import Row, read_sheet
from regalg.files.tables.headings import markers_end, with_signs

STATE_SET = rf'\{{(?:{QUOTED}|[^"{{}}])*+\}}'
_IN_BRACKETS = r"\[(?:\\.|[^][\\])*+\]"
# The commas of \, and "p,q" and {p,q} and [,;] part no cells.
_ENCLOSED = re.compile(rf"\\.|{QUOTED}|{STATE_SET}|{_IN_BRACKETS}")
# Markdown's \* is a star. In quotes and in a class, a backslash is the table's own.
_MARKDOWN_ESCAPE = re.compile(rf"({QUOTED}|(?!\[\]){_IN_BRACKETS})|\\([][*_{{}}<>~$#`\\-])")
_DELIMITERS = ",;\t"


def cut_cells(lines: list[NumberedLine], is_sheet: bool) -> list[Row] | None:
    """The rows that hold something, or None if only spaces part the cells.

    In a file that `is_sheet`, such as a .csv, one delimiter is proof enough, and rows may differ in length.

    >>> cut_cells([NumberedLine(1, "state, a"), NumberedLine(2, "p (start), {p,q}")], is_sheet=False)
    [Row(line=1, cells=['state', 'a']), Row(line=2, cells=['→p', '{p,q}'])]
    """
    bare = [_ENCLOSED.sub("x", line.text) for line in lines if line.text.strip()]
    if has_bars(lines):
        rows = _cut_at_bars(lines)
    elif any((is_sheet and mark in "".join(bare)) or _parts_every_row(mark, bare) for mark in _DELIMITERS):
        rows = _cut_at_delimiters(lines)
    else:
        return None
    return [
        Row(line, [with_signs(c).strip() for c in cells]) for line, cells in rows if "".join(cells).strip()
    ]


def has_bars(lines: list[NumberedLine]) -> bool:
    """Whether there are two rows with bars between several cells, as in Markdown."""
    return sum(masked(line.text).count("|") > 1 for line in lines if "|" in line.text) > 1


def _parts_every_row(mark: str, lines: list[str]) -> bool:
    """Whether all rows below the titles have as many marks. Aligned text with a cell `p,q` does not."""
    rows = list(dropwhile(lambda line: mark not in line and has_words(line), lines))
    counts = [row.count(mark) for row in rows]
    if len(set(counts[1:])) != 1 or 0 in counts:
        return False
    # The header may have other tabs than the rows. Then they only align the text, unless a cell is empty.
    return counts[0] == counts[1] or (mark == "\t" and "\t\t" in "".join(rows[1:]))


def _cut_at_bars(lines: list[NumberedLine]) -> list[Row]:
    """The lines above and below the rows are skipped. One among them may be a row that lost its bars."""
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


def _cut_at_delimiters(lines: list[NumberedLine]) -> list[Row]:
    rows, delimiter = read_sheet("\n".join(line.text for line in lines))
    return [Row(lines[line - 1].number, _with_sets_whole(cells, delimiter)) for line, cells in rows]


def _with_sets_whole(cells: list[str], delimiter: str) -> list[str]:
    """CSV cuts a `{p,q}` that was typed with no quotes round it into `{p` and `q}`. Join them again."""
    whole: list[str] = []
    opened_at = None
    for cell in cells:
        whole.append(cell)
        if "}" in cell:
            if opened_at is not None:
                whole[opened_at:] = [delimiter.join(whole[opened_at:])]
            opened_at = None
        # A brace on its own is a letter.
        elif re.match(r"\{\s*\S", cell[markers_end(cell) :]):
            opened_at = len(whole) - 1
    return whole
