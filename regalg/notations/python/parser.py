"""Python patterns to pattern trees, by the grammar in `grammars/python.lark`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from functools import cache
from typing import Any, cast

import lark
from lark.lexer import Lexer

from regalg.core.categories import cased_chars, category
from regalg.core.charset import ALL_CHARS, NO_CHARS
from regalg.core.collector import collector_paused
from regalg.core.traversal import fold
from regalg.errors import ParseError, UnsupportedError
from regalg.notations.lark_grammars import load_parser
from regalg.notations.python.characters import LAST_BASIC, chars_of
from regalg.notations.python.flags import ASCII, IGNORECASE, MULTILINE
from regalg.notations.python.future import refuse_set_operations
from regalg.notations.python.tokenizer import LOOKS, Lexeme, Tokenizer
from regalg.patterns.tree import (
    Anchor,
    Greed,
    Kind,
    Pattern,
    WrittenPattern,
    has_reference,
    matched_parts,
    ungrouped,
)

_LINE_ANCHORS = {"^": Anchor.LINE_START, "$": Anchor.LINE_END}
_ANCHORS = {
    "^": Anchor.TEXT_START,
    "$": Anchor.LAST_LINE_END,
    r"\A": Anchor.TEXT_START,
    r"\Z": Anchor.TEXT_END,
    r"\z": Anchor.TEXT_END,
    r"\b": Anchor.WORD_BOUNDARY,
    # Before Python 3.14, \B fails on the empty string.
    r"\B": Anchor.NOT_WORD_BOUNDARY if re.match(r"\B", "") else Anchor.NOT_WORD_BOUNDARY_NOR_EMPTY,
}
# Before Python 3.11.5, a possessive repeat goes on from where its last iteration failed.
_LOSES_ITS_PLACE = bool(re.fullmatch("(?:ab?c)*+", "a"))
_FARTHEST_BEHIND = 2**32 - 1

# A choice being built: its finished alternatives, and the items of its last.
Choice = tuple[list[Pattern], list[Pattern]]


@collector_paused
def parse_pattern(text: str, flags: int = 0) -> WrittenPattern:
    """The tree of any pattern that `re` accepts. Raises ParseError for the rest.

    >>> [(part.kind.name, part.start, part.end) for part in parse_pattern("(a|b)+?c").root.parts]
    [('REPEAT', 0, 7), ('CHARS', 7, 8)]
    """
    state = _ParserState(text, int(flags))
    outer = _state.set(state)
    try:
        root = either(cast("Choice", _parser().parse(text)), len(text), state.flags)
    except lark.UnexpectedToken as error:
        raise _explain(error.token, state) from None
    finally:
        _state.reset(outer)
    search_starts = ALL_CHARS
    if _may_have_quirks(state):
        from regalg.notations.python.re_quirks import apply_quirks

        search_starts = apply_quirks(root)
    pattern = WrittenPattern(text, int(flags), root, state.group_count, state.group_numbers, search_starts)
    refuse_set_operations(pattern)
    return pattern


class _ParserState(Tokenizer):
    """The tokenizer of one pattern, and what it takes to check the pattern's lookbehinds."""

    def __init__(self, text: str, flags: int) -> None:
        super().__init__(text, flags)
        self.groups: dict[int, Pattern] = {}
        self._widths: dict[Pattern, int | None] = {}

    def check_lookbehind(self, look: Pattern) -> None:
        width = fold(look.body, self._measured_parts, _width, self._widths)
        if width is None:
            raise self.error("Python's re needs a lookbehind to match strings of one length only", look.start)
        if width > _FARTHEST_BEHIND:
            raise self.error(f"a lookbehind can span at most {_FARTHEST_BEHIND} characters", look.start)

    def _measured_parts(self, node: Pattern) -> Sequence[Pattern]:
        if node.kind is Kind.BACKREFERENCE:
            return (self.groups[node.number],)
        return matched_parts(node)


