"""Opening, decoding and replacing files."""

import os
import random
from pathlib import Path

import pytest

import regalg
from regalg import RegalgError
from regalg.files.decoding import decode
from regalg.files.loading import SUFFIXES
from regalg.files.writing import write_atomically
from regalg.notes import sent_to

TEXT = "id,answer\r\ns1,(ε+a)*\r\n"
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"]
)
def test_unicode_needs_no_note(encoding):
    with sent_to(pytest.fail):
        assert decode(TEXT.encode(encoding)) == TEXT


@pytest.mark.parametrize(
    ("text", "page"),
    [("é,a*", "cp1252"), ("é,a\rb,b", "mac_roman"), (TEXT, "cp1253"), (TEXT, "gbk"), (TEXT, "cp932")],
)
def test_a_code_page_is_guessed_with_a_note(notes, text, page):
    with sent_to(notes.append):
        assert decode(text.encode(page)) == text
    assert "--encoding" in notes[0]
    with sent_to(pytest.fail):
        assert decode(text.encode(page), encoding=page) == text


def test_one_legacy_line_does_not_spoil_the_others(notes):
    with sent_to(notes.append):
        assert decode(TEXT.encode() + b"\xe9,a") == TEXT + "é,a"
    assert notes[0].startswith("line 3")


def test_xml_declares_its_encoding():
    text = '<?xml version="1.0" encoding="ISO-8859-7"?><read>λ</read>'
    with sent_to(pytest.fail):
        assert decode(text.encode("iso-8859-7")) == text


def test_notes_are_warnings_by_default(tmp_path):
    (tmp_path / "a.fa").write_bytes(b"  \xe9\n->* p p")
    with pytest.warns(UserWarning, match="a.fa: line 1 is not UTF-8"):
        regalg.load(tmp_path / "a.fa")


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_what_is_no_file_of_text(tmp_path, opened, suffix):
    with pytest.raises(RegalgError, match="no such file"):
        regalg.load(tmp_path / f"absent{suffix}")
    (tmp_path / f"folder{suffix}").mkdir()
    with pytest.raises(RegalgError, match="a folder"):
        regalg.load(tmp_path / f"folder{suffix}")
    for content, message in [(b"", "empty"), (random.Random(1).randbytes(900), "binary"), (b"PK\3\4", "zip")]:
        with pytest.raises(RegalgError, match=message):
            opened(suffix, content)
    with regalg.limits(max_file_size=5), pytest.raises(regalg.LimitError, match="--max-file-size"):
        opened(suffix, "123456")


@pytest.mark.parametrize("suffix", [".jff", ".fa", ".json"])
def test_the_examples(suffix):
    assert regalg.equivalent(regalg.load(EXAMPLES / f"ends-in-abb{suffix}"), regalg.parse("(a+b)*abb"))


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("version_1").iterdir()), ids=lambda path: path.name
)
def test_damage_is_never_a_crash(opened, path):
    rng, whole = random.Random(1), path.read_bytes()
    refused = 0
    for _ in range(200):
        at = rng.randrange(len(whole))
        try:
            opened(path.suffix, whole[:at] + bytes(rng.choices(whole, k=2)) + whole[at + rng.randrange(30) :])
        except RegalgError:
            refused += 1
    assert refused


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")
def test_writing_follows_a_link_and_keeps_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_atomically(link, "new")
    assert (link.is_symlink(), target.read_text(), target.stat().st_mode & 0o777) == (True, "new", 0o640)


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "a.fa"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(RegalgError, match="cannot write the file: No space"):
        write_atomically(path, "new")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
