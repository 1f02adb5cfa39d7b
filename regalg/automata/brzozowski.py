"""Brzozowski's construction (1964): a DFA whose states are the derivatives of a term."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from regalg.automata.automaton import Automaton
from regalg.automata.dfa import DFA, Mapped
from regalg.budget import Meter
from regalg.core.charset import CharSet
from regalg.core.collector import collector_paused
from regalg.core.constructors import union
from regalg.core.derivatives import Derivatives
from regalg.core.minterms import bits
from regalg.core.structure import alternatives
from regalg.core.terms import Regex, TermLike, as_term

# A derivative is a union, kept as the rising numbers of its parts: cheap to join, hash and compare.
Sum = tuple[int, ...]

# How far back a state looks for an earlier one that it extends. Trying just one prefix takes 27% longer
# for `[ab]*a(?:a|b|ab){9}`.
_PREFIXES_TRIED = 8
# Calling the meter for each state takes 17% longer for a DFA of 16,384 states.
_WORK_BETWEEN_REPORTS = 2_000


@collector_paused
def derivative_dfa(term: TermLike, *, alphabet: Iterable[str | CharSet] = ()) -> DFA:
    """The partial DFA of the derivatives of `term`. `alphabet` adds columns that the term does not need.

    >>> import regalg
    >>> [str(state) for state in derivative_dfa(regalg.parse("(a+b)*ab")).expressions]
    ['(a+b)*ab', 'b+(a+b)*ab', 'ε+(a+b)*ab']
    """
    term = as_term(term)
    table = _Table(term, map(CharSet.of_symbol, alphabet))
    parts = table.parts
    nullable = {number for number, part in enumerate(parts) if part.nullable}
    dfa = DFA(
        tuple([f"q{number}" for number in range(len(table.rows))]),
        table.classes,
        table.rows,
        frozenset([number for number, state in enumerate(table.states) if not nullable.isdisjoint(state)]),
        expressions=Mapped(lambda state: union(*[parts[number] for number in state]), table.states),
        # Only an intersection or a complement can hide an empty language.
        is_trim=not term.extended,
    )
    return dfa.trim()


def dfa_of(language: TermLike | Automaton) -> DFA:
    return language.determinize() if isinstance(language, Automaton) else derivative_dfa(language)


class _Table:
    """The derivatives of a term in breadth-first order, each a `Sum` of `parts`, and their rows."""

    def __init__(self, term: Regex, alphabet: Iterable[CharSet]) -> None:
        self._meter = Meter("building the DFA")
        self._derivatives = Derivatives([term], self._meter, alphabet, whole_intersections=True)
        self._numbers: dict[Regex, int] = {}
        self._moves: list[Sequence[tuple[int, Sum]] | None] = []
        self._columns: dict[int, list[int]] = {}
        self.classes = self._derivatives.minterms.classes
        self.parts: list[Regex] = []
        self.states: list[Sum] = [self._sum(term)]
        self.rows: list[dict[int, int]] = []
        self._explore()

    def _sum(self, term: Regex) -> Sum:
        numbers = []
        for part in alternatives(term):
            if part not in self._numbers:
                self._numbers[part] = len(self.parts)
                self.parts.append(part)
                self._moves.append(None)
            numbers.append(self._numbers[part])
        return tuple(sorted(numbers))

    def _expand(self, part: int) -> Sequence[tuple[int, Sum]]:
        row: dict[int, Sum] = {}
        for mask, target in self._derivatives.moves(self.parts[part]):
            reached = self._sum(target)
            if mask not in self._columns:
                self._columns[mask] = list(bits(mask))
            for column in self._columns[mask]:
                row[column] = _joined(row[column], reached) if column in row else reached
        self._meter.spend(0, 12 + len(row))
        moves = self._moves[part] = sorted(row.items())
        return moves

    def _explore(self) -> None:
        """Fill in the rows.

        The derivative of a union is the union of the derivatives. So if the state (0, 2, 5) extends the
        earlier (0, 2), as most do, its row is a copy of that state's, with the moves of part 5 added.
        """
        states, rows, known_moves = self.states, self.rows, self._moves
        numbers = {states[0]: 0}
        prunes = self._derivatives.has_count_ranges
        work = reported = 0
        for done, state in enumerate(states):
            shared = len(state) - 1
            while shared > 0 and (earlier := numbers.get(state[:shared], done)) >= done:
                shared = shared - 1 if len(state) - shared < _PREFIXES_TRIED else 0
            row = rows[earlier].copy() if shared > 0 else {}
            columns = len(row)
            if shared == len(state) - 1 >= 0:
                changes = known_moves[state[-1]]
                if changes is None:
                    changes = self._expand(state[-1])
            else:
                changes = self._merged_moves(state[max(shared, 0) :])
            for column, target in changes:
                if column in row:
                    old = states[row[column]]
                    target = old + target if old[-1] < target[0] else _joined(old, target)
                if prunes and len(target) > 1:
                    target = self._pruned(target)
                work += len(target) >> 2
                row[column] = number = numbers.setdefault(target, len(states))
                if number == len(states):
                    states.append(target)
            rows.append(dict(sorted(row.items())) if 0 < columns < len(row) else row)
            work += 4 + len(row)
            if work > _WORK_BETWEEN_REPORTS:
                self._meter.spend(len(states) - reported, work)
                work, reported = 0, len(states)
        self._meter.spend(len(states) - reported, work)

    def _merged_moves(self, parts: Sum) -> list[tuple[int, Sum]]:
        merged: dict[int, list[int]] = {}
        for part in parts:
            moves = self._moves[part]
            for column, target in self._expand(part) if moves is None else moves:
                merged.setdefault(column, []).extend(target)
        self._meter.spend(0, len(parts) + sum(map(len, merged.values())) // 2)
        return [(column, tuple(sorted(set(merged[column])))) for column in sorted(merged)]

    def _pruned(self, state: Sum) -> Sum:
        self._meter.spend(0, 2 * len(state))
        widest = self._derivatives.widest([self.parts[number] for number in state])
        return tuple(sorted([self._numbers[part] for part in widest]))


def _joined(first: Sum, second: Sum) -> Sum:
    return tuple(sorted({*first, *second}))
