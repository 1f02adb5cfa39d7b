"""Runs: the path that wins, guessed one letter at a time.

A run may take any move, on the condition that all earlier moves fail. On a given text just one run meets
its conditions, and that is the engine's match. So no ordered list of threads is ever stored, only the
winner and an unordered condition. On `a`, the run of `ab|ac|a` has three advances:

    go on with `b`;    go on with `c`, if `b` fails;    go on to the end, if `b` and `c` fail

A slot is where a group's start or end is recorded.
A lookahead that captures has a winning path of its own, so a run is a list of threads, oldest first. When a
newer thread writes a slot the older ones lose it, since the engine would have run them to their end before.
A thread with no slot left to write only has to succeed somehow, and it joins the condition.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from regalg.core.minterms import bits
from regalg.patterns.order.conditions import (
    NO_LETTER,
    THE_PAST,
    TRUE,
    Condition,
    Conditions,
    Context,
    succeeds,
)
from regalg.patterns.order.threads import Thread, ThreadMove
from regalg.patterns.tree import Look, Pattern

# Each thread comes with the bit set of the slots that it may still write.
Run = tuple[tuple[Thread, int], ...]


class Advance(NamedTuple):
    """A run after a letter. It wrote the slots `written`, at the place before that letter.

    The exceptions are in `earlier`, which says how many letters further back each was.
    """

    run: Run
    condition: Condition
    written: int
    earlier: dict[int, int]


_STANDSTILL = (Advance((), TRUE, 0, {}),)


def begin(thread: Thread, wanted: int = -1) -> tuple[Run, Condition]:
    """A run of the thread that records the slots in the bit set `wanted`, and its condition."""
    slots = thread.summary.slots & wanted
    return (((thread, slots),), TRUE) if slots else ((), succeeds(thread))


class Runs:
    def __init__(self, conditions: Conditions) -> None:
        self._conditions = conditions
        self._advances: dict[object, list[Advance]] = {}

    def asked(self, run: Run) -> int:
        """The sets that the run tests the next letter against, as a bit set."""
        asked = 0
        for thread, _ in run:
            asked |= self._conditions.asked(thread.number)
        return asked

    def advances(self, run: Run, letter: int, context: Context) -> Sequence[Advance]:
        if not run:
            return _STANDSTILL
        asked = self.asked(run)
        key = (run, letter & (asked | context.asked), context) if asked & THE_PAST else (run, letter & asked)
        if key not in self._advances:
            self._advances[key] = list(self._advance(run, letter, context))
        return self._advances[key]

    def _advance(self, run: Run, letter: int, context: Context) -> Iterator[Advance]:
        """Move the threads one by one, newest first."""
        pending = [(run, Advance((), TRUE, 0, {}))]
        for waiting, so_far in pending:
            if not waiting:
                yield so_far
                continue
            thread, slots = waiting[-1]
            for move, condition in self._choices(thread, letter, context):
                self._conditions.meter.spend(0, 1 + len(condition))
                advance = _after_move(so_far, move, condition, slots & ~so_far.written)
                pending.append((waiting[:-1] + self._lookaheads(move, slots & ~so_far.written), advance))

    def _choices(
        self, thread: Thread, letter: int, context: Context
    ) -> Iterator[tuple[ThreadMove, Condition]]:
        """Each move, with the condition under which it is the first that can succeed."""
        negations = self._conditions.negations
        all_fail = TRUE
        for move, cases in self._conditions.steps(thread, letter, context):
            for case in cases:
                condition = negations.simplified(case | all_fail, (move.then.number,))
                if condition is not None:
                    yield move, condition
            fails = negations.none_of(case | succeeds(move.then) for case in cases)
            if fails is None:
                return
            all_fail |= fails

    def _lookaheads(self, move: ThreadMove, slots: int) -> Run:
        threads = self._conditions.threads
        bodies = [g.body for g in move.guards if isinstance(g, Pattern) and g.assertion is Look.AHEAD]
        return tuple((threads.start(body), slots) for body in bodies if threads.summary(body).slots & slots)


def _after_move(so_far: Advance, move: ThreadMove, condition: Condition, slots: int) -> Advance:
    """Add the move of one more thread, which may write only `slots`."""
    run, written = so_far.run, so_far.written
    backs = {tag.slot: tag.back for tag in move.tags if slots >> tag.slot & 1}
    for slot in backs:
        written |= 1 << slot
    earlier = so_far.earlier | {slot: back for slot, back in backs.items() if back}
    slots &= move.then.summary.slots
    if not slots:
        condition |= succeeds(move.then)
    elif all(newer is not move.then for newer, _ in run):
        run = ((move.then, slots), *run)
    return Advance(run, so_far.condition | condition, written, earlier)


class RunMatcher:
    """Matches a given text by the same runs, to tell what each side gives on a witness. It never backtracks.

    All the guesses advance together, each with the places in its slots. Their conditions exclude one another,
    so at most one is left at the end, and that is the engine's match.
    """

    def __init__(self, conditions: Conditions, runs: Runs, text: str) -> None:
        self._conditions = conditions
        self._runs = runs
        self._letters = [conditions.letters.of(character) for character in text]
        self._contexts = list(accumulate(self._letters, conditions.after, initial=conditions.text_start))
        self._letters.append(NO_LETTER)

    def slots(self, thread: Thread, start: int) -> dict[int, int] | None:
        """The places that the winning run from `start` leaves in its slots, or None if it fails."""
        conditions = self._conditions
        if start + thread.summary.shortest >= len(self._letters):
            return None
        guesses: dict[tuple[Run, Condition], dict[int, int]] = {begin(thread): {}}
        for place in range(start, len(self._letters)):
            letter, context = self._letters[place], self._contexts[place]
            older, guesses = guesses, {}
            for (run, condition), slots in older.items():
                conditions.meter.spend(0, 1 + len(condition))
                cases = conditions.derive(condition, letter, context)
                for advance in self._runs.advances(run, letter, context) if cases else ():
                    written = {slot: place - advance.earlier.get(slot, 0) for slot in bits(advance.written)}
                    for case in cases:
                        guesses[advance.run, case | advance.condition] = slots | written
            if not guesses or ((), TRUE) in guesses:
                break
        return guesses.get(((), TRUE))
