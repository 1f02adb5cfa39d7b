"""One atom as text that several dialects read alike. Each guess is read back in all of them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property, lru_cache
from itertools import starmap

from regalg.core.charset import ALPHANUMERIC, ASCII_CHARS, NO_CHARS, CharSet
from regalg.errors import RegalgError
from regalg.notations.dialects.parser import parse_in
from regalg.notations.dialects.table import Dialect
from regalg.notations.dialects.texts import SURROGATES
from regalg.notations.python.characters import RESERVED
from regalg.notations.python.class_printer import listing_order
from regalg.notations.python.flags import IGNORECASE, UNICODE
from regalg.patterns.tree import Kind, Pattern, ungrouped

_CATEGORIES = "L N M P S Z Lu Ll Lt Lm Lo Nd Nl No Mn Mc Me Pc Zs Zl Zp Cc".split()
_NAMES = [*(f"\\{letter}" for letter in "wdsWDS"), *(f"\\p{{{name}}}" for name in _CATEGORIES)]
_ANCHORS = r"^ $ \A \Z \z \b \B (?m:^) (?m:$) (?a:\b) (?a:\B) (?-u:\b) (?-u:\B)".split()
_CONTROLS = {"\t": r"\t", "\n": r"\n", "\v": r"\v", "\f": r"\f", "\r": r"\r"}
_ESCAPES = (r"\x{1:02x}", r"\u{1:04x}", r"\x{{{1:x}}}", r"\u{{{1:x}}}", r"\U{1:08x}")
_PROPERTY = re.compile(r"\\([pP])(?:\{\^?(?:\w+[=:])?([\w -]+)\}|(\w))")
_LETTER = re.compile(r"\\[pP]\{[^}]*\}|\\?.", re.DOTALL)
# A class is written as a choice only if that takes so many times fewer ranges.
_WORTH_A_CHOICE = 4
_MOST_RANGES_READ, _UNSEEN, _MOST_LISTED = 30, 15, 85
_BLOCKS = (ALPHANUMERIC, CharSet.single("-"), ~ALPHANUMERIC - CharSet.single("-"))


@lru_cache(maxsize=4096)
def _read(dialect: Dialect, text: str, flags: int) -> Pattern | None:
    """The text's one node, if it is valid and does not run on into a digit."""
    with suppress(RegalgError):
        root = parse_in(dialect, text + "0", flags & ~UNICODE if dialect.family == "python" else flags).root
        if root.kind is Kind.SEQUENCE and len(root.parts) == 2 and root.parts[1].spelling == "0":
            return None if dialect.family == "python" and RESERVED.search(text) else ungrouped(root.parts[0])
    return None


