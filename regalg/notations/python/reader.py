"""Python patterns to expressions."""

from __future__ import annotations

from regalg.core.tree import tree_of
from regalg.notations.expression import Expression
from regalg.notations.python.anchors import without_outer_anchors
from regalg.notations.python.parser import Reading
from regalg.notations.python.plain_terms import plain_term
from regalg.notations.python.scanner import Scanner

_FEATURES = ("captures", "anchors", "lookaround", "lazy repeats")


def read_pattern(text: str, flags: int = 0, mode: str = "fullmatch") -> Expression:
    r"""The strings on which the function of `re` named `mode` succeeds.

    >>> read_pattern(r"^\d{5}$").term is read_pattern(r"\d{5}").term
    True
    >>> read_pattern(r"\bcat\b", mode="search").term.matches("the cat sat")
    True
    """
    reading = Reading(Scanner(text, int(flags)))
    tree = without_outer_anchors(reading.tree, reading.assertions, mode)
    if tree is None:
        from regalg.notations.python.assertions.resolution import resolve

        term = resolve(reading.tree, reading.assertions, mode)
        tree = tree_of(term)
    else:
        term = plain_term(tree)
    features = tuple([feature for feature in _FEATURES if feature in reading.scanner.features])
    return Expression(text, "python", tree, term, flags=flags, mode=mode, features=features)
