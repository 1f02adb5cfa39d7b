"""Moves written as formulas: `δ(p, a) = q`, `(p, a, q)`, `p -a-> q` and the like."""

from __future__ import annotations

import re

from regalg.errors import ParseError
from regalg.files.documents.lines import ARROW, NumberedLine, has_words, is_prose, skip, statement
from regalg.files.labels import CLASS
from regalg.files.moves.assembly import WrittenMove
from regalg.files.tables.markers import START_MARK, with_signs
from regalg.files.tables.reader import NO_MOVE

_STATE = r"\w(?:_\{\w+\}|[\w'])*+"
_SET = r"\{(?:_\{\w+\}|[^{}()])*+\}"
# These parts are for verbose patterns.
_TARGETS = rf"""
    (?P<targets> {_SET}
               | {_STATE} (?: [ ]*,[ ]* {_STATE} (?= [ ]* (?:[,;.]|$) ) )*     # p, q with no braces
               | [∅⌀] | -(?!\S)                                                # none
    )
"""
_SYMBOL = rf"""
    (?: {CLASS} | {_SET} | '.?' | ".?" | [^\s,()]++
      | [,()] (?= [ ]*[,)] )        # punctuation that is itself the symbol
    )
"""
_MARKED = rf"(?: (?: {START_MARK} | \* ) [ ]? ){{0,2}} {_STATE} \*?"
_FUNCTION = r"(?: (?<!\w) \w{1,5} '? [ ]? | ∂[ ]? )?"
_COMMA, _OPEN, _CLOSE = "[ ]*,[ ]*", r"\([ ]*", r"[ ]*\)"
_SOURCE_AND_LABEL = rf"(?P<source>{_STATE}) {_COMMA} (?P<label>{_SYMBOL})"
_FROM, _TO = rf"(?P<source>{_MARKED})", rf"(?P<targets>{_SET}|{_MARKED})"
_SHAFT_END = r"(?:[-–—─]+>|[-–—─]*→)"

_PAIR = re.compile(rf"{_OPEN} ({_STATE}) {_COMMA} ({_SYMBOL}) {_CLOSE}", re.VERBOSE)
# δ(p, a) = δ(q, b) = {p, q}
_APPLIED = re.compile(
    rf"(?P<pairs> (?: {_FUNCTION} {_PAIR.pattern} [ ]* (?: {ARROW} | :?= | : ) [ ]* ){{1,50}} ) {_TARGETS}",
    re.VERBOSE,
)
_NESTED_TRIPLE = rf"{_OPEN} {_OPEN} {_SOURCE_AND_LABEL} {_CLOSE} {_COMMA} {_TARGETS} {_CLOSE}"
_TRIPLE = rf"(?<![\w(]) {_OPEN} {_SOURCE_AND_LABEL} {_COMMA} (?P<targets>{_SET}|{_STATE}) {_CLOSE}"
_IN_BRACKETS = [re.compile(pattern, re.VERBOSE) for pattern in (_NESTED_TRIPLE, _TRIPLE)]

