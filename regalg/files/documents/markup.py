"""Taking Markdown, HTML and LaTeX off a text."""

from __future__ import annotations

import html
import re

from regalg.files.decoding import split_lines
from regalg.files.documents.latex_source import SIGN_OF_LATEX, latex_lines, plain_text
from regalg.files.documents.lines import FENCE, NumberedLine, masked

_LATEX_BLOCK = re.compile(r"^[^\"\n]*(?:\\begin\{|\\documentclass)|^ *+(?:\$\$|\\\[) *$", re.MULTILINE)
_TAG = r"</?(?:su[bp]|b|i|u|p|em|strong|code|span|div|center|br|li|[uo]l)(?: [^<>]*)?/?>"
_SIGN_OF_HTML = re.compile(r"</[a-z]+>|<br ?/?>|&(?:[a-zA-Z]{2,8}|#\w{2,7});")
_HTML_ROW = re.compile(r"<tr\b[^<>]*>(.*?)(?:</tr>|(?=<tr\b|</table>)|\Z)", re.DOTALL | re.IGNORECASE)
_EMPHASES = [
    re.compile(r"`([^`]+)`"),
    re.compile(r"\*\*(?=\S)(.{1,200}?)(?<![\s\\])\*\*"),
    re.compile(r"(?<=\| )__?([^\W_]+)__?(?= *\|)"),
    re.compile(r"(?<![^\s|{,→>(])\*(\w+)\*(?=\s*(?:[|,}=→]|->))"),
]
_MAY_BE_MARKED = re.compile(r"[$\\`<&_]|\*.*\*")
# What web pages, word processors and fixed-width exports leave in a text.
_UNSEEN = str.maketrans("\xa0\u2009\u202f", "   ", "\0\u200b\u2060\u2061")
_BOX_BARS = str.maketrans("│┃║", "|||")
_RULE = re.compile(
    r"""
      (?= .* (?: -- | == | ── | ━━ | ══ ) ) [-=+|:─-╿\s]*               # a drawn line
    | \s* \|? (?: \s* :?-+:? \s* \| )+ \s* (?: :?-+:? \s* )?            # Markdown's |:-|-:|
    """,
    re.VERBOSE,
)


def plain_lines(text: str, is_latex: bool = False) -> list[NumberedLine]:
    r"""The lines as they would be shown. Comments, headings, rules and fences become blank.

    >>> plain_lines("# Title\n| **→A** | $q_1$ |")
    [NumberedLine(number=1, text=''), NumberedLine(number=2, text='| →A | q1 |')]
    """
    text = "\n".join(split_lines(text.translate(_UNSEEN)))
    text = re.sub(r"(?ms)^ *+<!--.*?(?:-->|\Z)", lambda comment: "\n" * comment[0].count("\n"), text)
    if re.search(r"(?im)^ *+<table\b", text):
        lines = _html_lines(text)
    elif is_latex or _LATEX_BLOCK.search(text):
        lines = [NumberedLine(number, _without_markdown(shown)) for number, shown in latex_lines(text)]
    else:
        lines = _markdown_lines(text)
    lines = [NumberedLine(line.number, "") if _is_decoration(line.text) else line for line in lines]
    if sum(bool(re.search("[│┃║]", masked(line.text))) for line in lines) > 1:
        return [NumberedLine(number, shown.translate(_BOX_BARS)) for number, shown in lines]
    return lines


def _is_decoration(line: str) -> bool:
    is_comment = line.startswith(("#", "//", "```")) and not line.startswith(("#,", "#;", "#\t"))
    return is_comment or _RULE.fullmatch(line) is not None


def _markdown_lines(text: str) -> list[NumberedLine]:
    lines = []
    is_code = False
    for number, source in enumerate(text.split("\n"), 1):
        if re.fullmatch(FENCE, source):
            is_code, source = not is_code, ""
        # A chat puts whole Markdown tables in a fence.
        elif (not is_code or source.lstrip().startswith("|")) and _MAY_BE_MARKED.search(source):
            source = _without_markdown(source)
            if SIGN_OF_LATEX.search(masked(source)) or re.search(r"= *\\\{.*\\\}", source):
                source = plain_text(re.sub(r"\\\\(?=[{}])", r"\\", source))
        lines.append(NumberedLine(number, source))
    return lines


def _without_markdown(text: str) -> str:
    for emphasis in _EMPHASES:
        if emphasis.search(masked(text)):
            text = emphasis.sub(r"\1", text)
    if _SIGN_OF_HTML.search(masked(text)):
        text = html.unescape(re.sub(_TAG, "", text)).replace("\xa0", " ")
    return text


def _html_lines(text: str) -> list[NumberedLine]:
    """Each row of an HTML table as a row with bars."""
    lines: list[NumberedLine] = []
    number = 1
    for index, piece in enumerate(_HTML_ROW.split(text)):
        if index % 2:
            cells = re.split(r"(?i)<t[dh]\b[^<>]*>", piece)[1:]
            shown = ["| " + " | ".join(" ".join(cell.split()) for cell in cells) + " |"]
        else:
            shown = piece.split("\n")
        for offset, source in enumerate(shown):
            (line,) = _markdown_lines(
                html.unescape(re.sub(r"</?[a-zA-Z][^<>]*>", "", source)).replace("\n", " ")
            )
            if line.text.strip():
                lines.append(NumberedLine(number + offset, line.text))
        number += piece.count("\n")
    return lines
