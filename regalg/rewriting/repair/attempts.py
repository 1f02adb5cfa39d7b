"""Edits that may remove backtracking from one attempt to match. Each is only a guess, to be proved."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import takewhile

from regalg.core.charset import CharSet
from regalg.notations.python.edits import Edit, Splice, inserting, replacing, replacing_sign
from regalg.patterns.tree import Greed, Kind, Pattern, ungrouped
from regalg.rewriting.repair.surroundings import Site, has_captures, leaves_of, plain_class

_NEAREST_ENDS = 4
_LAST_ENDS = 2
_TOO_FAR_BACK = (2, 3, 4)


def attempt_edits(site: Site) -> Iterator[Edit]:
    """Those that are easiest to read come first."""
    for family in (
        _idle_repeats,
        _fewer_rounds,
        _possessives,
        _disjoint_classes,
        _atomic_groups,
        _first_occurrences,
        _short_retreats,
        _last_copies,
        _early_refusals,
    ):
        yield from family(site)


def _idle_repeats(site: Site) -> Iterator[Edit]:
    r"""A repeat whose neighbour does all its work: `\d+\d*` is `\d+`."""
    for repeat in site.repeats:
        if (
            not repeat.low
            and repeat.high != 1
            and not has_captures(repeat)
            and len(site.siblings(repeat)) > 1
        ):
            yield [replacing(repeat, "")]


def _fewer_rounds(site: Site) -> Iterator[Edit]:
    r"""A repeat whose rival leaves it nothing: `(a+)+` is `(a+)`, and `\d+\d+` is `\d+\d`."""
    for repeat in site.repeats:
        is_simple = ungrouped(repeat.body).kind is Kind.CHARS
        # A capture of just this repeat would lose its letters.
        if repeat.high == 1 or (is_simple and site.parents.get(repeat, repeat).number):
            continue
        if repeat.low:
            yield [replacing_sign(repeat, f"{{{repeat.low}}}" if repeat.low > 1 else "")]
        elif not is_simple:
            yield [replacing_sign(repeat, "??" if repeat.greed is Greed.LAZY else "?")]


def _possessives(site: Site) -> Iterator[Edit]:
    r"""A repeat that gains nothing by giving letters back: `\d+\.?\d*$` is `\d++\.?\d*$`."""
    for repeat in site.repeats:
        # Releases of `re` have mishandled possessive groups, so those get an atomic group instead.
        if repeat.body.kind is Kind.CHARS and repeat.greed is not Greed.POSSESSIVE:
            sign = repeat.spelling[:-1] if repeat.greed is Greed.LAZY else repeat.spelling
            yield [replacing_sign(repeat, sign + "+")]


def _disjoint_classes(site: Site) -> Iterator[Edit]:
    """A class that need not hold its neighbour's letters: `.*/.*` is `.*/[^/]*`."""
    for rival in site.rivals:
        leaf = ungrouped(rival.body if rival.kind is Kind.REPEAT else rival)
        if leaf.kind is not Kind.CHARS:
            continue
        before = [leaves_of(part)[-1:] for part in site.preceding(rival)[:2]]
        after = [leaves_of(part)[:1] for part in site.following(rival)[:2]]
        others = [leaves_of(other)[:1] for other in site.rivals]
        for neighbour in (found[0] for found in before + after + others if found):
            rest = leaf.chars - neighbour.chars
            spelling = plain_class(rest, leaf.flags) if rest != leaf.chars else None
            if spelling and len(spelling) <= len(leaf.spelling + neighbour.spelling) + len(r"[^\n]"):
                yield [replacing(leaf, spelling)]


def _atomic_groups(site: Site) -> Iterator[Edit]:
    r"""Some parts whose first way to match is the only useful one: `\d*\.?\d+$` is `(?>\d*\.?\d+)$`."""
    found = [
        run
        for rival in site.rivals
        for node in site.outwards(rival)
        if node.kind not in (Kind.SEQUENCE, Kind.LOOK, Kind.ATOMIC)
        for run in _runs_from(site, node)
    ]
    for run in sorted(found, key=lambda run: run[-1].end - run[0].start):
        yield _atomic(site, run)


def _first_occurrences(site: Site) -> Iterator[Edit]:
    """A repeat that may as well stop at the first place that fits: `.+@.+$` is `(?>.+?@).+$`."""
    for repeat in site.rivals:
        if repeat.kind is Kind.REPEAT and repeat.greed is Greed.GREEDY:
            for node in site.outwards(repeat):
                for run in _runs_from(site, node)[1:_NEAREST_ENDS]:
                    yield sorted([*_atomic(site, run), inserting(repeat.end, "?")])


def _short_retreats(site: Site) -> Iterator[Edit]:
    r"""A repeat that need give back only a few letters: `(\d+).(\d+)-` is `(\d+)(?!\d{3}).(\d+)-`."""
    for repeat in site.repeats:
        if repeat.body.kind is Kind.CHARS and repeat.greed is Greed.GREEDY:
            _, *around = site.outwards(repeat)
            *_, last = repeat, *takewhile(lambda node: node.kind is Kind.GROUP, around)
            end = last.end if site.parents.get(last, last).kind is Kind.SEQUENCE else repeat.end
            for count in _TOO_FAR_BACK:
                yield [inserting(end, f"(?!{repeat.body.spelling}{{{count}}})")]


def _last_copies(site: Site) -> Iterator[Edit]:
    """A count whose last copy alone need backtrack: `(.*?,){5}P` is `(?>.*?,){4}(.*?,)P`."""
    for count in site.outwards(site.rivals[-1]):
        if count.kind is Kind.REPEAT and 1 < count.low == count.high and count.body.kind is Kind.GROUP:
            copied = count.body.body
            if not has_captures(copied):
                sign = f"{{{count.low - 1}}}" if count.low > 2 else ""
                earlier = f"(?>{site.pattern.text[copied.start : copied.end]}){sign}"
                yield [inserting(count.start, earlier), replacing_sign(count, "")]


def _early_refusals(site: Site) -> Iterator[Edit]:
    r"""A look ahead for a letter that nothing can read: `.*a(b.*)?\Z` is `(?=.*\Z).*a(b.*)?\Z`."""
    for node in site.outwards(site.rivals[0]):
        rest = [node, *site.following(node)]
        letters = CharSet.union_of(leaf.chars for part in rest for leaf in leaves_of(part))
        if spelling := plain_class(letters, node.flags):
            for end in ("$", r"\Z"):
                yield [inserting(node.start, f"(?={spelling}*{end})")]


def _runs_from(site: Site, first: Pattern) -> list[Sequence[Pattern]]:
    """Runs of neighbouring parts that start with `first`, and do not end within a word."""
    parts = site.onwards(first)
    ends = [
        end
        for end in range(1, len(parts) + 1)
        if parts[end - 1].kind is not Kind.ANCHOR or end < len(parts)
        if end in (1, len(parts)) or not parts[end - 1].kind is parts[end].kind is Kind.CHARS
    ]
    return [parts[:end] for end in dict.fromkeys(ends[:_NEAREST_ENDS] + ends[-_LAST_ENDS:])]


def _atomic(site: Site, run: Sequence[Pattern]) -> Edit:
    start, end = run[0].start, run[-1].end
    for group in site.outwards(run[0]):
        if group.spelling == "(?:" and (start, end) in [(n.start, n.end) for n in (group, group.body)]:
            return [Splice(group.start, group.start + len("(?:"), "(?>")]
    return [inserting(start, "(?>"), inserting(end, ")")]
