"""The words command."""

import sys

import click

from regalg.api import words as api
from regalg.api.operands import Operands
from regalg.cli.answering import deliver, for_each
from regalg.cli.options import READING, command
from regalg.cli.settings import YES, Settings
from regalg.errors import RegalgError

_NATURAL = click.IntRange(min=0)


@command(*READING)
@click.argument("a")
@click.option("--length", type=_NATURAL, metavar="N", help="Only words of this length.")
@click.option("--up-to", type=_NATURAL, metavar="N", help="Only words of at most this length.")
@click.option(
    "--limit", type=_NATURAL, metavar="N", help="List at most N words (20; all if a length is given)."
)
@click.option("--count", is_flag=True, help="Count the words exactly.")
@click.option("--sample", type=_NATURAL, metavar="N", help="Draw N words uniformly, with replacement.")
@click.option("--examples", type=_NATURAL, metavar="N", help="Give N varied words that a person could type.")
@click.option("--seed", type=int, default=0, metavar="N", help="The seed for --sample and --examples (0).")
def words(
    settings: Settings,
    a: str,
    length: int | None,
    up_to: int | None,
    limit: int | None,
    count: bool,
    sample: int | None,
    examples: int | None,
    seed: int,
) -> int:
    """List, count or sample the words of A.

    Words are listed shortest first, and then by code point.

    \b
    Examples:
      regalg words '(a|b)*abb' --limit 5
      regalg words '(a|b)*abb' --length 100 --count
      regalg words '[A-Z]{2}[0-9]{4}' --sample 3 --seed 7
      regalg words '(GET|PUT) /[a-z]+' --examples 5
    """
    if length is not None and up_to is not None:
        raise RegalgError("give --length or --up-to, not both")
    if count + (sample is not None) + (limit is not None) + (examples is not None) > 1:
        raise RegalgError("give only one of --count, --sample, --examples and --limit")

    def solve(operands: Operands) -> int:
        found, notation = api.words(operands.languages[0], length=length, up_to=up_to), operands.notation
        if count:
            # The meter bounds the digits of a count.
            sys.set_int_max_str_digits(0)
            return deliver(settings, api.WordCount(found.count(), notation=notation))
        if examples is not None:
            answers = api.example_answers(found, notation, examples, seed)
        elif sample is not None:
            answers = api.sample_answers(found, notation, sample, seed)
        else:
            answers = api.list_answers(found, notation, limit)
        for answer in answers:
            deliver(settings, answer)
        return YES

    return for_each(settings, [a], solve)
