"""The lex command."""

from collections.abc import Sequence

import click

from regalg.api import lex as api
from regalg.cli.answering import deliver
from regalg.cli.options import ENCODING, FLAGS, FORCE, FORMAT, OUTPUT, command
from regalg.cli.settings import YES, Settings
from regalg.cli.terminal import input_file, say, say_json
from regalg.files.decoding import naming, read_text
from regalg.notations.registry import PYTHON
from regalg.scanning.scanner import Scanner


@command(FLAGS, ENCODING, FORMAT, OUTPUT, FORCE)
@click.argument("rules")
@click.argument("source", metavar="[INPUT]", required=False)
@click.option("--skip", multiple=True, metavar="NAMES", help="Tokens to leave out, such as SPACE,COMMENT.")
@click.option("--no-table", is_flag=True, help="Print only the conflicts.")
def lex(settings: Settings, rules: str, source: str | None, skip: Sequence[str], no_table: bool) -> int:
    """Build a scanner from RULES, and check it or run it on INPUT.

    RULES has one rule a line, NAME pattern, in Python notation. The longest match wins, then the earlier
    rule. Without INPUT, print the table, and the rules that overlap, never win or match the empty word.
    INPUT is a file, or - for standard input. -o saves or draws the table.

    \b
    Examples:
      regalg lex examples/calculator.rules
      regalg lex examples/calculator.rules examples/calculator.txt --json
      regalg lex examples/calculator.rules -o scanner.svg
    """
    with settings.limited():
        names = [name for listed in skip for name in listed.replace(",", " ").split()]
        scanner = Scanner.load(
            rules, skip=names, flags=settings.reading.flags, encoding=settings.reading.encoding
        )
        table = api.ScannerTable(scanner, notation=PYTHON)
        if settings.output:
            deliver(settings._replace(json=False), table)
        if source is not None:
            _say_tokens(settings, scanner, source)
        elif settings.json:
            say_json(table.data())
        else:
            if not settings.output and not no_table:
                deliver(settings, table)
                say("")
            prefix = {"markdown": "    ", "latex": "% "}.get(settings.format or "", "")
            say("\n".join(prefix + line for line in api.conflict_lines(scanner)), signs=False)
    return YES


def _say_tokens(settings: Settings, scanner: Scanner, source: str) -> None:
    name, data = input_file() if source == "-" else (source, None)
    text = read_text(name, data, encoding=settings.reading.encoding)
    # Rules with no place for a carriage return were written for plain line feeds.
    if not any(map(scanner.dfa.matches, ("\r", "\r\n"))):
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    with naming(name):
        for token in scanner.scan(text):
            if settings.json:
                say_json(token._asdict(), flush=False)
            else:
                say(f"{token.line}:{token.column}\t{token.token}\t{token.text!r}", signs=False, flush=False)
