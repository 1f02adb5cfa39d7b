r"""Whether two patterns give the same spans, or the same groups, on every text.

Each pattern is a prioritised transducer (Berglund and van der Merwe, "On the Semantics of Regular Expression
Parsing in the Wild", 2015), and the question is whether two of them compute one function. Either one matches
where the other fails, or both match and record different places. Both are paths in the product of their runs.

But first the two are narrowed down to *excerpts* round the place where they differ. Parts that give the same
result whatever follows them can replace each other anywhere, so `.{0,200}v(\d+)\.` and `.{0,200}v(\d+?)\.`
agree because `\d+()\.` and `\d+?()\.` do. Where that fails, nothing is known, and the whole is compared.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import permutations, product, takewhile
from typing import NamedTuple

import attrs

from regalg.budget import Meter, at_most_states
from regalg.core.charset import ALL_CHARS
from regalg.errors import LimitError, UnsupportedError
from regalg.patterns import FUNCTIONS
from regalg.patterns.order.conditions import succeeds
from regalg.patterns.order.engine import Engine, Match, Side, side_of
from regalg.patterns.order.normal_form import NormalForms, regular_form, row_of
from regalg.patterns.order.product import SETTLED, ProductState, begin
from regalg.patterns.order.threads import ANY_SEQUEL, Thread
from regalg.patterns.tree import (
    NOTHING,
    Anchor,
    Greed,
    Kind,
    Look,
    Pattern,
    WrittenPattern,
    nodes_of,
    repeat_of,
    sequence_of,
)

_ACTIVITY = "comparing the matches"
# An excerpt is a wasted try if its sides differ. So it gets few states, must leave out some nodes, and climbs
# out of few repeats and lookarounds. On edits of real patterns, no limit on states takes 12% more work, no
# least saving 2%, and a single level 1%.
_STATES_AN_EXCERPT = 1_500
_LEAST_SAVING = 2
_LEVELS = 2


@attrs.frozen
class Difference:
    """On the text `witness`, `function` finds the matches `left` with one pattern and `right` with the other.

    If the patterns' groups differ in number or names, `groups_renamed` is set, and any text that either
    matches is a witness. The witness is None if no such text is found within the limits.
    """

    witness: str | None
    function: str
    left: tuple[Match, ...] = ()
    right: tuple[Match, ...] = ()
    groups_renamed: bool = False


def first_difference(
    left: WrittenPattern,
    right: WrittenPattern,
    same: str = "groups",
    functions: Sequence[str] = FUNCTIONS,
    meter: Meter | None = None,
) -> Difference | None:
    """A difference in `same`, "spans" or "groups", on a shortest text, or None if there is none.

    Among the `functions` that have a witness of that length, the first is named.
    """
    if same not in ("spans", "groups") or not functions or not set(functions) <= set(FUNCTIONS):
        raise ValueError(f"cannot compare {same!r} under {functions!r}")
    for written, asked in product((left, right), ("spans", same, *functions)):
        if asked in written.unknown:
            raise UnsupportedError(written.unknown[asked][0], written.text, written.unknown[asked][1])
    meter = meter or Meter(_ACTIVITY)
    forms = NormalForms(meter)
    counts = [written.group_count if same == "groups" else 0 for written in (left, right)]
    sides = []
    for written, count in zip((left, right), counts, strict=True):
        sides.append(side_of(regular_form(written, with_groups=bool(count)), range(1, count + 1), forms))
    renamed = same == "groups" and (counts[0] != counts[1] or left.group_numbers != right.group_numbers)
    if not renamed and left.search_starts == right.search_starts:
        first, second = (side.matched for side in sides)
        if first is second or _agree_locally(first, second, functions, forms, meter):
            return None
    engine = Engine(sides, forms, meter)
    try:
        witness = engine.shortest_witness(_either_matches if renamed else _results_differ, functions)
    except LimitError as error:
        if not renamed or error.limit != "max_states":
            raise
        witness = None
    if witness is None:
        return Difference(None, functions[0], groups_renamed=True) if renamed else None
    matches = partial(engine.matches, function=witness.function, text=witness.text)
    found = [tuple(matches(side, group_count=count)) for side, count in zip(sides, counts, strict=True)]
    return Difference(witness.text, witness.function, found[0], found[1], renamed)


def succeed_alike(left: WrittenPattern, right: WrittenPattern, function: str) -> bool:
    """Whether the function's match with one pattern always starts where it does with the other."""
    meter = Meter(_ACTIVITY)
    forms = NormalForms(meter)
    engine = Engine([side_of(written, (), forms) for written in (left, right)], forms, meter)
    return engine.shortest_witness(_only_one_matches, [function]) is None


def accept_alike(left: WrittenPattern, right: WrittenPattern, function: str) -> bool:
    """Whether the function succeeds on the same texts, wherever its matches are."""
    if function in ("search", "finditer"):
        left, right = (WrittenPattern("", 0, found_ahead(written)) for written in (left, right))
    return succeed_alike(left, right, function if function == "fullmatch" else "match")


