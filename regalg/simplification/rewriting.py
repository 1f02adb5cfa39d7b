"""Applying the laws that shrink a form, from the leaves up, until none applies."""

from __future__ import annotations

from typing import NamedTuple

from regalg.core.tree import Op
from regalg.simplification import laws
from regalg.simplification.forms import CONCAT, EMPTY, EPSILON, STAR, UNION, Form, Forms
from regalg.simplification.laws import Reason
from regalg.simplification.star_laws import Step, shrink_concat, shrink_star
from regalg.simplification.union_laws import shrink_union


class Route(NamedTuple):
    """How a search came to `form`: for `reason`, the form of `previous` became `moved`; then the laws."""

    form: Form
    moved: Form = EMPTY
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

    def __init__(self, make: Forms) -> None:
        self.make = make
        self._normal: dict[Form, Form] = {EMPTY: EMPTY, EPSILON: EPSILON}

    def step(self, form: Form) -> Step | None:
        """One law at the root of `form`, whose parts are normal."""
        make = self.make
        make.work.done += 4 + 2 * len(form.parts)
        if form.op is CONCAT:
            return shrink_concat(make, form)
        if form.op is UNION:
            return shrink_union(make, form)
        if form.op is STAR:
            return shrink_star(make, form)
        if form.op is Op.COMPLEMENT and form.parts[0].op is Op.COMPLEMENT:
            return laws.DOUBLE_COMPLEMENT, form.parts[0].parts[0]
        return _shrink_intersection(make, form) if form.op is Op.INTERSECTION else None

    def follow(self, route: Route, reason: Reason, moved: Form) -> Route:
        return Route(self.normal(moved), moved, reason, route)

    def normal(self, root: Form, *, budgeted: bool = False) -> Form:
        """`root` after all the laws. If `budgeted`, no law applies once the work is spent."""
        known, make = self._normal, self.make
        becomes: dict[Form, Form] = {}
        stack = [root]
        while stack:
            form = stack[-1]
            if form in known:
                stack.pop()
            elif form in becomes:
                known[form] = known[becomes[form]]
            elif waiting := [part for part in form.parts if part not in known]:
                stack += waiting
            else:
                parts = tuple([known[part] for part in form.parts])
                make.work.done += 3
                if parts != form.parts:
                    becomes[form] = make.rebuild(form, parts)
                elif not (budgeted and make.work.spent) and (step := self.step(form)):
                    becomes[form] = step[1]
                else:
                    known[form] = form
                    continue
                stack.append(becomes[form])
        return known[root]


def _shrink_intersection(make: Forms, form: Form) -> Step | None:
    present = set(form.parts)
    if EMPTY in present:
        return laws.EMPTY_CONJUNCT, EMPTY
    negated = [part for part in form.parts if part.op is Op.COMPLEMENT]
    if any(part.parts[0] in present for part in negated):
        return laws.CONTRADICTION, EMPTY
    if len(negated) < 2:
        return None
    neither = make.opaque(Op.COMPLEMENT, [make.union(*[part.parts[0] for part in negated])])
    return laws.DE_MORGAN_INTERSECTION, make.opaque(Op.INTERSECTION, [neither, *present.difference(negated)])
