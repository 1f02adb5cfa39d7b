"""The steps of a proof or of a simplification, with their expressions printed."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import attrs

from regalg.core.charset import CharSet
from regalg.notations.registry import to_string
from regalg.simplification.steps import Rewrite


@attrs.frozen(slots=False, eq=False, repr=False)
class ProofStep(dict[str, Any]):
    """One step of a proof. What does not apply to it is None. It is also the dict that `--json` prints.

    A step of a chain has a `reason`, and leads to `regex`. Where the reason is a `law`, its `equation`, with
    the values in `where`, turns `before` into `after`. A step by equations is about the `unknown` that `word`
    leads to: `left` and `right` both solve the equation that it `satisfies`.
    `step` counts the pairs of operands, from 1.
    """

    reason: str | None = None
    law: str | None = None
    equation: str | None = None
    where: Mapping[str, str] | None = None
    before: str | None = None
    after: str | None = None
    regex: str | None = None
    unknown: str | None = None
    word: str | None = None
    # An expression, or an automaton's states.
    left: str | list[str] | None = None
    right: str | list[str] | None = None
    satisfies: str | None = None
    step: int | None = None

    def __attrs_post_init__(self) -> None:
        for name, value in attrs.asdict(self, recurse=False).items():
            if value is not None or (name == "law" and self.reason is not None):
                self[name] = value


def law_step(rewrite: Rewrite, syntax: str, alphabet: CharSet, number: int | None = None) -> ProofStep:
    step = ProofStep(rewrite.reason, regex=to_string(rewrite.whole, syntax, alphabet), step=number)
    if not rewrite.law:
        return step
    return attrs.evolve(
        step,
        law=rewrite.reason,
        equation=rewrite.law,
        where={name: to_string(value, syntax, alphabet) for name, value in (rewrite.where or {}).items()},
        before=to_string(rewrite.before, syntax, alphabet),
        after=to_string(rewrite.after, syntax, alphabet),
    )
