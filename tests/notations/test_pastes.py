"""No paste is misread without a note or an error, and clean input stays quiet."""

import time
import warnings

import pytest

import regalg
from regalg.notations.pastes import doubt_about_pattern, unwrapped
from regalg.playground.worker.question import Question
from tests.notations.test_choice import reading
from tests.support.cli import run
from tests.support.corpora import needs_shared, real_patterns, rows

LITERALS = ['r"^a+$"', "re.compile(r'a+')"]
PATTERN_COMMANDS = [
    ("equiv", "a", "--same", "groups"),
    ("simplify", "--same", "spans"),
    ("match", "a", "--mode", "search"),
    ("words", "--flags", "i"),
]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        *[(text, "ab+ba") for text in ("L = {ab,ba}", r"$L = \{ab,ba\}$", "R={ab, ba}")],
        *[
            (text, "a*b")
            for text in ("$L_1=a^*b$", "L(a∗b)", r"\mathcal{L}(a^*b)", "L(a*)L(b)", "L(M) = a*b")
        ],
        *[("L(a*) ∪ L(b*)", "a*+b*"), ("L(ab)*", "(ab)*"), (r"L \left( a^* \right)", "a*")],
        *[(r"$\text{a(b)}^*$", "ab*"), (r"\mathbf{01}^*", "01*"), (r"$(\in+a)^*$", "a*")],
        *[("(a+@epsilon)b", "ab+b"), ("(a|@epsilon)b", "ab+b"), ("a+@empty_set", "a")],
        *[("a* | a*b+", "a*b*"), ("(0 | 1)+", "(0+1)(0+1)*")],
    ],
)
def test_a_wrapper_comes_off_with_a_note(text, meant):
    _, found, notes = reading(text)
    assert regalg.equivalent(found, regalg.parse(meant))
    assert notes[0].startswith("read ")


@pytest.mark.parametrize(
    "text",
    ["L(eft|ow)*", "L(M+N)", "AL(a)*", "L(1|2)", "L(r) = a*", r"\w+@epsilon", r"a\in b", r"\text{(ab)}^*"],
)
def test_what_only_looks_like_a_wrapper_stays(text):
    assert unwrapped(text, regalg.CharSet.of("")) == text


def test_a_letter_of_the_alphabet_is_no_wrapper():
    assert reading("L(ab)*", alphabet="Lab")[1].matches("Lab")
    assert reading("@epsilon", alphabet="@epsilon")[1].matches("@epsilon")


@pytest.mark.parametrize(
    ("text", "word"), [("L(ab)*", "Lab"), (r"\text{ab}^*", "abab"), ("@epsilon", "@epsilon")]
)
def test_a_named_notation_keeps_its_meaning(text, word):
    _, found, notes = reading(text, syntax="textbook")
    assert found.matches(word)
    assert "read as it stands" in notes[0]


def test_a_class_in_mathematics_is_course_notation():
    assert run("match", "$0[0-7]^*$", "017") == (0, "accepts '017'\n", "")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (r"(r_1+\Lambda)^*", "'1', '_' and 'r'"),
        ("(a+b)* ⊆ a*b*", "'a', 'b' and '⊆'"),
        ("εr = r", "'=' and 'r'"),
        ("(a+b)n", "'a', 'b' and 'n'"),
        ("(a+b)*abb (Ans)", "'A', 'a', 'b', 'n' and 's'"),
        ("x=(a|b)*", "'=', 'a', 'b' and 'x'"),
        ("a*b*′", "'a', 'b' and '′'"),
        ("a*b*是", "'a', 'b' and '是'"),
        ("(0|1)*w", "'0', '1' and 'w'"),
        ("a+ b+", "' ', 'a' and 'b'"),
        ("Task 3: (0|1)+", "' ', '0', '1', '3', ':', 'T'"),
        ("(a|null)b", "not as ε"),
        ("0n1n", "not as powers"),
        ("(a) (a+b)*", "number of an item"),
        ("ab ∈ (a+b)*", "not as 'is in'"),
        *[(text, "if they are code") for text in (r'"(\w+ ?)*"', "`[a-z]+`", r'new RegExp("\w+");')],
        *[(text, "if they are code") for text in ("digit = [0-9]", r"X=r'\d+'", r'"pattern": "\d+",')],
    ],
)
def test_strange_letters_are_named(text, said):
    assert said in " ".join(reading(text)[2])


@pytest.mark.parametrize(
    "text",
    [
        *["ε+ab*c", "(p∪q)*r", "r*s(tr*s)*ε", "(0∪1)*#2", "(i∪j∪k)*", "(A∪B)^{12}", "ε∪m∪t", r"ε+\=", "α∪β"],
        *["http://", "v1|v2", "a*:\\d", r'"[^"]*"', 'href="(.+)"', r"(\w+) (\d+)", "(0|1)?[0-9]:", "x=y"],
    ],
)
def test_the_letters_of_an_exercise_or_a_pattern_get_no_note(text):
    assert "letters" not in " ".join(reading(text)[2])


