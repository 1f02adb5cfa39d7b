"""Large counts, which act like stars until the text outgrows them. All their treatment is here.

`(a{1,50}){1,50}b` is linear in the limit, but takes years on 60 letters. So a pattern is first analysed with
its large counts *starred*: their upper bounds are dropped. What a bound forbade is put behind an assertion
that may fail, so the starred pattern has all the paths of the real one.

1. The growth in the limit is linear if the starred growth is. Otherwise the counts are written out as copies.
   *Oversized* ones stay starred.
2. If the starred pattern grows faster than that, the real one's steps on its attack string are counted, for a
   few n. Where they are too many, the starred growth is the answer. This trial explains best, but may miss.
3. So what is still linear needs a bound from `short_texts`: on the tree, or on the real paths.
"""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property, partial
from math import log

import attrs

from regalg.budget import Meter
from regalg.core.traversal import fold, postorder
from regalg.errors import LimitError
from regalg.patterns.cost.backtracker import UNSURE_LOOKAHEAD, Backtracker
from regalg.patterns.cost.bounds import GrowthBounds, as_obstacle
from regalg.patterns.cost.growth import EXPONENTIAL, LINEAR, Growth
from regalg.patterns.cost.short_texts import MOST_STEPS, has_few_choices, reach
from regalg.patterns.tree import (
    LOOKBEHINDS,
    Greed,
    Kind,
    Pattern,
    WrittenPattern,
    is_nullable,
    nodes_of,
    with_parts,
)

# Counts are oversized if they would be written out to more positions than this.
_MOST_POSITIONS = 3000
# A count is large if it makes so many copies, together with those around and inside it: `(a{1,4}){1,4}` does.
_MANY_COPIES = 12
# A starred count of one letter keeps a lower bound up to this. Without it, `^(?:a{20,5000})+$` is unknown.
_LONGEST_KEPT_RUN = 100
# The trial also takes these n if growth is exponential, as `(?:a{1,4}){1,12}b` needs.
_FEW_PUMPS = (16, 32, 64)
# Longer texts would use up the trial's work, as for `a{1,1000000}a{1,99}a{1,99}b`.
_MOST_PUMPED_LETTERS = 4000

_TOO_LARGE = "a count is too large to write out"


