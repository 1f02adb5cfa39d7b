import pytest

import regalg
from regalg.files.saving import save
from tests.support.cli import EXAMPLES, run


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("(a+b)*c", "(a+b)*c"),
        ("ε+ab", "!+ab"),
        ("∅", "ø"),
        ("[a-c]d⁺", "(a+b+c)dd*"),
        ("(ab)^{2,3}", "abab(!+ab)"),
        ("[<][{]", "&lt;{"),
    ],
)
def test_only_jflaps_operators_are_written(tmp_path, text, written):
    path = tmp_path / "a.jff"
    save(regalg.parse(text), path)
    assert f"<expression>{written}</expression>" in path.read_text(encoding="utf-8")
    assert regalg.equivalent(regalg.load(path, on_note=lambda _: None), regalg.parse(text))


@pytest.mark.parametrize(
    ("text", "cause"),
    [("~a", "complement"), ("Σ", "a set of"), ("a[+]", "letter '[+]'"), ("[!]", "letter '!'")],
)
def test_what_does_not_fit_is_refused(tmp_path, text, cause):
    with pytest.raises(regalg.UnsupportedError, match=cause):
        save(regalg.parse(text), tmp_path / "a.jff")
    assert not list(tmp_path.iterdir())


def test_regex_writes_one(tmp_path):
    assert run("regex", EXAMPLES / "ends-in-abb.jff", "-o", tmp_path / "re.jff").code == 0
    assert run("equiv", tmp_path / "re.jff", "(a|b)*abb").lines == ["equivalent"]
