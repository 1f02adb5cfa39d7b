"""Simplifying a term, or an expression as it was written."""

from __future__ import annotations

from regalg.core.alphabet import unrestricted
from regalg.core.terms import Regex
from regalg.notations.expression import Expression
from regalg.notations.printing import to_string
from regalg.simplification.steps import Rewrite, Simplification


def simplify(term: Regex, *, effort: str = "normal", syntax: str | None = None, plain: bool = False) -> Regex:
    """A term with the same language that is no larger."""
    return term


def simplify_expression(
    expression: Expression, *, effort: str = "normal", plain: bool = False, steps: bool = False
) -> Simplification:
    """The smallest expression found for `expression`, in its own notation."""
    if expression.syntax == "python":
        from regalg.simplification.patterns.shortening import shorten_pattern

        return shorten_pattern(expression, effort=effort, steps=steps)
    term = simplify(expression.term, effort=effort, plain=plain)
    working = (Rewrite("the cheap laws", None, expression.tree, term, term),) if steps else ()
    text = to_string(term, alphabet=expression.alphabet)
    return Simplification(expression, term, text, unrestricted(term, expression.alphabet).size, False, working)
