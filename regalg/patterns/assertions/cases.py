"""Concatenation, negation and repetition on cases. The package's docstring says what a case is."""

from __future__ import annotations

from collections.abc import Iterator

from regalg.budget import Meter
from regalg.core.constructors import EMPTY, EPSILON, EVERYTHING, complement, concat, intersection, repeat
from regalg.core.structure import factors
from regalg.core.terms import Complement, Regex
from regalg.core.traversal import reachable
from regalg.patterns.assertions.bounded_walks import Walks
from regalg.patterns.assertions.joining import either, gathered
from regalg.patterns.assertions.residuals import END, FREE, Residuals

# The context before and the context after.
Sides = tuple[Regex, Regex]
Cases = dict[Sides, Regex]

ANYWHERE: Sides = (FREE, FREE)


class CaseAlgebra:
    """The operators. One instance serves one pattern, and meters all the work on it."""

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
        if body.keys() <= {ANYWHERE}:
            return gathered([(ANYWHERE, repeat(body.get(ANYWHERE, EMPTY), low, high))])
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
