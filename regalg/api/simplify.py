"""The smallest expression found with the same words."""

import attrs

from regalg.api.answers import Answer
from regalg.api.expression_answers import expression_answer, is_answered_neutrally
from regalg.api.operands import Operands, ReadOptions
from regalg.api.step_data import step_data
from regalg.core.tree import tree_size
from regalg.errors import ParseError
from regalg.notations.expression import Expression
from regalg.notations.registry import notation_named
from regalg.notations.textbook.neutral import print_neutral
from regalg.patterns.tree import WrittenPattern
from regalg.simplification.steps import Simplification
from regalg.simplifier import simplify_expression


def simplify(
    operands: Operands,
    *,
    effort: str = "normal",
    plain: bool = False,
    steps: bool = False,
    to: str | None = None,
) -> Answer:
    return _answered(operands, effort, plain, steps, to)[1]


def simplified(source: Expression, *, effort: str, plain: bool, to: str | None) -> Expression:
    """What the command would print for the expression, as an expression."""
    is_implied = source.is_syntax_guessed and source.alphabet == source.symbols
    syntax = None if source.is_syntax_guessed else source.syntax
    options = ReadOptions(syntax, alphabet=None if is_implied else source.alphabet)
    operands = Operands([source], notation_named(source.syntax), options)
    result, answer = _answered(operands, effort, plain, False, to)
    # These results are printed afresh from a term, so they need no flags and no mode.
    if to not in (None, source.syntax) or (plain and source.term.extended):
        found = notation_named(to or source.syntax).read(answer.text(), 0, "fullmatch", source.alphabet)
    elif answer.text() == source.text:
        found = source
    elif result.pattern:
        found = attrs.evolve(source, text=result.text, tree=None, term=result.term, pattern=result.pattern)
    else:
        found = answer.notation.read(answer.text(), source.flags, source.mode, source.alphabet)
    notes, minimal = (*source.notes, *answer.notes), bool(answer.data()["minimal"])
    return attrs.evolve(found, is_syntax_guessed=source.is_syntax_guessed, notes=notes, minimal=minimal)


def _answered(
    operands: Operands, effort: str, plain: bool, steps: bool, to: str | None
) -> tuple[Simplification, Answer]:
    source = operands.expression()
    result = simplify_expression(source, effort=effort, plain=plain, steps=steps)
    notes: list[str] = []
    if result.pattern:
        from regalg.api.pattern_notes import notes_on_shortening

        notes = notes_on_shortening(result, operands.options.functions)
    elif to and notation_named(to).is_pattern and not notation_named(source.syntax).is_pattern:
        from regalg.rewriting.shorten.reprinting import no_slower_as_pattern

        result = no_slower_as_pattern(result, effort, plain=plain)
    elif is_answered_neutrally(operands, to) and (pattern := _as_pattern(source.text)):
        from regalg.api.pattern_notes import notes_on_neutral_answer
        from regalg.rewriting.shorten.reprinting import no_slower_as_neutral

        found = no_slower_as_neutral(result, effort, pattern)
        if found and _is_a_gain(found):
            result, notes = found, notes_on_neutral_answer(pattern, found.term)
        else:
            # To name the notation keeps the text from being printed afresh.
            minimal = found is not None and found.minimal
            result = Simplification(source, source.term, source.text, tree_size(source.tree), minimal)
            to = source.syntax
    if steps:
        from regalg.proofs.justification import justified

        result = justified(result)
    known = {"regex": result.text, "size": result.size, "minimal": result.minimal}
    answer = expression_answer(operands, result.term, to, [result] * steps, source.alphabet, known)
    return result, answer._replace(
        data=lambda: {**answer.data(), "steps": _steps_data(result)} if steps else answer.data(),
        notes=[*["the result is the empty pattern"] * (not result.text), *notes, *answer.notes],
    )


def _is_a_gain(result: Simplification) -> bool:
    """Whether a neutral answer does more than reorder the input, which could change its matches."""
    source = result.source
    return result.size < tree_size(source.tree) or len(print_neutral(result.term)) < len(source.text)


def _as_pattern(text: str) -> WrittenPattern | None:
    """A neutral expression as `re` reads it, unless that refuses it, or takes its blanks for letters."""
    from regalg.notations.python.parser import parse_pattern

    try:
        return None if any(map(str.isspace, text)) else parse_pattern(text)
    except ParseError:
        return None


def _steps_data(result: Simplification) -> list[dict[str, object]]:
    # Here `law` has always held the equation, and `reason` the name.
    syntax, alphabet = result.source.syntax, result.source.alphabet
    return [{**step_data(step, syntax, alphabet), "law": step.law} for step in result.steps]
