"""Text in columns that line up on a terminal."""

from __future__ import annotations

from collections.abc import Sequence

from regalg.budget import check_output


def display_width(text: str) -> int:
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth

    width: int = wcswidth(text)
    return width if width >= 0 else len(text)


def align(rows: Sequence[Sequence[str]]) -> list[str]:
    """One line a row, each cell padded to the widest of its column. Rows are of equal length."""
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    check_output(len(rows) * sum(width + 2 for width in widths[:-1]), "the table")
    lines = []
    for *cells, last in rows:
        padded = [
            cell + " " * (width - display_width(cell)) for cell, width in zip(cells, widths, strict=False)
        ]
        lines.append("  ".join([*padded, last]).rstrip())
    return lines
