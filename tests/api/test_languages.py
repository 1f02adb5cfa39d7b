"""Whatever takes a language takes it in every form, and results print and read as the commands' do."""

import copy
import json
import pickle
import re
import typing
import warnings

import attrs
import pytest

import regalg
from regalg import parse, read
from tests.support.cli import EXAMPLES, run

TEXT = "(a|b)*abb"
FORMS = {
    "term": parse(TEXT),
    "expression": read(TEXT),
    "text": TEXT,
    "compiled": re.compile(TEXT),
    "NFA": regalg.thompson(TEXT),
    "DFA": regalg.derivative_dfa(TEXT),
    "path": EXAMPLES / "ends-in-abb.jff",
}
CONVERSIONS = [
    "simplify",
    "thompson",
    "antimirov",
    "derivative_dfa",
    "to_regex",
    "state_elimination",
    "kleene",
    "arden",
]

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("language", FORMS.values(), ids=FORMS)
def test_every_function_takes_every_form(language, tmp_path):
    wanted = parse(TEXT)
    for name in CONVERSIONS:
        assert regalg.equivalent(getattr(regalg, name)(language), wanted), name
    assert regalg.equivalent(language, wanted)
    assert regalg.is_subset(language, "a(a|b)*").witness == "babb"
    assert regalg.is_disjoint("b(a|b)*", language).witness == "babb"
    assert regalg.is_empty(language).witness == "abb"
    assert list(regalg.words(language, up_to=4)) == ["abb", "aabb", "babb"]
    assert regalg.equivalent(regalg.combine("reverse", language), "bba(a|b)*")
    assert regalg.prove(language, wanted, method="equations")
    assert len(regalg.working(language, "minimize").result.states) == 4
    assert [mark.status for mark in regalg.grade(language, {"1": TEXT, "2": "abb"}).marks] == [
        "correct",
        "wrong",
    ]
    (tmp_path / "g.txt").write_text(regalg.grammar(language), "utf-8")
    regalg.save(language, tmp_path / "a.json")
    assert regalg.equivalent(tmp_path / "g.txt", wanted)
    assert regalg.equivalent(tmp_path / "a.json", wanted)
    regalg.draw(language, tmp_path / "a.dot")
    assert (tmp_path / "a.dot").read_text("utf-8").startswith("digraph")


def test_a_file_of_text_is_read_as_its_text_would_be(tmp_path):
    path = tmp_path / "pattern.txt"
    path.write_text("(a+)+b\n")
    assert regalg.cost(path).growth == "exponential"
    assert regalg.equivalent(path, "(a+)b", same="spans")
    assert regalg.equivalent(path, "a+b", syntax="python")
    with pytest.warns(match='syntax="informal"'), pytest.raises(regalg.ParseError, match=r"pattern\.txt"):
        regalg.is_empty(path)


def test_a_str_is_textbook_notation_unless_the_syntax_or_the_job_says_otherwise():
    assert regalg.equivalent("a+b", "b+a")
    assert not regalg.equivalent("a+b", "b+a", syntax="python")
    assert not regalg.equivalent("a+b", "b+a", mode="fullmatch")
    assert regalg.equivalent("a U e", "a+ε", syntax="informal")
    assert regalg.equivalent(r"\d+", r"\d\d*", syntax="auto")
    assert regalg.simplify(r"\d+\w+", syntax="python").text == r"\d\w+"
    assert regalg.equivalent("~a", "~a+b").answer
    assert regalg.is_empty("~(a*)").witness not in (None, "a")
    with pytest.raises(ValueError, match="apply to Python patterns"):
        regalg.equivalent("a", "a", same="spans", syntax="textbook")


def test_a_str_that_looks_like_a_pattern_is_warned_of_at_the_call():
    with pytest.warns(UserWarning, match='pass syntax="python"') as caught:
        assert regalg.is_empty("[a-z]+x").witness == "a"
    assert [warning.filename for warning in caught] == [__file__]
    assert regalg.is_empty("[a-z]+x", syntax="textbook").witness == "a"
    # It means the same in both.
    assert regalg.is_empty("[ab]*c").witness == "c"


