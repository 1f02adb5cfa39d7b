"""The check command."""

from functools import partial

import click

from regalg.api import check as api
from regalg.cli.answering import answer_each
from regalg.cli.options import FORMAT, OUTPUT, READING, STEPS, command
from regalg.cli.settings import Settings


@command(*READING, STEPS, FORMAT, OUTPUT)
@click.argument("a")
def check(settings: Settings, a: str) -> int:
    """Run every construction on A, and say whether they agree.

    Builds the minimal DFA by Thompson and subsets and by derivatives, matches their states, and goes back
    to an expression by state elimination and by Kleene's recursion.

    \b
    Examples:
      regalg check '(a|b)*abb'
      regalg check examples/ends-in-abb.jff --steps
    """
    return answer_each(settings, [a], partial(api.check_answer, steps=settings.steps))
