"""Which texts an engine sees: code units or code points, and with which characters.

A question across dialects is about well-formed Unicode. Characters that never occur are not taken out of the
sets, since a negative lookahead would still hold before them. They are made to act as `STAND_IN` does.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cache
from itertools import groupby, product

import attrs

from regalg.automata.antimirov import antimirov
from regalg.automata.gnfa import GNFA
from regalg.automata.nfa import NFA
from regalg.budget import if_affordable
from regalg.core import constructors
from regalg.core.charset import CODE_POINTS, NO_CHARS, CharSet
from regalg.core.structure import operands
from regalg.core.terms import Chars, Regex
from regalg.core.traversal import fold
from regalg.core.unicode.properties import members
from regalg.errors import UnsupportedError
from regalg.notations.dialects.table import DIALECTS
from regalg.patterns.lowering import lower
from regalg.patterns.order.decision import accept_alike, first_difference
from regalg.patterns.tree import (
    Anchor,
    Kind,
    Look,
    Pattern,
    WrittenPattern,
    choice_of,
    leaf_of,
    nodes_of,
    parts_of,
    repeat_of,
    sequence_of,
    with_parts,
)

HIGH, LOW, SURROGATES = CharSet((0xD800, 0xDC00)), CharSet((0xDC00, 0xE000)), CharSet((0xD800, 0xE000))
ASTRAL = CharSet((0x10000, CODE_POINTS))
# It is unassigned, and comes before the surrogates, so that no witness is one of those.
STAND_IN = "\ud7ff"
_STATES_FOR_A_VIEW = 20_000
HALF_A_CHARACTER = (
    "without the u flag, JavaScript takes a character such as an emoji for two, and here that matters; "
    "if it was not meant to, pass --flags u"
)


def units_of(text: str) -> str:
    def pair(found: re.Match[str]) -> str:
        high, low = divmod(ord(found[0]) - 0x10000, 0x400)
        return chr(0xD800 + high) + chr(0xDC00 + low)

    return re.sub("[\U00010000-\U0010ffff]", pair, text)


def joined_units(text: str) -> str:
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")


def acting_as(chars: CharSet, others: CharSet, model: str = STAND_IN) -> CharSet:
    return chars | others if model in chars else chars - others


def with_sets(root: Pattern, change: Callable[[CharSet], CharSet]) -> Pattern:
    changed = cache(change)

    def rebuilt(node: Pattern, parts: list[Pattern]) -> Pattern:
        if node.chars and changed(node.chars) != node.chars:
            return attrs.evolve(node, chars=changed(node.chars))
        return with_parts(node, parts)

    return fold(root, parts_of, rebuilt)


def without(pattern: WrittenPattern, absent: CharSet) -> WrittenPattern:
    """The pattern for texts that lack these characters."""
    root = with_sets(pattern.root, lambda chars: acting_as(chars, absent))
    return attrs.evolve(pattern, root=root, search_starts=acting_as(pattern.search_starts, absent))


def without_surrogates(term: Regex) -> Regex:
    def rebuilt(part: Regex, parts: list[Regex]) -> Regex:
        if isinstance(part, Chars):
            return constructors.chars(acting_as(part.chars, SURROGATES))
        return constructors.rebuild(part, parts) if parts else part

    return fold(term, operands, rebuilt)


def comparable(
    left: WrittenPattern, right: WrittenPattern, same: str, functions: Sequence[str]
) -> tuple[WrittenPattern, WrittenPattern]:
    """Two patterns over one kind of text: their own if they share it, and else well-formed Unicode."""
    kinds = {(DIALECTS[each.dialect].family, each.has_units) for each in (left, right)}
    if len(kinds) == 1:
        return left, right
    return well_formed(left, same, functions), well_formed(right, same, functions)


@cache
def newer_than_python() -> CharSet:
    """The characters that the shipped properties have and this Python lacks, or the other way round."""
    # Noncharacters and private use fill the planes from 15 on, and planes 4 to 13 are empty.
    codes = (*range(0x40000), *range(0xE0000, 0xE1000))
    own = CharSet.from_ranges((code, code) for code in codes if unicodedata.category(chr(code)) != "Cn")
    shipped = members("binary", "Assigned") - CharSet((0xF0000, CODE_POINTS))
    return (own - shipped) | (shipped - own)


def by_code_points(pattern: WrittenPattern, same: str, functions: Sequence[str]) -> WrittenPattern | None:
    """For a pattern on code units, one on code points that gives the `same`, if a plain reading does."""
    wide = [node for node in nodes_of(pattern.root) if node.kind is Kind.CHARS and node.chars & SURROGATES]
    if not wide and not any(node.assertion in _INSIDE_A_PAIR for node in nodes_of(pattern.root)):
        return pattern
    view = without(attrs.evolve(pattern, root=fold(pattern.root, parts_of, _with_pairs_joined)), SURROGATES)
    ahead = Pattern(Kind.LOOK, parts=(_WELL_FORMED,), assertion=Look.AHEAD)
    halfway = sequence_of(Pattern(Kind.LOOK, parts=(leaf_of(HIGH),), assertion=Look.BEHIND), leaf_of(LOW))
    anywhere = attrs.evolve(ahead, parts=(sequence_of(repeat_of(halfway, 0, 1), _WELL_FORMED),))
    real = attrs.evolve(pattern, root=sequence_of(anywhere, pattern.root))
    modelled = attrs.evolve(pattern, root=sequence_of(ahead, fold(view.root, parts_of, _in_units)))
    with if_affordable(_STATES_FOR_A_VIEW):
        if same == "strings":
            return view if accept_alike(real, modelled, functions[0]) else None
        return None if first_difference(real, modelled, same, functions) else view
    return None


def term_by_code_points(pattern: WrittenPattern, mode: str) -> Regex:
    """The well-formed texts that a pattern on code units accepts."""
    term = lower(pattern, mode)
    if view := by_code_points(pattern, "strings", [mode]):
        return lower(view, mode)
    nfa = antimirov(term)
    edges = [
        [
            (chars, target)
            for label, middle in row
            for chars, target in [
                ((label or NO_CHARS) - SURROGATES - ASTRAL, middle),
                *((_paired(label or NO_CHARS, low or NO_CHARS), last) for low, last in nfa.edges[middle]),
            ]
            if chars
        ]
        for row in nfa.edges
    ]
    closed = [[(acting_as(chars, SURROGATES), target) for chars, target in row] for row in edges]
    return GNFA.of(NFA(nfa.states, nfa.initial, nfa.final, closed)).solve()


_INSIDE_A_PAIR = (Anchor.NOT_WORD_BOUNDARY, Look.NOT_AHEAD, Look.NOT_BEHIND)
_WELL_FORMED = sequence_of(
    repeat_of(choice_of(leaf_of(~(SURROGATES | ASTRAL)), sequence_of(leaf_of(HIGH), leaf_of(LOW))), 0, None),
    Pattern(Kind.ANCHOR, assertion=Anchor.TEXT_END),
)


def _paired(highs: CharSet, lows: CharSet) -> CharSet:
    """The characters that a unit of `highs` and then one of `lows` make."""
    return CharSet.from_ranges(
        (base + first, base + last)
        for high, (first, last) in product(highs & HIGH if lows & LOW else (), (lows & LOW).ranges())
        for base in [0x10000 + (ord(high) - 0xD800) * 0x400 - 0xDC00]
    )


def _with_pairs_joined(node: Pattern, parts: list[Pattern]) -> Pattern:
    joined: list[Pattern] = []
    for part in parts:
        first = joined[-1] if joined and node.kind is Kind.SEQUENCE else part
        if first.kind is part.kind is Kind.CHARS and first.chars <= HIGH and part.chars - ASTRAL <= LOW:
            chars, spelling = _paired(first.chars, part.chars), first.spelling + part.spelling
            joined[-1:] = [attrs.evolve(first, end=part.end, chars=chars, spelling=spelling)]
        else:
            joined.append(part)
    return joined[0] if node.kind is Kind.SEQUENCE and len(joined) == 1 else with_parts(node, joined)


def _in_units(node: Pattern, parts: list[Pattern]) -> Pattern:
    if node.kind is not Kind.CHARS:
        return with_parts(node, parts)
    return choice_of(leaf_of(node.chars - ASTRAL - SURROGATES), *pairs_of(node.chars))


def pairs_of(chars: CharSet) -> list[Pattern]:
    """Alternatives of two code units each, for the members past U+FFFF."""

    def lows(high: int) -> tuple[int, ...]:
        base = 0x10000 + (high - 0xD800) * 0x400
        return tuple(bound - base + 0xDC00 for bound in (chars & CharSet((base, base + 0x400))).bounds)

    runs = groupby(range(0xD800, 0xDC00) if chars & ASTRAL else (), lows)
    return [
        sequence_of(leaf_of(CharSet.of(map(chr, run))), leaf_of(CharSet(low))) for low, run in runs if low
    ]


def well_formed(pattern: WrittenPattern, same: str, functions: Sequence[str]) -> WrittenPattern:
    """The pattern as it acts on well-formed Unicode, for a comparison with one of another engine."""
    view = by_code_points(pattern, same, functions) if pattern.has_units else pattern
    if view is None:
        raise UnsupportedError(HALF_A_CHARACTER, pattern.text)
    return without(view, SURROGATES)