# p -a-> q
_LABEL_ON_THE_ARROW = rf"""
    {_FROM} [ ]* [-–—─]+ [ ]*
    (?: \( (?P<inner> [^()]+ ) \) | (?P<label> [^->\s] .{{0,80}}? ) )
    [ ]* {_SHAFT_END} [ ]* {_TO}
"""
# p -> q : a
_LABEL_LAST = rf"""
    {_FROM} [ ]* {ARROW} [ ]* {_TO}
    (?: [ ]*:[ ]* | [ ]+ on [ ]+ (?: input[ ]+ )? | {_COMMA} (?=\S$) )
    (?P<label> \S .{{0,80}}? )
"""
# p -> q [a]
_LABEL_IN_BRACKETS = rf"""
    {_FROM} [ ]* {ARROW} [ ]* {_TO} [ ]+
    [(\[] (?: label [ ]*=[ ]* )? (?P<label> [^-\\^)\]]+ ) [)\]]
"""
# p, a -> q
_LABEL_FIRST = rf"""
    {_FROM} (?: [ ]*[,:][ ]* | [ ]+ (?: on[ ]+ )? )
    (?P<label> \w+ (?: ,[ ]?\w )* | [^\s=–—−-] )
    [ ]* {ARROW} [ ]* {_TARGETS}
"""
_WHOLE_LINES = [
    re.compile(pattern + "[ ]* [,;.]?", re.VERBOSE)
    for pattern in (_LABEL_ON_THE_ARROW, _LABEL_LAST, _LABEL_IN_BRACKETS, _LABEL_FIRST)
]
# What may stand round moves.
_FILLER = re.compile(
    r"""
    (?: \b (?: and | where | with ) \b
      | (?<!\w) (?: \w{1,11} | ∂ ) [ ]* [=:]    # δ =
      | [\s,;.{}•*-]
      | \d+ [.)]                                # the number of an item
    )*+
    """,
    re.VERBOSE,
)
_SIGN_OF_A_MOVE = re.compile(rf"\( *{_STATE} *,.{{0,40}}\) *(?:=|{ARROW})|{ARROW}")
# Beside a move, these make it stand for several, or for none.
_CONDITION = re.compile(r"\b(?:for|if|all|any|every|each|otherwise|except|unless|not|or|when)\b|[∀∈∪≠]", re.I)


def has_applications(lines: list[NumberedLine]) -> bool:
    """Whether some line applies the transition function, as in `δ(p, a) = …`."""
    return any(
        re.search(r"\( *[\w{\[][^()]{0,40},[^()]{1,40}\) *(?:=|" + ARROW + ")", line.text) for line in lines
    )


def is_move(text: str) -> bool:
    return bool(_moves_in(NumberedLine(0, text))[0])


def read_formulas(lines: list[NumberedLine]) -> list[WrittenMove]:
    """A line with a move that cannot be read is refused, since skipping it would change the language."""
    is_bulleted = all(line.text.lstrip().startswith("* ") for line in lines if is_move(line.text))
    moves = []
    for line in lines:
        found, rest = _moves_in(NumberedLine(line.number, statement(line.text)) if is_bulleted else line)
        is_filler = _FILLER.fullmatch(rest) and (found or not re.search(r"\w *= *[^\s{]", rest))
        is_remark = (is_prose(rest) or has_words(rest)) and not _SIGN_OF_A_MOVE.search(rest)
        if is_filler or (found and is_remark and not _CONDITION.search(rest)):
            moves += found
        elif is_remark and not found:
            skip(line)
        elif re.search(r"\([^(),]+,[^(),]+,[^()]+\) *=|\) *= *\{? *\([^()]+,", line.text):
            raise ParseError(f"line {line.number}: this move has a stack, a tape or an output")
        else:
            unread = " ".join(rest.split())[:60]
            raise ParseError(f"line {line.number}: cannot read {unread!r}; a move is written δ(p, a) = q")
    return moves


def _moves_in(line: NumberedLine) -> tuple[list[WrittenMove], str]:
    """The moves of a line, and what is left of it."""
    text = statement(with_signs(line.text))
    marked = re.match(r"\s*([*>]) ", line.text)
    for pattern in _WHOLE_LINES:
        if found := pattern.fullmatch((marked[1] if marked else "") + text):
            label = found["label"] or found["inner"]
            return [WrittenMove(line.number, found["source"], label, _listed(found["targets"]))], ""
    moves = [
        WrittenMove(line.number, source, label, _listed(found["targets"]))
        for found in _APPLIED.finditer(text)
        for source, label in _PAIR.findall(found["pairs"])
    ]
    text = _APPLIED.sub(" ", text)
    for pattern in _IN_BRACKETS:
        moves += [
            WrittenMove(line.number, found["source"], found["label"], _listed(found["targets"]))
            for found in pattern.finditer(text)
        ]
        text = pattern.sub(" ", text)
    return moves, text


def _listed(targets: str) -> list[str]:
    if targets in NO_MOVE:
        return []
    if targets.startswith("{"):
        return targets[1:-1].replace(",", " ").split()
    return [target.strip() for target in targets.split(",")]
