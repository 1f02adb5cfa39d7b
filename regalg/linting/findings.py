"""What the linter returns, and how it prints."""

from __future__ import annotations

import re
from collections import Counter
from typing import Literal

import attrs

from regalg.errors import visible
from regalg.options import Function, LintFormat, Severity
from regalg.patterns.cost.growth import SlowText
from regalg.phrases import counted

_QUOTES = ('"', "'", '"' * 3, "'" * 3)
_INDENT = "\n    "
_INLINE_VERBOSE = re.compile(r"\(\?[a-z]*x")
_ESCAPE_OR_CHARACTER = re.compile(r"\\.|.", re.DOTALL)


@attrs.frozen
class Finding:
    """A fault, at the argument that holds the pattern. It prints as the command does.

    `fix` is a whole pattern, for the same flags, and `promise` says what is proved of it. A slow pattern
    has the text `slow` for its `function`. If `is_bytes`, the texts have a character for each byte. In a
    notebook, the line is one of the `cell`. It `fails` the run if its `severity` is high enough.
    """

    path: str
    line: int
    column: int
    rule: str
    message: str
    fix: str | None
    promise: str | None
    evidence: tuple[str, ...]
    function: Function | None
    slow: SlowText | None
    pattern: str
    flags: int
    is_bytes: bool
    severity: Severity = "warning"
    fails: bool = True
    cell: int | None = None

    def __str__(self) -> str:
        place = _place(self.path, self.cell, self.line, self.column)
        label = "" if self.fails else f" ({self.severity})"
        return _INDENT.join([f"{place}: {self.rule}{label}: {self.message}", *self._details()])

    def annotation(self) -> str:
        """As a workflow command of GitHub Actions."""
        place = (
            {"file": self.path, "line": self.line, "col": self.column}
            if not self.cell
            else {"file": self.path}
        )
        values = {**place, "title": f"regalg {self.rule}"}
        properties = ",".join(f"{key}={_escaped(f'{value}', ':,')}" for key, value in values.items())
        message = f"cell {self.cell}, line {self.line}: {self.message}" if self.cell else self.message
        return f"::{self.severity} {properties}::" + _escaped("\n".join([message, *self._details()]))

    def _details(self) -> list[str]:
        lines = list(self.evidence)
        if self.fix is not None:
            is_verbose = bool(self.flags & re.VERBOSE or _INLINE_VERBOSE.match(self.fix))
            lines.append(f"fix: {python_literal(self.fix, self.is_bytes, is_verbose)}  ({self.promise})")
        return lines


@attrs.frozen
class Omission:
    """Something that was not checked in full.

    `kind` is "file" or "cell" for one that could not be read, "unread" for a pattern that is not constant,
    "unsettled" for one that the analysis could not finish, "engine" for one that `re` does not run, and
    "comment" for a comment that names no rule.
    """

    kind: Literal["file", "cell", "unread", "unsettled", "engine", "comment"]
    path: str
    line: int | None
    column: int | None
    reason: str
    cell: int | None = None

    def __str__(self) -> str:
        labels = {"comment": "comment not obeyed", "unsettled": "not settled", "engine": "not judged"}
        place = _place(self.path, self.cell, self.line, self.column)
        return f"{place}: {labels.get(self.kind, 'not read')}: {visible(self.reason)}"


@attrs.frozen
class LintReport:
    """The `findings` in the order of the files and their lines.

    `silenced` counts patterns, and `accepted` the findings that a baseline has. It `is_incomplete` if no file
    could be read, or one that was named could not. `output_format` is the one that the settings ask for.
    """

    findings: tuple[Finding, ...]
    omissions: tuple[Omission, ...]
    files: int
    patterns: int
    silenced: int
    accepted: int = 0
    is_incomplete: bool = False
    output_format: LintFormat = "text"

    @property
    def fails(self) -> bool:
        return any(finding.fails for finding in self.findings)

    @property
    def summary(self) -> str:
        kinds = Counter(omission.kind for omission in self.omissions)
        gaps = [
            f"{counted(count, noun)} {state}"
            for count, noun, state in (
                (kinds["file"], "file", "not read"),
                (kinds["cell"], "cell", "not read"),
                (kinds["unread"], "pattern", "not read"),
                (kinds["unsettled"], "pattern", "not settled"),
                (kinds["engine"], "pattern", "for another engine"),
                (self.silenced, "pattern", "with rules silenced"),
                (self.accepted, "finding", "in the baseline"),
            )
            if count
        ]
        found = counted(len(self.findings), "finding")
        if (failing := sum(finding.fails for finding in self.findings)) < len(self.findings):
            found += f", {failing:,} failing,"
        tally = f"{found} in {counted(self.patterns, 'pattern')} of {counted(self.files, 'file')}"
        return f"{tally}; {', '.join(gaps)}" if gaps else tally

    def __str__(self) -> str:
        return "\n".join([*map(str, self.findings), self.summary])


def _place(path: str, cell: int | None, *numbers: int | None) -> str:
    return ":".join(map(str, filter(None, [visible(path), cell and f"cell {cell}", *numbers])))


def _escaped(text: str, signs: str = "") -> str:
    return re.sub(f"[%\r\n{signs}]", lambda found: f"%{ord(found[0]):02X}", text)


def python_literal(text: str, is_bytes: bool = False, is_verbose: bool = False) -> str:
    r"""A literal that can be pasted into the source: raw, where a raw one can hold the text.

    It is on one line, unless the pattern `is_verbose`.

    >>> print(python_literal('\\d"'), python_literal("\\d\n"), python_literal("\\w", is_bytes=True))
    r'\d"' '\\d\n' rb"\w"
    """
    bare = _ESCAPE_OR_CHARACTER.findall(text)
    has_lines = is_verbose and "\n" in text
    shown = text.replace("\n", "") if has_lines else text
    if shown.isprintable() and (text.isascii() or not is_bytes) and "\\" not in bare:
        unescaped = "".join(piece[0] for piece in bare)
        for quote in _QUOTES[2:] if has_lines else _QUOTES:
            if quote not in unescaped and not unescaped.endswith(quote[0]):
                return f"{'rb' if is_bytes else 'r'}{quote}{text}{quote}"
    return repr(text.encode("latin-1") if is_bytes else text)
