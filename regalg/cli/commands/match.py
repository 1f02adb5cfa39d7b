"""The match command."""

from collections.abc import Sequence
from functools import lru_cache

import click

from regalg.api import match as api
from regalg.api.operands import Operands, read_operands
from regalg.budget import current_limits
from regalg.cli.answering import answer_lines, deliver, for_each
from regalg.cli.options import FORMAT, READING, STEPS, command
from regalg.cli.settings import Settings
from regalg.errors import LimitError, RegalgError
from regalg.notes import collected


@command(*READING, STEPS, FORMAT)
@click.argument("a")
@click.argument("words", metavar="WORD...", nargs=-1, required=True)
def match(settings: Settings, a: str, words: Sequence[str]) -> int:
    """Say whether A accepts each WORD.

    Exit 1 if it rejects any. The empty word is '', or ε in textbook notation. A lone WORD of - reads one
    word a line from standard input.

    \b
    Examples:
      regalg match '(a|b)*abb' aabb ab
      regalg match --mode search '\\bcat\\b' 'a cat' concat
    """

    def solve(operands: Operands) -> int:
        return max(
            deliver(settings, api.match_answer(operands, word, steps=settings.steps)) for word in words
        )

    if tuple(words) != ("-",):
        return for_each(settings, [a], solve, "".join(words))
    if a == "-":
        raise RegalgError("only one operand can be -, standard input")
    return _match_lines(settings, a)


def _match_lines(settings: Settings, a: str) -> int:
    operands = read_operands([a], settings.reading)
    alphabet_grows = operands.implies_alphabet
    limit = current_limits().max_file_size

    @lru_cache(maxsize=64)
    def over(symbols: str) -> Operands:
        # Its notes were given above.
        with collected():
            return read_operands([a], settings.reading, symbols)

    def solve(_: int, line: str) -> int:
        if len(line) > limit:
            raise LimitError(f"the word is longer than {limit:,} characters", "max_file_size")
        read = over("".join(sorted(set(line)))) if alphabet_grows else operands
        return deliver(settings, api.match_answer(read, line, steps=settings.steps))

    return answer_lines(settings, limit, solve)
