"""The tokens of RE2 and of Go's regexp. What only one of them takes is refused."""

from __future__ import annotations

from collections.abc import Iterator

from regalg.core.categories import category, with_cases
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.unicode.properties import members, names
from regalg.notations.dialects.scanner import (
    CONTROLS,
    ESCAPED_ANCHORS,
    POSIX,
    Counts,
    Member,
    Scanner,
    counts_in,
)
from regalg.notations.python.flags import IGNORECASE
from regalg.patterns.tree import Kind, Pattern

_SPACE = CharSet.of("\t\n\f\r ")
_NUMBER = "0|[1-9][0-9]{0,7}"
_NO_SCRIPTS = ("Unknown", "Katakana_Or_Hiragana")


class RE2Scanner(Scanner):
    scoped_flags = "imsU"

    def folded(self, chars: CharSet) -> CharSet:
        return with_cases(chars, "folding") if self.flags & IGNORECASE else chars

    def count(self) -> Counts | None:
        if self.sees(r"\{(?:[0-9]*,)?[1-9][0-9]{8}"):
            raise self.unsupported("RE2 and Go differ on a count of nine digits")
        found = self.take(rf"\{{({_NUMBER})(?:(,)({_NUMBER})?)?\}}")
        return found and counts_in(found)

    def are_flags(self, on: str, off: str | None, *, is_group: bool) -> bool:
        if not is_group and self.last and self.last.kind is Kind.REPEAT and self.sees("[*+?{]"):
            raise self.unsupported("a repeat of flags is not supported")
        return off != ""

    def group_name(self) -> str | None:
        found = self.take("P?<([^>]*)>")
        if found and not (found[1].replace("_", "a").isalnum() and found[1].isascii()):
            raise self.error(f"{found[1]!r} is no name for a group in both RE2 and Go")
        return found and found[1]

    def named_twice(self, name: str) -> None:
        """The name stays with the first."""

    def escape(self) -> Iterator[Pattern]:
        if found := self.take("[AzbB]"):
            word = category("w", ascii_only=True) if found[0] in "bB" else CharSet()
            yield self.node(Kind.ANCHOR, word, ESCAPED_ANCHORS[found[0]])
        elif found := self.take(r"Q(.*?)(?:\\E|\Z)"):
            if not found[1] and self.sees("[*+?{]"):
                raise self.unsupported(r"a repeat of an empty \Q\E is not supported")
            yield from map(self.plain, found[1])
        elif self.sees("C"):
            raise self.unsupported(r"\C matches one byte, and Go lacks it")
        else:
            yield self.atom(self._escaped())

    def _signed(self, chars: CharSet, is_negated: bool) -> CharSet:
        return ~self.folded(chars) if is_negated else self.folded(chars)

    def _escaped(self) -> Member:
        at = self.at - 1
        if found := self.take(r"([pP])(?:\{(\^?)([^}]*)\}|([^{]))"):
            return self._signed(self._property(found[4] or found[3], at), (found[1] == "P") != bool(found[2]))
        if found := self.take("0[0-7]{0,2}|[1-7][0-7]{1,2}"):
            return int(found[0], 8)
        if found := self.take(r"x(?:([0-9a-fA-F]{2})|\{0*(10[0-9a-fA-F]{4}|[0-9a-fA-F]{1,5})\})"):
            return int(found[1] or found[2], 16)
        letter = self.letter()
        if letter in "dswDSW":
            chars = _SPACE if letter in "sS" else category(letter.lower(), ascii_only=True)
            return self._signed(chars, letter.isupper())
        if letter not in CONTROLS and (letter.isalnum() or not letter.isascii()):
            raise self.lacks("backreferences" if letter in "123456789k" else f"escape \\{letter} here", at)
        return CONTROLS.get(letter, ord(letter))

    def _property(self, name: str, at: int) -> CharSet:
        if name == "Any":
            return ALL_CHARS
        if name == "C":
            raise self.unsupported(r"RE2 and Go differ on whether \p{C} holds the unassigned characters")
        if len(name) <= 2 and name in names("gc") and name not in ("Cn", "LC"):
            return members("gc", name)
        if name in names("sc") and names("sc")[name][0] == name and name not in _NO_SCRIPTS:
            return members("sc", name)
        raise self.lacks(f"property {name}; it has those such as Lu and Greek", at)

    def bracketed(self) -> CharSet:
        is_negated, sets = bool(self.take(r"\^")), list[CharSet]()
        while not (sets and self.take(r"\]")):
            at = self.at
            if found := self.take(r"\[:(\^?)(.*?):\]"):
                if found[2] not in POSIX:
                    raise self.lacks(f"class {found[0]}", at)
                sets.append(self._signed(POSIX[found[2]], bool(found[1])))
            elif isinstance(first := self._member(), int) and self.take(r"-(?=[^]])"):
                sets.append(self.range_of(first, self._member(), at))
            else:
                sets.append(self.set_of(first))
        return ~CharSet.union_of(sets) if is_negated else CharSet.union_of(sets)

    def _member(self) -> Member:
        letter = self.letter("] to close this class")
        return self._escaped() if letter == "\\" else ord(letter)
