r"""Reading a context through a term.

A *context* is what an assertion asks of the text: a term that all the text ahead must match, or for a
lookbehind all the text behind, reversed. `(?=ab)` has the context `abΣ*`.

The residual of a context by a word is what the context still asks once that word is read: its Brzozowski
derivative ("Derivatives of regular expressions", 1964). A context has finitely many, so the words of any
term can be sorted by the residual that they leave. Reading `abΣ*` through `a|ab|b` gives two *pieces*: `a`
leaves `bΣ*`, and `ab` leaves `Σ*`. The word `b` fails the context, and is dropped.

A context is *shallow* if one character leaves it asking nothing more, or only for the end of the text. The
half of `\b` that looks ahead is shallow, and so is `$`.
"""

from __future__ import annotations

from collections.abc import Hashable

from regalg.automata.canonical import canonical
from regalg.automata.dfa import DFA
from regalg.budget import Meter
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.constructors import (
    EMPTY,
    EPSILON,
    EVERYTHING,
    chars,
    complement,
    concat,
    intersection,
    rebuild,
    union,
)
from regalg.core.count_arithmetic import Counts
from regalg.core.derivatives import Derivatives
from regalg.core.minterms import Minterms, bits, split_by_mask
from regalg.core.structure import operands
from regalg.core.terms import Chars, Complement, Concat, Intersection, Regex, Repeat, Star, Union
from regalg.core.traversal import Nested, descend, fold
from regalg.patterns.assertions.bounded_walks import Walks
from regalg.patterns.assertions.joining import counted, either, gathered, united

# The context that asks nothing, and the one that asks for the end of the text.
FREE, END = EVERYTHING, EPSILON

_WORK_OF_A_SIGNATURE, _WORK_OF_A_CONTEXT, _WORK_OF_A_SPLIT = 2_000, 400, 60
# The context of `(?=.*a.{12}$)` has thousands of states, of which a short repeat meets only a few.
_MOST_STATES_OF_A_SIGNATURE = 100

# What is left of a context after each character, where anything is.
Steps = list[tuple[CharSet, Regex]]
# A term's words, by what is left of a context after them.
Pieces = dict[Regex, Regex]


def next_in(members: CharSet, or_end: bool = False) -> Regex:
    """The context that asks for one of `members` next."""
    return _from_steps([(members, FREE)], or_end)


