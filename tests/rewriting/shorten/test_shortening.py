import random
import re
import subprocess
import sys
from itertools import product

import pytest
from hypothesis import given, settings, strategies as st

import regalg
from regalg.budget import Limits, under
from regalg.notations.python import printer
from regalg.notations.python.class_printer import spell_class
from regalg.notations.python.flags import from_letters
from regalg.notations.python.printer import print_pattern
from regalg.notations.python.reader import read_pattern
from regalg.notations.python.tokenizer import Tokenizer
from regalg.notations.reading import read
from regalg.rewriting.shorten.shortening import Pipeline, shorten_pattern, shorten_term
from regalg.rewriting.shorten.side_effects import lost_features
from tests.notations.python.generators import FLAGS, MODES, random_pattern, short_strings
from tests.notations.python.judging import compiled, labels, strings_for
from tests.support.cli import run
from tests.support.corpora import PATTERN_SETS, needs_shared, real_patterns, rows
from tests.support.oracle import language, words_up_to
from tests.support.strategies import trees

pytestmark = pytest.mark.filterwarnings("error")


def shortened(pattern, flags=0, mode="fullmatch", **options):
    return shorten_pattern(read_pattern(pattern, flags, mode), **options).text


def assert_agree(pattern, result, flags, mode, strings):
    expected = labels(compiled(pattern, flags), mode, strings)
    found = labels(compiled(result, flags), mode, expected)
    assert found.items() <= expected.items(), (pattern, result)


@pytest.fixture
def without_last_proof(monkeypatch):
    """The last proof would hide an unsound rule by falling back on the input."""
    monkeypatch.setattr(Pipeline, "verified", lambda pipeline, result: pipeline.expression.term)


@pytest.mark.parametrize(
    ("pattern", "result"),
    [
        (r"\d+\w+", r"\d\w+"),
        ("[ab]+a?", "[ab]+"),
        (r"(?:foo)?\w+", r"\w+"),
        (r"\d(\d{6})*\d{5}", r"(\d{6})+"),
        ("((aa)*)*(b)*", "(aa)*b*"),
        ("a*(ba*)*", "[ab]*"),
        ("a(ba)*b", "(ab)+"),
        ("x{2,4}|x{5}|x{7}", "x{2,5}|x{7}"),
        ("(x{2,3}){2,}", "x{4,}"),
        (r"^\d{1,3}\.\d{1,3}\.\d{1,3}\.\d{1,3}$", r"(\d{1,3}\.){3}\d{1,3}"),
        ("foobar|foobaz|fooxar|fooxaz", "foo[bx]a[rz]"),
        (r"(zebra|mule|ant|\w+)!", r"\w+!"),
        ("(zebra|mule|ant|mule)!", "(zebra|mule|ant)!"),
        (r"^[_A-Za-z\.]+$", "[_A-Za-z.]+"),
        ("[Nn][Oo][Nn][Ee]|[Ss][Oo][Mm][Ee]", "(?ai)none|some"),
        ("(?i)(Hello) (World)", "(?i)Hello World"),
        (r"(.|\n)*", "(?s).*"),
        (r"(.)[\s\S]x[\s\S]", r"(?s)[^\n].x."),
        ("(?x) a \\  b  # comment", "a b"),
        (r"\bfoo\b \bbar", "foo bar"),
        (r"(?=.*\d.*)(?!abc|abd).+", r"(?=.*\d)(?!ab[cd]).+"),
        (r".*\b(catfish|catnap)\b.*", r".*\bcat(fish|nap)\b.*"),
        ("((?![aeiou])[a-e])+", "[b-d]+"),
        ("a^b", "a^b"),
    ],
)
def test_patterns_shorten(pattern, result):
    assert shortened(pattern) == result


