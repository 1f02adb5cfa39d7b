"""A verdict on languages as a sentence."""

from regalg.decisions.questions import Question, Verdict
from regalg.notations.registry import notation_named
from regalg.notations.typed_words import describe_word

# What is said for a yes, and for a no.
_FINDINGS: dict[Question, tuple[str, str]] = {
    "equivalent": ("equivalent", "not equivalent"),
    "subset": ("subset", "not a subset"),
    "disjoint": ("no overlap", "overlap"),
    "empty": ("empty", "not empty"),
}
_SIDES = {"left": "only the left accepts", "right": "only the right accepts", "both": "both accept"}


def describe(verdict: Verdict) -> str:
    yes, no = _FINDINGS[verdict.question]
    if verdict.witness is None or verdict.accepted_by is None:
        return yes if verdict else no
    side = "it accepts" if verdict.question == "empty" else _SIDES[verdict.accepted_by]
    return f"{no}: {side} {describe_word(verdict.witness, notation_named(verdict.syntax))}"
