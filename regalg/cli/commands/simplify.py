"""The simplify command."""

from collections.abc import Callable
from functools import partial

import click

from regalg.api.answers import Answer
from regalg.cli.answering import answer_each
from regalg.cli.options import EFFORT, FORCE, FORMAT, OUTPUT, READING_MATCHES, SAME, STEPS, TO, command
from regalg.cli.settings import Settings


@command(*READING_MATCHES, SAME, EFFORT, STEPS, FORMAT, TO, OUTPUT, FORCE)
@click.argument("expr")
@click.option(
    "--plain", is_flag=True, help="Give a result without intersection or complement, even if larger."
)
def simplify(settings: Settings, expr: str, effort: str, plain: bool) -> int:
    """Print the smallest expression found with the same words.

    The result is proved equivalent, and is never larger than EXPR. As a Python pattern, it is kept from
    backtracking more under the function that --mode names.

    With --same groups, print a Python pattern that can be pasted over EXPR: it lacks what is needless, and
    re finds the same matches and groups with it. With --same spans, the groups may change.

    \b
    Examples:
      regalg simplify '(ε+a)*'
      regalg simplify 'ε+0+1+(ε+0+1)(0+1)*' --steps
      regalg simplify '\\d+\\w+'
      regalg simplify --same groups '(?P<n>\\d\\d{0,})(?:px|em|px)' --steps
      regalg simplify '~(a*)' --alphabet ab --plain
    """
    job: Callable[..., Answer]
    if settings.reading.as_written:
        from regalg.api.patterns.drop_in import drop_in_answer

        job = partial(drop_in_answer, same=settings.same, to=settings.to)
    else:
        from regalg.api.simplify import simplify_answer

        job = partial(simplify_answer, to=settings.notation)
    job = partial(job, effort=effort, plain=plain, steps=settings.steps)
    return answer_each(settings, [expr], job)
