"""A block as text for a terminal, as GitHub-flavoured Markdown, or as HTML for the report and notebooks."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import escape

from regalg.core.charset import CharSet
from regalg.render.blocks import Block, Heading, Marked, Sentence, Span, Text, spans
from regalg.render.columns import align, display_width
from regalg.render.span_printer import SpanPrinter

_MARKDOWN_ESCAPES = str.maketrans(
    {"<": "&lt;", ">": "&gt;", "&": "&amp;"} | {mark: "\\" + mark for mark in "\\`*_[]~$#"}
)
# In HTML anything longer may break anywhere, so that a table fits a phone or a sheet of paper.
_LONGEST_UNBROKEN = 24


def as_text(block: Block, printer: SpanPrinter) -> str:
    if isinstance(block, Heading):
        title = printer.plain(block.text)
        return f"{title}\n{'=-'[block.level - 1] * display_width(title)}"
    if isinstance(block, Sentence):
        return printer.plain(block.text)
    return "\n".join(align([list(map(printer.plain, row)) for row in (block.header, *block.rows)]))


def as_markdown(block: Block, printer: SpanPrinter) -> str:
    def inline(text: Text) -> str:
        return "".join(_markdown_span(span, printer) for span in spans(text))

    def row(cells: Sequence[Text]) -> str:
        return "| " + " | ".join(inline(cell).replace("|", "\\|") for cell in cells) + " |"

    if isinstance(block, Heading):
        return f"{'#' * (block.level + 1)} {inline(block.text)}"
    if isinstance(block, Sentence):
        return inline(block.text)
    return "\n".join([row(block.header), "|---" * len(block.header) + "|", *map(row, block.rows)])


def code_block(text: str) -> str:
    fence = "`" * max(3, 1 + _most_backticks(text))
    return f"{fence}\n{text}\n{fence}"


def _most_backticks(text: str) -> int:
    return max(map(len, re.findall("`+", text)), default=0)


def _markdown_span(span: Span, printer: SpanPrinter) -> str:
    text = printer.plain(span)
    if isinstance(span, str | CharSet) or not text:
        return text.translate(_MARKDOWN_ESCAPES)
    fence = "`" * (1 + _most_backticks(text))
    # Readers strip one space from each end, unless there is nothing else.
    padding = " " if text.strip() and (text[0] in "` " or text[-1] in "` ") else ""
    return f"{fence}{padding}{text}{padding}{fence}"


def as_html(block: Block, printer: SpanPrinter) -> str:
    def cell(tag: str, text: Text) -> str:
        parts = [(span, printer.plain(span)) for span in spans(text)]
        is_long = sum(len(plain) for _, plain in parts) > _LONGEST_UNBROKEN
        opening = f'{tag} class="long"' if is_long and tag != "p" else tag
        return f"<{opening}>{''.join(_html_span(*part, printer) for part in parts)}</{tag}>"

    def row(tag: str, cells: Sequence[Text]) -> str:
        return f"<tr>{''.join(cell(tag, text) for text in cells)}</tr>"

    if isinstance(block, Heading):
        return cell(f"h{block.level + 1}", block.text)
    if isinstance(block, Sentence):
        return cell("p", block.text)
    body = "\n".join(row("td", cells) for cells in block.rows)
    table = f"<table>\n<thead>{row('th', block.header)}</thead>\n<tbody>\n{body}\n</tbody>\n</table>"
    return f'<div class="{f"table {block.role}".strip()}">{table}</div>'


def _html_span(span: Span, plain: str, printer: SpanPrinter) -> str:
    if isinstance(span, Marked):
        head, part, tail = (escape(printer.plain(text)) for text in printer.around_mark(span, printer.syntax))
        return f"<code>{head}<mark>{part}</mark>{tail}</code>"
    text = escape(plain)
    return text if isinstance(span, str | CharSet) else f"<code>{text}</code>"
