"""A catalogue of smallest expressions, after Kahrs and Runciman ("Simplifying regular expressions further").

`generation` lists every language that has a small expression, for one naming of its letters. A line holds a
checksum of the minimal DFA and a smallest expression in postfix, such as `ab+*`. So `(x*y)*+(y*x)*` is found
by its DFA alone, and comes back as `(x+y)*`. Checksums may collide, so an entry is compared before its use.
"""

from __future__ import annotations

import zlib
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import permutations
from pathlib import Path

from regalg.automata.canonical import renumbered
from regalg.simplification.terms.glushkov import Glushkov, MinimalDFA, letters_of
from regalg.simplification.terms.nodes import EPSILON, SearchTerm, SearchTerms

PATH = Path(__file__).with_name("catalogue.bin")
LETTERS = "abcde"
# By the number of letters in a language, the size up to which every expression was enumerated.
COMPLETE_TO = {1: 14, 2: 11, 3: 10, 4: 10, 5: 10}
MOST_STATES = 40  # No listed language has a larger minimal DFA.


def least_size_outside(letters: int) -> int:
    """No expression is smaller than this for a language of so many letters that is not listed."""
    return max(COMPLETE_TO.get(letters, 0) + 1, 2 * letters - 1)


def checksum(language: MinimalDFA) -> tuple[bytes, Sequence[int]]:
    """A key that is the same however the letters are named, and the letters in the order that gives it."""
    rows = [dict(row) for row in language.rows]
    accepting = [bool(language.final >> state & 1) for state in range(len(rows))]

    def table(letters: Sequence[int]) -> list[int]:
        reordered = [{letter: row[letter] for letter in letters if letter in row} for row in rows]
        renamed, final = renumbered(reordered, accepting, block_of=range(len(rows)))
        cells = []
        for state, row in enumerate(map(dict, renamed)):
            cells += [final >> state & 1, *[row.get(letter, -1) + 1 for letter in letters]]
        return cells

    cells, letters = min((table(letters), letters) for letters in _namings(language, rows))
    return b"%05x" % (zlib.crc32(repr(cells).encode()) >> 12), letters


def _namings(language: MinimalDFA, rows: Sequence[dict[int, int]]) -> Iterator[Sequence[int]]:
    """The orders of the letters that sort them by a profile which renaming cannot change."""
    profiles = {
        letter: sorted(
            (state == 0, language.final >> state & 1, row[letter] == state, language.final >> row[letter] & 1)
            for state, row in enumerate(rows)
            if letter in row
        )
        for letter in letters_of(language)
    }
    ordered = sorted(profiles.values())
    ranks = {letter: ordered.index(profile) for letter, profile in profiles.items()}
    wanted = sorted(ranks.values())
    return (letters for letters in permutations(ranks) if [ranks[letter] for letter in letters] == wanted)


@cache
def _lines() -> bytes:
    return zlib.decompress(PATH.read_bytes())


def _entries(key: bytes) -> Iterator[str]:
    """The expressions on the lines that start with `key`, by bisection."""
    lines = _lines()

    def key_around(offset: int) -> bytes:
        start = lines.rfind(b"\n", 0, offset) + 1
        return lines[start : start + len(key)]

    start = bisect_left(range(len(lines)), key, key=key_around)
    while lines.startswith(key, start):
        end = lines.index(b"\n", start)
        yield lines[start + len(key) : end].decode()
        start = end + 1


def read_postfix(make: SearchTerms, text: str, letters: Sequence[SearchTerm]) -> SearchTerm:
    stack: list[SearchTerm] = []
    for symbol in text:
        if symbol in LETTERS:
            stack.append(letters[LETTERS.index(symbol)])
        elif symbol in "*?":
            stack[-1] = make.star(stack[-1]) if symbol == "*" else make.union(EPSILON, stack[-1])
        else:
            stack[-2:] = [make.concat(*stack[-2:]) if symbol == "." else make.union(*stack[-2:])]
    return stack[0]


def look_up(make: SearchTerms, glushkov: Glushkov, language: MinimalDFA) -> SearchTerm | None:
    """A smallest expression in letters, ε, union, concatenation and star, if the language is listed."""
    count = len(letters_of(language))
    if count not in COMPLETE_TO or len(language.rows) > MOST_STATES:
        return None
    make.work.done += 30 + 4 * count * len(language.rows) + 2**count
    key, letters = checksum(language)
    for text in _entries(key):
        if set(text) - set("*?.+") == set(LETTERS[:count]):
            term = read_postfix(make, text, [make.any_of(1 << letter) for letter in letters])
            if glushkov.compare(term, language)[0]:
                return term
    return None
