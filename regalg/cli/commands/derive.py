"""The derive command."""

from functools import partial

import click

from regalg.api import derive as api
from regalg.cli.answering import answer_each
from regalg.cli.options import FORCE, FORMAT, OUTPUT, READING, STEPS, TO, command
from regalg.cli.settings import Settings


@command(*READING, STEPS, FORMAT, TO, OUTPUT, FORCE)
@click.argument("expr")
@click.argument("word")
def derive(settings: Settings, expr: str, word: str) -> int:
    """Print the derivative of EXPR by WORD: what may follow it.

    \b
    Examples:
      regalg derive '(a|b)*abb' ab
      regalg derive '\\d{4}-\\d\\d' 20
    """
    job = partial(api.derive_answer, typed=word, steps=settings.steps, to=settings.notation)
    return answer_each(settings, [expr], job, word)
