"""Running a job once, or once for each line of standard input, and delivering its answers."""

from collections.abc import Callable, Sequence
from functools import partial

from regalg.api.answers import Answer
from regalg.api.operands import Operands, Verbatim, decoded, read_operands
from regalg.api.output import data_of, holds_working, is_table, text_of, write_answer
from regalg.budget import current_limits
from regalg.cli.settings import BAD_INPUT, LIMIT_REACHED, NO, YES, Settings
from regalg.cli.terminal import complain, input_lines, say, say_json, say_table
from regalg.errors import LimitError, RegalgError
from regalg.notations.registry import notation_named
from regalg.notes import note, sent_to

_EXIT_CODES = {True: YES, False: NO, None: LIMIT_REACHED}
_MOST_NOTES_REMEMBERED = 1000


def answer_each(
    settings: Settings, arguments: Sequence[str], job: Callable[[Operands], Answer], words: str = ""
) -> int:
    """Read the operands, run the job on them, and deliver its answer. Returns the exit code."""
    return for_each(settings, arguments, lambda operands: deliver(settings, job(operands)), words)


def for_each(
    settings: Settings, arguments: Sequence[str], solve: Callable[[Operands], int], words: str = ""
) -> int:
    """Solve once, or for each line of stdin in place of `-`. `solve` prints, and returns an exit code."""
    if "-" not in arguments:
        with settings.limited():
            return solve(read_operands(arguments, settings.reading, words))
    if arguments.count("-") > 1:
        raise RegalgError("only one operand can be -, standard input")
    if settings.output:
        raise RegalgError("-o writes one answer, so it cannot be used with -; redirect the output")
    noted: set[str] = set()
    syntax = settings.reading.syntax

    def solve_line(number: int, line: str) -> int:
        if not line.strip() and not (syntax and notation_named(syntax).is_pattern):
            return YES
        filled = [Verbatim(decoded(line)) if argument == "-" else argument for argument in arguments]
        with sent_to(partial(_note_once, noted, number)):
            return solve(read_operands(filled, settings.reading, words))

    return answer_lines(settings, current_limits().max_length, solve_line)


def answer_lines(settings: Settings, longest: int, solve: Callable[[int, str], int]) -> int:
    """Solve each numbered line of stdin under limits of its own. Returns the highest exit code."""
    worst = YES
    for number, line in enumerate(input_lines(longest), 1):
        try:
            with settings.limited():
                code = solve(number, line)
        except RegalgError as error:
            code = _report(settings, error, number)
        worst = max(worst, code)
    return worst


def _note_once(noted: set[str], number: int, text: str) -> None:
    if text not in noted:
        note(f"line {number}: {text}")
        noted.add(text)
    if len(noted) > _MOST_NOTES_REMEMBERED:
        noted.clear()


def exit_code(error: RegalgError) -> int:
    return LIMIT_REACHED if isinstance(error, LimitError) else BAD_INPUT


def _report(settings: Settings, error: RegalgError, line: int) -> int:
    """Report a bad line of a batch. It still gets a line of output, so that answers stay beside questions."""
    complain(f"line {line}: {error}")
    if settings.json:
        say_json({"error": error.summary, "line": line})
    else:
        say("")
    return exit_code(error)


def deliver(settings: Settings, answer: Answer) -> int:
    """Write or print the answer. Returns the exit code."""
    if settings.output:
        write_answer(
            answer, settings.output, settings.format, force=settings.force, annotate=settings.annotate
        )
    if settings.json:
        say_json(data_of(answer, settings.format))
    elif not settings.output or (answer.working and not holds_working(settings.output)):
        text = text_of(answer, settings.format)
        if is_table(answer, settings.format):
            say_table(text)
        else:
            say(text, signs=not answer.notation.is_pattern)
    return _EXIT_CODES[answer.yes]
