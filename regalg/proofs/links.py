"""Writing down the step between two formulas that are one law apart."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Iterator
from functools import cache
from typing import NamedTuple

from regalg.proofs.bidirectional import Neighbours
from regalg.proofs.formulas import CHARS, STAR, Formula, Formulas, Put, alternatives, parts_within, tree_for
from regalg.proofs.rules import Application, OrientedLaw, Where, all_rules, applied
from regalg.simplification.laws import named as laws
from regalg.simplification.laws.named import CITABLE
from regalg.simplification.steps import Rewrite

_PLACE_IN_TABLE = {law: place for place, law in enumerate(CITABLE)}


class Link(NamedTuple):
    """A step, whose `after` is a node of its `whole`, and that line as a formula."""

    step: Rewrite
    line: Formula


class Linker:
    def __init__(self, make: Formulas) -> None:
        self._make = make
        self._applications: Callable[[Formula], list[Application]] = cache(
            lambda part: list(all_rules().at_root(make, part))
        )
        self.by_one_law = Neighbours(
            make, lambda part: [[applied(make, part, at)] for at in self._applications(part)]
        )
        self._hole = make.make(CHARS, (), "hole")

    def link(self, start: Formula, end: Formula, *, anywhere: bool = False) -> Link | None:
        """The plainest law that leads from `start` to `end`.

        Unless told to look `anywhere`, it looks only in the parts of which the other line has fewer copies.
        That misses a change that makes its surroundings like the part that was changed.
        """
        self._make.spend(start.weight + end.weight)
        ours, theirs = (Counter(part.key for part in parts_within(line)) for line in (start, end))
        found = [(*way, False) for way in self._ways(start, end, ours if anywhere else ours - theirs)]
        found += [(*way, True) for way in self._ways(end, start, theirs if anywhere else theirs - ours)]
        if not found:
            return None
        part, put, at, is_undone = min(found, key=lambda way: _PLACE_IN_TABLE.get(way[2].rule.law, 0))
        taken = self._make.make(part.op, at.taken) if at.head or at.tail else part
        before, after = (at.result, taken) if is_undone else (taken, at.result)
        if is_undone:
            before = next((inner for inner in parts_within(start) if inner.key == before.key), before)
        after = self._in_order_of(before, after)
        context = put(applied(self._make, part, at, self._hole))
        rule = at.rule._replace(backwards=at.rule.backwards != is_undone)
        return Link(
            self._step(rule, at.where, context, before, after), put(applied(self._make, part, at, after))
        )

    def reordering(self, start: Formula, end: Formula) -> Iterator[Rewrite]:
        """Steps by commutativity, between formulas that differ in nothing else."""
        make = self._make
        while start is not end:
            pairs = zip(make.places(start), make.places(end), strict=True)
            part, put, model = next(
                (*ours, model) for ours, (model, _) in pairs if _keys(ours[0]) != _keys(model)
            )
            keys, wanted = _keys(part), _keys(model)
            first = next(index for index, key in enumerate(keys) if key != wanted[index])
            moved = keys.index(wanted[first], first)
            r, s = make.union(*part.parts[first:moved]), part.parts[moved]
            head, tail = part.parts[:first], part.parts[moved + 1 :]
            rule = OrientedLaw(laws.COMMUTATIVITY, make.union(r, s), make.union(s, r))
            context = put(make.union(*head, self._hole, *tail))
            yield self._step(rule, {"r": r, "s": s}, context, rule.source, rule.target)
            start = put(make.union(*head, s, r, *tail))
            make.spend(start.weight)

    def _ways(
        self, start: Formula, end: Formula, among: Container[int]
    ) -> Iterator[tuple[Formula, Put, Application]]:
        for part, put in self._make.places(start, among=among):
            for at in self._applications(part):
                if put(applied(self._make, part, at)).key == end.key:
                    yield part, put, at

    def _in_order_of(self, before: Formula, after: Formula) -> Formula:
        """`after` with its alternatives where the reader last saw them, and not where the law has them."""
        if kept := next((part for part in parts_within(before) if part.key == after.key), None):
            return kept
        if before.op is not STAR or after.op is not STAR:
            return after
        old = alternatives(before.parts[0])
        places = {part.key: place for place, choice in enumerate(old) for part in parts_within(choice)}
        places.update({choice.key: place for place, choice in reversed(list(enumerate(old)))})
        new = sorted(alternatives(after.parts[0]), key=lambda choice: places.get(choice.key, len(old)))
        return self._make.star(*new)

    def _step(
        self, rule: OrientedLaw, where: Where, context: Formula, before: Formula, after: Formula
    ) -> Rewrite:
        values = {name: tree_for(value) for name, value in where.items()}
        changed = tree_for(after)
        whole = tree_for(context, {self._hole: changed})
        return Rewrite(
            *rule.law, tree_for(before), changed, whole, dict(sorted(values.items())), rule.backwards
        )


def _keys(formula: Formula) -> list[int]:
    return [part.key for part in formula.parts]
