"""Terms and trees to Python patterns, under whichever inline flags make the text shortest.

A `Speller` gives the text of each atom, that is a class or an anchor, under given flags. Dynamic programming
then finds each node's shortest text twice, minding case and ignoring it. A parent takes the better of the two
for each part, and pays for a `(?i:...)` wherever it switches.

Groups are written `(...)`, which is shortest. They capture, but only their language is meant.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from math import inf
from typing import NamedTuple

import attrs

from regalg.budget import check_clock, check_output
from regalg.core.charset import CODE_POINTS, CharSet
from regalg.core.terms import Regex
from regalg.core.traversal import fold, postorder
from regalg.core.tree import Node
from regalg.errors import UnsupportedError
from regalg.notations.python.characters import RESERVED, means
from regalg.notations.python.class_printer import is_ascii_class, spell_class
from regalg.notations.python.flags import ASCII, DOTALL, IGNORECASE, MULTILINE, UNICODE, VERBOSE, letters_of
from regalg.notations.python.from_terms import pattern_of_term, pattern_of_tree
from regalg.notations.python.measured import Maker, Measured, Slot, quantifier
from regalg.patterns.tree import Kind, Pattern, nodes_of, parts_of

# The flags that decide how a tree is written, and those that decide what the text of a class means.
PRINTED_FLAGS = ASCII | DOTALL | IGNORECASE | MULTILINE | UNICODE | VERBOSE
_CLASS_FLAGS = ASCII | IGNORECASE | DOTALL
# `(?i)` and `(?i:...)` cost at least this much.
_FLAG_COST = 4
# `(?a)` surprises a reader, so it is not worth a character or two.
_ASCII_MARGIN = 6
# `re` recurses two or three times for each group, and Python allows 1,000 calls.
_SAFE_NESTING = 150
_HOPELESS_NESTING = 500

_ATOMS = (Kind.CHARS, Kind.ANCHOR)
_WITHOUT_MULTILINE = {"^": r"\A", "$": "(?-m:$)"}
_CATEGORY = re.compile(r"\\[dswDSW]")
_ESCAPE = re.compile(r"\\(?:([^\w\\\]\[^-]|-(?=\]\Z))|.)", re.DOTALL)

# Text, or a node to be written under some flags.
Piece = str | tuple[Measured, int]


class LayoutOptions(NamedTuple):
    r"""`given` are the flags that the pattern will be compiled with. `(?a)\w` must save `ascii_margin`."""

    given: int = 0
    ascii_margin: int = 0
    group: str = "("


class Printed(NamedTuple):
    """`flags` lists the one or two sets of flags that parts of the text are under."""

    text: str
    flags: tuple[int, ...]
    # The text with a space for all but the single characters whose case is ignored.
    caseless: str


@attrs.frozen(eq=False, repr=False)
class SpelledNode(Node):
    """A tree that prints as `text`, which may have assertions and need its source's flags and mode."""

    text: str = ""


def print_pattern(expression: Regex | Node) -> str:
    r"""A pattern that needs no flags and whose `re.fullmatch` has the language. A tree prints as it stands.

    >>> import regalg
    >>> print(print_pattern(regalg.parse("(ε+a)(0+1)(0+1)*")))
    a?[01]+
    >>> print(print_pattern(regalg.parse("a*b*") - regalg.parse("ab")))
    (?!ab\Z)a*b*
    """
    if isinstance(expression, SpelledNode):
        return expression.text
    spell = Speller()
    style = LayoutOptions(ascii_margin=_ASCII_MARGIN)
    if isinstance(expression, Node):
        return _write(pattern_of_tree(expression, spell.maker(0)), spell, style).text
    text, flags, _ = write_compilable(pattern_of_term(expression, spell.maker(0)), spell, style)
    if flags == (0,):
        return text
    # The flags change what is worth counting: `[sS]{2}` is `(?ai)ss`.
    again = write_compilable(pattern_of_term(expression, spell.maker(*flags)), spell, style).text
    return min(again, text, key=len)


