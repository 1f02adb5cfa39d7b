"""A pattern of any dialect to its tree, by the grammar in `grammars/dialects.lark` unless it is Python's."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any, cast

import attrs
import lark
from lark.lexer import Lexer

from regalg.core.collector import collector_paused
from regalg.core.traversal import ancestors
from regalg.errors import ParseError, RegalgError, UnsupportedError
from regalg.notations.dialects.javascript import JavaScriptScanner
from regalg.notations.dialects.re2 import RE2Scanner
from regalg.notations.dialects.rust import RustScanner
from regalg.notations.dialects.scanner import Scanner
from regalg.notations.dialects.sizes import check_limits
from regalg.notations.dialects.table import JAVASCRIPT, JSON_SCHEMA, RE2, RUST, Dialect, flags_named
from regalg.notations.dialects.texts import ASTRAL, SURROGATES, acting_as, term_by_code_points, with_sets
from regalg.notations.expression import Expression
from regalg.notations.lark_grammars import load_parser
from regalg.notations.python.flags import IGNORECASE
from regalg.notations.python.parser import Choice, either, joined, parse_pattern
from regalg.options import Mode, Syntax
from regalg.patterns.lowering import lower
from regalg.patterns.tree import (
    LOOKBEHINDS,
    Anchor,
    Kind,
    Pattern,
    WrittenPattern,
    nodes_of,
    nullable_nodes,
    parents_in,
)
from regalg.phrases import in_words

_SCANNERS: dict[str, type[Scanner]] = {
    "javascript": JavaScriptScanner,
    "re2": RE2Scanner,
    "rust": RustScanner,
}
_LITERAL = re.compile(r"/(?![*/])((?>(?:\\.|\[(?:\\.|[^\]\\])*+\]|[^/\\\[])+))/([dgimsuvy]*);?")


def unwrapped(dialect: Dialect, text: str, flags: int) -> tuple[str, int]:
    """The pattern and the flags of a JavaScript literal, or else those given."""
    found = _LITERAL.fullmatch(text.strip()) if dialect is JAVASCRIPT else None
    if not found or len({*found[2]}) < len(found[2]):
        return text, flags
    if "y" in found[2]:
        raise UnsupportedError("for the flag y, leave it out and pass --mode match", text, text.rindex("y"))
    return found[1], flags | flags_named(re.sub("[dg]", "", found[2]))


@collector_paused
def parse_in(dialect: Dialect, text: str, flags: int = 0) -> WrittenPattern:
    r"""Raises ParseError for what the engine refuses. Plain JavaScript's letters are code units.

    >>> from regalg.notations.dialects.table import RUST
    >>> "".join(parse_in(RUST, r"[\p{ASCII}&&\d--[1-8]]").root.chars)
    '09'
    """
    all_flags = dialect.checked(flags)
    if dialect.family == "python":
        return parse_pattern(text, flags)
    scanner, parser = _SCANNERS[dialect.family](dialect, text, all_flags), _parser().parse_interactive("")
    for name, node in scanner.tokens():
        parser.feed_token(lark.Token(name, node))
    root = either(parser.feed_token(lark.Token("$END", "")), len(text), all_flags)
    if dialect.reads_units(flags):
        root = with_sets(root, lambda chars: acting_as(chars, ASTRAL, "\udfff"))
    elif dialect.family != "javascript":
        root = with_sets(root, lambda chars: acting_as(chars, SURROGATES))
    pattern = WrittenPattern(
        text,
        flags,
        root,
        scanner.group_count,
        scanner.group_numbers,
        dialect=dialect.name,
        has_units=dialect.reads_units(flags),
    )
    check_limits(pattern, dialect)
    return attrs.evolve(pattern, unknown={asked: (why, at) for asked, why, at in _settled(pattern, dialect)})


def read_in(dialect: Dialect, text: str, flags: int, mode: str) -> Expression:
    """The term is over code points, even where the pattern is not."""
    pattern = parse_in(dialect, *unwrapped(dialect, text, flags))
    term = term_by_code_points(pattern, mode) if pattern.has_units else lower(pattern, mode)
    return Expression(
        text, cast(Syntax, dialect.name), None, term, flags=flags, mode=cast(Mode, mode), pattern=pattern
    )


def with_other_dialects(error: ParseError, flags: int) -> ParseError:
    """Python's refusal of a pattern, with the dialects that take it."""
    takers = []
    for dialect in (RE2, RUST, JSON_SCHEMA):
        with suppress(RegalgError):
            parse_in(dialect, error.text or "(", flags)
            takers.append("javascript --flags u" if dialect is JSON_SCHEMA else dialect.name)
    hint = f" (Python refuses it, but it is valid with --syntax {in_words(takers, 'or')})" if takers else ""
    message = (
        error.message.removesuffix(" (read as a Python pattern; see --syntax)") if takers else error.message
    )
    return ParseError(message + hint, error.text, error.position)


