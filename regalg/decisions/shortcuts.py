"""What the search can read off the shape of terms, without stepping letter by letter.

To find a word of `a{900}b` outside `a{1000}c`, it leaps over 900 letters to compare `b` with `a{100}c`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import and_

from regalg.budget import check_output
from regalg.core.charset import CharSet
from regalg.core.constructors import EMPTY, chars, repeat
from regalg.core.counts import after_copies, copies_to_next_bound, leading_count
from regalg.core.structure import factors
from regalg.core.terms import Chars, Concat, Regex, Repeat, Union
from regalg.core.traversal import fold
from regalg.decisions.space import Goal


def least_word(term: Regex) -> str:
    """A shortest word of a non-empty term that is not `extended`."""
    check_output(term.shortest, "the witness")

    def needed(part: Regex) -> Sequence[Regex]:
        if part.nullable:
            return ()
        if type(part) is Union:
            fewest = [option for option in part.parts if option.shortest == part.shortest]
            return (min(fewest, key=_readability),) if len(fewest) > 1 else fewest
        return factors(part) if type(part) is Concat else (part.body,) if type(part) is Repeat else ()

    def spell(part: Regex, words: list[str]) -> str:
        if type(part) is Chars:
            return part.chars.readable()
        return "".join(words) * (part.low if type(part) is Repeat else 1)

    return fold(term, needed, spell)


def _readability(term: Regex) -> tuple[int, str]:
    head = term.head if type(term) is Concat else term
    return (head.chars if type(head) is Chars else CharSet.single(term.lead[0])).readability()


def is_covered(goal: Goal) -> bool:
    """Whether an unwanted state is a wanted one with a wider leading count, so that no word can do."""
    for state in goal[0]:
        if narrow := leading_count(state):
            for wide in map(leading_count, goal[1]):
                if wide and wide[0] == narrow[0] and wide[1] <= narrow[1] and narrow[2] <= wide[2]:
                    return True
    return False


def leap(goal: Goal) -> tuple[Regex, Goal] | None:
    """If all states start with long counts of one body: the copies that all must read, and the goal after.

    The goal itself must not be met. No goal that is skipped is met either, since acceptance changes only
    where a count reaches one of its bounds.
    """
    found = copies_to_next_bound((*goal[0], *goal[1]))
    if found is None:
        return None
    copies, counts = found
    bodies = [body for (body, _), _, _ in counts]
    unit = _common_unit(bodies[: len(goal[0])], bodies[len(goal[0]) :])
    if unit is None:
        return None
    after = [after_copies(count, copies) for count in counts]
    wanted, unwanted = after[: len(goal[0])], after[len(goal[0]) :]
    return repeat(unit, copies, copies), (tuple(wanted), frozenset(unwanted) - {EMPTY})


def _common_unit(wanted: list[Regex], unwanted: list[Regex]) -> Regex | None:
    """The words that all wanted bodies share, if they have one length and every unwanted body has them."""
    bodies = [*wanted, *unwanted]
    if len(set(bodies)) == 1:
        return bodies[0] if bodies[0].shortest == bodies[0].longest and not bodies[0].extended else None
    sets = [body.chars for body in bodies if type(body) is Chars]
    if len(sets) < len(bodies):
        return None
    shared = reduce(and_, sets[: len(wanted)])
    return chars(shared) if shared and all(shared <= other for other in sets[len(wanted) :]) else None
