"""A list of words as a small expression, in which each word has exactly one parse. It takes near-linear time.

The words go into a trie, which writes each prefix once, but an ending as often as it occurs. Places with the
same endings, which are one state of the minimal DFA, can share them as a product: `jump(ed|s)|walk(ed|s)` is
`(jump|walk)(ed|s)`. That has a toll. The paths to those places leave the trie, so a prefix that other words
need too is written twice.

For one tail, this is facility location on a tree, which dynamic programming solves: each branch either
holds a product, or lifts its paths towards one further up, or leaves them. Tails compete for the same words,
so they take turns, the most profitable first. The heads and the tails of a product are lists too, and are
factored in the same way.

A letter is anything hashable, such as a class or a starred part, so both simplifiers can use this.
"""

from __future__ import annotations

import warnings
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, product
from operator import itemgetter
from typing import Generic, NamedTuple, TypeVar

import attrs

from regalg.budget import check_clock
from regalg.core.charset import CODE_POINTS
from regalg.core.collector import collector_paused
from regalg.core.traversal import Nested, descend, fold

# On a shorter list the searches try both ends at every level, and do as well.
SHORTEST_LIST = 24

T = TypeVar("T", bound=Hashable)
# Distinct, and in sorted order.
Words = tuple[str, ...]


class Algebra(NamedTuple, Generic[T]):
    """How expressions are made, and the prices of a letter and of a pair of brackets."""

    sequence: Callable[[list[T]], T]
    choice: Callable[[list[T]], T]
    price: Callable[[T], int]
    brackets: int


@attrs.frozen(eq=False)
class _Choice:
    alternatives: list[_Sequence]


_Sequence = tuple[str | _Choice, ...]


@collector_paused
def factored_list(words: Iterable[Sequence[T]], algebra: Algebra[T]) -> T:
    """An expression for one or more words. It is checked by multiplying it out again.

    >>> text = Algebra("".join, lambda parts: f"({'|'.join(parts)})", len, 2)
    >>> factored_list(["jumped", "jumps", "walked", "walks", "wall"], text)
    '(wall|(jump|walk)(ed|s))'
    """
    given = list(words)
    letters = list(dict.fromkeys(chain.from_iterable(given)))
    if len(letters) <= CODE_POINTS:
        # Each letter is coded as one character, so that words sort, slice and hash as strings do.
        codes = {letter: chr(number) for number, letter in enumerate(letters)}
        coded = tuple(sorted({"".join(map(codes.__getitem__, word)) for word in given}))
        prices = Prices({code: algebra.price(letter) for letter, code in codes.items()}, algebra.brackets)
        found = descend(_Factoring(prices).choice(coded))
        if tuple(sorted(fold(found, _inner_choices, _multiplied_out))) == coded:
            return _built(found, letters, algebra)
        warnings.warn("a factoring failed its check and was dropped", RuntimeWarning, stacklevel=2)
    return algebra.choice([algebra.sequence(list(word)) for word in given])


class _Factoring:
    def __init__(self, prices: Prices) -> None:
        self._prices = prices
        self._known: dict[Words, _Choice] = {}

    def choice(self, words: Words) -> Nested[_Choice]:
        if words not in self._known:
            trie = Trie(words, self._prices)
            _share_tails(trie, self._prices)
            self._known[words] = _Choice((yield self._alternatives(trie.branches[0])))
        return self._known[words]

    def _alternatives(self, branch: Branch) -> Nested[list[_Sequence]]:
        """For the edge into the branch and all that follows it."""
        rests: list[_Sequence] = [()] if branch.is_final else []
        for child in branch.children:
            is_word = not (child.children or child.products)
            rests += [(child.label,)] if is_word else (yield self._alternatives(child))
        for heads, tails in branch.products:
            rests.append(((yield self.choice(heads)), (yield self.choice(tails))))
        if not branch.label:
            return rests
        # `ab|acd` is shorter than `a(b|cd)`, but `ab?` and `a[bc]` need no brackets.
        is_spread = branch.price * len(rests) < branch.price + self._prices.brackets
        if is_spread and branch.parent and not all(map(_is_at_most_a_letter, rests)):
            return [(branch.label, *rest) for rest in rests]
        return [(branch.label, _Choice(rests))]


def _is_at_most_a_letter(sequence: _Sequence) -> bool:
    return len(sequence) < 2 and all(isinstance(part, str) and len(part) == 1 for part in sequence)


def _inner_choices(choice: _Choice) -> list[_Choice]:
    return [part for parts in choice.alternatives for part in parts if isinstance(part, _Choice)]