def _settled(pattern: WrittenPattern, dialect: Dialect) -> Iterator[tuple[str, str, int]]:
    """Give the loops their engine's rule, and yield what the tree still cannot tell."""
    root, is_javascript = pattern.root, dialect.family == "javascript"
    nodes, parents, nullable = nodes_of(root), parents_in(root), nullable_nodes(root)
    groups = {node.number: node for node in nodes if node.kind is Kind.GROUP and node.number}
    if root in nullable:
        yield "finditer", f"after an empty match, {dialect.title} goes on by a rule of its own", 0
    for node in nodes:
        if node.kind is Kind.REPEAT and node.body in nullable and node.low != node.high:
            node.must_advance = is_javascript
            if not is_javascript and node.high != 1:
                yield (
                    "spans",
                    f"{dialect.title} has a rule of its own for a loop that can be empty",
                    node.start,
                )
        elif node.assertion is Anchor.NOT_WORD_BOUNDARY and dialect.family == "re2" and root in nullable:
            message = r"RE2 finds \B inside a character, and Go does not, so a match must not be empty"
            raise UnsupportedError(message, pattern.text, node.start)
        elif node.kind is Kind.BACKREFERENCE and not _is_set_before(groups[node.number], node, parents):
            message = "a backreference is supported only if it minds case, and its group has surely matched"
            raise UnsupportedError(message, pattern.text, node.start)
    for group in groups.values() if is_javascript else ():
        may_be_skipped = False
        for outer in ancestors(group, parents):
            if outer.assertion in LOOKBEHINDS:
                yield "groups", "JavaScript fills the groups of a lookbehind from the right", group.start
            elif may_be_skipped and outer.high not in (0, 1):
                yield "groups", "JavaScript forgets a loop's groups at each iteration", group.start
            may_be_skipped |= outer.kind is Kind.CHOICE or not outer.low


def _is_set_before(group: Pattern, reference: Pattern, parents: dict[Pattern, Pattern]) -> bool:
    """Otherwise JavaScript lets the reference match nothing, where the tree would have it fail."""
    around = set(ancestors(reference, parents))
    between = [node for node in ancestors(group, parents) if node not in around]
    shared = next((node for node in ancestors(group, parents) if node in around), group)
    is_passed = (
        all(node.kind in (Kind.SEQUENCE, Kind.GROUP) for node in between) and shared.kind is Kind.SEQUENCE
    )
    is_forwards = group.end <= reference.start and not any(node.assertion in LOOKBEHINDS for node in around)
    return is_passed and is_forwards and not reference.flags & IGNORECASE


class _Builder(lark.Transformer[Any, Choice]):
    """A token's value is its node. A sequence is a list of nodes until its alternative ends."""

    def nothing(self, _: object) -> list[Pattern]:
        return []

    def first_alternative(self, parts: list[list[Pattern]]) -> Choice:
        return [], parts[0]

    def next_alternative(self, parts: tuple[Choice, Any, list[Pattern]]) -> Choice:
        (alternatives, items), bar, following = parts
        alternatives.append(joined(Kind.SEQUENCE, items, bar.value.start, bar.value.flags))
        return alternatives, following

    def atom(self, parts: tuple[list[Pattern], Any]) -> list[Pattern]:
        parts[0].append(parts[1].value)
        return parts[0]

    def group(self, parts: tuple[list[Pattern], Any, Choice, Any]) -> list[Pattern]:
        items, opening, choice, closing = parts
        body = either(choice, closing.value.start, closing.value.flags)
        items.append(attrs.evolve(opening.value, end=closing.value.end, parts=(body,)))
        return items

    def repeat(self, parts: tuple[list[Pattern], Any]) -> list[Pattern]:
        items, sign = parts
        items[-1] = attrs.evolve(sign.value, start=items[-1].start, parts=(items[-1],))
        return items


class _FedLexer(Lexer):
    """The tokens are fed to the parser, so this has none."""

    def __init__(self, _: object) -> None:
        pass

    def lex(self, *_: object) -> Iterator[Any]:
        return iter(())


@cache
def _parser() -> lark.Lark:
    return load_parser("dialects", _Builder(), _FedLexer)
