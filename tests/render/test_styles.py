"""Users' text stays text, and tables keep their shape, in every style."""

import re

import pytest
from wcwidth import wcswidth

import regalg
from regalg.api.working import working
from regalg.core.charset import CharSet
from regalg.options import Style, choices
from regalg.render.blocks import Code, Sentence, Table
from regalg.render.span_printer import SpanPrinter
from regalg.render.working import render_automaton, render_working
from tests.render.samples import AWKWARD_NAMES, Html, awkward, compile_latex, needs_pdflatex


def test_text_lines_up_with_wide_characters():
    lines = render_working(
        [Table(["state", "x"], [["日本語です", "x"], ["e\u0301", "x"]])], "text"
    ).splitlines()
    assert [wcswidth(line) for line in lines] == [13, 13, 13]


@pytest.mark.parametrize("style", choices(Style))
def test_control_characters_are_spelt_out(style):
    names = ["\x1b[2J", "a\rb\u202e\ud800"]
    nfa = regalg.NFA.build(names, names[:1], names[1:], [(names[0], "\x07", names[1])])
    for method in ("subset", "minimize", "elimination", "kleene"):
        text = working(nfa, method).to_string(style)
        assert text.replace("\n", "").isprintable()
        assert "x1b" in text


def test_markdown_escapes_text_and_fences_code():
    table = Table(["<b>", "a|b"], [["*x* \\ &amp;", Code("`a|b")]])
    assert render_working([table], "markdown").splitlines() == [
        r"| &lt;b&gt; | a\|b |",
        "|---|---|",
        r"| \*x\* \\ &amp;amp; | `` `a\|b `` |",
    ]


def test_html_keeps_names_as_text():
    page = Html(render_automaton(awkward(), "html"))
    assert set(page.tags) == {"div", "table", "thead", "tbody", "tr", "th", "td"}
    assert set(AWKWARD_NAMES[1:-1]) <= set(page.texts)


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (["b", None, "a"], "ε,a,b"),
        (list("0123456789"), "[0-9]"),
        ([",", "a"], "[,],a"),
        (["ε"], "\\ε"),
        ([" ", "\n"], "\\n,␣"),
    ],
)
def test_parallel_edges_get_one_label(labels, expected):
    assert SpanPrinter().edge_label(label and CharSet.of(label) for label in labels) == expected


@needs_pdflatex
def test_latex_compiles_for_any_name_and_letter(tmp_path):
    characters = "".join(map(chr, [*range(0x180), *range(0x391, 0x3CA), 0x2081, 0x2192, 0x1F600]))
    names = [*AWKWARD_NAMES, *characters, "", "!`--''"]
    blocks = [Table(["text", "code", "term"], [[name, Code(name), _word(name)] for name in names])]
    blocks += [Sentence(CharSet.of(characters[::2])), Sentence(_word(characters).star())]
    log = compile_latex(render_working(blocks, "latex"), tmp_path)
    assert int(re.search(r"\((\d+) pages", log)[1]) > 5


def _word(text):
    return regalg.parse(re.escape(text), syntax="python")


@needs_pdflatex
@pytest.mark.parametrize(
    ("subject", "method"),
    [
        (awkward(), "minimize"),
        (awkward(), "elimination"),
        (awkward(), "check"),
        ("(a+b)*abb", "kleene"),
        ("(ε+a)*(a+a)+∅b", "simplify"),
        ("+".join("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"), "subset"),
        (re.compile(r"[^\\%]\d{2,}|\$_#~"), "derivative"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isalpha() else "",
)
def test_latex_working_fits_the_page(subject, method, tmp_path):
    assert "Overfull \\hbox" not in compile_latex(working(subject, method).to_string("latex"), tmp_path)


@needs_pdflatex
def test_latex_takes_a_cell_longer_than_a_page(tmp_path):
    table = Table(["edge", "expression"], [["x" * 5_000, regalg.parse("(ab+c)*d" * 5_000)]])
    assert "Overfull" not in compile_latex(render_working([table], "latex"), tmp_path)
