"""Runs: neighbouring copies of one node, such as `xx*` or `ab(ab)?`, and the shortest way to write them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from regalg.core.count_arithmetic import MAX_COUNT
from regalg.notations.python.measured import Maker, Measured, Slot, quantifier
from regalg.patterns.tree import Kind

# `{n,m}` is never much longer than this many copies of one character.
_MOST_WRITTEN_OUT = 5


class Run(NamedTuple):
    """From `low` to `high` copies of `base`."""

    base: Measured
    low: int
    high: int | None

    def plus(self, low: int, high: int | None) -> Run:
        return Run(self.base, self.low + low, None if high is None or self.high is None else self.high + high)


def run_of(node: Measured) -> Run:
    return Run(node.body, node.low, node.high) if node.kind is Kind.REPEAT else Run(node, 1, 1)


def find_runs(factors: Sequence[Measured]) -> list[tuple[Run, int]]:
    """The factors gathered into runs, each with the index at which it starts."""
    found: list[tuple[Run, int]] = []
    index = 0
    while index < len(factors):
        run, start = run_of(factors[index]), index
        index += 1
        copy = run.base.factors
        while found:
            previous = found[-1][0]
            if previous.base is run.base:
                run, start = run.plus(previous.low, previous.high), found.pop()[1]
            elif len(copy) > 1 and (count := _copy_before(factors, start, copy, found)):
                run, start = run.plus(1, 1), start - len(copy)
                del found[-count:]
            else:
                break
        while len(copy) > 1 and _stands_at(factors, index, copy):
            run, index = run.plus(1, 1), index + len(copy)
        found.append((run, start))
    return found


def _stands_at(factors: Sequence[Measured], index: int, copy: tuple[Measured, ...]) -> bool:
    return 0 <= index <= len(factors) - len(copy) and all(
        factors[place] is factor for place, factor in enumerate(copy, index)
    )


def _copy_before(
    factors: Sequence[Measured], end: int, copy: tuple[Measured, ...], found: list[tuple[Run, int]]
) -> int:
    """How many of the last runs make up one `copy` that stops at `end`; 0 if none do."""
    start = end - len(copy)
    if not _stands_at(factors, start, copy):
        return 0
    count = 1
    while found[-count][1] > start:
        count += 1
    return count if found[-count][1] == start else 0


def counted(maker: Maker, run: Run) -> Measured:
    """The run as one repeat, or as nested ones where a count is more than `re` takes."""
    base, low, high = run
    if max(low, high or 0) <= MAX_COUNT:
        return maker.repeat(base, low, high)
    pieces = [] if high is not None else [maker.repeat(base, 0, None)]
    for count, exact in ((0 if high is None else high - low, False), (low, True)):
        unit = base
        while count:
            count, digit = divmod(count, MAX_COUNT)
            pieces.append(maker.repeat(unit, digit * exact, digit))
            unit = maker.repeat(unit, MAX_COUNT * exact, MAX_COUNT)
    return maker.sequence(reversed(pieces))


def shortest(maker: Maker, run: Run) -> Measured:
    r"""The run in the fewest characters: `\d\d?` for `\d{1,2}`, but `\d{3}` for `\d\d\d`."""
    base, low, high = run
    best = counted(maker, run)
    if low > _MOST_WRITTEN_OUT or high in (0, 1) or (high is None and low < 2):
        return best
    last: tuple[int, int | None]
    if high is None:
        copies, last, times = low - 1, (1, None), 1
    else:
        copies, last, times = low, (0, 1), high - low
    repeated = base.length_in(Slot.REPEATED) + len(quantifier(*last))
    length = copies * base.length_in(Slot.FACTOR) + times * repeated
    if length >= best.length:
        return best
    return maker.sequence([base] * copies + [maker.repeat(base, *last)] * times)


def with_runs_merged(maker: Maker, parts: Iterable[Measured]) -> Measured:
    """The parts in sequence, with each run of several factors rewritten where that is shorter."""
    factors = [factor for part in parts for factor in part.factors]
    found = find_runs(factors)
    if len(found) == len(factors):
        return maker.sequence(factors)
    ends = [start for _, start in found[1:]] + [len(factors)]
    merged: list[Measured] = []
    for (run, start), end in zip(found, ends, strict=True):
        written = factors[start:end]
        if len(written) > 1:
            rewritten = shortest(maker, run)
            if rewritten.length_in(Slot.FACTOR) < sum([part.length_in(Slot.FACTOR) for part in written]):
                written = [rewritten]
        merged += written
    return maker.sequence(merged)
