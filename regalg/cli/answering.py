"""Running a command once, or once for each line of standard input, and delivering its answers."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeGuard

from regalg.budget import current_limits
from regalg.cli.operands import Line
from regalg.cli.settings import BAD_INPUT, LIMIT_REACHED, YES, Settings
from regalg.cli.terminal import complain, input_lines, note, say, say_json
from regalg.core.charset import CharSet
from regalg.errors import LimitError, RegalgError

if TYPE_CHECKING:
    from regalg.automata.automaton import Automaton
    from regalg.core.terms import Regex

_STYLES_BY_ENDING = {".txt": "text", ".md": "markdown", ".tex": "latex"}


class Answer(NamedTuple):
    """A result as text and as JSON, each made only if needed.

    `working` holds step records, shown in `syntax` over `alphabet`. `subject` is what `-o` saves or draws.
    """

    text: Callable[[], str]
    data: Callable[[], Mapping[str, object]]
    code: int = YES
    syntax: str = "textbook"
    alphabet: CharSet | None = None
    working: Sequence[object] = ()
    subject: Regex | Automaton | None = None


Note = Callable[[str], None]
# Takes the operands and a way to make notes, prints what it finds, and returns the exit code.
Solver = Callable[[Sequence[str], Note], int]


def answer_each(settings: Settings, arguments: Sequence[str], solve: Solver) -> int:
    """Answer once, or for each line of stdin in place of `-`. Returns the highest exit code."""
    if "-" not in arguments:
        with settings.limited():
            return solve(arguments, note)
    if arguments.count("-") > 1:
        raise RegalgError("only one operand can be -, standard input")
    if settings.output:
        raise RegalgError("-o writes one answer, so it cannot be used with -; redirect the output")
    noted: set[str] = set()

    def solve_line(number: int, line: str) -> int:
        if not line.strip() and settings.syntax != "python":
            return YES
        filled = [Line(line) if argument == "-" else argument for argument in arguments]
        return solve(filled, partial(_note_once, noted, number))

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
    if len(noted) > 1000:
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
    if settings.output:
        _write(settings, answer, settings.output)
    if settings.json:
        say_json(_data(settings, answer))
    elif not settings.output or (settings.steps and _ending(settings.output) not in _STYLES_BY_ENDING):
        say(_text(settings, answer, settings.format or "text"), signs=answer.syntax != "python")
    return answer.code


def _working(answer: Answer, style: str) -> str:
    from regalg.render.working import render_working

    return render_working(answer.working, style, syntax=answer.syntax, alphabet=answer.alphabet)


def _data(settings: Settings, answer: Answer) -> Mapping[str, object]:
    if settings.steps:
        return {**answer.data(), "working": _working(answer, settings.format or "text")}
    return answer.data()


def _text(settings: Settings, answer: Answer, style: str) -> str:
    if settings.steps:
        working = _working(answer, style)
        return f"{working}\n\n{answer.text()}" if style == "text" else working
    if style != "text" and _is_automaton(answer.subject):
        from regalg.render.working import render_automaton

        return render_automaton(answer.subject, style, syntax=answer.syntax)
    return answer.text()


def _is_automaton(subject: Regex | Automaton | None) -> TypeGuard[Automaton]:
    from regalg.automata.automaton import Automaton

    return isinstance(subject, Automaton)


def _ending(path: str) -> str:
    return os.path.splitext(path)[1].lower()


def _write(settings: Settings, answer: Answer, path: str) -> None:
    import json

    from regalg.files.pictures import PICTURE_SUFFIXES, draw
    from regalg.files.saving import save
    from regalg.files.writing import write_atomically

    ending, subject = _ending(path), answer.subject
    is_tikz = ending == ".tex" and not settings.steps and not settings.format and _is_automaton(subject)
    if ending in _STYLES_BY_ENDING and not is_tikz:
        write_atomically(path, _text(settings, answer, settings.format or _STYLES_BY_ENDING[ending]) + "\n")
    elif subject is not None and ending in PICTURE_SUFFIXES:
        draw(
            subject,
            path,
            force=settings.force,
            annotate=settings.annotate,
            syntax=answer.syntax,
            alphabet=answer.alphabet,
        )
    elif _is_automaton(subject):
        save(subject, path)
    elif ending == ".json":
        write_atomically(path, json.dumps(_data(settings, answer)) + "\n")
    else:
        endings = dict.fromkeys([*_STYLES_BY_ENDING, ".json", *(PICTURE_SUFFIXES if subject else ())])
        raise RegalgError(f"{path}: this answer can be written as {', '.join(endings)}")
