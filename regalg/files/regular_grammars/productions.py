"""Productions, and the automaton of those that are all right-linear or all left-linear.

`A → wB` is a path from A to B that reads w, and `A → w` one from A to an accepting state. Left-linear
productions give the mirror image: `A → Bw` leads from B to A, and `A → w` from the start to A.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import attrs

from regalg.automata.automaton import fresh_name
from regalg.automata.nfa import NFA
from regalg.core.charset import CharSet
from regalg.core.constructors import chars, concat
from regalg.core.terms import Regex
from regalg.errors import UnsupportedError
from regalg.files.automaton_draft import AutomatonDraft
from regalg.notes import note

# A string is a variable, a set is a terminal, and a term is a coefficient in an equation.
Symbol = str | CharSet | Regex

# S is the start symbol by custom.
CAPITALS = "SABCDEFGHIJKLMNOPQRTUVWXYZ"
_NUMBERED_NAME = re.compile(r"\D\d+")
_NOT_REGULAR = "so this is not regular in form"


class Production(NamedTuple):
    """`shown` is how a message quotes it."""

    variable: str
    symbols: Sequence[Symbol]
    line: int = 0
    shown: str = ""

    @property
    def used(self) -> list[str]:
        """The variables on the right."""
        return [symbol for symbol in self.symbols if isinstance(symbol, str)]


class Grammar(NamedTuple):
    """The first variable is the start symbol."""

    variables: Sequence[str]
    productions: Sequence[Production]


class VariableNames:
    """Finds the variables in text that has nothing between its symbols, such as `aq1`."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = set(names)
        self._lengths = sorted({len(name) for name in self.names}, reverse=True)
        self._stems = {name.rstrip("0123456789") for name in self.names if name[-1:].isdigit()}

    def at(self, text: str, start: int) -> str | None:
        """The longest name there. Beside q0 and q1, a q2 that is not among the names is a variable too."""
        for length in self._lengths:
            if (name := text[start : start + length]) in self.names:
                return name
        numbered = _NUMBERED_NAME.match(text, start)
        return numbered[0] if numbered and text[start] in self._stems else None


def is_left_linear(productions: Iterable[Production]) -> bool:
    """Refuses, at its line, the first production that is linear on neither side or on the other one."""
    first: dict[str, Production] = {}
    for production in productions:
        used, symbols = production.used, production.symbols
        place = f"line {production.line}: {production.shown}"
        if len(used) > 1:
            raise UnsupportedError(
                f"{place} has the variables {used[0]} and {used[1]} together, {_NOT_REGULAR}"
            )
        if not used or len(symbols) == 1:
            continue
        side = "left" if isinstance(symbols[0], str) else "right" if isinstance(symbols[-1], str) else None
        if side is None:
            raise UnsupportedError(f"{place} has {used[0]} between letters, {_NOT_REGULAR}")
        first.setdefault(side, production)
        if len(first) > 1:
            other_side, other = next(iter(first.items()))
            raise UnsupportedError(
                f"{place} is {side}-linear, but {other.shown} on line {other.line} is {other_side}-linear, "
                + _NOT_REGULAR
            )
    return "left" in first


def automaton_of(grammar: Grammar, *, goals: Sequence[str] = (), alphabet: Iterable[CharSet] = ()) -> NFA:
    """An NFA for the words that any of the `goals` derives, by default the start symbol.

    >>> loop, stop = Production("S", [CharSet.single("a"), "S"]), Production("S", [CharSet.single("b")])
    >>> automaton_of(Grammar(["S"], [loop, stop])).transitions
    (('S', 'a', 'S'), ('S', 'b', 'final'))
    """
    is_left = is_left_linear(grammar.productions)
    names = [*grammar.variables, *(name for production in grammar.productions for name in production.used)]
    draft = AutomatonDraft(names)
    end = fresh_name("start" if is_left else "final", names)
    ends = []
    for production in grammar.productions:
        if not production.symbols:
            ends.append(production.variable)
            continue
        (other,) = production.used or [end]
        if other == end and end not in draft.names:
            ends.append(draft.add(end))
        source, target = (other, production.variable) if is_left else (production.variable, other)
        _connect(draft, source, production.symbols, target)
    if not ends:
        if any(len(production.symbols) > 1 for production in grammar.productions):
            note("every alternative has a variable, so no derivation ends and the language is empty")
        ends = [draft.add(end)] if is_left else []
    goals = goals or grammar.variables[:1]
    nfa = draft.finish(ends, goals, alphabet) if is_left else draft.finish(goals, ends, alphabet)
    return attrs.evolve(nfa, is_left_linear=is_left, made_from="a grammar or a system of equations")


def _connect(draft: AutomatonDraft, source: str, symbols: Sequence[Symbol], target: str) -> None:
    word = [symbol for symbol in symbols if not isinstance(symbol, str)]
    letters = [symbol for symbol in word if isinstance(symbol, CharSet)]
    if len(letters) == len(word):
        draft.connect(source, letters, target)
    else:
        draft.connect_by_term(
            source, concat(*(chars(s) if isinstance(s, CharSet) else s for s in word)), target
        )


def with_start_first(productions: Sequence[Production], variables: Sequence[str]) -> list[str]:
    """The start symbol is the first variable, unless that would leave a variable S of no use."""
    first = variables[0]
    if "S" not in variables or first == "S":
        return list(variables)
    if any("S" in production.used for production in productions if production.variable != "S"):
        if not first.startswith("S"):
            note(
                "{items} is taken as the start symbol, since it is first; for S add the line start = S", first
            )
        return list(variables)
    note(
        "S is taken as the start symbol, though it is not first; for another add a line start = {items}",
        first,
    )
    return ["S", *(variable for variable in variables if variable != "S")]
