"""Ports, judged by running the source and the result in their own engines."""

import random
from collections import Counter

import pytest

import regalg
from regalg.notations.dialects.printer import Spelt
from regalg.notations.python.parser import parse_pattern
from regalg.porting import lookaround, porter, proof, shortening
from tests.dialects.differential import PORTS, compare_ports, judge_ports
from tests.support.cli import run
from tests.support.oracle import words_up_to

PASSWORD = r"^(?=.*\d)(?=.*[a-z])(?=.*[A-Z])(?!.*-).{8,}$"


@pytest.mark.parametrize(("source", "targets"), PORTS)
def test_random_ports_do_what_they_promise(source, targets):
    tally, faults = compare_ports(source, targets, random.Random(3), 40)
    assert faults == []
    assert tally["texts"] > 250


@pytest.mark.parametrize(
    ("syntax", "pattern", "to", "result", "keeps"),
    [
        ("json-schema", "^(?!-)[a-z-]+$", "re2,rust", "^[a-z][a-z-]*$", "groups"),
        ("json-schema", r"^(?<n>(?!0)\d+)-(b|a)$", "re2", r"^(?P<n>[1-9]\d*)-(b|a)$", "groups"),
        ("json-schema", r"^(?!0)(\d+)(?<!1)$", "re2", r"^([2-9]|[1-9]\d*[02-9])$", "groups"),
        ("json-schema", "^(?=.{1,19}$)[a-z][a-z0-9]*$", "re2", "^[a-z][a-z0-9]{0,18}$", "groups"),
        ("json-schema", r"(?<!\d)1(?!\d)", "re2", r"(?:^|\D)1(?:\D|$)", "strings"),
        ("json-schema", "^a{1,1500}$", "go", "^a{1,1000}a{0,500}$", "strings"),
        ("json-schema", r"^\d+\b$", "python", r"^[0-9]+(?a:\b)\Z", "groups"),
        ("json-schema", "(?<=a|bb)0", "python", "(?:(?<=a)|(?<=bb))0", "groups"),
        ("json-schema", "(?<=^a+)0", "python", "^a+0", "strings"),
        ("json-schema", "^.$", "json-schema,re2", r"^[^\p{Zl}\p{Zp}\n\r]$", "groups"),
        ("json-schema", r"^[\p{Script=Greek}_-]$", "re2", r"^[\p{Greek}_-]$", "groups"),
        ("json-schema", "^[A-Za-z_-]$", "html", r"^[A-Za-z_\-]$", "groups"),
        ("json-schema", "^.$", "re2", r"^[^\n\r\x{2028}\x{2029}]$", "groups"),
        ("python", r"\bab\b", "javascript", r"(?<![\p{L}\p{N}_])ab(?![\p{L}\p{N}_])", "groups"),
        ("python", r"[0-9]+\b(?!\.)", "re2", r"[0-9]+(?:[^\p{L}\p{N}_.]|$)", "strings"),
        ("python", "^a$", "re2", r"^a\n?$", "strings"),
        ("python", r"[\w.]", "re2", r"[\p{L}\p{N}._]", "groups"),
        ("python", r"^[0-9]++\.", "re2", r"^[0-9]+\.", "groups"),
        ("python", r"^(?>a|ab)0", "re2", "^a0", "groups"),
        ("python", r"([ab])0\1", "re2", "(?:(b)0b|(?:a)0a)", "spans"),
        ("python", r"(?i)(?P<x>[ab]+)-\1", "python", r"(?i)(?P<x>[ab]+)-\1", "groups"),
        ("python", r"(?a)(\w+)-\1", "javascript", r"(\w+)-\1", "groups"),
        ("re2", r"\Qa.\E[[:digit:]]\z", "javascript", r"a\.\d$", "groups"),
        ("javascript", "/^.{2}$/", "re2", None, None),
        ("javascript", "/^[^a]*😀$/", "re2", "^[^a]*😀$", "groups"),
    ],
)
def test_what_a_maintainer_would_write(syntax, pattern, to, result, keeps):
    found = regalg.port(pattern, to.split(","), syntax=syntax)
    assert (found.regex, found.keeps) == (result, keeps)
    texts = words_up_to(4, "ab01-\n")
    cases = [(pattern.strip("/"), "", texts, found)] * bool(found)
    assert judge_ports(syntax, to.split(","), cases, Counter()) == []


@pytest.mark.parametrize("pattern", [r"^[A-Za-z0-9\-_]{1,}(\.json)?$", "(?<year>[0-9]{4})", "^(a*)?$"])
def test_a_pattern_that_is_right_comes_back_unchanged(pattern):
    assert run("port", pattern, "--syntax", "json-schema", "--to", "re2,rust").out == pattern + "\n"