# Lark makes its lexer and its transformer once for all patterns, so they find the current one here.
_state: ContextVar[_ParserState] = ContextVar("python_parser_state")


class _Lexer(Lexer):
    """Leaves the work to the tokenizer, since Lark's own lexers cannot follow the flags."""

    def __init__(self, _: object) -> None:
        pass

    def lex(self, *_: object) -> Iterator[Any]:
        return _state.get().tokens(*_terminals())


class _Builder(lark.Transformer[Any, Choice]):
    """Builds nodes as the parser reduces. A sequence is a list of nodes until its alternative ends."""

    def nothing(self, _: object) -> list[Pattern]:
        return []

    def first_alternative(self, parts: list[list[Pattern]]) -> Choice:
        return [], parts[0]

    def next_alternative(self, parts: tuple[Choice, Lexeme, list[Pattern]]) -> Choice:
        (alternatives, items), bar, following = parts
        alternatives.append(joined(Kind.SEQUENCE, items, bar.start_pos, bar.flags))
        return alternatives, following

    def characters(self, parts: list[Any]) -> list[Pattern]:
        items, token = parts[0], parts[1]
        kind, flags, start, known = Kind.CHARS, token.flags, token.start_pos, token.value
        for spelling in token.text if known is None else (token.text,):
            end, chars = start + len(spelling), chars_of(spelling, flags) if known is None else known
            items.append(Pattern(kind, start, end, (), chars, flags, spelling=spelling))
            start = end
        return cast("list[Pattern]", items) if len(parts) == 2 else _repeat_last(items, parts[2])

    def anchor(self, parts: tuple[list[Pattern], Lexeme]) -> list[Pattern]:
        items, token = parts
        node = _node(Kind.ANCHOR, token, token)
        is_of_lines = token.flags & MULTILINE and token.text in _LINE_ANCHORS
        node.assertion = (_LINE_ANCHORS if is_of_lines else _ANCHORS)[token.text]
        if token.text in (r"\b", r"\B"):
            node.chars = category("w", bool(token.flags & ASCII))
        items.append(node)
        return items

    def reference(self, parts: list[Any]) -> list[Pattern]:
        items: list[Pattern] = parts[0]
        items.append(node := _node(Kind.BACKREFERENCE, parts[1], parts[1]))
        if node.flags & IGNORECASE:
            node.chars = cased_chars(bool(node.flags & ASCII))
        return items if len(parts) == 2 else _repeat_last(items, parts[2])

    def group(self, parts: list[Any]) -> list[Pattern]:
        items: list[Pattern] = parts[0]
        items.append(_group(*parts[1:4]))
        return items if len(parts) == 4 else _repeat_last(items, parts[4])


@cache
def _parser() -> lark.Lark:
    return load_parser("python", _Builder(), _Lexer)


@cache
def _terminals() -> tuple[re.Pattern[str], re.Pattern[str]]:
    ranked = sorted(_parser().terminals, key=lambda terminal: -terminal.priority)
    patterns = {terminal.name: terminal.pattern.to_regexp() for terminal in ranked}
    blank = re.compile(patterns.pop("BLANK"))
    return re.compile("|".join(f"(?P<{name}>{part})" for name, part in patterns.items())), blank


def _node(kind: Kind, first: Lexeme, last: Lexeme, *parts: Pattern) -> Pattern:
    start, end = first.start_pos, last.start_pos + len(last.text)
    return Pattern(kind, start, end, parts, flags=first.flags, number=first.value or 0, spelling=first.text)


def joined(kind: Kind, parts: list[Pattern], end: int, flags: int) -> Pattern:
    """The sequence or the choice of `parts`. An empty one stands at `end`, where its alternative ends."""
    if len(parts) == 1:
        return parts[0]
    start, end = (parts[0].start, parts[-1].end) if parts else (end, end)
    return Pattern(kind, start, end, tuple(parts), NO_CHARS, flags)


