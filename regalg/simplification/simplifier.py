"""Simplifying a term, or an expression as it was written."""

from __future__ import annotations

import attrs

from regalg.core.alphabet import unrestricted
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.structure import links
from regalg.core.terms import Chars, Regex, Repeat
from regalg.core.traversal import reachable
from regalg.core.tree import Node, Op, children_of, tree_size
from regalg.notations.expression import Expression
from regalg.notations.printing import to_string
from regalg.simplification import laws
from regalg.simplification.derivation import Derivation
from regalg.simplification.forms import Form
from regalg.simplification.steps import Rewrite, Simplification
from regalg.simplification.translation import form_of
from regalg.simplification.work import effort_named
from regalg.simplification.working import Working, is_listable


def simplify(term: Regex, *, effort: str = "normal", syntax: str | None = None, plain: bool = False) -> Regex:
    """The smallest term found with the same language, which is never larger than `term`.

    `effort` is "fast", "normal" or "max". With `syntax="python"` the length of the pattern is what
    shrinks. With `plain` the result has no intersection or complement, and may be larger.

    >>> import regalg
    >>> print(simplify(regalg.parse("a*(ba*)*")))
    (a+b)*
    >>> print(simplify(regalg.parse("a*b* & ~(a*)"), plain=True))
    a*bb*
    """
    if not isinstance(term, Regex):
        raise TypeError(f"expected a term, not {type(term).__name__}: see regalg.parse")
    if syntax not in (None, "textbook", "latex", "python"):
        raise ValueError(f"syntax must be one of textbook, python, latex, not {syntax!r}")
    effort_named(effort)
    if syntax == "python":
        return _shortened(_derive(term, effort, plain=True)[1] if plain and term.extended else term, effort)
    result = _derive(term, effort, plain=plain)[1]
    if syntax is None and _looks_like_a_pattern(term):
        shortened = _shortened(term, effort)
        if shortened.size <= result.size and not (plain and shortened.extended):
            return shortened
    return result


def _shortened(term: Regex, effort: str) -> Regex:
    from regalg.simplification.patterns.shortening import shorten_term

    return shorten_term(term, effort=effort)


def _looks_like_a_pattern(term: Regex) -> bool:
    parts = reachable([term], links)
    return any(type(part) is Repeat or (type(part) is Chars and not part.chars.letter) for part in parts)


def _derive(
    term: Regex, effort: str, alphabet: CharSet = ALL_CHARS, *, plain: bool
) -> tuple[Derivation, Regex]:
    allowed = effort_named(effort)
    derivation = Derivation(term, allowed, alphabet)
    derivation.search(allowed.expression, plain=plain)
    result = derivation.proved(term, plain=plain)
    is_larger = unrestricted(result, alphabet).size > unrestricted(term, alphabet).size
    return derivation, term if is_larger and not (plain and term.extended) else result


def simplify_expression(
    expression: Expression, *, effort: str = "normal", plain: bool = False, steps: bool = False
) -> Simplification:
    """The smallest expression found for `expression`, in its own notation, with the working if asked for."""
    if expression.syntax == "python":
        from regalg.simplification.patterns.shortening import shorten_pattern

        return shorten_pattern(expression, effort=effort, steps=steps)
    tree, alphabet = expression.tree, expression.alphabet
    derivation, term = _derive(expression.term, effort, alphabet, plain=plain)
    size = unrestricted(term, alphabet).size
    by_laws = None
    operators = {node.op for node in reachable([tree], children_of)}
    if not (plain and operators & {Op.INTERSECTION, Op.COMPLEMENT}):
        if size > tree_size(tree):
            # The term for ~∅ is Σ*, which is larger.
            return Simplification(expression, term, to_string(tree, alphabet=alphabet), tree_size(tree))
        # Where the laws do as well from the tree as written, their result is the one to explain.
        if is_listable(tree) and (form := derivation.after_laws(tree)).size <= size:
            rival = derivation.checked(form)
            if rival and unrestricted(rival, alphabet).size <= size:
                by_laws, term, size = form, rival, unrestricted(rival, alphabet).size
    text = to_string(term, alphabet=alphabet)
    minimal = size < 2 or (_is_textbook_plain(tree) and derivation.is_minimal(term))
    result = Simplification(expression, term, text, size, minimal)
    return attrs.evolve(result, steps=_working(derivation, result, by_laws)) if steps else result


def _is_textbook_plain(tree: Node) -> bool:
    """Whether there are only letters, ε, ∅, union, concatenation, `*` and `?`."""
    return all(
        node.op not in (Op.INTERSECTION, Op.COMPLEMENT)
        and (node.op is not Op.REPEAT or (node.low, node.high) == (0, 1))
        and (node.op is not Op.CHARS or node.chars.letter)
        for node in reachable([tree], children_of)
    )


def _working(derivation: Derivation, result: Simplification, by_laws: Form | None) -> tuple[Rewrite, ...]:
    source = result.source
    working = Working(derivation, source.tree)
    if by_laws:
        working.reach(by_laws)
    else:
        working.replay()
    working.finish(form_of(derivation.make, unrestricted(result.term, source.alphabet)))
    steps = working.steps
    if steps:
        return (*steps[:-1], attrs.evolve(steps[-1], whole=result.term))
    if to_string(source.tree, alphabet=source.alphabet) == result.text:
        return ()
    return (Rewrite(*laws.COMMUTATIVITY, source.tree, result.term, result.term),)