class Atoms:
    """Spells for `dialects`, on texts that lack the characters `absent`.

    `written` are the atoms of a source, whose spellings are tried first.
    """

    def __init__(self, dialects: Sequence[Dialect], absent: CharSet, written: Sequence[Pattern] = ()) -> None:
        self.dialects, self.absent = list(dialects), absent
        self.has_inline_flags = all(dialect.has_inline_flags for dialect in dialects)
        self._written: dict[CharSet, list[str]] = {}
        for node in written:
            if node.kind is Kind.CHARS and node.spelling and not node.chars.letter:
                self._written.setdefault(node.chars - absent, []).append(node.spelling)
        self._form = cache(self._find_form)
        self._texts: dict[tuple[CharSet, str, int], str | None] = {}

    def anchor(self, node: Pattern, flags: int) -> str | None:
        spellings = (text for text in (node.spelling, *_ANCHORS) if self.has_inline_flags or "(" not in text)
        return next((text for text in spellings if self._means(text, flags, node)), None)

    def letters(self, node: Pattern, flags: int) -> str | None:
        """None if the flags ignore case, the set does not, and no group can say so."""
        key = node.chars, node.spelling, flags
        if key not in self._texts:
            text = next((text for text in self._guesses(node, flags) if self._means(text, flags, node)), None)
            if text is None and flags & IGNORECASE and self.has_inline_flags:
                text = (inner := self.letters(node, flags & ~IGNORECASE)) and f"(?-i:{inner})"
            self._texts[key] = text
        return self._texts[key]

    def _means(self, text: str, flags: int, node: Pattern) -> bool:
        chars = node.chars - self.absent
        for dialect in self.dialects:
            found = _read(dialect, text, flags)
            leaves = found.parts if found and found.kind is Kind.CHOICE else [found] if found else []
            if not leaves or any(
                (leaf.kind, leaf.assertion) != (node.kind, node.assertion) for leaf in leaves
            ):
                return False
            if (leaves[0].chars | leaves[-1].chars) - self.absent != chars:
                return False
        return True

    def _guesses(self, node: Pattern, flags: int) -> Iterator[str]:
        chars = node.chars - self.absent
        # A bare brace may start a count in another dialect.
        own = [
            text for text in dict.fromkeys([node.spelling, *self._written.get(chars, ())]) if text not in "{"
        ]
        yield from own
        for text in own:
            yield from (_PROPERTY.sub(rf"\\\1{{{key}\2\3}}", text) for key in ("", "Script="))
        yield from (".", r"[\s\S]") if chars else (r"[^\s\S]",)
        names = self._names(own[0] if own else "", flags & UNICODE)
        # Where case is ignored, one case of a letter is enough.
        lower = (
            CharSet.of(c.lower() for c in chars & ASCII_CHARS if c.isupper())
            if flags & IGNORECASE
            else NO_CHARS
        )
        for spare in dict.fromkeys(
            [CharSet.of("".join(lower).upper() + "ſ\u212a") if lower else NO_CHARS, NO_CHARS]
        ):
            texts = _ClassSpeller(self, flags & UNICODE, own[0] if own else "").texts(
                node.chars, spare, names
            )
            yield from sorted(texts, key=lambda text: (bool(re.search("10ffff|\U0010ffff", text)), len(text)))

    def _names(self, source: str, flags: int) -> dict[str, CharSet]:
        """The named sets that all the dialects have alike: some usual ones, and those of the source."""
        used = (found[2] or found[3] for found in _PROPERTY.finditer(source))
        texts = [f"\\{p}{{{key}{name}}}" for name in used for key in ("", "Script=") for p in "pP"]
        found = {text: _read(self.dialects[0], text, flags) for text in (*_NAMES, *texts)}
        return {
            text: node.chars
            for text, node in found.items()
            if node and node.kind is Kind.CHARS and self._means(text, flags, node)
        }

    def character(self, letter: str, flags: int, *, is_in_class: bool) -> str:
        code, is_visible = ord(letter), letter.isprintable() and unicodedata.category(letter)[0] != "M"
        if code < 128:
            return self._form(letter, flags, is_in_class).format(letter, code)
        # One character of each length of escape shows which form the dialects take.
        model = "\x80" if code < 0x100 else "\u2028" if code < 0x10000 else "\U000e0001"
        return letter if is_visible else self._form(model, flags, is_in_class).format(letter, code)

    def _find_form(self, letter: str, flags: int, is_in_class: bool) -> str:
        """A format of the character and its code."""
        wanted = Pattern(Kind.CHARS, chars=CharSet.of(letter + "0" * is_in_class))
        forms = [_CONTROLS[letter]] if letter in _CONTROLS else []
        if letter.isprintable():
            forms = ["\\{0}"] if letter in ("[]\\-" if is_in_class else "{") else ["{0}", "\\{0}"]
        for form in (*forms, *_ESCAPES):
            text = form.format(letter, ord(letter))
            if self._means(f"[0{text}0]" if is_in_class else text, flags, wanted):
                return form
        return "{0}"

    def takes_last_hyphen(self, flags: int) -> bool:
        return self._means("[0-]", flags, Pattern(Kind.CHARS, chars=CharSet.of("0-")))


