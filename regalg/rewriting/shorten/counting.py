"""Laws of repetition: counts that merge, multiply or absorb their neighbours."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby
from math import inf
from operator import is_

from regalg.core.count_arithmetic import multiplied_counts
from regalg.notations.python.measured import (
    FAIL,
    NOTHING,
    Maker,
    Measured,
    Run,
    Slot,
    find_runs,
    length_of,
    run_of,
    shortest,
    with_runs_merged,
)
from regalg.patterns.tree import Kind
from regalg.rewriting.shorten.inclusion import InclusionOracle
from regalg.rewriting.shorten.moves import Move

_LONGEST_BLOCK = 32

# The factors from one index up to another, and what may replace them.
Edit = tuple[int, int, Measured]


def as_run(node: Measured) -> Run:
    """The node as copies of one base, which is the node itself if nothing in it repeats."""
    is_short = node.kind is Kind.SEQUENCE and len(node.parts) <= _LONGEST_BLOCK
    if is_short and (len(set(node.parts)) == 1 or any(part.parts for part in node.parts)):
        found = find_runs(node.parts)
        if len(found) == 1:
            return found[0][0]
    return run_of(node)


def shorten_repeat(oracle: InclusionOracle, node: Measured, slot: Slot) -> Iterator[Move]:
    maker, body, low, high = oracle.maker, node.body, node.low, node.high
    if body is NOTHING or body is FAIL:
        yield Move("repeating nothing", None, body if low else NOTHING)
    inner = as_run(body)
    if inner.base is not body and (counts := multiplied_counts((inner.low, inner.high), (low, high))):
        yield Move("nested counts multiply", None, shortest(maker, Run(inner.base, *counts)), hopeful=True)
    if oracle.nullable(body):
        if high == 1:
            yield Move("the part can be empty already", None, body)
        low = 0
    if high is None:
        pieces = _pieces(oracle, body)
        if pieces != list(body.alternatives):
            flat = maker.repeat(maker.either(pieces), low, None)
            yield Move("the outer repeat does the work of the inner ones", None, flat, hopeful=True)
    yield Move("a shorter way to write the count", None, shortest(maker, Run(body, low, high)))


def _pieces(oracle: InclusionOracle, body: Measured) -> list[Measured]:
    """Parts that cannot be empty and whose union has the star of `body`, as in the star normal form."""
    pieces, pending = [], [body]
    while pending:
        part = pending.pop()
        oracle.budget.spend(1)
        if part.kind is Kind.CHOICE or oracle.nullable(part) or (part.kind is Kind.REPEAT and part.low == 1):
            pending += reversed(part.parts)
        else:
            pieces.append(part)
    return pieces


def shorten_sequence(oracle: InclusionOracle, node: Measured, slot: Slot) -> Iterator[Move]:
    maker, factors = oracle.maker, node.parts
    if any(factor is FAIL for factor in factors):
        yield Move("nothing can get past an empty class", "r∅ = ∅", FAIL)
    has_repeat = any(factor.kind is Kind.REPEAT for factor in factors)
    if not has_repeat and len(set(factors)) == len(factors):
        return
    yield Move("neighbouring counts add up", None, with_runs_merged(maker, factors))
    for reason, edits in (
        ("a repeat takes in the copy around it", _rolls(maker, factors)),
        ("a repeat takes in the copies beside it", _powers(maker, factors)),
        ("equal neighbours are counted", _blocks(oracle, factors)),
    ):
        if found := list(edits):
            yield Move(reason, None, _edited(maker, factors, found))


def _edited(maker: Maker, factors: tuple[Measured, ...], edits: Iterable[Edit]) -> Measured:
    """The sequence after the edits that gain most and do not overlap."""
    gains = [(length_of(factors[start:end]) - length_of([new]), start, end, new) for start, end, new in edits]
    parts = list(factors)
    taken: set[int] = set()
    for gain, start, end, new in sorted(gains, key=lambda entry: -entry[0]):
        if gain > 0 and taken.isdisjoint(range(start, end)):
            taken.update(range(start, end))
            parts[start:end] = [new] + [NOTHING] * (end - start - 1)
    return maker.sequence(parts)


def _rolls(maker: Maker, factors: tuple[Measured, ...]) -> Iterator[Edit]:
    """`x(yx)*y` is `(xy)+`."""
    for index, factor in enumerate(factors):
        if factor.kind is Kind.REPEAT and len(copy := factor.body.factors) <= _LONGEST_BLOCK:
            for cut in range(1, len(copy)):
                start, end = index - len(copy) + cut, index + 1 + cut
                if (
                    start >= 0
                    and factors[start:index] == copy[cut:]
                    and factors[index + 1 : end] == copy[:cut]
                ):
                    rolled = Run(maker.sequence(copy[cut:] + copy[:cut]), factor.low, factor.high)
                    yield start, end, shortest(maker, rolled.plus(1, 1))


def _powers(maker: Maker, factors: tuple[Measured, ...]) -> Iterator[Edit]:
    """`x(xxx)*xx` is `(xxx)+`, since copies of one thing can change places."""
    for index, factor in enumerate(factors):
        if factor.kind is not Kind.REPEAT:
            continue
        base, size, most = as_run(factor.body)
        if size != most or size < 2:
            continue
        start, end = index, index + 1
        while start and run_of(factors[start - 1]).base is base:
            start -= 1
        while end < len(factors) and run_of(factors[end]).base is base:
            end += 1
        loose = Run(base, 0, 0)
        for neighbour in factors[start:index] + factors[index + 1 : end]:
            loose = loose.plus(*run_of(neighbour)[1:])
        for taken in (0, loose.low // size) if end - start > 1 else ():
            runs = loose.plus(-taken * size, -taken * size), run_of(factor).plus(taken, taken)
            yield start, end, maker.sequence(shortest(maker, run) for run in runs)


def _blocks(oracle: InclusionOracle, factors: tuple[Measured, ...]) -> Iterator[Edit]:
    """`x.x.x.x` is `(x.){3}x`."""
    maker = oracle.maker
    if len(set(factors)) + 2 > len(factors):
        return
    for size in range(2, min(_LONGEST_BLOCK, len(factors) // 2) + 1):
        oracle.budget.spend(len(factors) // 16)
        start = 0
        for is_repeated, stretch in groupby(map(is_, factors, factors[size:])):
            length = len(list(stretch))
            if is_repeated and length >= size:
                copies = length // size + 1
                block = maker.sequence(factors[start : start + size])
                yield start, start + copies * size, maker.repeat(block, copies, copies)
            start += length


def join_counts(oracle: InclusionOracle, node: Measured, slot: Slot) -> Iterator[Move]:
    """`x{2,4}|x{5}` is `x{2,5}`."""
    by_base: dict[Measured, list[tuple[Run, int]]] = {}
    for index, part in enumerate(node.parts):
        run = as_run(part)
        by_base.setdefault(run.base, []).append((run, index))
    parts = dict(enumerate(node.parts))
    for entries in by_base.values():
        entries.sort(key=lambda entry: entry[0].low)
        joined, place = entries[0]
        for run, index in entries[1:]:
            if run.low > (joined.high or inf) + 1:
                joined, place = run, index
                continue
            joined = joined._replace(high=joined.high and run.high and max(joined.high, run.high))
            del parts[max(place, index)]
            place = min(place, index)
            parts[place] = shortest(oracle.maker, joined)
    if len(parts) < len(node.parts):
        yield Move("ranges of counts join up", None, oracle.maker.choice(parts.values()), hopeful=True)
