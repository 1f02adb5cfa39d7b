"""Opening what a course platform exports: a text sheet, a workbook, an archive or a folder."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from regalg.errors import ParseError, UnsupportedError
from regalg.files.archives import is_archive, read_archive
from regalg.files.decoding import FilePath, decode, naming, read_bytes
from regalg.files.loading import suffix_of
from regalg.files.sheets import DELIMITERS, Row, Sheet, read_sheet
from regalg.files.workbooks import is_workbook, read_workbook
from regalg.grading.answer_columns import Column, Columns, find_columns
from regalg.grading.answer_sheet import choose_sheet, read_answers
from regalg.grading.folders import answers_in_files, files_in_archive, files_in_folder, quiz_in_files
from regalg.grading.question_columns import find_question_columns
from regalg.grading.submissions import HandedFile, Submission
from regalg.notes import note


class ExportOptions(NamedTuple):
    id_column: Column | None = None
    answer_column: Column | None = None
    sheet: str | None = None
    encoding: str | None = None


def read_export(
    path: FilePath, questions: Sequence[str] | None, options: ExportOptions
) -> list[list[Submission]]:
    """For each of the `questions`, or else for the only one, the students' answers, in the same order."""

    def find(rows: Sequence[Row]) -> Columns:
        if questions is None:
            return find_columns(rows, options.id_column, options.answer_column)
        return find_question_columns(rows, questions, options.id_column)

    with naming(path):
        sheets, files = _open(path, options.encoding)
        if sheets:
            sheet = choose_sheet(sheets, options.sheet, find)
            answers = read_answers(sheet, find(sheet.rows))
        elif questions is None:
            answers = [answers_in_files(files, options.encoding)]
        else:
            answers = quiz_in_files(files, questions, options.encoding)
        if not answers[0]:
            note("there is no answer to mark")
    for student, count in Counter(entry.id for entry in answers[0]).items():
        if count > 1:
            note(f"the id {student!r} occurs {count} times; each of its answers is marked")
    return answers


def read_sheets(data: bytes, encoding: str | None) -> list[Sheet]:
    """The sheets of a workbook, or a text file as one. There is at least one, and none is empty."""
    if is_archive(data):
        members = read_archive(data)
        if not is_workbook(members):
            raise UnsupportedError("this is no .xlsx workbook; save it as .xlsx, or as CSV")
        sheets = read_workbook(members)
    else:
        sheets = [Sheet(*read_sheet(decode(data, encoding=encoding)))]
    if not any(sheet.rows for sheet in sheets):
        raise ParseError("the file is empty")
    return sheets


def _open(path: FilePath, encoding: str | None) -> tuple[list[Sheet], list[HandedFile]]:
    """The export's sheets, or else its files."""
    if os.path.isdir(path):
        return [], files_in_folder(path)
    data = read_bytes(path)
    members = read_archive(data, encoding) if is_archive(data) else None
    # An OpenDocument file is an archive with a member called mimetype.
    if members is None or is_workbook(members) or "mimetype" in members:
        return read_sheets(data, encoding), []
    files = files_in_archive(members)
    # Google Forms puts its one sheet into an archive.
    read = files[0].read if len(files) == 1 and not files[0].path.parts[1:] else None
    if read and suffix_of(files[0].path) in (*DELIMITERS, ".xlsx"):
        return read_sheets(read(), encoding), []
    return [], files