def _multiplied_out(choice: _Choice, inner: list[list[str]]) -> list[str]:
    """Each word, once for each of its parses."""
    lists = iter(inner)
    return [
        "".join(pieces)
        for parts in choice.alternatives
        for pieces in product(*[[part] if isinstance(part, str) else next(lists) for part in parts])
    ]


def _built(root: _Choice, letters: Sequence[T], algebra: Algebra[T]) -> T:
    def build(choice: _Choice, inner: list[T]) -> T:
        built, alternatives = iter(inner), []
        for parts in choice.alternatives:
            factors: list[T] = []
            for part in parts:
                factors += [letters[ord(code)] for code in part] if isinstance(part, str) else [next(built)]
            alternatives.append(algebra.sequence(factors))
        return algebra.choice(alternatives) if alternatives[1:] else alternatives[0]

    return fold(root, _inner_choices, build)


class Prices(NamedTuple):
    """The price of each letter, and of a pair of brackets. Each alternative but the first costs 1."""

    letters: Mapping[str, int]
    brackets: int

    def of_word(self, word: str) -> int:
        return sum(map(self.letters.__getitem__, word))

    def of_prefix(self, prefix: int, alternatives: int) -> int:
        """For a prefix of that price: once before brackets, or else once for each alternative."""
        return min(prefix + self.brackets, prefix * alternatives)


class Branch:
    """The node at which the `words` from `first` to before `last` part, after `depth` letters in common.

    The edge into it reads `label`. Its alternatives are the empty word if it `is_final`, its `children`, and
    its `products`, each of which is a set of heads followed by a set of tails.
    """

    __slots__ = (
        *("children", "depth", "first", "is_final", "is_intact", "label"),
        *("last", "level", "parent", "price", "products"),
    )

    def __init__(self, parent: Branch | None, first: int, last: int, depth: int, label: str) -> None:
        self.parent = parent
        self.level: int = parent.level + 1 if parent else 0
        self.first, self.last, self.depth, self.label = first, last, depth, label
        self.price = 0  # That of the label.
        self.is_final = False
        self.is_intact = True  # Whether all those words still pass through it.
        self.children: dict[Branch, None] = {}
        self.products: list[tuple[Words, Words]] = []

    @property
    def alternatives(self) -> int:
        return self.is_final + len(self.children) + len(self.products)


class Cut(NamedTuple):
    """The place on the edge into `branch` that comes after `depth` letters of its words."""

    branch: Branch
    depth: int


class Trie:
    """A radix trie whose subtrees can move into products. `branches` has each branch before its children."""

    def __init__(self, words: Words, prices: Prices) -> None:
        self.words = words
        self.branches = [self._branch(None, 0, len(words))]
        for branch in self.branches:
            depth, first = branch.depth, branch.first
            branch.price = prices.of_word(branch.label)
            branch.is_final = len(words[first]) == depth
            first += branch.is_final
            for last in range(first + 1, branch.last + 1):
                if last == branch.last or words[last][depth] != words[first][depth]:
                    self.branches.append(child := self._branch(branch, first, last))
                    branch.children[child] = None
                    first = last

    def _branch(self, parent: Branch | None, first: int, last: int) -> Branch:
        """The words are sorted, so they all share what the first and the last do."""
        word, other = self.words[first], self.words[last - 1]
        start = parent.depth if parent else 0
        depth = len(word) if word is other else start
        while depth < len(word) and word[depth] == other[depth]:
            depth += 1
        return Branch(parent, first, last, depth, word[start:depth])

    def join(self, holder: Branch, cuts: Sequence[Cut]) -> None:
        """Replace the paths from `holder` through `cuts`, which have the same tails, by one product."""
        heads = sorted([self.words[branch.first][holder.depth : depth] for branch, depth in cuts])
        branch, depth = cuts[0]
        tails = [word[depth:] for word in self.words[branch.first : branch.last]]
        holder.products.append((tuple(heads), tuple(tails)))
        for cut in cuts:
            _remove(cut.branch, holder)


def _remove(branch: Branch, holder: Branch) -> None:
    below = [branch]
    for gone in below:
        gone.is_intact = False
        below += gone.children
    is_empty = True
    while branch is not holder and branch.parent:
        if is_empty:
            del branch.parent.children[branch]
        branch.is_intact = False
        branch = branch.parent
        is_empty = not branch.alternatives


class Tail(NamedTuple):
    """A set of endings: about what it costs to write, and the places that it follows."""

    price: int
    cuts: list[Cut]


class Plan(NamedTuple):
    """Products, each with the branch that holds it, and what they save."""

    saving: int
    products: Sequence[tuple[Branch, list[Cut]]]


