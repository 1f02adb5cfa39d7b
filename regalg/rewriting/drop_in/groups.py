"""Rules for groups that do nothing, and for parts that match only the empty string."""

from __future__ import annotations

from collections.abc import Iterator

from regalg.notations.python.edits import Splice
from regalg.notations.python.flags import VERBOSE
from regalg.patterns.tree import Kind, Look, Pattern
from regalg.rewriting.drop_in.draft import Draft, Proposal

_OPERATORS = (Kind.SEQUENCE, Kind.CHOICE, Kind.REPEAT)
_REPEATABLE = (Kind.CHARS, Kind.GROUP, Kind.ATOMIC, Kind.LOOK)


def empty_parts(draft: Draft) -> Iterator[Proposal]:
    r"""`(?:)`, `x{0}`, `(?=)` and `(?:\b)?` go."""
    empty: set[Pattern] = set()
    for node in reversed(draft.nodes):
        may_fail = node.kind is Kind.CHARS or node.assertion not in (None, Look.AHEAD, Look.BEHIND)
        is_skipped = node.high == 0 or (node.low == 0 and node not in draft.reading)
        if is_skipped or (not may_fail and empty.issuperset(node.parts)):
            empty.add(node)
    for node in draft.nodes:
        # A sign cannot be left with nothing to repeat.
        is_repeated = node in draft.parents and draft.parents[node].kind is Kind.REPEAT
        if node in empty and node.start < node.end and not is_repeated and draft.is_removable(node):
            yield draft.removal("this matches only the empty string", node)


def idle_groups(draft: Draft) -> Iterator[Proposal]:
    """`(?:ab)c` is `abc`. Of several groups around one part, the outermost is judged last."""
    for node in draft.of_kind(Kind.GROUP):
        parent, body = draft.parents.get(node), node.body
        around = parent and parent.kind
        if not draft.is_plain_group(node) or (draft.is_plain_group(body) and around in _OPERATORS):
            continue
        if around is Kind.SEQUENCE and body.kind is Kind.CHOICE:
            continue
        if around is Kind.REPEAT and body.kind not in _REPEATABLE:
            continue
        inside = node.start + len(node.spelling)
        # Brackets on lines of their own are part of a verbose pattern's layout.
        if draft.skeleton.find("\n", inside, body.start) >= 0:
            continue
        opening = Splice(node.start, inside if draft.has_comment(inside, body.start) else body.start, "")
        closing = draft.removing(node.end - 1, node.end)
        edit = (opening, closing._replace(start=max(closing.start, opening.end)))
        reason = "the spans do not need this group" if node.number else "the group does nothing"
        # `re` tests `a|\w` as one class, but not once it is part of `a|\w|bc`.
        yield Proposal(reason, node.start, node.end, edit, may_add_paths=body.kind is around is Kind.CHOICE)


def idle_openings(draft: Draft) -> Iterator[Proposal]:
    r"""`(?i:\d+)` and `(?>ab)` are plain groups."""
    branching: set[Pattern] = set()
    for node in reversed(draft.nodes):
        if node.kind is Kind.CHOICE or node.low != node.high or not branching.isdisjoint(node.parts):
            branching.add(node)
    for node in draft.nodes:
        edit = (Splice(node.start, node.start + len(node.spelling), "(?:"),)
        if node.kind is Kind.ATOMIC and node not in branching:
            yield Proposal("there is nothing here to backtrack into", node.start, node.end, edit)
        elif node.kind is Kind.GROUP and not node.number and node.spelling != "(?:":
            changed = node.flags ^ node.body.flags
            # `(?-i:` is there for a flag that the program passes, whether or not it was mentioned here.
            if not changed & VERBOSE and "-" not in node.spelling:
                yield Proposal("the flags change nothing here", node.start, node.end, edit, not changed)
