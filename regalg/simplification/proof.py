"""Bounded proofs by the deciding functions, which share no code with the search."""

from __future__ import annotations

from contextlib import AbstractContextManager
from typing import TYPE_CHECKING

from regalg.budget import current_limits, under
from regalg.core.terms import Regex
from regalg.decisions.questions import equivalent
from regalg.errors import LimitError

if TYPE_CHECKING:
    from regalg.automata.automaton import Automaton


def at_most_states(states: int) -> AbstractContextManager[None]:
    """Tighten the limit on states, and lift the timeout: a bounded proof is what lets a search stop."""
    active = current_limits()
    return under(active._replace(max_states=min(states, active.max_states), deadline=None))


def same_language(first: Regex | Automaton, second: Regex, states: int) -> bool | None:
    """Whether the two are equivalent, or None if that cannot be decided within so many states."""
    if first is second:
        return True
    try:
        with at_most_states(states):
            return equivalent(first, second).answer
    except LimitError:
        return None
