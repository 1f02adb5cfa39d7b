"""Reading other engines' patterns, judged by those engines."""

import pickle
import random
import re

import pytest

import regalg
from regalg.notations.dialects.parser import parse_in
from regalg.notations.dialects.table import DIALECTS, flags_named
from tests.dialects.differential import compare, random_pattern, random_texts, spans_by_regalg
from tests.dialects.engines import search_in
from tests.support.cli import EXAMPLES, run
from tests.support.corpora import needs_shared, rows

READERS = [("javascript", ""), ("javascript", "u"), ("javascript", "v"), ("re2", ""), ("rust", "")]


@pytest.mark.parametrize(("name", "flag"), READERS)
def test_random_patterns_are_refused_and_matched_as_the_engine_does(name, flag):
    tally, faults = compare(name, flag, random.Random(1), 400)
    assert faults == []
    assert min(tally["read"], tally["refused"]) > 3 * tally["not supported"]


@needs_shared
@pytest.mark.parametrize(("name", "flag"), READERS)
def test_the_recorded_facts(name, flag):
    agreed = 0
    for row in rows("examples/engines.jsonl"):
        expected = row["search"][f"{name}-{flag}" if flag else name]
        try:
            pattern = parse_in(DIALECTS[name], row["pattern"], flags_named(row["flags"] + flag))
            spans = spans_by_regalg(pattern, pattern.has_units, [row["text"]])
        except regalg.ParseError:
            assert expected == "error", row
        except regalg.UnsupportedError:
            continue
        else:
            # RE2 and Rust are taken to have the newest Unicode.
            is_new = row["pattern"] == r"\p{L}" and row["text"] > "\U00010000"
            assert not spans or is_new or expected in ("n/a", spans[0] and spans[0][0]), row
        agreed += 1
    assert agreed > 100


@pytest.mark.parametrize(
    ("syntax", "pattern", "column", "words"),
    [
        ("re2", "ab(?=c)", 3, "no lookaround"),
        ("go", "a(?:b{40}){30}", 11, "count over 1,000"),
        ("re2", "a++", 3, "no possessive"),
        ("rust", r"a(b)\1", 5, "no backreferences"),
        ("rust", r"\w{1000}", 1, "compiles to more"),
        ("rust", "(" * 300 + ")" * 300, 1, "250 deep"),
        ("json-schema", r"a\-b", 2, "u flag"),
        ("html", "[a-z_-]", 7, "v flag"),
        ("javascript", "😀(?i)a", 2, r"opens with \(\?i\)"),
    ],
)
def test_a_refusal_has_its_place(syntax, pattern, column, words):
    with pytest.raises(regalg.ParseError, match=f"column {column}: .*{words}"):
        regalg.parse(pattern, syntax=syntax)
    assert search_in(syntax, [(pattern, "", [])]) == [None]


def test_two_engines_disagree_on_the_witness():
    (answer,) = run(
        "equiv", "^ok$", "^ok$", "--syntax", "json-schema", "--right-syntax", "python", "--json"
    ).objects
    found = [search_in(name, [("^ok$", "", [answer["witness"]])])[0][0] for name in ("json-schema", "python")]
    assert (found[0], bool(found[1])) == (None, True)


def test_across_engines_no_text_has_a_surrogate():
    assert regalg.equivalent(re.compile(r"[^\ud800-\udfff]"), regalg.read("(?s).", syntax="re2"))
    assert not regalg.equivalent(re.compile(r"[^\ud800-\udfff]"), re.compile("(?s)."))


def test_javascript_without_u_counts_code_units():
    assert [run("match", "--syntax", "javascript", dots, "😀").code for dots in (".", "..", "/./u")] == [
        1,
        0,
        0,
    ]


