"""The prove command."""

import attrs
import click

from regalg.api import prove as api
from regalg.api.operands import Operands
from regalg.cli.answering import deliver, for_each
from regalg.cli.options import FORCE, FORMAT, OUTPUT, READING, command
from regalg.cli.settings import Settings
from regalg.cli.terminal import input_file
from regalg.options import ProofMethod, choices


@command(*READING, FORMAT, OUTPUT, FORCE)
@click.argument("lines", nargs=-1, required=True, metavar="A B [C]...")
@click.option(
    "--method",
    type=click.Choice(choices(ProofMethod)),
    default="laws",
    help="How to argue (laws, where they will do).",
)
def prove(settings: Settings, lines: tuple[str, ...], method: str) -> int:
    """Prove that A equals B, or check a piece of working.

    The proof is a chain of named laws, or else equations that both sides solve. With more operands, or with
    one file of working (- for standard input), each line must equal the next: the first that does not gets
    a witness, and the exit code is 1.

    \b
    Examples:
      regalg prove '(a*b*)*' '(a*b)*a*'
      regalg prove 'a+ab*' 'a(ε+b*)' 'ab*'
      regalg prove examples/working.txt -o marked.html
    """

    def solve(operands: Operands) -> int:
        answer = api.prove_answer(operands, method=method)
        if not (settings.output and settings.output.lower().endswith((".html", ".htm"))):
            return deliver(settings, answer)
        api.write_proof_report(operands, answer, settings.output, force=settings.force)
        return deliver(settings._replace(output=None), attrs.evolve(answer, working=()))

    if len(lines) > 1:
        return for_each(settings, lines, solve)
    with settings.limited():
        return solve(api.read_working(input_file() if lines[0] == "-" else lines[0], settings.reading))
