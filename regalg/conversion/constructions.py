"""Thompson's construction from text or from a term."""

from __future__ import annotations

import re

from regalg.automata.nfa import NFA
from regalg.automata.thompson import thompson_construction
from regalg.core.terms import Regex
from regalg.core.tree import tree_of
from regalg.notations.reading import read


def thompson(
    expression: str | re.Pattern[str] | Regex, *, form: str = "merged", syntax: str = "textbook"
) -> NFA:
    """Thompson's NFA in the "merged", "linked" or "top-down" form. Text is followed as written.

    >>> thompson("(a|b)*abb"), thompson("a|a")
    (<NFA with 11 states>, <NFA with 6 states>)
    """
    tree = tree_of(expression) if isinstance(expression, Regex) else read(expression, syntax=syntax).tree
    return thompson_construction(tree, form).nfa