def test_password_rules_are_split():
    refused = run("port", PASSWORD, "--syntax", "json-schema", "--to", "re2")
    assert (refused.code, refused.out) == (
        1,
        "no port: one pattern would be huge; --split gives a few short ones\n",
    )
    (answer,) = run("port", PASSWORD, "--syntax", "json-schema", "--to", "re2", "--split", "--json").objects
    assert (answer["regex"], answer["all"][1:], answer["none"]) == (None, [r"\d", "[a-z]", "[A-Z]"], ["-"])
    rng, found = random.Random(1), regalg.port(PASSWORD, "re2", syntax="json-schema", split=True)
    texts = ["".join(rng.choices("aaAA11-\n", k=rng.randrange(6, 10))) for _ in range(500)]
    assert judge_ports("json-schema", ["re2"], [(PASSWORD, "", texts, found)], Counter()) == []


def test_a_host_name_is_split_at_its_length():
    source = r"^(?=.{1,253}$)((?!-)[a-z0-9-]{1,63}(?<!-)\.)+[a-z]{2,}$"
    found = regalg.port(source, "rust", syntax="json-schema", split=True)
    assert found.all[0] == r"^((?:[a-z0-9][a-z0-9-]{0,61})?[a-z0-9]\.)+[a-z]{2,}$"


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        (r"^(?=.{1,254}$)(^([a-z]{1,9}\.)+[a-z]+$)", (r"(^([a-z]{1,9}\.)+[a-z]+$)", "(?s)^.{1,254}$")),
        (r"(?=^.{8,30}$)(?=.*\d)(?=.*[a-z]).*$", ("(?s)^.{8,30}$", r"\d", "[a-z]")),
        (r"\b(?!00)[0-9]{2}(?![0-9])", (r"\b(?:0[1-9]|[1-9][0-9])(?:\D|$)",)),
    ],
)
def test_nothing_is_said_twice(source, wanted):
    assert regalg.port(source, "re2", syntax="json-schema", flags="s", split=True).all == wanted


def test_unicode_classes_come_with_the_way_to_avoid_them():
    assert "--flags a" in run("port", r"\d", "--to", "re2").err
    assert not run("port", r"\d", "--to", "re2", "--flags", "a").err


def test_repeated_targets_add_up():
    assert run("port", r"^(?!a)[a-c]\Z", "--to", "go", "--to", "javascript").out == "^[bc]$\n"


def test_a_pattern_too_large_as_a_whole_points_to_a_split():
    found = regalg.port(r"^(?!aws:)[\p{L}\p{N}_:]{1,128}$", ["go", "rust"], syntax="json-schema")
    assert "--split" in found.reason


def test_the_mode_goes_into_the_pattern():
    assert [regalg.port("a|b", "re2", mode=mode).regex for mode in ("fullmatch", "match", None)] == [
        "^(?:a|b)$",
        "^(?:a|b)",
        "a|b",
    ]


def test_javascript_gets_its_flags_beside_the_text():
    (answer,) = run("port", "(?i)ab.", "--to", "javascript", "--json").objects
    assert (answer["regex"], answer["flags"]) == (r"ab[^\n]", "iu")
    assert run("port", "(?i)a/.", "--to", "javascript").out == "/a\\/[^\\n]/iu\n"


def test_what_is_not_kept_is_said_or_refused():
    assert "but not with the same spans: on 'ab'" in run("port", "a(?=b)", "--to", "re2").err
    done = run("port", "a(?=b)", "--to", "re2", "--same", "spans")
    assert (done.code, done.out) == (1, "no port: the best pattern found keeps only the strings\n")


@pytest.mark.parametrize(
    ("pattern", "to", "reason"),
    [
        (r"(\w+) \1", "re2", "backreference"),
        (r"(a)?(?(1)b)", "javascript", "conditional"),
        (r"a\Z", "python,re2", "the end of the text"),
        (r"\w{190}", "rust", "may compile to more"),
    ],
)
def test_no_port_comes_with_its_reason(pattern, to, reason):
    done = run("port", pattern, "--to", to)
    assert (done.code, reason in done.out) == (1, True)


def test_a_wrong_rewriting_is_not_returned(monkeypatch):
    monkeypatch.setattr(
        lookaround, "_with_length_folded", lambda items: [i for i in items if not i.parts or i.high != 1]
    )
    assert not regalg.port("^(?!-)[a-z-]+$", "re2", syntax="json-schema")


@pytest.mark.parametrize("wrong", [["^.{8,}$", r"\d"], ["^a", r"\d", "[a-z]"]])
def test_a_wrong_split_is_not_proved(wrong):
    source = regalg.read(r"^(?=.*\d)(?=.*[a-z]).{8,}$", syntax="json-schema").pattern
    targets = [porter.DIALECTS["json-schema"]]
    prover = proof.Prover(source, "search", targets, porter.SURROGATES)
    assert prover.kept(list(map(Spelt, wrong))) is None
    assert prover.kept(list(map(Spelt, ["^.{8,}$", r"\d", "[a-z]"]))).level == "strings"


def test_a_wrong_way_back_from_python_is_not_returned(monkeypatch):
    arguments = "simplify", "[0-9][0-9]*", "--syntax", "re2"
    assert run(*arguments).out in ("[0-9]+\n", "\\d+\n")
    monkeypatch.setattr(shortening, "parse_pattern", lambda _: parse_pattern("a"))
    assert run(*arguments).out == "[0-9][0-9]*\n"