class LargeCounts:
    """The `large` counts of one pattern, which include the oversized. Each analysis adds to `meters`."""

    def __init__(self, pattern: WrittenPattern) -> None:
        self._pattern = pattern
        self.meters: list[Meter] = []
        root, nodes = pattern.root, nodes_of(pattern.root)
        self._has_stars = any(node.high is None for node in nodes)
        has_counts = any(_copies(node) > 1 for node in nodes)
        self._oversized = _oversized_counts(root) if has_counts else []
        self.large = list(dict.fromkeys((*_large_counts(root), *self._oversized))) if has_counts else []

    def is_plainly_linear(self, function: str) -> bool:
        return not (self._has_stars or self._oversized) and has_few_choices(self._pattern.root, function)

    def starred_bounds(self, function: str) -> GrowthBounds:
        return self._bounds(function, self.large)

    def starred_engine(self, function: str) -> Backtracker:
        return Backtracker(self._starred_root, self._pattern.search_starts, function, self._new_meter())

    def growth(self, starred: GrowthBounds) -> Growth:
        """The growth of the real pattern."""
        function, root = starred.function, self._pattern.root
        if starred.upper_bound == LINEAR and (has_few_choices(root) or has_few_choices(self._starred_root)):
            return Growth(function)
        has_copies = len(self.large) > len(self._oversized)
        real = self._bounds(function, self._oversized) if has_copies else starred
        is_quick = partial(real.is_quick, self.large, reach(root))
        if real.upper_bound == LINEAR and (has_few_choices(root) or is_quick()):
            return Growth(function)
        growth = self._written_out(real, starred) if has_copies else real.growth()
        if not growth.is_linear or (real.upper_bound > LINEAR and is_quick()):
            return self._unless_altered(growth)
        # Two loops that share a text would take a thousand letters to be slow.
        degree = starred.upper_bound if starred.upper_bound > 2 else EXPONENTIAL
        return self._unless_altered(real.on_short_texts(reach(root), degree))

    @cached_property
    def _starred_root(self) -> Pattern:
        return _starred(self._pattern.root, self.large)

    def _unless_altered(self, growth: Growth) -> Growth:
        # Without its lower bound, `a{5000}` is `a+`. That shows what a search for it costs, but it gives
        # `(a{5000})+` paths that it lacks.
        altered = [count for count in self._oversized if not _keeps_its_low(count)]
        if growth.is_slow and altered and not (growth.is_from_searching and list(growth.counts) == altered):
            return Growth(growth.function, upper_bound=growth.upper_bound, obstacle=_TOO_LARGE)
        if growth.degree < growth.upper_bound and not growth.obstacle and self._oversized:
            return attrs.evolve(growth, obstacle=_TOO_LARGE)
        return growth

    def _bounds(self, function: str, counts: list[Pattern]) -> GrowthBounds:
        tree = _starred(self._pattern.root, counts)
        return GrowthBounds(self._pattern, tree, counts, function, self._new_meter())

    def _new_meter(self) -> Meter:
        self.meters.append(Meter("finding the cost"))
        return self.meters[-1]

    def _written_out(self, real: GrowthBounds, starred: GrowthBounds) -> Growth:
        """The growth with the counts written out, unless the trial finds that they act like stars."""
        # Whether the starred growth is slow already on a text as long as the largest count.
        counts_matter = starred.upper_bound * log(max(map(_copies, self.large))) >= log(MOST_STEPS)
        known = real.growth(exactly=False)
        if counts_matter and starred.upper_bound > known.degree:
            # The exact degree is dear, and what it showed of stars might not hold of the counts.
            suspected = starred.growth(exactly=False)
            if suspected.degree > known.degree and (found := self._trial(real, known, suspected)):
                return found
        return known if known.degree == known.upper_bound else real.growth()

    def _trial(self, real: GrowthBounds, known: Growth, suspected: Growth) -> Growth | None:
        """Count the `real` pattern's steps on the attack string of the starred one, `suspected`.

        That growth is the answer if they are many, and more than the real pattern's `known` degree accounts
        for. If they are few, there is no answer.
        """
        if real.engine is None:
            return None
        # A count outside the loops can still bound them, as in `(?=.{1,254}$)`.
        suspected = attrs.evolve(suspected, counts=suspected.counts or tuple(self.large))
        upper_bound = max(suspected.degree, known.upper_bound)
        # On texts that anyone can wait for, a degree as high as a large count is exponential growth.
        degree = int(known.degree) if known.degree < _MANY_COPIES else 0
        real.engine.charge_to(self._new_meter())
        try:
            for text in _trial_texts(suspected):
                enough = max(MOST_STEPS, len(text) ** degree)
                if len(text) >= real.engine.shortest and real.engine.count_steps(text, enough) > enough:
                    return attrs.evolve(suspected, upper_bound=upper_bound)
        except LimitError as error:
            return attrs.evolve(known, upper_bound=upper_bound, obstacle=as_obstacle(error))
        return None


