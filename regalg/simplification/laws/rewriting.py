"""Applying the laws that shrink a term, from the leaves up, until none applies."""

from __future__ import annotations

from typing import NamedTuple

from regalg.simplification.laws import named as laws
from regalg.simplification.laws.named import Reason
from regalg.simplification.laws.shrinking import (
    Replacement,
    shrink_concat,
    shrink_extended,
    shrink_star,
    shrink_union,
)
from regalg.simplification.terms.nodes import CONCAT, EMPTY, EPSILON, STAR, UNION, SearchTerm, SearchTerms

LEAST_LAW_WORK = 300_000


class Route(NamedTuple):
    """A linked list of moves. For `reason`, `previous.term` became `moved`, and by the laws then `term`."""

    term: SearchTerm
    moved: SearchTerm = EMPTY
    reason: Reason = laws.THROUGHOUT
    previous: Route | None = None

    def moves(self) -> list[Route]:
        """The routes that end in each move of this one, first to last."""
        found, route = [], self
        while route.previous:
            found.append(route)
            route = route.previous
        return found[::-1]


class Rewriter:
    """Remembers the normal form of everything that it has seen."""

    def __init__(self, make: SearchTerms) -> None:
        self.make = make
        self._normal: dict[SearchTerm, SearchTerm] = {EMPTY: EMPTY, EPSILON: EPSILON}

    def step(self, term: SearchTerm) -> Replacement | None:
        """One law at the root of `term`, whose parts are normal."""
        make = self.make
        make.work.done += 4 + 2 * len(term.parts)
        if term.op is CONCAT:
            return shrink_concat(make, term)
        if term.op is UNION:
            step = shrink_union(make, term)
        else:
            step = shrink_star(make, term) if term.op is STAR else None
        return step or (None if make.is_transparent(term) else shrink_extended(make, term))

    def follow(self, route: Route, reason: Reason, moved: SearchTerm) -> Route:
        return Route(self.normal(moved), moved, reason, route)

    def normal(self, root: SearchTerm, allowance: int = LEAST_LAW_WORK) -> SearchTerm:
        """`root` after the laws, or after as many as the work in `allowance` and the timeout permit."""
        known, make, work = self._normal, self.make, self.make.work
        assured, limit = work.done + LEAST_LAW_WORK, work.done + allowance
        becomes: dict[SearchTerm, SearchTerm] = {}
        stack = [root]
        while stack:
            term = stack[-1]
            if term in known:
                stack.pop()
            elif term in becomes:
                known[term] = known[becomes[term]]
            elif waiting := [part for part in term.parts if part not in known]:
                stack += waiting
            else:
                parts = tuple([known[part] for part in term.parts])
                work.done += 3
                has_work = work.done < assured or (work.done < limit and not work.is_late)
                if parts != term.parts:
                    becomes[term] = make.rebuild(term, parts)
                elif has_work and (step := self.step(term)):
                    becomes[term] = step[1]
                else:
                    known[term] = term
                    continue
                stack.append(becomes[term])
        return known[root]
