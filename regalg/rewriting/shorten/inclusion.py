"""Deciding quickly whether one part of a pattern matches all that another does.

Most such questions are answered "no" by a *sketch*: a language's least and greatest length, and the sets
of its letters, first letters, last letters and neighbouring pairs (the sets of Glushkov's construction).
`a+b` cannot lie within `a*c`, as its last letter is not among the other's. The rest go to `is_subset`.

Each assertion counts as a letter of its own. An equation that holds for any letter holds for an assertion
too, so whatever is proved here is exact, wherever in a pattern the parts stand.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from math import inf
from typing import NamedTuple

from regalg.budget import WorkBudget
from regalg.core import constructors as make
from regalg.core.charset import CharSet
from regalg.core.minterms import Minterms, bits
from regalg.core.terms import Regex
from regalg.core.traversal import fold
from regalg.decisions.questions import is_subset
from regalg.notations.python.from_terms import pattern_of_term
from regalg.notations.python.measured import FAIL, Maker, Measured
from regalg.patterns.tree import Kind, matched_parts

# Past this many sets, splitting them costs too much, and each counts as one letter.
_MOST_SETS = 1_000
# These keep the masks and the lengths of a sketch small numbers.
_SKETCH_WIDTH = 61
_LONGEST_TRACKED = 2**62
# Most proofs fail, so one may take only this many states more than its term has parts.
_STATES_PER_PROOF = 400


class Sketch(NamedTuple):
    """Facts that equal languages share. The masks hold letters modulo `_SKETCH_WIDTH`."""

    shortest: float
    longest: float
    letters: int = 0
    first: int = 0
    last: int = 0
    # The letters that stand side by side in some word.
    pairs: int = 0

    def then(self, other: Sketch) -> Sketch:
        return Sketch(
            self.shortest + other.shortest,
            self.longest + other.longest,
            self.letters | other.letters,
            self.first if self.shortest else self.first | other.first,
            other.last if other.shortest else self.last | other.last,
            self.pairs | other.pairs | _pairs(self.last, other.first),
        )

    def either(self, other: Sketch) -> Sketch:
        masks = [mine | theirs for mine, theirs in zip(self[2:], other[2:], strict=True)]
        return Sketch(min(self.shortest, other.shortest), max(self.longest, other.longest), *masks)

    def repeated(self, low: int, high: int | None) -> Sketch:
        longest = self.longest and self.longest * (high or inf)
        pairs = self.pairs if high == 1 else self.pairs | _pairs(self.last, self.first)
        shortest = min(self.shortest * low, _LONGEST_TRACKED)
        return Sketch(shortest, longest if longest < _LONGEST_TRACKED else inf, *self[2:5], pairs)

    def may_meet(self, other: Sketch) -> bool:
        """False if the two languages share no word but the empty one."""
        return bool(
            self.first & other.first
            and self.last & other.last
            and self.shortest <= other.longest
            and other.shortest <= self.longest
        )


def _pairs(before: int, after: int) -> int:
    return sum([after << letter * _SKETCH_WIDTH for letter in bits(before)])


class InclusionOracle:
    """Sketches and proofs for nodes whose classes are unions and differences of `sets`."""

    def __init__(self, maker: Maker, sets: Sequence[CharSet], budget: WorkBudget) -> None:
        self.maker = maker
        self.budget = budget
        # Terms here are over small codes, one for each minterm and each assertion, which is much faster.
        self._classes = Minterms(sets if len(sets) <= _MOST_SETS else ()).classes
        self._opaque: list[Measured] = []
        self._codes: dict[Measured, CharSet] = {}
        self._terms: dict[Measured, Regex] = {}
        self._sketches: dict[Measured, Sketch] = {}
        self._inclusions: dict[tuple[Regex, Regex], bool] = {}

    def sketch(self, node: Measured) -> Sketch:
        return self._sketches.get(node) or fold(node, matched_parts, self._sketch, self._sketches)

    def nullable(self, node: Measured) -> bool:
        """Whether the node matches the empty word wherever it stands."""
        return not self.sketch(node).shortest

    def term(self, node: Measured) -> Regex:
        """The node's language over the codes."""
        return fold(node, matched_parts, self._term, self._terms)

    def pattern(self, term: Regex) -> Measured:
        """The inverse of `term`, for a term without intersection or complement."""
        return pattern_of_term(term, self.maker, letters=self._decode)

    def within(self, part: Measured, whole: Measured) -> bool:
        """Whether every word of `part` was proved to be in `whole`."""
        sketch = self.sketch(whole)
        if sketch.either(self.sketch(part)) != sketch or not self.budget:
            return False
        terms = self.term(part), self.term(whole)
        if terms not in self._inclusions:
            self.budget.spend(60 + 8 * (terms[0].size + terms[1].size))
            verdict = self.budget.attempt(_STATES_PER_PROOF + terms[0].size, lambda: is_subset(*terms))
            self._inclusions[terms] = bool(verdict)
        return self._inclusions[terms]

    def same(self, one: Measured, other: Measured) -> bool:
        return self.sketch(one) == self.sketch(other) and self.within(one, other) and self.within(other, one)

    def _code(self, leaf: Measured) -> CharSet:
        if leaf not in self._codes:
            chars = leaf.chars
            if leaf.is_class and self._classes:
                self.budget.spend(len(self._classes) // 8)
                codes = [
                    code for code, members in enumerate(self._classes) if chr(members.bounds[0]) in chars
                ]
            else:
                codes = [len(self._classes) + len(self._opaque)]
                self._opaque.append(leaf)
            self._codes[leaf] = CharSet.of(map(chr, codes))
        return self._codes[leaf]

    def _decode(self, codes: Iterable[str]) -> Measured:
        count, numbers = len(self._classes), list(map(ord, codes))
        chars = CharSet.union_of(self._classes[number] for number in numbers if number < count)
        others = [self._opaque[number - count] for number in numbers if number >= count]
        return self.maker.choice([self.maker.chars(chars), *others] if chars else others)

    def _sketch(self, node: Measured, parts: list[Sketch]) -> Sketch:
        self.budget.spend(1 + len(parts))
        if _is_leaf(node):
            mask = sum({1 << ord(code) % _SKETCH_WIDTH for code in self._code(node)})
            return Sketch(1, 1, mask, mask, mask)
        if node.kind is Kind.REPEAT:
            return parts[0].repeated(node.low, node.high)
        if node.kind is Kind.CHOICE:
            return reduce(Sketch.either, parts)
        return reduce(Sketch.then, parts) if parts else Sketch(0, 0)

    def _term(self, node: Measured, parts: list[Regex]) -> Regex:
        self.budget.spend(2 + 3 * len(parts))
        if _is_leaf(node):
            return make.EMPTY if node is FAIL else make.chars(self._code(node))
        if node.kind is Kind.REPEAT:
            return make.repeat(parts[0], node.low, node.high)
        return make.union(*parts) if node.kind is Kind.CHOICE else make.concat(*parts)


def _is_leaf(node: Measured) -> bool:
    return node.kind is Kind.CHARS or node.assertion is not None
