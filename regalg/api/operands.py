"""Turning text and files into expressions and automata, in one notation and over one alphabet."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from regalg.core.charset import ALL_CHARS, CharSet
from regalg.errors import LocatedError, ParseError, RegalgError
from regalg.notations.choice import informal_alternative, read_together
from regalg.notations.expression import Expression
from regalg.notations.notation import Notation
from regalg.notations.reading import check_input, language_mode
from regalg.notations.registry import INFORMAL, PYTHON, READ, TEXTBOOK, notation_named
from regalg.notes import collected, note
from regalg.patterns import FUNCTIONS

if TYPE_CHECKING:
    from regalg.automata.automaton import Automaton
    from regalg.core.terms import Regex
    from regalg.patterns.tree import WrittenPattern

    Operand = Expression | Automaton


ON_IMPLIED_ALPHABET = "Σ and ~ range over"
_HAS_ENDING = re.compile(r"[^\\]\.[a-zA-Z]{2,5}\Z")
_PATTERN_SIGN = re.compile(
    r"[*+?|^$\[\]{}]|\\[.dws]|^\(|\)\.\w+\Z" if os.sep == "\\" else r"[*+?|^$\[\]{}\\]|^\("
)
_UNDECODED_BYTE = re.compile("[\udc80-\udcff]")


class ReadOptions(NamedTuple):
    """Without `syntax`, the look of the operands picks it. Without `alphabet`, their symbols are it."""

    syntax: str | None = None
    flags: int = 0
    mode: str = "fullmatch"
    alphabet: CharSet | None = None
    no_files: bool = False
    encoding: str | None = None
    # Whether the user named the mode. If not, a question about matches is about all of re's functions.
    is_mode_given: bool = False
    # Read Python patterns for a job on their matches, which needs no term.
    as_written: bool = False

    @property
    def functions(self) -> tuple[str, ...]:
        """The functions of `re` that a question about matches is about."""
        return (self.mode,) if self.is_mode_given or self.mode != "fullmatch" else FUNCTIONS


class FileContents(NamedTuple):
    """A file that is on no disk, such as one dropped on a web page. Pasted text has the name ""."""

    name: str
    data: bytes | str


class Line(str):
    """An operand that came from standard input, and so is never a path."""


class Operands(NamedTuple):
    """What a job works on. `notation` is the one that the operands came in: textbook for automata."""

    items: Sequence[Operand]
    notation: Notation
    options: ReadOptions = ReadOptions()
    # What to call each item that came from a file.
    names: Sequence[str] = ()
    # In place of the items, if they were read `as_written`.
    patterns: Sequence[WrittenPattern] = ()

    @property
    def languages(self) -> list[Regex | Automaton]:
        return [item.term if isinstance(item, Expression) else item for item in self.items]

    @property
    def alphabet(self) -> CharSet:
        """What Σ stands for in output."""
        return next(
            (e.alphabet for e in self.items if isinstance(e, Expression) and e.needs_alphabet), ALL_CHARS
        )

    @property
    def implies_alphabet(self) -> bool:
        """Whether Σ or a complement occurs, and ranges over whatever symbols are in play."""
        is_needed = any(isinstance(item, Expression) and item.needs_alphabet for item in self.items)
        return is_needed and self.options.alphabet is None

    def expression(self) -> Expression:
        """The only operand; for an automaton, an expression with its language."""
        (item,) = self.items
        if isinstance(item, Expression):
            return item
        from regalg.conversion.best import to_regex

        return Expression.of(to_regex(item), self.notation.name)


def read_operands(
    arguments: Sequence[str | FileContents],
    options: ReadOptions,
    words: str = "",
) -> Operands:
    """Read expressions, paths and files. The symbols of `words` count towards an implied alphabet.

    >>> operands = read_operands(["Σ*a", "b+c"], ReadOptions())
    >>> operands.notation.name, "".join(operands.alphabet)
    ('textbook', 'abc')
    """
    loaded = [_load(argument, options) for argument in arguments]
    texts = [item for item in loaded if isinstance(item, str)]
    if options.as_written and len(texts) < len(arguments):
        raise RegalgError("this needs a Python pattern, but the file holds only a language; see --no-files")
    try:
        if options.as_written:
            return Operands((), PYTHON, options, patterns=_read_as_written(texts, options))
        notation, expressions = _read_texts(loaded, options)
    except LocatedError as error:
        raise _in_its_file(error, arguments, loaded) from None
    items = [expressions.pop(0) if isinstance(item, str) else item for item in loaded]
    names = [os.path.basename(item if isinstance(item, str) else item.name) for item in arguments]
    operands = Operands(items, notation, options, names)
    return _over_shared_alphabet(operands, words) if operands.implies_alphabet else operands


def informal_operands(operands: Operands) -> tuple[str, Operands] | None:
    """The guesses of the informal notation, and the operands as it reads them, if they may be meant so."""
    syntax, flags, mode, alphabet, *_ = operands.options
    texts = [item.text for item in operands.items if isinstance(item, Expression)]
    if syntax not in (None, TEXTBOOK.name) or flags or mode != "fullmatch":
        return None
    letters = CharSet.union_of(_symbols(item) for item in operands.items if not isinstance(item, Expression))
    if (found := informal_alternative(texts, alphabet, letters)) is None:
        return None
    guesses, expressions = found
    items = [expressions.pop(0).cleaned() if isinstance(i, Expression) else i for i in operands.items]
    other = operands._replace(items=items, notation=TEXTBOOK)
    with collected():
        return guesses, _over_shared_alphabet(other, "") if other.implies_alphabet else other


def _load(argument: str | FileContents, options: ReadOptions) -> Operand | str:
    """What a file holds, or the text of an expression, whether that was typed or is in a file."""
    if isinstance(argument, str) and not _may_be_path(argument, options):
        return decoded(argument)
    from regalg.files.loading import SUFFIXES, TEXT_SUFFIXES, file_content

    if isinstance(argument, FileContents):
        return file_content(*argument, encoding=options.encoding)
    is_automaton, is_text = (argument.lower().endswith(endings) for endings in (SUFFIXES, TEXT_SUFFIXES))
    if (is_automaton or is_text) and os.path.exists(argument):
        return file_content(argument, encoding=options.encoding)
    text, is_plain_path = decoded(argument), not _PATTERN_SIGN.search(argument)
    if is_automaton and is_plain_path:
        raise RegalgError(f"{argument}: no such file; to read it as an expression, pass --no-files")
    if is_text and is_plain_path:
        note(f"there is no file {text}, so that is read as an expression; --no-files says so")
    elif os.path.isfile(text):
        note(f"{text} is read as an expression, not as the file of that name; for that, end it in .txt")
    return text


def _may_be_path(argument: str, options: ReadOptions) -> bool:
    return not options.no_files and not isinstance(argument, Line) and bool(_HAS_ENDING.search(argument))


def _in_its_file(
    error: LocatedError, arguments: Sequence[str | FileContents], loaded: Sequence[Operand | str]
) -> LocatedError:
    """The error, with the name of the file that the faulty expression came from."""
    for argument, item in zip(arguments, loaded, strict=True):
        if isinstance(item, str) and item == error.text:
            name = argument.name if isinstance(argument, FileContents) else decoded(argument)
            return error if name == item else type(error)(error.message, item, error.position, name)
    return error


def decoded(argument: str) -> str:
    """The argument as UTF-8, where the locale could not decode it."""
    if not _UNDECODED_BYTE.search(argument):
        return str(argument)
    try:
        return argument.encode("utf-8", "surrogateescape").decode("utf-8")
    except UnicodeError as error:
        position = len(argument.encode("utf-8", "replace")[: error.args[2]].decode("utf-8", "ignore"))
        raise ParseError("this byte is not UTF-8 text", str(argument), position) from None


def _read_as_written(texts: list[str], options: ReadOptions) -> list[WrittenPattern]:
    from regalg.notations.python.future import future_warnings
    from regalg.notations.python.parser import parse_pattern

    if options.syntax and not notation_named(options.syntax, READ).is_pattern:
        raise RegalgError(f"only Python patterns have spans and groups, but the syntax is {options.syntax}")
    if options.alphabet is not None:
        raise RegalgError("--alphabet narrows a language, and does not apply to a pattern's matches")
    for text in texts:
        check_input(text)
    patterns = [parse_pattern(text, options.flags) for text in texts]
    for pattern in patterns:
        for warning in future_warnings(pattern):
            note(warning)
    return patterns


def _read_texts(loaded: Sequence[Operand | str], options: ReadOptions) -> tuple[Notation, list[Expression]]:
    """One notation for all the texts, and each text read in it. Informal text goes on in its clean form."""
    texts = [item for item in loaded if isinstance(item, str)]
    letters = CharSet.union_of(_symbols(item) for item in loaded if not isinstance(item, str))
    syntax, flags, mode, alphabet, *_ = options
    notation, expressions = read_together(texts, syntax, flags, language_mode(mode), alphabet, letters)
    return TEXTBOOK if notation is INFORMAL else notation, [found.cleaned() for found in expressions]


def _symbols(item: Operand) -> CharSet:
    return item.symbols if isinstance(item, Expression) else CharSet.union_of(item.classes)


def _over_shared_alphabet(operands: Operands, words: str) -> Operands:
    alphabet = CharSet.union_of([CharSet.of(words), *map(_symbols, operands.items)])
    if len(alphabet) < 2:
        note(f"{ON_IMPLIED_ALPHABET} the operands' symbols, {{{''.join(alphabet)}}}; --alphabet sets them")
    items = [
        notation_named(item.syntax).over(item, alphabet)
        if isinstance(item, Expression) and item.needs_alphabet
        else item
        for item in operands.items
    ]
    return operands._replace(items=items)
