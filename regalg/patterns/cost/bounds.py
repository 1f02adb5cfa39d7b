"""The three steps that bound the growth of one function on one tree. The package's docstring traces them.

Steps 1 and 3 each make an NFA from the `Backtracker`, and find its degree of ambiguity. The first NFA is
small, and has every path that the engine tries and some that it does not. The other has just those that it
tries, but a state for each suffix class, and those may be exponentially many. Step 2 mostly avoids it.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import reduce
from heapq import nsmallest
from itertools import chain, islice, product
from math import inf
from operator import and_

import attrs

from regalg.budget import Meter, current_limits, if_affordable
from regalg.core.traversal import reaching
from regalg.errors import LimitError
from regalg.patterns.cost.ambiguity import NFA, Edge, Outgoing, ProductPath, Pump, find_ambiguity
from regalg.patterns.cost.backtracker import Backtracker
from regalg.patterns.cost.growth import LINEAR, Cause, Growth, SlowText
from regalg.patterns.cost.reasons import Diagnosis, sharing_parts
from regalg.patterns.cost.short_texts import (
    MOST_STEPS,
    as_slow_text,
    has_light_stages,
    heavy_text,
    is_bounded,
)
from regalg.patterns.tree import Pattern, WrittenPattern

_WORK_PER_TRANSITION = 20
# Step 2 tries at most this many suffixes, shortest first: `\s+$` needs the second. On real patterns, trying
# only one takes 56% more work, and trying all 4% more.
_SUFFIXES_TO_TRY = 60
_SUFFIXES_TO_COUNT = 3
# Counts in a row, as in `a.{1,200}b.{1,100}c`, have classes without end. Listing them took 5 s, in vain.
_MOST_SUFFIX_CLASSES = 1_000
# Less than the bound, which is loose, so that few patterns fall between the two.
_SLOW_STEPS = MOST_STEPS // 4
_NO_BOUND = "its choices may multiply to millions on a short text, though no such text was found"

# Masks of letters.
Suffix = tuple[int, ...]


class GrowthBounds:
    """Step 1 runs at once and gives `upper_bound`, which is inf if it meets a limit. `growth` runs the rest.

    What is analysed is `tree`: the pattern's own, but with stars for the counts `starred`.
    """

    def __init__(
        self,
        pattern: WrittenPattern,
        tree: Pattern,
        starred: Collection[Pattern],
        function: str,
        meter: Meter,
    ) -> None:
        self._root, self._starred, self.function = pattern.root, starred, function
        self.engine: Backtracker | None = None
        self._obstacle: str | None = None
        self.upper_bound = inf
        try:
            self.engine = Backtracker(tree, pattern.search_starts, function, meter)
            self._possible = _possible_paths(self.engine)
            self.upper_bound, self._pumps, self._looping = find_ambiguity(self._possible, meter)
        except LimitError as error:
            self._obstacle = as_obstacle(error)

    def growth(self, *, exactly: bool = True) -> Growth:
        """What step 2 shows, or if that leaves a gap and the growth is wanted `exactly`, step 3."""
        known = Growth(self.function, upper_bound=self.upper_bound, obstacle=self._obstacle)
        if self.engine is None or self._obstacle or self.upper_bound == LINEAR:
            return known
        try:
            known = self._lower_bound(self.engine) or known
            return self._exact_degree(self.engine) if exactly and known.degree < known.upper_bound else known
        except LimitError as error:
            return attrs.evolve(known, obstacle=as_obstacle(error))

    def is_quick(self, counts: Collection[Pattern], length: int) -> bool:
        """Whether taking these counts one at a time shows that no text up to `length` takes many steps."""
        if self.engine and not self._obstacle:
            with if_affordable(current_limits().max_states):
                return has_light_stages(self.engine, counts, length)
        return False

    def on_short_texts(self, length: int, degree: float) -> Growth:
        """For a tree that is linear in the limit: linear, unless a text up to `length` may take many steps.

        If one does, the growth up to there is said to be of `degree`.
        """
        engine, obstacle = self.engine, self._obstacle or _NO_BOUND
        try:
            for nfa, suffixes in self._paths_and_suffixes(engine) if engine and not self._obstacle else ():
                assert engine
                if is_bounded(engine, nfa, length):
                    return Growth(self.function)
                _, text, suffix_class = heavy_text(engine, nfa, length)
                if found := self._slow_on(engine, text, suffixes(suffix_class), length):
                    return attrs.evolve(found, degree=degree, upper_bound=degree)
        except LimitError as error:
            obstacle = as_obstacle(error)
        return Growth(self.function, upper_bound=degree, obstacle=obstacle)

    def _paths_and_suffixes(self, engine: Backtracker) -> Iterator[tuple[NFA, Callable[[int], list[Suffix]]]]:
        """The NFAs of steps 1 and 3, each with the suffixes to try after a path that ends in some class."""

        def failing(_: int) -> list[Suffix]:
            nearest = islice(engine.circuit.suffix_classes(), _SUFFIXES_TO_TRY)
            return [
                suffix for _, suffix in nsmallest(_SUFFIXES_TO_COUNT, nearest, key=lambda s: s[0].bit_count())
            ]

        yield self._possible, failing
        if engine.is_unsure:
            return
        suffixes = dict(islice(engine.circuit.suffix_classes(), _MOST_SUFFIX_CLASSES))
        if len(suffixes) < _MOST_SUFFIX_CLASSES:
            nfa = _tried_paths(engine, list(suffixes), list(range(len(engine.states))))
            yield nfa, lambda index: [list(suffixes.values())[index]]

    def _slow_on(self, engine: Backtracker, text: str, suffixes: list[Suffix], length: int) -> Growth | None:
        """The plainest variant of the text on which the engine's own steps are many."""
        whole, least = as_slow_text(text or engine.character(1))
        pump = whole.parts[0][1]
        endings = ["".join(map(engine.character, suffix)) for suffix in suffixes]
        few = range(least, 2 * len(text) // len(pump) + 2, max(1, len(text) // len(pump) // 2))
        tries = chain(
            product(few, endings),
            product([length // len(pump) + 1], ["", *endings]),
            product([least], [whole.suffix + ending for ending in endings]),
        )
        for pumps, suffix in dict.fromkeys(tries):
            missing = engine.shortest - len(SlowText(whole.parts, suffix).text(pumps))
            slow = SlowText(whole.parts, suffix + suffix[-1:] * missing)
            if (suffix or missing <= 0) and engine.count_steps(slow.text(pumps), _SLOW_STEPS) > _SLOW_STEPS:
                parts = sharing_parts(self._root, pump)
                return Growth(self.function, slow=slow, cause=Cause.COUNTING, competing=parts, pumps=pumps)
        return None

    def _lower_bound(self, engine: Backtracker) -> Growth | None:
        """Step 2: make an attack string of step 1's pumps. Each that has to be dropped costs one degree."""
        for dropped in range(len(self._pumps)):
            pumps = self._pumps[: len(self._pumps) - dropped]
            for suffix_class, suffix in islice(engine.circuit.suffix_classes(), _SUFFIXES_TO_TRY):
                if _are_tried(engine, pumps, suffix_class):
                    return self._shown(engine, self.upper_bound - dropped, self.upper_bound, pumps, suffix)
        return None

    def _exact_degree(self, engine: Backtracker) -> Growth:
        """Step 3: the ambiguity of the paths that are tried."""
        suffixes = dict(engine.circuit.suffix_classes())
        # Step 1's NFA has two states for each of the engine's.
        nfa = _tried_paths(engine, list(suffixes), [state // 2 for state in self._looping])
        degree, pumps, _ = find_ambiguity(nfa, engine.meter)
        # A star may succeed where its count fails and backtracks, so then only step 1's upper bound holds.
        upper_bound = self.upper_bound if engine.is_unsure else degree
        if not pumps:
            return Growth(self.function, upper_bound=upper_bound)
        # In this NFA, a state's class is an index into `suffixes`.
        suffix = list(suffixes.values())[pumps[-1].word[-1][0].suffix_class]
        return self._shown(engine, degree, upper_bound, pumps, suffix)

    def _shown(
        self, engine: Backtracker, degree: float, bound: float, pumps: Sequence[Pump], suffix: Iterable[int]
    ) -> Growth:
        """The growth, with its attack string spelt out and traced back to the pattern."""

        def spelt(path: ProductPath) -> str:
            return "".join(engine.character(_shared_letter(edges)) for edges in path)

        parts = tuple((spelt(pump.prefix), spelt(pump.word)) for pump in pumps)
        slow = SlowText(parts, "".join(map(engine.character, suffix)))
        diagnosis = Diagnosis(self._root, self._starred)
        return Growth(self.function, degree, bound, slow, *diagnosis.cause(pumps), diagnosis.counts(pumps))


def as_obstacle(error: LimitError) -> str:
    """A limit leaves the growth unknown, but a timeout is raised again."""
    if error.limit == "timeout":
        raise error
    return error.message


def _possible_paths(engine: Backtracker) -> NFA:
    """The NFA of step 1: the paths that the next letter alone does not rule out.

    Every path that the engine tries fails, but for the one that succeeds. So its state s is here twice: as
    2s, where the path may yet succeed, and as 2s + 1, where it is going to fail. No path fails from a state
    that is sure to succeed. That is why a search for `a+` is linear, unlike one for `a+b`.
    """
    must, may = engine.circuit.bounds()
    letters = engine.circuit.end - 1
    # For each state, the next letters on which it may fail.
    failing = [letters & ~must[gate] for gate in engine.succeeds]
    # A success ends in a state where some next letter ensures it, or where the next search starts.
    ends = [
        state
        for state, transitions in enumerate(engine.transitions)
        if failing[state] != letters or any(transition.restarts for transition in transitions)
    ]
    may_succeed = _reaching(engine, ends)
    nfa = NFA([0 if 0 in may_succeed else 1], {2 * state for state in may_succeed})
    for state, transitions in enumerate(engine.transitions):
        engine.meter.spend(0, _WORK_PER_TRANSITION * len(transitions))
        hopeful, hopeless = [], []
        for transition in transitions:
            target, tried = transition.target, transition.letters & may[transition.tried]
            if tried and target in may_succeed:
                hopeful.append(Edge(2 * state, 2 * target, tried, 0, transition))
            if tried and failing[target] and state in may_succeed:
                hopeful.append(Edge(2 * state, 2 * target + 1, tried, 0, transition))
            if tried & failing[state] and failing[target] and not transition.restarts:
                hopeless.append(Edge(2 * state + 1, 2 * target + 1, tried & failing[state], 0, transition))
        nfa.outgoing += ({0: hopeful}, {0: hopeless})
    return nfa


def _are_tried(engine: Backtracker, pumps: Sequence[Pump], suffix_class: int) -> bool:
    """The test of step 2: whether all the paths of `pumps` are tried before such a suffix, for every n."""
    after: int | None = suffix_class
    for pump in reversed(pumps):
        # Go back over one copy of the pump after another, until a class comes again. It must come again at
        # once: if classes take turns, as for `(?=(?:aa)*b)`, then what is tried earlier depends on n.
        seen: set[int | None] = set()
        while after is not None and after not in seen:
            seen.add(last := after)
            after = _class_before(engine, pump.word, after)
        if after is None or after != last:
            return False
        after = _class_before(engine, pump.prefix, after)
    return after is not None


def _class_before(engine: Backtracker, path: ProductPath, suffix_class: int) -> int | None:
    """The suffix class where `path` starts, given the one where it ends; None if an edge is not tried."""
    for edges in reversed(path):
        letter, values = _shared_letter(edges), engine.circuit.values(suffix_class)
        engine.meter.spend(0, _WORK_PER_TRANSITION * len(edges))
        if not all(values[edge.transition.tried] & letter for edge in edges):
            return None
        suffix_class = engine.circuit.before(letter, suffix_class)
    return suffix_class


def _shared_letter(edges: Iterable[Edge]) -> int:
    """The letter that the attack string has for these edges. Letters are numbered by readability."""
    letters = reduce(and_, (edge.letters for edge in edges))
    return letters & -letters


def _tried_paths(engine: Backtracker, classes: list[int], looping: list[int]) -> NFA:
    """The NFA of step 3: the paths that are tried on some text, as far as they lead to the states `looping`.

    A state is one of the engine's, with a guess at the class of the rest of the text, as an index into
    `classes`. Each guess must fit the letter read and the next guess. It tells which transitions are tried.
    """
    circuit = engine.circuit
    indices = {suffix_class: index for index, suffix_class in enumerate(classes)}
    # For each guess: a guess after the next letter, the letters that fit the two, and the gates' values.
    onwards: list[list[tuple[int, int, list[int]]]] = [[] for _ in classes]
    for index, suffix_class in enumerate(classes):
        for letters, earlier in circuit.earlier(suffix_class):
            onwards[indices[earlier]].append((index, letters, circuit.values(suffix_class)))
    useful = _reaching(engine, looping)
    pairs = [(0, guess) for guess in indices.values()]
    numbers = {pair: number for number, pair in enumerate(pairs)}
    nfa = NFA(list(numbers.values()))
    for source, (state, guess) in enumerate(pairs):
        transitions = [transition for transition in engine.transitions[state] if transition.target in useful]
        engine.meter.spend(1, _WORK_PER_TRANSITION * (1 + len(transitions)) * (1 + len(onwards[guess])))
        outgoing: Outgoing = {}
        for after, letters, values in onwards[guess]:
            for transition in transitions:
                if tried := letters & transition.letters & values[transition.tried]:
                    target = numbers.setdefault((transition.target, after), len(pairs))
                    if target == len(pairs):
                        pairs.append((transition.target, after))
                    outgoing.setdefault(after, []).append(Edge(source, target, tried, after, transition))
        nfa.outgoing.append(outgoing)
    return nfa


def _reaching(engine: Backtracker, goals: list[int]) -> dict[int, None]:
    edges = ((state, transition.target) for state, row in enumerate(engine.transitions) for transition in row)
    return reaching(goals, edges)