def found_ahead(written: WrittenPattern, look: Look = Look.AHEAD) -> Pattern:
    """A lookahead for the start of a text, which asks whether a search succeeds."""
    searched = side_of(regular_form(written, with_groups=False), (), NormalForms(Meter(_ACTIVITY))).searched
    leading = takewhile(lambda part: part.assertion, row_of(searched))
    firsts = (row_of(part.body)[:1] if part.assertion is Look.AHEAD else [part] for part in leading)
    is_anchored = any(part.assertion is Anchor.TEXT_START for some in firsts for part in some)
    skipped = NOTHING if is_anchored else repeat_of(Pattern(Kind.CHARS, chars=ALL_CHARS), 0, None)
    return Pattern(Kind.LOOK, parts=(sequence_of(skipped, *row_of(searched)),), assertion=look)


def _results_differ(threads: Sequence[Thread]) -> list[ProductState]:
    (left, left_condition), (right, right_condition) = map(begin, threads)
    return [ProductState(left, right, left_condition | right_condition), *_only_one_matches(threads)]


def _only_one_matches(threads: Sequence[Thread]) -> list[ProductState]:
    pairs = permutations(thread.number for thread in threads)
    return [ProductState(condition=frozenset((one, -other)), differing=SETTLED) for one, other in pairs]


def _either_matches(threads: Sequence[Thread]) -> list[ProductState]:
    return [ProductState(condition=succeeds(thread), differing=SETTLED) for thread in threads]


class _Excerpt(NamedTuple):
    """Two pieces whose agreement would do. If they are `final`, nothing can come after them."""

    left: Pattern
    right: Pattern
    final: bool = False


class _Level(NamedTuple):
    left: Pattern
    right: Pattern
    following: tuple[Pattern, ...]


def _agree_locally(
    left: Pattern, right: Pattern, functions: Sequence[str], forms: NormalForms, meter: Meter
) -> bool:
    """Whether an excerpt that is worth trying first proves the two the same."""
    size = max(len(nodes_of(left)), len(nodes_of(right)))
    for excerpt in _excerpts(left, right, forms):
        pieces = [excerpt.left, excerpt.right]
        if max(len(nodes_of(piece)) for piece in pieces) > size - _LEAST_SAVING:
            continue
        if not excerpt.final:
            pieces = [forms.sequence((piece, ANY_SEQUEL)) for piece in pieces]
        with at_most_states(_STATES_AN_EXCERPT):
            allowance = Meter(_ACTIVITY)
        try:
            engine = Engine([Side(piece, piece) for piece in pieces], forms, allowance)
            if not engine.differs_anywhere(_results_differ, functions if excerpt.final else ["match"]):
                return True
        except LimitError as error:
            if error.limit != "max_states":
                raise
            # The later excerpts are larger.
            break
        finally:
            meter.spend(0, allowance.work)
    return False


def _excerpts(left: Pattern, right: Pattern, forms: NormalForms) -> Iterator[_Excerpt]:
    """Excerpts of two different trees in normal form, smallest first."""
    levels = _levels(left, right, forms)

    def excerpt(level: _Level, length: int, final: bool = False) -> _Excerpt:
        after = level.following[:length]
        return _Excerpt(forms.sequence((level.left, *after)), forms.sequence((level.right, *after)), final)

    for level in levels[: -_LEVELS - 1 : -1]:
        # What follows is included as far as the first node that has to read a letter.
        widths = (forms.summary(node).shortest for node in level.following)
        yield excerpt(level, next((length for length, width in enumerate(widths, 1) if width), 0))
    yield excerpt(levels[0], len(levels[0].following), final=True)


def _levels(left: Pattern, right: Pattern, forms: NormalForms) -> list[_Level]:
    """The difference and what must follow it: at the top, then in each loop or lookaround on the way."""
    levels = []
    following: tuple[Pattern, ...] = ()
    while True:
        if Kind.SEQUENCE in (left.kind, right.kind):
            lefts, rights, suffix = _trimmed(row_of(left), row_of(right))
            following = (*suffix, *following)
            left, right = forms.sequence(lefts), forms.sequence(rights)
            if len(lefts) != 1 or len(rights) != 1:
                break
        elif left.kind is right.kind is Kind.CHOICE:
            lefts, rights, _ = _trimmed(left.parts, right.parts)
            if len(lefts) != 1 or len(rights) != 1:
                if lefts and rights:
                    left, right = forms.choice(lefts), forms.choice(rights)
                break
            left, right = lefts[0], rights[0]
        elif left.parts and _operator(left) == _operator(right):
            if left.kind is Kind.GROUP:
                # Where the group ends must agree too.
                following = (forms.node(Kind.GROUP, (forms.nothing,), number=left.number), *following)
            elif left.must_advance:
                break
            elif left.kind is not Kind.REPEAT or left.high != 1 or left.greed is Greed.POSSESSIVE:
                levels.append(_Level(left, right, following))
                following = ()
            left, right = left.body, right.body
        else:
            break
    return [*levels, _Level(left, right, following)]


def _operator(node: Pattern) -> object:
    return node.kind, node.low, node.high, node.greed, node.number, node.assertion, node.must_advance


def _trimmed(
    left: Sequence[Pattern], right: Sequence[Pattern]
) -> tuple[Sequence[Pattern], Sequence[Pattern], Sequence[Pattern]]:
    """The two without their common prefix and suffix, and that suffix."""
    start = end = 0
    shorter = min(len(left), len(right))
    while start < shorter and left[start] is right[start]:
        start += 1
    while start + end < shorter and left[-1 - end] is right[-1 - end]:
        end += 1
    return left[start : len(left) - end], right[start : len(right) - end], left[len(left) - end :]
