"""Workbooks and archives as exports, and marks that a spreadsheet shows as they are."""

import csv
import datetime
import io
import zipfile

import openpyxl
import pytest

import regalg
from regalg.files.sheets import protected, unprotected
from tests.support.cli import run

ALTERED = [
    *("001", "00", "0042", "1e5", "1 E+5", "1.50", "1,5", ".5", "10%", "$5", "(01)", "1+", "101010101010"),
    *(
        "TRUE",
        "false",
        "3/4",
        "1-2",
        "2024-01-02",
        "1.2.24",
        "MAR1",
        "1-Jan",
        "1:30",
        "1 1/2",
        "#N/A",
        "=a",
        "-",
    ),
]
KEPT = ["0", "101", "20240042", "s1", "ab", "1a", "0+1", "(0+1)*", "(01)*", "1*", "ε", "''", "'001'", "marta"]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        sheet.sheet_state = "hidden" if name == "old" else "visible"
    book.save(path)
    return path


def archive(path, files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as packed:
        for name, content in files.items():
            packed.writestr(name, content)
    return path


def marked(path, **options):
    report = regalg.grade("(0+1)*", path, on_note=lambda _: None, **options)
    return [(mark.id, mark.status, mark.answer) for mark in report.marks]


def test_cells_that_are_not_text(tmp_path):
    answers = [101, 11.0, datetime.date(2024, 1, 2), True, -1, 1e20, "=0+1", '="01"', "#NAME?", None]
    path = workbook(tmp_path / "a.xlsx", first=[["Quiz"], [], ["id", "answer"], *enumerate(answers, 40)])
    book = openpyxl.load_workbook(path)
    book["first"]["A4"].number_format = "0000"
    book.save(path)
    marks = marked(path)
    assert marks[:2] == [("0040", "wrong", "101"), ("41", "wrong", "11")]
    assert [status for _, status, _ in marks[2:]] == ["invalid"] * 5 + ["wrong", "invalid", "invalid"]
    assert marks[7][2] == "01"


def test_the_sheet_is_the_one_that_fits(tmp_path):
    one, two = ([["id", "answer"], [name, "0*"]] for name in ("s1", "s2"))
    path = workbook(tmp_path / "a.xlsx", notes=[["Read me"], ["Due on Monday"]], old=two, answers=one)
    assert marked(path)[0][0] == "s1"
    workbook(path, morning=one, evening=two)
    with pytest.raises(regalg.ParseError, match="--sheet one of 'morning', 'evening'"):
        marked(path)
    assert marked(path, sheet="Evening")[0][0] == "s2"


def test_one_workbook_may_hold_the_key_and_the_answers(tmp_path):
    key = [["Question", "Reference", "Require"], [1, "a*", None]]
    path = workbook(tmp_path / "a.xlsx", key=key, answers=[["id", 1], ["s1", "a*a*"]])
    assert [record["status"] for record in run("grade", "--key", path, path, "--json").objects] == ["correct"]


def test_an_archive_reads_as_its_folder(tmp_path):
    files = {
        "王_1_assignsubmission_onlinetext/onlinetext.html": "<p>(0+1)*</p>",
        "s10_2_assignsubmission_file_a.txt": "0",
        "s2/": "",
        "s3/scan.pdf": "%PDF-",
    }
    path = archive(tmp_path / "a.zip", files)
    zipfile.ZipFile(path).extractall(tmp_path / "folder")
    expected = [
        ("s2", "invalid", ""),
        ("s3", "invalid", ""),
        ("s10", "wrong", "0"),
        ("王", "correct", "(0+1)*"),
    ]
    assert marked(path) == marked(tmp_path / "folder") == expected


def test_a_zipped_sheet_is_the_export(tmp_path):
    assert marked(archive(tmp_path / "a.zip", {"a.csv": "id,answer\ns1,0"})) == [("s1", "wrong", "0")]


def test_archives_and_workbooks_keep_to_the_size_limit(tmp_path):
    paths = {
        "unpacks to more": archive(tmp_path / "a.zip", {"s1.txt": "0" * 200_000}),
        "more than 97 members": archive(tmp_path / "b.zip", {f"{n}.txt": "" for n in range(98)}),
        "more than 6,250 cells": workbook(tmp_path / "c.xlsx", wide=[{"A": "id", "XFD": "answer"}]),
    }
    for message, path in paths.items():
        with regalg.limits(max_file_size=100_000), pytest.raises(regalg.LimitError, match=message):
            marked(path)


def test_a_damaged_file_is_named(tmp_path):
    cut = tmp_path / "cut.xlsx"
    cut.write_bytes(workbook(cut, first=[["id"]]).read_bytes()[:-100])
    paths = {
        "cut short": cut,
        "no .xlsx workbook that can be read": archive(tmp_path / "a.xlsx", {"[Content_Types].xml": "<"}),
        "save it as .xlsx": archive(tmp_path / "a.ods", {"mimetype": "spreadsheet"}),
        "unusual method": archive(tmp_path / "a.zip", {"s1.txt": "0"}, zipfile.ZIP_BZIP2),
    }
    for message, path in paths.items():
        with pytest.raises(regalg.RegalgError, match=f"{path.name}: .*{message}"):
            marked(path)


def test_only_what_a_spreadsheet_would_alter_is_protected():
    assert [protected(text, ",") for text in ALTERED + KEPT] == [f"'{text}" for text in ALTERED] + KEPT
    assert [unprotected(protected(text, ",")) for text in ALTERED + KEPT] == ALTERED + KEPT


@pytest.fixture
def export(tmp_path):
    (tmp_path / "a.tsv").write_text('id\tanswer\n0042\t001\n=1+1\ta;=5+5\ns\x1b\t"a\n=5+5"\n')
    return tmp_path / "a.tsv"


def test_no_formula_appears_where_semicolons_separate(export):
    run("grade", "1111", export, "-o", export.with_name("marks.csv"))
    text = export.with_name("marks.csv").read_text("utf-8-sig")
    first = next(csv.DictReader(io.StringIO(text)))
    assert (first["id"], first["witness"], first["wrongly_rejects"]) == ("'0042", "'001", "1111")
    assert not [
        cell for row in csv.reader(io.StringIO(text), delimiter=";") for cell in row if cell[:1] == "="
    ]


def test_text_in_a_workbook_stays_text(export):
    path = export.with_name("marks.xlsx")
    run("grade", "1111", export, "-o", path)
    rows = list(openpyxl.load_workbook(path)["answers"].rows)
    assert [(row[0].value, row[0].data_type) for row in rows[1:3]] == [("0042", "s"), ("=1+1", "s")]
    assert (rows[1][2].value, rows[1][5].value) == ("001", 5)
    again = marked(path, sheet="answers")
    assert [(name, answer) for name, _, answer in again[1:]] == [("=1+1", "a;=5+5"), ("s\x1b", "a\n=5+5")]
