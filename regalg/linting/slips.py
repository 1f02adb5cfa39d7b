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
from regalg.notations.python.characters import Listing, listed_chars, means, members_in, read_listing
from regalg.patterns.lowering import lower
from regalg.patterns.tree import (
    ENDS,
    STARTS,
    Kind,
    Pattern,
    WrittenPattern,
    nodes_of,
    sequence_of,
    ungrouped,
)

_KINDS = (str.isdigit, str.isupper, str.islower)
# Ranges such as `!-~`, `#-[` and `0-?` are copied from standards. Between these signs, a `-` was a sign too.
_LISTED_SIGNS = {*"+*/.,=_:;()&%$#'\"?"}
_WORDS_IN_A_CLASS = re.compile(r"\[(?:\w{2,}(?:\|\w+)+|\w+(?:\|\w+)*\|\w{2,}|[^|]+(?:\|[^|]+){2,})\]")
_SPACED_COUNT = re.compile(r"\{(?=[^}]* )(?= *,? *[0-9]) *+[0-9]*+ *+,? *+[0-9]*+ *+\}")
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
        elif node.spelling[:1] == "[" and (
            pattern.dialect == "python" or means(node.spelling, 0, node.chars)
        ):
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
    if _WORDS_IN_A_CLASS.fullmatch(node.spelling) and node.spelling[1] != "^" and r"\|" not in node.spelling:
        message = f"`{visible(node.spelling)}` matches one character, which may be '|'; a choice is (?:a|b)"
        yield Rule.BAR_IN_CLASS, message, node
    members = read_listing(node.spelling).members
    ranges = [
        (found, member, "".join(map(chr, member)))
        for found, member in zip(members_in(node.spelling), members, strict=True)
        if isinstance(member, tuple) and len(found[0].replace("\\", "")) == 3 and found[0].isascii()
    ]
    # Whoever writes two ranges of signs knows the order of ASCII.
    is_by_code = sum(not ends.isalnum() for _, _, ends in ranges) > 1
    for found, member, ends in ranges:
        are_signs = {*ends} <= _LISTED_SIGNS and ends[0] <= "." <= ends[1] and not is_by_code
        others = listed_chars(Listing(tuple(other for other in members if other is not member)), 0)
        kinds = [kind for kind in _KINDS if any(map(kind, ends))]
        extra = CharSet.between(*ends) - others - CharSet.of(ends + "-")
        odd = "".join(each for each in extra if not any(kind(each) for kind in kinds))
        if odd and (are_signs or ends.isalnum()):
            cure = "; to list a - put it last" if are_signs else ""
            part = attrs.evolve(node, start=node.start + found.start(), end=node.start + found.end())
            yield Rule.ODD_RANGE, f"the range `{found[0]}` also holds {odd!r}{cure}", part


def _loose_anchors(pattern: WrittenPattern, usage: Usage) -> Iterator[Slip]:
    r"""`^yes|no$`, but not `^\s+|\s+$`, nor any other that is there to find several matches."""
    root = ungrouped(pattern.root)
    if root.kind is not Kind.CHOICE or "finditer" in usage.seen or usage.seen == ("fullmatch",):
        return
    parts = [part.parts if part.kind is Kind.SEQUENCE else (part,) for part in root.parts]
    anchors = [node for part in parts for node in part if node.assertion in (*STARTS, *ENDS)]
    if not all(parts) or anchors != [parts[0][0], parts[-1][-1]]:
        return
    start, end = anchors
    first, last = pattern.text[start.end : parts[0][-1].end], pattern.text[parts[-1][0].start : end.start]
    if start.assertion not in STARTS or end.assertion not in ENDS or first == last:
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
