r"""Terms and syntax trees to pattern trees.

`re` has no intersection or complement, so these need another spelling. At the end of the pattern, `r∩s∩¬t`
is `(?=r\Z)(?!t\Z)s`. Elsewhere a lookahead cannot tell where its operand stops, unless all words have one
length, so the part is rebuilt from its minimal DFA.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from regalg.core.charset import CharSet
from regalg.core.constructors import EPSILON, EVERYTHING, concat
from regalg.core.count_arithmetic import multiplied_counts
from regalg.core.structure import factors, operands
from regalg.core.terms import Chars, Complement, Concat, Intersection, Regex, Repeat, Star, Union
from regalg.core.traversal import fold
from regalg.core.tree import Node, Op, children_of, term_of
from regalg.notations.python.measured import (
    FAIL,
    NOTHING,
    Maker,
    Measured,
    Run,
    Slot,
    counted,
    run_of,
    shortest,
    with_runs_merged,
)
from regalg.patterns.tree import Anchor, Kind, Pattern

# A term, and whether nothing can follow it.
Placed = tuple[Regex, bool]

_END = Pattern(Kind.ANCHOR, assertion=Anchor.TEXT_END, spelling=r"\Z")
_EMPTY_GROUP = Measured(Kind.GROUP, parts=(NOTHING,), spelling="(", length=2, binding=Slot.REPEATED)


def pattern_of_term(
    term: Regex, maker: Maker, letters: Callable[[CharSet], Measured] | None = None
) -> Measured:
    """A pattern for the term, tidied as a person would: `x+` for `xx*`, a class for a union of letters.

    `letters` says what the term's characters stand for, if not for themselves.
    """
    return _Translator(maker, letters or maker.chars).translate(term, True)


def pattern_of_tree(tree: Node, maker: Maker) -> Measured:
    """A pattern for the tree as it stands, but for the intersections and complements in it."""
    translator = _Translator(maker, maker.chars)

    def below(placed: tuple[Node, bool]) -> Sequence[tuple[Node, bool]]:
        node, at_end = placed
        children = () if node.op in (Op.INTERSECTION, Op.COMPLEMENT) else children_of(node)
        is_union, is_concat = node.op is Op.UNION, node.op is Op.CONCAT
        return [
            (child, at_end and (is_union or (is_concat and place == len(children))))
            for place, child in enumerate(children, 1)
        ]

    def build(placed: tuple[Node, bool], parts: list[Measured]) -> Measured:
        node, at_end = placed
        match node.op:
            case Op.CHARS:
                return maker.chars(node.chars)
            case Op.CONCAT:
                return maker.sequence(_EMPTY_GROUP if p is NOTHING else p for p in parts)
            case Op.UNION:
                return maker.choice(parts)
            case Op.STAR | Op.REPEAT:
                return counted(maker, Run(parts[0], node.low, node.high))
        return translator.translate(term_of(node), at_end)

    return fold((tree, True), below, build)


def unambiguous(term: Regex) -> Regex:
    """A term for the same language, read off its minimal DFA, so that each word has one parse."""
    from regalg.automata.brzozowski import derivative_dfa
    from regalg.automata.gnfa import GNFA

    return GNFA.of(derivative_dfa(term).minimize()).solve()


class _Translator:
    def __init__(self, maker: Maker, letters: Callable[[CharSet], Measured]) -> None:
        self._maker = maker
        self._letters = letters
        self._known: dict[Placed, Measured] = {}
        # For each intersection or complement that becomes lookaheads, their openings and endings.
        self._lookaheads: dict[Placed, list[tuple[str, Measured]]] = {}

    def translate(self, term: Regex, at_end: bool) -> Measured:
        return fold((term, at_end and term.extended), self._below, self._build, self._known)

    def _below(self, placed: Placed) -> Sequence[Placed]:
        term, at_end = placed
        if type(term) is Intersection or type(term) is Complement:
            return self._operands_of_boolean(term, at_end)
        parts = operands(term)
        if not at_end:
            return [(part, False) for part in parts]
        if type(term) is Union:
            return [(part, part.extended) for part in parts]
        return [(part, False) for part in parts[:-1]] + [
            (parts[-1], parts[-1].extended and type(term) is Concat)
        ]

    def _operands_of_boolean(self, term: Regex, at_end: bool) -> list[Placed]:
        """The bodies of the lookaheads, then the part that reads the characters."""
        parts = term.parts if type(term) is Intersection else (term,)
        wanted = [part for part in parts if type(part) is not Complement]
        unwanted = [part.body for part in parts if type(part) is Complement]
        lengths = {bound for part in wanted + unwanted for bound in (part.shortest, part.longest)}
        one_length = bool(wanted) and len(lengths) == 1
        if term.longest <= 1 or not (at_end or one_length):
            return [(unambiguous(term), False)]
        # A lookahead can leave out a closing Σ*, so the reading falls to a part that has none.
        reader = min(reversed(wanted), key=_is_open_ended, default=EVERYTHING)
        conditions = [("(?=", part) for part in wanted if part is not reader]
        conditions += [("(?!", part) for part in unwanted]
        lookaheads = self._lookaheads[term, at_end] = []
        bodies = []
        for opening, body in conditions:
            is_anchored = not one_length and not _is_open_ended(body)
            if _is_open_ended(body):
                body = concat(*factors(body)[:-1])
            lookaheads.append((opening, self._maker.anchor(_END) if is_anchored else NOTHING))
            bodies.append((body, is_anchored and body.extended))
        return [*bodies, (reader, at_end and reader.extended)]

    def _build(self, placed: Placed, parts: list[Measured]) -> Measured:
        maker, term = self._maker, placed[0]
        if type(term) is Chars:
            return self._letters(term.chars)
        if type(term) is Concat:
            return with_runs_merged(maker, parts)
        if type(term) is Union:
            return self._union(parts)
        if type(term) is Star:
            return repeated(maker, parts[0], 0, None)
        if type(term) is Repeat:
            # `http` reads better than `ht{2}p`, but `\d{2}` no worse than `\d\d`.
            if type(term.body) is Chars and term.body.chars.letter and term.low == term.high:
                return shortest(maker, Run(parts[0], term.low, term.high))
            return repeated(maker, parts[0], term.low, term.high)
        if not parts:
            return NOTHING if term is EPSILON else FAIL
        looks = [
            maker.look(opening, maker.sequence((body, ending)))
            for (opening, ending), body in zip(self._lookaheads.get(placed, ()), parts, strict=False)
        ]
        return maker.sequence((*looks, parts[-1]))

    def _union(self, parts: list[Measured]) -> Measured:
        maker = self._maker
        flat = dict.fromkeys(alternative for part in parts for alternative in part.alternatives)
        sets = [part.chars for part in flat if part.is_class]
        kept = [part for part in flat if part is not NOTHING and not part.is_class]
        if sets:
            merged, apart = maker.chars(CharSet.union_of(sets)), maker.choice(map(maker.chars, sets))
            kept.insert(0, merged if merged.length <= apart.length + 2 else apart)
        return repeated(maker, maker.choice(kept), int(NOTHING not in flat), 1) if kept else NOTHING


def repeated(maker: Maker, body: Measured, low: int, high: int | None) -> Measured:
    """A repeat of `body`, in one with the body's own if that is `x+` or `x*`, or as in `(x{1,3})?`."""
    inner = run_of(body)
    is_simple = (inner.high is None and inner.low < 2) or (inner.low == 1 and (low, high) == (0, 1))
    if is_simple and (counts := multiplied_counts(inner.counts, (low, high))):
        return counted(maker, Run(inner.base, *counts))
    return counted(maker, Run(body, low, high))


def _is_open_ended(term: Regex) -> bool:
    return (term.last if type(term) is Concat else term) is EVERYTHING
