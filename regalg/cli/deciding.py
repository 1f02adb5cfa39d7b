"""The commands that compare two languages: equiv, subset and overlap."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import click

from regalg.cli.answering import Answer, Note, answer_each, deliver
from regalg.cli.operands import read_operands
from regalg.cli.options import FORMAT, OUTPUT, READING, STEPS, command
from regalg.cli.settings import NO, YES, Settings
from regalg.cli.wording import describe_word
from regalg.decisions.questions import Verdict, equivalent, is_disjoint, is_subset

if TYPE_CHECKING:
    from regalg.decisions.questions import Language

_SIDES = {"left": "only the left accepts", "right": "only the right accepts", "both": "both accept"}


def verdict_data(verdict: Verdict) -> dict[str, object]:
    return {"answer": verdict.answer, "witness": verdict.witness, "accepted_by": verdict.accepted_by}


def _compare(
    settings: Settings,
    operands: Sequence[str],
    decide: Callable[[Language, Language], Verdict],
    yes: str,
    no: str,
    proof: str,
) -> int:
    """`proof` says what the pairs of states show where there is no witness."""

    def solve(arguments: Sequence[str], note: Note) -> int:
        read = read_operands(settings, arguments, on_note=note)
        left, right = read.languages
        verdict = decide(left, right)
        text = yes if verdict else no
        if verdict.witness is not None and verdict.accepted_by:
            text += f": {_SIDES[verdict.accepted_by]} {describe_word(verdict.witness, read.syntax)}"
        working = _working(left, right, verdict.witness, proof) if settings.steps else ()
        code = YES if verdict else NO
        return deliver(
            settings,
            Answer(lambda: text, lambda: verdict_data(verdict), code, read.syntax, read.alphabet, working),
        )

    return answer_each(settings, operands, solve)


def _working(left: Language, right: Language, witness: str | None, proof: str) -> Sequence[object]:
    from regalg.render.walks import pair_blocks, walk_blocks

    if witness is None:
        return list(pair_blocks(left, right, proof))
    return list(walk_blocks(witness, {"left": left, "right": right}))


@command(*READING, STEPS, FORMAT, OUTPUT)
@click.argument("a")
@click.argument("b")
def equiv(settings: Settings, a: str, b: str) -> int:
    """Say whether A and B have the same words.

    If not, show a shortest word that only one of them accepts, and exit 1.

    \b
    Examples:
      regalg equiv '(a*b*)*' '(a+b)*'
      regalg equiv '\\d' '[0-9]'
      regalg equiv examples/ends-in-abb.jff '(a|b)*abb'
    """
    return _compare(
        settings,
        (a, b),
        equivalent,
        "equivalent",
        "not equivalent",
        "In each pair both accept or neither does.",
    )


@command(*READING, STEPS, FORMAT, OUTPUT)
@click.argument("a")
@click.argument("b")
def subset(settings: Settings, a: str, b: str) -> int:
    """Say whether every word of A is a word of B.

    If not, show a shortest word of A that B lacks, and exit 1.

    \b
    Examples:
      regalg subset '(ab)*' '(a|b)*'
      regalg subset '\\w+' '[\\w.]+'
    """
    return _compare(
        settings, (a, b), is_subset, "subset", "not a subset", "In no pair does the left alone accept."
    )


@command(*READING, STEPS, FORMAT, OUTPUT)
@click.argument("a")
@click.argument("b")
def overlap(settings: Settings, a: str, b: str) -> int:
    """Say whether A and B share a word.

    If so, show a shortest one. If not, exit 1.

    \b
    Examples:
      regalg overlap '\\d+' '[a-f0-9]{4}'
      regalg overlap --mode search '^/api/' '\\.json$'
    """

    def overlaps(left: Language, right: Language) -> Verdict:
        disjoint = is_disjoint(left, right)
        return Verdict(not disjoint, disjoint.witness, disjoint.accepted_by)

    return _compare(settings, (a, b), overlaps, "overlap", "no overlap", "In no pair do both accept.")
