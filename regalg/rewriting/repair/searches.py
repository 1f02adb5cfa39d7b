"""Edits that may stop a search from trying again where it has just failed. Each is a guess, to be proved."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from regalg.core.charset import CharSet
from regalg.notations.python.edits import Edit, inserting
from regalg.patterns.tree import Kind, Pattern, flattened, ungrouped
from regalg.rewriting.repair.surroundings import Site, leaves_of, plain_class

_MOST_LETTERS = 4
_LONGEST_ENDING = 12


def search_edits(site: Site) -> Iterator[Edit]:
    r"""A lookbehind that starts a repeat only at the start of its run: `\s+$` is `(?<!\s)\s+$`."""
    repeat = site.rivals[0]
    starts = [node.start for node in site.outwards(repeat) if _is_alternative(site, node)]
    places = list(dict.fromkeys([starts[-1], starts[0], repeat.start]))
    runs = _runs(site, repeat, starts[-1])
    for run, place in product(runs, places):
        yield [inserting(place, r"\b" if run == r"\w" else f"(?<!{run})")]
    # A repeat that may be empty can also start just after a run.
    for place in places:
        yield [inserting(place, f"(?!(?<={runs[0]}){runs[0]})")]
    # `finditer` goes on where a match ends, which may be in the middle of a run.
    for run, ending in product(runs, _endings(site, repeat)):
        yield [inserting(places[0], f"(?:(?<!{run})|(?<={ending}))")]


def _is_alternative(site: Site, node: Pattern) -> bool:
    return node.kind is not Kind.CHOICE and (
        node not in site.parents or site.parents[node].kind is Kind.CHOICE
    )


def _runs(site: Site, repeat: Pattern, start: int) -> list[str]:
    """One or two letters that, just before the place of an attempt, would have begun an earlier one."""
    letters = leaves_of(repeat)
    whole = plain_class(CharSet.union_of(leaf.chars for leaf in letters), repeat.flags)
    own = list(dict.fromkeys(leaf.spelling for leaf in letters))[:_MOST_LETTERS]
    leading = [leaf.spelling for leaf in leaves_of(site.pattern.root) if start <= leaf.start < repeat.start]
    firsts = list(dict.fromkeys([*leading[:1], *own]))
    singles = [*own, *leading[:1]] if len(own) == 1 or not whole else [whole, *firsts]
    return list(dict.fromkeys([*singles, *(a + b for a, b in product(firsts, own) if a != b)]))


def _endings(site: Site, repeat: Pattern) -> list[str]:
    """Texts of a fixed width with which a match may end, shortest first."""
    last = [node for node in site.outwards(repeat) if _is_alternative(site, node)][-1]
    last = ungrouped(last)
    endings = [""]
    for part in reversed(flattened(last) if last.kind is Kind.SEQUENCE else [last]):
        leaf = ungrouped(part.body) if part.kind is Kind.REPEAT and part.high else part
        if leaf.kind is not Kind.CHARS or len(endings) > _LONGEST_ENDING:
            break
        count = f"{{{part.high}}}" if part.high != 1 else ""
        endings.append(leaf.spelling + count + endings[-1])
    return list(dict.fromkeys([*endings[1:2], *endings[1:][-1:]]))