class Speller:
    """Spells atoms. The way in which `source` spells a class wins any tie."""

    def __init__(self, source: Pattern | None = None) -> None:
        self._written: dict[tuple[CharSet, int], str] = {}
        self._texts: dict[tuple[CharSet, int], str | None] = {}
        for node in sorted(nodes_of(source), key=lambda node: node.start) if source else ():
            if node.spelling in ("]", "}"):
                self._remember(node.spelling, CharSet.single(node.spelling), 0)
            elif node.spelling.startswith("["):
                self._remember(node.spelling, node.chars, node.flags & _CLASS_FLAGS)

    def _remember(self, text: str, chars: CharSet, flags: int) -> None:
        """Keep the author's text for `chars`, without its needless escapes if it then means the same."""
        for spelling in (text, _ESCAPE.sub(lambda escape: escape[1] or escape[0], text)):
            if spelling.isprintable() and not RESERVED.search(spelling) and means(spelling, flags, chars):
                is_ascii_blind = not flags & IGNORECASE and not _CATEGORY.search(spelling)
                for change in (0, DOTALL, ASCII, ASCII | DOTALL) if is_ascii_blind else (0, DOTALL):
                    key = chars, flags ^ change
                    self._written[key] = min(self._written.get(key, spelling), spelling, key=len)

    def __call__(self, atom: Pattern, flags: int) -> str | None:
        """None if `flags` ignore case and the atom does not."""
        if atom.kind is Kind.ANCHOR:
            return _anchor(atom, flags)
        return atom.spelling or self._class(atom.chars, flags)

    def maker(self, *flag_sets: int) -> Maker:
        """A maker of nodes whose atoms are as long as under the best of the `flag_sets`."""

        def length(atom: Pattern) -> int:
            lengths = [len(text) for flags in flag_sets if (text := self(atom, flags))]
            return min(lengths) if lengths else len(f"(?-i:{self(atom, flag_sets[0] & ~IGNORECASE)})")

        return Maker(length)

    def _class(self, chars: CharSet, flags: int) -> str | None:
        # Leaving out the flags that make no difference lets more calls share a cached answer.
        flags &= ~(MULTILINE if chars.bounds[-1:] == (CODE_POINTS,) else MULTILINE | DOTALL)
        if (chars, flags) not in self._texts:
            texts = self._written.get((chars, flags & _CLASS_FLAGS)), spell_class(chars, flags)
            self._texts[chars, flags] = min(filter(None, texts), key=len, default=None)
        return self._texts[chars, flags]


def _anchor(anchor: Pattern, flags: int) -> str:
    text, differing = anchor.spelling, anchor.flags ^ flags
    if text in _WITHOUT_MULTILINE and differing & MULTILINE:
        return _WITHOUT_MULTILINE[text] if flags & MULTILINE else f"(?m:{text})"
    if text in (r"\b", r"\B") and differing & ASCII:
        return f"(?{'u' if flags & ASCII else 'a'}:{text})"
    return text


def write_compilable(node: Measured, spell: Speller, style: LayoutOptions) -> Printed:
    """The node as text, unless its groups nest too deeply for `re`."""
    depth = fold(node, parts_of, _nesting) if node.length > 2 * _SAFE_NESTING else 0
    if depth <= _SAFE_NESTING:
        return _write(node, spell, style)
    # A group that does not capture takes `re` one call fewer.
    for group in ("(", "(?:") if depth < _HOPELESS_NESTING else ():
        written = _write(node, spell, style._replace(group=group))
        try:
            re.compile(written.text, style.given)
        except RecursionError:
            continue
        return written
    raise UnsupportedError(
        f"the pattern would nest {depth:,} groups, more than re can compile: use textbook notation"
    )


def _nesting(node: Measured, depths: list[int]) -> int:
    slot = node.slot_of_parts
    inner = [depth + (slot > part.binding) for part, depth in zip(node.parts, depths, strict=True)]
    return max(inner, default=0) + (node.kind is Kind.LOOK)


