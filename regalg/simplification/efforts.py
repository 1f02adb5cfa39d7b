"""What each effort allows. Work is in the units of `regalg.budget.WorkBudget`."""

from typing import NamedTuple

from regalg.core.charset import CODE_POINTS


class PatternEffort(NamedTuple):
    """The work and the states allowed for shortening a pattern."""

    proving: int  # For the rules that need proofs.
    rebuilding: int
    judging: int  # For the referee, where every move must be shown no slower.
    states: int  # For the proof of the whole.
    assertions: int  # How many are tried for being needless.
    search: str | None = None  # The effort, if any, of the search for a small textbook expression.
    letters: int = 0  # It is made for a pattern with at most so many different characters.


class Effort(NamedTuple):
    """The work allowed for an expression and for an automaton, and the states allowed for a proof."""

    expression: int
    automaton: int
    proof_states: int
    pattern: PatternEffort


EFFORTS = {
    "fast": Effort(6_000, 30_000, 5_000, PatternEffort(15_000, 0, 200_000, 2_000, 0)),
    "normal": Effort(
        700_000, 5_000_000, 20_000, PatternEffort(150_000, 100_000, 1_000_000, 10_000, 8, "normal", 8)
    ),
    "max": Effort(
        14_000_000,
        50_000_000,
        200_000,
        PatternEffort(3_000_000, 3_000_000, 20_000_000, 200_000, 100, "max", CODE_POINTS),
    ),
}


def effort_named(name: str) -> Effort:
    if name not in EFFORTS:
        raise ValueError(f"effort must be one of {', '.join(EFFORTS)}, not {name!r}")
    return EFFORTS[name]
