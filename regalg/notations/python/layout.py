"""Forms to text, under whichever inline flags make the text shortest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from regalg.budget import check_clock, check_output
from regalg.core.charset import CharSet
from regalg.core.traversal import postorder
from regalg.notations.python.class_printer import is_ascii_class
from regalg.notations.python.flags import ASCII, DOTALL, IGNORECASE, MULTILINE, UNICODE
from regalg.notations.python.forms import Atom, Form, Kind, Mark, Slot, parts_of, quantifier
from regalg.notations.python.spelling import CATEGORY, Speller, letters_of

# `(?i)` and `(?i:...)` cost at least this much.
_FLAG_COST = 4

# Text, or a form to be written under some flags.
Piece = str | tuple[Form, int]


class Style(NamedTuple):
    r"""`given` are the flags that the pattern will be compiled with. `(?a)\w` must save `ascii_margin`."""

    given: int = 0
    ascii_margin: int = 0
    group: str = "("


class Written(NamedTuple):
    """`flags` lists the one or two sets of flags that parts of the text are under."""

    text: str
    flags: tuple[int, ...]


def write(form: Form, spell: Speller, style: Style) -> Written:
    """The shortest text for the form as it stands."""
    order = [part for part, _ in postorder(form, parts_of)]
    check_output(form.length, "the pattern")
    atoms = _count_atoms(order)
    options = []
    for plain, folded in _flags_worth_trying(atoms, spell, style):
        layout = _Layout(order, spell, plain, folded, style.group)
        for flags in layout.states:
            if flags & style.given == style.given and flags & ASCII == plain & ASCII:
                letters = letters_of(flags & ~style.given)
                prefix = f"(?{letters})" if letters else ""
                changes_categories = "a" in letters and layout.has_category(flags)
                penalty = style.ascii_margin * changes_categories
                length, pieces = layout.fit(form, Slot.ALTERNATIVE, flags)
                options.append((len(prefix) + length + penalty, [prefix, *pieces], layout))
    length, pieces, layout = min(options, key=lambda option: option[0])
    check_output(int(length), "the pattern")
    return layout.write(pieces)


def _count_atoms(order: list[Form]) -> dict[Atom, int]:
    """How often each atom is written, given the forms with the parts of each before it."""
    counts = Counter({order[-1]: 1})
    for form in reversed(order):
        for part in form.parts:
            counts[part] += counts[form]
    return {form.atom: counts[form] for form in order if form.atom is not None}


def _flags_worth_trying(atoms: dict[Atom, int], spell: Speller, style: Style) -> Iterator[tuple[int, int]]:
    """Pairs of flags, one that minds case and one that ignores it. They are equal if the second is no use."""

    def saving(before: int, after: int) -> int:
        return sum(
            count * (len(spell(atom, before) or "") - len(spell(atom, after) or ""))
            for atom, count in several.items()
        )

    # A single letter is spelled the same under all flags, or not at all.
    several = {atom: count for atom, count in atoms.items() if isinstance(atom, Mark) or not atom.letter}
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


def _needs_unicode(atom: Atom, text: str | None) -> bool:
    if isinstance(atom, Mark):
        return atom.text in (r"\b", r"\B") and not atom.flags & ASCII
    return not is_ascii_class(atom) and CATEGORY.search(text or "") is not None


def _folding_pays(atoms: dict[Atom, int], spell: Speller, plain: int, folded: int) -> bool:
    saved = 0
    for atom, count in atoms.items():
        text = spell(atom, plain) or ""
        if isinstance(atom, CharSet) and _shows_two_cases(text):
            saved += count * max(0, len(text) - len(spell(atom, folded) or text))
    return saved > (1 if plain else _FLAG_COST)


def _shows_two_cases(text: str) -> bool:
    letters = set(CATEGORY.sub("", text))
    return any(letter.isupper() for letter in letters) and any(letter.islower() for letter in letters)


class _Layout:
    """The best pieces for each form under two sets of flags, between which a scoped group can switch."""

    def __init__(self, order: list[Form], spell: Speller, plain: int, folded: int, group: str) -> None:
        self.states = list(dict.fromkeys((plain, folded)))
        self._spell = spell
        self._group = group
        self._atoms = [form.atom for form in order if form.atom is not None]
        self._other = {plain: folded, folded: plain}
        self._switch = {plain: f"(?{letters_of(folded & ~plain)}:", folded: "(?-i:"}
        # `re.search` can misread a category inside `(?a:...)`, and `(?-i:` cannot undo the `a`.
        self._scoped_ascii = folded if (plain ^ folded) & ASCII else None
        self._best: dict[tuple[Form, int], tuple[float, list[Piece]]] = {}
        for number, form in enumerate(order):
            if number % 4096 == 0:
                check_clock("printing the pattern")
            for flags in self.states:
                self._best[form, flags] = self._lay_out(form, flags)

    def write(self, pieces: list[Piece]) -> Written:
        used: dict[int, None] = {}
        written: list[str] = []
        pending = pieces[::-1]
        while pending:
            piece = pending.pop()
            if isinstance(piece, str):
                written.append(piece)
            else:
                used[piece[1]] = None
                pending += reversed(self._best[piece][1])
        return Written("".join(written), tuple(used))

    def has_category(self, flags: int) -> bool:
        return any(CATEGORY.search(self._spell(atom, flags) or "") for atom in self._atoms)

    def fit(self, form: Form, slot: Slot, flags: int) -> tuple[float, list[Piece]]:
        """The form in `slot`, inside a group if it needs one or gains from other flags."""
        length = self._best[form, flags][0]
        pieces: list[Piece] = [(form, flags)]
        if slot > form.binding:
            length, pieces = length + len(self._group) + 1, [self._group, *pieces, ")"]
        if self._can_switch(flags):
            other = form, self._other[flags]
            switched = self._best[other][0] + len(self._switch[flags]) + 1
            if switched < length:
                return switched, [self._switch[flags], other, ")"]
        return length, pieces

    def _can_switch(self, flags: int) -> bool:
        return len(self.states) == 2 and flags != self._scoped_ascii

    def _lay_out(self, form: Form, flags: int) -> tuple[float, list[Piece]]:
        if form.atom is not None:
            text = self._spell(form.atom, flags)
            if text is None or (flags == self._scoped_ascii and CATEGORY.search(text)):
                return inf, []
            return len(text), [text]
        if form.kind is Kind.REPEAT:
            length, pieces = self.fit(form.body, Slot.REPEATED, flags)
            sign = quantifier(form.low, form.high)
            return length + len(sign), [*pieces, sign]
        if form.kind is Kind.LOOK:
            length, pieces = self.fit(form.body, Slot.ALTERNATIVE, flags)
            return len(form.opening) + length + 1, [form.opening, *pieces, ")"]
        if form.kind is Kind.CHOICE:
            return self._join(form.parts, Slot.ALTERNATIVE, "|", flags)
        return self._join(form.parts, Slot.FACTOR, "", flags)

    def _join(self, parts: tuple[Form, ...], slot: Slot, sign: str, flags: int) -> tuple[float, list[Piece]]:
        fitted = {part: self.fit(part, slot, flags) for part in parts}
        switched: dict[Form, tuple[float, list[Piece]]] = {}
        inside = [False] * len(parts)
        opening = self._switch[flags]
        if self._can_switch(flags):
            switched = {part: self.fit(part, slot, self._other[flags]) for part in fitted}
            inside = _stretches([(fitted[part][0], switched[part][0]) for part in parts], len(opening) + 1)
        total: float = 0
        joined: list[Piece] = []
        for index, part in enumerate(parts):
            length, pieces = (switched if inside[index] else fitted)[part]
            before = (sign if index else "") + opening * (inside[index] and not (index and inside[index - 1]))
            closes = inside[index] and inside[index + 1 : index + 2] != [True]
            total += len(before) + length + closes
            joined += (before, *pieces, ")" * closes) if before or closes else pieces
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