def test_known_letters_get_no_note():
    assert reading("ε+a=", alphabet="a=")[2] == reading("ε+a=", syntax="textbook")[2] == []


@needs_shared
def test_real_input_stays_quiet():
    for row in rows("corpora/simplify.jsonl"):
        assert "letters" not in " ".join(reading(row["regex"])[2])
    # These few were pasted with their code, or with a string's doubled backslashes.
    assert sum(bool(doubt_about_pattern(row["pattern"])) for row in real_patterns()) <= 26


def test_doubled_backslashes_get_a_note_and_an_escaped_letter_none():
    assert "halve" in doubt_about_pattern(r"\\d+\\.\\d+")
    assert doubt_about_pattern(r'(\\.|[^"])*') is None


def test_a_pattern_for_comments_is_no_literal():
    assert "literal" not in run("match", r"/\*.*?\*/", "/**/").err


def test_an_ellipsis_between_letters_is_refused():
    assert "ellipsis" in run("words", "a|b|...|z").err
    assert run("match", "abc|...", "xyz").code == 0


@pytest.mark.parametrize("literal", LITERALS)
@pytest.mark.parametrize("command", PATTERN_COMMANDS)
def test_a_literal_is_refused_wherever_no_syntax_is_named(literal, command):
    name, *rest = command
    refused, told = run(name, literal, *rest), run(name, literal, *rest, "--syntax", "python")
    assert (refused.code, told.code < 2) == (2, True)
    assert "literal" in refused.err
    assert "literal" in told.err


@pytest.mark.parametrize("command", PATTERN_COMMANDS)
def test_a_javascript_literal_is_read_with_a_note(command):
    found = run(command[0], "/^a+$/", *command[1:])
    assert (found.code < 2, "JavaScript" in found.err) == (True, True)
    assert "literal" in run(command[0], "/^a+$/", *command[1:], "--syntax", "python").err


def test_code_is_noted_where_an_option_implies_python():
    assert "if they are code" in run("match", '"a+b"', "a", "--mode", "search").err


def test_the_library_warns_of_what_a_command_notes(tmp_path):
    with pytest.warns(UserWarning, match="Python literal"):
        regalg.cost('r"(a+)+"')
    with pytest.raises(regalg.ParseError, match="Python literal"):
        regalg.equivalent('r"a"', "a", same="spans", syntax="auto")
    with pytest.warns(UserWarning, match="its letters are"):
        regalg.is_empty("ε+a;")
    (tmp_path / "e.txt").write_text("L(a*) U L(b*)")
    with warnings.catch_warnings(action="ignore"):
        assert regalg.load(tmp_path / "e.txt") is regalg.parse("a*+b*")


@pytest.mark.parametrize("pattern", [r"\d^a", r"[^\s\S]", r"\d++\d"])
@pytest.mark.parametrize(
    "command", [("cost",), ("words",), ("match", "a", "--alphabet", "a"), *PATTERN_COMMANDS]
)
def test_every_command_says_that_a_pattern_matches_nothing(pattern, command):
    assert "matches nothing, in any --mode" in run(command[0], pattern, *command[1:]).err


def test_a_pattern_is_empty_only_for_the_functions_asked_about():
    assert run("cost", r"a(?=:)").err == run("cost", r"(a+)\1").err == ""
    assert (
        "nothing under match; if your program calls search," in run("cost", "(?<=:)a", "--mode", "match").err
    )


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ((r"^a/\d+/", "^a/"), "overlap under match, as in 'a/0/'"),
        (("^a", r"\d"), "overlap under search, as in 'a0'"),
        *[(each, "") for each in [("^a", "^b"), (r"\d", "a"), ("^a", "^ab", "--mode", "fullmatch")]],
    ],
)
def test_overlap_names_the_mode_in_which_anchored_patterns_do(arguments, said):
    done = run("overlap", *arguments)
    assert (done.code, done.out, bool(done.err)) == (1, "no overlap\n", bool(said))
    assert said in done.err


@pytest.mark.parametrize("piece", ["L(", r"\text{a", "\\in ", "a ", '"', "a", "f('", "[", "regex", "\\"])
def test_long_text_is_looked_at_quickly(piece):
    start = time.process_time()
    for text in (piece * 30_000, f'f("{piece * 30_000}'):
        unwrapped(text + "*", regalg.CharSet.of(""))
        doubt_about_pattern(text)
    assert time.process_time() - start < 1


def test_a_class_of_answers_is_unwrapped_too():
    report = regalg.grade("a*+b*", {"1": "L(a*) ∪ L(b*)"}, syntax="auto", on_note=lambda _: None)
    assert report.marks[0].status == "correct"


def test_the_page_takes_a_pattern_as_it_stands_once_python_is_chosen():
    assert Question(("/^a/",), "python").as_written.patterns[0].text == "/^a/"
