"""Reading the key of a quiz: a sheet with a row for each question."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from regalg.core.charset import CharSet
from regalg.errors import ParseError
from regalg.files.decoding import FilePath, naming, read_bytes
from regalg.files.sheets import Sheet, unprotected
from regalg.files.workbooks import WholeNumber
from regalg.grading.columns import KEY_HEADINGS, ROWS_SEARCHED, is_key_header, key_columns, listed, plain
from regalg.grading.exports import read_sheets, rejoined, text_as_typed
from regalg.grading.marking import requirement_named
from regalg.notations.reading import read_alphabet
from regalg.notations.registry import READ
from regalg.notes import note


class QuizQuestion(NamedTuple):
    """`reference` is an expression or the name of a file, as the key has it at `line`."""

    name: str
    reference: str
    require: str | None
    alphabet: CharSet | None
    syntax: str | None
    line: int


def read_key(path: FilePath, encoding: str | None) -> list[QuizQuestion]:
    with naming(path):
        sheet, start = _find_header(read_sheets(read_bytes(path), encoding))
        header = sheet.rows[start]
        columns = key_columns(header.cells)
        if any(len(found) > 1 for found in columns.values()):
            raise ParseError(f"line {header.line}: a heading occurs twice in {listed(header)}")
        taken = {name: found[0] for name, found in columns.items() if found}
        if unused := [i for i, cell in enumerate(header.cells) if cell.strip() and i not in taken.values()]:
            note(f"column {listed(header, unused)} is not read; a key has {', '.join(KEY_HEADINGS)}")
        questions: dict[str, QuizQuestion] = {}
        for line, cells in sheet.rows[start + 1 :]:
            if cells == header.cells:
                continue
            with naming(f"line {line}"):
                cells = rejoined(cells, [taken["reference"]], len(header.cells), sheet.delimiter)
                if any(map(str.strip, cells[len(header.cells) :])):
                    raise ParseError("there are more cells than headings; put the reference in double quotes")
                values = {name: cells[index] for name, index in taken.items() if index < len(cells)}
                question = _question(values, line)
                if (first := questions.setdefault(question.name, question)) is not question:
                    raise ParseError(f"the question {question.name!r} is on line {first.line} too")
        if not questions:
            raise ParseError("the key has no question")
    return list(questions.values())


def _find_header(sheets: Sequence[Sheet]) -> tuple[Sheet, int]:
    headers = []
    for sheet in sheets:
        rows = enumerate(sheet.rows[:ROWS_SEARCHED])
        headers += [(sheet, index) for index, row in rows if is_key_header(row.cells)][:1]
    if not headers:
        first = sheets[0].rows[0]
        raise ParseError(
            f"a key has the headings question and reference, but line {first.line} has {listed(first)}"
        )
    if len(headers) > 1:
        raise ParseError(f"several sheets are keys: {', '.join(repr(sheet.name) for sheet, _ in headers)}")
    return headers[0]


def _question(values: dict[str, str], line: int) -> QuizQuestion:
    name, reference, require, alphabet, syntax = (values.get(heading, "") for heading in KEY_HEADINGS)
    if not name.strip() or not reference.strip():
        raise ParseError(f"the {'reference' if name.strip() else 'question'} is missing")
    if isinstance(reference, WholeNumber):
        note(f"the reference is the number {reference}, so leading zeros may have been lost")
    form = None if plain(require) in ("", "any", "none") else requirement_named(require)
    name, reference = str(unprotected(name.strip())), text_as_typed(reference, "the reference")
    return QuizQuestion(name, reference, form, _alphabet(alphabet), _syntax(syntax), line)


def _alphabet(cell: str) -> CharSet | None:
    if not cell.strip():
        return None
    # A spreadsheet makes 1 of 01.
    is_number = cell.strip().isdecimal() and (isinstance(cell, WholeNumber) or len(cell.strip()) == 1)
    if is_number and "0" not in cell:
        raise ParseError(f"the alphabet {cell} may have lost a leading zero; put it in braces, as in {{0,1}}")
    try:
        return read_alphabet(text_as_typed(cell, "the alphabet").strip())
    except ValueError as error:
        raise ParseError(f"the alphabet cannot be read: {error}") from None


def _syntax(cell: str) -> str | None:
    name = cell.strip().lower()
    if name and name not in READ:
        raise ParseError(f"the syntax is one of {', '.join(READ)}, not {cell.strip()!r}")
    return name or None
