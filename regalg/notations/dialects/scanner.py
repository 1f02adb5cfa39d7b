"""The tokens of a pattern, as far as the engines agree. A subclass has the rest for one family."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator

from regalg.core.charset import ALL_CHARS, ASCII_CHARS, NO_CHARS, CharSet
from regalg.errors import ParseError, UnsupportedError
from regalg.notations.dialects.table import FLAGS, UNGREEDY, Dialect
from regalg.notations.python.flags import DOTALL, MULTILINE
from regalg.notations.python.tokenizer import LOOKS
from regalg.patterns.tree import Anchor, Greed, Kind, Look, Pattern

NEWLINE = CharSet.single("\n")
CONTROLS = {"a": 7, "f": 12, "n": 10, "r": 13, "t": 9, "v": 11}
POSIX = {
    name: CharSet.of(re.findall(f"[{members}]", "".join(ASCII_CHARS)))
    for name, members in {
        "alnum": "0-9A-Za-z",
        "alpha": "A-Za-z",
        "ascii": "\0-\x7f",
        "blank": "\t ",
        "cntrl": "\0-\x1f\x7f",
        "digit": "0-9",
        "graph": "!-~",
        "lower": "a-z",
        "print": " -~",
        "punct": r"!-/:-@\[-`{-~",
        "space": "\t-\r ",
        "upper": "A-Z",
        "word": "0-9A-Z_a-z",
        "xdigit": "0-9A-Fa-f",
    }.items()
}
ESCAPED_ANCHORS = {
    "A": Anchor.TEXT_START,
    "z": Anchor.TEXT_END,
    "b": Anchor.WORD_BOUNDARY,
    "B": Anchor.NOT_WORD_BOUNDARY,
}
_SIGNS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
# A class is read by recursion. Rust allows no deeper nest of any kind.
DEEPEST = 250

# The name of a terminal of the grammar, and its node, which has no parts yet.
Token = tuple[str, Pattern]
# A code point, which may be an end of a range, or a set, which may not.
Member = int | CharSet
Counts = tuple[int, int | None]


def counts_in(found: re.Match[str]) -> Counts:
    """For a match whose groups are the lower count, the comma and the upper count."""
    return int(found[1]), int(found[3]) if found[3] else None if found[2] else int(found[1])


class Scanner(ABC):
    """It reads `text` from `at`, under `flags`. The token that it is reading began at `start`."""

    line_ends = NEWLINE
    scoped_flags = ""
    # The kinds of token that a repeat may follow.
    repeatable: tuple[Kind, ...] = (Kind.CHARS, Kind.GROUP, Kind.ANCHOR, Kind.LOOK)

    def __init__(self, dialect: Dialect, text: str, flags: int) -> None:
        self.dialect, self.written, self.text, self.flags = dialect, text, text, flags
        self.at = self.start = self.group_count = 0
        self.group_numbers: dict[str, int] = {}
        self._open: list[tuple[Pattern, int]] = []
        self.last: Pattern | None = None

    @abstractmethod
    def count(self) -> Counts | None:
        """Read a count in braces, or nothing if this brace is a letter."""

    @abstractmethod
    def escape(self) -> Iterator[Pattern]:
        """Read from after a backslash."""

    @abstractmethod
    def bracketed(self) -> CharSet:
        """Read a class, from after its `[`."""

    @abstractmethod
    def folded(self, chars: CharSet) -> CharSet:
        """With the other cases, if the flags ignore case."""

    @abstractmethod
    def group_name(self) -> str | None:
        """Read from after `(?` to the `>` of a named group, or nothing."""

    def tokens(self) -> Iterator[Token]:
        while self.skip() < len(self.text):
            self.start = self.at
            for name, node in self._next():
                self.last = (
                    self._open.pop()[0] if name == "CLOSE" else node if name in ("ATOM", "REPEAT") else None
                )
                yield name, node
        if self._open:
            raise ParseError("expected ) to close this group", self.written, self._open[-1][0].start)

    def skip(self) -> int:
        """Pass over what the flags make a blank."""
        return self.at

    def take(self, pattern: str) -> re.Match[str] | None:
        if found := self.sees(pattern):
            self.at = found.end()
        return found

    def sees(self, pattern: str) -> re.Match[str] | None:
        return re.compile(pattern, re.DOTALL).match(self.text, self.at)

    def letter(self, expected: str = "a character") -> str:
        if self.at == len(self.text):
            raise self.error(f"expected {expected} before the end")
        self.at += 1
        return self.text[self.at - 1]

    def place(self, index: int) -> int:
        """Where an index of `text` is in what was `written`."""
        return index

    def error(self, message: str, at: int | None = None) -> ParseError:
        return ParseError(message, self.written, self.place(self.start if at is None else at))

    def lacks(self, what: str, at: int | None = None) -> ParseError:
        return self.error(f"{self.dialect.title} has no {what}", at)

    def unsupported(self, message: str) -> UnsupportedError:
        return UnsupportedError(message, self.written, self.place(self.start))

    def node(self, kind: Kind, chars: CharSet = NO_CHARS, assertion: Anchor | Look | None = None) -> Pattern:
        start, end = self.place(self.start), self.place(self.at)
        return Pattern(
            kind, start, end, (), chars, self.flags, assertion=assertion, spelling=self.written[start:end]
        )

    def atom(self, member: Member) -> Pattern:
        return self.node(Kind.CHARS, self.set_of(member))

    def set_of(self, member: Member) -> CharSet:
        return self.folded(CharSet((member, member + 1))) if isinstance(member, int) else member

    def range_of(self, first: Member, last: Member, at: int) -> CharSet:
        if not (isinstance(first, int) and isinstance(last, int)):
            raise self.error(f"{self.text[at : self.at]} is no range: put the - last, or escape it", at)
        if last < first:
            raise self.error(f"the range {self.text[at : self.at]} runs backwards", at)
        return self.folded(CharSet((first, last + 1)))

    def compound(self, *looks: tuple[Look, CharSet]) -> Pattern:
        """An anchor that the tree lacks, as what it asks of the characters next to it."""
        whole = self.node(Kind.SEQUENCE)
        whole.parts = tuple(
            Pattern(Kind.LOOK, whole.start, whole.end, (Pattern(Kind.CHARS, chars=chars),), assertion=look)
            for look, chars in looks
        )
        return whole

    def line_anchor(self, is_start: bool) -> Pattern:
        return self.node(Kind.ANCHOR, assertion=Anchor.LINE_START if is_start else Anchor.LINE_END)

    def plain(self, letter: str) -> Pattern:
        return self.atom(ord(letter))

    def may_repeat(self, node: Pattern) -> bool:
        return node.kind in self.repeatable

    def _next(self) -> Iterator[Token]:
        if (counts := _SIGNS.get(self.text[self.at])) or (
            self.text[self.at] == "{" and (counts := self.count())
        ):
            self.at = max(self.at, self.start + 1)
            yield "REPEAT", self._repeat(*counts)
            return
        match letter := self.letter():
            case "|":
                yield "BAR", self.node(Kind.CHOICE)
            case "(":
                yield from self._opening()
            case ")":
                if not self._open:
                    raise self.error("this ) closes no group")
                self.flags = self._open[-1][1]
                yield "CLOSE", self.node(Kind.GROUP)
            case "^" | "$" if self.flags & MULTILINE:
                yield "ATOM", self.line_anchor(letter == "^")
            case "^" | "$":
                yield (
                    "ATOM",
                    self.node(Kind.ANCHOR, assertion=Anchor.TEXT_START if letter == "^" else Anchor.TEXT_END),
                )
            case ".":
                yield "ATOM", self.atom(ALL_CHARS if self.flags & DOTALL else ~self.line_ends)
            case "[":
                yield "ATOM", self.atom(self.bracketed())
            case "\\":
                yield from (("ATOM", node) for node in self.escape())
            case _:
                yield "ATOM", self.plain(letter)

    def _repeat(self, low: int, high: int | None) -> Pattern:
        is_lazy = bool(self.take(r"\?")) != bool(self.flags & UNGREEDY)
        node = self.node(Kind.REPEAT)
        if self.last and self.last.kind is Kind.REPEAT and not self.may_repeat(self.last):
            raise self.lacks("possessive repeats" if node.spelling == "+" else "repeat of a repeat")
        if not (self.last and self.may_repeat(self.last)):
            raise self.error(f"expected a character, a class or a group for {node.spelling} to repeat")
        if high is not None and high < low:
            raise self.error(f"the count {node.spelling} runs backwards")
        node.low, node.high, node.greed = low, high, Greed.LAZY if is_lazy else Greed.GREEDY
        return node

    def _opening(self) -> Iterator[Token]:
        outer, name, look = self.flags, None, None
        self.skip()
        is_capture = not self.take(r"\?")
        if not is_capture and (sign := self.take("<?[=!]")):
            look = LOOKS[f"(?{sign[0]}"]
            if not self.dialect.has_lookaround:
                raise self.lacks("lookaround; `regalg port --syntax json-schema` can remove it")
        elif not is_capture and (name := self.group_name()) is None and not self._set_flags():
            return
        node = self.node(Kind.LOOK if look else Kind.GROUP, assertion=look)
        node.flags = outer
        if is_capture or name:
            node.number = self.group_count = self.group_count + 1
        if name and self.group_numbers.setdefault(name, node.number) != node.number:
            self.named_twice(name)
        self._open.append((node, outer))
        yield "OPEN", node

    def named_twice(self, name: str) -> None:
        raise self.error(f"another group is named {name}")

    def _set_flags(self) -> bool:
        """Read from after `(?`. Returns whether a group opens."""
        found = self.take(f"([{self.scoped_flags}]*)(?:(-)([{self.scoped_flags}]*))?([:)])")
        if not found or not self.are_flags(found[1], found[3], is_group=found[4] == ":"):
            kinds = {">": "atomic groups", "#": "comments", "(": "conditionals", "P=": "backreferences"}
            what = (kind for sign, kind in kinds.items() if self.text.startswith(sign, self.start + 2))
            shown = re.match(r"\(\s*\??[\w<-]*.?", self.text[self.start :])
            raise self.lacks(next(what, f"group that opens with {shown and shown[0]}"))
        self.flags |= sum({FLAGS[letter] for letter in found[1]})
        self.flags &= ~sum({FLAGS[letter] for letter in found[3] or ""})
        return found[4] == ":"

    @abstractmethod
    def are_flags(self, on: str, off: str | None, *, is_group: bool) -> bool:
        """Whether the engine takes these letters. `off` is None where there is no minus."""
