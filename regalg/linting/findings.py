"""What the linter returns, and how it prints."""

from __future__ import annotations

import re
from collections import Counter
from typing import Literal

import attrs

from regalg.errors import visible
from regalg.options import Function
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
    has the text `slow` for its `function`. If `is_bytes`, the texts have a character for each byte.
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

    def __str__(self) -> str:
        lines = [
            f"{visible(self.path)}:{self.line}:{self.column}: {self.rule}: {self.message}",
            *self.evidence,
        ]
        if self.fix is not None:
            is_verbose = bool(self.flags & re.VERBOSE or _INLINE_VERBOSE.match(self.fix))
            lines.append(f"fix: {python_literal(self.fix, self.is_bytes, is_verbose)}  ({self.promise})")
        return _INDENT.join(lines)


@attrs.frozen
class Omission:
    """Something that was not checked in full.

    `kind` is "file" for a file that could not be read, "unread" for a pattern that is not constant,
    "unsettled" for one that the analysis could not finish, and "comment" for one that names no rule.
    """

    kind: Literal["file", "unread", "unsettled", "comment"]
    path: str
    line: int | None
    column: int | None
    reason: str

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.path, self.line, self.column) if part is not None)
        label = {"comment": "comment not obeyed", "unsettled": "not settled"}.get(self.kind, "not read")
        return visible(f"{place}: {label}: {self.reason}")


@attrs.frozen
class LintReport:
    """The `findings` in the order of the files and their lines. `silenced` counts patterns."""

    findings: tuple[Finding, ...]
    omissions: tuple[Omission, ...]
    files: int
    patterns: int
    silenced: int

    @property
    def summary(self) -> str:
        kinds = Counter(omission.kind for omission in self.omissions)
        gaps = [
            f"{counted(count, noun)} {state}"
            for count, noun, state in (
                (kinds["file"], "file", "not read"),
                (kinds["unread"], "pattern", "not read"),
                (kinds["unsettled"], "pattern", "not settled"),
                (self.silenced, "pattern", "with rules silenced"),
            )
            if count
        ]
        found = counted(len(self.findings), "finding")
        tally = f"{found} in {counted(self.patterns, 'pattern')} of {counted(self.files, 'file')}"
        return f"{tally}; {', '.join(gaps)}" if gaps else tally

    def __str__(self) -> str:
        return "\n".join([*map(str, self.findings), self.summary])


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