@pytest.mark.parametrize(
    ("syntax", "pattern", "options", "words"),
    [
        ("re2", "(?:a*|b)*", ["--same", "spans"], "loop that can be empty"),
        ("javascript", "(?:(a)|b)+", ["--same", "groups"], "forgets"),
        ("javascript", "(?<=(a))", ["--same", "groups"], "from the right"),
        ("rust", "a*", ["--same", "spans", "--mode", "finditer"], "after an empty match"),
        ("javascript", r"(a)?\1", [], "surely matched"),
    ],
)
def test_where_the_engine_s_rule_is_not_known_it_says_so(syntax, pattern, options, words):
    done = run("equiv", pattern, pattern, "--syntax", syntax, *options)
    assert (done.code, words in done.err) == (2, True)


def test_javascript_s_loops_are_not_python_s():
    same = ["equiv", "(?:a*|b)*", "[ab]*", "--same", "spans", "--syntax"]
    assert [run(*same, syntax).code for syntax in ("javascript", "python")] == [0, 1]


def test_a_literal_is_read_with_a_note():
    done = run("match", "/^ab$/i", "AB")
    assert (done.code, "JavaScript literal" in done.err) == (0, True)
    assert run("match", "/usr/img", "/usr/img").code == 0
    assert run("simplify", r"/(?:a|b)\d\d*\//i").out == "/[ab]\\d+\\//i\n"


def test_python_s_refusal_names_the_dialects_that_take_it():
    assert "valid with --syntax re2, rust or javascript" in run("words", r"\p{Lu}").err
    assert "valid with" not in run("words", r"\d(").err


def test_the_library_takes_flags_as_letters_and_a_schema_s_mode():
    assert regalg.parse("a", syntax="json-schema", flags="i").matches("xAx")
    assert not regalg.read("a", syntax="json-schema", mode="fullmatch").matches("xa")
    found = regalg.read("/a./su", syntax="javascript")
    assert pickle.loads(pickle.dumps(found)) == found
    with pytest.raises(regalg.RegalgError, match="re2 has no flag x"):
        regalg.parse("a", syntax="re2", flags="x")


def test_cost_speaks_only_of_the_engines_that_it_knows():
    assert run("cost", "(a+)+$", "--syntax", "rust").out.startswith("linear: Rust's regex does not backtrack")
    assert run("cost", "/(a+)+$/").code == 2


@pytest.mark.parametrize("syntax", ["javascript", "json-schema", "html", "re2", "rust"])
def test_answers_are_in_the_dialect(syntax):
    rng, cases = random.Random(2), []
    for _ in range(12):
        a, b = (random_pattern(rng, ["(", "(?:"], depth=1) for _ in "ab")
        try:
            left, right = (regalg.read(text, syntax=syntax) for text in (a, b))
        except regalg.UnsupportedError:
            continue
        results = [(regalg.simplify(left, effort="fast"), left.term)]
        results += [(regalg.combine("minus", left, right, effort="fast"), left.term - right.term)]
        for result, term in results:
            pattern = result.pattern or regalg.read(result.text, syntax=syntax).pattern
            whole = pattern.text if syntax in ("json-schema", "html") else f"^(?:{pattern.text})$"
            cases.append((whole, "u" * bool(pattern.flags), random_texts(rng, 30), term))
    for (text, _, texts, term), found in zip(cases, search_in(syntax, [c[:3] for c in cases]), strict=True):
        assert list(map(bool, found)) == list(map(term.matches, texts)), text


def test_simplifying_keeps_the_author_s_classes_and_groups():
    assert regalg.simplify(r"\p{L}\p{L}*|\d|\d", syntax="rust").text in (r"\p{L}+|\d", r"\d|\p{L}+")
    assert (
        regalg.simplify(r"(?<n>\d\d*)(?:a|b|a)", syntax="javascript", same="groups").text == r"(?<n>\d+)[ab]"
    )
    assert run("regex", EXAMPLES / "ends-in-abb.jff", "--to", "json-schema").out == "^[ab]*abb$\n"
