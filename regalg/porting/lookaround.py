r"""Removing assertions. The strings that a search accepts stay the same, but the matches may not.

An assertion and its neighbours make a *window*, which grows until the assertion asks nothing of the text
outside it. Only the window is rebuilt, from its term: in `^(?!-)[a-z-]+(\.\w+)?$` that is `(?!-)[a-z-]+`, and
it becomes `[a-z][a-z-]*`. At either end of the pattern a window can read what it asks for instead, so a last
`(?!\d)` becomes `(?:\D|$)`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import takewhile
from typing import NamedTuple

import attrs

from regalg.automata.brzozowski import derivative_dfa
from regalg.automata.gnfa import GNFA
from regalg.automata.nfa import NFA
from regalg.budget import Meter, if_affordable
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.constructors import EMPTY, EPSILON, EVERYTHING, concat, intersection, rebuild, union
from regalg.core.structure import alternatives, factors, operands
from regalg.core.terms import Complement, Intersection, Regex
from regalg.core.traversal import Nested, descend, fold
from regalg.notations.dialects.printer import END, START, tree_of_term
from regalg.notations.python.from_terms import unambiguous
from regalg.notations.python.parser import fixed_width
from regalg.patterns.assertions.joining import gathered
from regalg.patterns.assertions.resolution import FREE, Residuals, Resolver
from regalg.patterns.tree import (
    FAILURE,
    LOOKAHEADS,
    LOOKBEHINDS,
    Anchor,
    Kind,
    Look,
    Pattern,
    choice_of,
    flattened,
    nodes_of,
    parts_of,
    repeat_of,
    sequence_of,
    shape_of,
    with_parts,
)
from regalg.simplification.term_simplifier import simplify_term

# A route that needs more states gives a term that is far too long.
_STATES_FOR_A_ROUTE = 1_500
# The simplifier seldom takes a term below this share of its size.
_MOST_SHRINKING = 4

# For each context before and term, the context after.
_Afters = dict[tuple[Regex, Regex], Regex]


class TooLongError(Exception):
    pass


def without_assertions(root: Pattern, is_lacked: Callable[[Pattern], bool], longest: int) -> Pattern:
    found = descend(_Remover(is_lacked, longest).removed(root, is_first=True, is_last=True))
    assert found is not None
    return found


class _Window(NamedTuple):
    """Its tree without assertions, or else which ways it has to grow."""

    tree: Pattern | None
    looks_back: bool = False
    looks_ahead: bool = False


class _Remover:
    def __init__(self, is_lacked: Callable[[Pattern], bool], longest: int) -> None:
        self._is_lacked, self._longest = is_lacked, longest
        self._lacking: dict[Pattern, bool] = {}
        self._resolver = Resolver()

    def _lacks(self, root: Pattern) -> bool:
        return fold(root, parts_of, lambda node, parts: any(parts) or self._is_lacked(node), self._lacking)

    def removed(self, node: Pattern, *, is_first: bool, is_last: bool) -> Nested[Pattern | None]:
        """None if it asks about text that other parts read. Nothing comes after a node that `is_last`."""
        if not self._lacks(node):
            return node
        if node.kind is Kind.SEQUENCE or node.assertion:
            row = node.parts if node.kind is Kind.SEQUENCE else [node]
            found: Pattern | None = yield self._in_a_row(row, is_first, is_last)
            return found
        parts, is_once = [], node.high == 1
        for part in node.parts:
            parts.append(
                (yield self.removed(part, is_first=is_first and is_once, is_last=is_last and is_once))
            )
            if parts[-1] is None:
                is_whole = is_first and is_last
                return self._window([node], is_first, is_last).tree if is_whole else None
        if node.kind is Kind.CHOICE:
            return choice_of(*parts)
        return with_parts(node, parts)

    def _in_a_row(self, row: Sequence[Pattern], is_first: bool, is_last: bool) -> Nested[Pattern | None]:
        items = _with_length_folded(_pushed_in(row, self._is_lacked))
        # From the right, so that a lookahead's window has the least to do.
        while (
            low := next((i for i in reversed(range(len(items))) if self._lacks(items[i])), None)
        ) is not None:
            high, found = low + 1, None
            if not items[low].assertion:
                found = yield self.removed(
                    items[low], is_first=is_first and not low, is_last=is_last and high == len(items)
                )
            while found is None:
                found, looks_back, looks_ahead = self._window(
                    items[low:high], is_first and not low, is_last and high == len(items)
                )
                if (looks_back and not low) or (looks_ahead and high == len(items)):
                    return None
                # Lookaheads at one place are taken together, since each would undo the other's simplifying.
                low -= looks_back or (found is None and low > 0 and items[low - 1].assertion in LOOKAHEADS)
                high += looks_ahead
            # In pieces, so that the next window need not rebuild all of this one.
            items[low:high] = found.parts if found.kind is Kind.SEQUENCE else [found]
        return FAILURE if FAILURE in items else sequence_of(*items)

    def _window(self, items: Sequence[Pattern], is_first: bool, is_last: bool) -> _Window:
        row, resolver = sequence_of(*items), self._resolver
        cases = resolver.cases(row)
        looks_back, looks_ahead = (
            any(sides[end] not in (FREE, EPSILON) for sides in cases) for end in (0, 1)
        )
        if (looks_back and not is_first) or (looks_ahead and not is_last):
            return _Window(None, looks_back and not is_first, looks_ahead and not is_last)
        # At an end of the pattern, the window may also be taken with all the text on that side.
        ways: list[Callable[[], _Afters]] = [
            lambda: gathered(((before, term), after) for (before, after), term in cases.items())
        ]
        if looks_ahead:
            rests = partial(resolver.cases, row, {(FREE, EPSILON): EVERYTHING})
            ways.append(lambda: gathered(((before, EPSILON), rest) for (before, _), rest in rests().items()))
        if looks_back:
            pasts = gathered(
                (after, concat(resolver.reversal(term), before)) for (before, after), term in cases.items()
            )
            ways.append(lambda: {(past, EPSILON): after for after, past in pasts.items()})
        found = []
        for way in ways:
            with if_affordable(10 * _STATES_FOR_A_ROUTE):
                found.append(self._joined(way()))
        if not any(found):
            raise TooLongError
        return _Window(min(filter(None, found), key=_weight))

    def _joined(self, afters: _Afters) -> Pattern | None:
        """Each term between what reads the context before it and what reads the one after."""
        rows = [
            (
                self._opening(before, is_mirrored=True),
                self._plain(term),
                self._opening(after, is_mirrored=False),
            )
            for (before, term), after in afters.items()
        ]
        return _factored([_spliced(*filter(None, row)) for row in rows]) if all(map(all, rows)) else None

    def _opening(self, context: Regex, *, is_mirrored: bool) -> Pattern | None:
        """What reads just enough of a text to tell that it is in the context."""
        found = []
        for open_ended, closed in _openings(context):
            if is_mirrored:
                open_ended, closed = map(self._resolver.reversal, (open_ended, closed))
            first, second = self._plain(open_ended), self._plain(closed)
            if first and second:
                anchored = sequence_of(START, second) if is_mirrored else sequence_of(second, END)
                ways = [way for way, term in ((first, open_ended), (anchored, closed)) if term is not EMPTY]
                found.append(_factored(ways[::-1] if is_mirrored else ways))
        return min(found, key=_weight, default=None)

    def _plain(self, term: Regex) -> Pattern | None:
        """The lightest tree without assertions that is found, unless it is too long."""
        if term is EMPTY or term is EPSILON:
            return FAILURE if term is EMPTY else sequence_of()
        reversal, found = self._resolver.reversal, [] if term.extended else [term]
        routes: list[Callable[[], Regex]] = [
            partial(fold, term, operands, partial(_split, Residuals(Meter("removing assertions")))),
            partial(unambiguous, term),
            lambda: reversal(unambiguous(reversal(term))),
        ]
        for route in routes if term.extended else ():
            with if_affordable(_STATES_FOR_A_ROUTE):
                found.append(route())
        found = sorted(
            (each for each in found if each.size <= _MOST_SHRINKING * self._longest), key=lambda t: t.size
        )
        found += [simplify_term(each, effort="fast") for each in found[:2] if each.size <= 2 * found[0].size]
        trees = [tree_of_term(each) for each in found if not each.extended]
        return min(trees, key=_weight, default=None)


def _weight(root: Pattern) -> int:
    """About the length of its text, with any class as three characters."""
    return fold(
        root,
        parts_of,
        lambda n, parts: (
            sum(parts) + (1 if n.chars.letter else 0 if n.kind is Kind.SEQUENCE else 3 + len(parts))
        ),
    )


def _factored(ways: Sequence[Pattern]) -> Pattern:
    r"""Their choice, with the start that they share said once: `a\D|a$` is `a(?:\D|$)`."""
    rows = [flattened(Pattern(Kind.SEQUENCE, parts=(way,))) for way in ways]
    columns = zip(*rows, strict=False)
    shared = len(
        list(takewhile(lambda items: all(shape_of(item) == shape_of(items[0]) for item in items), columns))
    )
    if not (shared and rows[1:]):
        return choice_of(*ways)
    return sequence_of(*rows[0][:shared], choice_of(*(sequence_of(*row[shared:]) for row in rows)))


def _split(residuals: Residuals, term: Regex, parts: list[Regex]) -> Regex:
    """An intersection as those pieces of one part that meet the others, which keeps that part's shape."""
    if type(term) is Intersection:
        plain = [part for part in term.parts if not part.extended]
        reader = min(plain, key=lambda part: EVERYTHING in factors(part), default=EVERYTHING)
        context = intersection(*(part for part in term.parts if part is not reader))
    elif type(term) is Complement:
        return term
    else:
        return rebuild(term, parts) if parts else term
    return union(*(piece for rest, piece in residuals.forwards(reader, context).items() if rest.nullable))


