"""Turning arguments into expressions and automata, in one notation and over one alphabet."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from regalg.cli.settings import Settings
from regalg.cli.terminal import note
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.errors import LocatedError, ParseError, RegalgError
from regalg.notations.expression import Expression
from regalg.notations.reading import check_input, read

if TYPE_CHECKING:
    from regalg.automata.automaton import Automaton
    from regalg.core.terms import Regex

    Operand = Expression | Automaton

_HAS_ENDING = re.compile(r"[^\\]\.[a-zA-Z]{2,5}\Z")
_PATTERN_SIGN = re.compile(
    r"[*+?|^$\[\]{}]|\\[.dws]|^\(|\)\.\w+\Z" if os.sep == "\\" else r"[*+?|^$\[\]{}\\]|^\("
)
_UNDECODED_BYTE = re.compile("[\udc80-\udcff]")


class Line(str):
    """An operand that came from standard input, and so is never a path."""


class Operands(NamedTuple):
    """`syntax` is the notation that the operands came in: textbook if they are all automata."""

    items: list[Operand]
    syntax: str

    @property
    def languages(self) -> list[Regex | Automaton]:
        return [item.term if isinstance(item, Expression) else item for item in self.items]

    @property
    def alphabet(self) -> CharSet:
        """What Σ stands for in output."""
        chosen = (
            item.alphabet for item in self.items if isinstance(item, Expression) and item.needs_alphabet
        )
        return next(chosen, ALL_CHARS)

    def expression(self) -> Expression:
        """The only operand; for an automaton, an expression with its language."""
        (item,) = self.items
        if isinstance(item, Expression):
            return item
        from regalg.conversion.best import to_regex

        return Expression.of(to_regex(item), self.syntax)


def read_operands(
    settings: Settings, arguments: Sequence[str], words: str = "", on_note: Callable[[str], None] = note
) -> Operands:
    """Without `--alphabet`, Σ ranges over the symbols of all the operands and of `words`."""
    files = {
        index: _load(settings, text, on_note)
        for index, text in enumerate(arguments)
        if is_file(settings, text)
    }
    texts = {index: decoded(text) for index, text in enumerate(arguments) if index not in files}
    for index, text in texts.items():
        may_be_path = not (settings.no_files or isinstance(arguments[index], Line))
        if may_be_path and _HAS_ENDING.search(text) and os.path.isfile(text):
            on_note(
                f"{text} is read as an expression, not as the file of that name; a table's name ends in .fa"
            )
    syntax = choose_notation(settings, list(texts.values()), on_note)
    items: list[Operand] = []
    for index in range(len(arguments)):
        try:
            items.append(files[index] if index in files else _read(settings, texts[index], syntax))
        except LocatedError as error:
            if syntax == "python" and settings.syntax is None:
                message = f"{error.message} (read as a Python pattern; see --syntax)"
                raise type(error)(message, error.text, error.position) from None
            raise
    if settings.alphabet is None and any(
        isinstance(item, Expression) and item.needs_alphabet for item in items
    ):
        alphabet = CharSet.union_of([CharSet.of(words), *map(_symbols, items)])
        if len(alphabet) < 2:
            on_note(
                f"Σ and ~ range over the operands' symbols, {{{''.join(alphabet)}}}; --alphabet sets them"
            )
        items = [
            read(item.text, alphabet=alphabet)
            if isinstance(item, Expression) and item.needs_alphabet
            else item
            for item in items
        ]
    return Operands(items, syntax)


def choose_notation(settings: Settings, texts: Sequence[str], on_note: Callable[[str], None] = note) -> str:
    for text in texts:
        check_input(text)
    if settings.flags or settings.mode != "fullmatch":
        if settings.syntax == "textbook":
            raise RegalgError("--flags and --mode apply to Python patterns, but the syntax is textbook")
        return "python"
    if settings.syntax or not texts:
        return settings.syntax or "textbook"
    from regalg.notations.detection import choose_syntax

    syntax, remark = choose_syntax(texts)
    if remark:
        on_note(remark)
    return syntax


def is_file(settings: Settings, argument: str) -> bool:
    """Whether the argument is an automaton file, or plainly meant to be one."""
    if settings.no_files or isinstance(argument, Line) or not _HAS_ENDING.search(argument):
        return False
    from regalg.files.loading import SUFFIXES

    if not argument.lower().endswith(tuple(SUFFIXES)):
        return False
    if os.path.exists(argument):
        return True
    if _PATTERN_SIGN.search(argument):
        return False
    raise RegalgError(f"{argument}: no such file; to read it as an expression, pass --no-files")


def decoded(argument: str) -> str:
    """The argument as UTF-8, where the locale could not decode it."""
    if not _UNDECODED_BYTE.search(argument):
        return str(argument)
    try:
        return argument.encode("utf-8", "surrogateescape").decode("utf-8")
    except UnicodeError as error:
        position = len(argument.encode("utf-8", "replace")[: error.args[2]].decode("utf-8", "ignore"))
        raise ParseError("this byte is not UTF-8 text", str(argument), position) from None


def _load(settings: Settings, path: str, on_note: Callable[[str], None]) -> Operand:
    from regalg.files.loading import read_file

    return read_file(path, encoding=settings.encoding, on_note=on_note)


def _read(settings: Settings, text: str, syntax: str) -> Expression:
    return read(text, syntax=syntax, flags=settings.flags, mode=settings.mode, alphabet=settings.alphabet)


def _symbols(item: Operand) -> CharSet:
    return item.symbols if isinstance(item, Expression) else CharSet.union_of(item.classes)
