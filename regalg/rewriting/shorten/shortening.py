"""Shortening a Python pattern without changing its language, or making it slower."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice

import attrs

from regalg.budget import check_clock, current_limits, under
from regalg.core.collector import collector_paused
from regalg.core.terms import Regex
from regalg.core.tree import Node, tree_of
from regalg.errors import LimitError, RegalgError, UnsupportedError
from regalg.notations.expression import Expression
from regalg.notations.python.flags import IGNORECASE, UNICODE, VERBOSE
from regalg.notations.python.measured import Maker, Measured
from regalg.notations.python.parser import parse_pattern
from regalg.notations.python.printer import Printed, SpelledNode, print_pattern
from regalg.notations.python.reader import read_pattern
from regalg.patterns import FUNCTIONS
from regalg.patterns.atomic_groups import with_backtracking
from regalg.patterns.lowering import lower, syntax_tree
from regalg.patterns.tree import Kind, WrittenPattern, nodes_of
from regalg.rewriting.drop_in.tidying import tidy
from regalg.rewriting.referee import Referee, has_atomic_part, is_out_of_reach, pattern_of
from regalg.rewriting.shorten.laws import without_anchors
from regalg.rewriting.shorten.long_choices import FACTORED, with_lists_replaced
from regalg.rewriting.shorten.pipeline import Pipeline
from regalg.rewriting.shorten.rewriter import moves_made
from regalg.rewriting.steps import Change
from regalg.simplification.efforts import PatternEffort, effort_named
from regalg.simplification.steps import Rewrite, Simplification

UNSEARCHED = ("fullmatch", "match")

# The working shows this many steps, or fewer if their patterns would be longer than this in all.
_MOST_STEPS = 100
_MOST_CHARACTERS = 50_000
_FURTHER_STEPS = "further steps of these kinds"
# Each word of a result is looked for in its source, which takes quadratic time.
_LONGEST_RECASED = 5_000
_WORD = re.compile("[A-Za-z]+")


@collector_paused
def shorten_pattern(expression: Expression, *, effort: str = "normal", steps: bool = False) -> Simplification:
    r"""The shortest pattern found with the same language, under the same flags and mode, that is no slower.

    >>> print(shorten_pattern(read_pattern(r"^(?:\d+\w+)$")).text)
    \d\w+
    """
    allowed = effort_named(effort).pattern
    unchanged = Simplification(expression, expression.term, expression.text, len(expression.text))
    try:
        check_clock("shortening the pattern")
        found = _shortest(expression, allowed)
        if found is None:
            return _tidied(unchanged, effort, steps)
        pipeline, result = found
        term = pipeline.verified(result) if result else None
    except RegalgError:
        # Besides a limit, this can be a lookbehind: `re` reckons its width from its text, not its language.
        return unchanged
    if result is None or term is None:
        return unchanged
    working = _steps_to(result, pipeline) if steps else ()
    return Simplification(expression, term, result.text, len(result.text), steps=working, pattern=result)


def shorten_term(term: Regex, *, effort: str = "normal") -> Regex:
    """An equal term whose Python pattern is no longer, and no slower."""
    try:
        source = read_pattern(print_pattern(term))
        result = shorten_pattern(source, effort=effort)
        shorter = lower(result.pattern) if result.pattern else result.term
        # A term forgets the order of its alternatives, so its own pattern is judged again.
        old, new = source.text, print_pattern(shorter)
        is_better = len(new) < len(old) and Referee().is_no_slower(parse_pattern(new), pattern_of(source))
    except (LimitError, UnsupportedError):
        return term
    return shorter if is_better else term


def _shortest(expression: Expression, effort: PatternEffort) -> tuple[Pipeline, WrittenPattern | None] | None:
    """A run and its result, if that is shorter. None if no run can be trusted to keep the pattern's speed."""
    source = pattern_of(expression)
    if has_atomic_part(source.root) or is_out_of_reach(source):
        return None
    referee = Referee(guarded_functions(source, expression.mode), states=effort.states)
    pipeline = Pipeline(expression, effort, referee)
    pipeline.search()
    result = _shorter_text(pipeline)
    if result is None or referee.is_no_slower(result, source):
        return pipeline, result
    if not referee.is_settled(source):
        return None
    pipeline = Pipeline(expression, effort, referee, is_guarded=True)
    with referee.budget.at_most(effort.judging):
        pipeline.search()
    result = _shorter_text(pipeline)
    return (pipeline, result) if result and referee.is_no_slower(result, source) else None


def guarded_functions(source: WrittenPattern, mode: str) -> Sequence[str]:
    """The functions whose time must not grow faster: all, unless the mode makes a leading `^` needless.

    The result then drops it, and is no longer a pattern to search with.
    """
    if mode == "search":
        return FUNCTIONS
    maker = Maker(lambda _: 1)
    root = maker.copy(with_backtracking(source.root))
    return FUNCTIONS if without_anchors(maker, root, "match") is root else UNSEARCHED


