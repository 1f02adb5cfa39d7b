"""The most steps that a short text can take. Linear growth is no comfort if its factor is vast.

A text is *short* if the pattern's counts can use it up, or if it has at most 300 letters. There are three
bounds, each dearer than the last.

1. `has_few_choices` multiplies the tree's choices, as if each could be taken on every text.
2. `has_light_stages` runs the third on one large count or lookahead at a time, as if each path that enters it
   met the worst text for it. Counts in a row, as in `Mozilla.{1,200}Mobile.{1,100}x`, need that.
3. `is_bounded` runs the subset construction with a count of paths on each state. Texts that reach one set
   of states go on as one, with the greater count for each state, so no text has more paths than that.
"""

from collections.abc import Collection
from math import inf
from operator import attrgetter, itemgetter
from typing import NamedTuple

from regalg.core.minterms import split_by_mask
from regalg.core.traversal import fold
from regalg.patterns.cost.ambiguity import NFA, Edge
from regalg.patterns.cost.backtracker import Backtracker, Role
from regalg.patterns.cost.growth import SlowText
from regalg.patterns.tree import Anchor, Kind, Pattern, matched_parts, nodes_of, parts_of, ungrouped

# A pattern is called linear only if no short text takes more steps: some tenths of a second.
MOST_STEPS = 10**7
_SHORT = 300
_LONGEST = 4_000
# These only bound the time: the states in the new sets of one length, and the texts that a search follows.
# On random nested counts, seven times the first settles no more.
_MOST_NEW, _BEAM = 3_000, 10
_LONGEST_PUMP = 12
_WORK_PER_EDGE = 4


def reach(root: Pattern) -> int:
    """The length of the longest short text: one letter more than a match with each star taken once."""

    def longest(node: Pattern, parts: list[int]) -> int:
        inside = max(parts) if node.kind is Kind.CHOICE else sum(parts)
        return 1 if node.kind is Kind.CHARS else min(_LONGEST, inside * (node.high or node.low + 1))

    return max(_SHORT, fold(root, matched_parts, longest) + 1)


def has_few_choices(root: Pattern, function: str = "search") -> bool:
    """Whether the tree alone bounds the steps, given that no two of its loops share a text."""
    nodes, first = nodes_of(root), ungrouped(root)
    while first.kind is Kind.SEQUENCE and first.parts:
        first = ungrouped(first.parts[0])
    is_anchored = function in ("match", "fullmatch") or first.assertion is Anchor.TEXT_START
    attempts = 1 if is_anchored and all(node.high is not None for node in nodes) else reach(root)
    return fold(root, parts_of, _tree_steps).steps <= MOST_STEPS / attempts + len(nodes)


class _Tries(NamedTuple):
    """What one attempt at a node takes if all that follows fails, and how often it gets to that."""

    steps: float
    exits: float


def _tree_steps(node: Pattern, parts: list[_Tries]) -> _Tries:
    if node.kind is Kind.CHOICE:
        return _Tries(sum([part.steps for part in parts]), sum([part.exits for part in parts]))
    if node.kind is Kind.REPEAT:
        (steps, ways), high = parts[0], node.low + 1 if node.high is None else node.high
        if ways == 1:
            return _Tries(steps * max(high, 1), high - node.low + 1)
        if ways > MOST_STEPS or high > MOST_STEPS.bit_length():
            return _Tries(inf, inf)
        rounds = [ways**count for count in range(high + 1)]
        return _Tries(steps * (sum(rounds[:-1]) or 1), sum(rounds[node.low :]))
    steps, exits = 0 if parts else 1, 1.0
    for part in parts:
        steps, exits = steps + exits * part.steps, exits * part.exits
    return _Tries(steps, 1 if node.kind in (Kind.ATOMIC, Kind.LOOK) else exits)


class Load(NamedTuple):
    """A text, the class of what follows it, and a bound on the steps of the texts that it stands for."""

    steps: int
    text: str
    suffix_class: int = 0


_States = frozenset[int]
# The most paths at each state.
_Paths = dict[int, int]


def has_light_stages(engine: Backtracker, counts: Collection[Pattern], length: int) -> bool:
    """Whether no text up to `length` takes `MOST_STEPS`, even if every path fails."""
    may, nfa = engine.circuit.bounds().may, NFA([0])
    # For each state, the outermost count that it is in, and where it is in the pattern.
    stages: dict[int, Pattern | Role] = {0: engine.states[0].role}
    entries: dict[int, int] = {}
    for state, transitions in enumerate(engine.transitions):
        edges = []
        for move in transitions:
            node, role = move.reads, engine.states[move.target].role
            around = [count for count in counts if node and count.start <= node.start < count.end]
            stage = stages.setdefault(move.target, min(around, key=attrgetter("start")) if around else role)
            if node and stage not in (stages[state], Role.MATCH):
                entries[move.target] = node.start
            # A search that passes every letter makes all the attempts that one after a match would.
            letters = move.letters & may[move.tried] if node else move.letters
            if letters and not move.restarts:
                edges.append(Edge(state, move.target, letters, 0, move))
        nfa.outgoing.append({0: edges})
    subsets = _CountedSubsets(engine, nfa)
    for entry in sorted(entries, key=entries.__getitem__, reverse=True):
        subsets.settled[entry] = _heaviest(subsets, [entry], length, keeps_all=True).steps
    return _heaviest(subsets, nfa.starts, length, keeps_all=True, enough=MOST_STEPS).steps <= MOST_STEPS