@pytest.mark.parametrize("thing", [3, None, b"a", ["a"]])
def test_anything_else_is_refused_by_its_type(thing):
    for ask in (regalg.is_empty, regalg.simplify, regalg.words, regalg.cost, regalg.to_regex, regalg.grammar):
        with pytest.raises(TypeError, match=f"not {type(thing).__name__}"):
            ask(thing)


@pytest.mark.parametrize("syntax", ["textbook", "python"])
@pytest.mark.parametrize(("a", "b"), [("a*", "aa*"), ("a", "a|é"), ("a", "a"), ("é", "b"), ("é", "é|b")])
def test_a_verdict_prints_the_commands_sentence(a, b, syntax):
    for command, ask in [
        ("equiv", regalg.equivalent),
        ("subset", regalg.is_subset),
        ("overlap", regalg.is_disjoint),
    ]:
        assert [str(ask(a, b, syntax=syntax))] == run(command, a, b, "--syntax", syntax).lines
    assert [str(regalg.equivalent(a, b, same="groups"))] == run("equiv", a, b, "--same", "groups").lines


def test_a_verdict_keeps_its_value():
    verdict = regalg.is_empty("ab")
    assert (str(verdict), str(regalg.is_empty("a&b"))) == ("not empty: it accepts 'ab'", "empty")
    assert verdict == regalg.Verdict(False, "ab", "left")
    assert str(pickle.loads(pickle.dumps(verdict))) == str(verdict)


@pytest.mark.parametrize("method", ["laws", "equations"])
def test_a_step_has_attributes_and_is_the_commands_json(method):
    steps = regalg.prove("a+ab*", "ab*", "a(b*)*", method=method).steps
    (printed,) = run("prove", "a+ab*", "ab*", "a(b*)*", "--json", "--method", method).objects
    assert steps == json.loads(json.dumps(steps)) == printed["steps"] != []
    for step in (*steps, *pickle.loads(pickle.dumps(steps)), *copy.deepcopy(steps)):
        for field in attrs.fields(regalg.ProofStep):
            assert getattr(step, field.name) == step.get(field.name)


@pytest.mark.parametrize("alphabet", ["[a-z]", "a,b", "{a, b}", "a-z", r"\d"])
@pytest.mark.parametrize(
    "use",
    [
        lambda symbols: regalg.words(parse("Σ", alphabet=symbols)).count(),
        lambda symbols: regalg.words(read("Σ", alphabet=symbols)).count(),
        lambda symbols: regalg.words(regalg.combine("not", "ε+ΣΣΣ*", alphabet=symbols)).count(),
        lambda symbols: len(regalg.derivative_dfa("ε", alphabet=symbols).classes),
        lambda symbols: len(regalg.NFA.build("p", "p", "p", [], symbols).classes),
    ],
)
def test_an_alphabet_is_its_characters_with_a_warning_if_it_looks_like_more(alphabet, use):
    with pytest.warns(UserWarning, match="read_alphabet"):
        assert use(alphabet) == len(set(alphabet))
    assert use(list(alphabet)) == len(set(alphabet))


@pytest.mark.parametrize("syntax", ["textbook", "python"])
def test_an_expression_keeps_the_alphabet_that_it_was_read_with(syntax, tmp_path):
    only_as = read("a*", syntax=syntax, alphabet="ab")
    for language in (only_as, regalg.simplify(only_as), pickle.loads(pickle.dumps(only_as))):
        assert list(regalg.words(regalg.combine("not", language), up_to=2)) == ["b", "ab", "ba", "bb"]
    regalg.save(only_as, tmp_path / "a.json")
    built = [build(only_as) for build in (regalg.thompson, regalg.antimirov, regalg.derivative_dfa)]
    for automaton in (*built, regalg.load(tmp_path / "a.json")):
        assert [chars.letter for chars in automaton.classes] == ["a", "b"]
    everything = "Σ*" if syntax == "textbook" else ".*"
    assert regalg.grade(only_as, {"1": everything}).marks[0].wrongly_accepts == "b"


