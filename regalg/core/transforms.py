"""Reversal and substitution, which rebuild a term from the leaves up."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from regalg.core.charset import CharSet
from regalg.core.constructors import chars, rebuild, union
from regalg.core.structure import operands, subterms
from regalg.core.terms import Chars, Complement, Intersection, Regex, TermLike, as_term
from regalg.core.traversal import fold


def reversed_term(term: Regex) -> Regex:
    """Reversal commutes with every operator, and only a concatenation minds the order of its operands."""
    return fold(term, operands, lambda part, parts: rebuild(part, parts[::-1]))


def substituted(term: Regex, images: Mapping[str, TermLike], as_plain: Callable[[Regex], Regex]) -> Regex:
    """The words of `term`, with each letter that has an image replaced by any word of that.

    This does not commute with intersection or complement: `a&b` has no word, though `c&c` has. So a part
    with one of those at its root is first replaced by `as_plain` of it, which has neither.
    """
    for letter in images:
        if not isinstance(letter, str) or len(letter) != 1:
            raise ValueError(f"only a single letter can be replaced, not {letter!r}")
    terms = {letter: as_term(image) for letter, image in images.items()}
    replaced = CharSet.of(terms)

    def is_touched(part: Regex) -> bool:
        return any(
            type(inner) is Complement or (type(inner) is Chars and inner.chars & replaced)
            for inner in subterms([part])
        )

    def parts_of(part: Regex) -> Sequence[Regex]:
        if type(part) in (Intersection, Complement):
            return [as_plain(part)] if is_touched(part) else []
        return operands(part)

    def substitute(part: Regex, parts: list[Regex]) -> Regex:
        if type(part) is Chars:
            return union(chars(part.chars - replaced), *[terms[letter] for letter in part.chars & replaced])
        if type(part) in (Intersection, Complement):
            return parts[0] if parts else part
        return rebuild(part, parts)

    return fold(term, parts_of, substitute) if terms else term
