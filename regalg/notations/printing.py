"""Terms and trees to text, in any notation."""

from __future__ import annotations

from collections.abc import Iterable

from regalg.core.alphabet import as_alphabet, unrestricted
from regalg.core.terms import Regex
from regalg.core.tree import Node, tree_of
from regalg.notations.textbook.printer import LATEX, PLAIN, print_tree

_STYLES = {"textbook": PLAIN, "latex": LATEX}
_LARGEST_DESCRIBED = 2_000


def to_string(
    expression: Regex | Node, syntax: str = "textbook", alphabet: Iterable[str] | None = None
) -> str:
    """A term, or a tree as it stands. In textbook notation and LaTeX, Σ and `~` range over `alphabet`."""
    if syntax == "python":
        from regalg.notations.python.printer import print_pattern

        return print_pattern(expression)
    if syntax not in _STYLES:
        raise ValueError(f"syntax must be one of textbook, python, latex, not {syntax!r}")
    symbols = as_alphabet(alphabet)
    tree = expression if isinstance(expression, Node) else tree_of(unrestricted(expression, symbols))
    return print_tree(tree, _STYLES[syntax], symbols)


def describe(term: Regex) -> str:
    """The `repr` of a term, which stays short and never fails."""
    if term.size > _LARGEST_DESCRIBED:
        return f"<Regex of size {term.size:,}>" if term.size.bit_length() < 64 else "<Regex of vast size>"
    return f"<Regex {to_string(term)}>"