class _ClassSpeller:
    def __init__(self, atoms: Atoms, flags: int, source: str) -> None:
        self._atoms, self._flags, self._source = atoms, flags, source
        self._absent = atoms.absent

    def texts(self, chars: CharSet, spare: CharSet, names: dict[str, CharSet]) -> Iterator[str]:
        """The members `spare` need not be written."""
        if letter := (chars - spare - self._absent).letter:
            yield self._atoms.character(letter, self._flags, is_in_class=False)
        yield from (text for text, named in names.items() if named - self._absent == chars - self._absent)
        yield f"[{self._listing(chars, spare, names)}]"
        # People reject `[^\WA-Z]` for a few letters.
        if chars <= ASCII_CHARS:
            return
        yield (negated := f"[^{self._listing(~chars, NO_CHARS, names)}]")
        yield re.sub(r"\A\[\^\\p(\{[^}]*\})\]\Z", r"\\P\1", negated)
        few = [
            named & chars
            for text, named in names.items()
            if text[1] == "p" and self._is_few(named & chars, named)
        ]
        if (extra := CharSet.union_of(few) - self._absent) and chars - extra - self._absent:
            left_out = self._listing(~chars | extra, NO_CHARS, names)
            yield f"(?:[^{left_out}]|[{self._listing(extra, NO_CHARS, names)}])"
        # As for Python's `[^\W\d]` or `\w` less one letter, which RE2 can name only in parts.
        for text, named in names.items():
            lacked = named - chars - self._absent
            if lacked and text[1] == "p" and self._is_few(lacked, named):
                rest, most = chars - named, f"[^\\P{text[2:]}{self._listing(lacked, NO_CHARS, names)}]"
                yield f"(?:{most}|[{self._listing(rest, NO_CHARS, names)}])" if rest - self._absent else most

    def _is_few(self, some: CharSet, named: CharSet) -> bool:
        return len((some - self._absent).bounds) * _WORTH_A_CHOICE < len(named.bounds)

    def _listing(self, members: CharSet, spare: CharSet, names: dict[str, CharSet]) -> str:
        whole, allowed = members - spare - (self._absent & SURROGATES), members | self._absent

        def left_by(chosen: Sequence[str]) -> CharSet:
            return (
                whole - CharSet.union_of([self._absent, *map(names.__getitem__, chosen)]) if chosen else whole
            )

        def cost(chosen: Sequence[str]) -> int:
            return sum(len(text) + 3 * (text not in self._source) for text in chosen) + self._cost(
                left_by(chosen)
            )

        chosen: list[str] = []
        for text in (text for text, named in names.items() if named <= allowed and named & whole):
            chosen = min(chosen, [*chosen, text], key=cost)
        # A later name may have left an earlier one little to do.
        for text in chosen.copy():
            chosen = min([other for other in chosen if other != text], chosen, key=cost)
        rest = left_by(chosen)
        # Two ranges with only surrogates between them are one.
        if "\ud7ff" in rest and "\ue000" in rest:
            rest |= self._absent & SURROGATES
        # A range such as `--9` would hide its digits.
        is_plain = len(rest & ASCII_CHARS) < _MOST_LISTED
        blocks = [rest & block for block in _BLOCKS] if is_plain else [rest]
        spans = listing_order([span for block in blocks for span in block.ranges()])
        if len(spans) <= _MOST_RANGES_READ:
            spans.sort(key=self._place)
        items = [*chosen, *(self._span(first, last) for first, last in spans)]
        if items[-1:] == [r"\-"] and self._atoms.takes_last_hyphen(self._flags):
            items[-1] = "-"
        return re.sub(r"\A\^", r"\\^", "".join(items))

    def _cost(self, chars: CharSet) -> int:
        """About the length of a listing. What cannot be seen and has no common escape counts for more."""
        ranges = chars.ranges()
        if len(ranges) > _MOST_RANGES_READ:
            return _UNSEEN * len(ranges)
        return sum(
            len(text) + _UNSEEN * sum(not c.isprintable() for c in text)
            for text in starmap(self._span, ranges)
        )

    def _place(self, span: tuple[int, int]) -> int:
        """Where the source has the member, so that its order stays."""
        letter = chr(span[0])
        return len(self._source) + 1 if letter == "-" else self._order.get(letter, len(self._source))

    @cached_property
    def _order(self) -> dict[str, int]:
        inside = _LETTER.findall(self._source.removeprefix("[").removeprefix("^"))
        return {piece[-1]: at for at, piece in reversed(list(enumerate(inside))) if not piece[1:].isalpha()}

    def _member(self, code: int) -> str:
        return self._atoms.character(chr(code), self._flags, is_in_class=True)

    def _span(self, first: int, last: int) -> str:
        return self._member(first) if first == last else f"{self._member(first)}-{self._member(last)}"
