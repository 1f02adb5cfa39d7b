"""The library's way to see the working of a construction."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import attrs

from regalg.automata.antimirov import antimirov
from regalg.automata.automaton import Automaton
from regalg.automata.brzozowski import derivative_dfa
from regalg.automata.minimization import refine
from regalg.automata.nfa import NFA
from regalg.automata.subsets import subset_construction
from regalg.automata.thompson import thompson_construction
from regalg.conversion.best import to_regex
from regalg.conversion.crosscheck import cross_check
from regalg.conversion.elimination import eliminate
from regalg.conversion.kleene import kleene_recursion
from regalg.notations.expression import Expression
from regalg.render.blocks import Heading
from regalg.render.notation import Notation, within_limit
from regalg.render.subjects import Source, Subject, deterministic, notation_of, source_of
from regalg.render.working import blocks_of, write
from regalg.simplification.simplifier import simplify_expression

METHODS = (
    "thompson",
    "linked",
    "top-down",
    "antimirov",
    "derivative",
    "subset",
    "minimize",
    "elimination",
    "kleene",
    "check",
    "simplify",
)


@attrs.frozen(eq=False, repr=False)
class Working:
    """The steps of a construction. It prints as text, and shows in a notebook as tables."""

    _records: Sequence[object]
    _notation: Notation

    def to_string(self, style: str = "text") -> str:
        """The steps as "text", "markdown", "html" or a whole "latex" document."""
        blocks = within_limit(block for record in self._records for block in blocks_of(record))
        return write(blocks, style, self._notation)

    def __repr__(self) -> str:
        return self.to_string()

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        from regalg.render.notebook import mimebundle

        return mimebundle(self)


def working(
    subject: Subject, method: str, *, syntax: str = "textbook", order: Iterable[str] | None = None
) -> Working:
    """The steps of `method` on an expression or an automaton, with those of any construction it needs first.

    The methods are "thompson", "linked", "top-down", "antimirov", "derivative", "subset", "minimize",
    "elimination" (which takes `order`), "kleene", "check" and "simplify". Text is read in `syntax`.

    >>> print(working("ab*", "derivative"))  # doctest: +ELLIPSIS
    Brzozowski's derivatives
    ...
    state  expression  a   b
    q0     ab*         q1  -
    q1     b*          -   q1
    ...
    """
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    if order is not None and method != "elimination":
        raise ValueError('order applies only to the method "elimination"')
    source = source_of(subject, syntax)
    if method in ("subset", "minimize"):
        records = _by_subsets(source, minimize=method == "minimize")
    elif method in ("elimination", "kleene"):
        records = _back_to_an_expression(source, method, order)
    elif method == "check":
        records = [cross_check(source)]
    else:
        expression = source if isinstance(source, Expression) else Expression.of(to_regex(source), syntax)
        records = [_from_an_expression(expression, method)]
    return Working(records, notation_of(source, syntax))


def _from_an_expression(expression: Expression, method: str) -> object:
    if method == "simplify":
        return simplify_expression(expression, steps=True)
    if method == "antimirov":
        return antimirov(expression.term)
    if method == "derivative":
        return derivative_dfa(expression.term)
    return thompson_construction(expression.tree, "merged" if method == "thompson" else method)


def _by_subsets(source: Source, *, minimize: bool) -> list[object]:
    if minimize and (dfa := deterministic(source)):
        return [refine(dfa)]
    records: list[object] = []
    if isinstance(source, Expression):
        thompson = thompson_construction(source.tree)
        records, source = [thompson], thompson.nfa
    subsets = subset_construction(NFA.of(source))
    return [*records, subsets, *([refine(subsets.dfa)] if minimize else [])]


def _back_to_an_expression(source: Source, method: str, order: Iterable[str] | None) -> list[object]:
    automaton = source if isinstance(source, Automaton) else derivative_dfa(source.term).minimize()
    shown_first = [] if automaton is source else [Heading("The minimal DFA"), automaton]
    if method == "kleene":
        return [*shown_first, kleene_recursion(automaton, steps=True)]
    return [*shown_first, eliminate(automaton, order, steps=True)]
