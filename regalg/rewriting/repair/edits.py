r"""The guesses at a repair. None need be right, since each is judged.

Some remove backtracking from one attempt to match. Others stop a search from trying again where it has just
failed. Both are made at a `Site`: the parts that compete for a slow text, as they stand in the tree.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, product, takewhile

from regalg.core.charset import ALL_CHARS, ASCII_CHARS, CharSet
from regalg.core.traversal import ancestors
from regalg.notations.python.class_printer import spell_class
from regalg.notations.python.flags import MULTILINE
from regalg.notations.python.parser import parse_pattern
from regalg.patterns.cost.growth import EXPONENTIAL, Cause, Growth
from regalg.patterns.tree import (
    GREED_SIGNS,
    Greed,
    Kind,
    Pattern,
    WrittenPattern,
    flattened,
    following_parts,
    is_nullable,
    nodes_of,
    parents_in,
    ungrouped,
)
from regalg.rewriting.steps import Edit, Splice, inserting, replacing, replacing_sign

# Longer guesses than these would be no help to a reader.
_LONGEST_CLASS = 60
_LONGEST_ENDING = 12
# Each guess costs a proof. So an atomic group ends at one of the nearest or the last places, a repeat gives
# back only a few letters, and a lookbehind is made of one of a repeat's first letters.
_NEAREST_ENDS = 4
_LAST_ENDS = 2
_TOO_FAR_BACK = (2, 3, 4)
_MOST_LETTERS = 4
_OPENING_BRACKETS = CharSet.of("<[({")


class Site:
    """A slow pattern, and the `rivals` of one of its growths as nodes of its own tree."""

    def __init__(self, pattern: WrittenPattern, growth: Growth) -> None:
        self.pattern = pattern
        self.growth = growth
        self.parents = parents_in(pattern.root)
        # The analysis works on a rewritten tree, which keeps the spans.
        by_span = {(node.start, node.end): node for node in nodes_of(pattern.root)}
        self.rivals = [
            by_span[span] for rival in growth.competing if (span := (rival.start, rival.end)) in by_span
        ]

    @property
    def repeats(self) -> list[Pattern]:
        """The repeats that are rivals, and then those within rivals."""
        nodes = dict.fromkeys([*self.rivals, *(node for rival in self.rivals for node in nodes_of(rival))])
        return [node for node in nodes if node.kind is Kind.REPEAT and node.low != node.high]

    def outwards(self, node: Pattern) -> Iterator[Pattern]:
        """The node, and those around it from the inside out."""
        yield node
        yield from ancestors(node, self.parents)

    def siblings(self, node: Pattern) -> Sequence[Pattern]:
        """The sequence that the node is a part of, or else the node alone."""
        parent = self.parents.get(node)
        return parent.parts if parent and parent.kind is Kind.SEQUENCE else [node]

    def onwards(self, node: Pattern) -> Sequence[Pattern]:
        """The node, and those after it in its sequence."""
        parts = self.siblings(node)
        return parts[parts.index(node) :]

    def preceding(self, node: Pattern) -> list[Pattern]:
        """The parts that come before the node, also outside its groups, nearest first."""
        sequences = [outer for outer in self.outwards(node) if outer.kind is Kind.SEQUENCE]
        return [part for outer in sequences for part in reversed(outer.parts) if part.end <= node.start]


def edits_at(site: Site) -> Iterable[Edit]:
    """The guesses, those for the cause of the growth first."""
    if not site.rivals:
        return ()
    if site.growth.cause not in (Cause.SEARCHING, Cause.MATCHING_AGAIN):
        found = _attempt_edits(site)
    elif site.growth.is_from_searching:
        found = chain(_search_edits(site), _attempt_edits(site))
    else:
        found = chain(_attempt_edits(site), _search_edits(site))
    return dict.fromkeys(map(tuple, found))


def near_edits_at(site: Site) -> Iterable[Edit]:
    """The cures that people apply by hand although they change a corner case.

    Other guesses lower the growth too, but on real patterns they lost ordinary matches: `http://[^"/]*`.
    """
    # Parts that compete only outside ASCII, as `\d` and `[^0-9]` do, were meant to be disjoint.
    found: list[Edit] = [
        edit
        for rival, leaf in product(site.repeats, _leaves_of(site.pattern.root))
        if rival.body.chars and not rival.body.chars & leaf.chars & ASCII_CHARS
        for edit in _narrowed(rival, leaf)
    ]
    if site.rivals and site.rivals[0].kind is Kind.REPEAT and site.growth.degree == EXPONENTIAL:
        loop, *others = site.rivals
        escapes = [leaves[0] for leaves in map(_leaves_of, others) if _is_escape(leaves)]
        found += [edit for other, escape in product(others, escapes) for edit in _narrowed(other, escape)]
        # A round is not read again in another way, as in a scanner.
        found.append(_atomic(site, [loop.body.body if loop.body.kind is Kind.GROUP else loop.body]))
    elif site.rivals and site.growth.cause is Cause.SEARCHING:
        parts = [part for part in site.preceding(site.rivals[0]) if _leaves_of(part)]
        before = [leaf for part in parts for leaf in _leaves_of(part)]
        letters = CharSet.union_of(leaf.chars for leaf in _leaves_of(site.rivals[0]))
        # A bracket is seldom opened again before it is closed.
        for opening in (leaf for leaf in before if leaf.chars <= _OPENING_BRACKETS):
            found += _narrowed(site.rivals[0], opening)
        are_runs = all((part.body if part.kind is Kind.GROUP else part).kind is Kind.REPEAT for part in parts)
        # Before a repeat that reads anything, the lookbehind would be `\A`, and lose all later matches.
        if are_runs and letters != ALL_CHARS and all(leaf.chars <= letters for leaf in before):
            found += islice(_search_edits(site), 1)
    return dict.fromkeys(map(tuple, found))


def _is_escape(leaves: Sequence[Pattern]) -> bool:
    r"""As `\\.` is: one character, and then any. No other part need read that character."""
    return len(leaves) == 2 and len(leaves[0].chars) == 1 and len(~leaves[1].chars) <= 1


def bounding_edit(site: Site, most: int) -> Edit:
    """`.*` is `.{0,200}` on every text that people write."""
    stars = sorted(
        (node for node in site.rivals if node.high is None and node.low < most), key=lambda node: node.end
    )
    return [replacing_sign(star, f"{{{star.low},{most}}}{GREED_SIGNS[star.greed]}") for star in stars]


def _attempt_edits(site: Site) -> Iterator[Edit]:
    """Those that are easiest to read come first."""
    for family in (
        _joined_classes,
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


def _joined_classes(site: Site) -> Iterator[Edit]:
    r"""A choice between classes that overlap: `(?:.|\s)*` is `[\s\S]*`."""
    for choice in dict.fromkeys(site.parents.get(rival, rival) for rival in site.rivals):
        if choice.kind is Kind.CHOICE and all(part.kind is Kind.CHARS for part in choice.parts):
            group = site.parents.get(choice, choice)
            if spelling := _plain_class(CharSet.union_of(part.chars for part in choice.parts), choice.flags):
                yield [replacing(group if group.spelling == "(?:" else choice, spelling)]


def _idle_repeats(site: Site) -> Iterator[Edit]:
    r"""A repeat whose neighbour does all its work: `\d+\d*` is `\d+`."""
    for repeat in site.repeats:
        if (
            not repeat.low
            and repeat.high != 1
            and not _has_captures(repeat)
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
        if repeat.low or is_nullable(repeat.body):
            yield [replacing_sign(repeat, f"{{{repeat.low}}}" if repeat.low > 1 else "")]
        if not (repeat.low or is_simple):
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
        before = [_leaves_of(part)[-1:] for part in site.preceding(rival)[:2]]
        after = [_leaves_of(part)[:1] for part in following_parts(rival, site.parents)[:2]]
        others = [_leaves_of(other)[:1] for other in site.rivals]
        for neighbour in (found[0] for found in before + after + others if found):
            yield from _narrowed(rival, neighbour)


def _narrowed(rival: Pattern, neighbour: Pattern) -> Iterator[Edit]:
    leaf = ungrouped(rival.body if rival.kind is Kind.REPEAT else rival)
    if leaf.kind is Kind.CHARS and leaf.chars & neighbour.chars:
        spelling = _plain_class(leaf.chars - neighbour.chars, leaf.flags)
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
            if not _has_captures(copied):
                sign = f"{{{count.low - 1}}}" if count.low > 2 else ""
                earlier = f"(?>{site.pattern.text[copied.start : copied.end]}){sign}"
                yield [inserting(count.start, earlier), replacing_sign(count, "")]


def _early_refusals(site: Site) -> Iterator[Edit]:
    r"""A look ahead for a letter that nothing can read: `.*a(b.*)?\Z` is `(?=.*\Z).*a(b.*)?\Z`."""
    for node in site.outwards(site.rivals[0]):
        rest = [node, *following_parts(node, site.parents)]
        letters = CharSet.union_of(leaf.chars for part in rest for leaf in _leaves_of(part))
        if spelling := _plain_class(letters, node.flags):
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


def _search_edits(site: Site) -> Iterator[Edit]:
    r"""A lookbehind that starts a repeat only at the start of its run: `\s+$` is `(?<!\s)\s+$`."""
    repeat = site.rivals[0]
    starts = [node.start for node in site.outwards(repeat) if _is_alternative(site, node)]
    places = list(dict.fromkeys([starts[-1], starts[0], repeat.start]))
    runs = _runs(site, repeat, starts[-1])
    for run, place in product(runs, places):
        yield [inserting(place, _not_after(run, repeat.flags))]
    # A repeat that may be empty can also start just after a run.
    for place in places:
        yield [inserting(place, f"(?!(?<={runs[0]}){runs[0]})")]
    # `finditer` goes on where a match ends, which may be in the middle of a run.
    for run, ending in product(runs, _endings(site, repeat)):
        yield [inserting(places[0], f"(?:(?<!{run})|(?<={ending}))")]


def _not_after(run: str, flags: int) -> str:
    """The lookbehind, or the anchor that people write for it."""
    chars = parse_pattern(run, flags).root.chars
    if chars == ALL_CHARS:
        return r"\A"
    if flags & MULTILINE and chars == ~CharSet.single("\n"):
        return "^"
    return r"\b" if run == r"\w" else f"(?<!{run})"


def _is_alternative(site: Site, node: Pattern) -> bool:
    return node.kind is not Kind.CHOICE and (
        node not in site.parents or site.parents[node].kind is Kind.CHOICE
    )


def _runs(site: Site, repeat: Pattern, start: int) -> list[str]:
    """One or two letters that, just before the place of an attempt, would have begun an earlier one."""
    letters = _leaves_of(repeat)
    whole = _plain_class(CharSet.union_of(leaf.chars for leaf in letters), repeat.flags)
    own = list(dict.fromkeys(leaf.spelling for leaf in letters))[:_MOST_LETTERS]
    leading = [leaf.spelling for leaf in _leaves_of(site.pattern.root) if start <= leaf.start < repeat.start]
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


def _plain_class(chars: CharSet, flags: int) -> str | None:
    r"""The spelling of a set, unless it is empty, long, or a double negative such as `[^\D0-9]`."""
    text = spell_class(chars, flags) if chars else None
    if text is None or len(text) > _LONGEST_CLASS:
        return None
    return None if text.startswith("[^") and any(name in text for name in (r"\D", r"\W")) else text


def _has_captures(node: Pattern) -> bool:
    return any(inner.number for inner in nodes_of(node))


def _leaves_of(node: Pattern) -> list[Pattern]:
    """The nodes that read a letter, from left to right."""
    return sorted((leaf for leaf in nodes_of(node) if leaf.kind is Kind.CHARS), key=lambda leaf: leaf.start)
