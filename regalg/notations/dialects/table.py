"""What each dialect has. A pattern's flags are those of `re`, and the few that only others have."""

from __future__ import annotations

from typing import NamedTuple

from regalg.errors import RegalgError
from regalg.notations.python.flags import ASCII, DOTALL, IGNORECASE, MULTILINE, UNICODE, VERBOSE

SETS, UNGREEDY, CRLF = 1 << 10, 1 << 11, 1 << 12
FLAGS = {
    "a": ASCII,
    "i": IGNORECASE,
    "m": MULTILINE,
    "s": DOTALL,
    "u": UNICODE,
    "v": SETS,
    "x": VERBOSE,
    "U": UNGREEDY,
    "R": CRLF,
}


class Dialect(NamedTuple):
    """`family` names the scanner. A caller may pass the flags `letters`, and `fixed` are always on.

    `mode` is how its users run a pattern, where that is settled.
    """

    name: str
    title: str
    family: str
    letters: str
    fixed: int = 0
    mode: str | None = None
    has_lookaround: bool = True
    # Whether it reads what JavaScript reads without `u`, but by code points.
    is_lenient: bool = False

    @property
    def has_inline_flags(self) -> bool:
        """JavaScript has had them only since 2025, so they are read there but never written."""
        return self.family != "javascript"

    def checked(self, flags: int) -> int:
        for letter, flag in FLAGS.items():
            if flags & flag and letter not in self.letters:
                raise RegalgError(f"{self.name} has no flag {letter}; it takes {', '.join(self.letters)}")
        if flags & UNICODE and flags & SETS:
            raise RegalgError("the flags u and v exclude each other")
        return flags | self.fixed

    def reads_units(self, flags: int) -> bool:
        """Whether a letter is a code unit of UTF-16."""
        return self.family == "javascript" and not (
            self.is_lenient or (flags | self.fixed) & (UNICODE | SETS)
        )


PYTHON = Dialect("python", "Python", "python", "aimsux")
JAVASCRIPT = Dialect("javascript", "JavaScript", "javascript", "imsuv")
JSON_SCHEMA = Dialect("json-schema", "JavaScript with the u flag", "javascript", "imsu", UNICODE, "search")
HTML = Dialect("html", "JavaScript with the v flag", "javascript", "v", SETS)
RE2 = Dialect("re2", "RE2", "re2", "imsu", has_lookaround=False)
RUST = Dialect("rust", "Rust's regex", "rust", "imsux", UNICODE, has_lookaround=False)
DIALECTS = {
    each.name: each for each in (PYTHON, JAVASCRIPT, JSON_SCHEMA, HTML, RE2, RE2._replace(name="go"), RUST)
}


def flags_named(letters: str) -> int:
    """Which of them a dialect takes is checked when a pattern is read."""
    for letter in letters:
        if letter not in "aimsuvx":
            raise ValueError(f"{letter} is no flag: the flags are a, i, m, s, u and x, and JavaScript's v")
    return sum({FLAGS[letter] for letter in letters})


def letters_of(flags: int) -> str:
    return "".join(letter for letter, flag in FLAGS.items() if flags & flag)
