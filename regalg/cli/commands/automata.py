"""The commands that build automata: nfa and dfa."""

from functools import partial

import click

from regalg.api import automata as api
from regalg.cli.answering import answer_each
from regalg.cli.options import ANNOTATE, FORCE, FORMAT, OUTPUT, READING, STEPS, command
from regalg.cli.settings import Settings


@command(*READING, STEPS, FORMAT, OUTPUT, FORCE, ANNOTATE)
@click.argument("expr")
@click.option(
    "--method",
    type=click.Choice(["thompson", "linked", "top-down", "antimirov"]),
    help="Thompson's construction with merged states (the default), with ε links or top-down, "
    "or Antimirov's partial derivatives.",
)
@click.option("--remove-epsilon", is_flag=True, help="Keep the states, and remove the ε moves.")
def nfa(settings: Settings, expr: str, method: str | None, remove_epsilon: bool) -> int:
    """Build an NFA and print its transition table.

    An automaton file is printed as it is, so -o converts or draws it.

    \b
    Examples:
      regalg nfa '(a|b)*abb'
      regalg nfa '(a|b)*abb' --method antimirov --steps
      regalg nfa 'a*b*' --remove-epsilon --steps
      regalg nfa '(a|b)*abb' -o nfa.jff
    """
    job = partial(api.nfa_answer, method=method, remove_epsilon=remove_epsilon, steps=settings.steps)
    return answer_each(settings, [expr], job)


@command(*READING, STEPS, FORMAT, OUTPUT, FORCE, ANNOTATE)
@click.argument("a")
@click.option(
    "--method",
    type=click.Choice(["derivative", "subset"]),
    help="Default: derivative for an expression, subset for an automaton.",
)
@click.option("--minimize", is_flag=True, help="Merge equivalent states.")
@click.option(
    "--minimize-by",
    type=click.Choice(["partition", "table"]),
    help="Minimise, and with --steps show partition refinement (the default) or table filling.",
)
@click.option("--complete", is_flag=True, help="Add a dead state, so that no move is missing.")
def dfa(
    settings: Settings, a: str, method: str | None, minimize: bool, minimize_by: str | None, complete: bool
) -> int:
    """Build a DFA and print its transition table.

    \b
    Examples:
      regalg dfa '(a|b)*abb' --steps
      regalg dfa '(a|b)*abb' --method subset --minimize --steps
      regalg dfa 'ab|bb' --method subset --minimize --minimize-by table --complete --steps
      regalg dfa examples/ends-in-abb.jff --minimize -o dfa.svg
    """
    job = partial(
        api.dfa_answer,
        method=method,
        minimize=minimize or minimize_by is not None,
        minimize_by=minimize_by or "partition",
        complete=complete,
        steps=settings.steps,
    )
    return answer_each(settings, [a], job)