class Lift(NamedTuple):
    """What a subtree does if a product above it takes the `cuts`, which may be the whole of it."""

    plan: Plan
    cuts: list[Cut]
    is_whole: bool


_NO_PLAN = Plan(0, ())
# The price of `s?`, which needs no brackets.
_OPTIONAL_LETTER = 2


def _share_tails(trie: Trie, prices: Prices) -> None:
    plans = ((_best_plan(tail, prices), tail) for tail in _repeated_tails(trie, prices))
    useful = [(_merit(plan), tail) for plan, tail in plans if plan.products]
    for _, tail in sorted(useful, key=itemgetter(0), reverse=True):
        check_clock("factoring a list of words")
        for holder, cuts in _best_plan(tail, prices).products:
            trie.join(holder, cuts)


def _merit(plan: Plan) -> float:
    """The saving, times the saving for each path that the plan takes away from other tails.

    Ranked by the saving alone, 2,000 inflected words come out 6% longer.
    """
    return plan.saving**2 / sum([len(cuts) for _, cuts in plan.products])


def _repeated_tails(trie: Trie, prices: Prices) -> Iterator[Tail]:
    """Minimisation of an acyclic DFA: from the leaves up, places with the same ways on get the same tail."""
    tails: list[Tail] = []
    numbers: dict[object, int] = {}
    entered: dict[Branch, int] = {}
    # A tail that always follows the same letter is better taken with that letter.
    longer: dict[int, int] = {}

    def numbered(ways_on: object, price: int, cut: Cut) -> int:
        number = numbers.setdefault(ways_on, len(tails))
        if number == len(tails):
            tails.append(Tail(price, []))
        tails[number].cuts.append(cut)
        return number

    for branch in trie.branches[:0:-1]:
        onward = [entered[child] for child in branch.children]
        price = sum([tails[number].price + 1 for number in onward]) - 1 + branch.is_final
        if len(onward) > 1 or price > _OPTIONAL_LETTER:
            price += prices.brackets
        number = numbered((branch.is_final, *onward), price, Cut(branch, branch.depth))
        for offset, letter in enumerate(reversed(branch.label), 1):
            price += prices.letters[letter]
            longer[number] = numbered((letter, number), price, Cut(branch, branch.depth - offset))
            number = longer[number]
        entered[branch] = number
    for number, tail in enumerate(tails):
        rival = len(tails[longer[number]].cuts) if number in longer else 1
        if tail.price and len(tail.cuts) > rival:
            yield tail


def _best_plan(tail: Tail, prices: Prices) -> Plan:
    # By level and branch, what each child can do by itself, and with a product above it if that is better.
    offers: dict[int, dict[Branch, list[tuple[Plan, Lift | None]]]] = defaultdict(lambda: defaultdict(list))
    saved = Plan(tail.price, ())
    for cut in tail.cuts:
        if cut.branch.is_intact and (parent := cut.branch.parent):
            offers[parent.level][parent].append((_NO_PLAN, Lift(saved, [cut], True)))
    plan = _NO_PLAN
    for level in range(max(offers, default=-1), -1, -1):
        for branch, below in offers.pop(level, {}).items():
            plan, lift = _combined(branch, below, tail, prices)
            if branch.parent and (plan.products or lift):
                offers[level - 1][branch.parent].append((plan, lift))
    return plan


def _combined(
    branch: Branch, below: list[tuple[Plan, Lift | None]], tail: Tail, prices: Prices
) -> tuple[Plan, Lift | None]:
    alone = _total([plan for plan, _ in below])
    lifts = [lift for _, lift in below if lift]
    if not lifts:
        return alone, None
    saving, products = _total([lift.plan if lift else plan for plan, lift in below])
    cuts = [cut for lift in lifts for cut in lift.cuts]
    before, prefix = branch.alternatives, branch.price
    staying = before - sum([lift.is_whole for lift in lifts])
    freed = prices.of_prefix(prefix, before)
    here = saving - tail.price - prices.brackets + freed - prices.of_prefix(prefix, staying + 1)
    if len(lifts) > 1 and here >= alone.saving:
        alone = Plan(here, [*products, (branch, cuts)])
    saving += freed - prices.of_prefix(prefix, staying) - prices.of_prefix(prefix, len(lifts))
    return alone, Lift(Plan(saving, products), cuts, not staying) if saving > alone.saving else None


def _total(plans: list[Plan]) -> Plan:
    if len(plans) == 1:
        return plans[0]
    return Plan(sum([plan.saving for plan in plans]), [each for plan in plans for each in plan.products])
