"""The tokens of Rust's regex crate, for patterns on strings."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cache
from operator import and_, sub

import attrs

from regalg.core.categories import category, with_cases
from regalg.core.charset import ASCII_CHARS, CODE_POINTS, CharSet
from regalg.core.unicode.properties import members, names
from regalg.notations.dialects.scanner import (
    CONTROLS,
    DEEPEST,
    ESCAPED_ANCHORS,
    NEWLINE,
    POSIX,
    Counts,
    Member,
    Scanner,
    counts_in,
)
from regalg.notations.dialects.table import CRLF
from regalg.notations.dialects.texts import SURROGATES
from regalg.notations.python.flags import IGNORECASE, UNICODE, VERBOSE
from regalg.patterns.tree import Kind, Look, Pattern

_RETURN = CharSet.single("\r")
_HALVES = {
    "start": (Look.NOT_BEHIND, Look.AHEAD),
    "end": (Look.BEHIND, Look.NOT_AHEAD),
    "start-half": (Look.NOT_BEHIND,),
    "end-half": (Look.NOT_AHEAD,),
}
_OPERATIONS: dict[str, Callable[[CharSet, CharSet], CharSet]] = {
    "&&": and_,
    "--": sub,
    "~~": lambda one, other: (one - other) | (other - one),
}
_KINDS = {
    "generalcategory": "gc",
    "script": "sc",
    "scriptextensions": "scx",
    "gc": "gc",
    "sc": "sc",
    "scx": "scx",
}
_WORD = (("binary", "Alpha"), ("gc", "M"), ("gc", "Nd"), ("gc", "Pc"), ("binary", "Join_C"))
_LACKED = ("Changes_When_NFKC_Casefolded", "Unknown", "Katakana_Or_Hiragana", "Surrogate")
_NOT_SHIPPED = (
    r"age|[sw]b|gcb|\w+break|o[a-z]*|hyphen|grlink|graphemelink|pcm|prepended\w+|id\w+|mcm|modifier\w+|incb"
)
_BLANK = r"[^\S\x1c-\x1f]"


class RustScanner(Scanner):
    scoped_flags = "imsRUux"
    repeatable = (*Scanner.repeatable, Kind.REPEAT, Kind.SEQUENCE, Kind.CHOICE)

    @property
    def line_ends(self) -> CharSet:  # type: ignore[override]
        return NEWLINE | _RETURN if self.flags & CRLF else NEWLINE

    def skip(self) -> int:
        if self.flags & VERBOSE:
            self.take(rf"(?:{_BLANK}|#[^\n]*)*+")
        return self.at

    def folded(self, chars: CharSet) -> CharSet:
        return (
            with_cases(chars, "folding" if self.flags & UNICODE else "ascii")
            if self.flags & IGNORECASE
            else chars
        )

    def atom(self, member: Member) -> Pattern:
        return super().atom(member if isinstance(member, int) else self._signed(member, False))

    def _signed(self, chars: CharSet, is_negated: object) -> CharSet:
        if not self.flags & UNICODE and (is_negated or not chars <= ASCII_CHARS):
            raise self.error("with the flag u off, this could match a byte that is no character")
        return ~chars if is_negated else chars

    def line_anchor(self, is_start: bool) -> Pattern:
        if not self.flags & CRLF:
            return super().line_anchor(is_start)
        # It is at a line's end, but not between CR and LF.
        edge = (Look.NOT_BEHIND if is_start else Look.NOT_AHEAD, ~self.line_ends)
        ways = (self.compound(edge, look) for look in ((Look.NOT_BEHIND, _RETURN), (Look.NOT_AHEAD, NEWLINE)))
        return attrs.evolve(self.node(Kind.CHOICE), parts=tuple(ways))

    def count(self) -> Counts | None:
        number = f"{_BLANK}*([0-9]+){_BLANK}*"
        found = self.take(rf"\{{{number}(?:(,)(?:{number})?)?\}}")
        if self.flags & VERBOSE and (not found or self.sees(rf"(?:{_BLANK}|#[^\n]*\n)+\?")):
            raise self.unsupported("under the flag x, write a count and its ? without blanks")
        if not found or any(
            len(each.lstrip("0")) > 10 or int(each[-10:]) >= 2**32 for each in found.group(1, 3) if each
        ):
            raise self.error("expected a count such as {2} or {0,2}; for the brace itself write \\{")
        return counts_in(found)

    def are_flags(self, on: str, off: str | None, *, is_group: bool) -> bool:
        self.last, letters = None, on + (off or "")
        return off != "" and len({*letters}) == len(letters) and bool(letters or is_group)

    def group_name(self) -> str | None:
        found = self.take("P?<([^>]*)>")
        if found and not re.fullmatch(r"[^\W\d][\w.\[\]]*", found[1]):
            raise self.error(f"{found[1]!r} is no name for a group")
        return found and found[1]

    def escape(self) -> Iterator[Pattern]:
        if found := self.take(r"[<>]|b\{([a-zA-Z-][^}]*)\}?"):
            looks = _HALVES.get({"<": "start", ">": "end"}.get(found[0], found[1]))
            if not looks or found[0][-1] not in "<>}":
                raise self.lacks(f"boundary \\{found[0]}")
            yield self.compound(*((look, self._category("w")) for look in looks))
        elif found := self.take("[AzbB]"):
            yield self.node(
                Kind.ANCHOR, self._category("w") if found[0] in "bB" else CharSet(), ESCAPED_ANCHORS[found[0]]
            )
        else:
            yield self.atom(self._escaped())

    def _category(self, letter: str) -> CharSet:
        chars = _unicode_category(letter.lower()) if self.flags & UNICODE else category(letter.lower(), True)
        return self._signed(chars, letter.isupper())

    def _escaped(self) -> Member:
        at = self.at - 1
        if (
            self.flags & VERBOSE
            and self.sees(r"[pPxuU](?:\{[^}]*|[0-9a-fA-F]*)[\s#]")
            and not self.sees(r"x\w\w|u\w{4}|U\w{8}|[pP]\w")
        ):
            raise self.unsupported("under the flag x, write an escape without blanks")
        if found := self.take(r"([pP])(?:\{([^}]*)\}|([^{]))"):
            key, sign, name = re.split("(!=|[:=])", f"={found[3] or found[2]}")[-3:]
            chars = self.folded(self._property(key, name, at))
            return ~chars if (found[1] == "P") != (sign == "!=") else chars
        digit = "[0-9a-fA-F]"
        if found := self.take(rf"[xuU]\{{({digit}+)\}}|x{digit}{{2}}|u{digit}{{4}}|U{digit}{{8}}"):
            code = int(found[1] or found[0][1:], 16)
            is_byte = not (self.flags & UNICODE or found[1]) and found[0][0] == "x" and code > 127
            if code >= CODE_POINTS or chr(code) in SURROGATES or is_byte:
                raise self.error(f"\\{found[0]} is no character of a string", at)
            return code
        letter = self.letter()
        if letter in "dswDSW":
            return self._category(letter)
        if letter not in CONTROLS and (letter.isalnum() or letter in "<>" or not letter.isascii()):
            raise self.lacks("backreferences" if letter in "123456789k" else f"escape \\{letter} here", at)
        return CONTROLS.get(letter, ord(letter))

    def _property(self, key: str, name: str, at: int) -> CharSet:
        if not self.flags & UNICODE:
            raise self.error("a property needs the flag u", at)
        for kind in [_KINDS.get(_loosely(key))] if key else ["binary", "gc", "sc"]:
            if kind and (full := _loose_names(kind).get(_loosely(name))):
                return members(kind, full)
        if re.fullmatch(_NOT_SHIPPED, _loosely(key or name)):
            raise self.unsupported(f"the property {key or name} is not supported")
        raise self.lacks(f"property {name}", at)

    def bracketed(self, depth: int = 0) -> CharSet:
        if depth > DEEPEST:
            raise self.error(f"{self.dialect.title} allows no nest more than {DEEPEST} deep")
        self.skip()
        is_negated, sets = self.take(r"\^"), list[CharSet]()
        while self.skip() and self.take("-" if sets else "[]-]"):
            sets.append(CharSet.single(self.text[self.at - 1]))
            if "]" in sets[0]:
                break
        chars, sign = self._union(sets, depth)
        while sign != "]":
            other, following = self._union([], depth)
            chars, sign = _OPERATIONS[sign](chars, other), following
        return self._signed(chars, is_negated)

    def _union(self, sets: list[CharSet], depth: int) -> tuple[CharSet, str]:
        """The members up to an operator or the closing bracket, and that sign."""
        while not (sign := self.skip() and self.take(r"\]|&&|--|~~")):
            at = self.at
            if (found := self.sees(r"\[:(\^?)(\w+):\]")) and found[2] in POSIX:
                self.at, chars = found.end(), self.folded(POSIX[found[2]])
                sets.append(self._signed(chars, found[1]))
            elif self.take(r"\["):
                sets.append(self.bracketed(depth + 1))
            else:
                first = self._member()
                blanks = rf"(?:{_BLANK}|#[^\n]*)*+" if self.flags & VERBOSE else ""
                is_range = self.take(rf"{blanks}-{blanks}(?![]-])")
                sets.append(self.range_of(first, self._member(), at) if is_range else self.set_of(first))
        return CharSet.union_of(sets), sign[0]

    def _member(self) -> Member:
        letter = self.letter("] to close this class")
        member = self._escaped() if letter == "\\" else ord(letter)
        if isinstance(member, int) and member > 127 and not self.flags & UNICODE:
            raise self.error("with the flag u off, a class holds only ASCII", self.at - 1)
        return member


@cache
def _unicode_category(letter: str) -> CharSet:
    parts = {"d": [("gc", "Nd")], "s": [("binary", "White_Space")], "w": _WORD}[letter]
    return CharSet.union_of(members(kind, name) for kind, name in parts)


def _loosely(name: str) -> str:
    return re.sub("^is|[ _-]", "", name.lower())


@cache
def _loose_names(kind: str) -> dict[str, str]:
    return {_loosely(name): name for name, spellings in names(kind).items() if spellings[0] not in _LACKED}
