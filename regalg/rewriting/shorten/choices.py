"""Laws of choice: merging alternatives, and factoring out what they share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from regalg.core.charset import CharSet
from regalg.notations.python.measured import (
    FAIL,
    NOTHING,
    Maker,
    Measured,
    Run,
    Slot,
    length_of,
    run_of,
    shortest,
    with_runs_merged,
)
from regalg.rewriting.shorten.inclusion import InclusionOracle
from regalg.rewriting.shorten.moves import Move

# The step through the factors, and the reason and law for taking out what is found that way.
SIDES = (
    (1, "alternatives share their start", "rs+rt = r(s+t)"),
    (-1, "alternatives share their end", "rt+st = (r+s)t"),
)


def merge_alternatives(oracle: InclusionOracle, node: Measured, slot: Slot) -> Iterator[Move]:
    maker, parts = oracle.maker, node.parts
    yield Move("an alternative is there twice", "r+r = r", maker.choice(dict.fromkeys(parts)))
    possible = maker.choice(part for part in parts if part is not FAIL)
    yield Move("an alternative matches nothing", "∅+r = r", possible)
    sets = {part: part.chars for part in parts if part.is_class}
    if len(sets) > 1:
        merged = maker.chars(CharSet.union_of(sets.values()))
        after = maker.either(merged if part in sets else part for part in parts)
        yield Move("single characters make one class", None, after, hopeful=True)
    if any(part is NOTHING or part.is_optional for part in parts):
        after = maker.either([NOTHING, *(part.body if part.is_optional else part for part in parts)])
        yield Move("an empty alternative makes the rest optional", "ε+r = r?", after, hopeful=True)


def sharing_groups(alternatives: Sequence[Measured], step: int) -> list[list[Measured]]:
    """The sets of two or more alternatives that start, or with a `step` of -1 end, alike."""
    groups: dict[tuple[Measured, bool], list[Measured]] = {}
    for part in dict.fromkeys(alternatives):
        if part is not NOTHING:
            base, low, _ = run_of(part.factors[min(step, 0)])
            groups.setdefault((base, low > 0), []).append(part)
    return [group for group in groups.values() if len(group) > 1]


def factored(maker: Maker, group: Sequence[Measured], step: int) -> Measured:
    """One of the `sharing_groups`, with all that its members share written once."""
    rows = [part.factors[::step] for part in group]
    shared: list[Measured] = []
    for column in zip(*rows, strict=False):
        if len(set(column)) > 1:
            break
        shared.append(column[0])
    rests = [list(row[len(shared) :]) for row in rows]
    if not shared:
        runs = [run_of(rest[0]) for rest in rests]
        low = min(run.low for run in runs)
        spare = min((run.high - run.low for run in runs if run.high is not None), default=None)
        shared = [shortest(maker, Run(runs[0].base, low, None if spare is None else low + spare))]
        for rest, run in zip(rests, runs, strict=True):
            left = (
                Run(run.base, run.low - low, run.low - low) if spare is None else run.plus(-low, -low - spare)
            )
            rest[0] = shortest(maker, left)
    middle = maker.either(maker.sequence(rest[::step]) for rest in rests)
    return maker.sequence([*shared, middle][::step])


def distribute(oracle: InclusionOracle, node: Measured, slot: Slot) -> Iterator[Move]:
    """`a(b|cd)` is `ab|acd`, which needs no group."""
    maker, factors = oracle.maker, node.parts
    if slot is not Slot.ALTERNATIVE or len(factors) > 4:
        return
    for index, factor in enumerate(factors):
        before, after = factors[:index], factors[index + 1 :]
        options = options_of(factor)
        if len(options) > 1 and length_of(before + after) * (len(options) - 1) < 8:
            spread = maker.choice(with_runs_merged(maker, (*before, option, *after)) for option in options)
            yield Move("the group costs more than it saves", "r(s+t) = rs+rt", spread)


def options_of(node: Measured) -> tuple[Measured, ...]:
    """The alternatives, where `?` stands for an empty one."""
    return (NOTHING, *node.body.alternatives) if node.is_optional else node.alternatives