@pytest.mark.parametrize(
    "pattern",
    [
        "",
        "[ab]",
        "b|a",
        "[0-9A-Fa-f]+",
        "(?:ab)+",
        "http://",
        "a{0,5}",
        "(x{4,5})?",
        "DLURULLDRDL|ULDRDLLURUL",
    ],
)
def test_with_nothing_better_the_input_comes_back(pattern):
    result = shorten_pattern(read_pattern(pattern), steps=True)
    assert (result.text, result.steps, lost_features(result)) == (pattern, (), ())


@pytest.mark.parametrize(
    ("pattern", "flags", "mode", "result"),
    [
        (r"^\d+\.\d+$", 0, "search", r"^\d+\.\d+$"),
        (r"\d+\.\d+", 0, "search", r"\d\.\d"),
        (r"^\d+\.\d+", 0, "match", r"\d+\.\d"),
        ("abc|ABC", re.I, "fullmatch", "abc"),
        ("(abc)|(ABC)", re.I, "fullmatch", "(?i)abc"),
        (r"(a)\ (b)", re.X, "fullmatch", r"a\ b"),
        ("([0-9]+)[.]([0-9]+)", re.U, "fullmatch", r"[0-9]+\.[0-9]+"),
    ],
)
def test_the_result_is_for_the_same_flags_and_mode(pattern, flags, mode, result):
    assert shortened(pattern, flags, mode) == result


@pytest.mark.usefixtures("without_last_proof")
@pytest.mark.parametrize("seed", range(4))
def test_random_patterns_agree_with_re(seed):
    rng = random.Random(seed)
    for _ in range(25):
        pattern, flags, mode = random_pattern(rng, 3), rng.choice(FLAGS), rng.choice(MODES)
        if compiled(pattern, flags):
            result = shortened(pattern, flags, mode)
            assert len(result) <= len(pattern)
            assert_agree(pattern, result, flags, mode, short_strings(rng))


@pytest.mark.usefixtures("without_last_proof")
@settings(max_examples=60)
@given(trees("ab", counts=True, leaves=9), st.sampled_from(["fast", "normal"]))
def test_every_step_keeps_the_language(tree, effort):
    result = shorten_pattern(read_pattern(print_pattern(tree)), effort=effort, steps=True)
    words = words_up_to(5)

    def accepted(pattern):
        return labels(re.compile(pattern), "fullmatch", words).items()

    expected = dict.fromkeys(words, False) | dict.fromkeys(language(tree, 5), True)
    assert accepted(result.text) <= expected.items()
    for step in result.steps:
        assert accepted(print_pattern(step.whole)) <= expected.items()
        assert regalg.equivalent(
            *(read_pattern(print_pattern(side)).term for side in (step.before, step.after))
        )
    assert not result.steps or print_pattern(result.steps[-1].whole) == result.text


def test_an_unsound_rule_cannot_reach_the_result(monkeypatch):
    monkeypatch.setattr("regalg.rewriting.shorten.inclusion.InclusionOracle.within", lambda *_: True)
    assert shortened("(aa|ab|ba|bb|a)+b*(aaaa)+") == "(aa|ab|ba|bb|a)+b*(aaaa)+"


@needs_shared
def test_the_pitfalls_are_met():
    cases = [
        row for row in rows("examples/pitfalls.jsonl") if (row["syntax"], row["op"]) == ("python", "simplify")
    ]
    assert cases
    for row in cases:
        term = regalg.parse(row["a"], syntax="python")
        for result in (shortened(row["a"]), print_pattern(shorten_term(term))):
            assert len(result) <= len(row["expected"])
            assert regalg.equivalent(regalg.parse(result, syntax="python"), term)


@needs_shared
@pytest.mark.parametrize("name", PATTERN_SETS)
def test_real_patterns_agree_with_re(name):
    rng = random.Random(name)
    supported = [row for row in real_patterns(name) if not re.search(r"\\\d|\(\?[(>]", row["pattern"])]
    for row in rng.sample(supported, 8):
        pattern, flags = row["pattern"], from_letters(row["flags"])
        result = shortened(pattern, flags)
        assert_agree(
            pattern,
            result,
            flags,
            "fullmatch",
            strings_for(pattern, flags, rng) + strings_for(result, flags, rng),
        )


