"""The working of a drop-in simplification."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from regalg.render.blocks import Block, Code, Heading, Sentence, Span, Table, Text
from regalg.render.steps.matches import describe_agreement
from regalg.rewriting.drop_in.tidying import Change, DropIn


def change_blocks(
    run: DropIn, changes: Sequence[Change], same: str, functions: Sequence[str]
) -> Iterator[Block]:
    yield Heading("Simplification")
    # A table has no room for a pattern of several lines.
    is_short = "\n" not in run.source.text
    rows: list[list[Text]] = [["0", Code(run.source.text), "as written", ""]] * is_short
    for number, (reason, before, after, whole) in enumerate(changes, 1):
        change = (_part(before), " ⇒ ", _part(after))
        rows.append([str(number), *[Code(whole)] * is_short, reason, change])
    if changes:
        yield Table(["step", *["pattern"] * is_short, "reason", "change"], rows, "steps")
        yield Sentence(f"The result gives {describe_agreement(same, functions)}.")
    else:
        yield Sentence("Nothing needless was found.")
    yield Sentence(("Result: ", Code(run.result.text or "(?:)")))


def _part(text: str) -> Span:
    if "\n" in text:
        text = " ".join(line.strip() for line in text.splitlines()).strip()
    return Code(text) if text else "nothing"
