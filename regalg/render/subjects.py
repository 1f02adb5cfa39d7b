"""What the library's views accept: text, a compiled pattern, a term or an automaton."""

from __future__ import annotations

import re

from regalg.automata.automaton import Automaton
from regalg.automata.dfa import DFA
from regalg.automata.nfa import NFA
from regalg.core.terms import Regex
from regalg.notations.expression import Expression
from regalg.notations.reading import read
from regalg.render.notation import Notation

Subject = str | re.Pattern[str] | Regex | Automaton
Source = Expression | Automaton


def source_of(subject: Subject, syntax: str) -> Source:
    """Text keeps its tree as written."""
    if isinstance(subject, Automaton):
        return subject
    return Expression.of(subject, syntax) if isinstance(subject, Regex) else read(subject, syntax=syntax)


def notation_of(source: Source, syntax: str) -> Notation:
    """The notation that the source came in; for an automaton, `syntax`."""
    return Notation(source.syntax, source.alphabet) if isinstance(source, Expression) else Notation(syntax)


def deterministic(source: Source) -> DFA | None:
    """The source as a DFA with its own names, where it is a deterministic automaton."""
    if isinstance(source, NFA):
        return source.as_dfa()
    return source if isinstance(source, DFA) else None
