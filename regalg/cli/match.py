"""The match command."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

import click

from regalg.cli.answering import Answer, Note, answer_each, deliver, report
from regalg.cli.operands import Operands, read_operands
from regalg.cli.options import READING, command
from regalg.cli.settings import NO, YES, Settings
from regalg.cli.terminal import input_lines, note
from regalg.cli.wording import describe_word, read_word
from regalg.core.matching import Matcher
from regalg.core.terms import Regex
from regalg.errors import RegalgError
from regalg.notations.expression import Expression
from regalg.notations.reading import check_length


@command(*READING)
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
        accepts = _acceptor(operands)
        return max(deliver(settings, _answer(accepts, word, operands.syntax)) for word in words)

    if not from_stdin:
        return answer_each(settings, [a], solve)
    return _match_lines(settings, a, input_lines())


def _match_lines(settings: Settings, a: str, lines: Iterable[str]) -> int:
    operands = read_operands(settings, [a], on_note=note)
    (item,) = operands.items
    grows = isinstance(item, Expression) and item.needs_alphabet and settings.alphabet is None

    @lru_cache(maxsize=64)
    def acceptor(symbols: str) -> Callable[[str], bool]:
        return _acceptor(read_operands(settings, [a], symbols, lambda _: None) if symbols else operands)

    worst = YES
    for number, line in enumerate(lines, 1):
        try:
            with settings.limited():
                check_length(line, "the word")
                accepts = acceptor("".join(sorted(set(line))) if grows else "")
                code = deliver(settings, _answer(accepts, line, operands.syntax))
        except RegalgError as error:
            code = report(settings, error, number)
        worst = max(worst, code)
    return worst


def _acceptor(operands: Operands) -> Callable[[str], bool]:
    (language,) = operands.languages
    return Matcher(language).matches if isinstance(language, Regex) else language.matches


def _answer(accepts: Callable[[str], bool], argument: str, syntax: str) -> Answer:
    word = read_word(argument, syntax)
    accepted = accepts(word)
    return Answer(
        lambda: f"{'accepts' if accepted else 'rejects'} {describe_word(word, syntax, is_given=True)}",
        lambda: {
            "answer": accepted,
            "word": word,
            "witness": None if accepted else word,
            "accepted_by": None,
        },
        YES if accepted else NO,
        syntax,
    )
