"""Unicode's properties and cases, for the engines that have them. All are taken to have one version.

A line of the table has a kind, names between commas, and the steps between a set's bounds, in base 36.
`python -m tests.benchmarks.unicode_properties` makes it.

>>> "λ" in members("sc", "Greek"), names("gc")["Letter"]
(True, ('Letter', 'L'))
"""

from __future__ import annotations

from functools import cache
from itertools import accumulate
from pathlib import Path

from regalg.core.charset import CharSet

TABLE = Path(__file__).with_name("properties.txt")


@cache
def _lines() -> dict[str, dict[tuple[str, ...], str]]:
    found: dict[str, dict[tuple[str, ...], str]] = {}
    for line in TABLE.read_text(encoding="ascii").splitlines():
        kind, spellings, data = f"{line} ".split(" ", 2)
        found.setdefault(kind, {})[tuple(spellings.split(","))] = data
    return found


def version() -> str:
    return next(iter(names("version")))


@cache
def names(kind: str) -> dict[str, tuple[str, ...]]:
    """For each name of a "gc", "sc", "scx" or "binary" property, all its names, the full one first."""
    return {name: spellings for spellings in _lines()[kind] for name in spellings}


@cache
def members(kind: str, name: str) -> CharSet:
    steps = _lines()[kind][names(kind)[name]].split()
    return CharSet(tuple(accumulate(int(step, 36) for step in steps)))


@cache
def case_groups(name: str) -> list[list[int]]:
    """The code points that are equal by simple case "folding", or as code units in "upper" case."""
    return [[int(code, 36) for code in group.split(",")] for group in _lines()["case"][name,].split()]
