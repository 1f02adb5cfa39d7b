"""The cases of each node of a pattern tree, and from those of the root, one ordinary term.

The package's docstring says what a case is.
"""

from __future__ import annotations

from collections.abc import Container, Iterator
from itertools import groupby

from regalg.budget import Meter
from regalg.core.constructors import EMPTY, EPSILON, EVERYTHING, complement, concat, intersection, repeat
from regalg.core.structure import factors
from regalg.core.terms import Chars, Complement, Regex
from regalg.core.traversal import Nested, descend, fold, reachable
from regalg.decisions.questions import is_empty
from regalg.patterns.assertions.bounded_walks import Walks
from regalg.patterns.assertions.joining import either, gathered, united
from regalg.patterns.assertions.residuals import END, FREE, Residuals, next_in
from regalg.patterns.plain_terms import AFTER, BEFORE, merged_union, plain_term
from regalg.patterns.tree import (
    LOOKBEHINDS,
    NEGATIVE_LOOKS,
    Anchor,
    Kind,
    Look,
    Pattern,
    WrittenPattern,
    flattened,
    matched_parts,
    ungrouped,
)

# The context before and the context after.
Sides = tuple[Regex, Regex]
Cases = dict[Sides, Regex]

_ANYWHERE: Sides = (FREE, FREE)
_NOTHING: Cases = {_ANYWHERE: EPSILON}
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
        self._algebra = _CaseAlgebra()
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
        return {} if term is EMPTY else self._algebra.concatenation({_ANYWHERE: term}, following)

    def _conditions(self, node: Pattern) -> Nested[Cases]:
        """The cases of an assertion, which match only ε."""
        if node not in self._known_conditions:
            cases = gathered((pair, EPSILON) for pair in (yield self._sides(node)))
            is_negative = node.assertion in NEGATIVE_LOOKS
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
        if assertion in LOOKBEHINDS:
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


