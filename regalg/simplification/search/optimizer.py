"""The plan of a search: which methods get a turn on a term and on its parts, and with how much work.

The laws go first, then the catalogue. If neither reaches the catalogue's lower bound, local search takes
turns with rebuilding the whole and its parts from small automata, for as long as any of them gains.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from random import Random

from regalg.automata.canonical import renumbered
from regalg.automata.dfa import DFA
from regalg.core.minterms import bits
from regalg.simplification.catalogue import lookup as catalogue
from regalg.simplification.laws import named as laws
from regalg.simplification.laws.rewriting import Rewriter, Route
from regalg.simplification.laws.shrinking import Replacement
from regalg.simplification.search.local_search import LocalSearch, search_by_laws
from regalg.simplification.search.places import Place, occurrences
from regalg.simplification.synthesis.elimination_order import Graph, OrderSearch
from regalg.simplification.synthesis.small_automata import SmallAutomata
from regalg.simplification.terms.glushkov import Glushkov, MinimalDFA, is_searchable, letters_of
from regalg.simplification.terms.nodes import SearchTerm, SearchTerms

_LARGEST_EXERCISE = 40
_MOST_WORK_BY_LAWS = 25_000
# A smaller term gets less than the whole budget, in proportion to the square of its size.
_SIZE_FOR_FULL_BUDGET = 55
# With this many symbols to each state of its DFA, a term is rebuilt before it is searched.
_SYMBOLS_PER_STATE_WHEN_INFLATED = 8
# From this size on, rebuilding the parts gains more than any other method.
_LARGE = 150
_SMALLEST_GROUPED = 12
_FEW_STATES = 12
_MOST_USELESS_AUTOMATA = 5


class Optimizer:
    """The tools of one simplification, and what they have learnt."""

    def __init__(self, make: SearchTerms) -> None:
        self.make, self.work = make, make.work
        self.rewriter = Rewriter(make)
        self.glushkov = Glushkov(make.work)
        self.random = Random(0)
        self._smallest: dict[MinimalDFA, Replacement | None] = {}

    def bound(self, language: MinimalDFA) -> tuple[int, SearchTerm | None]:
        """The least size that the catalogue allows for the language, and its entry if it has one."""
        listed = catalogue.look_up(self.make, self.glushkov, language)
        return listed.size if listed else catalogue.least_size_outside(len(letters_of(language))), listed

    def by_laws(self, route: Route, floor: int) -> Route:
        """The laws get the first turn on an exercise, so that they explain any result that they can reach."""
        if route.term.size <= _LARGEST_EXERCISE:
            with self.work.at_most(min(self.work.left / 10, _MOST_WORK_BY_LAWS)):
                return search_by_laws(self.rewriter, route, floor)
        return route

    def improve(self, route: Route) -> Route | None:
        """The best way on from `route`, or None if its language is too large to work with."""
        language = self.glushkov.dfa(route.term) if is_searchable(route.term) else None
        if language is None:
            return None
        search, work = LocalSearch(self.rewriter, self.glushkov, route, language), self.work
        floor, listed = self.bound(language)
        search.floor = 0 if self.make.has_classes else floor
        with work.at_most(work.left):
            search.offer(self.by_laws(route, search.floor))
            if listed and not search.is_over:
                # An inclusion that reaches the same size explains more than the catalogue does.
                with work.at_most(min(work.left / 4, _MOST_WORK_BY_LAWS)):
                    search.descend(search.best)
                search.offer(self.rewriter.follow(route, laws.CATALOGUED, listed))
            if not search.is_over:
                self._search(search, language)
        return search.best

    def through_nfas(self, route: Route, dfa: DFA) -> Route:
        """For a term too large to search whose minimal DFA is known: a small NFA may do far better."""
        masks = [self.make.chars(chars).mask for chars in dfa.classes]
        if not dfa.final or not all(masks[column] for row in dfa.rows for column in row):
            return route
        rows = [
            dict(sorted((a, to) for column, to in row.items() for a in bits(masks[column])))
            for row in dfa.rows
        ]
        language = renumbered(rows, [state in dfa.final for state in range(len(rows))], dfa.entry)
        best = route
        for reason, graph in islice(SmallAutomata(self.make, language, self.random).graphs(), 4):
            if 3 * len(graph) <= 2 * len(rows) and len(graph) ** 3 <= self.work.left:
                term = self.ordered(graph, route.term.size, self.work.left / 4)
                if term.size < best.term.size:
                    best = self.rewriter.follow(route, reason, term)
        return best

    def ordered(self, graph: Graph, rival: int, allowance: float) -> SearchTerm:
        return OrderSearch(self.rewriter, graph, self.random).best(rival, allowance)

    def _search(self, search: LocalSearch, language: MinimalDFA) -> None:
        """Descend once, then go round the slower methods while they gain. The shares were found by trial."""
        work, start, allowance = self.work, search.best, self.work.left
        found: list[Route] = []
        if start.term.size > _SYMBOLS_PER_STATE_WHEN_INFLATED * len(language.rows):
            each = allowance * min(0.12, (len(language.rows) / 25) ** 3)
            for step in islice(self._rebuilt(language, start.term.size, each), 2):
                found.append(search.offer(self.rewriter.follow(start, *step)))
        with work.at_most(work.left * (0.1 if found else 0.7)):
            found.append(search.descend(search.best))
        reached = None
        while not search.is_over and search.best is not reached:
            reached = search.best
            with work.at_most(allowance * min(1, reached.term.size / _SIZE_FOR_FULL_BUDGET) ** 2):
                with work.at_most(work.left * (0.8 if reached.term.size >= _LARGE else 0.4)):
                    self._improve_parts(search, allowance)
                with work.at_most(work.left * 0.4):
                    search.explore([search.best])
                with work.at_most(work.left * 0.6):
                    for step in self._rebuilt(language, search.best.term.size, allowance / 250):
                        if search.is_over:
                            break
                        # A larger start often descends further, but a far larger one seldom.
                        if step[1].size < 1.1 * search.best.term.size + 25:
                            found.append(search.descend(self.rewriter.follow(start, *step)))
                search.explore([search.best, *found])

    def _rebuilt(self, language: MinimalDFA, size: int, each: float) -> Iterator[Replacement]:
        """The best term from each automaton that might give one below `size`, with work `each` for orders."""
        if len(language.rows) > 3 * size:
            return
        useless = 0
        for reason, graph in SmallAutomata(self.make, language, self.random).graphs():
            written = sum(label.size + 1 for row in graph.values() for label in row.values() if label.size)
            if written > 1.5 * size + 4 or len(graph) ** 2 > self.work.left:
                useless += 1
                if useless > _MOST_USELESS_AUTOMATA:
                    return
                continue
            yield reason, self.ordered(graph, size, each)

    def _improve_parts(self, search: LocalSearch, allowance: int) -> None:
        """Put the smallest term known for its own language in place of each part, smallest parts first."""
        seen: set[SearchTerm] = set()
        while not search.is_over and is_searchable(search.best.term):
            whole = search.best.term
            for place in sorted(self._parts(whole, seen), key=lambda place: place.term.size):
                self.work.require()
                seen.add(place.term)
                if (step := self._smallest_for(place.term, allowance)) and step[1].size < place.term.size:
                    assert place.parent
                    holder, new = place.term, step[1]
                    if len(place.indices) > 1:
                        holder, new = place.parent.term, place.in_parent(self.make, new)
                    moved = self.make.substitute(whole, {holder: new})
                    search.offer(self.rewriter.follow(search.best, step[0], moved))
                    break
            else:
                return

    def _parts(self, whole: SearchTerm, seen: set[SearchTerm]) -> Iterator[Place]:
        """A place for each new part or group of parts that has more symbols than its letters need."""
        for place in {place.term: place for place in occurrences(self.make, whole)}.values():
            groups = place.groups(self.make, ends=True) if place.term.size >= _SMALLEST_GROUPED else []
            for part in (place, *groups):
                term = part.term
                is_new = part.parent and term not in seen and not term.mask
                if is_new and term.size >= 2 * term.letters.bit_count() + 4:
                    yield part

    def _smallest_for(self, part: SearchTerm, allowance: int) -> Replacement | None:
        if not (language := self.glushkov.dfa(part)):
            return None
        if language not in self._smallest:
            steps: Iterable[Replacement] = ()
            states = len(language.rows)
            if listed := self.bound(language)[1]:
                steps = [(laws.CATALOGUED, listed)]
            elif states < _FEW_STATES or part.size > 4 * states:
                steps = islice(self._rebuilt(language, part.size, allowance * part.size / 80_000), 4)
            self._smallest[language] = min(steps, key=lambda step: step[1].size, default=None)
        return self._smallest[language]
