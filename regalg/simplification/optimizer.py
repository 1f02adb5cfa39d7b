"""The plan of a search: which methods get a turn on a form and on its parts, and with how much work."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from random import Random

from regalg.core.traversal import postorder
from regalg.simplification import catalogue, laws
from regalg.simplification.forms import Form, Forms
from regalg.simplification.languages import Language, Languages, is_searchable
from regalg.simplification.laws import Reason
from regalg.simplification.orders import Orders
from regalg.simplification.rebuilding import Rebuilder
from regalg.simplification.rewriting import Rewriter, Route
from regalg.simplification.search import Search

_LARGEST_EXERCISE = 40


class Optimizer:
    def __init__(self, make: Forms) -> None:
        self.make, self.work = make, make.work
        self.rewriter = Rewriter(make)
        self.languages = Languages(make.work)
        self.random = Random(0)
        self._smallest: dict[Language, tuple[Reason, Form] | None] = {}

    def bound(self, language: Language) -> tuple[int, Form | None]:
        """The least size that the catalogue allows for the language, and its entry if it has one."""
        listed = catalogue.look_up(self.make, self.languages, language)
        return listed.size if listed else catalogue.least_size_outside(len(language.letters)), listed

    def improve(self, route: Route) -> Route | None:
        """The best route from a normal form, or None if its language is too large to work with."""
        form = route.form
        language = self.languages.of(form) if is_searchable(form) else None
        if language is None:
            return None
        search, work = Search(self.rewriter, self.languages, route, language), self.work
        floor, listed = self.bound(language)
        search.floor = 0 if self.make.has_classes else floor
        with work.at_most(min(work.left, 40 * form.size**3)):
            if form.size <= _LARGEST_EXERCISE:
                with work.at_most(min(work.left / 10, 20_000)):
                    search.by_laws()
            if listed:
                search.offer(self.rewriter.follow(search.best, laws.CATALOGUED, listed))
            self._search(search, language)
        return search.best

    def _search(self, search: Search, language: Language) -> None:
        work, start = self.work, search.best
        found = []
        if search.is_over:
            return
        if start.form.size > 8 * len(language.rows):
            for reason, form in self._rebuilt(language, 2, work.left / 20, start.form.size):
                found.append(search.offer(self.rewriter.follow(start, reason, form)))
        with work.at_most(work.left * 0.6):
            found.append(search.descend(search.best))
        with work.at_most(work.left * 0.3):
            self._improve_parts(search)
        with work.at_most(work.left * 0.3):
            search.explore([search.best])
        with work.at_most(work.left * 0.6):
            for reason, form in self._rebuilt(language, 1000, 3000, search.best.form.size):
                if search.is_over:
                    break
                if form.size < 2 * search.best.form.size + 10:
                    found.append(search.descend(self.rewriter.follow(start, reason, form)))
        search.explore([search.best, *found])

    def _rebuilt(
        self, language: Language, count: int, each: float, size: int
    ) -> Iterator[tuple[Reason, Form]]:
        """The best form from each of up to `count` automata that might give one below `size`."""
        if len(language.rows) > 3 * size:
            return
        misses = 0
        for reason, graph in islice(Rebuilder(self.make, language, self.random).graphs(), count):
            if (
                sum(label.size + 1 for row in graph.values() for label in row.values() if label.size)
                > 1.5 * size + 4
            ):
                misses += 1
                if misses > 5:
                    return
                continue
            orders = Orders(self.rewriter, graph, self.random)
            with self.work.at_most(each):
                orders.search()
            yield from ((reason, form) for form in orders.ranked()[:1])

    def _improve_parts(self, search: Search) -> None:
        """Put the smallest form known for its own language in place of each part."""
        seen: set[Form] = set()
        while not search.is_over:
            whole = search.best.form
            for part, _ in postorder(whole, lambda form: () if form.mask else form.parts, seen):
                if part is whole or self.work.spent:
                    return
                seen.add(part)
                if (better := self._smallest_for(part)) and better[1].size < part.size:
                    search.offer(
                        self.rewriter.follow(
                            search.best, better[0], self.make.substitute(whole, {part: better[1]})
                        )
                    )
                    break

    def _smallest_for(self, part: Form) -> tuple[Reason, Form] | None:
        if (
            part.mask
            or part.size < 2 * part.letters.bit_count() + 4
            or not (language := self.languages.of(part))
        ):
            return None
        if language not in self._smallest:
            if listed := catalogue.look_up(self.make, self.languages, language):
                self._smallest[language] = laws.CATALOGUED, listed
            else:
                rebuilt = self._rebuilt(language, 4, 500, part.size) if len(language.rows) < 12 else ()
                self._smallest[language] = min(rebuilt, key=lambda entry: entry[1].size, default=None)
        return self._smallest[language]
