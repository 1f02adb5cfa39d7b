"""Textbook notation to a syntax tree."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from contextvars import ContextVar
from functools import cache
from typing import cast

import lark
from lark import Token

from regalg.budget import check_clock
from regalg.core.alphabet import restricted
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.count_arithmetic import MAX_COUNT
from regalg.core.tree import EMPTY_NODE, EPSILON_NODE, Node, Op, joined, leaf, term_of
from regalg.errors import ParseError
from regalg.notations.expression import Expression
from regalg.notations.lark_grammars import load_parser
from regalg.notations.textbook.letters import RESERVED, read_class, read_letter

# `\(…\)` or `\[…\]` round the whole text is LaTeX's mathematics mode, not two escaped brackets.
_MATH_MODE = re.compile(r"(\s*)(?:\\\((.*)\\\)|\\\[(.*)\\\])\s*", re.DOTALL)
_DOLLAR_OR_QUOTED = re.compile(r"\\.|\[(?:\\.|[^\]\\])*+\]?|\$", re.DOTALL)
_STARRED_DIGIT_SET = re.compile(r"\{\s*[0-9]\s*,\s*[0-9]\s*\}\s*(?:\^\s*\{?\s*)?(?:[*∗＊⋆]|\\ast|\\star)")

OPERAND = "a letter, ε, ∅ or '('"
# A look at the clock also reports progress, which is too much for every letter.
_LETTERS_BETWEEN_CLOCK_CHECKS = 4096

# A run of letters stays a list until a concatenation takes it in.
Factor = Node | list[Node]


class TextbookParse:
    """One text being read over `alphabet`. Afterwards it has the tree, and what the text named.

    `parse` runs another grammar's parser, which must build its tree with `TreeBuilder`.
    """

    def __init__(self, text: str, alphabet: CharSet, parse: Callable[[], Node] | None = None) -> None:
        self.text = text
        self.alphabet = alphabet
        self.symbols: list[CharSet] = []
        self.has_complement = False
        self.has_sigma = False
        self._leaves: dict[str, Node] = {}
        self._letters_read = 0
        token = _reading.set(self)
        try:
            self.tree = parse() if parse else cast(Node, _parser().parse(_without_math_mode(text)))
        except lark.UnexpectedInput as error:
            raise _explain(error, text) from None
        finally:
            _reading.reset(token)

    def expression(self) -> Expression:
        term, is_needed = term_of(self.tree), self.has_complement or self.has_sigma
        return Expression(
            self.text,
            "textbook",
            self.tree,
            restricted(term, self.alphabet) if self.has_complement else term,
            self.alphabet if is_needed else ALL_CHARS,
            needs_alphabet=is_needed,
            symbols=CharSet.union_of(self.symbols),
        )

    def error(self, message: str, token: Token, offset: int = 0) -> ParseError:
        return ParseError(message, self.text, (token.start_pos or 0) + offset)

    def letter(self, letter: str, token: Token, offset: int = 0) -> Node:
        self._letters_read += 1
        if self._letters_read % _LETTERS_BETWEEN_CLOCK_CHECKS == 0:
            check_clock("reading the expression")
        if letter not in self._leaves:
            self._leaves[letter] = self.listed(CharSet.single(letter), token, offset)
        return self._leaves[letter]

    def listed(self, chars: CharSet, token: Token, offset: int = 0) -> Node:
        if self.alphabet is not ALL_CHARS and (outside := chars - self.alphabet):
            raise self.error(f"{outside.readable()!r} is not in the alphabet", token, offset)
        self.symbols.append(chars)
        return leaf(chars)


_reading: ContextVar[TextbookParse] = ContextVar("textbook_reading")


class TreeBuilder(lark.Transformer[Token, Node]):
    """Builds nodes as the parser reduces, so that depth costs no recursion."""

    def union(self, parts: list[Node]) -> Node:
        return joined(Op.UNION, parts)

    def intersection(self, parts: list[Node]) -> Node:
        return joined(Op.INTERSECTION, parts)

    def concat(self, parts: list[Factor]) -> Node:
        nodes: list[Node] = []
        for part in parts:
            nodes += part if isinstance(part, list) else [part]
        return joined(Op.CONCAT, nodes)

    def complement(self, parts: list[Factor]) -> Factor:
        _reading.get().has_complement = True
        (body,) = parts
        if isinstance(body, list):
            return [Node(Op.COMPLEMENT, (body[0],)), *body[1:]]
        return Node(Op.COMPLEMENT, (body,))

    def star(self, parts: list[Node]) -> Node:
        return Node(Op.STAR, (parts[0],))

    def plus(self, parts: list[Node]) -> Node:
        return Node(Op.REPEAT, (parts[0],), low=1)

    def optional(self, parts: list[Node]) -> Node:
        return Node(Op.REPEAT, (parts[0],), high=1)

    def power(self, parts: tuple[Node, Token]) -> Node:
        body, token = parts
        if re.fullmatch(r"\^\s*[0-9]{2,}", token):
            message = "only one digit can follow ^: put a longer count in braces, or a space after the count"
            raise _reading.get().error(message, token)
        return _counted(body, token)

    def braced_count(self, parts: tuple[Node, Token]) -> Node:
        body, token = parts
        reading = _reading.get()
        if _STARRED_DIGIT_SET.match(reading.text, token.start_pos or 0):
            raise reading.error(f"{token} could be a set or a count: write ({token}) or ^{token}", token)
        return _counted(body, token)

    def letters(self, parts: list[Token]) -> list[Node]:
        reading = _reading.get()
        return [reading.letter(letter, parts[0], offset) for offset, letter in enumerate(parts[0])]

    def letter(self, parts: list[Token]) -> Node:
        reading = _reading.get()
        try:
            return reading.letter(read_letter(str(parts[0])), parts[0])
        except ValueError as error:
            raise reading.error(str(error), parts[0]) from None

    def char_class(self, parts: list[Token]) -> Node:
        reading = _reading.get()
        try:
            chars, negated = read_class(parts[0])
        except ValueError as error:
            raise reading.error(str(error), parts[0]) from None
        if not negated:
            return reading.listed(chars, parts[0])
        reading.has_sigma = True
        reading.symbols.append(chars)
        return leaf(reading.alphabet - chars)

    def word_set(self, parts: list[Token]) -> Node:
        reading, (token,) = _reading.get(), parts
        if re.search(r"\{\s*,|,\s*\}", token):
            raise reading.error("expected an expression before this count", token)
        members = []
        for member in re.finditer(r"\w+", token):
            if RESERVED.isdisjoint(member[0]):
                letters = enumerate(member[0], member.start())
                members.append(
                    joined(Op.CONCAT, [reading.letter(letter, token, at) for at, letter in letters])
                )
            elif member[0] in ("ε", "ϵ", "λ", "Λ"):
                members.append(EPSILON_NODE)
            else:
                raise reading.error("a set in braces lists plain words or ε", token, member.start())
        return joined(Op.UNION, members)

    def epsilon(self, _: object) -> Node:
        return EPSILON_NODE

    def empty(self, _: object) -> Node:
        return EMPTY_NODE

    def sigma(self, _: object) -> Node:
        reading = _reading.get()
        reading.has_sigma = True
        return leaf(reading.alphabet)


@cache
def _parser() -> lark.Lark:
    return load_parser("textbook", TreeBuilder())


def _counted(body: Node, token: Token) -> Node:
    least, comma, most = re.sub(r"[^0-9,]", "", unicodedata.normalize("NFKC", token)).partition(",")
    if any(len(number) > len(str(MAX_COUNT)) or int(number or 0) > MAX_COUNT for number in (least, most)):
        raise _reading.get().error(f"a count can be at most {MAX_COUNT}", token)
    low = int(least or 0)
    high = int(most) if most else None if comma else low
    if high is not None and high < low:
        raise _reading.get().error(f"the count runs backwards, from {low} to {high}", token)
    return Node(Op.REPEAT, (body,), low=low, high=high)


def _without_math_mode(text: str) -> str:
    """The text with `\\(` and `\\)` blanked, so that positions stay true."""
    if "$" in text:
        dollars = [found.start() for found in _DOLLAR_OR_QUOTED.finditer(text) if found[0] == "$"]
        if len(dollars) % 2:
            raise ParseError("this $ has no partner; the letter is written \\$", text, dollars[-1])
    if wrapped := _MATH_MODE.fullmatch(text):
        return f"{wrapped[1]}  {wrapped[2] or wrapped[3] or ''}"
    return text


def explain_lexer_error(error: lark.UnexpectedInput, text: str) -> ParseError:
    position = error.pos_in_stream or 0
    expected = {
        "[": "expected ] to close this class",
        "]": "found ] with no [ before it; the letter is written \\]",
        "^": "expected *, + or a number after ^",
    }
    return ParseError(expected.get(text[position], "expected a character after \\"), text, position)


def _explain(error: lark.UnexpectedInput, text: str) -> ParseError:
    if not isinstance(error, lark.UnexpectedToken):
        return explain_lexer_error(error, text)
    position = len(text.rstrip()) if error.token.type == "$END" else error.token.start_pos or 0
    lacks_operand = "LETTER" in error.expected and "_UNION" not in error.expected
    return unexpected(
        error.token, OPERAND if lacks_operand else _awaited_closer(text[:position]), text, position
    )


def unexpected(sign: str, expected: str | None, text: str, position: int) -> ParseError:
    """An empty `sign` is the end. Nothing in particular is `expected` after an operand outside brackets."""
    found = f"'{sign}'" if sign else "the end of the input"
    if expected is None:
        expected, found = "an operator or the end", f"{found} that closes nothing"
    return ParseError(f"expected {expected}, but found {found}", text, position)


def _awaited_closer(text: str) -> str | None:
    closers = []
    for token in _parser().lex(text):
        if token.type in ("_OPEN", "_OPEN_BRACE"):
            closers.append("')'" if token.type == "_OPEN" else "'}'")
        elif token.type in ("_CLOSE", "_CLOSE_BRACE"):
            closers.pop()
    return closers[-1] if closers else None