def _trial_texts(growth: Growth) -> list[str]:
    """Attack strings about as long as the counts, and for exponential growth, some short ones first."""
    assert growth.slow is not None
    parts, count = growth.slow.parts, max(map(_copies, growth.counts))
    pumped = sum(len(pump) for _, pump in parts)
    # A count may bound the whole text, or each pump by itself.
    lengths = (count * 3 // 4, count * len(parts))
    sizes = [min(length, _MOST_PUMPED_LETTERS) // pumped for length in lengths]
    short = _FEW_PUMPS if growth.degree == EXPONENTIAL else ()
    texts = map(growth.slow.text, (*short, *sizes))
    return [text for text in texts if len(text) <= 2 * _MOST_PUMPED_LETTERS]


def _large_counts(root: Pattern) -> list[Pattern]:
    """The counts that make many copies, with those around and inside them."""
    nodes = [node for node, _ in postorder(root, _parts)]
    inside: dict[Pattern, int] = {}
    for node in nodes:
        own = 1 if node.kind is Kind.REPEAT and _is_plain_run(node) else _copies(node)
        inside[node] = own * max((inside[part] for part in _parts(node)), default=1)
    around = {root: 1}
    for node in reversed(nodes):
        around.update(dict.fromkeys(_parts(node), min(around[node] * _copies(node), _MANY_COPIES)))
    return [
        node
        for node in nodes
        if _copies(node) > 1 and around[node] * inside[node] >= _MANY_COPIES and not _is_plain_run(node)
    ]


def _is_plain_run(repeat: Pattern) -> bool:
    """Whether it is like `x{32}` or `x{8,}`, whose count offers no choice."""
    fixed = repeat.high in (None, repeat.low)
    return fixed and repeat.body.kind is Kind.CHARS and repeat.low <= _MOST_POSITIONS


def _oversized_counts(root: Pattern) -> list[Pattern]:
    """The largest counts, as many as must be starred for the rest to be written out."""
    counts = sorted((node for node, _ in postorder(root, _parts) if _copies(node) > 1), key=_copies)
    allowed = _positions(root, set(counts)) + _MOST_POSITIONS
    chosen: list[Pattern] = []
    while _positions(root, set(chosen)) > allowed:
        # Counts of one size go together, so that this takes few rounds.
        size = _copies(counts[-1])
        while counts and _copies(counts[-1]) == size:
            chosen.append(counts.pop())
    return chosen


def _positions(root: Pattern, starred: set[Pattern]) -> int:
    def size(node: Pattern, parts: list[int]) -> int:
        return max(1, sum(parts)) * (1 if node in starred else _copies(node))

    return fold(root, _parts, size)


def _starred(root: Pattern, counts: Collection[Pattern]) -> Pattern:
    """The tree with these counts starred. Every node keeps its span."""
    chosen = set(counts)

    def rebuilt(node: Pattern, parts: list[Pattern]) -> Pattern:
        if node in chosen:
            return _as_star(node, parts[0])
        return with_parts(node, parts) if parts else node

    return fold(root, _parts, rebuilt) if chosen else root


def _as_star(repeat: Pattern, body: Pattern) -> Pattern:
    """`x{2}(?:Ux)*` for `x{2,50}`, and `x(?:Ux)*U` for `x{5000}`, where U is the assertion that may fail."""

    def spanning(kind: Kind, *parts: Pattern) -> Pattern:
        return Pattern(kind, repeat.start, repeat.end, parts)

    low = repeat.low if _keeps_its_low(repeat) else 1
    again = spanning(Kind.SEQUENCE, UNSURE_LOOKAHEAD, body)
    if low < repeat.low and is_nullable(body):
        # A required iteration may be empty, so any one of several can read the next letter.
        again = spanning(Kind.CHOICE, again, again)
    parts = [
        attrs.evolve(repeat, parts=(body,), low=low, high=low),
        attrs.evolve(repeat, parts=(again,), low=0, high=None),
    ]
    if low < repeat.low:
        parts.append(UNSURE_LOOKAHEAD)
    whole = spanning(Kind.SEQUENCE, *parts)
    return spanning(Kind.ATOMIC, whole) if repeat.greed is Greed.POSSESSIVE else whole


def _keeps_its_low(repeat: Pattern) -> bool:
    """Whether a count, once starred, still asks for all the copies that it must have."""
    most = _LONGEST_KEPT_RUN if repeat.body.kind is Kind.CHARS else _MANY_COPIES - 1
    return repeat.low <= most and repeat.low != repeat.high


def _parts(node: Pattern) -> tuple[Pattern, ...]:
    """A lookbehind is left whole, since it must keep its width."""
    return () if node.assertion in LOOKBEHINDS else node.parts


def _copies(node: Pattern) -> int:
    """How many copies of its body a node is written out to."""
    return max(1, node.low, node.high or 0)
