"""The errors that regalg raises."""

from __future__ import annotations

_EXCERPT_RADIUS = 36


class RegalgError(Exception):
    """The base of every error that regalg raises about its input."""

    @property
    def summary(self) -> str:
        """The error on one line."""
        return str(self)


class LocatedError(RegalgError):
    """An error that may point into a text: `position` is an index into `text`, which came from `source`."""

    def __init__(
        self, message: str, text: str | None = None, position: int | None = None, source: str | None = None
    ) -> None:
        super().__init__(message, text, position, source)
        self.message = message
        self.text = text
        self.position = position
        self.source = source

    def __str__(self) -> str:
        if self.text is None or self.position is None:
            return self.summary
        return f"{self.summary}\n{_excerpt(self.text, self.position)}"

    @property
    def summary(self) -> str:
        """The place and the message on one line."""
        source = f"{self.source}: " if self.source else ""
        if self.text is None or self.position is None:
            return source + self.message
        line = self.text.count("\n", 0, self.position) + 1
        column = self.position - self.text.rfind("\n", 0, self.position)
        place = f"line {line}, column {column}" if "\n" in self.text else f"column {column}"
        return f"{source}{place}: {self.message}"


class ParseError(LocatedError):
    """The text is not an expression of its notation, or a file is not in its format."""


class UnsupportedError(LocatedError):
    """The input is valid, but regalg cannot treat it exactly, or not by the method asked for."""


class LimitError(RegalgError):
    """A limit was reached before there was an answer. `limit` names its `regalg.limits` argument."""

    def __init__(self, message: str, limit: str) -> None:
        super().__init__(message, limit)
        self.message = message
        self.limit = limit

    def __str__(self) -> str:
        flag = "--" + self.limit.replace("_", "-")
        return f"{self.message}; raise the limit with {flag}, or regalg.limits({self.limit}=...)"


def _excerpt(text: str, position: int) -> str:
    from wcwidth import wcswidth

    line_start, line_end = text.rfind("\n", 0, position) + 1, (text + "\n").index("\n", position)
    start, end = max(line_start, position - _EXCERPT_RADIUS), min(line_end, position + _EXCERPT_RADIUS)
    before = ("..." if start > line_start else "") + visible(text[start:position])
    after = visible(text[position:end]) + ("..." if end < line_end else "")
    return f"  {before}{after}\n  {' ' * wcswidth(before)}^"


def visible(text: str) -> str:
    """The text with what a terminal would not show, or would obey, written as escapes."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
