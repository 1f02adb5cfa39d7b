"""Example words: ones that a person could type, of varied lengths, that between them use the alternatives.

Each is a walk through the NFA of partial derivatives. It heads for a move that no example has taken, takes
other untaken moves where it meets them, wanders for a few more letters, and then finishes as soon as it can.
A move that needs an awkward character, such as a control, is taken only where there is no other way.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from heapq import heappop, heappush
from itertools import count as counting
from random import Random
from typing import NamedTuple

from regalg.automata.automaton import Automaton
from regalg.budget import check_clock, check_output
from regalg.core.charset import ALPHANUMERIC, CharSet
from regalg.core.terms import Regex
from regalg.core.traversal import labels_along, reachable, shortest_trails
from regalg.decisions.space import Space, State

_VISIBLE_ASCII = CharSet.between(" ", "~")
# A set this small was listed by its author, so its punctuation is as fair an example as its letters.
_MOST_LISTED = 12
# A set with no ASCII is taken for a script that its author can type, unless it is larger than this.
_LARGEST_SCRIPT = 256
# An awkward character counts as this many letters of distance.
_AWKWARD = 10_000
# Past this many states, the NFA is explored only until some state accepts.
_ENOUGH_STATES = 5_000
# A word takes untaken moves for this many letters, and leaves the rest to other words.
_MOST_LETTERS_FOR_NOVELTY = 60
# The language is taken to be used up once this many walks in a row give known words.
_MOST_REPEATS = 100


class _Move(NamedTuple):
    letters: str
    cost: int
    target: _Place
    # The same for the moves that differ only in how far a count has got.
    kind: Hashable


# A state, and the letters read so far where the length is bounded.
_Place = tuple[State, int]


def example_words(
    language: Regex | Automaton, count: int, shortest: int = 0, longest: int | None = None, *, seed: int = 0
) -> list[str]:
    """Up to `count` distinct words between two lengths, shortest first.

    >>> import regalg
    >>> example_words(regalg.parse("cat|mouse|ox", syntax="python"), 5)
    ['ox', 'cat', 'mouse']
    """
    walker = _Walker(_Graph(language, shortest, longest), Random(seed))
    found: set[str] = set()
    repeats = printed = 0
    while len(found) < count and repeats < _MOST_REPEATS and walker.starts:
        check_clock("finding examples")
        word = walker.walk(spare=len(found) + repeats)
        repeats = repeats + 1 if word in found else 0
        printed += 0 if repeats else len(word) + 1
        check_output(printed, "the list of words")
        found.add(word)
    return sorted(found, key=lambda word: (len(word), word))


class _Graph:
    """The explored part of the NFA, with each place's `distance` from acceptance."""

    def __init__(self, language: Regex | Automaton, shortest: int, longest: int | None) -> None:
        self._space = Space([language], (), "finding examples")
        self._shortest, self._longest = shortest, longest
        self._letters: dict[int, tuple[str, int]] = {}
        self.starts = [(state, 0) for state in self._space.starts(language)]
        self.moves: dict[_Place, list[_Move]] = {}
        self._has_accepted = False
        reachable(self.starts, self._explore)
        self.distance = self._distances()

    def _explore(self, place: _Place) -> list[_Place]:
        self._has_accepted |= self._accepts(place)
        is_enough = self._has_accepted and len(self.moves) > _ENOUGH_STATES
        self.moves[place] = [] if is_enough else self._moves_from(*place)
        return [move.target for move in self.moves[place]]

    def _accepts(self, place: _Place) -> bool:
        return place[0].nullable and place[1] >= self._shortest

    def _moves_from(self, state: State, length: int) -> list[_Move]:
        space, longest = self._space, self._longest
        after = 0 if longest is None else length + 1
        space.meter.spend(1, len(space.moves[state]))
        return [
            _Move(*self._typeable(mask), (target, after), (mask, space.derivatives.profiles.of(target)[0]))
            for mask, target in space.moves[state]
            if longest is None or after + target.shortest <= longest
        ]

    def _typeable(self, mask: int) -> tuple[str, int]:
        """The letters to choose from for a move, and its cost."""
        if mask not in self._letters:
            chars = self._space.derivatives.minterms.chars(mask)
            odd, chars = "", chars & _VISIBLE_ASCII or chars
            if len(chars) > _MOST_LISTED:
                odd, chars = _odd_members(chars), chars & ALPHANUMERIC or chars
            letters = "".join(filter(str.isprintable, chars)) if len(chars) <= _LARGEST_SCRIPT else ""
            letters += odd and odd * (1 + len(letters) // (3 * len(odd)))
            self._letters[mask] = (letters, 1) if letters else (chars.readable(), _AWKWARD)
        return self._letters[mask]

    def _distances(self) -> dict[_Place, int]:
        arrivals: dict[_Place, list[tuple[int, _Place]]] = {place: [] for place in self.moves}
        for place, moves in self.moves.items():
            for move in moves:
                arrivals[move.target].append((move.cost, place))
        order, distance = counting(), {}
        queue = [(0, next(order), place) for place in self.moves if self._accepts(place)]
        while queue:
            far, _, place = heappop(queue)
            if place not in distance:
                distance[place] = far
                for cost, source in arrivals[place]:
                    heappush(queue, (far + cost, next(order), source))
        return distance


def _odd_members(chars: CharSet) -> str:
    """The few signs that a range such as `A-z` holds beside its letters. Its author may not know of them."""
    ranges = (CharSet.from_ranges([each]) for each in chars.ranges())
    odd = CharSet.union_of(each - ALPHANUMERIC for each in ranges if each & ALPHANUMERIC)
    return "".join(odd) if len(odd) <= _MOST_LISTED else ""


class _Walker:
    def __init__(self, graph: _Graph, random: Random) -> None:
        self._distance, self._random = graph.distance, random
        self.starts = sorted(
            filter(graph.distance.__contains__, graph.starts), key=graph.distance.__getitem__
        )
        self._taken: Counter[Hashable] = Counter()
        # The moves that need no more awkward characters than the best.
        self._moves: dict[_Place, list[_Move]] = {}
        for place in graph.distance:
            live = [move for move in graph.moves[place] if move.target in graph.distance]
            self._moves[place] = [move for move in live if self._detour(place, move) < _AWKWARD // 2]
        trails = shortest_trails(self.starts, lambda at: [(move, move.target) for move in self._moves[at]])
        # For each move, nearest first, a shortest path that ends with it.
        self._goals = ((move, trail) for place, trail in trails for move in self._moves[place])

    def _detour(self, place: _Place, move: _Move) -> int:
        return move.cost + self._distance[move.target] - self._distance[place]

    def walk(self, spare: int) -> str:
        """A word that may wander further as `spare` grows. With none to spare, it is a shortest word."""
        place, path = self._to_untaken_move() if spare else (self.starts[0], [])
        letters = list(map(self._take, path))
        # Some words stay short, so that those are not crowded out as `spare` grows.
        slack = self._random.randint(0, self._random.choice((2, spare + 3, 2 * spare))) if spare else 0
        last_novelty = len(letters) + _MOST_LETTERS_FOR_NOVELTY if spare else 0
        while True:
            moves = self._moves[place]
            novel = [move for move in moves if not self._taken[move.kind] and len(letters) < last_novelty]
            options = novel or [move for move in moves if self._detour(place, move) <= slack]
            # Where the word could end or go on to something new, it sometimes ends, to show that too.
            if not self._distance[place] and (not options or self._random.random() < 1 / (slack + 3)):
                return "".join(letters)
            move = self._random.choice(options)
            slack = max(0, slack - self._detour(place, move))
            letters.append(self._take(move))
            place = move.target

    def _to_untaken_move(self) -> tuple[_Place, list[_Move]]:
        path = labels_along(next((goal for goal in self._goals if not self._taken[goal[0].kind]), None))
        return path[-1].target if path else self._random.choice(self.starts), path

    def _take(self, move: _Move) -> str:
        """One of the move's letters. Those of a short list take turns."""
        self._taken[move.kind] += 1
        if len(move.letters) > _MOST_LISTED // 2 or self._taken[move.kind] > len(move.letters):
            return self._random.choice(move.letters)
        return move.letters[self._taken[move.kind] - 1]
