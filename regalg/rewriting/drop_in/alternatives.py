"""Rules for choices: alternatives that come twice, cannot match, are single characters, or are empty."""

from __future__ import annotations

import re
from collections.abc import Iterator

from regalg.notations.python.characters import Listing, listed_chars, member_spellings, read_listing
from regalg.notations.python.edits import Splice
from regalg.patterns.tree import Kind, Look, Pattern
from regalg.rewriting.drop_in.classes import class_of
from regalg.rewriting.drop_in.draft import Draft, Proposal, rewriting

# A dot, or a class such as `[.jpg]`, whose author took it for a word.
_UNJOINABLE = re.compile(r"\.|\[\W*[a-z]{3,}\]")


def without(draft: Draft, choice: Pattern, index: int, reason: str) -> Proposal:
    """Cut out an alternative and one of the bars beside it, if possible one on the same line."""
    parts, node = choice.parts, choice.parts[index]
    before = draft.skeleton.rfind("|", parts[index - 1].end, node.start) if index else -1
    if index and (node is parts[-1] or not draft.has_layout(before, node.start)):
        spans = (before, before + 1), (node.start, node.end)
    else:
        after = draft.skeleton.index("|", node.end)
        spans = (node.start, node.end), (after, after + 1)
    (start, first_end), (second_start, end) = spans
    edit: tuple[Splice, ...]
    if draft.has_layout(first_end, second_start):
        edit = (draft.removing_line(start, first_end), draft.removing_line(second_start, end))
    elif index or draft.has_layout(end, parts[1].start):
        edit = (draft.removing_line(start, end),)
    else:
        edit = (Splice(start, parts[1].start, ""),)
    return Proposal(reason, start, end, edit)


def duplicates(draft: Draft) -> Iterator[Proposal]:
    """`a|b|a` is `a|b`: whatever follows has already failed after the first `a`."""
    for choice in draft.of_kind(Kind.CHOICE):
        seen = set()
        for index, node in enumerate(choice.parts):
            if draft.shapes[node] in seen and draft.is_removable(node):
                yield without(draft, choice, index, "the alternative repeats an earlier one")
            seen.add(draft.shapes[node])


def impossible(draft: Draft) -> Iterator[Proposal]:
    r"""An alternative that must get past `(?!)` or `[^\s\S]` goes."""
    failing: set[Pattern] = set()
    for node in reversed(draft.nodes):
        if node.kind is Kind.CHARS:
            fails = not node.chars
        elif node.assertion in (Look.NOT_AHEAD, Look.NOT_BEHIND):
            fails = node.body.start == node.body.end
        elif node.kind is Kind.CHOICE:
            fails = failing.issuperset(node.parts)
        else:
            fails = node.low > 0 and not failing.isdisjoint(node.parts)
        if fails:
            failing.add(node)
    for choice in draft.of_kind(Kind.CHOICE):
        for index, node in enumerate(choice.parts):
            if node in failing and choice not in failing and draft.is_removable(node):
                yield without(draft, choice, index, "the alternative can never match")


def single_characters(draft: Draft) -> Iterator[Proposal]:
    r"""`(?:a|b|\d)` is `[ab\d]`, where that is shorter."""
    for choice in draft.of_kind(Kind.CHOICE):
        if any(node.kind is not Kind.CHARS or _UNJOINABLE.fullmatch(node.spelling) for node in choice.parts):
            continue
        listings = [read_listing(node.spelling) for node in choice.parts]
        joined = Listing(tuple([member for listing in listings for member in listing.members]))
        text = class_of([text for node in choice.parts for text in member_spellings(node.spelling)], joined)
        whole = _with_its_group(draft, choice)
        if not text or any(listing.negated for listing in listings) or not _gains(draft, whole, text):
            continue
        proposal = rewriting("each alternative is one character", whole.start, whole.end, text)
        chars = listed_chars(joined, choice.flags)
        yield proposal._replace(is_identity=chars == chars.union_of([node.chars for node in choice.parts]))


def empty_alternatives(draft: Draft) -> Iterator[Proposal]:
    """`(?:s|)` is `s?`. A longer alternative would need its brackets, and gain nothing."""
    for choice in draft.of_kind(Kind.CHOICE):
        first, *others = choice.parts
        whole = _with_its_group(draft, choice)
        is_optional = len(others) == 1 and others[0].start == others[0].end
        if is_optional and first.kind in (Kind.CHARS, Kind.GROUP) and first not in draft.nullable:
            text, parent = draft.text_of(first) + "?", draft.parents.get(whole)
            if _gains(draft, whole, text) and not (parent and parent.kind is Kind.REPEAT):
                yield rewriting("an empty alternative makes it optional", whole.start, whole.end, text)


def _with_its_group(draft: Draft, choice: Pattern) -> Pattern:
    parent = draft.parents.get(choice)
    return parent if parent and draft.is_plain_group(parent) else choice


def _gains(draft: Draft, node: Pattern, text: str) -> bool:
    blanks = draft.skeleton.count(" ", node.start, node.end)
    return len(text) < node.end - node.start - blanks and not draft.has_layout(node.start, node.end)
