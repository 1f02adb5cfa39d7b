r"""Terms and trees to forms. `re` has no intersection or complement, so these need another spelling.

At the end of the pattern, `r∩s∩¬t` is `(?=r\Z)(?!t\Z)s`. Elsewhere a lookahead cannot tell where its
operand stops, unless all words have one length, so the part is rebuilt from its minimal DFA.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from regalg.core.charset import CharSet
from regalg.core.constructors import EPSILON, EVERYTHING, concat
from regalg.core.structure import factors, operands
from regalg.core.terms import Chars, Complement, Concat, Intersection, Regex, Repeat, Star, Union
from regalg.core.traversal import fold
from regalg.core.tree import Node, Op, children_of, term_of
from regalg.notations.python.forms import END, FAIL, NOTHING, Form, Forms, Mark
from regalg.notations.python.runs import Run, counted, run_of, shortest, with_runs_merged

# A term, and whether nothing can follow it.
Placed = tuple[Regex, bool]

_VISIBLE_NOTHING = Mark("()")


def form_of_term(term: Regex, forms: Forms, letters: Callable[[CharSet], Form] | None = None) -> Form:
    """A form for the term, tidied as a person would: `x+` for `xx*`, a class for a union of letters.

    `letters` says what the term's characters stand for, if not for themselves.
    """
    return _Lowering(forms, letters or forms.atom).form(term, True)


def form_of_tree(tree: Node, forms: Forms) -> Form:
    """A form for the tree as it stands, but for the intersections and complements in it."""
    lowering = _Lowering(forms, forms.atom)

    def below(placed: tuple[Node, bool]) -> Sequence[tuple[Node, bool]]:
        node, at_end = placed
        children = () if node.op in (Op.INTERSECTION, Op.COMPLEMENT) else children_of(node)
        is_union, is_concat = node.op is Op.UNION, node.op is Op.CONCAT
        return [
            (child, at_end and (is_union or (is_concat and place == len(children))))
            for place, child in enumerate(children, 1)
        ]

    def build(placed: tuple[Node, bool], parts: list[Form]) -> Form:
        node, at_end = placed
        match node.op:
            case Op.CHARS:
                return forms.atom(node.chars)
            case Op.CONCAT:
                return forms.sequence(forms.atom(_VISIBLE_NOTHING) if p is NOTHING else p for p in parts)
            case Op.UNION:
                return forms.choice(parts)
            case Op.STAR | Op.REPEAT:
                return counted(forms, Run(parts[0], node.low, node.high))
        return lowering.form(term_of(node), at_end)

    return fold((tree, True), below, build)


def without_booleans(term: Regex) -> Regex:
    """A term for the same language, read off its minimal DFA."""
    from regalg.automata.brzozowski import derivative_dfa
    from regalg.automata.gnfa import GNFA

    return GNFA.of(derivative_dfa(term).minimize()).solve()


class _Lowering:
    def __init__(self, forms: Forms, letters: Callable[[CharSet], Form]) -> None:
        self._forms = forms
        self._letters = letters
        self._known: dict[Placed, Form] = {}
        # For each intersection or complement that becomes lookaheads, their openings and endings.
        self._lookaheads: dict[Placed, list[tuple[str, Form]]] = {}

    def form(self, term: Regex, at_end: bool) -> Form:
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
            return [(without_booleans(term), False)]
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
            lookaheads.append((opening, self._forms.atom(END) if is_anchored else NOTHING))
            bodies.append((body, is_anchored and body.extended))
        return [*bodies, (reader, at_end and reader.extended)]

    def _build(self, placed: Placed, parts: list[Form]) -> Form:
        forms, term = self._forms, placed[0]
        if type(term) is Chars:
            return self._letters(term.chars)
        if type(term) is Concat:
            return with_runs_merged(forms, parts)
        if type(term) is Union:
            return self._union(parts)
        if type(term) is Star:
            return repeated(forms, parts[0], 0, None)
        if type(term) is Repeat:
            # `http` reads better than `ht{2}p`, but `\d{2}` no worse than `\d\d`.
            if type(term.body) is Chars and term.body.chars.letter and term.low == term.high:
                return shortest(forms, Run(parts[0], term.low, term.high))
            return repeated(forms, parts[0], term.low, term.high)
        if not parts:
            return NOTHING if term is EPSILON else forms.atom(FAIL)
        looks = [
            forms.look(opening, forms.sequence((body, ending)))
            for (opening, ending), body in zip(self._lookaheads.get(placed, ()), parts, strict=False)
        ]
        return forms.sequence((*looks, parts[-1]))

    def _union(self, parts: list[Form]) -> Form:
        forms = self._forms
        flat = dict.fromkeys(alternative for part in parts for alternative in part.alternatives)
        sets = [part.atom for part in flat if isinstance(part.atom, CharSet)]
        kept = [part for part in flat if part is not NOTHING and not isinstance(part.atom, CharSet)]
        if sets:
            merged, apart = forms.atom(CharSet.union_of(sets)), forms.choice(map(forms.atom, sets))
            kept.insert(0, merged if merged.length <= apart.length + 2 else apart)
        return repeated(forms, forms.choice(kept), int(NOTHING not in flat), 1) if kept else NOTHING


def repeated(forms: Forms, body: Form, low: int, high: int | None) -> Form:
    """A repeat of `body`, in one with the body's own if that is `x+` or `x*`."""
    inner = run_of(body)
    if inner.high is None and inner.low < 2 and high != 0:
        body, low, high = inner.base, low * inner.low, None
    elif inner.low == 1 and (low, high) == (0, 1):
        body, high = inner.base, inner.high
    return counted(forms, Run(body, low, high))


def _is_open_ended(term: Regex) -> bool:
    return (term.last if type(term) is Concat else term) is EVERYTHING
