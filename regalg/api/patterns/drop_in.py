"""A Python pattern less what is needless, with the same spans or groups."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import attrs

from regalg.api.answers import JSON, Answer
from regalg.api.library import Language, patterns_of
from regalg.api.operands import Operands, functions_for
from regalg.budget import check_output
from regalg.errors import RegalgError
from regalg.notations.dialects.table import DIALECTS
from regalg.notations.expression import Expression
from regalg.notations.reading import language_mode, read
from regalg.notations.registry import PYTHON, notation_named
from regalg.notes import collected, note
from regalg.options import Function
from regalg.rewriting.drop_in.tidying import DropIn, tidy
from regalg.rewriting.steps import Change


@attrs.frozen
class DropInAnswer(Answer):
    """`changes` are there only if the steps were asked for."""

    run: DropIn
    changes: Sequence[Change] | None

    def text(self) -> str:
        return self.run.result.text

    def data(self) -> JSON:
        size = len(self.text())
        data: dict[str, object] = {"regex": self.text(), "size": size, "length": size, "minimal": False}
        if self.changes is not None:
            data["steps"] = [
                {"reason": c.reason, "law": None, "before": c.before, "after": c.after, "regex": c.whole}
                for c in self.changes
            ]
        return data


def drop_in_answer(
    operands: Operands,
    same: str,
    *,
    effort: str = "normal",
    plain: bool = False,
    steps: bool = False,
    to: str | None = None,
) -> DropInAnswer:
    """`operands` were read `as_written`."""
    _check_options(same, plain, to)
    (pattern,), functions = operands.patterns, functions_for(operands.options, operands.patterns)
    if to and to != pattern.dialect:
        raise RegalgError(f"to keep the {same} in another engine, use `regalg port --to {to} --same {same}`")
    if pattern.dialect != PYTHON.name:
        from regalg.porting.shortening import tidied

        return DropInAnswer(
            tidied(pattern, same, functions, effort, steps=steps), None, notation=operands.notation
        )
    run = tidy(pattern, same, functions, effort)
    _note_side_effects(run)
    if not steps:
        return DropInAnswer(run, None, notation=operands.notation)
    from regalg.render.steps.matches import change_blocks

    changes = list(_within_limit(run))
    working = list(change_blocks(run, changes, same, functions))
    return DropInAnswer(run, changes, notation=operands.notation, working=working)


def drop_in_expression(
    source: Language, same: str, *, mode: Function | None, effort: str, plain: bool, to: str | None
) -> Expression:
    """What the command would print, as an expression."""
    operands = patterns_of([source], mode, syntax=to if to in DIALECTS else None)
    with collected() as notes:
        run = drop_in_answer(operands, same, effort=effort, plain=plain, to=to).run
    if isinstance(source, Expression) and mode in (None, source.mode) and source.syntax == PYTHON.name:
        # Its term may have been narrowed to an alphabet.
        found = attrs.evolve(source, text=run.result.text, tree=None, pattern=run.result)
    else:
        found = read(
            run.result.text,
            syntax=run.result.dialect,
            flags=run.source.flags,
            mode=language_mode(operands.options.mode),
        )
    return attrs.evolve(found, notes=(*found.notes, *notes), minimal=False)


def _check_options(same: str, plain: bool, to: str | None) -> None:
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


def _note_side_effects(run: DropIn) -> None:
    if not run.result.text:
        note("the result is the empty pattern")
    if run.result.group_count < run.source.group_count:
        note("the result has fewer groups, which findall and split notice; --same groups keeps them")
    if not run.is_complete:
        note("some parts were too costly to judge, and were left as they are; see --effort")
