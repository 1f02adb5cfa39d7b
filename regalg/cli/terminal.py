"""Standard input, output and error, on any terminal."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import TextIO, cast

import click

from regalg.api.operands import FileContents
from regalg.budget import current_limits
from regalg.errors import LimitError
from regalg.notations.typed_words import ASCII_SIGNS

_SECONDS_BEFORE_PROGRESS = 1.0
_SECONDS_BETWEEN_UPDATES = 0.2
# A row of a proof, in text or Markdown. Anywhere else, these marks are letters.
_MARKED_STEP = re.compile(r"^((?:=  |\| = \|)[^«\n]*)«([^»\n]*)»", re.MULTILINE)
_NAME = re.compile(r"""("(?:\\.|[^"\\])*")|\w[\w'.]*""")


def prepare_output() -> None:
    """Send UTF-8 to a file or a pipe under any locale, since its reader expects that."""
    stream = cast("io.TextIOWrapper", sys.stdout)
    if _is_legacy_pipe(stream) and not os.environ.get("PYTHONIOENCODING", "").partition(":")[0]:
        stream.reconfigure(encoding="utf-8", errors=stream.errors)


def _is_legacy_pipe(stream: TextIO) -> bool:
    return not codecs.lookup(stream.encoding or "utf-8").name.startswith("utf") and not stream.isatty()


def say(text: str, *, signs: bool = True, flush: bool = True) -> None:
    """Print a result. With `signs` false, a character such as ε is data and not a sign of the notation."""
    if "«" in text and not _can_print(sys.stdout, "«»"):
        text = _MARKED_STEP.sub(r"\1<\2>", text)
    _write(sys.stdout, text, signs, flush)


def say_table(table: str) -> None:
    """Print a transition table, in a spelling that reads back if the stream lacks some of its characters."""
    if not _can_print(sys.stdout, table):
        header, gap, legend = table.partition("\n\n")
        header, _, rows = header.partition("\n")
        # Only between quotes are a name's escapes read.
        rows = _NAME.sub(lambda name: name[0] if name[1] or name[0].isascii() else f'"{name[0]}"', rows)
        table = re.sub(" ε$", " eps", header) + f"\n{rows}{gap}{legend}"
    say(table, signs=False)


def say_json(data: Mapping[str, object], *, flush: bool = True) -> None:
    import json

    text = json.dumps(data, ensure_ascii=False)
    # Some readers split lines at separators such as U+2028 too, which are not printable.
    say(text if text.isprintable() and _can_print(sys.stdout, text) else json.dumps(data), flush=flush)


def say_note(text: str) -> None:
    _write(sys.stderr, f"note: {text}", signs=True)


def complain(text: str) -> None:
    *message, last = text.split("\n")
    # The caret under an excerpt must move by as much as spelling out the excerpt lengthens it.
    if message and last.strip() == "^" and not _can_print(sys.stderr, message[-1]):
        from regalg.render.columns import display_width

        before = ""
        for character in message[-1]:
            if display_width(before) >= len(last) - 1:
                break
            before += character
        last = " " * len(_spelt_out(sys.stderr, before, signs=True)) + "^"
    _write(sys.stderr, "error: " + "\n".join([*message, last]), signs=True)


def _write(stream: TextIO, text: str, signs: bool, flush: bool = True) -> None:
    progress.clear()
    if stream is sys.stderr:
        sys.stdout.flush()
    stream.write((text if _can_print(stream, text) else _spelt_out(stream, text, signs)) + "\n")
    if flush:
        stream.flush()


def _can_print(stream: TextIO, text: str) -> bool:
    if text.isascii():
        return True
    # Where the user insists on such an encoding, only ASCII is right both in it and in UTF-8.
    if stream is sys.stdout and _is_legacy_pipe(stream):
        return False
    try:
        text.encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        return False
    return True


def _spelt_out(stream: TextIO, text: str, signs: bool) -> str:
    """The text with each character that the stream lacks replaced by a spelling of the same meaning."""

    def respell(found: re.Match[str]) -> str:
        piece = found[0]
        if _can_print(stream, piece):
            return piece
        if len(piece) > 2:
            return _spelt_out(stream, piece, signs=False)
        if signs and piece in ASCII_SIGNS:
            return ASCII_SIGNS[piece]
        return piece[-1].encode("ascii", "backslashreplace").decode()

    classes = r"\[(?:\\.|[^]\\\n])++\]|" if signs else ""
    return re.sub(classes + r"\\.|[^\x00-\x7f]", respell, text)


def input_bytes() -> bytes:
    """All of standard input, within the limit on a file's size."""
    limit = current_limits().max_file_size
    data = sys.stdin.buffer.read(limit + 1) if sys.stdin else b""
    if len(data) > limit:
        raise LimitError(f"standard input is larger than {limit:,} bytes", "max_file_size")
    return data


def input_file() -> FileContents:
    return FileContents("standard input", input_bytes())


def input_lines(limit: int) -> Iterator[str]:
    """Lines as they arrive, without their endings. Bytes that are not text become lone surrogates.

    Of a line longer than `limit`, only enough is kept for it to be refused.
    """
    if sys.stdin is None:
        return
    source = cast("io.BufferedReader", sys.stdin.buffer)
    is_wide = source.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    stream = io.TextIOWrapper(source, "utf-16" if is_wide else "utf-8-sig", "surrogateescape")
    longest = limit + 2
    try:
        while line := stream.readline(longest):
            rest = line
            while len(rest) == longest and not rest.endswith("\n"):
                rest = stream.readline(longest)
            yield line.removesuffix("\n")
    finally:
        stream.detach()


class _ProgressLine:
    """One line on stderr, shown when work has gone on for a second, and wiped before any output."""

    def __init__(self) -> None:
        self._width = 0
        self.restart()

    def restart(self) -> None:
        self._began = time.monotonic()
        self._next_update = self._began + _SECONDS_BEFORE_PROGRESS

    def show(self, activity: str, states: int) -> None:
        now = time.monotonic()
        if now >= self._next_update:
            self._next_update = now + _SECONDS_BETWEEN_UPDATES
            text = f"{activity}: {f'{states:,} states, ' if states else ''}{now - self._began:.0f} s"
            sys.stderr.write("\r" + _spelt_out(sys.stderr, text, signs=True).ljust(self._width))
            sys.stderr.flush()
            self._width = max(self._width, len(text))

    def clear(self) -> None:
        if self._width:
            sys.stderr.write("\r" + " " * self._width + "\r")
            sys.stderr.flush()
            self._width = 0


progress = _ProgressLine()


_BAR_UPDATES = 200


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None] | None]:
    """A bar on a terminal, from the first result, when the total is known, to the last."""
    with ExitStack() as stack:
        advance: Callable[[int], None] | None = None

        def show(done: int, total: int) -> None:
            nonlocal advance
            if advance is None:
                steps = max(1, total // _BAR_UPDATES)
                bar = click.progressbar(length=total, label=label, file=sys.stderr, update_min_steps=steps)
                advance = stack.enter_context(bar).update
            advance(1 if done < total else total)
            if done == total:
                stack.close()

        yield show if sys.stderr.isatty() else None
