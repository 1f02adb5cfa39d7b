"""The tokens of ECMA-262: with Annex B where there is neither `u` nor `v`, and with sets under `v`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import reduce
from operator import and_, sub

from regalg.core.categories import category, with_cases
from regalg.core.charset import CODE_POINTS, NO_CHARS, CharSet
from regalg.core.unicode.properties import members, names
from regalg.notations.dialects.scanner import CONTROLS, DEEPEST, Counts, Member, Scanner, counts_in
from regalg.notations.dialects.table import SETS, Dialect
from regalg.notations.dialects.texts import joined_units, units_of
from regalg.notations.python.flags import IGNORECASE, UNICODE
from regalg.patterns.tree import Anchor, Kind, Look, Pattern

_SPACE = CharSet.of("\t\n\v\f\r \xa0\u1680\u2028\u2029\u202f\u205f\u3000\ufeff") | CharSet((0x2000, 0x200B))
_SYNTAX = "^$\\.*+?()[]{}|/"
_ESCAPED_IN_SETS = "&-!#%,:;<=>@`~"
_DOUBLED = r"([&!#$%*+,.:;<=>?@^`~])\1"
_KINDS = {
    **dict.fromkeys(("General_Category", "gc"), "gc"),
    **dict.fromkeys(("Script", "sc"), "sc"),
    **dict.fromkeys(("Script_Extensions", "scx"), "scx"),
}
_OF_STRINGS = r"RGI_\w+|Basic_Emoji|Emoji_Keycap_Sequence"
_OPENING = re.compile(r"(?s)\\.|\[(?:\\.|[^\]\\])*+|(\((?:(?!\?)|\?<(?![=!])([^>]*)))")


class JavaScriptScanner(Scanner):
    line_ends = CharSet.of("\n\r\u2028\u2029")
    scoped_flags = "ims"
    repeatable = (Kind.CHARS, Kind.GROUP, Kind.BACKREFERENCE)

    def __init__(self, dialect: Dialect, text: str, flags: int) -> None:
        super().__init__(dialect, text, flags)
        self._is_strict = bool(flags & (UNICODE | SETS)) and not dialect.is_lenient
        self._has_units = dialect.reads_units(flags)
        self.text = units_of(text) if self._has_units else text
        self._places = [
            at for at, each in enumerate(text) for _ in (units_of(each) if self._has_units else each)
        ]
        # A reference may come before its group.
        self._names = [found[2] for found in _OPENING.finditer(text) if found[1]]

    def place(self, index: int) -> int:
        return self._places[index] if index < len(self._places) else len(self.written)

    def folded(self, chars: CharSet) -> CharSet:
        return (
            with_cases(chars, "upper" if self._has_units else "folding") if self.flags & IGNORECASE else chars
        )

    def may_repeat(self, node: Pattern) -> bool:
        is_lookahead = node.assertion in (Look.AHEAD, Look.NOT_AHEAD)
        return node.kind in self.repeatable or (is_lookahead and not self._is_strict)

    def line_anchor(self, is_start: bool) -> Pattern:
        return self.compound((Look.NOT_BEHIND if is_start else Look.NOT_AHEAD, ~self.line_ends))

    def plain(self, letter: str) -> Pattern:
        if self._is_strict and letter in "{}]":
            raise self.error(f"{self._strictly} {letter} must be escaped")
        return super().plain(letter)

    def count(self) -> Counts | None:
        found = self.take(r"\{([0-9]+)(?:(,)([0-9]*))?\}")
        if found and max(len(found[1]), len(found[3] or "")) > 9:
            raise self.unsupported("engines differ on a count of a billion or more")
        return found and counts_in(found)

    def are_flags(self, on: str, off: str | None, *, is_group: bool) -> bool:
        letters = on + (off or "")
        return is_group and len({*letters}) == len(letters) and bool(letters or off is None)

    def group_name(self) -> str | None:
        found = self.take("<([^>]*)>")
        return found and self._name(found[1])

    def named_twice(self, name: str) -> None:
        if "|" in self.text:
            raise self.unsupported(f"two groups named {name} are not supported")
        super().named_twice(name)

    @property
    def _strictly(self) -> str:
        return f"under JavaScript's {'v' if self.flags & SETS else 'u'} flag,"

    def _name(self, spelt: str) -> str:
        def decoded(escape: re.Match[str]) -> str:
            code = int(escape[1] or escape[2], 16)
            return chr(code) if code < CODE_POINTS else " "

        name = joined_units(re.sub(r"\\u(?:([0-9a-fA-F]{4})|\{([0-9a-fA-F]+)\})", decoded, spelt))
        is_start = name and (name[0] in "$_" or name[0] in members("binary", "ID_Start"))
        if not is_start or any(c not in "$\u200c\u200d" and c not in members("binary", "IDC") for c in name):
            raise self.error(f"{spelt!r} is no name for a group")
        return name

    def escape(self) -> Iterator[Pattern]:
        number = self.sees("[1-9][0-9]{0,9}")
        if found := self.take("[bB]"):
            boundary = Anchor.WORD_BOUNDARY if found[0] == "b" else Anchor.NOT_WORD_BOUNDARY
            yield self.node(Kind.ANCHOR, self._category("w"), boundary)
        elif number and int(number[0]) <= len(self._names):
            self.at = number.end()
            yield self._reference(int(number[0]))
        elif (self._is_strict or any(self._names)) and self.take("k"):
            name, known = self.group_name(), [each and self._name(each) for each in self._names]
            if name is None or name not in known:
                raise self.error("expected the name of a group, as in \\k<name>")
            yield self._reference(known.index(name) + 1)
        else:
            yield self.atom(self._escaped(is_in_class=False))

    def _reference(self, number: int) -> Pattern:
        node = self.node(Kind.BACKREFERENCE)
        node.number = number
        return node

    def _category(self, letter: str) -> CharSet:
        chars = _SPACE if letter in "sS" else self.folded(category(letter.lower(), ascii_only=True))
        return ~chars if letter.isupper() else chars

    def _escaped(self, *, is_in_class: bool) -> Member:
        at, is_strict = self.at - 1, self._is_strict
        has_points = is_strict or self.dialect.is_lenient
        if has_points and (found := self.take(r"([pP])\{([^}]*)\}")):
            chars = self._property(found[2], at)
            if found[1] == "p":
                return self.folded(chars)
            return ~self.folded(chars) if self.flags & SETS else self.folded(~chars)
        if has_points and (
            found := self.take(r"(?i)(?-i:u)(d[89ab][0-9a-f]{2})(?-i:\\u)(d[c-f][0-9a-f]{2})")
        ):
            return ord(joined_units(chr(int(found[1], 16)) + chr(int(found[2], 16))))
        if has_points and (found := self.take(r"u\{0*(10[0-9a-fA-F]{4}|[0-9a-fA-F]{1,5})\}")):
            return int(found[1], 16)
        if found := self.take("x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}"):
            return int(found[0][1:], 16)
        if found := self.take("c[a-zA-Z0-9_]" if is_in_class and not is_strict else "c[a-zA-Z]"):
            return ord(found[0][1]) % 32
        if found := self.take("0(?![0-9])" if is_strict else "[0-3][0-7]{0,2}|[4-7][0-7]?"):
            return int(found[0], 8)
        if not is_strict and self.sees("c"):
            return ord("\\")
        letter = self.letter()
        if letter in "dswDSW":
            return self._category(letter)
        if letter in "fnrtv" or letter == "b":
            return CONTROLS.get(letter, 8)
        allowed = _SYNTAX + ("" if not is_in_class else _ESCAPED_IN_SETS if self.flags & SETS else "-")
        if letter not in allowed if is_strict else letter == "k" and any(self._names):
            raise self.error(
                f"{self._strictly if is_strict else 'beside a named group,'} \\{letter} is no escape", at
            )
        return ord(letter)

    def _property(self, spelt: str, at: int) -> CharSet:
        key, equals, name = spelt.rpartition("=")
        for kind in [_KINDS.get(key)] if equals else ["gc", "binary"]:
            if kind and name in names(kind):
                return members(kind, name)
        if self.flags & SETS and re.fullmatch(_OF_STRINGS, spelt):
            raise self.unsupported("properties of strings are not supported")
        hint = f"; write Script={spelt}" if spelt in names("sc") else ""
        raise self.lacks(f"property {spelt}{hint}", at)

    def bracketed(self, depth: int = 0) -> CharSet:
        is_negated = self.take(r"\^")
        chars = self._set_expression(depth) if self.flags & SETS else self._listed()
        return ~chars if is_negated else chars

    def _member(self) -> Member:
        letter = self.letter("] to close this class")
        return self._escaped(is_in_class=True) if letter == "\\" else ord(letter)

    def _listed(self) -> CharSet:
        sets = []
        while not self.take(r"\]"):
            at, first = self.at, self._member()
            if not self.take(r"-(?!\])"):
                sets.append(self.set_of(first))
                continue
            last = self._member()
            if self._is_strict or (isinstance(first, int) and isinstance(last, int)):
                sets.append(self.range_of(first, last, at))
            else:
                sets += map(self.set_of, (first, ord("-"), last))
        return CharSet.union_of(sets)

    def _set_expression(self, depth: int) -> CharSet:
        """A union of operands and ranges, or operands that one operator joins."""
        sets, sign = list[CharSet](), None
        while not self.take(r"\]"):
            at, operator = self.at, self.take("--|&&") if sets else None
            if (sign != (operator and operator[0]) and len(sets) > 1) or (
                operator and self.sees("&") and operator[0] == "&&"
            ):
                raise self.error("put this operation on sets in brackets of its own", at)
            sign, first = operator and operator[0], self._operand(depth)
            if not sign and isinstance(first, int) and self.take("-(?!-)"):
                # A range is no operand, so it counts as a union of two.
                sets += (self.range_of(first, self._operand(depth), at), NO_CHARS)
            else:
                sets.append(self.set_of(first))
        return reduce(sub if sign == "--" else and_, sets) if sign else CharSet.union_of(sets)

    def _operand(self, depth: int) -> Member:
        if depth > DEEPEST:
            raise self.unsupported(f"classes that nest more than {DEEPEST} deep are not supported")
        if self.take(r"\["):
            return self.bracketed(depth + 1)
        if self.sees(r"\\q\{"):
            raise self.unsupported("strings in a class are not supported")
        if found := self.sees(rf"{_DOUBLED}|[][(){{}}/|-]"):
            raise self.error(f"{self._strictly} {found[0][0]} must be escaped here", self.at)
        return self._member()
