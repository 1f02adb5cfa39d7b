"""Making a pattern longer in ways that change no match, and texts on which `re` can compare two patterns."""

import random
import re

from regalg.core.charset import CharSet
from regalg.notations.python.characters import member_spellings
from regalg.notations.python.parser import parse_pattern
from regalg.patterns.tree import Greed, Kind, nodes_of, parents_in

_PRINTABLE = CharSet.from_ranges([(9, 10), (32, 126)])
_LONG_SIGNS = {"*": "{0,}", "+": "{1,}", "?": "{0,1}"}


def _paddings(node, parent, text):
    """The texts that could stand for the node, by the kind of padding."""
    own = text[node.start : node.end]
    has_captures = any(inner.number for inner in nodes_of(node))
    is_repeated = parent is not None and parent.kind is Kind.REPEAT
    yield "idle group", f"(?:{own})"
    yield "dead alternative", f"(?:{own}|(?!))"
    yield "dead alternative", f"(?:[^\\s\\S]x|{own})"
    if not has_captures:
        yield "duplicate alternative", f"(?:{own}|{own})"
    if not is_repeated:
        yield "true assertion", f"(?=){own}"
        yield "true assertion", f"(?:\\b)?{own}"
        yield "empty part", f"{own}(?:)"
    if node.kind in (Kind.ANCHOR, Kind.LOOK) and not has_captures and not is_repeated:
        yield "true assertion", own + own
    if node.kind in (Kind.CHARS, Kind.GROUP) and not is_repeated:
        yield "long sign", own + "{1}"
    if node.kind is Kind.CHARS:
        yield from _letter_paddings(own, is_repeated)
    if node.kind is Kind.REPEAT and node.greed is Greed.GREEDY:
        body = text[node.start : node.body.end]
        if node.spelling in _LONG_SIGNS:
            yield "long sign", body + _LONG_SIGNS[node.spelling]
        if node.low == node.high:
            yield "long sign", f"{body}{{{node.low},{node.low}}}"
        if node.spelling == "+" and not has_captures:
            yield "split repeat", f"{body}{body}*"
        if node.spelling in ("*", "+") and node.body.kind is Kind.CHARS:
            yield "split repeat", f"{own}{body}*"
            yield "nested repeat", f"(?:{own})+"


def _letter_paddings(own, is_repeated):
    if not is_repeated:
        yield "true assertion", f"(?={own}){own}"
    if own in "-/:,;=_@!<>%&~ ":
        yield "idle escape", "\\" + own
    if own.isalnum() or own in (r"\d", r"\w", r"\s"):
        yield "repeat in a class", f"[{own}{own}]"
        yield "dead alternative", f"(?:{own}|{own}(?<!{own}))"
    if own[0] == "[":
        for member in member_spellings(own):
            if member[0].isalnum() and not own.endswith("-]"):
                yield "repeat in a class", f"{own[:-1]}{member}]"


def padded(text, flags, chance: random.Random, count=3):
    """The pattern after `count` paddings, each of a kind drawn evenly from those that fit."""
    for _ in range(count):
        root = parse_pattern(text, flags).root
        parents = parents_in(root)
        options = {}
        for node in chance.sample(nodes_of(root), min(30, len(parents) + 1)):
            for kind, new in _paddings(node, parents.get(node), text) if node.kind is not Kind.CHOICE else ():
                options.setdefault(kind, []).append((node, new))
        node, new = chance.choice(options[chance.choice(sorted(options))])
        longer = text[: node.start] + new + text[node.end :]
        try:
            re.compile(longer, flags)
        except re.error:  # A lookbehind has lost its fixed width.
            continue
        text = longer
    return text


def _walk(root, chance):
    """A text that the pattern would match but for its assertions."""
    letters, pending = [], [root]
    while pending and len(letters) < 200:
        node = pending.pop()
        if node.kind is Kind.CHARS and node.chars:
            bounds = ((node.chars & _PRINTABLE) or node.chars).bounds
            index = 2 * chance.randrange(len(bounds) // 2)
            letters.append(chr(chance.randrange(bounds[index], bounds[index + 1])))
        elif node.kind is Kind.CHOICE:
            pending.append(chance.choice(node.parts))
        elif node.kind is Kind.REPEAT:
            most = node.low + 2 if node.high is None else min(node.high, node.low + 2)
            pending += node.parts * min(200, chance.randint(node.low, most))
        elif node.kind is not Kind.LOOK:
            pending += reversed(node.parts)
    return "".join(letters)


def texts_for(pattern, chance: random.Random, count=12):
    """Texts that match, that nearly match, and that hold several matches."""
    for _ in range(count):
        text, other = _walk(pattern.root, chance), _walk(pattern.root, chance)
        cut = chance.randint(0, len(text))
        yield from (text, text[:cut] + text[cut + 1 :], text[:cut] + other[cut:], text[:cut] + other)
        yield text + chance.choice(("", " ", "\n")) + other
