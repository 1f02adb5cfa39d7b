"""Edits of a pattern's text by span, which leave the rest as its author wrote it, and their record.

A rule makes a `Proposal`, the referee judges it, and what was done is a `Change`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import attrs

from regalg.patterns.tree import Pattern


class Splice(NamedTuple):
    """Put `text` in the place of `[start:end]`."""

    start: int
    end: int
    text: str


# Splices that belong together and do not overlap, from left to right.
Edit = Sequence[Splice]


class Proposal(NamedTuple):
    """An edit of the part `text[start:end]`, and the reason that a reader is given.

    An identity keeps every match in any context, so it may be taken where a proof is too costly. Any other
    edit must be proved. One that `may_add_paths` must also be proved to make the pattern no slower.
    `is_wanted` is a further test, which is too costly to make for an edit that was refused before.
    """

    reason: str
    start: int
    end: int
    edit: tuple[Splice, ...]
    is_identity: bool = True
    may_add_paths: bool = False
    is_wanted: Callable[[], bool] | None = None


@attrs.frozen
class Change:
    """One step: `edit` was made in the pattern `source`, so that the part `before` became `after`.

    `law` is the equation behind it, if any, in textbook notation.
    """

    reason: str
    source: str
    edit: Edit
    before: str
    after: str
    law: str | None = None

    @staticmethod
    def in_place(reason: str, source: str, edit: Edit, part: tuple[int, int] | None = None) -> Change:
        """The part that is shown has all that the edit touches, and the span `part`."""
        places = edit[0].start, edit[-1].end, *(part or ())
        start, end = min(places), max(places)
        local = [Splice(first - start, last - start, new) for first, last, new in edit]
        return Change(reason, source, edit, source[start:end], edited(source[start:end], local))

    @staticmethod
    def reprinted(reason: str, source: str, whole: str) -> Change:
        return Change.in_place(reason, source, [Splice(0, len(source), whole)])

    @property
    def whole(self) -> str:
        """The pattern afterwards."""
        return edited(self.source, self.edit)

    @property
    def undo(self) -> Edit:
        """The edit that turns `whole` back into `source`."""
        return [
            Splice(start, start + len(new), self.source[old.start : old.end])
            for index, old in enumerate(self.edit)
            for start, _, new in _moved([old], self.edit[:index])
        ]


def joint_edit(proposals: Iterable[Proposal]) -> Edit:
    return sorted(splice for proposal in proposals for splice in proposal.edit)


def one_by_one(text: str, proposals: Iterable[Proposal]) -> Iterator[Change]:
    """Proposals for one text that were taken together, as changes from left to right."""
    done: Edit = []
    for reason, start, end, edit, *_ in sorted(proposals, key=lambda proposal: proposal.start):
        alone = Change.in_place(reason, text, edit, (start, end))
        yield attrs.evolve(alone, source=edited(text, done), edit=_moved(edit, done))
        done = sorted((*done, *edit))


def edited(text: str, edit: Edit) -> str:
    """
    >>> edited("a+b+", [Splice(0, 0, "(?>"), Splice(2, 2, ")"), Splice(3, 4, "")])
    '(?>a+)b'
    """
    pieces: list[str] = []
    done = 0
    for start, end, new in edit:
        pieces += text[done:start], new
        done = end
    return "".join(pieces) + text[done:]


def replacing(node: Pattern, text: str) -> Splice:
    return Splice(node.start, node.end, text)


def replacing_sign(repeat: Pattern, sign: str) -> Splice:
    return Splice(repeat.end - len(repeat.spelling), repeat.end, sign)


def inserting(place: int, text: str) -> Splice:
    return Splice(place, place, text)


def carried_over(edits: Iterable[Edit], done: Edit) -> list[Edit]:
    """The edits that `done` does not disturb, each moved to its place in the text that `done` makes."""

    def is_disturbed(splice: Splice) -> bool:
        return any(start < splice.end and splice.start < end for start, end, _ in done)

    return [_moved(edit, done) for edit in edits if not any(map(is_disturbed, edit))]


def _moved(edit: Edit, done: Edit) -> Edit:
    moved = []
    for splice in edit:
        shift = sum(len(new) - (end - start) for start, end, new in done if end <= splice.start)
        moved.append(Splice(splice.start + shift, splice.end + shift, splice.text))
    return tuple(moved)
