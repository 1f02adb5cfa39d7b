"""The automaton whose words are the texts on which two patterns find different matches.

It is a product: it follows both patterns, the left and the right *side*, over one text.

- A *thread* is what remains of a pattern, such as `b` after `ab` has read `a`.
- A *run* is a side's guess at the path that the engine ends up taking.
- The *condition* says which threads must succeed or fail on the rest of the text. It enforces priority: a run
  may take a later choice only if the threads of all earlier ones fail. A wrong guess dies by it.
- A *slot* holds a place in the text: the start or the end of a group, or the end of the match.

A state remembers no place, only the slots whose last values differ. A slot that one side writes at a letter
differs, and one that both write agrees. If any still differs when the text ends, the text is a witness.
Here is `a|ab` against `ab|a` under `match`, on `ab`, where `end` is the thread that writes the match's end:

    read        left    right    condition      differing
    (start)     a|ab    ab|a
    a           end     b end                               each takes its first alternative
    b                            `end` holds    the end     the left wrote the end, and the right did not

Had the right guessed its second alternative, the condition would have been that `b end` fails, and `b` would
have refuted it. "Only one side matches" needs no runs: it is the condition that one succeeds and one fails.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from regalg.core.minterms import bits
from regalg.core.traversal import Trail, labels_along
from regalg.patterns.order.conditions import (
    FORGOTTEN,
    NO_LETTER,
    SEQUEL_SUCCEEDS,
    TRUE,
    Condition,
    Conditions,
    Context,
    both,
    succeeds,
)
from regalg.patterns.order.threads import DONE, Thread
from regalg.patterns.order.winning_runs import Advance, Run, Runs

# In place of the slots that differ, for a difference that nothing can undo. Slot 0 is never written.
SETTLED = 1

_WORK_OF_A_LETTER, _WORK_OF_A_SUCCESSOR = 10, 30
_LETTERS_TO_A_UNIT_OF_WORK = 10

# For the slots that a lookbehind may yet write, how far back each points: its side, the slot, the letters.
_Ages = tuple[tuple[int, int, int], ...]


class ProductState(NamedTuple):
    """`differing` is a bit set of slots, and `context` is what lookbehinds know of the text so far.

    A search first passes over some text. Then `passing` is the thread that reads it, or DONE at a place
    where a match may be tried. It is None once the runs have begun.
    """

    left: Run = ()
    right: Run = ()
    condition: Condition = TRUE
    differing: int = 0
    context: Context = FORGOTTEN
    ages: _Ages = ()
    passing: Thread | None = None


class Scan(NamedTuple):
    """Where a function tries its pattern. The `openings` are the states in which a comparison may begin.

    They are tried at the start of the text, and again after each match of `stride`. For `search`, that
    reads one letter at which the pattern fails; for `finditer`, a match or else a letter.
    """

    openings: tuple[ProductState, ...]
    stride: Thread | None = None


class Product:
    """Lookbehinds write the slots in the bit set `past_slots`, at most `reach` letters back."""

    def __init__(self, conditions: Conditions, runs: Runs, past_slots: int, reach: int) -> None:
        self._conditions = conditions
        self._runs = runs
        self._past_slots = past_slots
        self._reach = reach

    def shortest_text(self, scans: Sequence[Scan]) -> tuple[str, Scan] | None:
        """A shortest text on which a scan finds a difference, and the first scan to do so that soon.

        The search is A*, on the fewest letters that the threads still need, and it keeps an antichain.
        """
        conditions = self._conditions
        queue: list[tuple[int, int, int, int, ProductState, Trail[int]]] = []
        serial = count()
        seen = _Antichain(conditions)

        def enqueue(rank: int, state: ProductState, length: int, trail: Trail[int]) -> None:
            # Among equals the longest goes first, which dives straight to a witness.
            heappush(queue, (length + self._letters_needed(state), rank, -length, next(serial), state, trail))

        for rank in range(len(scans)):
            enqueue(rank, ProductState(context=conditions.text_start, passing=DONE), 0, None)
        while queue:
            bound, rank, minus_length, _, state, trail = heappop(queue)
            length = -minus_length
            if not seen.admit(state, rank):
                continue
            # Counts are unrolled a letter at a time, so a search that cannot end soon should give up early.
            conditions.meter.spend(0, bound // _LETTERS_TO_A_UNIT_OF_WORK)
            if bound == length and self._differs_at_the_end(state):
                return "".join(map(conditions.letters.character, labels_along(trail))), scans[rank]
            for successor in self._without_reading(state, scans[rank]):
                enqueue(rank, successor, length, trail)
            for letter, successor in self._successors(state):
                enqueue(rank, successor, length + 1, (letter, trail))
        return None

    def _letters_needed(self, state: ProductState) -> int:
        """A lower bound on the length of the rest of a witness."""
        threads = self._conditions.threads.numbered
        needed = state.passing.summary.shortest if state.passing else 0
        for thread, _ in state.left + state.right:
            needed = max(needed, thread.summary.shortest)
        for literal in state.condition:
            if literal > 0:
                needed = max(needed, threads[literal].summary.shortest)
        return needed

    def _without_reading(self, state: ProductState, scan: Scan) -> Iterator[ProductState]:
        """Where a state that is passing over text can go at this place."""
        threads = self._conditions.threads
        if state.passing is DONE:
            for opening in scan.openings:
                condition = state.condition | opening.condition
                yield from self._tidied(opening._replace(condition=condition, context=state.context))
            if scan.stride:
                yield state._replace(passing=scan.stride)
        elif state.passing:
            for move in threads.moves(state.passing):
                if not move.reads:
                    condition = state.condition | succeeds(threads.listed([move]))
                    yield state._replace(condition=condition, passing=DONE)

    def _differs_at_the_end(self, state: ProductState) -> bool:
        if state.passing:
            return False
        return any(any(self._after(state, end)) for end in _with_sequels([NO_LETTER], self._asked(state)))

    def _successors(self, state: ProductState) -> Iterator[tuple[int, ProductState]]:
        if state.passing is DONE:
            return
        asked = self._asked(state)
        for letter in _with_sequels(self._conditions.letters.distinct(asked), asked):
            self._conditions.meter.spend(0, _WORK_OF_A_LETTER + len(state.condition))
            for successor in self._after(state, letter):
                yield letter, successor

    def _asked(self, state: ProductState) -> int:
        """The sets that the next letter is tested against. Letters that agree on them act alike."""
        conditions = self._conditions
        asked = state.context.asked | self._runs.asked(state.left + state.right)
        for literal in state.condition:
            asked |= conditions.asked(literal)
        if state.passing:
            asked |= conditions.asked(state.passing.number)
        return asked

    def _after(self, state: ProductState, letter: int) -> Iterator[ProductState]:
        conditions, context = self._conditions, state.context
        if state.passing:
            yield from self._passed(state, state.passing, letter)
            return
        lefts = self._runs.advances(state.left, letter, context)
        rights = lefts and self._runs.advances(state.right, letter, context)
        cases = rights and conditions.derive(state.condition, letter, context)
        if not cases:
            return
        context = FORGOTTEN if letter & NO_LETTER else conditions.after(context, letter)
        for left in lefts:
            for right in rights:
                differing, ages = self._compared(state, left, right)
                for case in cases:
                    condition = case.union(left.condition, right.condition)
                    conditions.meter.spend(0, _WORK_OF_A_SUCCESSOR + len(condition))
                    yield from self._tidied(
                        ProductState(left.run, right.run, condition, differing, context, ages)
                    )

    def _passed(self, state: ProductState, thread: Thread, letter: int) -> Iterator[ProductState]:
        conditions = self._conditions
        cases = conditions.derive(state.condition, letter, state.context)
        for move, guards in conditions.steps(thread, letter, state.context):
            for case in both(cases, guards) if move.reads else ():
                condition = conditions.negations.simplified(case)
                if condition is not None:
                    context = conditions.after(state.context, letter)
                    yield ProductState(condition=condition, context=context, passing=move.then)

    def _compared(self, state: ProductState, left: Advance, right: Advance) -> tuple[int, _Ages]:
        """The slots that differ after a letter. Lookbehinds write earlier places, so those go by age."""
        differing = (state.differing | left.written | right.written) & ~(left.written & right.written)
        if not self._past_slots:
            return differing, ()
        ages = {(side, slot): age for side, slot, age in state.ages}
        for side, advance in enumerate((left, right)):
            for slot in bits(advance.written & self._past_slots):
                ages[side, slot] = advance.earlier.get(slot, 0)
        for slot in bits((left.written | right.written) & self._past_slots):
            differing = differing & ~(1 << slot) | (ages.get((0, slot)) != ages.get((1, slot))) << slot
        return differing, tuple(sorted((*key, age + 1) for key, age in ages.items() if age < self._reach))

    def _tidied(self, state: ProductState) -> Sequence[ProductState]:
        """The state with all that no longer matters left out, or none if it can lead to no witness."""
        left, right, condition, differing, context, ages, _ = state
        if left == right and not differing:
            return ()
        # The runs' own threads, which are guessed to succeed.
        winners = [thread for thread, _ in left + right]
        simplified = self._conditions.negations.simplified(condition, [thread.number for thread in winners])
        if simplified is None:
            return ()
        if context is not FORGOTTEN and not (
            any(thread.summary.looks_behind for thread in winners)
            or self._conditions.looks_behind(simplified)
        ):
            context = FORGOTTEN
        return (ProductState(left, right, simplified, differing, context, ages),)


def _with_sequels(letters: list[int], asked: int) -> list[int]:
    """In an excerpt, the unknown rest of the pattern may succeed or fail at each letter, so try both."""
    return letters + [letter | SEQUEL_SUCCEEDS for letter in letters] if asked & SEQUEL_SUCCEEDS else letters


class _Antichain:
    """A state is dropped if one with a weaker condition has been seen.

    That makes the choices that lost cheap, since all they do is add to the condition. A searched `.{1,16}x`,
    for one, costs no more than a matched one.
    """

    def __init__(self, conditions: Conditions) -> None:
        self._negations = conditions.negations
        self._meter = conditions.meter
        # For states that agree in all else: the condition, its counted threads apart, and what differs.
        self._entries: dict[object, list[tuple[Condition, dict[object, int], int]]] = {}

    def admit(self, state: ProductState, rank: int) -> bool:
        """Record a state, unless those seen cover it. They may do so together, a slot each."""
        left, right, condition, differing, context, ages, passing = state
        positive = frozenset([literal for literal in condition if literal > 0])
        # Once the runs have begun, it no longer matters which scan began them.
        entries = self._entries.setdefault(
            (left, right, positive, context, ages, passing, passing and rank), []
        )
        counts, counted = self._negations.failing_counts(condition)
        self._meter.spend(0, 1 + len(entries) // 4)
        for weaker, lower, covered in entries:
            if weaker <= condition and all(counts.get(family, 0) >= most for family, most in lower.items()):
                differing &= ~covered
                if not differing:
                    return False
        self._meter.spend()
        entries.append((condition.difference(counted), counts, state.differing))
        return True