class _CaseAlgebra:
    """Concatenation, negation and repetition. One instance serves one pattern, and meters all its work."""

    def __init__(self) -> None:
        self.meter = Meter("resolving the pattern's assertions")
        self.contexts = Residuals(self.meter)

    def concatenation(self, firsts: Cases, seconds: Cases) -> Cases:
        return gathered(
            entry
            for first_sides, first in firsts.items()
            for second_sides, second in seconds.items()
            for entry in self._side_by_side(first_sides, first, second_sides, second)
        )

    def _side_by_side(
        self, first_sides: Sides, first: Regex, second_sides: Sides, second: Regex
    ) -> Iterator[tuple[Sides, Regex]]:
        """`first` reads what `second` asks of the text behind it, and `second` what `first` asks ahead."""
        (before, ahead), (behind, after) = first_sides, second_sides
        contexts = self.contexts
        self.meter.spend(0, 16)
        heads = self._also(contexts.backwards(first, behind), before)
        if not heads:
            return
        if after is END:
            tails = [(END, second if ahead is FREE else contexts.within(second, ahead))]
        else:
            tails = self._also(contexts.forwards(second, ahead), after)
        for left, head in heads:
            self.meter.spend(0, 16 * len(factors(head)))
            for right, tail in tails:
                yield (left, right), concat(head, tail)

    def _also(self, pieces: dict[Regex, Regex], context: Regex) -> list[tuple[Regex, Regex]]:
        """The pieces, each with its context narrowed by `context`, without those that no text can meet."""
        met = [(self.contexts.both(rest, context), piece) for rest, piece in pieces.items()]
        return [entry for entry in met if entry[0] is not EMPTY]

    def negation(self, conditions: Cases) -> Cases:
        """The cases of a negative lookaround, given those of the positive one, which all match only ε."""
        contexts = self.contexts
        # Split the texts before by which conditions they meet. The text after must then fail all of those.
        regions: list[tuple[Regex, list[Regex]]] = [(FREE, [])]
        for before, after in conditions:
            self.meter.spend(len(regions), len(regions))
            regions = [
                (region, afters)
                for known, others in regions
                for side, afters in ((before, [*others, after]), (contexts.opposite(before), others))
                if (region := contexts.both(known, side)) is not EMPTY
            ]
        sides = [(region, contexts.opposite(either(afters))) for region, afters in regions]
        return {pair: EPSILON for pair in sides if pair[1] is not EMPTY}

    def guarded_run(self, guard: Cases, run: Regex, following: Cases) -> Cases | None:
        """A shortcut for the likes of `(?:(?!word).)*$`, which is `.*` less the texts that hold the word."""
        if len(guard) != 1 or list(following) != [(FREE, END)]:
            return None
        ((before, ahead),), rest = guard, following[FREE, END]
        if before is not FREE or type(ahead) is not Complement or rest.longest > 1:
            return None
        banned = concat(EVERYTHING, ahead.body)
        # The word is banned in `rest` too, which is harmless only if it could not start there anyway.
        if any(context.nullable for context in self.contexts.forwards(rest, banned)):
            return None
        return {(FREE, END): intersection(concat(run, rest), complement(banned))}

    def repetition(self, body: Cases, low: int, high: int | None) -> Cases:
        """The cases of a repeat, as the walks through a graph in which each edge is one copy of the body.

        A state is a point between two copies, with two contexts: what the later copies still ask of the
        text before that point, and what the earlier ones still ask of the text after it. The first kind
        is found by going backwards from the last copy, and then the second by going forwards.
        """
        if body.keys() <= {_ANYWHERE}:
            return gathered([(_ANYWHERE, repeat(body.get(_ANYWHERE, EMPTY), low, high))])
        contexts = self.contexts
        # By the backward context at a copy's start: the one at its end, its own context after, and its term.
        copies: dict[Regex, list[tuple[Regex, Regex, Regex]]] = {}

        def earlier(behind: Regex) -> Iterator[Regex]:
            for (before, after), term in body.items():
                for past, piece in self._also(contexts.backwards(term, behind), before):
                    if (past := contexts.representative(past)) is not EMPTY:
                        copies.setdefault(past, []).append((behind, after, piece))
                        yield past

        edges: dict[Sides, dict[Sides, Regex]] = {}

        def later(state: Sides) -> dict[Sides, Regex]:
            self.meter.spend(1, 16 * len(copies.get(state[0], ())))
            edges[state] = gathered(
                ((behind, contexts.representative(ahead)), piece)
                for behind, after, term in copies.get(state[0], ())
                for ahead, piece in self._also(contexts.forwards(term, state[1]), after)
                if contexts.representative(ahead) is not EMPTY
            )
            return edges[state]

        starts = [(past, FREE) for past in reachable([FREE], earlier)]
        ends = [state for state in reachable(starts, later) if state[0] is FREE]
        walks = Walks(edges, starts, ends, self.meter).between(low, high)
        return {(start[0], end[1]): term for (start, end), term in walks.items()}


_NAMES: dict[object, str] = {
    Look.AHEAD: "lookahead",
    Look.NOT_AHEAD: "negative lookahead",
    Look.BEHIND: "lookbehind",
    Look.NOT_BEHIND: "negative lookbehind",
}


def outside_assertion(written: WrittenPattern) -> tuple[str, int] | None:
    r"""The name and the position of an assertion that could depend on the text round a match, if any.

    The `\b` of `if\b` does. The lookahead of `"(?:(?!").)*"` does not, since it sees only what `.` reads.
    """
    outermost = [node for node in reachable([written.root], matched_parts) if node.assertion]
    if not outermost or _stays_inside(written.root, ()):
        return None
    # Bisect: find the half that looks outside when all the others are ignored.
    suspects = sorted(outermost, key=lambda node: node.start)
    while middle := len(suspects) // 2:
        is_cleared = _stays_inside(written.root, set(outermost).difference(suspects[:middle]))
        suspects = suspects[middle:] if is_cleared else suspects[:middle]
    (node,) = suspects
    return f"the {_NAMES.get(node.assertion, f'anchor {node.spelling}')}", node.start


def _stays_inside(root: Pattern, ignored: Container[Pattern]) -> bool:
    return all(
        all(is_empty(complement(side)) for side in sides) or any(map(is_empty, (*sides, term)))
        for sides, term in Resolver(ignored).cases(root).items()
    )
