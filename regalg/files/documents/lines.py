"""Numbered lines, and telling the prose and the fences among them from what describes an automaton.

Every reading of a file loads this, so the regexes are strings, which are compiled on first use.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from regalg.files.decoding import split_lines
from regalg.files.labels import CLASS, is_epsilon, is_name
from regalg.notes import note

ARROW = r"(?:[-–—−=]{1,3}[ ]?>|[→⟶⇒⟹➔➜➝↦])"
# The closing quote is optional, so that a line of stray ones is not scanned again from each.
QUOTED = r'"(?:\\.|[^"\\\n])*+"?+'

_LITERAL = rf"""(?x)
      \\ [^a-zA-Z()]                            # an escape, but no command of LaTeX
    | {QUOTED} | '[^\w\s]'
    | (?= \[ [^\s\[]{{1,200}} \] ) {CLASS}      # a class has no spaces
"""
_BULLET = r"""(?x)
    \s* (?: (?: [-*+•·◦▪>]
              | \(? (?: \d{1,3} | [ivx]{1,4} ) [.):]    # 1. or (ii)
              | [pPrR] \d{1,2} [.:]                     # R1:
            ) \s+
          | •
        )?
"""
_COMMENT = r"""(?x)
      \s (?: // | \# | % | -- ) \s+ [^\W\d_]{2} .*          # a comment sign, and a word
    | \s \( [^\W\d_]{3,} (?: [ ][^()|]* )? \) \s* $         # (words in brackets at the end)
"""
_FORMULA_SIGN = rf"[=|∣]|{ARROW}"
FENCE = r"\s*(?:```|~~~)[\w{}. -]*"


class NumberedLine(NamedTuple):
    number: int
    text: str


def masked(text: str) -> str:
    """The text at the same length, with nothing to see in its escapes, quotes and classes."""
    return re.sub(_LITERAL, lambda literal: "\0" * len(literal[0]), text)


def statement(text: str) -> str:
    """The line without its bullet or number, and without a comment at its end."""
    bullet, comment = re.match(_BULLET, text), re.search(_COMMENT, masked(text))
    end = comment.start() if comment and has_words(comment[0]) else None
    return text[bullet.end() if bullet else 0 : end].strip()


def has_words(text: str) -> bool:
    """Whether the text has a word of a human language."""
    words = re.findall(r"(?<![\w<\\])[^\W\d_]{2,}+(?![\w>])", masked(text))
    return any(is_name(word) and not is_epsilon(word) and not word.isupper() for word in words)


def is_prose(text: str) -> bool:
    """Whether the line is a title or a sentence: it has words, or is a caption, and holds no formula."""
    return not re.search(_FORMULA_SIGN, masked(text)) and (has_words(text) or text.rstrip().endswith(":"))


def skip(line: NumberedLine) -> None:
    """Leave a line unread, and say so unless it is a caption such as `Transitions:`."""
    if re.search(r"\w", line.text) and not line.text.rstrip().endswith(":"):
        note("line{s} {items} {is} skipped as a title or a remark", line.number)


def only_code_block(text: str) -> str | None:
    """The content of a text's one fenced block of Markdown, after blank lines that keep its line numbers."""
    lines = split_lines(text)
    fences = [index for index, line in enumerate(lines) if re.fullmatch(FENCE, line)]
    if len(fences) != 2:
        return None
    return "\n" * (fences[0] + 1) + "\n".join(lines[fences[0] + 1 : fences[1]])
