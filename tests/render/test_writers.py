import pytest
from markdown_it import MarkdownIt

from regalg.render.blocks import Code, Sentence
from regalg.render.span_printer import SpanPrinter
from regalg.render.working import as_markdown, code_block


@pytest.mark.parametrize("text", ["a", " a ", "  ", "`a", "a``b", "```"])
def test_code_survives_markdown(text):
    _, inline, _ = MarkdownIt().parse(as_markdown(Sentence(("x ", Code(text))), SpanPrinter()))
    assert inline.children[1].content == text
    (fence,) = MarkdownIt().parse(code_block(f"{text}\nb"))
    assert fence.content == f"{text}\nb\n"
