r"""Threads, and their moves in the order in which a backtracking engine tries them.

These are Antimirov's partial derivatives, kept in a list instead of a set: the prioritised automata of
Berglund and van der Merwe, with Laurikari's tags for captures. A thread is what remains of a pattern. A move
is one way from there to the next letter, or to the end. The moves of `(a|ab)\b` are:

    1. tag the group's start, read `a`, go on with `)\b`
    2. tag the group's start, read `a`, go on with `b)\b`

and `)\b` has one: tag the group's end and stop, guarded by `\b`. The engine's match takes, at each letter,
the first move whose guards hold and whose thread goes on to succeed. Threads are made as they are reached,
so a large count costs only what is used of it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum, auto
from typing import NamedTuple

import attrs

from regalg.budget import Meter
from regalg.core.traversal import Nested, descend, fold
from regalg.patterns.tree import LOOKAHEADS, Anchor, Greed, Kind, Look, Pattern, parts_of

# Group n keeps its start in slot 2n and its end in slot 2n + 1. The whole match is group 0.
MATCH_END = 1

# Stands for whatever may follow a piece of a pattern: an anchor that may hold at any set of places.
ANY_SEQUEL = Pattern(Kind.ANCHOR)

_BLIND_TO_THE_PAST = (None, Anchor.TEXT_END, Anchor.LAST_LINE_END, Anchor.LINE_END, *LOOKAHEADS)


@attrs.define(eq=False, repr=False, on_setattr=attrs.setters.NO_OP, weakref_slot=False)
class PastGroup(Pattern):
    """Reads nothing, and captures the text that starts and ends so many letters back."""

    starts_back: int = 0
    ends_back: int = 0


class Summary(NamedTuple):
    """A piece reads `shortest` letters or more, and may write the bit set `slots`.

    It is `sure` if it matches at every place in every text.
    """

    shortest: int = 0
    slots: int = 0
    sure: bool = True
    looks_behind: bool = False

    def then(self, other: Summary) -> Summary:
        return Summary(
            self.shortest + other.shortest,
            self.slots | other.slots,
            self.sure and other.sure,
            self.looks_behind or other.looks_behind,
        )

    def repeated(self, low: int) -> Summary:
        return Summary(self.shortest * low, self.slots, self.sure or not low, self.looks_behind)


NOTHING = Summary()
LETTER = Summary(1, sure=False)


def either(summaries: Iterable[Summary]) -> Summary:
    shortest, slots, sure, looks_behind = None, 0, False, False
    for summary in summaries:
        shortest = summary.shortest if shortest is None else min(shortest, summary.shortest)
        slots |= summary.slots
        sure |= summary.sure
        looks_behind |= summary.looks_behind
    return Summary(shortest or 0, slots, sure, looks_behind)


def summarize(node: Pattern, parts: list[Summary]) -> Summary:
    """The summary of a node from those of its parts, as `fold` asks."""
    match node.kind:
        case Kind.CHARS:
            return LETTER
        case Kind.CHOICE:
            return either(parts)
        case Kind.REPEAT:
            return parts[0].repeated(node.low)
        case Kind.ANCHOR | Kind.LOOK:
            body = parts[0] if parts else NOTHING
            slots = body.slots if node.assertion in (Look.AHEAD, Look.BEHIND) else 0
            return Summary(0, slots, False, body.looks_behind or node.assertion not in _BLIND_TO_THE_PAST)
    whole = Summary(slots=0b11 << 2 * node.number) if node.number else NOTHING
    for part in parts:
        whole = whole.then(part)
    return whole


class Task(IntEnum):
    """What a thread does before its `rest`."""

    STOP = auto()
    NODE = auto()
    # The iterations that are left of the repeat `node`: from `low` to `high`.
    LOOP = auto()
    # Write the slot `low`.
    TAG = auto()
    # Run `inner` to its first success, and never go back into it.
    ATOMIC = auto()
    # Take one of the `moves`, which were given outright.
    LISTED = auto()


@attrs.define(eq=False, repr=False, on_setattr=attrs.setters.NO_OP, weakref_slot=False)
class Thread:
    """A linked list of tasks. Equal threads are one object, and `number` counts them from 1."""

    number: int
    summary: Summary
    task: Task
    rest: Thread
    node: Pattern
    inner: Thread
    low: int = 0
    high: int | None = None
    moves: tuple[ThreadMove, ...] | None = None


class Tag(NamedTuple):
    """Write into `slot` the place that is `back` letters before this one."""

    slot: int
    back: int = 0


# An anchor or a lookaround that must hold, or a thread that must fail.
Guard = Pattern | Thread


@attrs.define(eq=False, repr=False, on_setattr=attrs.setters.NO_OP, weakref_slot=False)
class ThreadMove:
    """Where the `guards` hold, write the `tags`, read a letter of the node `reads`, and go on with `then`.

    A move that reads nothing ends its thread.
    """

    guards: tuple[Guard, ...]
    tags: tuple[Tag, ...]
    reads: Pattern | None
    then: Thread


class _Path(NamedTuple):
    """A move in the making. `unmoved` has the loops whose optional iteration began here, innermost last."""

    thread: Thread
    unmoved: tuple[Thread, ...]
    guards: tuple[Guard, ...]
    tags: tuple[Tag, ...]


_NO_NODE = Pattern(Kind.SEQUENCE)

# It is its own `rest`, so it cannot be made in one go.
DONE = Thread.__new__(Thread)
Thread.__init__(DONE, 1, NOTHING, Task.STOP, DONE, _NO_NODE, DONE, moves=(ThreadMove((), (), None, DONE),))


class Threads:
    """Makes the threads of some trees, which must have no backreference or conditional.

    Of the paths that reach one thread without reading, only the first can win, and by default the others
    are dropped. They do take time, so a study of cost keeps two `paths`.
    """

    def __init__(self, meter: Meter, paths: int = 1) -> None:
        self._meter = meter
        self._paths = paths
        self._summaries: dict[Pattern, Summary] = {}
        self._ways: dict[object, Counter[tuple[Pattern | None, Thread]]] = {}
        self._known: dict[object, Thread] = {}
        self.numbered = {DONE.number: DONE}
        # By number, the threads that start with up to so many optional iterations: their family, and that
        # count. Within a family, a thread succeeds wherever one with a lower count does.
        self.counted: dict[int, tuple[object, int]] = {}

    def summary(self, node: Pattern) -> Summary:
        return self._summaries.get(node) or fold(node, parts_of, summarize, self._summaries)

    def start(self, node: Pattern, rest: Thread = DONE) -> Thread:
        """The thread that matches `node`, and then goes on with `rest`."""
        key = (Task.NODE, node, rest)
        if key in self._known:
            return self._known[key]
        for part in reversed(node.parts) if node.kind is Kind.SEQUENCE else (node,):
            if part.kind is Kind.REPEAT and part.greed is not Greed.POSSESSIVE:
                rest = self._loop(part, part.low, part.high, rest)
            else:
                rest = self._thread((Task.NODE, part, rest), self.summary(part), Task.NODE, rest, part)
        self._known[key] = rest
        return rest

    def tagging(self, slot: int, rest: Thread = DONE) -> Thread:
        return self._thread((Task.TAG, slot, rest), Summary(slots=1 << slot), Task.TAG, rest, low=slot)

    def atomic(self, inner: Thread, rest: Thread = DONE) -> Thread:
        if inner is DONE:
            return rest
        return self._thread((Task.ATOMIC, inner, rest), inner.summary, Task.ATOMIC, rest, inner=inner)

    def listed(self, moves: Sequence[ThreadMove]) -> Thread:
        """The thread that has just these moves."""
        key = tuple(moves)
        if key not in self._known:
            self._thread(key, either(map(self._move_summary, moves)), Task.LISTED, DONE).moves = key
        return self._known[key]

    def moves(self, thread: Thread) -> tuple[ThreadMove, ...]:
        return descend(self._moves(thread)) if thread.moves is None else thread.moves

    def ways(
        self, thread: Thread, unmoved: tuple[Thread, ...] = ()
    ) -> Nested[Counter[tuple[Pattern | None, Thread]]]:
        """For the `reads` and `then` of each move, how many paths lead there, those that were dropped too."""
        if (thread, unmoved) not in self._ways:
            found: Counter[tuple[Pattern | None, Thread]] = Counter()
            if thread.node.kind is Kind.CHARS or thread is DONE:
                found[None if thread is DONE else thread.node, thread.rest] = 1
            elif thread.task is Task.ATOMIC:
                for (reads, then), count in (yield self.ways(thread.inner)).items():
                    inside = {(reads, self.atomic(then, thread.rest)): count}
                    found.update(inside if reads else (yield self.ways(thread.rest, unmoved)))
            else:
                for path in self._onwards(_Path(thread, unmoved, (), ())):
                    found.update((yield self.ways(path.thread, path.unmoved)))
            self._meter.spend(0, len(found))
            self._ways[thread, unmoved] = found
        return self._ways[thread, unmoved]

    def _thread(
        self,
        key: object,
        summary: Summary,
        task: Task,
        rest: Thread,
        node: Pattern = _NO_NODE,
        inner: Thread = DONE,
        low: int = 0,
        high: int | None = None,
    ) -> Thread:
        thread = self._known.get(key)
        if thread is None:
            number = len(self.numbered) + 1
            thread = Thread(number, summary.then(rest.summary), task, rest, node, inner, low, high)
            self._known[key] = self.numbered[number] = thread
        return thread

    def _loop(self, repeat: Pattern, low: int, high: int | None, rest: Thread) -> Thread:
        if high == 0 and not repeat.must_advance:
            return rest
        key = (Task.LOOP, repeat.body, repeat.greed, repeat.must_advance, low, high, rest)
        if key in self._known:
            return self._known[key]
        summary = self.summary(repeat.body).repeated(low)
        thread = self._thread(key, summary, Task.LOOP, rest, repeat, low=low, high=high)
        if high and not low and repeat.greed is not Greed.POSSESSIVE:
            self.counted[thread.number] = ((repeat.body, rest), high)
        return thread

    def _move_summary(self, move: ThreadMove) -> Summary:
        summary = move.then.summary.then(LETTER if move.reads else NOTHING)
        for tag in move.tags:
            summary = summary.then(Summary(slots=1 << tag.slot))
        for guard in move.guards:
            if isinstance(guard, Thread):
                summary = summary.then(Summary(0, 0, False, guard.summary.looks_behind))
            else:
                summary = summary.then(self.summary(guard))
        return summary

    def _moves(self, start: Thread) -> Nested[tuple[ThreadMove, ...]]:
        """A depth-first walk, as the engine's own, that stops at each letter."""
        moves: list[ThreadMove] = []
        visits: dict[object, list[set[Guard]]] = {}
        pending: list[_Path | ThreadMove] = [_Path(start, (), (), ())]
        while pending:
            path = pending.pop()
            if isinstance(path, ThreadMove):
                moves.append(path)
                continue
            thread, unmoved, guards, tags = path
            reads = thread.node if thread.node.kind is Kind.CHARS else None
            earlier = visits.setdefault((thread, unmoved) if unmoved and not reads else thread, [])
            self._meter.spend(0, 1 + len(earlier) + len(unmoved))
            if earlier and sum(known.issubset(guards) for known in earlier) >= self._paths:
                continue
            earlier.append(set(guards))
            if reads or thread is DONE:
                moves.append(ThreadMove(guards, tags, reads, thread.rest))
            elif thread.task is Task.ATOMIC:
                inner = thread.inner.moves
                if inner is None:
                    inner = yield self._moves(thread.inner)
                pending += reversed(list(self._through_atomic(path, inner)))
            else:
                pending += reversed(self._onwards(path))
        start.moves = tuple(moves)
        return start.moves

    def _onwards(self, path: _Path) -> list[_Path]:
        """Where a path leads by a task that reads nothing, in order of trial."""
        thread, unmoved, guards, tags = path
        node, rest = thread.node, thread.rest
        if thread.task is Task.LOOP:
            return self._round_the_loop(path)
        if thread.task is Task.TAG:
            tags = (*tags, Tag(thread.low))
        elif isinstance(node, PastGroup):
            tags = (*tags, Tag(2 * node.number, node.starts_back), Tag(2 * node.number + 1, node.ends_back))
        elif node.kind is Kind.CHOICE:
            return [_Path(self.start(part, rest), unmoved, guards, tags) for part in node.parts]
        elif node.kind is Kind.GROUP and node.number:
            tags = (*tags, Tag(2 * node.number))
            rest = self.start(node.body, self.tagging(2 * node.number + 1, rest))
        elif node.kind is Kind.GROUP:
            rest = self.start(node.body, rest)
        elif node.kind is Kind.SEQUENCE:
            for part in reversed(node.parts):
                rest = self.start(part, rest)
        elif node.kind is Kind.ATOMIC:
            rest = self.atomic(self.start(node.body), rest)
        elif node.kind is Kind.REPEAT:
            rest = self.atomic(self._loop(node, node.low, node.high, DONE), rest)
        elif node not in guards:
            guards = (*guards, node)
        return [_Path(rest, unmoved, guards, tags)]

    def _round_the_loop(self, path: _Path) -> list[_Path]:
        thread, unmoved, guards, tags = path
        repeat = thread.node
        if unmoved and unmoved[-1] is thread:
            # An optional iteration that reads nothing does run, but it is the last.
            return [] if repeat.must_advance else [_Path(thread.rest, unmoved[:-1], guards, tags)]
        if thread.high == 0:
            return [_Path(thread.rest, unmoved, guards, tags)]
        high = None if thread.high is None else thread.high - 1
        after = self._loop(repeat, max(thread.low - 1, 0), high, thread.rest)
        if repeat.greed is Greed.POSSESSIVE and repeat.body.kind is not Kind.CHARS:
            again = self.atomic(self.start(repeat.body), after)
        else:
            again = self.start(repeat.body, after)
        if thread.low:
            return [_Path(again, unmoved, guards, tags)]
        ways = [
            _Path(again, unmoved if after is thread.rest else (*unmoved, after), guards, tags),
            _Path(thread.rest, unmoved, guards, tags),
        ]
        return ways[::-1] if repeat.greed is Greed.LAZY else ways

    def _through_atomic(self, path: _Path, moves: Sequence[ThreadMove]) -> Iterator[_Path | ThreadMove]:
        """Inside an atomic group, a move is open only if every earlier one misses the group's end."""
        rest = path.thread.rest
        for index, move in enumerate(moves):
            self._meter.spend(0, 1 + index)
            rivals = [earlier for earlier in moves[:index] if _may_start_alike(earlier, move)]
            added = (self.listed(rivals), *move.guards) if rivals else move.guards
            guards, tags = tuple(dict.fromkeys(path.guards + added)), path.tags + move.tags
            if move.reads:
                yield ThreadMove(guards, tags, move.reads, self.atomic(move.then, rest))
            else:
                yield _Path(rest, path.unmoved, guards, tags)
                if not move.guards:
                    return


def _may_start_alike(first: ThreadMove, second: ThreadMove) -> bool:
    return not (first.reads and second.reads) or bool(first.reads.chars & second.reads.chars)
