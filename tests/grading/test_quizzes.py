"""Keys, and matching their questions to columns and files."""

import csv
import zipfile

import openpyxl
import pytest

import regalg
from tests.support.cli import EXAMPLES, run

KEY = "question,reference\n1,a*\nQ2,b*\n"
EXAMPLE = ("grade", "--key", EXAMPLES / "quiz/key.csv", EXAMPLES / "quiz/responses.csv")
# Every export has these answers, with the second question first where the format allows.
EXPECTED = {"1": [("s1", "a*"), ("s2", "a")], "Q2": [("s1", "b"), ("s2", "b*")]}
SHEETS = {
    "numbers": "id,2.0,1\ns1,b,a*\ns2,b*,a",
    "title": "Question 1\nid,Q2,Q1,Q10\ns1,b,a*,c\ns2,b*,a,c",
    "forms": "Username,2. All b's?,2. All b's? [Score],Q1: Explain why,1) All a's?\ns1,b,0,x,a*\ns2,b*,0,y,a",
    "moodle": "ID number,Username,Question 1,Response 1,Right answer 1,Question 2,Response 2\n"
    ",s1,Write,a*,c,Write,b\n,s2,Write,a,c,Write,b*",
    "chinese": "姓,名,学号,状态,试题 1,回答1,标准答案1,回答2\n"
    "甲,乙,s1,完成,写,a*,c,b\n甲,丙,s2,完成,写,a,c,b*",
    "german": "Nachname;Vorname;E-Mail-Adresse;Frage 1;Antwort 1;Richtige Antwort 1;Antwort 2\n"
    "x;y;s1;Was;a*;c;b\nx;z;s2;Was;a;c;b*",
    "french": "Nom,Prénom,Adresse de courriel,Réponse 1,Réponse correcte 1,Réponse 2\n"
    "x,y,s1,a*,c,b\nx,z,s2,a,c,b*",
    "russian": "Фамилия,Имя,Логин,Ответ 1,Правильный ответ: 1,Ответ 2\nx,y,s1,a*,c,b\nx,z,s2,a,c,b*",
}
LAYOUTS = {
    "by student": "{id}/hw3_q{n}.txt",
    "by question": "Q{n}/{id}.txt",
    "in one folder": "class/{id}/{n}.txt",
    "moodle": "{id}_7_assignsubmission_file/Question {n}.txt",
    "moodle, flat": "{id}_7_assignsubmission_file_q{n}.txt",
    "essays": "Question_{n}_-_Exercise_9/{id}/response.txt",
}


@pytest.fixture
def notes():
    return []


@pytest.fixture
def marked(tmp_path, notes):
    """The answers are the text of a sheet, or an archive's files."""

    def marked(answers, key=KEY, **options):
        (tmp_path / "key.csv").write_text(key, "utf-8")
        if isinstance(answers, str):
            (tmp_path / "answers").write_text(answers, "utf-8")
        else:
            with zipfile.ZipFile(tmp_path / "answers", "w") as archive:
                for name, text in answers.items():
                    archive.writestr(name, text)
        return regalg.grade_quiz(tmp_path / "key.csv", tmp_path / "answers", on_note=notes.append, **options)

    return marked


def answers_of(quiz):
    return {name: [(mark.id, mark.answer) for mark in report.marks] for name, report in quiz.items()}


@pytest.mark.parametrize("name", SHEETS)
def test_questions_find_their_columns(marked, name):
    assert answers_of(marked(SHEETS[name])) == EXPECTED


def test_the_text_of_a_question_is_not_its_answer(marked, notes):
    quiz = marked(SHEETS["moodle"].replace("Write", "Draw", 1), "question,reference\nQuestion 1,a*")
    assert answers_of(quiz) == {"Question 1": EXPECTED["1"]}
    taken, left, differing = notes
    assert "column 4 'Response 1'" in taken
    assert "7 'Response 2'" in left
    assert "'Question 1' differs between students" in differing


def test_a_question_may_be_called_by_its_heading(marked):
    quiz = marked("id,Words of b's?,Even\ns1,b,a", "question,reference\nEVEN,a\nWords of b's,b")
    assert answers_of(quiz) == {"EVEN": [("s1", "a")], "Words of b's": [("s1", "b")]}


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        ("id,first,second\ns1,a,b", "no column fits the question '1'"),
        ("id,Q. 1 /1.00,Q. 2 /1.00\ns1,1.00,0.00", "no column fits the question '1'"),
        ("id,Q1,Q2 (DFA),Q2 (NFA)\ns1,a,b,b", "several columns fit the question 'Q2'"),
        ("Who,Seat,Q1,Q2\ns1,7,a,b", "--id-column"),
    ],
)
def test_no_column_is_guessed(marked, sheet, message):
    with pytest.raises(regalg.ParseError, match=message):
        marked(sheet)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("", "has no question"),
        ("1,a\n1,b", "line 3: the question '1' is on line 2 too"),
        ("1,a\nQ1,b", "'1' and 'Q1' both fit column 3"),
        ("1,", "line 2: the reference is missing"),
        ("1,a\n2,(a", "key.csv: line 3: column"),
        ("1,a,PDA", "line 2: 'PDA' is not a form"),
        ("1,a,b,dfa", "line 2: there are more cells"),
        ("1,#NAME?", "line 2: a spreadsheet has replaced the reference"),
        ("1,lost.txt", "line 2: there is no file"),
    ],
)
def test_a_faulty_key_names_its_line(marked, rows, message):
    with pytest.raises(regalg.RegalgError, match=message):
        marked(SHEETS["numbers"], "question,reference,require\n" + rows)


