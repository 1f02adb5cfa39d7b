"""The cost command."""

from functools import partial

import click

from regalg.api.patterns.cost import cost_answer
from regalg.cli.answering import answer_each
from regalg.cli.options import FLAGS, NO_FILES, command, function_option
from regalg.cli.settings import Settings

_ONLY_PYTHON = click.Option(["--syntax"], type=click.Choice(["python"]), help="The only notation here.")


@command(function_option("all four"), FLAGS, _ONLY_PYTHON, NO_FILES)
@click.argument("pattern")
@click.option("--fix", is_flag=True, help="Look for a faster pattern with the same spans and groups.")
def cost(settings: Settings, pattern: str, fix: bool) -> int:
    """Say how the time of Python's re on PATTERN grows with the text.

    The answer is linear (exit code 0), polynomial or exponential (1), or unknown (3). A slow pattern comes
    with the parts that compete and a text that shows it. The pattern is never run.

    \b
    Examples:
      regalg cost '^(\\w+\\s?)*$' --fix
      regalg cost '\\s+$' --mode match
    """
    reading = settings.reading._replace(syntax="python", as_written=True)
    return answer_each(settings._replace(reading=reading), [pattern], partial(cost_answer, fix=fix))
