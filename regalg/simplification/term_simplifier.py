"""Making a term small by the textbook's measure: symbols plus operators."""

from __future__ import annotations

from contextlib import suppress

import attrs

from regalg.budget import at_most_states
from regalg.core.alphabet import unrestricted
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.terms import Regex
from regalg.core.traversal import reachable
from regalg.core.tree import Node, Op, children_of, tree_size
from regalg.errors import LimitError
from regalg.notations.expression import Expression
from regalg.notations.registry import to_string
from regalg.simplification.efforts import effort_named
from regalg.simplification.laws import named as laws
from regalg.simplification.search.opaque import BOOLEAN
from regalg.simplification.search.run import SimplificationRun
from regalg.simplification.steps import Rewrite, Simplification
from regalg.simplification.terms.nodes import search_term, to_core
from regalg.simplification.trace import Trace, is_listable
from regalg.simplification.verification import GRACE
from regalg.simplification.word_lists.long_unions import with_unions_factored

_LARGEST_TRIED_PLAIN = 60
_STATES_FOR_TRYING_PLAIN = 20_000


def simplify_term(term: Regex, *, effort: str = "normal", plain: bool = False) -> Regex:
    """The smallest term found with the same language. With `plain` it has no intersection or complement."""
    return _search(term, effort, plain=plain)[1]


def _search(
    term: Regex, effort: str, alphabet: CharSet = ALL_CHARS, *, plain: bool
) -> tuple[SimplificationRun, Regex]:
    allowed = effort_named(effort)
    run = SimplificationRun(with_unions_factored(term), allowed, alphabet)
    run.search(allowed.expression, plain=plain)
    result = run.proved(term, plain=plain)

    def size(candidate: Regex) -> int:
        return unrestricted(candidate, alphabet).size

    # The default must not lose to `plain`, which has more states to spend: `a^{100}*&a^{150}*` is `a^{300}*`.
    if result.extended and not plain and effort != "fast" and size(result) <= _LARGEST_TRIED_PLAIN:
        with suppress(LimitError), at_most_states(_STATES_FOR_TRYING_PLAIN, grace=GRACE):
            rival = _search(term, effort, alphabet, plain=True)
            if size(rival[1]) < size(result):
                run, result = rival
    return run, term if size(result) > size(term) and not (plain and term.extended) else result


def simplify_written(expression: Expression, effort: str, *, plain: bool, steps: bool) -> Simplification:
    """The smallest expression found for a textbook expression, with the steps from it as it was written."""
    tree, alphabet = expression.tree, expression.alphabet
    run, term = _search(expression.term, effort, alphabet, plain=plain)
    size = unrestricted(term, alphabet).size
    stages, rounds = run.stages, run.rounds
    if not (plain and any(node.op in BOOLEAN for node in reachable([tree], children_of))):
        if size > tree_size(tree):
            # The term for ~∅ is Σ*, which is larger.
            return Simplification(expression, term, to_string(tree, alphabet=alphabet), tree_size(tree))
        # Where the laws do as well from the tree as written, theirs is the result to explain.
        if is_listable(tree) and (found := run.by_laws(tree, size)):
            first, route = found
            rival = to_core(run.make, route.term)
            if unrestricted(rival, alphabet).size <= size and run.proves(term, rival):
                term, size = rival, unrestricted(rival, alphabet).size
                stages, rounds = [first, route.term], [{first: route}]
    text = to_string(term, alphabet=alphabet)
    minimal = size < 2 or (
        not expression.needs_alphabet and _is_textbook_plain(tree) and run.is_minimal(term)
    )
    result = Simplification(expression, term, text, size, minimal)
    if not steps:
        return result
    trace = Trace(run.optimizer, tree)
    if stages is run.stages and run.given is not expression.term:
        trace.skip_to(laws.FACTORED_LIST, run.source)
    trace.replay(stages, rounds, search_term(run.make, unrestricted(term, alphabet)))
    return attrs.evolve(result, steps=_ending_in(result, trace.steps))


def _is_textbook_plain(tree: Node) -> bool:
    """Whether there are only letters, ε, ∅, union, concatenation, `*` and `?`."""
    return all(
        node.op not in BOOLEAN
        and (node.op is not Op.REPEAT or (node.low, node.high) == (0, 1))
        and (node.op is not Op.CHARS or node.chars.letter)
        for node in reachable([tree], children_of)
    )


def _ending_in(result: Simplification, steps: list[Rewrite]) -> tuple[Rewrite, ...]:
    """The steps, of which the last also puts the alternatives in the order that the result has."""
    source = result.source
    if steps:
        return (*steps[:-1], attrs.evolve(steps[-1], whole=result.term))
    if to_string(source.tree, alphabet=source.alphabet) == result.text:
        return ()
    return (Rewrite(*laws.COMMUTATIVITY, source.tree, result.term, result.term),)
