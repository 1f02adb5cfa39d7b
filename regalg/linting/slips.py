"""Slips: spellings that `re` accepts, but seldom in the sense that was meant."""

from __future__ import annotations

import re
from collections.abc import Iterator

import attrs

from regalg.budget import if_affordable
from regalg.core.charset import CharSet
from regalg.decisions.questions import is_subset
from regalg.errors import visible
from regalg.linting.calls import Usage
from regalg.linting.rules import Rule
from regalg.notations.python.characters import members_in, read_listing
from regalg.patterns.lowering import lower
from regalg.patterns.tree import Anchor, Kind, Pattern, WrittenPattern, nodes_of, sequence_of, ungrouped

_KINDS = (str.isdigit, str.isupper, str.islower)
# Ranges such as `!-~`, `#-[` and `0-?` are copied from standards. Between these signs, a `-` was a sign too.
_LISTED_SIGNS = "+*/.,=_:;()&%$#'\"?"
_WORDS_IN_A_CLASS = re.compile(r"\[(?:\w{2,}(?:\|\w+)+|\w+(?:\|\w+)*\|\w{2,}|[^|]+(?:\|[^|]+){2,})\]")
_SPACED_COUNT = re.compile(r"\{(?=[^}]* )(?= *,? *[0-9]) *+[0-9]*+ *+,? *+[0-9]*+ *+\}")
_STARTS = (Anchor.TEXT_START, Anchor.LINE_START)
_ENDS = (Anchor.TEXT_END, Anchor.LAST_LINE_END, Anchor.LINE_END)
_STATES_FOR_A_WITNESS = 2_000

Slip = tuple[Rule, str, Pattern]


def slips_in(pattern: WrittenPattern, usage: Usage) -> Iterator[Slip]:
    """Each with its message, and the part that it is about."""
    leaves = sorted((n for n in nodes_of(pattern.root) if n.kind is Kind.CHARS), key=lambda n: n.start)
    for node in leaves:
        if node.spelling == "\b":
            yield (
                Rule.BACKSPACE,
                'in a string that is not raw, "\\b" is a backspace and no word boundary',
                node,
            )
        elif node.spelling == "{" and node.start and (count := _SPACED_COUNT.match(pattern.text, node.start)):
            message = f"with a space, `{count[0]}` is no count: it matches those very characters"
            yield Rule.SPACED_COUNT, message, attrs.evolve(node, end=count.end())
        elif node.spelling[0] == "[":
            yield from _in_class(node)
    yield from _loose_anchors(pattern, usage)
    for group, asker in usage.groups:
        if not (group in pattern.group_numbers if isinstance(group, str) else group <= pattern.group_count):
            has = ", ".join(map(repr, [*range(1, pattern.group_count + 1), *pattern.group_numbers]))
            message = (
                f"{asker} asks for group {group!r}, but the pattern has {f'only {has}' if has else 'none'}"
            )
            yield Rule.MISSING_GROUP, message, pattern.root


def _in_class(node: Pattern) -> Iterator[Slip]:
    written, spelling = members_in(node.spelling), visible(node.spelling)
    members = read_listing(node.spelling).members
    if _WORDS_IN_A_CLASS.fullmatch(node.spelling) and node.spelling[1] != "^" and r"\|" not in node.spelling:
        message = f"`{spelling}` matches one character, which may be '|'; a choice is written (?:…|…)"
        yield Rule.BAR_IN_CLASS, message, node
    for found, member in zip(written, members, strict=True):
        if not isinstance(member, tuple) or len(found[0].replace("\\", "")) != 3 or not found[0].isascii():
            continue
        first, last = map(chr, member)
        kinds = [kind for kind in _KINDS if kind(first) or kind(last)]
        extra = [c for c in CharSet.between(first, last) if c not in (first, last, "-")]
        extra = [c for c in extra if not any(kind(c) for kind in kinds)]
        are_letters = first.isalnum() and last.isalnum()
        are_signs = first in _LISTED_SIGNS and last in _LISTED_SIGNS and first <= "." and last >= "."
        if extra and (are_letters or are_signs):
            cure = "" if are_letters else "; to list a - put it last"
            message = f"the range `{found[0]}` also holds {''.join(extra)!r}{cure}"
            yield (
                Rule.ODD_RANGE,
                message,
                attrs.evolve(node, start=node.start + found.start(), end=node.start + found.end()),
            )


def _loose_anchors(pattern: WrittenPattern, usage: Usage) -> Iterator[Slip]:
    r"""`^yes|no$`, but not `^\s+|\s+$`, nor any other that is there to find several matches."""
    root = ungrouped(pattern.root)
    if root.kind is not Kind.CHOICE or "finditer" in usage.seen or usage.seen == ("fullmatch",):
        return
    parts = [part.parts if part.kind is Kind.SEQUENCE else (part,) for part in root.parts]
    anchors = [node for part in parts for node in part if node.assertion in (*_STARTS, *_ENDS)]
    if not all(parts) or anchors != [parts[0][0], parts[-1][-1]]:
        return
    start, end = anchors
    first, last = pattern.text[start.end : parts[0][-1].end], pattern.text[parts[-1][0].start : end.start]
    if start.assertion not in _STARTS or end.assertion not in _ENDS or first == last:
        return
    function = "match" if usage.seen == ("match",) else "search"
    grouped = attrs.evolve(pattern, root=sequence_of(start, root, end))
    with if_affordable(_STATES_FOR_A_WITNESS):
        if (text := is_subset(lower(pattern, function), lower(grouped, function)).witness) is not None:
            message = (
                f"`{start.spelling}` holds only for the first alternative and `{end.spelling}` for the last, "
                f"so {function} finds a match in {text!r}; put the choice in (?:…)"
            )
            yield Rule.LOOSE_ANCHOR, message, root
