"""The match command."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import click

from regalg.budget import current_limits
from regalg.cli.answering import Answer, Note, answer_each, answer_lines, deliver
from regalg.cli.operands import Operands, read_operands
from regalg.cli.options import FORMAT, READING, STEPS, command
from regalg.cli.settings import NO, YES, Settings
from regalg.cli.terminal import note
from regalg.cli.wording import describe_word, read_word
from regalg.core.terms import Regex
from regalg.errors import LimitError, RegalgError
from regalg.notations.expression import Expression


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
    from_stdin = tuple(words) == ("-",)
    if a == "-" and from_stdin:
        raise RegalgError("only one operand can be -, standard input")

    def solve(arguments: Sequence[str], on_note: Note) -> int:
        operands = read_operands(settings, arguments, "".join(words), on_note)
        return max(_match(settings, operands, word) for word in words)

    if not from_stdin:
        return answer_each(settings, [a], solve)
    return _match_lines(settings, a)


def _match_lines(settings: Settings, a: str) -> int:
    operands = read_operands(settings, [a], on_note=note)
    (item,) = operands.items
    grows = isinstance(item, Expression) and item.needs_alphabet and settings.alphabet is None

    @lru_cache(maxsize=64)
    def over(symbols: str) -> Operands:
        return read_operands(settings, [a], symbols, lambda _: None) if symbols else operands

    limit = current_limits().max_file_size

    def solve(_: int, line: str) -> int:
        if len(line) > limit:
            raise LimitError(f"the word is longer than {limit:,} characters", "max_file_size")
        return _match(settings, over("".join(sorted(set(line))) if grows else ""), line)

    return answer_lines(settings, limit, solve)


def _match(settings: Settings, operands: Operands, argument: str) -> int:
    (language,), syntax = operands.languages, operands.syntax
    word = read_word(argument, syntax)
    accepted = language.matches(word)
    working: Sequence[object] = ()
    if settings.steps:
        from regalg.render.walks import walk_blocks

        working = list(
            walk_blocks(word, {"derivative" if isinstance(language, Regex) else "states": language})
        )
    answer = Answer(
        lambda: f"{'accepts' if accepted else 'rejects'} {describe_word(word, syntax, is_given=True)}",
        lambda: {
            "answer": accepted,
            "word": word,
            "witness": None if accepted else word,
            "accepted_by": None,
        },
        YES if accepted else NO,
        syntax,
        operands.alphabet,
        working,
    )
    return deliver(settings, answer)
