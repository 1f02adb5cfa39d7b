"""Cutting text into longest matches of a DFA, in linear time.

Most tokens end in an accepting state that has no move on the next character, so one pass finds them. Where
the DFA instead stops in another state, as after `1.` in `1.x`, it must back up. That could make scanning
quadratic, so the pairs of position and state that led nowhere are remembered (Reps, 1998).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from regalg.automata.dfa import DFA
from regalg.budget import check_clock

# A token's name, and the position after it.
TokenEnd = tuple[str, int]

# Characters read between two looks at the clock.
_BATCH = 1_000
# This bounds the memory that a text of many different characters takes.
_MOST_MOVES_PER_STATE = 1_000


class Splitter:
    """`tokens` has the name of the token that each state accepts, or None."""

    def __init__(self, dfa: DFA, tokens: Sequence[str | None]) -> None:
        self._dfa, self._tokens = dfa, tokens
        # The target by character, as far as it has been needed. It is -1 where there is none.
        self._moves: list[dict[str, int]] = [{} for _ in dfa.rows]

    def token_ends(self, text: str) -> Iterator[list[TokenEnd]]:
        """Batches of tokens, until no rule matches."""
        failed: set[int] = set()
        start = furthest = 0
        while start < len(text):
            if start >= furthest:
                failed.clear()
                for batch in self._without_backing_up(text, start):
                    yield batch
                    start = batch[-1][1]
            check_clock("scanning")
            found, reached = self._longest_match(text, start, failed)
            if found is None:
                return
            yield [found]
            start, furthest = found[1], max(furthest, reached)

    def _without_backing_up(self, text: str, start: int) -> Iterator[list[TokenEnd]]:
        """The tokens before the first that needs backing up, or before the last.

        `_longest_match` alone would find the same, but scanning arithmetic then takes twice as long.
        """
        moves, tokens, entry = self._moves, self._tokens, self._dfa.entry
        state = self._move(entry, text[start])
        start += 1
        while state >= 0 and start < len(text):
            check_clock("scanning")
            batch: list[TokenEnd] = []
            row = moves[state]
            for position, character in enumerate(text[start : start + _BATCH], start):
                try:
                    target = row[character]
                except KeyError:
                    target = self._move(state, character)
                if target == state:
                    continue
                if target < 0:
                    name, target = tokens[state], moves[entry].get(character, -1)
                    if name is None or (target < 0 and (target := self._move(entry, character)) < 0):
                        state = -1
                        break
                    batch.append((name, position))
                state, row = target, moves[target]
            if batch:
                yield batch
            start += _BATCH

    def _longest_match(self, text: str, start: int, failed: set[int]) -> tuple[TokenEnd | None, int]:
        """The token at `start`, and how far the DFA read."""
        state, found = self._dfa.entry, None
        overshoot: list[int] = []
        for position in range(start, len(text)):
            if (state := self._move(state, text[position])) < 0:
                break
            if (name := self._tokens[state]) is not None:
                found = name, position + 1
                overshoot.clear()
            elif (pair := position * len(self._moves) + state) in failed:
                break
            else:
                overshoot.append(pair)
        failed.update(overshoot)
        return found, position

    def _move(self, state: int, character: str) -> int:
        row = self._moves[state]
        if (target := row.get(character)) is None:
            if (target := self._dfa.step(state, character)) is None:
                target = -1
            if len(row) < _MOST_MOVES_PER_STATE:
                row[character] = target
        return target
