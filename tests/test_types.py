"""The manual's Python passes strict mypy, and so does tests/typed_usage.py, which lists what must not."""

import doctest

from mypy import api

from tests.support.cli import EXAMPLES, ROOT


def as_module(page):
    """The page's examples, each at its own line, so that an error names the place in the page."""
    text = page.read_text("utf-8")
    lines = [""] * text.count("\n")
    for example in doctest.DocTestParser().get_examples(text):
        source = example.source.splitlines()
        lines[example.lineno : example.lineno + len(source)] = source
    return "\n".join(lines)


def test_the_manual_and_the_examples_are_well_typed(tmp_path, monkeypatch):
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        (tmp_path / f"page_{page.stem}.py").write_text(as_module(page), "utf-8")
    assert "regalg.simplify(" in (tmp_path / "page_api.py").read_text("utf-8")
    monkeypatch.chdir(ROOT)
    files = [*tmp_path.iterdir(), *EXAMPLES.glob("*.py"), ROOT / "tests" / "typed_usage.py"]
    report, errors, status = api.run(list(map(str, files)))
    assert status == 0, report + errors
