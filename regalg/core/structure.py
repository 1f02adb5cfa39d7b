"""Taking terms apart."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from regalg.core.charset import CharSet
from regalg.core.interning import EMPTY, EPSILON
from regalg.core.terms import Chars, Complement, Concat, Intersection, Regex, Repeat, Star, Union


def factors(term: Regex) -> list[Regex]:
    """The parts of a concatenation; none for ε, and the term itself for any other."""
    found = []
    while type(term) is Concat:
        found.append(term.head)
        term = term.tail
    if term is not EPSILON:
        found.append(term)
    return found


def alternatives(term: Regex) -> tuple[Regex, ...]:
    """The parts of a union; none for ∅, and the term itself for any other."""
    if type(term) is Union:
        return term.parts
    return () if term is EMPTY else (term,)


def split_first(term: Regex) -> tuple[Regex, Regex]:
    """The first factor and the rest, in constant time."""
    return (term.head, term.tail) if type(term) is Concat else (term, EPSILON)


def links(term: Regex) -> Sequence[Regex]:
    """The terms that this one points to. A concatenation has two, its head and its tail."""
    if type(term) is Concat:
        return term.head, term.tail
    if type(term) is Union or type(term) is Intersection:
        return term.parts
    if type(term) is Star or type(term) is Repeat or type(term) is Complement:
        return (term.body,)
    return ()


def operands(term: Regex) -> Sequence[Regex]:
    """The operands as they are printed. A concatenation has all its factors."""
    return factors(term) if type(term) is Concat else links(term)


def subterms(terms: Iterable[Regex]) -> dict[Regex, None]:
    """The terms and everything that they point to, as an ordered set."""
    found: dict[Regex, None] = {}
    pending = list(terms)
    for term in pending:
        while term not in found:
            found[term] = None
            if type(term) is not Concat:
                pending += links(term)
                break
            if term.head not in found:
                pending.append(term.head)
            term = term.tail
    return found


def charsets(terms: Iterable[Regex]) -> list[CharSet]:
    """The distinct character sets that occur in the terms."""
    return [term.chars for term in subterms(terms) if type(term) is Chars]
