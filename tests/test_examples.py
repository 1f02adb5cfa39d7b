"""Every shell example in the README, the manual and the commands' help, and every script in examples/."""

import doctest
import re
import runpy
import shlex
import shutil

import click
import pytest

from regalg.cli.main import program
from tests.support.cli import EXAMPLES, ROOT, run

PAGES = [
    page
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    if "```console" in page.read_text("utf-8")
]


@pytest.fixture(autouse=True)
def _in_a_scratch_copy(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    (tmp_path / "docs" / "images").mkdir(parents=True)
    monkeypatch.chdir(tmp_path)


def printed_by(line):
    """A line is `regalg ...`, `cat FILE`, or `printf '...' | regalg ...`."""
    words, stdin = shlex.split(line), ""
    if words[0] == "cat":
        with open(words[1], encoding="utf-8") as file:
            return file.read()
    if words[0] == "printf":
        stdin, words = words[1].replace("\\n", "\n"), words[3:]
    assert words[0] == "regalg"
    return run(*words[1:], stdin=stdin, merged=True).out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_console_blocks(page):
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE):
        for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            line, _, expected = example.partition("\n")
            printed = printed_by(line)
            agrees = doctest.OutputChecker().check_output(expected.strip(), printed.strip(), doctest.ELLIPSIS)
            assert agrees, f"$ {line}\n{printed}"


def test_the_readme_lists_every_page_and_none_is_empty():
    listed = set(re.findall(r"docs/(\w+\.md)", (ROOT / "README.md").read_text("utf-8")))
    assert listed == {
        page.name for page in ROOT.glob("docs/*.md") if page.read_text("utf-8").startswith("# ")
    }


@pytest.mark.parametrize("name", ["", *program.list_commands(click.Context(program))])
def test_help_has_examples_that_work(name):
    examples = re.findall(r"^ +regalg (.*)", run(*name.split(), "--help").out, re.MULTILINE)
    assert examples
    for example in examples:
        done = run(*shlex.split(example))
        assert done.code in (0, 1), (example, done.err)


@pytest.mark.parametrize("script", sorted(EXAMPLES.glob("*.py")), ids=lambda script: script.name)
def test_scripts_print_what_they_say(script, capsys):
    _, _, expected = runpy.run_path(str(script), run_name="__main__")["__doc__"].partition("It prints:\n\n")
    assert capsys.readouterr().out == expected