def either(choice: Choice, end: int, flags: int) -> Pattern:
    alternatives, items = choice
    last = joined(Kind.SEQUENCE, items, end, flags)
    return joined(Kind.CHOICE, [*alternatives, last], end, flags) if alternatives else last


def _group(opening: Lexeme, choice: Choice, closing: Lexeme) -> Pattern:
    body = either(choice, closing.start_pos, closing.flags)
    if opening.text.startswith("(?("):
        if len(choice[0]) > 1:
            raise _state.get().error("a conditional can have at most two branches", opening.start_pos)
        return _node(Kind.CONDITIONAL, opening, closing, *(body.parts if choice[0] else (body,)))
    node = _node(Kind.ATOMIC if opening.text == "(?>" else Kind.GROUP, opening, closing, body)
    if node.number:
        _state.get().groups[node.number] = node
    elif opening.text in LOOKS:
        node.kind, node.assertion = Kind.LOOK, LOOKS[opening.text]
        if "<" in opening.text:
            _state.get().check_lookbehind(node)
    return node


def _repeat_last(items: list[Pattern], sign: Lexeme) -> list[Pattern]:
    body, end, (low, high, greed) = items[-1], sign.start_pos + len(sign.text), sign.value
    if greed is Greed.POSSESSIVE and body.parts and _LOSES_ITS_PLACE and not _fails_in_place(body):
        message = (
            "this release of re gets a possessive repeat of such a group wrong; "
            "write (?>(?:...)*) for (?:...)*+, or use Python 3.11.5 or later"
        )
        raise UnsupportedError(message, _state.get().text, sign.start_pos)
    items[-1] = Pattern(
        Kind.REPEAT, body.start, end, (body,), NO_CHARS, sign.flags, low, high, greed, spelling=sign.text
    )
    return items


def _fails_in_place(group: Pattern) -> bool:
    """Whether the group is only letters in a row, or a choice among such rows that start differently."""
    body = ungrouped(group)
    rows = [
        node.parts if node.kind is Kind.SEQUENCE else (node,)
        for node in (body.parts if body.kind is Kind.CHOICE else (body,))
    ]
    is_plain = all(row and all(node.kind is Kind.CHARS for node in row) for row in rows)
    return is_plain and len({row[0].chars for row in rows}) == len(rows)


def fixed_width(root: Pattern) -> int | None:
    return None if has_reference(root) else fold(root, matched_parts, _width)


def _width(node: Pattern, parts: list[int | None]) -> int | None:
    """The one length that `re` reckons the node has, or None. Even a class with no member has length 1."""
    if not parts or node.high == 0:
        return int(node.kind is Kind.CHARS)
    if node.kind in (Kind.CHOICE, Kind.CONDITIONAL):
        # A conditional with one branch has an empty second one.
        widths = set(parts) if len(parts) > 1 else {parts[0], 0}
        return parts[0] if len(widths) == 1 else None
    width = sum(filter(None, parts))
    if None in parts or (width and node.low != node.high):
        return None
    return min(width * node.low, _FARTHEST_BEHIND + 1)


def _may_have_quirks(tokenizer: Tokenizer) -> bool:
    text = tokenizer.text
    if tokenizer.scoped_flags & ASCII:
        return True
    ignores_case = bool((tokenizer.flags | tokenizer.scoped_flags) & IGNORECASE)
    return ignores_case and "|" in text and (ord(max(text)) > LAST_BASIC or "\\U" in text or "\\N" in text)


def _explain(token: Any, tokenizer: Tokenizer) -> ParseError:
    if token.type == "$END":
        return tokenizer.error("expected ) to close this group", tokenizer.open_groups[-1].start_pos)
    if token.type == "_FLAGS":
        message = f"{token.text} must start the pattern; for a part of it, write {token.text[:-1]}:...)"
    else:
        message = f"expected a character, a class or a group for {token.text} to repeat"
    return tokenizer.error(message, token.start_pos)
