"""The words command."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from itertools import islice
from random import Random

import click

from regalg.automata.brzozowski import dfa_of
from regalg.automata.words import Words
from regalg.budget import check_clock, check_output
from regalg.cli.answering import Note, answer_each
from regalg.cli.operands import read_operands
from regalg.cli.options import READING, command
from regalg.cli.settings import YES, Settings
from regalg.cli.terminal import say, say_json
from regalg.cli.wording import listed_word
from regalg.errors import RegalgError

_DEFAULT_LIMIT = 20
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
@click.option("--seed", type=int, default=0, metavar="N", help="The seed for --sample (0).")
def words(
    settings: Settings,
    a: str,
    length: int | None,
    up_to: int | None,
    limit: int | None,
    count: bool,
    sample: int | None,
    seed: int,
) -> int:
    """List, count or sample the words of A.

    Words are listed shortest first, and then by code point.

    \b
    Examples:
      regalg words '(a|b)*abb' --limit 5
      regalg words '(a|b)*abb' --length 100 --count
      regalg words '[A-Z]{2}[0-9]{4}' --sample 3 --seed 7
    """
    if length is not None and up_to is not None:
        raise RegalgError("give --length or --up-to, not both")
    if count + (sample is not None) + (limit is not None) > 1:
        raise RegalgError("give only one of --count, --sample and --limit")
    longest = up_to if length is None else length

    def solve(arguments: Sequence[str], note: Note) -> int:
        operands = read_operands(settings, arguments, on_note=note)
        (language,) = operands.languages
        found = Words(dfa_of(language))
        lengths = found.lengths(length or 0, longest)
        endless = longest is None and not found.is_finite()
        if count:
            _say_count(settings, None if endless else sum(map(found.count, lengths)))
        elif sample is not None:
            if endless:
                raise RegalgError("there are infinitely many words: to sample, give --length or --up-to")
            choices, random = list(lengths), Random(seed)
            if not choices:
                raise RegalgError("there is no word to sample")
            _say_words(settings, (found.sample(choices, random) for _ in range(sample)), operands.syntax)
        else:
            listing = (word for size in lengths for word in found.of_length(size))
            by_default = limit is None and longest is None
            _say_words(settings, islice(listing, _DEFAULT_LIMIT if by_default else limit), operands.syntax)
            if by_default and (endless or next(listing, None) is not None):
                note(f"these are the first {_DEFAULT_LIMIT} words; --limit lists more")
        return YES

    return answer_each(settings, [a], solve)


def _say_count(settings: Settings, total: int | None) -> None:
    # The meter has already bounded the digits of a count.
    sys.set_int_max_str_digits(0)
    if settings.json:
        say_json({"count": total, "finite": total is not None})
    else:
        say("infinite" if total is None else str(total))


def _say_words(settings: Settings, found: Iterable[str], syntax: str) -> None:
    printed = 0
    for word in found:
        printed += len(word) + 1
        check_output(printed, "the list of words")
        check_clock("listing words")
        if settings.json:
            say_json({"word": word})
        else:
            say(listed_word(word, syntax))
