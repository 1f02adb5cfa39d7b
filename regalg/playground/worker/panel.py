"""One part of the page's results."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import attrs

from regalg.api.answers import Answer
from regalg.render.report.model import Content, Section

OF_AN_AUTOMATON = (".svg", ".jff", ".tex")
OF_WORKING = (".tex",)


@attrs.frozen
class Shown:
    """What a panel holds: a section of the report, or HTML that has been escaped."""

    content: Content | str
    # The answer to a question, where the panel asks one.
    yes: bool | None = None
    # Whether more effort might give a better result.
    is_provisional: bool = False


@attrs.frozen
class Panel:
    """`place` is "summary", "beside" or "below", or the heading of a group of constructions to choose from.

    `show` takes the effort. `answer` is what the panel downloads, in the files that end in `endings`.
    """

    title: str
    place: str
    show: Callable[[str], Shown]
    answer: Callable[[], Answer] | None = None
    endings: Sequence[str] = ()


def showing(section: Section) -> Callable[[str], Shown]:
    return lambda _: Shown(section.make())
