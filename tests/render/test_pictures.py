import os
import re
import shlex
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import regalg
from regalg.api.saving import draw
from regalg.cli.main import run
from regalg.notations.reading import read
from tests.render.samples import AWKWARD_LETTERS, AWKWARD_NAMES, awkward, compile_latex, needs_pdflatex

DOCS = Path(__file__).resolve().parents[2] / "docs"


@pytest.fixture
def drawn(tmp_path):
    def read_back(subject, ending, **options):
        draw(subject, tmp_path / f"picture{ending}", **options)
        return (tmp_path / f"picture{ending}").read_bytes()

    return read_back


def groups(svg, kind):
    return [g for g in ElementTree.fromstring(svg).findall(".//{*}g") if kind in g.get("class", "").split()]


def labels(svg, kind):
    texts = ("\n".join(text.text for text in g.findall("{*}text")) for g in groups(svg, kind))
    return sorted(filter(None, texts))


def dfa(text, syntax="textbook"):
    return regalg.derivative_dfa(regalg.parse(text, syntax=syntax))


def test_a_picture_is_as_in_the_books(drawn):
    svg = drawn(dfa("(a+b)c*"), ".svg")
    assert labels(svg, "edge") == ["a,b", "c"]
    assert len(groups(svg, "edge")) == 3
    (start,), (end,) = (groups(svg, state)[0].findall("{*}ellipse")[:1] for state in ("s0", "s1"))
    assert float(start.get("cx")) < float(end.get("cx"))
    assert [len(groups(svg, state)[0].findall("{*}ellipse")) for state in ("s0", "s1")] == [1, 2]


def test_classes_are_compact(drawn):
    assert labels(drawn(dfa(r"\w[a-z].\.", "python"), ".svg"), "edge") == ["[.]", r"[^\n]", "[a-z]", r"\w"]


def test_annotations_and_captions(drawn):
    subsets = regalg.thompson("a*").determinize()
    assert labels(drawn(subsets, ".svg", annotate=True), "node") == ["A\n{0,1,3}", "B\n{1,2,3}"]
    svg = drawn(dfa("a|b"), ".svg", annotate=True, captions={1: "NAME"}, syntax="python")
    assert labels(svg, "node") == ["q0\n[ab]", "q1\nNAME"]


def test_a_parse_tree_has_a_node_for_each_occurrence(drawn):
    assert labels(drawn(read("(a+a)*b?").tree, ".svg"), "node") == sorted("·*+aa?b")
    assert labels(drawn(regalg.parse("(ab)*c+ab"), ".svg"), "node") == sorted("+*···aabbc")


@pytest.mark.parametrize(
    ("ending", "opening"), [(".png", b"\x89PNG"), (".PDF", b"%PDF"), (".dot", b"digraph")]
)
def test_the_ending_picks_the_format(drawn, ending, opening, capfd):
    assert drawn(awkward(), ending).startswith(opening)
    assert capfd.readouterr() == ("", "")


def test_labels_stay_text_in_svg(drawn):
    svg = drawn(awkward(), ".svg")
    assert labels(svg, "node") == sorted(AWKWARD_NAMES)
    assert labels(svg, "edge") == sorted(
        {"_": "[_]", "\\": "\\\\"}.get(letter, letter) for letter in AWKWARD_LETTERS
    )


def test_labels_stay_text_in_mermaid(drawn):
    found = re.findall(r's\d+\(+"([^"<>\\%`&]*)"\)+$', drawn(awkward(), ".mmd").decode(), re.MULTILINE)
    assert [re.sub(r"#(\d+);", lambda code: chr(int(code[1])), label) for label in found] == AWKWARD_NAMES


@needs_pdflatex
def test_tikz_compiles(drawn, tmp_path):
    compile_latex(drawn(awkward(), ".tex", captions={0: "[%]"}).decode(), tmp_path)
    pictures = "\n".join(drawn(subject, ".tikz").decode() for subject in (dfa("∅"), read("a⁺∩~b^{2,}").tree))
    opening = r"\documentclass{article}\usepackage{amsmath,tikz}\begin{document}"
    compile_latex(opening + pictures + r"\end{document}", tmp_path)


def test_too_large_is_refused_until_forced(drawn, tmp_path):
    for subject in (dfa("a^{150}"), regalg.parse("ab" * 60)):
        with pytest.raises(regalg.LimitError, match="--force, or force=True"):
            drawn(subject, ".svg")
    assert not list(tmp_path.iterdir())
    assert len(labels(drawn(dfa("a^{150}"), ".svg", force=True), "node")) == 151


def test_an_unknown_ending_is_refused(drawn):
    with pytest.raises(regalg.RegalgError, match=r"\.svg, \.png"):
        drawn(dfa("a"), ".bmp")


def test_without_graphviz_the_error_says_what_to_install(drawn, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    with pytest.raises(regalg.RegalgError, match="pip install pygraphviz"):
        drawn(dfa("a"), ".svg")
    assert drawn(dfa("a"), ".mmd").startswith(b"flowchart LR")


@pytest.mark.skipif(os.name != "posix", reason="the stand-in for dot is a shell script")
def test_dot_on_the_path_comes_first(drawn, tmp_path, monkeypatch):
    program = tmp_path / "dot"
    program.write_text('#!/bin/sh\ncat > /dev/null\necho "$@"\n')
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    assert b"-Tsvg" in drawn(dfa("a"), ".svg")
    program.write_text("#!/bin/sh\ncat > /dev/null\nexit 1\n")
    with pytest.raises(regalg.RegalgError, match="Graphviz could not draw"):
        drawn(dfa("a"), ".svg")


def test_the_manuals_picture_is_what_its_command_draws(tmp_path, monkeypatch):
    command = re.search(
        r"regalg (dfa .*minimal-dfa\.svg)", (DOCS / "pictures.md").read_text(encoding="utf-8")
    )
    monkeypatch.chdir(tmp_path)
    assert run(shlex.split(command[1])) == 0
    fresh, kept = ((folder / "minimal-dfa.svg").read_bytes() for folder in (tmp_path, DOCS / "images"))
    for kind in ("node", "edge"):
        assert labels(fresh, kind) == labels(kept, kind)
    # Its own background keeps it legible on a dark page.
    assert b'<polygon fill="white"' in kept
