"""Reading an automaton or an expression from a file, from a file's name and bytes, or from pasted text."""

from __future__ import annotations

import os
from contextlib import nullcontext
from typing import TYPE_CHECKING

from regalg.errors import ParseError, UnsupportedError
from regalg.files.decoding import FilePath, decode, naming, read_bytes
from regalg.notes import OnNote, gathered, note, sent_to

if TYPE_CHECKING:
    from regalg.automata.automaton import Automaton
    from regalg.core.terms import Regex
    from regalg.notations.expression import Expression

    # A string is an expression whose notation is still to be chosen, together with the other operands.
    Content = Automaton | Expression | str

# Automata are saved under these, and a name with one of them is never meant as an expression.
SUFFIXES = (".json", ".jff", ".jflap", ".fa", ".csv", ".tsv")
# These say little of what a file holds.
TEXT_SUFFIXES = (".txt", ".md", ".tex", ".dot", ".gv")


def load(path: FilePath, *, encoding: str | None = None, on_note: OnNote | None = None) -> Automaton | Regex:
    """Read a file by its content: a DFA if it is deterministic, an NFA, or a term.

    Whatever was open to interpretation is told to `on_note`, which by default issues a warning.
    """
    from regalg.notations.expression import Expression

    with sent_to(on_note):
        content = file_content(path, encoding=encoding)
        if isinstance(content, str):
            with naming(path):
                content = _in_its_own_notation(content)
    return content.term if isinstance(content, Expression) else content


def file_content(name: FilePath, data: bytes | str | None = None, *, encoding: str | None = None) -> Content:
    """What the file at `name` holds, or with `data` a file of that name on no disk. Messages name it.

    Pasted text has the name "".

    >>> file_content("g.txt", b"S -> aS | b"), file_content("ref.txt", "(a+b)*\\n")
    (<DFA with 2 states>, '(a+b)*')
    """
    with naming(name) if name else nullcontext():
        data = read_bytes(name) if data is None else data
        text = data if isinstance(data, str) else decode(data, encoding=encoding)
        if name and suffix_of(name) not in (*SUFFIXES, *TEXT_SUFFIXES):
            from regalg.files.other_tools import refuse_text

            refuse_text(text)
            raise UnsupportedError(f"the name must end in one of {', '.join(SUFFIXES + TEXT_SUFFIXES)}")
        return text_content(text, suffix_of(name))


def text_content(text: str, suffix: str = "") -> Content:
    """What a text holds. Pasted text has no `suffix`. Like notes come as one, also before an error."""
    from regalg.automata.nfa import NFA

    content = written_content(text, suffix)
    return (
        (content.as_dfa() or content) if isinstance(content, NFA) and not content.is_left_linear else content
    )


def written_content(text: str, suffix: str) -> Content:
    """Like `text_content`, but every automaton is an NFA, which knows what it was `made_from`."""
    from regalg.files.recognition import read_by_content

    if not text.strip():
        raise ParseError("the file is empty" if suffix else "the text is empty")
    with gathered():
        return read_by_content(text.lstrip("\ufeff"), suffix)


def _in_its_own_notation(text: str) -> Expression:
    from regalg.notations.detection import choose_syntax
    from regalg.notations.reading import check_input, read

    check_input(text)
    syntax, remark = choose_syntax([text])
    if remark:
        note(remark)
    return read(text, syntax=syntax)


def suffix_of(path: FilePath) -> str:
    return os.path.splitext(path)[1].lower()
