import sys
from xml.etree import ElementTree

import regalg
from regalg.api.working import working
from regalg.render.notebook import mimebundle
from tests.render.samples import Html, awkward


def test_a_term_is_mathematics():
    assert mimebundle(regalg.parse("(ε+a)b*")) == {"text/latex": r"$(\varepsilon+a)b^{*}$"}
    assert mimebundle(regalg.parse("ab*" * 5_000)) == {}


def test_an_automaton_is_a_picture():
    picture = ElementTree.fromstring(mimebundle(awkward())["image/svg+xml"])
    assert "</script>" in [text.text for text in picture.findall(".//{*}text")]


def test_an_automaton_that_cannot_be_drawn_is_a_table(monkeypatch):
    assert "<td>q149</td>" in mimebundle(regalg.derivative_dfa(regalg.parse("a^{150}")))["text/html"]
    monkeypatch.setenv("PATH", "")
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    assert "table" in Html(mimebundle(awkward())["text/html"]).tags


def test_steps_are_tables():
    assert "<td>{0,1,2,4,7}</td>" in working("(a|b)*abb", "subset")._repr_mimebundle_()["text/html"]
