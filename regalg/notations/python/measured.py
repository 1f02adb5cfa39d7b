"""Pattern trees that know how many characters they take to write in Python, and the maker that builds them.

The printer and the shortener compare a great many trees. So their nodes are hash-consed: a maker gives one
object for each structure, and equality is identity. These nodes have no place in a text, no captures and no
lazy repeats. Groups are left to the printer, which adds one wherever a node binds too loosely for its slot.

A *run* is neighbouring copies of one node, such as `xx*` or `ab(ab)?`. It can be written in several ways.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

import attrs

from regalg.budget import check_output
from regalg.core.charset import NO_CHARS, CharSet
from regalg.core.count_arithmetic import MAX_COUNT, Counts, added_counts, fits
from regalg.core.traversal import fold
from regalg.errors import UnsupportedError
from regalg.notations.python.tokenizer import LOOKS
from regalg.patterns.tree import Greed, Kind, Pattern, flattened

# A count is shorter than more copies than this, even of one character.
_MOST_WRITTEN_OUT = 5


class Slot(IntEnum):
    """Where a node stands. It needs a group in any slot above its own `binding`."""

    ALTERNATIVE = 0
    FACTOR = 1
    REPEATED = 2


@attrs.define(eq=False, repr=False, on_setattr=attrs.setters.NO_OP, weakref_slot=False)
class Measured(Pattern):
    """`length` leaves out the group around the node, and any flags."""

    parts: tuple[Measured, ...] = ()
    length: int = 0
    binding: Slot = Slot.FACTOR

    @property
    def is_class(self) -> bool:
        """Whether this reads one character of a set that is not empty."""
        return self.kind is Kind.CHARS and self is not FAIL

    @property
    def factors(self) -> tuple[Measured, ...]:
        return self.parts if self.kind is Kind.SEQUENCE else (self,)

    @property
    def alternatives(self) -> tuple[Measured, ...]:
        return self.parts if self.kind is Kind.CHOICE else (self,)

    @property
    def slot_of_parts(self) -> Slot:
        if self.kind is Kind.SEQUENCE:
            return Slot.FACTOR
        return Slot.REPEATED if self.kind is Kind.REPEAT else Slot.ALTERNATIVE

    @property
    def is_optional(self) -> bool:
        return self.kind is Kind.REPEAT and self.high == 1

    def length_in(self, slot: Slot) -> int:
        return self.length + 2 if slot > self.binding else self.length


NOTHING = Measured(Kind.SEQUENCE)
FAIL = Measured(Kind.CHARS, spelling="(?!)", length=4, binding=Slot.REPEATED)


def length_of(factors: Iterable[Measured]) -> int:
    return sum([factor.length_in(Slot.FACTOR) for factor in factors])


def quantifier(low: int, high: int | None) -> str:
    if high is None:
        return "*+"[low] if low < 2 else f"{{{low},}}"
    if low == high:
        return f"{{{low}}}"
    return "?" if high == 1 else f"{{{low},{high}}}"


class Maker:
    """Makes the nodes of one operation, so that equal nodes are one object."""

    def __init__(self, atom_length: Callable[[Pattern], int]) -> None:
        self._atom_length = atom_length
        self._made: dict[object, Measured] = {NO_CHARS: FAIL}

    def copy(self, root: Pattern, known: dict[Pattern, Measured] | None = None) -> Measured:
        """This maker's node for a tree from anywhere."""
        return fold(root, flattened, self.rebuild, known)

    def chars(self, chars: CharSet) -> Measured:
        if chars not in self._made:
            self._made[chars] = node = Measured(Kind.CHARS, chars=chars, binding=Slot.REPEATED)
            node.length = self._atom_length(node)
        return self._made[chars]

    def anchor(self, anchor: Pattern) -> Measured:
        key = (anchor.spelling, anchor.assertion, anchor.chars)
        if key not in self._made:
            # `re` refuses to repeat a bare anchor, so it binds like a factor.
            self._made[key] = node = Measured(
                Kind.ANCHOR, flags=anchor.flags, length=self._atom_length(anchor)
            )
            node.spelling, node.assertion, node.chars = key
        return self._made[key]

    def sequence(self, parts: Iterable[Measured]) -> Measured:
        flat = tuple([factor for part in parts for factor in part.factors])
        if len(flat) < 2:
            return flat[0] if flat else NOTHING
        key = (Kind.SEQUENCE, flat)
        if key not in self._made:
            length = length_of(flat)
            check_output(length, "the pattern")
            self._made[key] = Measured(Kind.SEQUENCE, parts=flat, length=length)
        return self._made[key]

    def choice(self, parts: Iterable[Measured]) -> Measured:
        flat = tuple([alternative for part in parts for alternative in part.alternatives])
        if len(flat) < 2:
            return flat[0] if flat else FAIL
        key = (Kind.CHOICE, flat)
        if key not in self._made:
            length = sum([part.length for part in flat]) + len(flat) - 1
            check_output(length, "the pattern")
            self._made[key] = Measured(Kind.CHOICE, parts=flat, length=length, binding=Slot.ALTERNATIVE)
        return self._made[key]

    def either(self, parts: Iterable[Measured]) -> Measured:
        """The choice of the distinct parts, with `?` for an empty one."""
        distinct = dict.fromkeys(alternative for part in parts for alternative in part.alternatives)
        if NOTHING not in distinct:
            return self.choice(distinct)
        del distinct[NOTHING]
        return self.repeat(self.choice(distinct), 0, 1) if distinct else NOTHING

    def repeat(self, body: Measured, low: int, high: int | None) -> Measured:
        if high == 0 or low == high == 1:
            return body if high else NOTHING
        key = (body, low, high)
        if key not in self._made:
            length = body.length_in(Slot.REPEATED) + len(quantifier(low, high))
            # A second quantifier would make the first lazy or possessive, so a repeat binds like a factor.
            self._made[key] = Measured(Kind.REPEAT, parts=(body,), low=low, high=high, length=length)
        return self._made[key]

    def look(self, opening: str, body: Measured) -> Measured:
        if opening == "(?!" and body is NOTHING:
            return FAIL
        key = (opening, body)
        if key not in self._made:
            self._made[key] = node = Measured(
                Kind.LOOK, parts=(body,), assertion=LOOKS[opening], spelling=opening
            )
            node.length, node.binding = len(opening) + body.length + 1, Slot.REPEATED
        return self._made[key]

    def rebuild(self, node: Pattern, parts: Sequence[Measured]) -> Measured:
        """The operator of `node`, which may come from another maker, on other parts."""
        match node.kind:
            case Kind.SEQUENCE:
                return self.sequence(parts)
            case Kind.CHOICE:
                return self.choice(parts)
            case Kind.REPEAT if node.greed is not Greed.POSSESSIVE:
                return self.repeat(parts[0], node.low, node.high)
            case Kind.LOOK:
                return self.look(node.spelling, parts[0])
            case Kind.GROUP:
                return parts[0]
            case Kind.ANCHOR:
                return self.anchor(node)
            case Kind.CHARS:
                return self.chars(node.chars)
        raise UnsupportedError(f"a pattern with {node.spelling} cannot be rewritten")


