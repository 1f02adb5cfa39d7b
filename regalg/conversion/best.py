"""The smallest expression that can be found for an automaton."""

from __future__ import annotations

from regalg.automata.automaton import Automaton
from regalg.automata.gnfa import GNFA
from regalg.core.terms import Regex
from regalg.simplification.simplifier import simplify


def to_regex(automaton: Automaton, *, effort: str = "normal") -> Regex:
    """The smallest expression found for the automaton's language."""
    return simplify(GNFA.of(automaton).solve(), effort=effort)