@pytest.mark.parametrize(
    ("pattern", "lost"),
    [
        ("^(a+?)b$", ("captures", "anchors", "lazy repeats")),
        ("(ab)+c{1}", ()),
        ("(x)(ab)+", ("captures",)),
        ("(?P<pair>ab)+", ("captures",)),
        ("(?=a)a", ("lookaround",)),
        (r"(?!ab).*\b.{1}", ()),
    ],
)
def test_lost_features_are_named(pattern, lost):
    result = shorten_pattern(read_pattern(pattern))
    assert result.text != pattern
    assert lost_features(result) == lost


def test_a_pattern_too_costly_to_prove_whole_still_gains_by_laws():
    pattern = "[ab]*a[ab]{30}(?:cx|cy)"
    assert shortened(pattern) == "[ab]*a[ab]{30}c[xy]"
    assert print_pattern(shorten_term(read_pattern(pattern).term)) == "[ab]*a[ab]{30}c[xy]"


def test_an_unproved_result_must_read_back_as_what_the_steps_made(monkeypatch):
    """The printer is made to write a wrong class, in a pattern whose whole proof is too costly."""
    pattern = "[ab]*a[ab]{30}(?:cx|cy)"
    monkeypatch.setattr("regalg.rewriting.referee.equivalent", out_of_states)
    assert shortened(pattern) == "[ab]*a[ab]{30}c[xy]"
    monkeypatch.setattr(printer, "spell_class", lambda *key: spell_class(*key).replace("[xy]", "[xz]"))
    assert shortened(pattern) == pattern


def out_of_states(*_):
    raise regalg.LimitError("out of states", "max_states")


@pytest.mark.parametrize(
    ("pattern", "options", "result"),
    [
        (r"^(\d+)(,\d+)*\b$", [], r"\d(,?\d)*"),
        ("(Hello) (World)", ["--flags", "i"], "Hello World"),
        ("((?![aeiou])[a-e])+", [], "[b-d]+"),
    ],
)
def test_the_input_and_the_result_are_each_parsed_once(pattern, options, result, monkeypatch):
    parsed, tokens = [], Tokenizer.tokens
    monkeypatch.setattr(
        Tokenizer, "tokens", lambda self, *rest: parsed.append(self.text) or tokens(self, *rest)
    )
    assert run("simplify", "--steps", "--json", *options, pattern).objects[0]["steps"]
    assert parsed == [pattern, result]


def test_a_long_pattern_gets_the_laws():
    words = ["".join(letters) for letters in product("abcdefgh", repeat=4)]
    assert shortened("|".join(words), effort="fast") == "[a-h]{4}"


def test_a_timeout_gives_what_there_is():
    expression = read_pattern(r"^(\d+\w+)$")

    def expire(activity, states):
        if activity == "simplifying":
            raise regalg.LimitError("out of time", "timeout")

    with under(Limits(progress=expire)):
        assert shorten_pattern(expression).text == r"\d+\w+"
    with regalg.limits(timeout=1e-9):
        assert shorten_pattern(expression).text == expression.text


def test_an_alphabet_does_not_stop_the_shortening():
    result = shorten_pattern(read(r"(\w)(\w)*", syntax="python", alphabet="ab"))
    assert (result.text, result.term.matches("c")) == (r"\w+", False)


def test_an_unknown_effort_is_refused():
    with pytest.raises(ValueError, match="fast, normal, max"):
        shortened("a", effort="most")


def test_the_result_does_not_depend_on_the_hash_seed():
    program = (
        "from tests.rewriting.shorten.test_shortening import shortened;"
        r"print(shortened(r'(0?[1-9]|1[0-2]|[A-F]|x|y)/([12]\d|3[01]|0?[1-9])(a|b|ab)?(?:Jan|Jun|Jul|May)'))"
    )
    outputs = {
        subprocess.check_output([sys.executable, "-c", program], env={"PYTHONHASHSEED": seed})
        for seed in "12"
    }
    assert len(outputs) == 1
