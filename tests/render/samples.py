"""Automata and tools that the tests of rendering share."""

import shutil
import subprocess
from html.parser import HTMLParser

import pytest

import regalg

AWKWARD_NAMES = [
    "<b>",
    '"',
    "\\",
    "%",
    "</script>",
    "&amp;",
    "\\N",
    "$x_1^#$",
    "[~]",
    "*`|'",
    "{",
    "日本",
    "q₀",
]
AWKWARD_LETTERS = '<"\\%&$_#^~{|日'

needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not on PATH")


def automaton(edges, start, accept):
    """From the books' `state letter state` lists."""
    triples = [edge.split() for edge in edges.split(",")]
    states = sorted({state for source, _, target in triples for state in (source, target)})
    states.sort(key=lambda state: state != start)
    return regalg.NFA.build(states, [start], accept.split(), triples)


def awkward():
    """A chain of awkward names, with a loop on the last."""
    names = AWKWARD_NAMES
    edges = zip(names, AWKWARD_LETTERS, [*names[1:], names[-1]], strict=True)
    return regalg.NFA.build(names, names[:1], names[-1:], edges)


def compile_latex(document, folder):
    """The log of a run of pdflatex that must succeed."""
    (folder / "document.tex").write_text(document, encoding="utf-8")
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "document.tex"]
    finished = subprocess.run(command, cwd=folder, capture_output=True, timeout=120, check=False)
    log = (folder / "document.log").read_text(encoding="latin-1")
    assert finished.returncode == 0, log[-1500:]
    assert "Missing character" not in log
    return log


class Html(HTMLParser):
    """A page's tags, attributes and pieces of text."""

    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.texts = [], [], []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.texts.append(data)
