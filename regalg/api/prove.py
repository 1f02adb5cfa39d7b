"""Proofs, and the checking of a piece of working."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import attrs

from regalg.api.answers import Answer
from regalg.api.compare import verdict_data
from regalg.api.library import Subject, operands_of
from regalg.api.operands import Line, Operands, ReadOptions, read_operands
from regalg.api.output import text_of
from regalg.api.second_reading import reversal
from regalg.api.step_data import StepData, step_data
from regalg.core.charset import CharSet
from regalg.core.terms import Regex
from regalg.decisions.questions import equivalent
from regalg.errors import LocatedError, ParseError
from regalg.notations.expression import Expression
from regalg.notations.printing import to_string
from regalg.notations.registry import notation_named
from regalg.notations.typed_words import describe_word
from regalg.notes import note
from regalg.phrases import counted
from regalg.proofs.prover import derive
from regalg.proofs.records import Argument, Derivation, Unknown
from regalg.proofs.written_working import written_lines
from regalg.render.span_printer import SpanPrinter
from regalg.render.steps.proofs import equation_text


@attrs.frozen
class Proof:
    """What `regalg prove --json` prints. It is true if each line equals the next, and `str` gives the text.

    Otherwise `wrong_step`, counted from 1, is the first that fails, and `steps` are those before it.
    """

    answer: bool
    witness: str | None
    accepted_by: str | None
    wrong_step: int | None
    method: str | None
    steps: Sequence[StepData] = attrs.field(repr=False)
    _shown: Answer = attrs.field(repr=False, eq=False)

    def __bool__(self) -> bool:
        return self.answer

    def __str__(self) -> str:
        return self.to_string()

    def to_string(self, style: str = "text") -> str:
        """The proof as "text", "markdown", "latex" or "html"."""
        return text_of(self._shown, style)


def prove(a: Subject, b: Subject, *more: Subject, syntax: str = "textbook", method: str = "laws") -> Proof:
    """Prove that each operand equals the next, or find the first that does not.

    Each is text in `syntax`, a compiled pattern, an expression, a term or an automaton. With the method
    "laws" the proof is a chain of laws where one is found, and else it is by "equations".

    >>> [step["law"] for step in prove("aa*+a*+ε", "a*").steps]
    ['absorption', 'absorption']
    >>> prove("(a+b)*", "(a*b*)*", "a*b*")
    Proof(answer=False, witness='ba', accepted_by='left', wrong_step=2, method='laws')
    """
    answer = proof_answer(operands_of([a, b, *more], syntax), method=method)
    data: dict[str, Any] = dict(answer.data())
    return Proof(**data, shown=answer)


def proof_answer(operands: Operands, *, method: str = "laws") -> Answer:
    derivation = derive(operands.items, method)
    verdict, arguments, alphabet = derivation.verdict, derivation.arguments, derivation.alphabet

    def data() -> StepData:
        methods = [argument.method for argument in arguments]
        return {
            **verdict_data(verdict),
            "wrong_step": None if verdict else len(arguments) + 1,
            "method": "equations" if "equations" in methods else "laws" if methods else None,
            "steps": [
                {**step, "step": number}
                for number, argument in enumerate(arguments, 1)
                for step in _argument_data(argument, operands.notation.name, alphabet)
            ],
        }

    text = "\nbut ".join([_conclusion(derivation, operands), *_reversal(derivation, operands)])
    return Answer(
        lambda: text, data, operands.notation, alphabet, verdict.answer, [derivation], notes=_notes(operands)
    )


def _reversal(derivation: Derivation, operands: Operands) -> list[str]:
    if derivation.verdict:
        return []
    wrong = len(derivation.arguments)
    finding = f"step {wrong + 1} is right" if len(derivation.lines) > 2 else "they are equivalent"
    return reversal(operands, lambda other: equivalent(*other.languages[wrong : wrong + 2]), finding)


def _notes(operands: Operands) -> list[str]:
    is_resolved = any(
        isinstance(item, Expression)
        and (item.mode != "fullmatch" or {"anchors", "lookaround"} & {*item.features})
        for item in operands.items
    )
    return [
        "the lines are shown as plain patterns for the same strings, with no assertion or mode"
    ] * is_resolved


def _conclusion(derivation: Derivation, operands: Operands) -> str:
    verdict, arguments = derivation.verdict, derivation.arguments
    is_working = len(derivation.lines) > 2
    if verdict.witness is not None:
        finding = f"step {len(arguments) + 1} is wrong" if is_working else "not equivalent"
        side = verdict.accepted_by
        if is_working:
            side = "line before it" if side == "left" else "line after it"
        return f"{finding}: only the {side} accepts {describe_word(verdict.witness, operands.notation)}"
    if is_working:
        return "both steps are right" if len(arguments) == 2 else f"all {len(arguments)} steps are right"
    if equations := arguments[0].equations:
        return f"proved by {counted(len(equations), 'equation')} and Arden's rule"
    return f"proved by the laws, in {counted(len(arguments[0].steps), 'step')}"


def _argument_data(argument: Argument, syntax: str, alphabet: CharSet) -> list[StepData]:
    printer = SpanPrinter(syntax, alphabet)

    def value(side: Regex | tuple[str, ...]) -> object:
        return to_string(side, syntax, alphabet) if isinstance(side, Regex) else list(side)

    def unknown_data(number: int, unknown: Unknown) -> StepData:
        return {
            "unknown": f"X{number}",
            "word": unknown.word,
            "left": value(unknown.left),
            "right": value(unknown.right),
            "satisfies": printer.plain(equation_text(number, unknown)),
        }

    laws = [step_data(step, syntax, alphabet) for step in argument.steps]
    return laws + [unknown_data(*numbered) for numbered in enumerate(argument.equations)]


def read_working(text: str, options: ReadOptions) -> Operands:
    """The lines of a piece of working. An error points into `text`."""
    is_pattern = bool(options.syntax and notation_named(options.syntax).is_pattern)
    lines = written_lines(text, is_pattern=is_pattern)
    if len(lines) < 2:
        raise ParseError(f"a piece of working needs two expressions or more, but this has {len(lines)}")
    if doubtful := [line.seemed for line in lines if line.seemed]:
        note(f"left out as remarks, since no expression has their letters: {', '.join(map(repr, doubtful))}")
    try:
        return read_operands([Line(line.text) for line in lines], options)
    except LocatedError as error:
        for line in lines:
            if line.text == error.text:
                raise type(error)(error.message, text, line.start + (error.position or 0)) from None
        raise


def write_proof_report(
    operands: Operands, answer: Answer, path: str | os.PathLike[str], *, force: bool
) -> None:
    from regalg.api.explain import write_report
    from regalg.render.report.comparison import proof_content
    from regalg.render.report.model import Section
    from regalg.render.report.page import report_html

    (derivation,) = answer.working
    assert isinstance(derivation, Derivation)
    section = Section("Proof" if answer.yes else "Counterexample", lambda: proof_content(derivation))
    ends, names = [operands.items[0], operands.items[-1]], [*operands.names[:1], *operands.names[-1:]]
    page = report_html(ends, names=names, syntax=operands.notation.name, force=force, sections=[section])
    write_report(answer._replace(text=lambda: page), path)
