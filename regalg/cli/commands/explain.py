"""The explain command."""

import sys

import click

from regalg.api import explain as api
from regalg.api.operands import Operands
from regalg.cli.answering import for_each
from regalg.cli.options import FORCE, OUTPUT, READING, command
from regalg.cli.settings import YES, Settings
from regalg.cli.state_order import ORDER, state_names
from regalg.cli.terminal import say, say_json
from regalg.errors import RegalgError
from regalg.files.writing import write_atomically


@command(*READING, OUTPUT, FORCE)
@click.argument("a")
@click.argument("b", required=False)
@ORDER
def explain(settings: Settings, a: str, b: str | None, order: str | None) -> int:
    """Write the whole working, with pictures, as one web page.

    For A alone: every construction, from the parse tree to the minimal DFA and back. For A and B: why they
    are equal, or a witness's path through each. Without -o, the page goes to standard output.

    \b
    Examples:
      regalg explain '(a|b)*abb' -o report.html
      regalg explain examples/ends-in-abb.jff --order q1,q0 -o mine.html
      regalg explain examples/ends-in-abb.jff '(a+b)*ab' -o why.html
    """
    if not settings.output and not settings.json and sys.stdout.isatty():
        raise RegalgError("the report is a web page: name a file for it, as in -o report.html")
    if settings.output:
        api.check_page_name(settings.output)

    def solve(operands: Operands) -> int:
        answer = api.explain_answer(operands, order=state_names(order), force=settings.force)
        if settings.output:
            write_atomically(settings.output, answer.html)
        if settings.json:
            say_json({"path": settings.output} if settings.output else answer.data())
        elif not settings.output:
            # Character references keep the page whole under any encoding of the stream.
            say(answer.text().encode("ascii", "xmlcharrefreplace").decode())
        return YES

    return for_each(settings, [a] if b is None else [a, b], solve)
