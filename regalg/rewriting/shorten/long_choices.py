"""Long choices, such as lists of keywords, factored all at once.

Each factor of an alternative counts as a letter, so classes, escapes and assertions may be among them. Each
alternative keeps exactly one parse, so no text has more paths through the result than through the source.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby

import attrs

from regalg.core.traversal import fold, reachable
from regalg.errors import ParseError
from regalg.notations.python.measured import Maker, Measured, Slot
from regalg.notations.python.parser import parse_pattern
from regalg.notations.python.printer import PRINTED_FLAGS, LayoutOptions, Speller, write_compilable
from regalg.patterns.tree import Kind, Pattern, WrittenPattern, nodes_of, parts_of
from regalg.rewriting.shorten.laws import with_one_class
from regalg.rewriting.steps import edited, replacing
from regalg.simplification.laws.named import FACTORED_LIST
from regalg.simplification.word_lists.factoring import SHORTEST_LIST, Algebra, factored_list

FACTORED = FACTORED_LIST.name


def with_choices_factored(maker: Maker, root: Measured) -> Measured:
    """The tree with each long choice factored, where that makes it shorter."""

    def rebuilt(node: Measured, parts: list[Measured]) -> Measured:
        node = node if node.parts == tuple(parts) else maker.rebuild(node, parts)
        return _factored(maker, node) if _is_long_choice(node) else node

    return fold(root, parts_of, rebuilt) if has_long_choice(root) else root


def has_long_choice(root: Measured) -> bool:
    return any(map(_is_long_choice, reachable([root], parts_of)))


def with_lists_replaced(source: WrittenPattern) -> WrittenPattern:
    """The pattern with each of its lists factored in place, and the rest as it was written."""
    spell = Speller(source.root)
    edit = []
    for words in _lists(source.root):
        flags = words.flags & PRINTED_FLAGS
        maker = spell.maker(flags)
        found = with_choices_factored(maker, maker.copy(words))
        text = write_compilable(found, spell, LayoutOptions(flags)).text
        if len(text) < words.end - words.start and _reads_as(text, flags, maker, found):
            edit.append(replacing(words, text))
    return parse_pattern(edited(source.text, sorted(edit)), source.flags) if edit else source


def _lists(root: Pattern) -> Iterator[Pattern]:
    """Long stretches of alternatives that are words. The others keep their turn, since they may be slow."""
    pending = [root]
    for node in pending:
        if not _is_long_choice(node):
            pending += node.parts
            continue
        for are_words, group in groupby(node.parts, _is_word):
            parts = tuple(group)
            if are_words and len(parts) >= SHORTEST_LIST:
                yield attrs.evolve(node, parts=parts, start=parts[0].start, end=parts[-1].end)
            else:
                pending += parts


def _is_word(alternative: Pattern) -> bool:
    """Whether it has no loop, except for bounded counts of one character."""
    loops = (node for node in nodes_of(alternative) if node.high != 1)
    return all(loop.high is not None and loop.body.kind is Kind.CHARS for loop in loops)


def _reads_as(text: str, flags: int, maker: Maker, node: Measured) -> bool:
    """It is read inside a group, where flags of its own are an error."""
    try:
        return maker.copy(parse_pattern(f"(?:{text})", flags).root) is node
    except ParseError:
        return False


def _is_long_choice(node: Pattern) -> bool:
    return node.kind is Kind.CHOICE and len(node.parts) >= SHORTEST_LIST


def _factored(maker: Maker, choice: Measured) -> Measured:
    price = partial(Measured.length_in, slot=Slot.FACTOR)
    algebra = Algebra(maker.sequence, partial(_shortest_choice, maker), price, brackets=2)
    found = factored_list([part.factors for part in choice.alternatives], algebra)
    return found if found.length < choice.length else choice


def _shortest_choice(maker: Maker, parts: Sequence[Measured]) -> Measured:
    """The choice, with its single characters as one class if that is shorter."""
    options = [option for part in parts for option in part.alternatives]
    apart = maker.either(options)
    together = with_one_class(maker, options) if sum(option.is_class for option in options) > 1 else apart
    return together if together.length_in(Slot.FACTOR) <= apart.length_in(Slot.FACTOR) else apart
