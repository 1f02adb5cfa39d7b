"""What a shortened pattern does otherwise than its source, although it accepts the same strings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from regalg.notations.python.costs import QUICK_STATES, analyse_cost
from regalg.notations.python.measured import Maker, Measured
from regalg.patterns.atomic_groups import with_backtracking
from regalg.patterns.tree import Greed, Kind, Pattern, WrittenPattern, features_of, nodes_of
from regalg.rewriting.referee import Referee, has_loop
from regalg.simplification.steps import Simplification

# A note must not take longer than the answer.
_STATES_FOR_A_NOTE = 1_000
_LONGEST_COMPARED_FOR_A_NOTE = 5_000


def lost_features(simplification: Simplification) -> tuple[str, ...]:
    """Those of the source's `features` that the result lacks, in whole or in part.

    >>> from regalg.notations.python.reader import read_pattern
    >>> from regalg.rewriting.shorten.shortening import shorten_pattern
    >>> lost_features(shorten_pattern(read_pattern(r"^(a+?)b$")))
    ('captures', 'anchors', 'lazy repeats')
    """
    before, after = simplification.source.pattern, simplification.pattern
    if before is None or after is None:
        return ()
    maker = Maker(lambda _: 1)

    def captures(written: WrittenPattern) -> object:
        known: dict[Pattern, Measured] = {}
        groups = [node for node in nodes_of(with_backtracking(written.root)) if node.number]
        return {group.number: maker.copy(group, known) for group in groups}, written.group_numbers

    def has_fewer(what: Kind | Greed) -> bool:
        old, new = (
            Counter(node.assertion for node in nodes_of(tree.root) if what in (node.kind, node.greed))
            for tree in (before, after)
        )
        return bool(old - new)

    is_lost = {
        "captures": before.group_count != after.group_count or captures(before) != captures(after),
        "anchors": has_fewer(Kind.ANCHOR),
        "lookaround": has_fewer(Kind.LOOK),
        "lazy repeats": has_fewer(Greed.LAZY),
    }
    return tuple(feature for feature in features_of(before) if is_lost.get(feature))


def finds_other_spans(before: WrittenPattern, after: WrittenPattern, functions: Sequence[str]) -> bool | None:
    """Whether one of the functions does; None if that is not cheap to tell."""
    if len(before.text) > _LONGEST_COMPARED_FOR_A_NOTE:
        return None
    is_same = Referee(functions, "spans", states=_STATES_FOR_A_NOTE).same_matches(before, after)
    return None if is_same is None else not is_same


def searches_slower(before: WrittenPattern, after: WrittenPattern) -> bool:
    """Whether the time of a search is shown to grow faster, as it may once a leading `^` is gone."""
    if not has_loop(after):
        return False
    old, new = (analyse_cost(pattern, QUICK_STATES) for pattern in (before, after))
    return new.growth("search").is_slow and new.growth("search").degree > old.growth("search").ceiling
