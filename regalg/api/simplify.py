"""The smallest expression found with the same words."""

from __future__ import annotations

from typing import Literal, overload

import attrs

from regalg import simplifier
from regalg.api.answers import JSON
from regalg.api.expression_answers import (
    ExpressionAnswer,
    expression_answer,
    is_answered_neutrally,
    measure_for,
)
from regalg.api.library import Language, PatternSource, SyntaxChoice, operands_of, read
from regalg.api.operands import Operands, ReadOptions
from regalg.api.proof_steps import law_step
from regalg.automata.automaton import Automaton
from regalg.core.terms import Regex
from regalg.notations.expression import Expression
from regalg.notations.registry import PYTHON, notation_named
from regalg.notes import collected, note
from regalg.options import By, Effort, Function, PatternSyntax, PrintedSyntax, Same, Syntax, check_option
from regalg.simplification.steps import Simplification


@attrs.frozen
class SimplifiedAnswer(ExpressionAnswer):
    """`minimal` says that nothing is smaller, by the measure of the notation that `regex` is in."""

    result: Simplification
    minimal: bool

    def data(self) -> JSON:
        data = {**super().data(), "minimal": self.minimal}
        if self.working:
            source = self.result.source
            steps = [law_step(step, source.syntax, source.alphabet) for step in self.result.steps]
            # Here `law` holds the equation, and `reason` the name.
            data["steps"] = [{**step, "law": step.equation} for step in steps]
        return data


@overload
def simplify(
    term: Regex,
    *,
    effort: Effort = ...,
    syntax: Syntax | PrintedSyntax | None = ...,
    plain: bool = ...,
    by: By = ...,
) -> Regex: ...
@overload
def simplify(
    term: PatternSource | Automaton,
    *,
    effort: Effort = ...,
    syntax: SyntaxChoice | PrintedSyntax | None = ...,
    plain: bool = ...,
    same: Literal["strings"] = ...,
    by: By = ...,
) -> Expression: ...
@overload
def simplify(
    term: PatternSource,
    *,
    effort: Effort = ...,
    syntax: PatternSyntax | None = ...,
    same: Same,
    mode: Function | None = ...,
) -> Expression: ...
def simplify(
    term: Language,
    *,
    effort: Effort = "normal",
    syntax: SyntaxChoice | PrintedSyntax | None = None,
    plain: bool = False,
    same: Same = "strings",
    mode: Function | None = None,
    by: By = "length",
) -> Regex | Expression:
    r"""The simplest form found with the same language: a term for a term, and otherwise an expression.

    Course notation is made small `by` length or by size, and a pattern always by its characters.
    With `plain` the result has no intersection or complement, and may be larger. An expression's result is
    what the command prints, in its own notation or in `syntax`, which is also the notation of a `str`.
    For a term, `syntax="python"` makes the length of its pattern the thing that shrinks.

    >>> simplify("a*(ba*)*"), simplify(r"\d+\w+", syntax="python")
    (<Expression (a+b)*>, <Expression \d\w+>)

    With `same="spans"` or `"groups"`, a Python pattern only loses what is needless, and finds the same
    matches as before: under the function of `re` named `mode`, or else under them all.

    >>> simplify(r"(?P<n>\d\d*)(?:px|em|px)", same="groups")
    <Expression (?P<n>\d+)(?:px|em)>
    """
    check_option("same", same, Same)
    check_option("by", by, By)
    if syntax == "auto":
        term = read(term, syntax="auto") if isinstance(term, str) and same == "strings" else term
        syntax = None
    if same != "strings":
        from regalg.api.patterns.drop_in import drop_in_expression

        return drop_in_expression(term, same, mode=mode, effort=effort, plain=plain, to=syntax)
    if mode is not None:
        raise ValueError("mode goes with same='spans' or 'groups'; for the strings, pass it to read")
    if isinstance(term, Regex):
        return simplifier.simplify(term, effort=effort, syntax=syntax, plain=plain, by=by)
    given = operands_of([term], syntax)
    source = given.expression(measure_for(given, by, None))
    is_implied = source.is_syntax_guessed and source.alphabet == source.symbols
    options = ReadOptions(
        None if source.is_syntax_guessed else source.syntax, alphabet=None if is_implied else source.alphabet
    )
    with collected() as notes:
        operands = Operands([source], notation_named(source.syntax), options)
        answer = simplify_answer(operands, effort=effort, plain=plain, to=syntax, by=by)
    return attrs.evolve(
        _as_expression(answer, syntax, plain),
        is_syntax_guessed=source.is_syntax_guessed,
        notes=(*source.notes, *notes),
        minimal=answer.minimal,
        given_alphabet=source.given_alphabet,
    )


def _as_expression(answer: SimplifiedAnswer, to: str | None, plain: bool) -> Expression:
    """An expression has the tree of its text. Where the simplifier kept none, that takes the parser."""
    source, pattern = answer.result.source, answer.result.pattern
    # These results are printed afresh from a term, so they need no flags and no mode.
    if to not in (None, source.syntax) or (plain and source.term.extended):
        return notation_named(to or source.syntax).read(answer.regex, 0, "fullmatch", source.alphabet)
    if answer.regex == source.text:
        return source
    if pattern:
        return attrs.evolve(source, text=answer.regex, tree=None, term=answer.term, pattern=pattern)
    return answer.notation.read(answer.regex, source.flags, source.mode, source.alphabet)


def simplify_answer(
    operands: Operands,
    *,
    effort: str = "normal",
    plain: bool = False,
    steps: bool = False,
    to: str | None = None,
    by: str = "length",
) -> SimplifiedAnswer:
    source = operands.expression(measure_for(operands, by, to))
    notation = notation_named(to) if to else operands.notation
    is_neutral = is_answered_neutrally(operands, to)
    if notation_named(source.syntax).is_pattern and source.syntax != PYTHON.name:
        from regalg.porting.shortening import shortened

        result, steps = shortened(source, effort, plain=plain, steps=steps), False
    else:
        result = simplifier.simplify_expression(
            source, effort=effort, plain=plain, steps=steps, to=to, is_neutral=is_neutral, by=by
        )
    if not result.text:
        note("the result is the empty pattern")
    if result.pattern or (is_neutral and not result.is_as_written):
        from regalg.rewriting.shorten.side_effects import note_side_effects

        note_side_effects(result, operands.options.functions)
    if steps:
        from regalg.proofs.justification import justified

        result = justified(result)
    # To name the notation keeps the text from being printed afresh.
    to = source.syntax if result.is_as_written else to
    printed = expression_answer(operands, result, to, [result] if steps else (), source.alphabet)
    has_same_measure = notation is operands.notation or not (
        notation.is_pattern or operands.notation.is_pattern
    )
    return SimplifiedAnswer(
        **attrs.asdict(printed, recurse=False), result=result, minimal=result.minimal and has_same_measure
    )