def _openings(context: Regex) -> Iterator[tuple[Regex, Regex]]:
    """Pairs of the words after which anything may follow, and of those that must be the whole text."""
    if not context.extended:
        rows = [factors(part) for part in alternatives(context)]
        open_ended = (concat(*row[:-1]) for row in rows if row[-1:] == [EVERYTHING])
        yield union(*open_ended), union(*(concat(*row) for row in rows if row[-1:] != [EVERYTHING]))
    found = None
    with if_affordable(_STATES_FOR_A_ROUTE):
        dfa = derivative_dfa(context).minimize()
        loops = {
            state: [chars for chars, target in dfa.edges[state] if chars and target == state]
            for state in dfa.final
        }
        sinks = {state for state, sets in loops.items() if CharSet.union_of(sets) == ALL_CHARS}
        cut = attrs.evolve(
            NFA.of(dfa), edges=[() if state in sinks else row for state, row in enumerate(dfa.edges)]
        )
        found = tuple(
            GNFA.of(attrs.evolve(cut, final=frozenset(final))).solve() for final in (sinks, dfa.final - sinks)
        )
    if found:
        yield found[0], found[1]


def _pushed_in(row: Sequence[Pattern], is_lacked: Callable[[Pattern], bool]) -> list[Pattern]:
    """A lookaround moves into the group that it looks at, so that the group outlasts it."""
    items: list[Pattern] = []
    for item in row:
        while (
            items and item.kind is Kind.GROUP and items[-1].assertion in LOOKAHEADS and is_lacked(items[-1])
        ):
            item = with_parts(item, [_spliced(items.pop(), item.body)])
        if items and items[-1].kind is Kind.GROUP and item.assertion in LOOKBEHINDS and is_lacked(item):
            group = items.pop()
            item = with_parts(group, [_spliced(group.body, item)])
        items.append(item)
    return items


