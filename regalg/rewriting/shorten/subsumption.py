r"""Dropping what the surroundings cover, as the first `+` of `\d+\w+`.

The rules guess and check. They *thin* a part, by leaving out an alternative or simplifying a count, and keep
the change only if the part together with its neighbours is proved to have the same language as before.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from regalg.notations.python.from_terms import repeated
from regalg.notations.python.measured import Maker, Measured, Run, Slot, shortest
from regalg.patterns.tree import Kind, matched_parts
from regalg.rewriting.shorten.inclusion import InclusionOracle
from regalg.rewriting.shorten.laws import Move

# How far down a change may lie, and how many factors on each side may account for it.
_DEPTH = 4
_REACH = 1
_COVERED = "the rest covers what was dropped"


def variants(
    maker: Maker, node: Measured, change: Callable[[Measured], Iterable[Measured]], depth: int
) -> Iterator[Measured]:
    """The node with one `change` made to it or to one part of it, at most `depth` levels down."""
    yield from change(node)
    parts = matched_parts(node)
    for index, part in enumerate(parts if depth else ()):
        for changed in variants(maker, part, change, depth - 1):
            yield maker.rebuild(node, (*parts[:index], changed, *parts[index + 1 :]))


def _thinned(oracle: InclusionOracle, node: Measured, fits: Callable[[Measured], bool]) -> Measured:
    """A shorter variant of the node that `fits`, or the node itself."""
    maker = oracle.maker

    def thin(part: Measured) -> Iterator[Measured]:
        if part.kind is Kind.CHOICE:
            for index in range(len(part.parts)):
                yield maker.choice(part.parts[:index] + part.parts[index + 1 :])
        elif part.kind is Kind.REPEAT and part.low != part.high:
            for counts in dict.fromkeys([(part.low, part.low), (1, 1), (part.low, None)]):
                yield shortest(maker, Run(part.body, *counts))
            # `(x?y)?` is `x?y?`, where the surroundings make up for a lone x.
            factors = part.body.factors
            if part.high == 1 and sum(not oracle.nullable(factor) for factor in factors) == 1:
                yield maker.sequence(
                    factor if oracle.nullable(factor) else repeated(maker, factor, 0, 1) for factor in factors
                )

    for variant in variants(maker, node, thin, _DEPTH):
        oracle.budget.spend(4 + variant.length // 16)
        if not oracle.budget:
            break
        if variant.length < node.length and fits(variant):
            return variant
    return node


def thin_sequence(oracle: InclusionOracle, node: Measured, slot: Slot) -> Iterator[Move]:
    maker, factors = oracle.maker, list(node.parts)

    def thinned(index: int) -> Measured:
        factor = factors[index]
        before, after = factors[max(index - _REACH, 0) : index], factors[index + 1 : index + 1 + _REACH]
        letters = oracle.sketch(factor).letters
        sharing = [other for other in map(oracle.sketch, before + after) if other.letters & letters]
        is_nested = any(part.parts for part in factor.parts)
        if not any(is_nested or other.shortest < other.longest for other in sharing):
            return factor
        window = maker.sequence((*before, factor, *after))
        return _thinned(
            oracle, factor, lambda new: oracle.same(window, maker.sequence((*before, new, *after)))
        )

    for index, factor in enumerate(node.parts):
        if matched_parts(factor) and oracle.budget:
            factors[index] = thinned(index)
    yield Move(_COVERED, None, maker.sequence(factors))


def thin_choice(oracle: InclusionOracle, node: Measured, slot: Slot) -> Iterator[Move]:
    maker = oracle.maker
    parts = dict(enumerate(node.parts))
    sketches = [oracle.sketch(part) for part in node.parts]

    def rivals_of(index: int) -> list[Measured]:
        oracle.budget.spend(len(parts) // 8)
        meets = sketches[index].may_meet
        return [part for other, part in parts.items() if other != index and meets(sketches[other])]

    def thinned(part: Measured, rivals: list[Measured]) -> Measured:
        whole = maker.choice((part, *rivals))
        return _thinned(oracle, part, lambda new: oracle.same(whole, maker.choice((new, *rivals))))

    longest_first = sorted(parts, key=lambda index: -parts[index].length)
    for index in longest_first:
        if oracle.budget and (rivals := rivals_of(index)):
            if oracle.within(parts[index], maker.choice(rivals)):
                del parts[index]
            else:
                parts[index] = thinned(parts[index], rivals)
    yield Move(_COVERED, None, maker.choice(parts.values()))