def _write(node: Measured, spell: Speller, style: LayoutOptions) -> Printed:
    """The shortest text for the node as it stands."""
    order = [part for part, _ in postorder(node, parts_of)]
    check_output(node.length, "the pattern")
    atoms = _count_atoms(order)
    options = []
    for plain, folded in _flags_worth_trying(atoms, spell, style):
        layout = _Layout(order, spell, plain, folded, style.group)
        for flags in layout.states:
            if flags & style.given == style.given and flags & ASCII == plain & ASCII:
                letters = letters_of(flags & ~style.given)
                prefix = f"(?{letters})" if letters else ""
                texts = (spell(atom, flags) or "" for atom in atoms)
                changes_categories = "a" in letters and any(map(_CATEGORY.search, texts))
                penalty = style.ascii_margin if changes_categories else 0
                length, pieces = layout.fit(node, Slot.ALTERNATIVE, flags)
                options.append((len(prefix) + length + penalty, [prefix, *pieces], layout))
    length, pieces, layout = min(options, key=lambda option: option[0])
    check_output(int(length), "the pattern")
    return layout.write(pieces)


def _count_atoms(order: list[Measured]) -> dict[Measured, int]:
    """How often each atom is written, given the nodes with the parts of each before it."""
    counts = Counter({order[-1]: 1})
    for node in reversed(order):
        for part in node.parts:
            counts[part] += counts[node]
    return {node: counts[node] for node in order if node.kind in _ATOMS}


def _flags_worth_trying(
    atoms: dict[Measured, int], spell: Speller, style: LayoutOptions
) -> Iterator[tuple[int, int]]:
    """Pairs of flags, one that minds case and one that ignores it. They are equal if the second is no use."""

    def saving(before: int, after: int) -> int:
        return sum(
            count * (len(spell(atom, before) or "") - len(spell(atom, after) or ""))
            for atom, count in several.items()
        )

    # A single letter is spelled the same under all flags, or not at all.
    several = {atom: count for atom, count in atoms.items() if not atom.chars.letter}
    base = style.given & ~IGNORECASE
    for flag in (DOTALL, MULTILINE):
        if saving(base, base | flag) > (1 if base != style.given & ~IGNORECASE else _FLAG_COST):
            base |= flag
    plains = [base]
    has_unicode = any(_needs_unicode(atom, spell(atom, base)) for atom in several)
    if not base & (ASCII | UNICODE) and not has_unicode:
        plains.append(base | ASCII)
    for plain in plains:
        foldings = [plain | IGNORECASE]
        if has_unicode and not plain & ASCII:
            foldings.append(plain | IGNORECASE | ASCII)
        useful = [
            folded
            for folded in foldings
            if folded & IGNORECASE & style.given or _folding_pays(several, spell, plain, folded)
        ]
        if plain == base or useful or saving(base, plain) > 0:
            yield from ((plain, folded) for folded in useful or [plain])


def _needs_unicode(atom: Measured, text: str | None) -> bool:
    if atom.kind is Kind.ANCHOR:
        return atom.spelling in (r"\b", r"\B") and not atom.flags & ASCII
    return not is_ascii_class(atom.chars) and _CATEGORY.search(text or "") is not None


def _folding_pays(atoms: dict[Measured, int], spell: Speller, plain: int, folded: int) -> bool:
    saved = 0
    for atom, count in atoms.items():
        text = spell(atom, plain) or ""
        if atom.is_class and _shows_two_cases(text):
            saved += count * max(0, len(text) - len(spell(atom, folded) or text))
    return saved > (1 if plain else _FLAG_COST)


def _shows_two_cases(text: str) -> bool:
    letters = set(_CATEGORY.sub("", text))
    return any(letter.isupper() for letter in letters) and any(letter.islower() for letter in letters)


