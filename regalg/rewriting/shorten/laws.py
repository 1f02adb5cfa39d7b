"""The shortener's laws: moves that keep the language of any part that has their shape.

Those of choice merge alternatives, and factor out what they share. Those of repetition merge counts, multiply
them, or have them absorb their neighbours. The last drop what the ends of a pattern make needless: anchors
where the text must end, and repeats where it need not.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from operator import is_
from typing import NamedTuple

from regalg.core.charset import CharSet
from regalg.core.count_arithmetic import multiplied_counts, united_counts
from regalg.core.traversal import Nested, descend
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
from regalg.patterns.plain_terms import AFTER, BEFORE
from regalg.patterns.tree import Kind, Look
from regalg.rewriting.shorten.inclusion import InclusionOracle

# The step through the factors, and the reason and law for taking out what is found that way.
SIDES = (
    (1, "alternatives share their start", "rs+rt = r(s+t)"),
    (-1, "alternatives share their end", "rt+st = (r+s)t"),
)
# The most factors that are looked for as one repeated block. It keeps the laws linear on a long sequence.
_LONGEST_BLOCK = 32

# The factors from one index up to another, and what may replace them.
Stretch = tuple[int, int, Measured]


class Move(NamedTuple):
    """A node with the same language, and why. `law` is as in `Change`.

    A move is taken if it is shorter. A `hopeful` one may be longer, and is judged by what it shortens to.
    """

    reason: str
    law: str | None
    after: Measured
    hopeful: bool = False


Rule = Callable[[InclusionOracle, Measured, Slot], Iterable[Move]]


def merge_alternatives(oracle: InclusionOracle, node: Measured, slot: Slot) -> Iterator[Move]:
    maker, parts = oracle.maker, node.parts
    yield Move("an alternative is there twice", "r+r = r", maker.choice(dict.fromkeys(parts)))
    possible = maker.choice(part for part in parts if part is not FAIL)
    yield Move("an alternative matches nothing", "∅+r = r", possible)
    if sum(part.is_class for part in parts) > 1:
        yield Move("single characters make one class", None, with_one_class(maker, parts), hopeful=True)
    if any(part is NOTHING or part.is_optional for part in parts):
        after = maker.either([NOTHING, *(part.body if part.is_optional else part for part in parts)])
        yield Move("an empty alternative makes the rest optional", "ε+r = r?", after, hopeful=True)


def with_one_class(maker: Maker, alternatives: Sequence[Measured]) -> Measured:
    """The choice, with all its single characters as one class in the place of the first."""
    merged = maker.chars(CharSet.union_of(part.chars for part in alternatives if part.is_class))
    return maker.either(merged if part.is_class else part for part in alternatives)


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
    # Much more than this, once written for each alternative, would outweigh the brackets.
    if slot is not Slot.ALTERNATIVE or len(factors) > 4:
        return
    for index, factor in enumerate(factors):
        before, after = factors[:index], factors[index + 1 :]
        options = (NOTHING, *factor.body.alternatives) if factor.is_optional else factor.alternatives
        if len(options) > 1 and length_of(before + after) * (len(options) - 1) < 8:
            spread = maker.choice(with_runs_merged(maker, (*before, option, *after)) for option in options)
            yield Move("the group costs more than it saves", "r(s+t) = rs+rt", spread)


def _as_run(node: Measured) -> Run:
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
    inner = _as_run(body)
    if inner.base is not body and (counts := multiplied_counts(inner.counts, (low, high))):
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


def _edited(maker: Maker, factors: tuple[Measured, ...], edits: Iterable[Stretch]) -> Measured:
    """The sequence after the edits that gain most and do not overlap."""
    gains = [(length_of(factors[start:end]) - length_of([new]), start, end, new) for start, end, new in edits]
    parts = list(factors)
    taken: set[int] = set()
    for gain, start, end, new in sorted(gains, key=lambda entry: -entry[0]):
        if gain > 0 and taken.isdisjoint(range(start, end)):
            taken.update(range(start, end))
            parts[start:end] = [new] + [NOTHING] * (end - start - 1)
    return maker.sequence(parts)


def _rolls(maker: Maker, factors: tuple[Measured, ...]) -> Iterator[Stretch]:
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


def _powers(maker: Maker, factors: tuple[Measured, ...]) -> Iterator[Stretch]:
    """`x(xxx)*xx` is `(xxx)+`, since copies of one thing can change places."""
    for index, factor in enumerate(factors):
        if factor.kind is not Kind.REPEAT:
            continue
        base, size, most = _as_run(factor.body)
        if size != most or size < 2:
            continue
        start, end = index, index + 1
        while start and run_of(factors[start - 1]).base is base:
            start -= 1
        while end < len(factors) and run_of(factors[end]).base is base:
            end += 1
        loose = Run(base, 0, 0)
        for neighbour in factors[start:index] + factors[index + 1 : end]:
            loose = loose.plus(*run_of(neighbour).counts)
        for taken in (0, loose.low // size) if end - start > 1 else ():
            runs = loose.plus(-taken * size, -taken * size), run_of(factor).plus(taken, taken)
            yield start, end, maker.sequence(shortest(maker, run) for run in runs)


def _blocks(oracle: InclusionOracle, factors: tuple[Measured, ...]) -> Iterator[Stretch]:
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
        run = _as_run(part)
        by_base.setdefault(run.base, []).append((run, index))
    parts = dict(enumerate(node.parts))
    for entries in by_base.values():
        entries.sort(key=lambda entry: entry[0].low)
        joined, place = entries[0]
        for run, index in entries[1:]:
            counts = united_counts(joined.counts, run.counts)
            if counts is None:
                joined, place = run, index
                continue
            joined = Run(run.base, *counts)
            del parts[max(place, index)]
            place = min(place, index)
            parts[place] = shortest(oracle.maker, joined)
    if len(parts) < len(node.parts):
        yield Move("ranges of counts join up", None, oracle.maker.choice(parts.values()), hopeful=True)


def without_anchors(maker: Maker, node: Measured, mode: str) -> Measured:
    """The node without the anchors at each end that `mode` ties to the end of the text."""
    if mode != "search":
        node = descend(_unanchored(maker, node, 1))
    return descend(_unanchored(maker, node, -1)) if mode == "fullmatch" else node


def _unanchored(maker: Maker, node: Measured, step: int) -> Nested[Measured]:
    if node.kind is Kind.ANCHOR:
        return NOTHING if node.assertion in (BEFORE if step > 0 else AFTER) else node
    if node.kind is Kind.LOOK or (node.kind is Kind.REPEAT and not node.is_optional):
        return node
    parts = list(node.parts[::step])
    for index, part in enumerate(parts):
        parts[index] = part = yield _unanchored(maker, part, step)
        if node.kind is Kind.SEQUENCE and part is not NOTHING and not part.assertion:
            break
    return maker.rebuild(node, parts[::step])


def without_slack(oracle: InclusionOracle, node: Measured, mode: str) -> Measured:
    """The node cut back to the least that must match, at each end that `mode` leaves open."""
    if mode == "search":
        node = descend(_cut_back(oracle, node, 1))
    return node if mode == "fullmatch" else descend(_cut_back(oracle, node, -1))


def _cut_back(oracle: InclusionOracle, node: Measured, step: int) -> Nested[Measured]:
    maker = oracle.maker
    if oracle.nullable(node):
        return NOTHING
    if node.kind is Kind.LOOK:
        return node
    if node.kind is Kind.REPEAT:
        if node.low > 1:
            return shortest(maker, Run(node.body, node.low, node.low))
        body: Measured = yield _cut_back(oracle, node.body, step)
        return body
    parts = list(node.parts[::step])
    for index, part in enumerate(parts):
        parts[index] = part = yield _cut_back(oracle, part, step)
        if node.kind is Kind.SEQUENCE and part is not NOTHING:
            break
    return maker.rebuild(node, parts[::step])


def shorten_lookaround(oracle: InclusionOracle, node: Measured, slot: Slot) -> Iterator[Move]:
    maker = oracle.maker
    if oracle.nullable(node.body):
        settled = FAIL if node.assertion in (Look.NOT_AHEAD, Look.NOT_BEHIND) else NOTHING
        yield Move("the lookaround always has the same answer", None, settled)
    elif node.assertion in (Look.AHEAD, Look.NOT_AHEAD):
        body = without_slack(oracle, node.body, "match")
        yield Move("a lookahead need not read so far", None, maker.rebuild(node, [body]))
