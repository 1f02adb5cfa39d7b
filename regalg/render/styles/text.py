"""Blocks as plain text for a terminal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from regalg.render.blocks import Block, Heading, Sentence
from regalg.render.columns import align, display_width
from regalg.render.notation import Notation


def write(blocks: Iterable[Block], notation: Notation) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Heading):
            title = notation.plain(block.text)
            yield f"{title}\n{'=-'[block.level - 1] * display_width(title)}"
        elif isinstance(block, Sentence):
            yield notation.plain(block.text)
        else:
            yield "\n".join(align([list(map(notation.plain, row)) for row in (block.header, *block.rows)]))
