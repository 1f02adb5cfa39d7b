"""Telling from a text which format it is in, and handing it to that format's reader."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from regalg.errors import ParseError
from regalg.files.documents.lines import only_code_block
from regalg.files.labels import without_legend
from regalg.files.other_tools import refuse_text

if TYPE_CHECKING:
    from regalg.automata.nfa import NFA
    from regalg.notations.expression import Expression

_JFLAP_SUFFIXES = (".jff", ".jflap")
_NEVER_AN_EXPRESSION = (".fa", ".csv", ".tsv", ".dot", ".gv")
_XML = re.compile(
    r"""
    \s* < (?: \?xml | !DOCTYPE | !-- .*? --> \s* <structure
            | (?: structure | svg | scxml | graphml | mxfile ) \b
              (?! > \s* (?: ::= | -+> | → ) )       # in a grammar, <structure> is a variable
          )
    """,
    re.DOTALL | re.VERBOSE,
)
_JSON = re.compile(r"""\s*\{\s*["'][^"'\n]*["']\s*:""")
_DOT = re.compile(
    r"""
    (?: \s | //.* | \#.* | /\* (?s:.*?) \*/ )*+     # comments
    (?: strict \s+ )? (?:di)? graph \b \s*
    (?: "[^"]*" | \w+ )? \s* \{                     # its name
    """,
    re.IGNORECASE | re.VERBOSE,
)


def read_by_content(text: str, suffix: str) -> NFA | Expression | str:
    """A string is the text of an expression, whose notation is still to be chosen.

    Each reader is imported when it is needed, since compiling all their patterns would slow start-up.
    """
    code = only_code_block(text) or text
    if suffix == ".json" or _JSON.match(code):
        from regalg.files.json_format import read_json

        return read_json(code)
    if _XML.match(code) or (suffix in _JFLAP_SUFFIXES and code.lstrip().startswith("<")):
        from regalg.files.jflap.reader import read_jflap

        return read_jflap(code)
    if _DOT.match(code):
        from regalg.files.dot import read_dot

        return read_dot(code)
    if suffix in _JFLAP_SUFFIXES:
        refuse_text(text)
        raise ParseError("this is not XML, so it is no JFLAP file; other text belongs in a .txt file")
    return _read_text(without_legend(text), suffix)


def _read_text(text: str, suffix: str) -> NFA | str:
    from regalg.files.tables.reader import read_saved_table

    if (table := read_saved_table(text)) is not None:
        return table
    refuse_text(text)
    if suffix not in _NEVER_AN_EXPRESSION:
        from regalg.files.expression_files import expression_in

        if expression := expression_in(text, suffix):
            return expression
    from regalg.files.typed_text import read_typed_text

    return read_typed_text(text, suffix)
