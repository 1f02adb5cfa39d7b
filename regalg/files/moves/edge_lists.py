"""Edge lists: a row of three cells for each move, with or without a header."""

from __future__ import annotations

import re

from regalg.errors import ParseError
from regalg.files.documents.declaration_finder import KEYWORDS
from regalg.files.documents.declarations import Declarations, Declared, plain_name
from regalg.files.documents.lines import NumberedLine, has_words, skip
from regalg.files.labels import is_epsilon
from regalg.files.moves.assembly import WrittenMove
from regalg.files.sheets import Row
from regalg.files.tables.cutting import cut_cells
from regalg.files.tables.headings import SHORT_CORNERS, is_remark
from regalg.files.tables.markers import START_MARK, read_head
from regalg.files.tables.reader import NO_MOVE
from regalg.notes import collected, note

_HEADINGS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"(?:from|source|src|origin|tail|current|present|old|start)(?:[ _]?(?:state|node))?|state|q",
        r"(?:(?:input|read)[ _]?)?(?:symbol|letter|char(?:acter)?)"
        r"|input|label|reads?|on|via|sym|event|transition",
        r"(?:to|target|dest(?:ination)?|dst|head|next|new|end)(?:[ _]?(?:states?|node))?(?:\(s\))?"
        r"|δ\(q, ?\w\)",
    )
]
_CELL = re.compile(rf"(?:(?:{START_MARK}|\*) ?)*(?:\{{[^{{}}]*+\}}|(?:,(?=\S)|[^\s,])++)")


def read_edge_list(
    lines: list[NumberedLine], declared: Declarations, *, is_sheet: bool
) -> list[WrittenMove] | None:
    """The moves, or None if the lines are no edge list. Rows such as `accept q r` are added to `declared`."""
    with collected() as skipped:
        rows = _rows(lines, is_sheet)
    states = {read_head(row.cells[end]).spelling for row in rows for end in (0, -1)}
    roles = {row.line: role for row in rows if (role := _role(row, states))}
    body = [row for row in rows if row.line not in roles]
    first = next((index for index, row in enumerate(body) if len(row.cells) > 1 and not _is_title(row)), None)
    if first is None:
        return None
    titles, body = body[:first], body[first:]
    stated = {role: Declared(row.line, row.cells[1:]) for row in rows if (role := roles.get(row.line))}
    width = max(len(body[0].cells), 3)
    if order := _order_by_header(body[0].cells):
        body = body[1:]
    elif not (order := _order_by_content(body, stated | declared)):
        return None
    for row in rows:
        if role := roles.get(row.line):
            earlier = declared[role].members if role in declared else []
            declared[role] = Declared(
                row.line, earlier + [plain_name(cell) for cell in row.cells[1:] if cell]
            )
    skipped.pass_on()
    for row in titles:
        skip(NumberedLine(row.line, " ".join(row.cells)))
    return [_move(row, order, width) for row in body]


def _rows(lines: list[NumberedLine], is_sheet: bool) -> list[Row]:
    """The cells of each line, without the columns that are empty throughout."""
    filled = [line for line in lines if line.text.strip()]
    has_commas = 2 * sum(line.text.count(",") == 2 for line in filled) > len(filled)
    rows = cut_cells(lines, is_sheet or (has_commas and not any(map(_is_spaced, filled))))
    if rows is None:
        return [Row(line.number, cells) for line in filled if (cells := _CELL.findall(line.text))]
    used = sorted({index for row in rows for index, cell in enumerate(row.cells) if cell})
    rows = [Row(line, [cells[index] for index in used if index < len(cells)]) for line, cells in rows]
    for _, cells in rows:
        while len(cells) > 1 and not cells[-1] and (len(cells) > 3 or not cells[1]):
            cells.pop()
    return rows


def _is_spaced(line: NumberedLine) -> bool:
    return len(_CELL.findall(line.text)) == 3 and ", " not in line.text


def _is_title(row: Row) -> bool:
    return len(row.cells) != 3 and has_words(" ".join(row.cells)) and not _order_by_header(row.cells)


def _role(row: Row, states: set[str]) -> str | None:
    """What a row such as `start q0` declares. In `start a q0`, a state is named start."""
    role = next((role for role, words in KEYWORDS.items() if re.fullmatch(words, row.cells[0], re.I)), None)
    if len(row.cells) == 3 and role in ("start", "accept") and row.cells[1] not in states:
        return None
    return role if len(row.cells) > 1 else None


def _order_by_header(cells: list[str]) -> list[int] | None:
    """The columns of the source, the label and the target."""
    order = [
        next((index for index, cell in enumerate(cells) if heading.fullmatch(cell)), -1)
        for heading in _HEADINGS
    ]
    others = [cell for index, cell in enumerate(cells) if cell and index not in order and not is_remark(cell)]
    if -1 in order or not all(map(has_words, others)):
        return None
    if others:
        raise ParseError(
            f"an edge list has three columns, and {others[0]!r} is a fourth; mark the states with -> and *"
        )
    return order


def _order_by_content(rows: list[Row], declared: Declarations) -> list[int] | None:
    """With no header, the first row must begin with a state, and one column must hold labels."""
    if any(len(row.cells) != 3 for row in rows):
        return None
    first, *others = (read_head(row.cells[0]) for row in rows)
    states = {head.spelling for head in others}
    states.update(name for role in declared if role != "alphabet" for name in declared[role].members)
    states.update(read_head(cell).spelling for row in rows[1:] for cell in row.cells[1:] if len(cell) > 1)
    if not (first.is_start or (first.spelling in states - {""} and first.spelling.lower() != "state")):
        return None
    columns = [(order, {row.cells[order[1]] for row in rows}) for order in ([0, 1, 2], [0, 2, 1])]
    sources = {head.spelling for head in (first, *others)}
    possible = [(order, labels) for order, labels in columns if all(map(_may_be_label, labels))]
    for order, labels in possible:
        if labels.isdisjoint(sources):
            return order
    if not possible or first.spelling in SHORT_CORNERS or (len(sources) == len(rows) and first.is_start):
        return None
    if len(possible) > 1:
        note(
            "the columns are read as source, symbol and target; a header such as from,to,symbol changes that"
        )
    return possible[0][0]


def _may_be_label(cell: str) -> bool:
    return len(cell) <= 1 or is_epsilon(cell) or re.fullmatch(r"\[.+\]|\w(?:[,|-]\w)+", cell) is not None


def _move(row: Row, order: list[int], width: int) -> WrittenMove:
    cells = row.cells + [""] * (width - len(row.cells))
    source, label, target = (cells[index] for index in order)
    if len(cells) > width or not source or (len(row.cells) == 2 and not read_head(source).is_accepting):
        raise ParseError(f"line {row.line}: a move has three cells: its source, its symbol and its target")
    if target in NO_MOVE:
        return WrittenMove(row.line, source, label, [])
    is_one = re.fullmatch(r"[^,{]+", target)
    return WrittenMove(row.line, source, label, [target] if is_one else re.findall(r"[^\s,{}]+", target))
