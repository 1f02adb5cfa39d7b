"""The smallest expression that can be found for an automaton."""

from __future__ import annotations

from regalg.automata.automaton import Automaton
from regalg.automata.dfa import DFA
from regalg.automata.gnfa import GNFA
from regalg.core.terms import Regex
from regalg.errors import LimitError
from regalg.simplification.derivation import Derivation
from regalg.simplification.languages import is_searchable
from regalg.simplification.proof import at_most_states
from regalg.simplification.work import effort_named

_WORK_PER_SYMBOL = 8_000


def to_regex(automaton: Automaton, *, effort: str = "normal") -> Regex:
    """The smallest expression found for the automaton's language. `effort` is "fast", "normal" or "max".

    >>> import regalg
    >>> print(to_regex(regalg.thompson("(a|b)*abb").determinize()))
    (a+b)*abb
    """
    if not isinstance(automaton, Automaton):
        raise TypeError(f"expected an automaton, not {type(automaton).__name__}")
    allowed = effort_named(effort)
    source = _with_fewest_states(automaton)
    graph = GNFA.of(source)
    edges = {state: dict(leaving) for state, leaving in graph.leaving.items()}
    derivation = Derivation(graph.solve(), allowed)
    allowance = min(allowed.automaton, allowed.expression + _WORK_PER_SYMBOL * derivation.form.size)
    # The search itself rebuilds from the minimal DFA, if it can take the expression on at all.
    if not isinstance(source, DFA) or not is_searchable(derivation.form) or effort == "fast":
        allowance -= derivation.reorder(edges, allowance // 2)
    derivation.search(allowance)
    return derivation.proved(automaton)


def _with_fewest_states(automaton: Automaton) -> Automaton:
    """The minimal DFA, unless it is larger or too costly to find."""
    count = len(automaton.states)
    try:
        with at_most_states(100 + 2 * count):
            minimal = automaton.determinize().minimize()
    except LimitError:
        return automaton
    return minimal if len(minimal.states) <= count else automaton