def test_each_reference_picks_its_notation(marked):
    quiz = marked("id,1,2,3\ns1,a+,a+b,a*", 'question,reference\n1,(?:a){1,}\n2,a∪b\n3,"a\n->*p p"')
    assert [report.marks[0].status for report in quiz.values()] == ["correct"] * 3


@pytest.mark.parametrize("layout", LAYOUTS)
def test_files_find_their_questions(marked, layout):
    files = {
        LAYOUTS[layout].format(id=student, n=name[-1]): text
        for name, answers in reversed(EXPECTED.items())
        for student, text in answers
    }
    assert answers_of(marked(files | {"__MACOSX/._x": ""})) == EXPECTED


def test_no_file_is_guessed(marked, notes):
    files = {"1/q1.txt": "a*", "1/q1 old.txt": "a", "1/q2.txt": "b*", "1/q2.png": "", "2/mine.txt": "a*"}
    quiz = marked(files)
    assert [[mark.status for mark in report.marks] for report in quiz.values()] == [
        *[["invalid", "invalid"], ["correct", "invalid"]]
    ]
    assert "several files" in quiz["1"].marks[0].reason
    assert notes[0].endswith("2/mine.txt")
    with pytest.raises(regalg.RegalgError, match="no file is named for a question"):
        marked({"s1/mine.txt": "a", "s2/mine.txt": "a"})


def test_namesakes_stay_apart(marked):
    quiz = marked({f"Li Wei_{n}_assignsubmission_file/q1.txt": "a" * n for n in (1, 2)})
    assert answers_of(quiz)["1"] == [("Li Wei_1", "a"), ("Li Wei_2", "aa")]


def test_progress_runs_once_over_all_questions(marked):
    calls = []
    marked(SHEETS["numbers"], on_progress=lambda *counts: calls.append(counts))
    assert calls == [(1, 4), (2, 4), (3, 4), (4, 4)]


def test_every_output_has_the_marks_of_the_library(tmp_path):
    quiz = regalg.grade_quiz(*EXAMPLE[2:], on_note=lambda _: None)
    expected = {(mark.id, name): mark.status for name, report in quiz.items() for mark in report.marks}
    records = run(*EXAMPLE, "--json", "-o", tmp_path / "marks.csv").objects
    assert {(record["id"], record["question"]): record["status"] for record in records} == expected
    with open(tmp_path / "marks.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {(row["id"][1:], name): row[f"{name} status"] for row in rows for name in quiz} == expected
    assert [row["correct"] for row in rows] == ["3", "0", "0", "3"]
    run(*EXAMPLE, "-o", tmp_path / "marks.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "marks.xlsx")
    assert {(row[1], row[0]): row[2] for row in list(workbook["answers"].values)[1:]} == expected
    assert list(workbook["questions"].values)[2] == ("2", "minimal-dfa", 4, 2, 1, 1, 0, 0)


def test_options_for_one_question_are_refused():
    for more in (["--require", "dfa"], ["--answer-column", "2"], ["a*"]):
        assert run(*EXAMPLE, *more).code == 2


def test_a_file_needs_no_number_where_there_is_one_question(marked):
    files = {"s1/mine.txt": "a*", "s1/report.md": "b", "s2/mine.png": ""}
    (report,) = marked(files, "question,reference\n1,a*").values()
    assert [(mark.id, mark.status) for mark in report.marks] == [("s1", "correct"), ("s2", "invalid")]
    assert ".png" in report.marks[1].reason


def test_a_key_has_each_heading_once(marked):
    with pytest.raises(regalg.ParseError, match="a heading occurs twice"):
        marked(SHEETS["numbers"], "question,reference,reference\n1,a,b")


def test_only_an_alphabet_with_no_zero_may_have_lost_one(marked):
    assert marked("id,1\ns1,0*", "question,reference,alphabet\n1,Σ*,0")["1"].marks[0].status == "correct"
    with pytest.raises(regalg.ParseError, match="leading zero"):
        marked("id,1\ns1,1*", "question,reference,alphabet\n1,Σ*,1")
