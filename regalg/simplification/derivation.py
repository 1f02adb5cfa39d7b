"""One simplification from start to end: the laws, rounds of search on the parts that allow it, the proof."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from regalg.core.alphabet import narrowed, unrestricted
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.structure import charsets
from regalg.core.terms import Regex
from regalg.core.traversal import postorder, reachable
from regalg.core.tree import Node
from regalg.errors import LimitError
from regalg.simplification import catalogue, laws
from regalg.simplification.extended import BOOLEAN, Extended
from regalg.simplification.forms import CONCAT, STAR, UNION, Form, Forms, parts_of
from regalg.simplification.languages import is_searchable
from regalg.simplification.optimizer import Optimizer
from regalg.simplification.orders import END, Orders
from regalg.simplification.proof import same_language
from regalg.simplification.rewriting import Route
from regalg.simplification.translation import form_of, term_for
from regalg.simplification.work import Effort

if TYPE_CHECKING:
    from regalg.automata.automaton import Automaton

# The parts that changed together, each with how it changed.
Round = dict[Form, Route]

_LAW_WORK_PER_UNIT_READ = 25
_LEAST_LAW_WORK = 50_000
_LEAST_WORK_PER_SYMBOL = 20
_WORK_PER_PAIR_OF_STATES = 100
_WORK_PER_ORDERED_SYMBOL = 3_000
_LARGEST_SPELT_ALPHABET = 32


class Derivation:
    """`stages[0]` is the input after the laws, and `rounds[i]` and the laws lead to `stages[i+1]`.

    Σ and complement range over `alphabet`.
    """

    def __init__(self, term: Regex, effort: Effort, alphabet: CharSet = ALL_CHARS) -> None:
        self._term, self._result, self._effort = term, term, effort
        bare = unrestricted(term, alphabet)
        sets = charsets([bare])
        if bare.extended or ALL_CHARS in sets or alphabet in sets:
            letters = alphabet if len(alphabet) <= _LARGEST_SPELT_ALPHABET else ()
            sets = [alphabet, *map(CharSet.single, letters), *[chars for chars in sets if chars != ALL_CHARS]]
        self.make = Forms(sets, alphabet)
        self.optimizer = Optimizer(self.make)
        self._work = self.make.work
        self.stages = [self.after_laws(bare)]
        self.rounds: list[Round] = []
        self._searched: set[Form] = set()

    @property
    def form(self) -> Form:
        return self.stages[-1]

    def term_for(self, form: Form) -> Regex:
        term, alphabet = term_for(form), self.make.alphabet
        return term if alphabet == ALL_CHARS else narrowed(term, alphabet)

    def after_laws(self, source: Regex | Node) -> Form:
        """The laws get work in proportion to what reading the source took, so the time is linear."""
        started = self._work.done
        form = form_of(self.make, source)
        self._work.allow(_LEAST_LAW_WORK + _LAW_WORK_PER_UNIT_READ * (self._work.done - started))
        return self.optimizer.rewriter.normal(form, budgeted=True)

    def take(self, changes: Round) -> bool:
        changes = {part: route for part, route in changes.items() if route.form is not part}
        if changes:
            form = self.make.substitute(self.form, {part: route.form for part, route in changes.items()})
            self.rounds.append(changes)
            self.stages.append(self.optimizer.rewriter.normal(form))
        return bool(changes)

    def reorder(self, edges: Mapping[int, Mapping[int, Regex]], allowance: int) -> int:
        """Try other orders on the graph that the input was eliminated from. Returns the work done."""
        started = self._work.done
        if len(edges) ** 2 * _WORK_PER_PAIR_OF_STATES > allowance or not self.form.size:
            return 0
        self._work.allow(min(allowance, _WORK_PER_ORDERED_SYMBOL * self.form.size))
        graph = {
            source: {target: form_of(self.make, label) for target, label in leaving.items()}
            for source, leaving in edges.items()
            if source != END
        }
        orders = Orders(self.optimizer.rewriter, graph, self.optimizer.random)
        orders.search()
        if (best := orders.ranked()[0]).size < self.form.size:
            self.take({self.form: Route(best, best, laws.REORDERED, Route(self.form))})
        return self._work.done - started

    def search(self, allowance: int, *, plain: bool = False) -> None:
        self._work.allow(allowance)
        if not self.make.is_regular(self.form):
            extended = Extended(self.optimizer, self.form)
            self.take({self.form: extended.counted(Route(self.form))})
            with self._work.at_most(allowance / 2):
                self._search_inside(extended)
            if plain:
                self.take(
                    {part: extended.without_booleans(Route(part)) for part in _outermost_booleans(self.form)}
                )
        while not self._work.spent and self.take(self._improved([self.form])):
            pass

    def _search_inside(self, extended: Extended) -> None:
        """Work on the operands of counts and Boolean operators, innermost first, then on the whole."""
        finished: set[Form] = set()
        while not self._work.spent:
            forms = [form for form, _ in postorder(self.form, parts_of)]
            self._work.done += 10 * len(forms)
            holder = next((form for form in forms if _is_opaque(form) and form not in finished), self.form)
            if holder in finished:
                return
            with self._work.at_most(self._work.left * (holder.size + 1) / (2 * self.form.size + 1)):
                if self.take(self._improved(holder.parts if _is_opaque(holder) else [holder])):
                    continue
                finished.add(holder)
                if not self.make.is_regular(holder):
                    self.take({holder: extended.opened(extended.pruned(Route(holder)))})

    def _improved(self, roots: Sequence[Form]) -> Round:
        """Search each root, or else its largest parts that allow it. They share the work by size."""
        changes: Round = {}
        pending = list(roots)
        waiting = sum(form.size for form in pending)
        while pending and not self._work.spent:
            form = pending.pop()
            share = max(self._work.left * form.size // max(waiting, 1), min(self._work.left, 5_000))
            waiting -= form.size
            self._work.done += 2
            if form in self._searched or form.op not in (CONCAT, UNION, STAR):
                continue
            self._searched.add(form)
            route = None
            if is_searchable(form) and form.size * _LEAST_WORK_PER_SYMBOL <= share:
                with self._work.at_most(share):
                    route = self.optimizer.improve(Route(form))
            if route:
                changes[form] = route
                self._searched.add(route.form)
            else:
                pending += form.parts
                waiting += sum(part.size for part in form.parts)
        return changes

    def checked(self, form: Form) -> Regex | None:
        """The term for a form that the laws gave, unless the deciding functions refute it."""
        term = self.term_for(form)
        is_known = (
            term is self._result or same_language(self._term, term, self._effort.proof_states) is not False
        )
        return term if is_known else None

    def is_minimal(self, term: Regex) -> bool:
        """Whether the catalogue shows that no expression in letters, `+`, `*` and products is smaller."""
        form = form_of(self.make, term)
        if term.size > 2 * max(catalogue.COMPLETE_TO.values()) or not is_searchable(form):
            return False
        self._work.allow(_LEAST_LAW_WORK)
        language = self.optimizer.languages.of(form)
        return language is not None and term.size <= self.optimizer.bound(language)[0]

    def proved(self, source: Regex | Automaton, *, plain: bool = False) -> Regex:
        """The result, once proved equivalent to `source`. Rounds that cannot be proved are dropped."""
        result = self.term_for(self.form)
        verdict = same_language(source, result, self._effort.proof_states)
        if verdict is False:
            warnings.warn("a simplification failed its proof and was dropped", RuntimeWarning, stacklevel=4)
            self.rounds, self.stages = [], [form_of(self.make, unrestricted(self._term, self.make.alphabet))]
            result = self._term
        if verdict is None:
            rounds, stages = self.rounds, self.stages
            self.rounds, self.stages = [], stages[:1]
            for changes, stage in zip(rounds, stages[1:], strict=True):
                self.take({part: route for part, route in changes.items() if self._holds(route)})
                if self.form is not stage:
                    break
            result = self.term_for(self.form)
        if plain and result.extended:
            raise LimitError(
                "proving a result without intersection or complement needs more states", "max_states"
            )
        self._result = result
        return result

    def _holds(self, route: Route) -> bool:
        """Whether each move on the route is an identity, or the two ends of the others are proved equal."""
        moves = route.moves()
        if all(move.reason.is_identity for move in moves):
            return True
        assert moves[0].previous
        ends = self.term_for(moves[0].previous.form), self.term_for(route.form)
        return bool(same_language(*ends, min(self._effort.proof_states, 2_000 + 200 * ends[0].size)))


def _is_opaque(form: Form) -> bool:
    return bool(form.parts) and form.op not in (CONCAT, UNION, STAR)


def _outermost_booleans(root: Form) -> list[Form]:
    outside = reachable([root], lambda form: () if form.op in BOOLEAN else form.parts)
    return [form for form in outside if form.op in BOOLEAN]
