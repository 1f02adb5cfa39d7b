"""The regex command."""

from functools import partial

import click

from regalg.api import regex as api
from regalg.cli.answering import answer_each
from regalg.cli.options import EFFORT, FORCE, FORMAT, OUTPUT, READING, STEPS, TO, command
from regalg.cli.settings import Settings
from regalg.cli.state_order import ORDER, state_names
from regalg.errors import RegalgError


@command(*READING, EFFORT, STEPS, FORMAT, TO, OUTPUT, FORCE)
@click.argument("a")
@click.option(
    "--method",
    type=click.Choice(["best", "elimination", "kleene", "arden", "arden-incoming"]),
    help="Default: best, the smallest found; with --steps or --order, elimination. "
    "arden solves equations such as X = aY + ε, and arden-incoming such as Y = Xa.",
)
@ORDER
def regex(settings: Settings, a: str, effort: str, method: str | None, order: str | None) -> int:
    """Turn an automaton into an expression.

    An expression is first turned into its minimal DFA.

    \b
    Examples:
      regalg regex examples/ends-in-abb.jff
      regalg regex examples/ends-in-abb.jff --method kleene --steps
      regalg regex examples/ends-in-abb.jff --method arden --steps
      regalg regex examples/ends-in-abb.jff --order q1,q0 --steps
    """
    method = method or ("elimination" if order is not None or settings.steps else "best")
    if order is not None and method not in api.METHODS_WITH_ORDER:
        raise RegalgError(
            f"--order is the order in which states are eliminated, so it cannot go with --method {method}"
        )
    if settings.steps and method == "best":
        raise RegalgError(
            "--method best is a search with no working to show: use elimination, kleene or arden"
        )
    job = partial(
        api.regex_answer,
        method=method,
        order=state_names(order),
        effort=effort,
        steps=settings.steps,
        to=settings.notation,
    )
    return answer_each(settings, [a], job)
