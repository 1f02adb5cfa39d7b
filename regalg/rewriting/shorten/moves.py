"""What a rule proposes, and the record of what was done."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from regalg.notations.python.measured import NOTHING, Maker, Measured, Slot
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


def either(maker: Maker, parts: Iterable[Measured]) -> Measured:
    """The choice of the distinct parts, with `?` for an empty one."""
    distinct = dict.fromkeys(alternative for part in parts for alternative in part.alternatives)
    if NOTHING not in distinct:
        return maker.choice(distinct)
    del distinct[NOTHING]
    return maker.repeat(maker.choice(distinct), 0, 1) if distinct else NOTHING


def length_of(factors: Iterable[Measured]) -> int:
    return sum([factor.length_in(Slot.FACTOR) for factor in factors])
