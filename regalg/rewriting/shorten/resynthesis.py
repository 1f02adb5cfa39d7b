"""Building a part anew, where local rules cannot see what its pieces share.

The part is read off its minimal DFA, or that of its reversal, by state elimination (Brzozowski and McCluskey,
1963). Or a whole pattern is handed to the search for small textbook expressions.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from regalg.automata.automaton import Automaton
from regalg.automata.brzozowski import derivative_dfa
from regalg.automata.gnfa import GNFA
from regalg.automata.nfa import NFA
from regalg.core.charset import CharSet
from regalg.core.traversal import fold, reachable
from regalg.notations.python.measured import Maker, Measured, Slot
from regalg.patterns.tree import Kind, matched_parts, parts_of
from regalg.rewriting.shorten.inclusion import InclusionOracle
from regalg.rewriting.shorten.laws import Move
from regalg.simplification.efforts import PatternEffort
from regalg.simplification.term_simplifier import simplify_term

# Nothing is rebuilt that is tiny, or is very long, or has a large DFA.
_SHORTEST_REBUILT = 6
_LONGEST_REBUILT = 1_000
_MOST_STATES = 120
_STATES_PER_SEARCH = 20_000
# A rebuilt part is shortened in its turn, unless it is so many times as long as the old one. On 1,190 real
# patterns, the longer ones took 82% of that time, and gave 3% of the gain.
_MOST_GROWTH = 1.5
# So many atoms are enough to tell where in the source an alternative came from.
_TELLING = 12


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
    term = oracle.term(node)
    dfa = budget.attempt(_MOST_STATES, lambda: derivative_dfa(term).minimize())
    if dfa is None:
        return
    budget.spend(40 * len(dfa.states))

    def solved(reason: str, automaton: Automaton | None) -> Iterator[Move]:
        if automaton is not None and len(automaton.states) <= node.length:
            budget.spend(80 * len(automaton.states))
            found = budget.attempt(_MOST_STATES, GNFA.of(automaton).solve)
            longest = _MOST_GROWTH * node.length
            # The size of a term is the cheaper test, and a fair guess at the length.
            if found is not None and found.size <= 2 * longest:
                rebuilt = oracle.pattern(found)
                if rebuilt.length <= longest:
                    yield Move(reason, None, _in_order_of(maker, node, rebuilt), hopeful=True)

    yield from solved("rebuilt from the minimal DFA", dfa)
    backwards = budget.attempt(_MOST_STATES, lambda: NFA.of(dfa).reverse().determinize().minimize())
    yield from solved(
        "rebuilt from the minimal DFA of the reversed words", backwards and NFA.of(backwards).reverse()
    )


def searched(oracle: InclusionOracle, node: Measured, effort: PatternEffort) -> Measured | None:
    """What the search for small textbook expressions makes of the node. It is best at nested stars.

    `(((ab?)*|a(b*|aa))(bab*a)*)*` becomes `(ab*|bab*a)*`. Real patterns, with their wide classes, gain too
    little for the time: under 0.5% of their length.
    """
    parts = reachable([node], matched_parts)
    has_loop = any(part.high is None and part.body.parts for part in parts)
    if not (effort.search and has_loop and node.length <= _LONGEST_REBUILT):
        return None
    if len(CharSet.union_of(part.chars for part in parts)) > effort.letters:
        return None
    term, name = oracle.term(node), effort.search
    found = oracle.budget.attempt(_STATES_PER_SEARCH, lambda: simplify_term(term, effort=name))
    if found is None or found is term or found.extended:
        return None
    return _in_order_of(oracle.maker, node, oracle.pattern(found))


def _in_order_of(maker: Maker, original: Measured, rebuilt: Measured) -> Measured:
    """`rebuilt` with the alternatives of each choice in the order in which `original` has their starts."""
    codes: dict[Measured, str] = {}
    outlines: dict[Measured, str] = {}

    def joined(node: Measured, parts: list[str]) -> str:
        return "".join(parts) or codes.setdefault(node, chr(len(codes)))

    def outline(node: Measured) -> str:
        """The atoms in the order in which they are written, one character for each."""
        return fold(node, parts_of, joined, outlines)

    written = outline(original)

    def place(alternative: Measured) -> int:
        start = outline(alternative)[:_TELLING]
        while start not in written:
            start = start[:-1]
        return written.index(start) if start else len(written)

    def reorder(node: Measured, parts: list[Measured]) -> Measured:
        return maker.rebuild(node, sorted(parts, key=place) if node.kind is Kind.CHOICE else parts)

    return fold(rebuilt, parts_of, reorder)
