"""The commands that print an expression: simplify, derive and regex."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import click

from regalg.cli import terminal
from regalg.cli.answering import Answer, Note, answer_each, deliver
from regalg.cli.operands import Operands, read_operands
from regalg.cli.options import EFFORT, FORCE, FORMAT, OUTPUT, READING, STEPS, TO, command
from regalg.cli.settings import Settings
from regalg.cli.wording import read_word
from regalg.core.alphabet import unrestricted
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.terms import Regex
from regalg.errors import RegalgError
from regalg.notations.expression import Expression
from regalg.notations.printing import to_string
from regalg.notations.reading import read
from regalg.notations.textbook.neutral import is_neutral, print_neutral

if TYPE_CHECKING:
    from regalg.simplification.steps import Simplification


def _notation(settings: Settings, operands: Operands) -> str:
    wants_tex = not settings.steps and (
        settings.format == "latex" or (settings.output or "").endswith(".tex")
    )
    return settings.to or ("latex" if wants_tex else operands.syntax)


def _answer(
    settings: Settings,
    operands: Operands,
    term: Regex,
    working: Sequence[object] = (),
    alphabet: CharSet = ALL_CHARS,
    known: Mapping[str, object] | None = None,
) -> Answer:
    """`known` has further JSON keys, and may give "regex" and "size" in the notation of the operands."""
    notation = _notation(settings, operands)
    data = dict(known or {})
    if "regex" not in data or notation != operands.syntax:
        text = to_string(term, notation, alphabet)
        data.update(regex=text, size=len(text) if notation == "python" else unrestricted(term, alphabet).size)
        if "minimal" in data and "python" in (notation, operands.syntax):
            data["minimal"] = False
    (item,) = operands.items
    # Nothing says which notation this user meant, so the answer is one that reads the same in both.
    is_unmarked = isinstance(item, Expression) and item.syntax == "textbook" and is_neutral(item.text)
    if is_unmarked and notation == "textbook" and not (settings.syntax or settings.to):
        data["regex"] = print_neutral(term)
    if notation != "python" and settings.alphabet is None and alphabet != ALL_CHARS:
        _note_lost_symbols(str(data["regex"]), alphabet)
    shown = "python" if notation == "python" else operands.syntax if notation == "latex" else "textbook"
    return Answer(lambda: str(data["regex"]), lambda: data, 0, shown, alphabet, working, term)


def _note_lost_symbols(text: str, alphabet: CharSet) -> None:
    """A result that names fewer symbols than the input would be read back over a smaller alphabet."""
    from regalg.notations.python.class_printer import class_text

    result = read(text)
    if result.needs_alphabet and result.symbols != alphabet:
        terminal.note(
            f"the result's Σ and ~ still range over {class_text(alphabet)}: give that as --alphabet"
        )


@command(*READING, EFFORT, STEPS, FORMAT, TO, OUTPUT, FORCE)
@click.argument("expr")
@click.option(
    "--plain", is_flag=True, help="Give a result without intersection or complement, even if larger."
)
def simplify(settings: Settings, expr: str, effort: str, plain: bool) -> int:
    """Print the smallest expression found with the same words.

    The result is proved equivalent, and is never larger than EXPR.

    \b
    Examples:
      regalg simplify '(ε+a)*'
      regalg simplify 'ε+0+1+(ε+0+1)(0+1)*' --steps
      regalg simplify '\\d+\\w+'
      regalg simplify '~(a*)' --alphabet ab --plain
    """
    from regalg.simplification.simplifier import simplify_expression

    def solve(arguments: Sequence[str], note: Note) -> int:
        operands = read_operands(settings, arguments, on_note=note)
        source = operands.expression()
        result = simplify_expression(source, effort=effort, plain=plain, steps=settings.steps)
        if not result.text:
            note("the result is the empty pattern")
        if source.features:
            _note_losses(result, note)
        known: dict[str, object] = {"regex": result.text, "size": result.size, "minimal": result.minimal}
        if settings.steps and settings.json:
            known["steps"] = [
                {
                    "reason": step.reason,
                    "law": step.law,
                    "regex": to_string(step.whole, source.syntax, source.alphabet),
                }
                for step in result.steps
            ]
        return deliver(settings, _answer(settings, operands, result.term, [result], source.alphabet, known))

    return answer_each(settings, [expr], solve)


def _note_losses(result: Simplification, note: Note) -> None:
    from regalg.simplification.patterns.shortening import lost_features

    if lost := lost_features(result):
        note(
            f"the result accepts the same strings, but lacks the input's {', '.join(lost)}: "
            "its groups, and what search or match finds, may differ"
        )


@command(*READING, STEPS, FORMAT, TO, OUTPUT, FORCE)
@click.argument("expr")
@click.argument("word")
def derive(settings: Settings, expr: str, word: str) -> int:
    """Print the derivative of EXPR by WORD: what may follow it.

    \b
    Examples:
      regalg derive '(a|b)*abb' ab
      regalg derive '\\d{4}-\\d\\d' 20
    """

    def solve(arguments: Sequence[str], note: Note) -> int:
        operands = read_operands(settings, arguments, word, note)
        source = operands.expression()
        letters = read_word(word, operands.syntax)
        working: Sequence[object] = ()
        if settings.steps:
            from regalg.render.walks import walk_blocks

            working = list(walk_blocks(letters, {"derivative": source.term}))
        return deliver(
            settings, _answer(settings, operands, source.term.derivative(letters), working, source.alphabet)
        )

    return answer_each(settings, [expr], solve)


@command(*READING, EFFORT, STEPS, FORMAT, TO, OUTPUT, FORCE)
@click.argument("a")
@click.option(
    "--method",
    type=click.Choice(["best", "elimination", "kleene"]),
    help="Default: best, the smallest found; with --steps or --order, elimination.",
)
@click.option("--order", metavar="STATES", help="States to eliminate first, such as q1,q0.")
def regex(settings: Settings, a: str, effort: str, method: str | None, order: str | None) -> int:
    """Turn an automaton into an expression.

    An expression is first turned into its minimal DFA.

    \b
    Examples:
      regalg regex examples/ends-in-abb.jff
      regalg regex examples/ends-in-abb.jff --method kleene --steps
      regalg regex examples/ends-in-abb.jff --order q1,q0 --steps
    """
    from regalg.automata.brzozowski import derivative_dfa
    from regalg.conversion.best import to_regex
    from regalg.conversion.elimination import eliminate
    from regalg.conversion.kleene import kleene_recursion

    method = method or ("elimination" if order is not None or settings.steps else "best")
    if order is not None and method != "elimination":
        raise RegalgError(
            f"--order is the order of state elimination, so it cannot go with --method {method}"
        )
    if settings.steps and method == "best":
        raise RegalgError("--method best is a search with no working to show: use elimination or kleene")

    def solve(arguments: Sequence[str], note: Note) -> int:
        operands = read_operands(settings, arguments, on_note=note)
        (language,) = operands.languages
        automaton = derivative_dfa(language).minimize() if isinstance(language, Regex) else language
        if method == "best":
            return deliver(settings, _answer(settings, operands, to_regex(automaton, effort=effort)))
        record = (
            kleene_recursion(automaton, steps=settings.steps, effort=effort)
            if method == "kleene"
            else eliminate(automaton, _state_names(order or ""), steps=settings.steps, effort=effort)
        )
        return deliver(settings, _answer(settings, operands, record.result, [record]))

    return answer_each(settings, [a], solve)


def _state_names(order: str) -> list[str]:
    """The names between commas; one such as {x,y} keeps its own."""
    return [name.strip() for name in re.findall(r"(?:\{[^{}]*\}|[^,])+", order) if name.strip()]
