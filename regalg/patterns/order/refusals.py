"""The patterns whose matches cannot be told exactly."""

from __future__ import annotations

from regalg.errors import UnsupportedError
from regalg.patterns.tree import NEGATIVE_LOOKS, Greed, Kind, WrittenPattern


def refuse_inexact(written: WrittenPattern, *, with_groups: bool) -> None:
    """Raise `UnsupportedError` at a backreference or a conditional, or a capture that `re` gets wrong.

    Inside a possessive repeat, Python 3.11.7 does not undo a capture when it gives up an alternative, so
    `(?:(a)|b)*+` captures the empty string in `ab`. A group that every iteration passes is written anew.
    """
    pending = [(written.root, False, False)]
    while pending:
        node, is_possessed, is_at_risk = pending.pop()
        if node.kind in (Kind.BACKREFERENCE, Kind.CONDITIONAL):
            message = f"{node.kind.name.lower()}s such as {node.spelling} are not supported"
            raise UnsupportedError(message, written.text, node.start)
        if with_groups and is_at_risk and node.kind is Kind.GROUP and node.number:
            message = (
                "some releases of re record wrong spans for an optional group inside a possessive repeat, "
                "so the groups cannot be compared; put the repeat in an atomic group instead"
            )
            raise UnsupportedError(message, written.text, node.start)
        is_repeat = node.kind is Kind.REPEAT
        may_skip = (
            node.kind is Kind.CHOICE or (is_repeat and not node.low) or node.assertion in NEGATIVE_LOOKS
        )
        is_at_risk |= is_possessed and may_skip
        is_possessed |= is_repeat and node.greed is Greed.POSSESSIVE and node.high not in (0, 1)
        pending += [(part, is_possessed, is_at_risk) for part in reversed(node.parts)]
