"""No form of simplify gives a pattern that is slower than its input, and its note tells what else changed."""

import pytest

import regalg
from regalg.notations.python.costs import analyse_cost
from regalg.notations.python.parser import parse_pattern
from regalg.rewriting.referee import Referee
from tests.support.cli import run


def degrees(text):
    return [growth.degree for growth in analyse_cost(parse_pattern(text)).growths()]


def is_no_slower(result, source):
    return all(new <= old for new, old in zip(degrees(result), degrees(source), strict=True))


def simplified(*arguments):
    return run("simplify", *arguments).out.strip()


@pytest.mark.parametrize(
    ("arguments", "reference", "expected"),
    [
        ([r"\d+|\d*\.\d+"], None, r"(\d*\.)?\d+"),
        ([r"(?:\w{2,}\.)*(?:\w{2,})?(?:!|!)", "--effort", "max"], None, r"(\w\w+\.)*(\w\w+)?!"),
        ([r"(?<!%)(?:%%)*%(?:s|d)"], None, r"(?<!%)(%%)*%[ds]"),
        (["(aaa*b)*(aaa*)?"], None, "(aaa*b)*(aaa*)?"),
        (["(aaa*b)*(ε+aaa*)", "--to", "python"], "(aa+b)*(aa+)?", "(aa+b)*(aa+)?"),
        ([r"^(?=.*a)(?=.*b)[abc]*x", "--plain"], None, "^c*(a[ac]*b|b[bc]*a)[a-c]*x"),
    ],
)
def test_the_result_is_the_best_that_is_no_slower(arguments, reference, expected, monkeypatch):
    reference = reference or arguments[0]
    assert simplified(*arguments) == expected
    assert is_no_slower(expected, reference)
    monkeypatch.setattr(Referee, "is_no_slower", lambda *_: True)
    assert not is_no_slower(simplified(*arguments), reference)


def test_a_term_prints_no_slower():
    source = r"\d+|\d*\.\d+"
    result = regalg.simplify(regalg.parse(source, syntax="python"), syntax="python").to_string("python")
    assert len(result) < len(source)
    assert is_no_slower(result, source)


def test_the_steps_end_in_the_guarded_result():
    (answer,) = run("simplify", r"(?:\d+|\d*\.\d+)(?:px|pt)", "--steps", "--json", "--effort", "fast").objects
    assert answer["steps"][-1]["regex"] == answer["regex"] == r"(\d*\.)?\d+p[tx]"


def test_the_steps_end_in_the_anchor_that_a_plain_result_gains():
    (answer,) = run("simplify", "^(?=.*a)[ab]*c", "--plain", "--steps", "--json").objects
    assert answer["steps"][-1]["regex"] == answer["regex"] == "^b*a[ab]*c"


def test_the_steps_stop_at_the_last_expression_that_is_no_slower():
    (answer,) = run("simplify", "(aaa*b)*(ε+aaa*)(c+c)", "--to", "python", "--steps", "--json").objects
    last = regalg.parse(answer["steps"][-1]["regex"])
    assert last.to_string("python") == answer["regex"] == "(aa+b)*(aa+)?c"


def test_a_search_that_was_slow_already_is_not_called_slower():
    note = run("simplify", r"\b(?:x\d+y)\b|x.*z$").err
    assert ("anchors" in note, "slower" in note) == (True, False)


def test_where_the_cost_is_unknown_no_step_adds_ambiguity(monkeypatch):
    monkeypatch.setattr("regalg.rewriting.referee.analyse_cost", lambda pattern, _: analyse_cost(pattern, 1))
    assert simplified(r"\d{1,}|\d*\.\d+") == r"\d+|\d*\.\d+"


@pytest.mark.parametrize(
    ("source", "expected"),
    [(r"(\d++)(?:x|x)\.{1}", r"\d++x\."), (r"(?>a|ab)(?:c)b?", "acb?"), ("a*+a", "a*+a")],
)
def test_atomic_parts_keep_their_meaning(source, expected):
    assert simplified(source, "--syntax", "python") == expected


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        (["a|ab"], "prefers other matches"),
        (["ab|ac"], "has more captures"),
        (["a|ab", "--syntax", "python"], "prefers other matches"),
        ([r"\d-\d-\d-\d-\d-"], "has more captures"),
        ([r"^\d+x$"], "is slower to search with"),
    ],
)
def test_the_note_tells_what_changed(arguments, told):
    note = run("simplify", *arguments).err
    assert (told in note, "--same groups" in note, note.count("\n")) == (True, True, 1)


@pytest.mark.parametrize("arguments", [["(a|b)*(a|b)*"], ["cat|car", "--syntax", "python"], ["a+ab"]])
def test_there_is_no_note_where_nothing_else_changed(arguments):
    assert "--same" not in run("simplify", *arguments).err
