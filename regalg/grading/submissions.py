"""What a student handed in, and reading it from a file."""

from __future__ import annotations

import html
import re
from collections.abc import Callable
from pathlib import PurePosixPath
from typing import NamedTuple

from regalg.errors import RegalgError
from regalg.files.decoding import decode
from regalg.files.loading import SUFFIXES, TEXT_SUFFIXES, suffix_of, text_content
from regalg.files.other_tools import UnknownFormatError
from regalg.notes import collected

_PAGE_SUFFIXES = (".html", ".htm")
_LIKELY_ANSWERS = (*SUFFIXES, ".txt", ".re", ".regex", "", *_PAGE_SUFFIXES)
# Beside one of those, a .md, .tex or .dot file is more likely a report or a picture of it.
_READABLE = (*_LIKELY_ANSWERS, *TEXT_SUFFIXES)
_UNSHOWN_HTML = re.compile(r"<(head|style|script)\b.*?(?:</\1>|\Z)|<[^<>]*>", re.DOTALL | re.IGNORECASE)


class Attempt(NamedTuple):
    """An expression, or with `suffix` the text of a file, or the reason why there is neither."""

    text: str = ""
    suffix: str | None = None
    problem: RegalgError | None = None


class Submission(NamedTuple):
    id: str
    attempt: Attempt
    notes: tuple[str, ...] = ()


class HandedFile(NamedTuple):
    """A file in a folder or an archive. What has nothing to `read` stands for a student with no file."""

    path: PurePosixPath
    read: Callable[[], bytes] | None = None


def text_of_html(page: str) -> str:
    """What Moodle's editor shows, with a superscript as the ^ that it stands for, and a table in rows."""
    page = re.sub(r"<sup>\s*([+0-9]+)\s*</sup>", r"^{\1}", page)
    page = re.sub(r"(?is)<tr\b.*?(?:</tr>|\Z)\s*", lambda row: _table_row(row[0]), page)
    page = re.sub(r"(?i)(?:<br ?/?>|</p>|</div>)\n?", "\n", page)
    return html.unescape(_UNSHOWN_HTML.sub("", page)).strip("\r\n")


def _table_row(row: str) -> str:
    cells = re.split(r"(?i)</t[dh]>", row)[:-1]
    return "\t".join(_UNSHOWN_HTML.sub("", cell).strip() for cell in cells) + "\n"


def likeliest(files: list[HandedFile]) -> list[HandedFile]:
    """Those of a student's files that can be answers; if there is none, one to report."""
    real = [file for file in files if file.read]
    readable = [file for file in real if suffix_of(file.path) in _READABLE]
    likely = [file for file in readable if suffix_of(file.path) in _LIKELY_ANSWERS]
    return likely or readable or real[:1] or files[:1]


def read_submission(student: str, file: HandedFile, encoding: str | None) -> Submission:
    with collected() as notes:
        attempt = _attempt_in(file, encoding)
    return Submission(student, attempt, tuple(notes))


def _attempt_in(file: HandedFile, encoding: str | None) -> Attempt:
    suffix = suffix_of(file.path)
    try:
        if file.read is None:
            raise RegalgError("there is no file that can be read")
        if suffix not in _READABLE:
            raise RegalgError(
                f"a {suffix} file cannot be marked; an answer is {', '.join(TEXT_SUFFIXES + SUFFIXES)}"
            )
        text = decode(file.read(), encoding=encoding)
    except RegalgError as error:
        return Attempt(problem=error)
    if suffix in _PAGE_SUFFIXES:
        return Attempt(text_of_html(text))
    return Attempt(text, suffix) if suffix in SUFFIXES else _by_content(text, suffix or ".txt")


def _by_content(text: str, suffix: str) -> Attempt:
    """Text in no known format is an expression, which may run over several lines."""
    as_typed = Attempt(text.strip("\r\n"))
    try:
        with collected() as notes:
            content = text_content(text, suffix) if text.strip() else ""
    except UnknownFormatError:
        return as_typed
    except RegalgError as error:
        return Attempt(problem=error)
    if not isinstance(content, str):
        return Attempt(text, suffix)
    notes.pass_on()
    # The spaces round a pattern may matter.
    return as_typed if content.strip() == text.strip() else Attempt(content)