def test_a_symbol_of_an_alphabet_is_one_character():
    with pytest.raises(ValueError, match="'ab'"):
        read("Σ", alphabet=["ab", "c"])


@pytest.mark.parametrize("given", [r"\w+(?=:)", re.compile(r"\w+(?=:)")])
@pytest.mark.parametrize("syntax", ["python", "auto"])
def test_a_pattern_that_matches_nothing_is_warned_of_once(given, syntax):
    with pytest.warns(UserWarning, match="matches nothing under fullmatch.*`read` it") as heard:
        assert regalg.is_empty(given, syntax=syntax)
    assert len(heard) == 1


def test_text_beside_a_compiled_pattern_is_warned_of():
    with pytest.warns(UserWarning, match="read in textbook notation"):
        assert not regalg.equivalent(re.compile("ab+c"), "ab+c")


def test_simplify_can_pick_the_notation():
    assert [regalg.simplify(text, syntax="auto").text for text in ("a+a+b", r"\d\d*")] == ["a+b", r"\d+"]


def test_a_word_is_looked_up_and_not_searched_for():
    tried = ["", "b", "aa", "aaa"]
    assert [word for word in tried if word in regalg.words("a*")] == ["", "aa", "aaa"]
    assert [word for word in tried if word in regalg.words("a*", length=2)] == ["aa"]


def test_every_key_of_a_cost_is_an_attribute():
    found = regalg.cost("(a+)+b", fix=True)
    assert all(hasattr(found, key) for key in found.data())
    assert (found.fixed_growth, found.fixed_degree) == ("linear", 1)


@pytest.mark.parametrize("name", ["a.txt", "a.md"])
def test_a_table_is_saved_as_text_or_markdown(name, tmp_path):
    regalg.save("a*b", tmp_path / name)
    assert regalg.equivalent(tmp_path / name, "a*b")


def test_answers_may_be_automata_but_need_their_ids():
    answers = {"1": regalg.thompson("a*"), "2": regalg.derivative_dfa("a*"), "3": regalg.derivative_dfa("a")}
    marks = regalg.grade("a*", answers, require="dfa").marks
    assert [mark.status for mark in marks] == ["wrong form", "correct", "wrong"]
    for wrong in (["a*", "b*"], {"1": None}):
        with pytest.raises(TypeError, match="an id with"):
            regalg.grade("a*", wrong)


def test_read_alphabet_reads_as_the_command_does():
    assert regalg.words(parse("Σ", alphabet=regalg.read_alphabet("[a-z]"))).count() == 26
    assert regalg.read_alphabet("{a, b}") == regalg.CharSet.of("ab")
    with warnings.catch_warnings(action="error"):
        assert [regalg.words(parse("Σ", alphabet=s)).count() for s in ("ab", "+-", "[]", "0,")] == [2] * 4


def test_every_record_that_a_public_function_returns_is_public():
    public = [getattr(regalg, name) for name in regalg.__all__]
    pending = [
        thing.__annotations__["return"] for thing in public if callable(thing) and not isinstance(thing, type)
    ]
    for record in filter(attrs.has, public):
        own = [field for field in attrs.fields(record) if field.repr and not issubclass(record, NOT_RECORDS)]
        pending += [field.type for field in own]
    named = {name for annotation in pending for name in re.findall(r"\b[A-Z]\w+", str(annotation))}
    known = {*regalg.__all__, *vars(typing), *vars(regalg.options), "None", "Path", "AbstractContextManager"}
    assert named - known <= {"GrowthName", "Match", "Side", "Status"}


NOT_RECORDS = (regalg.Regex, regalg.Expression, regalg.Automaton, regalg.Working)