def is_bounded(engine: Backtracker, nfa: NFA, length: int) -> bool:
    """Whether no text up to `length` takes `MOST_STEPS` along the paths of `nfa`."""
    subsets = _CountedSubsets(engine, nfa)
    return _heaviest(subsets, nfa.starts, length, keeps_all=True, enough=MOST_STEPS).steps <= MOST_STEPS


def heavy_text(engine: Backtracker, nfa: NFA, length: int) -> Load:
    """A text up to `length` that takes many steps along the paths of `nfa`, by a beam search."""
    return _heaviest(_CountedSubsets(engine, nfa), nfa.starts, length, keeps_all=False)


def _heaviest(
    subsets: "_CountedSubsets", starts: list[int], length: int, *, keeps_all: bool, enough: int = 0
) -> Load:
    """It may stop early with a looser bound, if that is at most `enough`."""
    loads = {subsets.reached({start: 1}): Load(subsets.efforts[0], "") for start in starts}
    heaviest = Load(0, "")
    for left in range(length, -1, -1):
        ranked = sorted(loads.items(), key=lambda item: -item[1].steps)
        if ranked and ranked[0][1].steps > heaviest.steps:
            heaviest = ranked[0][1]
        if not ranked or heaviest.steps > MOST_STEPS:
            break
        if subsets.is_complete and (most := heaviest.steps + left * subsets.most_in_a_move) <= enough:
            return Load(most, "")
        loads = {}
        for states, (steps, text, _) in subsets.joined(ranked) if keeps_all else ranked[:_BEAM]:
            moves = subsets.moves(states)
            subsets.meter.spend(0, _WORK_PER_EDGE * (1 + len(moves)))
            for target, (more, letter, suffix_class) in moves:
                if target not in loads or steps + more > loads[target].steps:
                    loads[target] = Load(steps + more, "" if keeps_all else text + letter, suffix_class)
    return heaviest


class _CountedSubsets:
    """The sets of states that texts reach. A set's moves are worked out again whenever its counts rise."""

    def __init__(self, engine: Backtracker, nfa: NFA) -> None:
        self._engine, self._nfa, self.meter = engine, nfa, engine.meter
        # A path that gets to one of these states ends there, with the steps of all that it could do.
        self.settled: dict[int, int] = {}
        self.efforts = engine.most_efforts()
        self._paths: dict[_States, _Paths] = {}
        self._moves: dict[_States, list[tuple[_States, Load]]] = {}
        self.most_in_a_move = 0

    @property
    def is_complete(self) -> bool:
        """Whether every set has its moves, so that no count can rise again."""
        return len(self._moves) == len(self._paths)

    def reached(self, paths: _Paths) -> _States:
        known = self._paths.setdefault(states := frozenset(paths), paths)
        if any(count > known[state] for state, count in paths.items()):
            self._paths[states] = {state: max(count, known[state]) for state, count in paths.items()}
            self._moves.pop(states, None)
        return states

    def joined(self, ranked: list[tuple[_States, Load]]) -> list[tuple[_States, Load]]:
        """The sets, or if too many are new, one with the paths of them all, which only loosens the bound."""
        if sum([len(states) for states, _ in ranked if states not in self._moves]) <= _MOST_NEW:
            return ranked
        paths: _Paths = {}
        for states, _ in ranked:
            paths |= {state: max(count, paths.get(state, 0)) for state, count in self._paths[states].items()}
        return [(self.reached(paths), ranked[0][1])]

    def moves(self, states: _States) -> list[tuple[_States, Load]]:
        """For each letter, the next set and the steps that are taken there."""
        if states in self._moves:
            return self._moves[states]
        engine, may_succeed = self._engine, self._nfa.may_succeed
        by_class: dict[int, list[tuple[int, tuple[Edge, int]]]] = {}
        for state, count in self._paths[states].items():
            for edge in self._nfa.edges(state):
                by_class.setdefault(edge.suffix_class, []).append((edge.letters, (edge, count)))
        found = self._moves[states] = []
        for suffix_class, edges in by_class.items():
            regions = split_by_mask(edges, engine.circuit.end - 1)
            for letters, taken in sorted(filter(itemgetter(1), regions), key=lambda r: r[0] & -r[0]):
                engine.meter.spend(0, _WORK_PER_EDGE * (2 + len(taken)))
                paths, steps = dict[int, int](), 0
                for edge, count in taken:
                    # Only one path succeeds.
                    count = (
                        int(edge.target not in paths)
                        if edge.target in may_succeed
                        else count * edge.transition.ways
                    )
                    if edge.target not in self.settled:
                        paths[edge.target] = paths.get(edge.target, 0) + count
                    steps += count * (self.efforts[edge.transition.target] + self.settled.get(edge.target, 0))
                self.most_in_a_move = max(steps, self.most_in_a_move)
                found.append((self.reached(paths), Load(steps, engine.character(letters), suffix_class)))
        return found


def as_slow_text(text: str) -> tuple[SlowText, int]:
    """The text with its longest periodic stretch as the pump, and how many pumps give it back.

    >>> as_slow_text("<ababab>")
    (SlowText(parts=(('<', 'ab'),), suffix='>'), 3)
    """
    best = 0, 0, len(text)
    for period in range(1, _LONGEST_PUMP + 1):
        start = 0
        for end in range(period, len(text)):
            if text[end] != text[end - period]:
                start = end - period + 1
            elif end + 1 - start - period > best[0]:
                best = end + 1 - start - period, start, period
    repeated, start, period = best
    pumps = repeated // period + 1
    return SlowText(((text[:start], text[start : start + period]),), text[start + pumps * period :]), pumps
