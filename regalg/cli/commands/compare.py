"""The commands that compare two languages: equiv, subset and overlap."""

from functools import partial

import click

from regalg.api import compare as api
from regalg.cli.answering import answer_each
from regalg.cli.options import FORMAT, OUTPUT, READING, READING_MATCHES, SAME, STEPS, command
from regalg.cli.settings import Settings


@command(*READING_MATCHES, SAME, STEPS, FORMAT, OUTPUT)
@click.argument("a")
@click.argument("b")
def equiv(settings: Settings, a: str, b: str) -> int:
    """Say whether A and B have the same words.

    If not, show a shortest word that only one of them accepts, and exit 1.

    With --same spans or --same groups, say whether one Python pattern can replace the other: whether re
    finds the same matches in every text.

    \b
    Examples:
      regalg equiv '(a*b*)*' '(a+b)*'
      regalg equiv '\\d' '[0-9]'
      regalg equiv examples/ends-in-abb.jff '(a|b)*abb'
      regalg equiv --same groups '(\\d+)-(\\d+)' '(\\d++)-(\\d+?)'
    """
    return answer_each(settings, [a, b], partial(api.equiv_answer, same=settings.same, steps=settings.steps))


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
    return answer_each(settings, [a, b], partial(api.subset_answer, steps=settings.steps))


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
    return answer_each(settings, [a, b], partial(api.overlap_answer, steps=settings.steps))
