"""Counted repeats: writing small ones out, so that the search can see into them, and counting again."""

from __future__ import annotations

from regalg.core.count_arithmetic import MAX_COUNT
from regalg.core.traversal import fold, reachable
from regalg.core.tree import Op
from regalg.simplification.laws.extended import PLUS
from regalg.simplification.terms.nodes import CONCAT, EPSILON, STAR, UNION, SearchTerm, SearchTerms, parts_of

# A body, and the fewest and most copies of it.
Run = tuple[SearchTerm, int, int | None]

_MOST_COPIES = 12
_LONGEST_BODY = 8


def unfolded(make: SearchTerms, term: SearchTerm) -> SearchTerm:
    """`term` with its small counts written out."""

    def unfold(part: SearchTerm, parts: list[SearchTerm]) -> SearchTerm:
        if part.counts:
            (low, high), body = part.counts, parts[0]
            if (high or low) <= _MOST_COPIES and (high or low) * body.size <= 4 * term.size + 24:
                extra = [make.star(body)] if high is None else [make.union(EPSILON, body)] * (high - low)
                return make.concat(*[body] * low, *extra)
        return make.rebuild(part, parts)

    return fold(term, parts_of, unfold)


class CountJoiner:
    """Joins copies into counts of the kind that `source` has: none, only `r⁺`, or any."""

    def __init__(self, make: SearchTerms, source: SearchTerm) -> None:
        self._make = make
        self._kinds = {part.counts for part in reachable([source], parts_of) if part.op is Op.REPEAT}

    def counted(self, term: SearchTerm) -> SearchTerm:
        return fold(term, parts_of, self._join) if self._kinds else term

    def _join(self, term: SearchTerm, parts: list[SearchTerm]) -> SearchTerm:
        term = self._make.rebuild(term, parts)
        self._make.work.done += 10 * len(parts)
        if term.op is CONCAT:
            return self._in_concat(term)
        if term.op is UNION:
            return self._in_union(term)
        if term.op is STAR:
            runs = [(part, self._run(part)) for part in term.parts[0].choices()]
            return self._make.star(self._make.union(*[run[0] if run[1] < 2 else part for part, run in runs]))
        return term

    def _run(self, term: SearchTerm) -> Run:
        if term.counts:
            return term.parts[0], *term.counts
        if loop := term.repeated():
            return self._make.union(*loop), 0, None if term.op is STAR else 1
        return term, 1, 1

    def _written(self, body: SearchTerm, low: int, high: int | None) -> SearchTerm | None:
        make = self._make
        if low < 2 and high == 1:
            return body if low else make.union(EPSILON, body)
        if (low, high) == (0, None):
            return make.star(body)
        if (high or low) > MAX_COUNT or (self._kinds == {PLUS} and (low, high) != PLUS):
            return None
        return make.opaque(Op.REPEAT, [body], (low, high))

    def _in_concat(self, term: SearchTerm) -> SearchTerm:
        kept: list[SearchTerm] = []
        for part in term.parts:
            kept.append(part)
            while self._merge_end(kept):
                pass
        return self._make.concat(*kept)

    def _merge_end(self, kept: list[SearchTerm]) -> bool:
        """Join the last factors of `kept` into one, in place, if they are copies of one body."""
        for right in range(1, min(len(kept), _LONGEST_BODY + 1)):
            body, low, high = self._run(self._make.concat(*kept[-right:]))
            for left in dict.fromkeys((1, len(body.factors()))):
                if left + right > len(kept):
                    continue
                other, more, most = self._run(self._make.concat(*kept[-right - left : -right]))
                if other is body and (
                    joined := self._written(body, low + more, high and most and high + most)
                ):
                    kept[-right - left :] = [joined]
                    return True
        return False

    def _in_union(self, term: SearchTerm) -> SearchTerm:
        by_body: dict[SearchTerm, list[tuple[int, int | None, SearchTerm]]] = {}
        for part in term.parts:
            if part is not EPSILON:
                body, low, high = self._run(part)
                by_body.setdefault(body, []).append((0 if low == 1 and term.nullable else low, high, part))
        parts = []
        for body, runs in by_body.items():
            runs.sort(key=lambda run: run[0])
            low, high, written = runs[0]
            for start, end, part in runs[1:]:
                widest = high and end and max(high, end)
                if (high is None or start <= high + 1) and (joined := self._written(body, low, widest)):
                    high, written = widest, joined
                else:
                    parts.append(written)
                    low, high, written = start, end, part
            parts.append((self._written(body, low, high) if written.op is Op.REPEAT else None) or written)
        joined = self._make.union(*parts)
        has_epsilon = any(self._run(part)[1] == 0 for part in parts)
        return joined if has_epsilon or EPSILON not in term.parts else self._make.union(EPSILON, joined)