class Run(NamedTuple):
    """From `low` to `high` copies of `base`."""

    base: Measured
    low: int
    high: int | None

    @property
    def counts(self) -> Counts:
        return self.low, self.high

    def plus(self, low: int, high: int | None) -> Run:
        return Run(self.base, *added_counts(self.counts, (low, high)))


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
                run, start = run.plus(*previous.counts), found.pop()[1]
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
    if fits(run.counts):
        return maker.repeat(base, low, high)
    pieces = [] if high is not None else [maker.repeat(base, 0, None)]
    for count, exact in ((0 if high is None else high - low, False), (low, True)):
        unit = base
        while count:
            count, digit = divmod(count, MAX_COUNT)
            pieces.append(maker.repeat(unit, digit if exact else 0, digit))
            unit = maker.repeat(unit, MAX_COUNT if exact else 0, MAX_COUNT)
    return maker.sequence(reversed(pieces))


def shortest(maker: Maker, run: Run) -> Measured:
    r"""The run in the fewest characters: `\d\d?` for `\d{1,2}`, but `\d{3}` for `\d\d\d`."""
    base, low, high = run
    best = counted(maker, run)
    if low > _MOST_WRITTEN_OUT or high in (0, 1) or (high is None and low < 2):
        return best
    last: Counts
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
            if length_of([rewritten]) < length_of(written):
                written = [rewritten]
        merged += written
    return maker.sequence(merged)
