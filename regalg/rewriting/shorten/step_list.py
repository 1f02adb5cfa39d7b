"""The record of a shortening as the steps that a reader is shown."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

import attrs

from regalg.core.traversal import Nested, descend
from regalg.core.tree import tree_of
from regalg.notations.expression import Expression
from regalg.notations.python.measured import Measured
from regalg.notations.python.printer import SpelledNode
from regalg.patterns.lowering import lower, syntax_tree
from regalg.patterns.tree import WrittenPattern
from regalg.rewriting.drop_in.tidying import Change
from regalg.rewriting.shorten.growth_guard import Context, put_back
from regalg.rewriting.shorten.moves import Outcome
from regalg.rewriting.shorten.pipeline import Pipeline
from regalg.simplification.steps import Rewrite

_MOST_STEPS = 100
_MOST_CHARACTERS = 50_000
_FURTHER_STEPS = "further steps of these kinds"


def steps_to(result: WrittenPattern, pipeline: Pipeline) -> tuple[Rewrite, ...]:
    """The first moves, each with the part that it changed and the whole pattern after it, then the result."""
    source, mode = pipeline.source, pipeline.expression.mode
    most = min(_MOST_STEPS, _MOST_CHARACTERS // len(source.text))
    steps: list[Rewrite] = []
    around: Context = []

    def shown(pattern: Measured | WrittenPattern, mode: str = "fullmatch") -> SpelledNode:
        written = pattern if isinstance(pattern, WrittenPattern) else pipeline.written(pattern)
        found = pipeline.attempt(lambda: syntax_tree(written, mode) or tree_of(lower(written, mode)))
        tree = found or pipeline.expression.tree
        return SpelledNode(tree.op, tree.children, tree.chars, tree.low, tree.high, written.text)

    def respelled(reason: str, before: SpelledNode, after: SpelledNode) -> list[Rewrite]:
        return [Rewrite(reason, None, before, after, after)] if before.text != after.text else []

    latest = shown(pipeline.start, mode)
    first = respelled("the same parts, spelled plainly", shown(source, mode), latest)

    def visit(outcome: Outcome) -> Nested[None]:
        nonlocal latest
        if outcome.node is outcome.start or len(steps) >= most:
            return
        parts = list(outcome.start.parts)
        for index, inner in enumerate(outcome.inside):
            around.append((outcome.start, parts, index))
            yield visit(inner)
            around.pop()
            parts[index] = inner.node
        if move := outcome.move:
            latest = shown(put_back(pipeline.maker, move.after, around), mode)
            steps.append(Rewrite(move.reason, move.law, shown(outcome.start), shown(move.after), latest))
        for later in outcome.then:
            yield visit(later)

    for outcome in pipeline.outcomes:
        descend(visit(outcome))
    last = _FURTHER_STEPS if len(steps) >= most else "the same parts, spelled for the result"
    return (*first, *steps, *respelled(last, latest, shown(result, mode)))


def steps_of_changes(source: Expression, changes: Iterable[Change], result: str) -> tuple[Rewrite, ...]:
    """The first changes as steps from one whole pattern to the next, since a part need not be a pattern."""
    tree, most = source.tree, min(_MOST_STEPS, _MOST_CHARACTERS // len(source.text))
    stages = [(change.reason, change.whole) for change in islice(changes, most)]
    if not stages or stages[-1][1] != result:
        stages.append((_FURTHER_STEPS, result))
    latest = SpelledNode(tree.op, tree.children, tree.chars, tree.low, tree.high, source.text)
    steps = []
    for reason, text in stages:
        whole = attrs.evolve(latest, text=text)
        steps.append(Rewrite(reason, None, latest, whole, whole))
        latest = whole
    return tuple(steps)
