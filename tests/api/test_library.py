"""Expressions go wherever terms do, and the library's results are the commands'."""

import copy
import operator
import pickle
import re
from itertools import islice, product

import pytest

import regalg
from regalg import parse, read
from tests.support.cli import run
from tests.support.corpora import needs_shared, real_patterns, rows

A, B = "a+a+ab*", "(a+b)*b"


@pytest.mark.parametrize("name", ["or_", "and_", "sub", "xor", "mul"])
def test_operators_mix_expressions_and_terms(name):
    combine = getattr(operator, name)
    for left, right in product((read, parse), repeat=2):
        assert combine(left(A), right(B)) is combine(parse(A), parse(B))


@pytest.mark.parametrize(
    "use",
    [
        lambda r: (~r, r**2, r.star(), r.derivative("a"), r.matches("ab"), r.nullable, r.size),
        lambda r: (r.to_string(), r.to_string("python"), r.to_string("latex", alphabet="ab")),
        lambda r: [ask(r, parse(B)) for ask in (regalg.equivalent, regalg.is_subset, regalg.is_disjoint)],
        lambda r: (regalg.is_empty(r), str(regalg.antimirov(r)), str(regalg.derivative_dfa(r))),
        lambda r: (list(regalg.words(r, up_to=3)), str(regalg.working(r, "derivative"))),
        lambda r: regalg.grade(r, {"s1": "ab*", "s2": "a"}).marks,
    ],
)
def test_an_expression_gives_what_its_term_does(use):
    assert use(read(A)) == use(parse(A))


def test_an_expression_is_followed_as_written(tmp_path):
    assert len(regalg.thompson(read("a+a")).states) == 6
    regalg.draw(read("a|a", syntax="python"), tmp_path / "tree.mmd")
    assert (tmp_path / "tree.mmd").read_text().count('("a")') == 2
    regalg.explain(read("a + a"), parse("a"), path=tmp_path / "why.html")
    assert "<code>a + a</code>" in (tmp_path / "why.html").read_text("utf-8")


@pytest.mark.parametrize("alphabet", [None, "abc"])
def test_the_answers_share_the_alphabet_of_the_reference(alphabet):
    assert regalg.grade(read("Σ*a", alphabet=alphabet), {"s1": "Σ*a"}).marks[0].status == "correct"


def test_a_pattern_as_the_reference_makes_the_answers_patterns():
    report = regalg.grade(read("a+", syntax="python", mode="search"), {"s1": "a", "s2": "a+b"})
    assert [mark.status for mark in report.marks] == ["correct", "wrong"]


@pytest.mark.parametrize(
    "expression",
    [
        read("(" * 600 + "a" + ")*b" * 600),
        read("Σa", alphabet="ab"),
        read(r"\w+", syntax="python", alphabet="ab"),
        read(re.compile("^a", re.I), mode="search"),
        read("a+b", syntax="auto"),
    ],
    ids=lambda expression: expression.text[:8],
)
def test_expressions_survive_pickling(expression):
    for twin in (pickle.loads(pickle.dumps(expression)), copy.deepcopy(expression)):
        assert (twin, hash(twin), twin.notes) == (expression, hash(expression), expression.notes)


def assert_same_as_the_command(text, **options):
    flags = [f"--{name}={value}" for name, value in options.items()]
    done = run("simplify", "--json", "--no-files", "--effort=fast", *flags, "--", text)
    try:
        source = read(text, **{"syntax": "auto", **options})
    except regalg.RegalgError:
        assert done.code > 1
        return
    result = regalg.simplify(source, effort="fast")
    assert (result.text, result.minimal) == (done.objects[0]["regex"], done.objects[0]["minimal"])
    assert "".join(f"note: {note}\n" for note in result.notes) == done.err
    assert regalg.equivalent(result, source)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (r".*\b(catfish|catnap)\b.*", {}),
        (r"^(a+?)b", {"mode": "search"}),
        ("a|b|a?", {}),
        ("a|b|a?", {"syntax": "textbook"}),
        ("a+a*", {}),
        ("Σ*+~(ab)", {}),
        ("~(a*)&Σ*", {"alphabet": "abc"}),
        ("()", {"syntax": "python"}),
    ],
)
def test_simplify_gives_what_the_command_prints(text, options):
    assert_same_as_the_command(text, **options)


@needs_shared
def test_simplify_gives_what_the_command_prints_on_the_corpora():
    for row in rows("corpora/simplify.jsonl")[::90]:
        assert_same_as_the_command(row["regex"])
    for row in real_patterns("regexlib")[::250]:
        assert_same_as_the_command(row["pattern"], syntax="python")


def test_simplify_into_another_notation():
    result = regalg.simplify(read("^a+", syntax="python", mode="match", alphabet="a"), syntax="textbook")
    assert (result.syntax, result.mode) == ("textbook", "fullmatch")
    assert regalg.equivalent(result, parse("aa*"))
    assert regalg.simplify(parse("a*a*")) is parse("a*")


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("text", [r"^(?!a+b)\w\w*$", r"(?<!a)(b|b)c", "(a|A)(?:b)"])
def test_a_result_reads_back_with_its_own_flags_and_mode(text, plain):
    source = read(text, syntax="python", flags=re.I, mode="search")
    result = regalg.simplify(source, plain=plain, effort="fast")
    assert regalg.equivalent(read(result.text, syntax="python", flags=result.flags, mode=result.mode), source)


def test_words_are_listed_counted_and_sampled():
    language = parse("(a+b)*abb")
    wanted = ["".join(w) for n in range(7) for w in product("ab", repeat=n) if w[-3:] == ("a", "b", "b")]
    everything, short = regalg.words(language), regalg.words(language, up_to=6)
    assert list(short) == list(islice(everything, len(wanted))) == wanted
    assert (short.count(), everything.count(), regalg.words(language, length=4).count()) == (15, None, 2)
    assert short.sample(4, seed=7) == run("words", language, "--up-to=6", "--sample=4", "--seed=7").lines
    with pytest.raises(regalg.RegalgError, match="infinitely many"):
        everything.sample(1)
    for lengths in ({"length": 1, "up_to": 2}, {"up_to": -1}):
        with pytest.raises(ValueError, match="length"):
            regalg.words(language, **lengths)
