"""The cases of each node of a pattern tree, and from those of the root, one ordinary term."""

from __future__ import annotations

from collections.abc import Container
from itertools import groupby

from regalg.core.constructors import EMPTY, EPSILON, EVERYTHING, concat, repeat
from regalg.core.terms import Chars, Regex
from regalg.core.traversal import Nested, descend, fold
from regalg.patterns.anchors import AFTER, BEFORE
from regalg.patterns.assertions.cases import ANYWHERE, CaseAlgebra, Cases, Sides
from regalg.patterns.assertions.joining import either, gathered, united
from regalg.patterns.assertions.residuals import END, FREE, next_in
from regalg.patterns.plain_terms import merged_union, plain_term
from regalg.patterns.tree import Anchor, Kind, Look, Pattern, flattened, matched_parts, ungrouped

_NOTHING: Cases = {ANYWHERE: EPSILON}
_ANY_REST: Cases = {(FREE, END): EVERYTHING}


def resolve(root: Pattern, mode: str) -> Regex:
    """The strings on which the function named `mode` succeeds."""
    resolver = Resolver()
    cases = resolver.cases(root, {(FREE, END): EPSILON} if mode == "fullmatch" else _ANY_REST)
    # A search may skip any text that the context before allows. In the other modes that text is empty.
    if mode == "search":
        return either([concat(resolver.reversal(before), term) for (before, _), term in cases.items()])
    return either([term for (before, _), term in cases.items() if before.nullable])


class Resolver:
    """Works from right to left, so that a lookahead usually knows all that follows it.

    The `ignored` assertions are taken to hold everywhere.
    """

    def __init__(self, ignored: Container[Pattern] = ()) -> None:
        self._ignored = ignored
        self._algebra = CaseAlgebra()
        self._is_plain: dict[Pattern, bool] = {}
        self._known_conditions: dict[Pattern, Cases] = {}
        self.reversal = self._algebra.contexts.reversal

    def cases(self, root: Pattern, following: Cases = _NOTHING) -> Cases:
        """The cases of `root` and then `following`."""
        return descend(self._before(root, following))

    def _plain(self, root: Pattern) -> bool:
        """Whether the tree has no assertion that counts."""

        def is_plain(node: Pattern, parts: list[bool]) -> bool:
            return node in self._ignored if node.assertion else all(parts)

        return fold(root, matched_parts, is_plain, self._is_plain)

    def _before(self, node: Pattern, following: Cases) -> Nested[Cases]:
        algebra, node = self._algebra, ungrouped(node)
        if self._plain(node):
            return self._prefixed(plain_term(node), following)
        if node.kind is Kind.SEQUENCE:
            runs = [(plain, list(run)) for plain, run in groupby(flattened(node), self._plain)]
            for plain, run in reversed(runs):
                if plain:
                    following = self._prefixed(plain_term(*run), following)
                    continue
                for child in reversed(run):
                    following = yield self._before(child, following)
            return following
        if node.kind is Kind.CHOICE:
            children = flattened(node)
            found = [self._prefixed(merged_union(map(plain_term, filter(self._plain, children))), following)]
            for child in children:
                if not self._plain(child):
                    found.append((yield self._before(child, following)))
            return united(found)
        if node.assertion:
            return algebra.concatenation((yield self._conditions(node)), following)
        if node.high == 1:
            # As a repeat, `(?:(?=.{8,64}$)(?=.*\d)\w+)?` would have to go through all its residuals.
            once: Cases = yield self._before(node.body, following)
            return once if node.low else united([once, following])
        return (yield from self._repeat_before(node, following))

    def _repeat_before(self, node: Pattern, following: Cases) -> Nested[Cases]:
        algebra, child = self._algebra, ungrouped(node.body)
        if child.kind is Kind.SEQUENCE and len(parts := flattened(child)) == 2:
            guard, other = parts
            is_guard = guard.assertion and guard not in self._ignored
            if is_guard and self._plain(other) and type(plain_term(other)) is Chars:
                run = repeat(plain_term(other), node.low, node.high)
                if cases := algebra.guarded_run((yield self._conditions(guard)), run, following):
                    return cases
        body = yield self._before(child, _NOTHING)
        # Where anything may follow, a match with more copies has one with the fewest as its start.
        high = node.low if following == _ANY_REST else node.high
        return algebra.concatenation(algebra.repetition(body, node.low, high), following)

    def _prefixed(self, term: Regex, following: Cases) -> Cases:
        return {} if term is EMPTY else self._algebra.concatenation({ANYWHERE: term}, following)

    def _conditions(self, node: Pattern) -> Nested[Cases]:
        """The cases of an assertion, which match only ε."""
        if node not in self._known_conditions:
            cases = gathered((pair, EPSILON) for pair in (yield self._sides(node)))
            is_negative = node.assertion in (Look.NOT_AHEAD, Look.NOT_BEHIND)
            self._known_conditions[node] = self._algebra.negation(cases) if is_negative else cases
        return self._known_conditions[node]

    def _sides(self, node: Pattern) -> Nested[list[Sides]]:
        """The pairs of contexts in which an anchor holds, or in which a lookaround's body matches."""
        assertion = node.assertion
        if assertion in BEFORE:
            return [(self.reversal(plain_term(BEFORE[assertion])), FREE)]
        if assertion in AFTER:
            return [(FREE, plain_term(AFTER[assertion]))]
        if node.kind is Kind.ANCHOR:
            return _boundary_sides(node)
        if assertion in (Look.BEHIND, Look.NOT_BEHIND):
            body = yield self._before(node.body, _NOTHING)
            return [(concat(self.reversal(term), before), after) for (before, after), term in body.items()]
        body = yield self._before(node.body, _ANY_REST)
        return [(before, term) for (before, _), term in body.items()]


def _boundary_sides(node: Pattern) -> list[Sides]:
    word, other = next_in(node.chars), next_in(~node.chars, or_end=True)
    if node.assertion is Anchor.WORD_BOUNDARY:
        return [(word, other), (other, word)]
    if node.assertion is Anchor.NOT_WORD_BOUNDARY:
        return [(word, word), (other, other)]
    return [(word, word), (other, next_in(~node.chars)), (next_in(~node.chars), END)]
