"""The derivative of an expression by a word."""

from regalg.api.expression_answers import ExpressionAnswer, expression_answer
from regalg.api.operands import Operands, decoded
from regalg.notations.typed_words import read_word


def derive_answer(
    operands: Operands, typed: str, *, steps: bool = False, to: str | None = None
) -> ExpressionAnswer:
    source = operands.expression()
    word = read_word(decoded(typed), operands.notation)
    working: list[object] = []
    if steps:
        from regalg.render.steps.walks import walk_blocks

        working += walk_blocks(word, {"derivative": source.term})
    return expression_answer(operands, source.derivative(word), to, working, source.alphabet)
