"""Matching the questions of a key to the columns of an export."""

from __future__ import annotations

from collections.abc import Sequence

from regalg.errors import ParseError
from regalg.files.sheets import Row
from regalg.grading.answer_columns import ROWS_SEARCHED, Column, Columns, chosen_column, find_id, listed
from regalg.grading.export_headings import MOODLE_QUESTION, answer_number, plain, question_number
from regalg.notes import note


def find_question_columns(rows: Sequence[Row], questions: Sequence[str], id_column: Column | None) -> Columns:
    """Each question has the column with its heading, or with its number. Position alone never counts."""
    top = rows[:ROWS_SEARCHED]
    matches = [_candidates(questions, row.cells) for row in top]
    # A title such as "Question 1" names a question too, but stands alone in its row.
    header = max(range(len(top)), key=lambda i: (sum(map(bool, matches[i])), any(top[i].cells[1:])))
    row = rows[header]
    answers: list[int] = []
    for question, found in zip(questions, matches[header], strict=True):
        if len(found) != 1:
            raise ParseError(
                f"line {row.line}: {'several columns fit' if found else 'no column fits'} the question "
                f"{question!r}; in the key, call it by the heading of one of {listed(row, found)}"
            )
        if found[0] in answers:
            other = questions[answers.index(found[0])]
            raise ParseError(
                f"line {row.line}: {other!r} and {question!r} both fit column {listed(row, found)}"
            )
        answers += found
    student = chosen_column(id_column, row, "--id-column")
    if student is None:
        numbered = [i for i, cell in enumerate(row.cells) if _number(cell)]
        student = find_id(row, rows[header + 1 :], [*answers, *numbered])
    columns = Columns(header, len(row.cells), student, tuple(answers))
    _report(rows, columns, questions)
    return columns


def _number(heading: str) -> str | None:
    return answer_number(heading) or question_number(heading)


def _candidates(questions: Sequence[str], headings: Sequence[str]) -> list[list[int]]:
    """For each question, the columns that fit it in the best way that any does."""
    responses = list(map(answer_number, headings))
    # Beside `Response 1`, Moodle's `Question 1` holds what was asked.
    headings = [
        "" if MOODLE_QUESTION.fullmatch(plain(heading)) and _number(heading) in responses else heading.strip()
        for heading in headings
    ]
    plains, numbers = list(map(plain, headings)), list(map(question_number, headings))
    found = []
    for question in questions:
        number = _number(question)
        ways = ((question, headings), (plain(question), plains), (number, responses), (number, numbers))
        fits = ([i for i, name in enumerate(names) if name and name == wanted] for wanted, names in ways)
        found.append(next(filter(None, fits), []))
    return found


def _report(rows: Sequence[Row], columns: Columns, questions: Sequence[str]) -> None:
    header, body = rows[columns.header], rows[columns.header + 1 :]
    ids = "line numbers" if columns.id is None else f"column {listed(header, [columns.id])}"
    pairs = zip(questions, columns.answers, strict=True)
    note(
        f"the ids are {ids}; question "
        + ", ".join(f"{q[:40]!r} is column {listed(header, [i])}" for q, i in pairs)
    )
    marked = {_number(header.cells[index]) for index in columns.answers} - {None}
    if left := [i for i, cell in enumerate(header.cells) if _number(cell) not in (None, *marked)]:
        note(f"the key has no question for column {listed(header, left)}")
    for index, cell in enumerate(header.cells):
        if (
            index not in columns.answers
            and MOODLE_QUESTION.fullmatch(plain(cell))
            and _number(cell) in marked
        ):
            asked = {"".join(row.cells[index : index + 1]).strip() for row in body} - {"", "-", cell}
            if len(asked) > 1:
                note(f"{cell!r} differs between students, yet all are marked against one reference")
