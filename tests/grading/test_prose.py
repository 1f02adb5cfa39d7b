"""Prose is set aside, and a slip is still wrong."""

import pytest

import regalg

WORDS = ["I don't know", "idk", "no", "n/a", "see attached", "keine Ahnung", "не знаю", "不会", "لا أعرف"]
FRAMES = [
    *[
        "The answer is {}",
        "{} (both orders)",
        "{}(sorry)",
        "{} [2 pts]",
        "Name: Ann\n{}",
        "bob\n{}",
        "0041\n{}",
        "Q7 {}",
    ],
    *[
        "not ab but {}",
        "{} or maybe b*",
        "{} and ab",
        "答案是{}",
        "{} Anhänge: w.pdf (3 KB)",
        "{}<img src=x>",
    ],
]


def mark_of(reference, answer, syntax="auto"):
    (mark,) = regalg.grade(reference, {"s": answer}, syntax=syntax, on_note=lambda _: None).marks
    return mark


@pytest.mark.parametrize("text", WORDS + FRAMES)
@pytest.mark.parametrize(
    ("reference", "syntax"),
    [
        *[("ab+ba", "auto"), ("(0+1)*01", "textbook"), ("(a|b)*b+", "auto"), ("a*b", "informal")],
        *[(r"\d+-\d+", "auto"), ("colou?r|gr[ae]y", "python"), ("[a-z][a-z0-9]*", "textbook")],
    ],
)
def test_prose_is_set_aside(reference, syntax, text):
    mark = mark_of(reference, text.format(reference), syntax)
    assert (mark.status, mark.witness, bool(mark.reason)) == ("invalid", None, True)


@pytest.mark.parametrize(
    ("reference", "answer"),
    [
        *[
            ("(a+b)*", text)
            for text in (
                "(a+b)* (2)",
                "(a+b)*(ok)",
                "(a+b)*=c",
                "(a+s+t+n)*",
                "a* or b*",
                "[blank]",
                "Eva",
                "a*b ??",
            )
        ],
        *[("ba", "ab = ba"), ("ab", "I -> dont know\nso -> sorry")],
        ("ab", "start p\naccept q\np -a-> q\nq -b-> r\nand r accepts as well"),
        *[(r"\d+", text) for text in (r"/\d+/", r"regex:\d+", r"1. \d+", r"re.compile(r'\d+')")],
    ],
)
def test_more_than_an_expression_is_set_aside(reference, answer):
    assert mark_of(reference, answer).status == "invalid"


SLIPS = {
    "(a+b)*": [
        *[
            "(a+c)*",
            "(0+1)*",
            "(x + y)* x",
            "(A+B)*",
            "(a+b)*abn",
            "(a + n + b)*",
            "(s+t)*st",
            "abc",
            "[a-z]*",
        ],
        *["a U b", "(a or b) a", "(a + epsilon) b", "Answer: a*", "a*+\nb*", "Ann Lee\n0 1\n->*p p p"],
    ],
    "(0+1)*": ["(O+1)*", "(a+b)*", "(0+1+2)*", "0 1 1"],
    "(A+C+G+T)*": ["GATTACA", "(A+C+G+U)*"],
    r"\d{3}-\d{4}": [r"\d{3} \d{4}", r"\d{3} - \d{4}", r"tel\d+", r"(?P<area>\d+)", "...-...."],
    r"(cat|dog) \d+ days?": [r"(cat|cow) \d+ day", r"cat \d days", "[a-z ]+"],
}


@pytest.mark.parametrize(("reference", "answer"), [(r, a) for r, answers in SLIPS.items() for a in answers])
def test_a_slip_is_wrong(reference, answer):
    mark = mark_of(reference, answer)
    assert (mark.status, mark.witness is None) == ("wrong", False)


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("either ab or maybe\nba", "invalid"),
        ("It is a*b, or else\n```\nba\n```", "invalid"),
        ("Ann Lee\nba", "correct"),
        ("# not a*b\nba", "correct"),
        ("**Question 1**\n```\nba\n```", "correct"),
    ],
)
def test_no_expression_is_picked_from_several_in_a_file(tmp_path, text, status):
    (tmp_path / "s.txt").write_text(text)
    assert regalg.grade("ba", tmp_path, on_note=lambda _: None).marks[0].status == status


@pytest.mark.parametrize(
    ("reference", "syntax"),
    [
        *[
            (text, "")
            for text in ("strings ending in abb", "Words that end in b.", "all a's", "palindromes", "TBD")
        ],
        *[(text, "") for text in ("(a+b)*b (ends in b)", "any string of [ab] with two", "以b结尾的串")],
        *[("TBD", ""), ("no aa", "textbook"), ("one or more digits", "python")],
    ],
)
def test_a_reference_in_words_is_refused_at_its_line(tmp_path, reference, syntax):
    (tmp_path / "key.csv").write_text(f"question,reference,syntax\n1,a*,\n2,{reference},{syntax}", "utf-8")
    with pytest.raises(regalg.ParseError, match="line 3: the reference is in words"):
        regalg.grade_quiz(tmp_path / "key.csv", tmp_path, on_note=lambda _: None)


@pytest.mark.parametrize(
    ("reference", "syntax"),
    [
        *[
            (text, "auto")
            for text in ("(a + b)* a b b", "if + then", "(pq)* pq", "hello", r"\d+ not found here")
        ],
        *[("hello world", "python"), ("the cat (sat|lay) down", "python"), ("palindromes", "textbook")],
    ],
)
def test_a_reference_may_spell_words(reference, syntax):
    assert mark_of(reference, reference, syntax).status == "correct"