class _Layout:
    """The best pieces for each node under two sets of flags, between which a scoped group can switch."""

    def __init__(self, order: list[Measured], spell: Speller, plain: int, folded: int, group: str) -> None:
        self.states = list(dict.fromkeys((plain, folded)))
        self._spell = spell
        self._group = group
        self._other = {plain: folded, folded: plain}
        self._switch = {plain: f"(?{letters_of(folded & ~plain)}:", folded: "(?-i:"}
        # `re.search` can misread a category inside `(?a:...)`, and `(?-i:` cannot undo the `a`.
        self._scoped_ascii = folded if (plain ^ folded) & ASCII else None
        self._best: dict[tuple[Measured, int], tuple[float, list[Piece]]] = {}
        for number, node in enumerate(order):
            if number % 4096 == 0:
                check_clock("printing the pattern")
            for flags in self.states:
                self._best[node, flags] = self._lay_out(node, flags)

    def write(self, pieces: list[Piece]) -> Printed:
        used: dict[int, None] = {}
        written: list[str] = []
        caseless: list[str] = []
        pending, is_caseless = pieces[::-1], False
        while pending:
            piece = pending.pop()
            if isinstance(piece, str):
                written.append(piece)
                caseless.append(piece if is_caseless and len(piece) == 1 else " " * len(piece))
            else:
                used[piece[1]] = None
                pending += reversed(self._best[piece][1])
                is_caseless = bool(piece[1] & IGNORECASE)
        return Printed("".join(written), tuple(used), "".join(caseless))

    def fit(self, node: Measured, slot: Slot, flags: int) -> tuple[float, list[Piece]]:
        """The node in `slot`, inside a group if it needs one or gains from other flags."""
        length = self._best[node, flags][0]
        pieces: list[Piece] = [(node, flags)]
        if slot > node.binding:
            length, pieces = length + len(self._group) + 1, [self._group, *pieces, ")"]
        if self._can_switch(flags):
            other = node, self._other[flags]
            switched = self._best[other][0] + len(self._switch[flags]) + 1
            if switched < length:
                return switched, [self._switch[flags], other, ")"]
        return length, pieces

    def _can_switch(self, flags: int) -> bool:
        return len(self.states) == 2 and flags != self._scoped_ascii

    def _lay_out(self, node: Measured, flags: int) -> tuple[float, list[Piece]]:
        if node.kind in _ATOMS:
            text = self._spell(node, flags)
            if text is None or (flags == self._scoped_ascii and _CATEGORY.search(text)):
                return inf, []
            return len(text), [text]
        if node.kind is Kind.REPEAT:
            length, pieces = self.fit(node.body, Slot.REPEATED, flags)
            sign = quantifier(node.low, node.high)
            return length + len(sign), [*pieces, sign]
        if node.kind in (Kind.LOOK, Kind.GROUP):
            length, pieces = self.fit(node.body, Slot.ALTERNATIVE, flags)
            return len(node.spelling) + length + 1, [node.spelling, *pieces, ")"]
        if node.kind is Kind.CHOICE:
            return self._join(node.parts, Slot.ALTERNATIVE, "|", flags)
        return self._join(node.parts, Slot.FACTOR, "", flags)

    def _join(
        self, parts: tuple[Measured, ...], slot: Slot, sign: str, flags: int
    ) -> tuple[float, list[Piece]]:
        fitted = {part: self.fit(part, slot, flags) for part in parts}
        switched: dict[Measured, tuple[float, list[Piece]]] = {}
        inside = [False] * len(parts)
        opening = self._switch[flags]
        if self._can_switch(flags):
            switched = {part: self.fit(part, slot, self._other[flags]) for part in fitted}
            inside = _stretches([(fitted[part][0], switched[part][0]) for part in parts], len(opening) + 1)
        total: float = 0
        joined: list[Piece] = []
        for index, part in enumerate(parts):
            length, pieces = (switched if inside[index] else fitted)[part]
            opens = inside[index] and not (index and inside[index - 1])
            closes = inside[index] and inside[index + 1 : index + 2] != [True]
            before, after = (sign if index else "") + (opening if opens else ""), ")" if closes else ""
            total += len(before) + length + len(after)
            joined += (before, *pieces, after) if before or after else pieces
        return total, joined


def _stretches(lengths: list[tuple[float, float]], cost: int) -> list[bool]:
    """Which parts to put inside scoped groups, given each one's length outside and inside, and a group's."""
    outside, inside = 0.0, inf
    # For each part, whether the best way to it, outside and inside, has the part before it inside.
    came_from: list[tuple[bool, bool]] = []
    for if_outside, if_inside in lengths:
        came_from.append((inside < outside, inside < outside + cost))
        outside, inside = min(outside, inside) + if_outside, min(outside + cost, inside) + if_inside
    states = [inside < outside]
    for choices in reversed(came_from[1:]):
        states.append(choices[states[-1]])
    return states[::-1]
