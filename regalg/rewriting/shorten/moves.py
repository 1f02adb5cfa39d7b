"""What a rule proposes, and the record of what was done."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from regalg.notations.python.measured import Measured, Slot
from regalg.rewriting.shorten.inclusion import InclusionOracle


class Move(NamedTuple):
    """A node with the same language, and why. `law` is as in `Rewrite`.

    A move is taken if it is shorter. A `hopeful` one may be longer, and is judged by what it shortens to.
    """

    reason: str
    law: str | None
    after: Measured
    hopeful: bool = False


Rule = Callable[[InclusionOracle, Measured, Slot], Iterable[Move]]


class Outcome(NamedTuple):
    """`start` became `node`: its parts had the outcomes `inside`, and then came `move` and each of `then`."""

    start: Measured
    node: Measured
    inside: Sequence[Outcome] = ()
    move: Move | None = None
    then: Sequence[Outcome] = ()
