"""The cross-check: every construction on one input, and whether they agree."""

from __future__ import annotations

import attrs

from regalg.automata.antimirov import antimirov
from regalg.automata.automaton import Automaton
from regalg.automata.brzozowski import derivative_dfa
from regalg.automata.dfa import DFA
from regalg.automata.pairs import isomorphism
from regalg.automata.thompson import missing_rule, thompson_construction
from regalg.conversion.elimination import eliminate
from regalg.conversion.kleene import kleene_recursion
from regalg.core.terms import Regex
from regalg.decisions.questions import Verdict, equivalent
from regalg.notations.expression import Expression


@attrs.frozen
class Comparison:
    """Whether what `route` gave (right) agrees with the minimal DFA of the subset route (left)."""

    route: str
    result: DFA | Regex
    verdict: Verdict


@attrs.frozen
class CrossCheck:
    """`by_subsets` came by `first_route`. `renaming` maps its states to those of `by_derivatives`."""

    first_route: str
    by_subsets: DFA
    by_derivatives: DFA
    renaming: dict[str, str] | None
    comparisons: tuple[Comparison, ...]

    @property
    def verdict(self) -> Verdict:
        """The first disagreement, or a yes."""
        return next((item.verdict for item in self.comparisons if not item.verdict), Verdict(True))


def cross_check(source: Expression | Automaton) -> CrossCheck:
    """Build the minimal DFA by subsets and by derivatives, go back by both methods, and compare them all."""
    automaton: Automaton
    if isinstance(source, Automaton):
        route, automaton, term = "subsets", source, eliminate(source, effort="fast").result
    elif operator := missing_rule(source.tree):
        route = f"Antimirov and subsets (Thompson has no rule for {operator})"
        automaton, term = antimirov(source.term), source.term
    else:
        route, automaton, term = "Thompson and subsets", thompson_construction(source.tree).nfa, source.term
    by_subsets = automaton.determinize().minimize()
    by_derivatives = derivative_dfa(term).minimize()
    renaming = isomorphism(by_subsets, by_derivatives)
    same = equivalent(by_subsets, by_derivatives)
    # Minimal DFAs of one language are isomorphic: if not, a minimisation failed, and no word shows it.
    comparisons = [
        Comparison("derivatives", by_derivatives, Verdict(False) if same and not renaming else same)
    ]
    for name, result in (
        ("state elimination", eliminate(by_subsets, effort="fast").result),
        ("Kleene's recursion", kleene_recursion(by_derivatives, effort="fast").result),
    ):
        comparisons.append(Comparison(name, result, equivalent(by_subsets, result)))
    return CrossCheck(route, by_subsets, by_derivatives, renaming, tuple(comparisons))
