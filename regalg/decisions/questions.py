"""Equivalence, inclusion, disjointness and emptiness."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING

import attrs

from regalg.core.constructors import EMPTY, EVERYTHING
from regalg.core.terms import Complement, Intersection, Regex
from regalg.decisions.search import shortest_word
from regalg.decisions.shortcuts import least_word
from regalg.decisions.space import Goal, Space

if TYPE_CHECKING:
    from regalg.automata.automaton import Automaton

    Language = Regex | Automaton


@attrs.frozen
class Verdict:
    """A yes or a no. A no has a shortest `witness`, and `accepted_by` says which operand accepts it.

    >>> import regalg
    >>> regalg.equivalent(regalg.parse("a*"), regalg.parse("aa*"))
    Verdict(answer=False, witness='', accepted_by='left')
    """

    answer: bool
    witness: str | None = None
    accepted_by: str | None = None

    def __bool__(self) -> bool:
        return self.answer


def equivalent(a: Language, b: Language) -> Verdict:
    """Whether `a` and `b` have the same words. A witness is in exactly one of them."""
    witness = _find([([a], [b]), ([b], [a])])
    return _verdict(witness, "left" if witness is None or a.matches(witness) else "right")


def is_subset(a: Language, b: Language) -> Verdict:
    """Whether every word of `a` is in `b`. A witness is in `a` only."""
    return _verdict(_find([([a], [b])]), "left")


def is_disjoint(a: Language, b: Language) -> Verdict:
    """Whether `a` and `b` share no word. A witness is in both."""
    return _verdict(_find([([a, b], [])]), "both")


def is_empty(a: Language) -> Verdict:
    """Whether `a` has no word. A witness is in it."""
    return _verdict(_find([([a], [])]), "left")


def _verdict(witness: str | None, side: str) -> Verdict:
    return Verdict(True) if witness is None else Verdict(False, witness, side)


def _find(questions: Sequence[tuple[list[Language], list[Language]]]) -> str | None:
    """A shortest word that, for some question, is in all the first languages and none of the second."""
    opened = [_open(wanted, unwanted) for wanted, unwanted in questions]
    opened = [(wanted, unwanted) for wanted, unwanted in opened if set(wanted).isdisjoint(unwanted)]
    match opened:
        case []:
            return None
        case [([Regex(extended=False) as term], [])]:
            return None if term is EMPTY else least_word(term)
    languages = list(dict.fromkeys(language for sides in opened for side in sides for language in side))
    space = Space(languages, "the search for a witness")
    starts = dict(zip(languages, space.starts, strict=True))
    goals: list[Goal] = [
        (chosen, frozenset(state for language in unwanted for state in starts[language]))
        for wanted, unwanted in opened
        for chosen in product(*(starts[language] for language in wanted))
    ]
    return shortest_word(space, goals)


def _open(wanted: list[Language], unwanted: list[Language]) -> tuple[list[Language], list[Language]]:
    """Move the outer intersections and complements into the question, where the search handles them best."""
    sides: dict[bool, dict[Language, None]] = {True: {}, False: {}}
    pending = [(language, True) for language in wanted] + [(language, False) for language in unwanted]
    for language, is_wanted in pending:
        if type(language) is Complement:
            pending.append((language.body, not is_wanted))
        elif type(language) is Intersection and is_wanted:
            pending += [(part, True) for part in language.parts]
        elif isinstance(language, Regex) or hasattr(language, "edges"):
            sides[is_wanted][language] = None
        else:
            raise TypeError(
                f"expected a term or an automaton, not {type(language).__name__}: see regalg.parse"
            )
    return list(sides[True]) or [EVERYTHING], list(sides[False])
