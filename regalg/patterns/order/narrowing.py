r"""Narrowing two patterns down to the place where they differ.

Parts that give the same result whatever follows them can replace each other anywhere. So an edit can often be
proved harmless from a few nodes around it: for `.{0,200}v(\d+)\.` against `.{0,200}v(\d+?)\.`, from
`\d+()\.` and `\d+?()\.`. Where that fails, nothing is known, and the whole must be compared.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from regalg.patterns.order.normal_form import NormalForms, row_of
from regalg.patterns.tree import Greed, Kind, Pattern

# How many repeats and the like to climb out of, from the innermost difference.
_LEVELS = 2


class Excerpt(NamedTuple):
    """Two pieces whose agreement would do. If they are `final`, nothing can come after them."""

    left: Pattern
    right: Pattern
    final: bool = False


class _Level(NamedTuple):
    left: Pattern
    right: Pattern
    following: tuple[Pattern, ...]


def excerpts(left: Pattern, right: Pattern, forms: NormalForms) -> Iterator[Excerpt]:
    """Excerpts of two different trees in normal form, smallest first."""
    levels = _levels(left, right, forms)

    def excerpt(level: _Level, length: int, final: bool = False) -> Excerpt:
        after = level.following[:length]
        return Excerpt(forms.sequence((level.left, *after)), forms.sequence((level.right, *after)), final)

    for level in levels[: -_LEVELS - 1 : -1]:
        # What follows is included as far as the first node that has to read a letter.
        widths = (forms.summary(node).shortest for node in level.following)
        yield excerpt(level, next((length for length, width in enumerate(widths, 1) if width), 0))
    yield excerpt(levels[0], len(levels[0].following), final=True)


def _levels(left: Pattern, right: Pattern, forms: NormalForms) -> list[_Level]:
    """The difference and what must follow it: at the top, then in each loop or lookaround on the way."""
    levels = []
    following: tuple[Pattern, ...] = ()
    while True:
        if Kind.SEQUENCE in (left.kind, right.kind):
            lefts, rights, suffix = _trimmed(row_of(left), row_of(right))
            following = (*suffix, *following)
            left, right = forms.sequence(lefts), forms.sequence(rights)
            if len(lefts) != 1 or len(rights) != 1:
                break
        elif left.kind is right.kind is Kind.CHOICE:
            lefts, rights, _ = _trimmed(left.parts, right.parts)
            if len(lefts) != 1 or len(rights) != 1:
                if lefts and rights:
                    left, right = forms.choice(lefts), forms.choice(rights)
                break
            left, right = lefts[0], rights[0]
        elif left.parts and _operator(left) == _operator(right):
            if left.kind is Kind.GROUP:
                # Where the group ends must agree too.
                following = (forms.node(Kind.GROUP, (forms.nothing,), number=left.number), *following)
            elif left.kind is not Kind.REPEAT or left.high != 1 or left.greed is Greed.POSSESSIVE:
                levels.append(_Level(left, right, following))
                following = ()
            left, right = left.body, right.body
        else:
            break
    return [*levels, _Level(left, right, following)]


def _operator(node: Pattern) -> object:
    return node.kind, node.low, node.high, node.greed, node.number, node.assertion


def _trimmed(
    left: Sequence[Pattern], right: Sequence[Pattern]
) -> tuple[Sequence[Pattern], Sequence[Pattern], Sequence[Pattern]]:
    """The two without their common prefix and suffix, and that suffix."""
    start = end = 0
    shorter = min(len(left), len(right))
    while start < shorter and left[start] is right[start]:
        start += 1
    while start + end < shorter and left[-1 - end] is right[-1 - end]:
        end += 1
    return left[start : len(left) - end], right[start : len(right) - end], left[len(left) - end :]
