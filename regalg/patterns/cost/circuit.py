"""Conditions on the rest of a text, as a Boolean automaton: one circuit that is evaluated at each letter.

The circuit's inputs are the next letter, and *variables* about the text after it, such as "this thread
succeeds there". Each variable is itself defined by a gate, one place further on. So the variables can be
computed from the end of a text backwards: read in reverse, a Boolean automaton is deterministic. A state of
that DFA is the set of true variables. It is called a *suffix class*, since it stands for all the ways to end
a text that no condition can tell apart.

For `a+b`, let v say that `a*b` succeeds. Its gate is "`b` is next, or `a` is next and v is true after it". So
the suffix class is empty at the end of `aab`, and is {v} at each place before that.

A gate is evaluated for all next letters at once. Its value is a bit mask of those on which it holds.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from regalg.budget import Meter
from regalg.core.minterms import bits, split_by_mask
from regalg.core.traversal import shortest_paths

NEVER, ALWAYS, UNSURE = 0, 1, 2

# `(?s).*$` succeeds on every text, and `bounds` must see that to show a search for `(?s)a{2,5000}.*$` linear.
# `(?s).{0,999}$` does not, but finding that out takes a round for each copy, so the rounds are limited.
_MOST_ROUNDS = 12


class GateBounds(NamedTuple):
    """For each gate, the letters on which it holds whatever follows, and those on which it may."""

    must: list[int]
    may: list[int]


class Circuit:
    """Gates are numbers. The gate UNSURE holds, but `bounds` does not rely on that.

    `end` is the bit that stands for the end of the text, above those of all the letters. A suffix class is a
    bit mask of variables.
    """

    def __init__(self, end: int, meter: Meter) -> None:
        self.end = end
        self.everything = 2 * end - 1
        # The gate of each variable.
        self.definitions: dict[int, int] = {}
        self.meter = meter
        self._constants = [0, self.everything, self.everything]
        self._known: dict[object, int] = {0: NEVER, self.everything: ALWAYS}
        self._inputs: dict[int, list[tuple[int, int]]] = {}
        # Every gate that is computed has the form `x or (y and not z)`.
        self._gates: list[tuple[int, int, int, int]] = []
        self._values: dict[int, list[int]] = {}
        self._earlier: dict[int, list[tuple[int, int]]] = {}

    def on(self, letters: int, variable: int | None = None) -> int:
        """The gate that holds if one of `letters` is next, and `variable` is true after it."""
        key = letters if variable is None else (letters, variable)
        if key not in self._known:
            self._known[key] = len(self._constants)
            self._constants.append(letters if variable is None else 0)
            if variable is not None:
                self._inputs.setdefault(variable, []).append((self._known[key], letters))
        return self._known[key]

    def either(self, one: int, other: int) -> int:
        if ALWAYS in (one, other):
            return ALWAYS
        return self._gate(one, other, NEVER) if one and other else one or other

    def without(self, one: int, other: int) -> int:
        if one == NEVER or other == ALWAYS:
            return NEVER
        return self._gate(NEVER, one, other) if other else one

    def both(self, one: int, other: int) -> int:
        return other if one == ALWAYS else self.without(one, self.without(ALWAYS, other))

    def _gate(self, x: int, y: int, z: int) -> int:
        gate = self._known.setdefault((x, y, z), len(self._constants))
        if gate == len(self._constants):
            self._constants.append(0)
            self._gates.append((gate, x, y, z))
        return gate

    def values(self, suffix: int) -> list[int]:
        """The value of each gate, where the text after the next letter is in the class `suffix`."""
        if suffix not in self._values:
            self.meter.spend(1, len(self._constants))
            values = self._values[suffix] = self._with_inputs(suffix)
            for gate, x, y, z in self._gates:
                values[gate] = values[x] | values[y] & ~values[z]
        return self._values[suffix]

    def _with_inputs(self, suffix: int) -> list[int]:
        values = self._constants.copy()
        for variable in bits(suffix):
            for gate, letters in self._inputs[variable]:
                values[gate] = letters
        return values

    def empty_suffix(self) -> int:
        """The class of the empty suffix, where the reverse DFA starts."""
        values = self.values(0)
        return sum(1 << variable for variable, gate in self.definitions.items() if values[gate] & self.end)

    def earlier(self, suffix: int) -> list[tuple[int, int]]:
        """The reverse DFA's moves: the classes one letter earlier, each after the letters that give it."""
        if suffix not in self._earlier:
            values = self.values(suffix)
            # A count gives thousands of variables that are true on the same letters, so they split as one.
            true_on: dict[int, int] = {}
            for variable, gate in self.definitions.items():
                if letters := values[gate] & ~self.end:
                    true_on[letters] = true_on.get(letters, 0) | 1 << variable
            blocks = [(block, sum(true)) for block, true in split_by_mask(true_on.items(), self.end - 1)]
            self.meter.spend(0, len(self.definitions) + len(blocks) * len(true_on))
            self._earlier[suffix] = sorted(blocks, key=lambda block: block[0] & -block[0])
        return self._earlier[suffix]

    def before(self, letter: int, suffix: int) -> int:
        return next(earlier for letters, earlier in self.earlier(suffix) if letters & letter)

    def suffix_classes(self) -> Iterator[tuple[int, tuple[int, ...]]]:
        """Every suffix class, with a shortest text in it. A text is given as masks of letters."""
        for suffix, letters in shortest_paths([self.empty_suffix()], self.earlier):
            yield suffix, letters[::-1]

    def bounds(self) -> GateBounds:
        """What is known of each gate from the next letter alone.

        It relies on the variables that are true of every text. These are a greatest fixed point: supposed
        true after the next letter, they prove themselves before it.
        """
        certain = self.empty_suffix()
        for _ in range(_MOST_ROUNDS):
            found = self._bounds(certain)
            kept = sum(1 << v for v in bits(certain) if found.must[self.definitions[v]] == self.everything)
            if kept == certain:
                return found
            certain = kept
        return self._bounds(0)

    def _bounds(self, certain: int) -> GateBounds:
        self.meter.spend(0, 2 * len(self._constants))
        must, may = self._with_inputs(certain), self._with_inputs((1 << len(self.definitions)) - 1)
        must[UNSURE] = 0
        for gate, x, y, z in self._gates:
            must[gate] = must[x] | must[y] & ~may[z]
            may[gate] = may[x] | may[y] & ~must[z]
        return GateBounds(must, may)
