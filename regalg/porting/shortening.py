"""Simplifying another engine's pattern: it goes to Python's spelling, is simplified there, and comes back.

What comes back is compared with the source, so the way there need not be exact.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress

import attrs

from regalg.budget import if_affordable
from regalg.core.charset import NO_CHARS
from regalg.core.traversal import fold
from regalg.decisions.questions import equivalent
from regalg.errors import LocatedError
from regalg.notations.dialects.classes import Atoms
from regalg.notations.dialects.parser import parse_in, read_in
from regalg.notations.dialects.printer import as_literal, spelt
from regalg.notations.dialects.table import DIALECTS, PYTHON
from regalg.notations.dialects.texts import ASTRAL, SURROGATES
from regalg.notations.expression import Expression
from regalg.notations.python.parser import parse_pattern
from regalg.notations.python.reader import read_pattern
from regalg.notes import collected, note
from regalg.patterns.lowering import lower
from regalg.patterns.order.decision import first_difference
from regalg.patterns.tree import Kind, Pattern, WrittenPattern, nodes_of, parts_of, with_parts
from regalg.porting.lacking import adapted
from regalg.porting.lookaround import TooLongError
from regalg.rewriting.drop_in.tidying import DropIn, tidy
from regalg.simplification.steps import Simplification
from regalg.simplifier import simplify_expression

_STATES_FOR_THE_PROOF = 100_000


def shortened(source: Expression, effort: str, *, plain: bool, steps: bool) -> Simplification:
    """With the same strings, under the source's flags and mode."""
    dialect = DIALECTS[source.syntax]
    old = source.pattern or read_in(dialect, source.text, source.flags, source.mode).pattern
    assert old is not None

    def simplified(text: str) -> str:
        return simplify_expression(read_pattern(text, 0, source.mode), effort=effort, plain=plain).text

    def is_same(new: WrittenPattern) -> bool:
        return bool(equivalent(lower(old, source.mode), lower(new, source.mode)))

    new = _by_way_of_python(old, simplified, is_same, steps=steps, may_grow=plain)
    text = source.text if new is old else new.text
    if new is not old and old.text != source.text:
        text = as_literal(new.text) + source.text.rpartition("/")[2]
    return Simplification(source, source.term, text, len(text))


def tidied(old: WrittenPattern, same: str, functions: Sequence[str], effort: str, *, steps: bool) -> DropIn:
    """With the `same` spans or groups."""
    first_difference(old, old, same, functions)
    new = _by_way_of_python(
        old,
        lambda text: tidy(parse_pattern(text), same, functions, effort).result.text,
        lambda new: first_difference(old, new, same, functions) is None,
        steps=steps,
    )
    return DropIn(old, new, True, ())


def _by_way_of_python(
    old: WrittenPattern,
    simplified: Callable[[str], str],
    is_same: Callable[[WrittenPattern], bool],
    *,
    steps: bool,
    may_grow: bool = False,
) -> WrittenPattern:
    dialect, longest = DIALECTS[old.dialect], 10 * len(old.text)
    absent = ASTRAL if old.has_units else NO_CHARS if dialect.family == "javascript" else SURROGATES
    there, back = Atoms([PYTHON], absent, nodes_of(old.root)), Atoms([dialect], absent, nodes_of(old.root))
    if steps:
        note("the working is shown only for Python's patterns")
    with suppress(LocatedError, TooLongError), if_affordable(_STATES_FOR_THE_PROOF), collected():
        python = parse_pattern(simplified(spelt(adapted(old.root, there, longest), there, old).text))
        text = spelt(
            adapted(fold(python.root, parts_of, _unspelt), back, longest), back, python, old.flags
        ).text
        new = parse_in(dialect, text, old.flags)
        if (may_grow or len(text) < len(old.text)) and is_same(new):
            return new
    return old


def _unspelt(node: Pattern, parts: list[Pattern]) -> Pattern:
    """Python's spelling of a class would be tried before the author's."""
    return attrs.evolve(node, spelling="") if node.kind is Kind.CHARS else with_parts(node, parts)
