"""Building a part anew, where local rules cannot see what its pieces share.

The part is multiplied out and factored again; or read off its minimal DFA, or that of its reversal, by state
elimination (Brzozowski and McCluskey, 1963); or handed to the simplifier of terms.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import inf, prod

from regalg.automata.automaton import Automaton
from regalg.automata.brzozowski import derivative_dfa
from regalg.automata.gnfa import GNFA
from regalg.automata.nfa import NFA
from regalg.core.traversal import fold, reachable
from regalg.notations.python.measured import Maker, Measured, Slot
from regalg.patterns.tree import Kind, matched_parts
from regalg.rewriting.shorten.choices import options_of
from regalg.rewriting.shorten.inclusion import InclusionOracle
from regalg.rewriting.shorten.moves import Move
from regalg.rewriting.shorten.source_style import in_order_of
from regalg.simplification.term_simplifier import simplify_term

FOUND_BY_SEARCH = "a search found an equal expression"

_SHORTEST_REBUILT = 8
_LONGEST_REBUILT = 1_000
_MOST_ALTERNATIVES = 64
_MOST_STATES = 120
_STATES_PER_SEARCH = 20_000
_WORK_PER_SEARCH = 3_000


def _is_worth_rebuilding(oracle: InclusionOracle, node: Measured) -> bool:
    """Whether parts of the node could share anything that they do not share already."""
    if not _SHORTEST_REBUILT <= node.length <= _LONGEST_REBUILT:
        return False
    if node.kind is Kind.REPEAT:
        return node.high is None and node.body.kind not in (Kind.CHARS, Kind.ANCHOR)
    seen = shared = 0
    for sketch in map(oracle.sketch, node.parts):
        if node.kind is Kind.CHOICE or sketch.shortest < sketch.longest:
            shared |= seen & sketch.letters
            seen |= sketch.letters
    has_group = any(part.parts and part.parts[0].parts for part in node.parts)
    return bool(shared) and (node.kind is Kind.CHOICE or has_group or oracle.sketch(node).longest == inf)


def resynthesize(oracle: InclusionOracle, node: Measured, slot: Slot) -> Iterator[Move]:
    if not _is_worth_rebuilding(oracle, node):
        return
    maker, budget = oracle.maker, oracle.budget
    if listed := _multiplied_out(maker, node):
        yield Move("the groups are multiplied out, to factor them anew", None, maker.either(listed), True)
    term = oracle.term(node)
    dfa = budget.attempt(_MOST_STATES, lambda: derivative_dfa(term).minimize())
    if dfa is None:
        return
    budget.spend(40 * len(dfa.states))

    def solved(reason: str, automaton: Automaton | None) -> Iterator[Move]:
        if automaton is not None and len(automaton.states) <= node.length:
            budget.spend(80 * len(automaton.states))
            found = budget.attempt(_MOST_STATES, GNFA.of(automaton).solve)
            if found is not None and found.size <= 4 * node.length:
                yield Move(reason, None, in_order_of(maker, node, oracle.pattern(found)), hopeful=True)

    yield from solved("rebuilt from the minimal DFA", dfa)
    backwards = budget.attempt(_MOST_STATES, lambda: NFA.of(dfa).reverse().determinize().minimize())
    yield from solved(
        "rebuilt from the minimal DFA of the reversed words", backwards and NFA.of(backwards).reverse()
    )
    if found := searched(oracle, node, "fast"):
        yield Move(FOUND_BY_SEARCH, None, found, hopeful=True)


def searched(oracle: InclusionOracle, node: Measured, effort: str) -> Measured | None:
    """What the search for small textbook expressions makes of the node. It is best at nested stars."""
    loops = (part for part in reachable([node], matched_parts) if part.high is None)
    if node.length > _LONGEST_REBUILT or not any(loop.body.parts for loop in loops):
        return None
    term = oracle.term(node)
    oracle.budget.spend(_WORK_PER_SEARCH + 40 * term.size)
    found = oracle.budget.attempt(_STATES_PER_SEARCH, lambda: simplify_term(term, effort=effort))
    if found is None or found is term or found.extended:
        return None
    return in_order_of(oracle.maker, node, oracle.pattern(found))


def _multiplied_out(maker: Maker, node: Measured) -> list[Measured] | None:
    """The node as alternatives without inner choices, unless they are too many."""

    def below(part: Measured) -> tuple[Measured, ...]:
        if part.is_optional:
            return options_of(part)
        return part.parts if part.kind in (Kind.SEQUENCE, Kind.CHOICE) else ()

    def combine(part: Measured, lists: list[list[Measured] | None]) -> list[Measured] | None:
        known = [options for options in lists if options is not None]
        if not lists or len(known) < len(lists):
            return None if lists else [part]
        if part.kind is not Kind.SEQUENCE:
            joined = [option for options in known for option in options]
            return joined if len(joined) <= _MOST_ALTERNATIVES else None
        is_few = prod(map(len, known)) <= _MOST_ALTERNATIVES
        return list(map(maker.sequence, product(*known))) if is_few else None

    return fold(node, below, combine)