def _tidied(unchanged: Simplification, effort: str, steps: bool) -> Simplification:
    """The pattern with its lists factored, and then tidied as a drop-in. Neither adds any ambiguity."""
    source = unchanged.source
    written = pattern_of(source)
    factored = written if has_atomic_part(written.root) else with_lists_replaced(written)
    # The proofs of a drop-in would spend all their work inside a list, where there is nothing left to drop.
    run = tidy(factored, "spans", effort=effort if factored is written else "fast")
    if run.result is written:
        return unchanged
    first = [] if factored is written else [Change.reprinted(FACTORED, written.text, factored.text)]
    working = steps_of(source, chain(first, run.changes()), run.result.text) if steps else ()
    return attrs.evolve(
        unchanged, text=run.result.text, size=len(run.result.text), steps=working, pattern=run.result
    )


def _shorter_text(pipeline: Pipeline) -> WrittenPattern | None:
    """The best text, parsed afresh, if it beats the input. One with the flags written in is tried first."""
    source, given = pipeline.source, pipeline.style.given
    for flags in dict.fromkeys((given & (UNICODE | VERBOSE), given)):
        text = _in_case_of(source, pipeline.printed(pipeline.best, flags))
        # The author's `(?:` is not worth giving up for its own two characters.
        if len(text) < len(source.text) and text != source.text.replace("(?:", "("):
            with under(current_limits()._replace(deadline=None)):
                result = parse_pattern(text, source.flags)
            if flags == given or pipeline.reads_back(result):
                return result
    return None


def _in_case_of(source: WrittenPattern, printed: Printed) -> str:
    """The printed text, with the words whose case is ignored written as `source` writes them."""
    text, caseless = printed.text, [" "] * len(source.text)
    for node in nodes_of(source.root):
        if node.flags & IGNORECASE and len(node.spelling) == 1 and node.kind is Kind.CHARS:
            caseless[node.start] = node.spelling
    written = " ".join(_WORD.findall("".join(caseless)))
    lowered = written.lower()
    if written == lowered or len(text) > _LONGEST_RECASED:
        return text

    for word in _WORD.finditer(printed.caseless):
        whole = re.search(rf"\b{word[0].lower()}\b", lowered)
        if (start := whole.start() if whole else lowered.find(word[0].lower())) >= 0:
            text = text[: word.start()] + written[start : start + len(word[0])] + text[word.end() :]
    return text


def steps_of(
    source: Expression,
    changes: Iterable[Change],
    result: str,
    tree_of_text: Callable[[str, str], Node | None] | None = None,
) -> tuple[Rewrite, ...]:
    """The first changes as the steps that a reader is shown, and if need be a last one to `result`.

    `tree_of_text` gives the tree of a part or a whole, in a mode. Without it, each step goes from one whole
    pattern to the next, since a part that was cut from the text need not be a pattern.
    """

    def shown(text: str, mode: str = "fullmatch") -> SpelledNode:
        tree = (tree_of_text and tree_of_text(text, mode)) or source.tree
        return SpelledNode(tree.op, tree.children, tree.chars, tree.low, tree.high, text)

    most = min(_MOST_STEPS, _MOST_CHARACTERS // len(source.text))
    taken = list(islice(changes, most))
    if (latest := taken[-1].whole if taken else source.text) != result:
        reason = "the same parts, spelled for the result" if len(taken) < most else _FURTHER_STEPS
        taken.append(Change.reprinted(reason, latest, result))
    steps = []
    for change in taken:
        before, after = (change.before, change.after) if tree_of_text else (change.source, change.whole)
        whole = shown(change.whole, source.mode)
        steps.append(Rewrite(change.reason, change.law, shown(before), shown(after), whole))
    return tuple(steps)


def _steps_to(result: WrittenPattern, pipeline: Pipeline) -> tuple[Rewrite, ...]:
    patterns = {pattern.text: pattern for pattern in (pipeline.source, result)}

    def text_of(node: Measured) -> str:
        written = pipeline.written(node)
        return patterns.setdefault(written.text, written).text

    def changes() -> Iterator[Change]:
        latest = text_of(pipeline.start)
        if latest != pipeline.source.text:
            yield Change.reprinted("the same parts, spelled plainly", pipeline.source.text, latest)
        for part, move, whole in moves_made(pipeline.maker, pipeline.outcomes):
            change = Change.reprinted(move.reason, latest, text_of(whole))
            yield attrs.evolve(change, before=text_of(part), after=text_of(move.after), law=move.law)
            latest = change.whole

    def tree_of_text(text: str, mode: str) -> Node | None:
        pattern = patterns[text]
        return pipeline.attempt(lambda: syntax_tree(pattern, mode) or tree_of(lower(pattern, mode)))

    return steps_of(pipeline.expression, changes(), result.text, tree_of_text)
