"""A Python pattern less what is needless, with the same spans or groups."""

from __future__ import annotations

from collections.abc import Iterator

import attrs

from regalg.api.answers import Answer
from regalg.api.equivalence import patterns_of
from regalg.api.operands import Operands
from regalg.budget import check_output
from regalg.errors import RegalgError
from regalg.notations.expression import Expression
from regalg.notations.python.reader import read_pattern
from regalg.notations.reading import language_mode
from regalg.notations.registry import notation_named
from regalg.rewriting.drop_in.tidying import Change, DropIn, tidy


def drop_in(
    operands: Operands,
    same: str,
    *,
    effort: str = "normal",
    plain: bool = False,
    steps: bool = False,
    to: str | None = None,
) -> Answer:
    """`operands` were read `as_written`."""
    _check_options(same, plain, to)
    (pattern,), functions = operands.patterns, operands.options.functions
    run = tidy(pattern, same, functions, effort)
    text = run.result.text
    data: dict[str, object] = {"regex": text, "size": len(text), "minimal": False}
    working: list[object] = []
    if steps:
        from regalg.render.steps.changes import change_blocks

        changes = list(_within_limit(run))
        data["steps"] = [
            {"reason": reason, "law": None, "before": before, "after": after, "regex": whole}
            for reason, before, after, whole in changes
        ]
        working += change_blocks(run, changes, same, functions)
    return Answer(lambda: text, lambda: data, operands.notation, working=working, notes=_notes(run))


def drop_in_expression(
    source: object, same: str, *, mode: str | None, effort: str, plain: bool, to: str | None
) -> Expression:
    """What the command would print for an expression, a compiled pattern or a pattern's text."""
    _check_options(same, plain, to)
    (pattern,), functions = patterns_of([source], mode)
    run = tidy(pattern, same, functions, effort)
    if isinstance(source, Expression) and mode in (None, source.mode):
        # Its term may have been narrowed to an alphabet.
        found = attrs.evolve(source, text=run.result.text, tree=None, pattern=run.result)
    else:
        found = read_pattern(run.result.text, pattern.flags, language_mode(mode))
    return attrs.evolve(found, notes=(*found.notes, *_notes(run)), minimal=False)


def _check_options(same: str, plain: bool, to: str | None) -> None:
    if same not in ("spans", "groups"):
        raise ValueError(f"same must be one of strings, spans, groups, not {same!r}")
    if plain:
        raise RegalgError(f"a plain result is built afresh, so it cannot keep the {same}")
    if to and not notation_named(to).is_pattern:
        raise RegalgError(f"only a Python pattern can keep the {same}, so the result cannot be in {to}")


def _within_limit(run: DropIn) -> Iterator[Change]:
    length = 0
    for change in run.changes():
        length += len(change.whole)
        check_output(length, "the working")
        yield change


def _notes(run: DropIn) -> list[str]:
    notes = [] if run.result.text else ["the result is the empty pattern"]
    if run.result.group_count < run.source.group_count:
        notes.append("the result has fewer groups, which findall and split notice; --same groups keeps them")
    if not run.is_complete:
        notes.append("some parts were too costly to judge, and were left as they are; see --effort")
    return notes
