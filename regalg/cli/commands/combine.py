"""The combine command."""

from functools import partial

import click

from regalg.api import combine as api
from regalg.cli.answering import answer_each
from regalg.cli.options import EFFORT, FORCE, FORMAT, OUTPUT, READING, STEPS, TO, command
from regalg.cli.settings import Settings
from regalg.options import Operation, choices


@command(*READING, EFFORT, STEPS, FORMAT, TO, OUTPUT, FORCE)
@click.argument("operation", type=click.Choice(choices(Operation)))
@click.argument("a")
@click.argument("b", required=False)
def combine(settings: Settings, operation: str, a: str, b: str | None, effort: str) -> int:
    """Intersect, unite, subtract, complement or reverse.

    The result is an automaton if A or B is one, and otherwise an expression. The complement is over
    --alphabet, or else over the symbols of A, which for a Python pattern are all of Unicode.

    \b
    Examples:
      regalg combine and '[a-z]+' '.{0,3}' --syntax python
      regalg combine minus examples/ends-in-abb.jff 'a(a|b)*' --steps
      regalg combine not 'a*' --alphabet ab
    """
    arguments = [a] if b is None else [a, b]
    api.check_arity(operation, len(arguments))
    job = partial(
        api.combine_answer, operation=operation, effort=effort, steps=settings.steps, to=settings.notation
    )
    return answer_each(settings, arguments, job)