def _spliced(*nodes: Pattern) -> Pattern:
    return sequence_of(
        *(part for node in nodes for part in (node.parts if node.kind is Kind.SEQUENCE else [node]))
    )


def _with_length_folded(items: list[Pattern]) -> list[Pattern]:
    r"""`(?=.{2,9}$)[a-z]\w*$` is `[a-z]\w{1,8}$`, where one repeat makes all the difference in length."""
    for index, look in enumerate(items[:-1]):
        body, end = flattened(Pattern(Kind.SEQUENCE, parts=look.parts)), items[-1].assertion
        if look.assertion is not Look.AHEAD or [part.assertion for part in body] != [None, end]:
            continue
        count, rest = body[0], items[index + 1 : -1]
        varying = [item for item in rest if fixed_width(item) is None]
        if [item.kind for item in (count, *varying)] != [Kind.REPEAT] * 2 or fixed_width(
            varying[0].body
        ) != 1:
            continue
        letters = CharSet.union_of(n.chars for item in rest for n in nodes_of(item) if n.kind is Kind.CHARS)
        is_one_end = end is Anchor.TEXT_END or (end is Anchor.LAST_LINE_END and "\n" not in count.body.chars)
        repeat, others = varying[0], sum(fixed_width(item) or 0 for item in rest)
        low = max(repeat.low, count.low - others)
        highs = [high for high in (repeat.high, count.high and count.high - others) if high is not None]
        if is_one_end and letters <= count.body.chars and low <= min(highs, default=low):
            folded = repeat_of(repeat.body, low, min(highs, default=None), repeat.greed)
            return [folded if item is repeat else item for item in items if item is not look]
    return items
