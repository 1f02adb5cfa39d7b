"""The prove command."""

import os

import click

from regalg.api import prove as api
from regalg.api.operands import Operands
from regalg.cli.answering import deliver, for_each
from regalg.cli.options import FORCE, FORMAT, OUTPUT, READING, command
from regalg.cli.settings import Settings
from regalg.cli.terminal import input_bytes
from regalg.errors import RegalgError
from regalg.files.decoding import decode, naming, read_bytes
from regalg.proofs.prover import METHODS


@command(*READING, FORMAT, OUTPUT, FORCE)
@click.argument("lines", nargs=-1, required=True, metavar="A B [C]...")
@click.option(
    "--method", type=click.Choice(METHODS), default="laws", help="How to argue (laws, where they will do)."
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
        answer = api.proof_answer(operands, method=method)
        if not (settings.output and settings.output.lower().endswith((".html", ".htm"))):
            return deliver(settings, answer)
        api.write_proof_report(operands, answer, settings.output, force=settings.force)
        return deliver(settings._replace(output=None), answer._replace(working=()))

    if len(lines) > 1:
        return for_each(settings, lines, solve)
    with settings.limited():
        return solve(_working_in(lines[0], settings))


def _working_in(source: str, settings: Settings) -> Operands:
    is_file = source != "-" and not settings.reading.no_files and os.path.exists(source)
    if source != "-" and not is_file:
        if "=" not in source:
            raise RegalgError(f"{source}: no such file; give two expressions or more, or a file of working")
        return api.read_working(source, settings.reading)
    piped = None if is_file else input_bytes()
    with naming(source if is_file else "standard input"):
        data = read_bytes(source) if piped is None else piped
        text = decode(data, encoding=settings.reading.encoding)
        return api.read_working(text, settings.reading)