class Residuals:
    """The operations on contexts, which remember their results. One instance serves one pattern."""

    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._steps: dict[Regex, Steps] = {}
        self._meets: dict[tuple[Regex, Regex], Regex] = {}
        self._pieces: dict[tuple[Regex, Regex], Pieces] = {}
        self._reversals: dict[Regex, Regex] = {}
        self._representatives: dict[Regex, Regex] = {}
        self._by_signature: dict[Hashable, Regex] = {}

    def both(self, first: Regex, second: Regex) -> Regex:
        if first is FREE or second is FREE:
            return second if first is FREE else first
        if (first, second) not in self._meets:
            self._meets[first, second] = self._tidied(intersection(first, second))
        return self._meets[first, second]

    def opposite(self, context: Regex) -> Regex:
        return self._tidied(complement(context))

    def representative(self, context: Regex) -> Regex:
        """The first context met with the same language, so that a walk over residuals repeats none.

        Without it, `(?:(?=.*a.{3}$)..)*.{4}` has a term of 17 million nodes, and not of 3,500.
        """
        for new in (EMPTY, FREE, END, context):
            if new not in self._representatives:
                self._meter.spend(1, _WORK_OF_A_SIGNATURE)
                self._representatives[new] = self._by_signature.setdefault(self._signature(new), new)
        return self._representatives[context]

    def _signature(self, context: Regex) -> Hashable:
        """The canonical minimal DFA, which equal languages share; for a large DFA, the context itself."""
        states, numbers = [context], {context: 0}
        for state in states:
            for _, rest in self._steps_of(state):
                if numbers.setdefault(rest, len(states)) == len(states):
                    states.append(rest)
            if len(states) > _MOST_STATES_OF_A_SIGNATURE:
                return context
        steps = [self._steps_of(state) for state in states]
        minterms = Minterms(members for row in steps for members, _ in row)
        rows = [{bit: numbers[rest] for on, rest in row for bit in bits(minterms.masks[on])} for row in steps]
        final = frozenset(numbers[state] for state in states if state.nullable)
        return canonical(DFA(tuple(map(str, numbers.values())), minterms.classes, rows, final))

    def reversal(self, term: Regex) -> Regex:
        return fold(term, operands, self._reversed, self._reversals)

    def _reversed(self, term: Regex, parts: list[Regex]) -> Regex:
        self._meter.spend(0, 16 * len(parts))
        return rebuild(term, parts[::-1])

    def forwards(self, term: Regex, context: Regex) -> Pieces:
        """The pieces of `term`, for a context that looks ahead from where `term` starts."""
        return {FREE: term} if context is FREE else descend(self._split(term, context))

    def backwards(self, term: Regex, context: Regex) -> Pieces:
        """The pieces of `term`, for a reversed context that looks back from where `term` ends."""
        if context is FREE or term is EPSILON:
            return {context: term}
        mirrored = self.reversal(term)
        pieces = self.forwards(mirrored, context)
        return {rest: term if piece is mirrored else self.reversal(piece) for rest, piece in pieces.items()}

    def within(self, term: Regex, context: Regex) -> Regex:
        """The words of `term` that are in `context`. A shallow context needs no intersection."""
        if term is EVERYTHING or not self._is_shallow(context):
            return intersection(term, context)
        return either([piece for rest, piece in self.forwards(term, context).items() if rest.nullable])

    def _is_shallow(self, context: Regex) -> bool:
        return all(rest is FREE or rest is END for _, rest in self._steps_of(context))

    def _tidied(self, context: Regex) -> Regex:
        """One spelling for each shallow context, so that equal ones merge and impossible ones become ∅."""
        return (
            _from_steps(self._steps_of(context), context.nullable) if self._is_shallow(context) else context
        )

    def _steps_of(self, context: Regex) -> Steps:
        if context not in self._steps:
            derivatives = Derivatives([context], self._meter)
            masks: dict[Regex, int] = {}
            for mask, rests in split_by_mask(derivatives[context], derivatives.all_classes):
                if (rest := union(*rests)) is not EMPTY:
                    masks[rest] = masks.get(rest, 0) | mask
            self._steps[context] = [(derivatives.minterms.chars(mask), rest) for rest, mask in masks.items()]
            bounds = sum(len(members.bounds) for members in derivatives.minterms.classes)
            self._meter.spend(1, _WORK_OF_A_CONTEXT + bounds)
        return self._steps[context]

    def _split(self, term: Regex, context: Regex) -> Nested[Pieces]:
        if term is EPSILON or context is FREE:
            return {context: term}
        if (term, context) not in self._pieces:
            self._meter.spend(1, _WORK_OF_A_SPLIT)
            is_void = term is EMPTY or context is EMPTY
            self._pieces[term, context] = {} if is_void else (yield self._split_by_kind(term, context))
        return self._pieces[term, context]

    def _split_by_kind(self, term: Regex, context: Regex) -> Nested[Pieces]:
        found: list[Pieces] = []
        if type(term) is Chars:
            return gathered((rest, chars(term.chars & members)) for members, rest in self._steps_of(context))
        if type(term) is Concat:
            for middle, head in (yield self._split(term.head, context)).items():
                tails = yield self._split(term.tail, middle)
                found.append({rest: concat(head, tail) for rest, tail in tails.items()})
            return united(found)
        if type(term) is Union:
            for part in term.parts:
                found.append((yield self._split(part, context)))
            return united(found)
        if type(term) is Star or type(term) is Repeat:
            return (yield from self._split_repeat(*counted(term), context))
        # A word's residual does not depend on the term, so split one part, and intersect with the others.
        parts = term.parts if type(term) is Intersection else (term,)
        plain = next((part for part in parts if type(part) is not Complement), EVERYTHING)
        others = [part for part in parts if part is not plain]
        pieces = yield self._split(plain, context)
        return gathered((rest, intersection(piece, *others)) for rest, piece in pieces.items())

    def _split_repeat(self, body: Regex, counts: Counts, context: Regex) -> Nested[Pieces]:
        """Each copy of `body` leads from one residual to another, so the pieces are walks in that graph."""
        low, high = counts
        edges: dict[Regex, Pieces] = {}
        depths = {context: 0}
        states = [context]
        for state in states:
            row = {} if depths[state] == high else (yield self._split(body, state))
            # A copy that reads nothing and changes nothing matters only in making up a least count.
            edges[state] = {
                rest: piece for rest, piece in row.items() if low or (rest, piece) != (state, EPSILON)
            }
            for rest in row:
                if rest not in depths:
                    depths[rest] = depths[state] + 1
                    states.append(rest)
        walks = Walks(edges, [context], states, self._meter).between(low, high)
        return {rest: piece for (_, rest), piece in walks.items()}


def _from_steps(steps: Steps, or_end: bool) -> Regex:
    if or_end and steps == [(ALL_CHARS, FREE)]:
        return FREE
    return union(EPSILON if or_end else EMPTY, *(concat(chars(members), rest) for members, rest in steps))
