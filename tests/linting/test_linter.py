"""The command and the library call, on files as people have them."""

import json
import os
import shlex
import subprocess
import sys
import textwrap
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest.mock import patch

import pytest

import regalg
from regalg.linting import checks, linter
from tests.support.cli import EXAMPLES, ROOT, run

INVALID = "import re\nre.compile('(')\n"
TWO_FAULTS = INVALID + "re.search(' +$', x)\n"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, content):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def notebook(*cells):
    listed = [{"cell_type": "code", "source": cell.splitlines(keepends=True)} for cell in cells]
    return json.dumps({"cells": [{"cell_type": "markdown", "source": "re.compile('(')"}, *listed]})


def rules_found(*arguments):
    return [finding["rule"] for finding in run("lint", *arguments, "--json").objects]


def test_json_and_exit_codes():
    done = run("lint", write("app.py", "import re\nre.search(' +$', x)"), "--json")
    expected = {"path": "app.py", "line": 2, "column": 11, "rule": "slow-search", "fix": "(?<! ) +$"}
    assert done.code == 1
    assert done.objects[0].items() >= expected.items()
    assert run("lint", write("clean.py", "import re\nre.match(' +$', x)"))[:2] == (0, "")
    assert run("lint", write("broken.py", "def")).code == 2
    assert run("lint", "missing.py") == (2, "", "error: missing.py: there is no such file or folder\n")


def test_the_library_and_several_jobs_give_what_the_command_prints():
    folder = EXAMPLES / "project"
    done = run("lint", folder)
    assert run("lint", folder, "--jobs", 2) == done
    assert str(regalg.lint(folder)) + "\n" == done.out + done.err.removeprefix("note: ")


def test_standard_input():
    assert run("lint", "-", stdin=INVALID).out.startswith("-:2:12: invalid: ")


def test_the_source_is_never_run():
    run("lint", write("app.py", "import re\nre.compile(open('trace', 'w').name)"))
    assert not Path("trace").exists()


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "declared"), [("utf-8", ""), ("utf-8-sig", ""), ("cp1252", "coding: cp1252")]
)
def test_encodings_and_line_ends(encoding, declared, newline):
    source = f"# {declared}\nimport re\n\f\né = '€'; re.match('é|é', x)\n".replace("\n", newline)
    (finding,) = regalg.lint(write("app.py", source.encode(encoding))).findings
    assert (finding.line, finding.column, finding.fix) == (4, 19, "é")


def test_bad_files_stop_nothing_and_are_counted():
    bad = ["def", "\0", b"'\xe9'", "# coding: none", INVALID.encode("utf-16"), "(" * 500, "#" * 2000]
    for number, content in enumerate(bad):
        write(f"bad{number}.py", content)
    Path("dangling.py").symlink_to("nowhere")
    write("good.py", INVALID + "re.compile(x)\nre.compile(r'^(.+)\\1')")
    done = run("lint", ".", "--max-file-size", 1000)
    assert (done.code, done.out[:13], done.err.count(": not read: ")) == (1, "good.py:2:12:", 8)
    assert done.err.endswith("of 9 files; 8 files not read, 1 pattern not read, 1 pattern not settled\n")
    assert "good.py:3:12: not read: the pattern is not constant" in run("lint", "good.py", "--verbose").err


def test_a_walk_skips_what_is_not_the_project_s():
    for folder in ("src", ".tox", "any-name/lib", "node_modules"):
        write(f"{folder}/app.py", INVALID)
    write("any-name/pyvenv.cfg", "")
    paths = [finding.path for finding in regalg.lint([".", "src/app.py", ".tox/app.py"]).findings]
    assert list(map(Path, paths)) == [Path("src/app.py"), Path(".tox/app.py")]


def test_equal_patterns_are_checked_once_and_progress_is_reported():
    progress = []
    with patch.object(linter, "check", wraps=linter.check) as check:
        paths = [write("a.py", INVALID), write("b.py", INVALID)]
        report = regalg.lint(paths, on_progress=lambda *step: progress.append(step))
    assert (len(report.findings), check.call_count) == (2, 1)
    assert progress == [("reading", 1, 2), ("reading", 2, 2), ("checking", 1, 1)]


def test_rules_by_flag_and_by_the_nearest_pyproject():
    write("src/app.py", TWO_FAULTS)
    assert rules_found("src") == ["invalid", "slow-search"]
    assert rules_found("src", "--ignore", "dead-group,invalid") == ["slow-search"]
    write("pyproject.toml", "\ufeff[tool.regalg.lint]\r\nignore = ['slow-search']")
    write("src/pyproject.toml", "not TOML, and not about us")
    assert rules_found("src") == ["invalid"]
    assert rules_found("src", "--select", "slow-search") == ["slow-search"]
    write("src/pyproject.toml", "[tool.regalg.lint]\nselect = ['slow-search']")
    assert rules_found("src") == ["slow-search"]


def test_exclude_and_compilers():
    write("pyproject.toml", "[tool.regalg.lint]\nexclude = ['old/', '*_pb2.py']\ncompilers = ['lazy']")
    for name in ("old/deep/a.py", "src/a_pb2.py", "src/a.py"):
        write(name, "lazy('(')")
    assert [Path(found.path) for found in regalg.lint([".", "old/deep/a.py"]).findings] == [Path("src/a.py")]


@pytest.mark.parametrize(
    ("setting", "complaint"),
    [
        ("select = ['slow']", "there is no rule 'slow'"),
        ("ignores = []", "has no key 'ignores'"),
        ("select = 'invalid'", "must be a list"),
        ("exclude = ['a', 1]", "must be a list of strings"),
        ("fail-on = 'errors'", "must be one of error, warning, notice"),
        ("target-version = 3.10", "must be a string"),
        ("target-version = 'three'", "such as 3.9"),
        ("per-file-ignores = ['a']", "must be a table"),
        ("per-file-ignores = {'a' = 'invalid'}", "must be a list"),
        ("compilers = ['f(x)']", "with one pattern"),
        ("compilers = ['f(pattern) find']", "'find' in"),
        ("baseline = 'none.json'", "none.json: there is no such file"),
        ("baseline = 'app.py'", "this is no baseline"),
        ("write-baseline = 'app.py'", "this is no baseline"),
        ("select = [", "pyproject.toml: "),
    ],
)
def test_bad_settings_are_errors(setting, complaint):
    write("pyproject.toml", f"[tool.regalg.lint]\n{setting}")
    done = run("lint", write("app.py", INVALID))
    assert done.code == 2
    assert complaint in done.err


@pytest.mark.parametrize("option", [("--select", "slow"), ("--ignore", "slow"), ("--select", "")])
def test_unknown_rules_are_errors(option):
    assert run("lint", write("app.py", INVALID), *option).code == 2


@pytest.mark.parametrize(
    ("code", "findings"),
    [
        ("re.compile('(')  # regalg: ignore", 0),
        ("re.compile('(')  # noqa # regalg: ignore[dead-group, invalid] why", 0),
        ("# regalg: ignore[invalid]\nre.compile('(')", 0),
        ("re.compile(\n'('\n)  # regalg: ignore", 0),
        ("x = 1  # regalg: ignore\nre.compile('(')", 1),
        ("re.compile('(')  # regalg: ignore[exponential]", 1),
        ("re.compile('(')  # regalg: ignore[misspelt]", 1),
        ("re.compile('(')  # regalg: ignore slow-search", 1),
        ("re.compile('(')  # regalg: ignore=slow-search", 1),
        ("re.compile('(')  # regalg: ignore  # noqa", 0),
        ("re.compile('(# regalg: ignore')", 1),
        ("with self.assertWarns(FutureWarning):\n re.compile('[[a]')", 0),
        ("with pytest.raises(re.error):\n re.compile('(')", 0),
    ],
)
def test_silencing(code, findings):
    done = run("lint", write("app.py", f"import re\n{code}\n"), "--json")
    assert len(done.objects) == findings
    assert ("there is no rule 'misspelt'" in done.err) == ("misspelt" in code)


@pytest.mark.parametrize(
    ("files", "code"),
    [
        ({"a.py": INVALID}, 1),
        ({"a.ipynb": notebook(INVALID)}, 1),
        ({"a.py": "import re\nre.search(' +$', x)"}, 0),
        ({"a.py": "def"}, 1),
        ({"a.py": "def", "b.py": ""}, 1),
    ],
)
def test_the_hook_under_pre_commit(files, code, tmp_path):
    """The hook as it is shipped, but run from this environment, since to build its own needs an index."""
    hooks = (ROOT / ".pre-commit-hooks.yaml").read_text().replace("language: python", "language: system")
    hooks = hooks.replace("entry: regalg", f"entry: {shlex.quote(sys.executable)} -m regalg")
    write(".pre-commit-config.yaml", "repos:\n- repo: local\n  hooks:\n" + textwrap.indent(hooks, "  "))
    subprocess.run(["git", "init", "-q"], check=True)
    command = [sys.executable, "-m", "pre_commit", "run", "--files", *map(write, files, files.values())]
    environment = {**os.environ, "PRE_COMMIT_HOME": str(tmp_path / "home")}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()[1].rpartition(".")[2]) == (code, ["Passed", "Failed"][code])


def test_a_verbose_fix_keeps_its_lines():
    source = 'import re\nre.match(r"""\n  (?:a+)+  # letters\n  $""", s, re.X)\n'
    (finding,) = regalg.lint([], stdin=source).findings
    assert f'fix: r"""{finding.fix}"""' in str(finding)
    assert "# letters\n" in finding.fix


def test_a_fault_on_one_pattern_keeps_the_findings_for_the_others():
    write("a.py", TWO_FAULTS)
    with patch.object(checks._Checker, "outcome", side_effect=OverflowError):
        done = run("lint", "a.py", "--verbose")
    assert "a.py:2:12: invalid" in done.out
    assert "regalg failed on this pattern: OverflowError" in done.err


def test_calls_from_several_threads_leave_the_warning_filters_alone():
    write("a.py", INVALID + "x = 1\n" * 3000)
    before = list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(regalg.lint, ["a.py"] * 24))
    assert warnings.filters == before


THREE_SEVERITIES = "import re\nre.match('[A-z]', x)\nre.search(' +$', x)\nre.compile('(')\n"


@pytest.mark.parametrize(("least", "lines"), [("notice", 2), ("warning", 3), ("error", 4)])
def test_a_finding_fails_the_run_from_a_severity_on(least, lines):
    for kept in (lines - 1, lines):
        write("a.py", "".join(THREE_SEVERITIES.splitlines(keepends=True)[:kept]))
        assert run("lint", "a.py", "--fail-on", least).code == (kept == lines)
    assert run("lint", "a.py", "--json").objects[-1]["severity"] == least
    write("pyproject.toml", f"[tool.regalg.lint]\nfail-on = '{least}'")
    assert [found.fails for found in regalg.lint("a.py").findings] == [False] * (lines - 2) + [True]


def test_only_a_function_that_is_called_makes_exponential_an_error():
    source = "import re\np = re.compile('(a+)+')\np.{}(x)\nkeep(p)"
    severities = [
        regalg.lint([], stdin=source.format(f)).findings[0].severity for f in ("match", "fullmatch")
    ]
    assert severities == ["notice", "error"]


def test_a_baseline_survives_moved_lines_and_runs_on_some_files():
    write("src/a.py", INVALID), write("src/b.py", INVALID)
    assert run("lint", "src", "--write-baseline", "known.json")[:2] == (0, "")
    assert run("lint", "src/b.py", "--write-baseline", "known.json").code == 0
    write("src/a.py", "\n\n" + INVALID)
    write("pyproject.toml", "[tool.regalg.lint]\nbaseline = 'known.json'")
    os.chdir("src")
    assert run("lint", ".") == (
        0,
        "",
        "note: 0 findings in 2 patterns of 2 files; 2 findings in the baseline\n",
    )
    write("a.py", INVALID + INVALID)
    assert [found.line for found in regalg.lint(".").findings] == [4]


def test_rules_are_ignored_by_file():
    write(
        "pyproject.toml",
        "[tool.regalg.lint.per-file-ignores]\n'tests' = ['invalid']\n'*.py' = ['slow-search']",
    )
    write("tests/a.py", TWO_FAULTS), write("b.py", TWO_FAULTS)
    assert [(found.path, found.rule) for found in regalg.lint(".").findings] == [("b.py", "invalid")]


def test_annotations_keep_a_pattern_from_being_a_command():
    write("a,b.py", "import re\nre.compile('%(')")
    first, rest = run("lint", "a,b.py", "--output-format", "github").out.split("::", 2)[1:]
    assert first == "error file=a%2Cb.py,line=2,col=12,title=regalg invalid"
    assert "%0A%25(%0A" in rest
    assert rest.count("\n") == 1


@pytest.mark.parametrize(
    ("name", "text", "is_modern"),
    [
        ("pyproject.toml", "[project]\nrequires-python = '>=3.9'", False),
        ("pyproject.toml", '[project]\nrequires-python = "<4, >= 3.10"', False),
        ("pyproject.toml", "[project]\nrequires-python = '>=3.11'", True),
        ("pyproject.toml", '[tool.poetry.dependencies]\npython = "^3.8"', False),
        ("pyproject.toml", "[tool.regalg.lint]\ntarget-version = 'py310'", False),
        ("setup.cfg", "python_requires = >=3.8", False),
    ],
)
def test_a_fix_runs_on_the_oldest_python_of_the_project(name, text, is_modern):
    write(name, text), write("src/a.py", "import re\nre.match(r'([0-9]+)(\\S*)$', s)")
    assert ("++" in (regalg.lint("src").findings[0].fix or "")) == is_modern
    (finding,) = regalg.lint("src", target_version="3.12").findings
    assert finding.promise.endswith("needs Python 3.11")


def test_a_named_file_that_cannot_be_read_fails_in_any_batch():
    write("a.py", "def"), write("b.py", "")
    assert [run("lint", *paths).code for paths in (["a.py"], ["a.py", "b.py"], ["."])] == [2, 2, 0]


def test_a_walk_keeps_to_gitignore():
    (
        write(".git/HEAD", ""),
        write(".gitignore", "\ufeffbuild/\r\n*_gen.py\r\n"),
        write("src/.gitignore", "!b_gen.py"),
    )
    for name in ("build/a.py", "src/build/a.py", "src/a_gen.py", "src/b_gen.py"):
        write(name, INVALID)
    for path, found in [(".", "src/b_gen.py"), ("src", "src/b_gen.py"), ("build", "build/a.py")]:
        assert [Path(finding.path) for finding in regalg.lint(path).findings] == [Path(found)]


def test_the_cells_of_a_notebook_are_one_module():
    cells = [
        "%pip install x\nimport re\nP = '('",
        "%%bash\nre.compile('[')",
        "if (",
        "x = !ls\n%time re.compile(P)",
    ]
    done = run("lint", write("a.ipynb", notebook(*cells)))
    assert done.out.startswith("a.ipynb:cell 5:2:18: invalid")
    assert "a.ipynb:cell 4: not read" in done.err
    assert done.err.endswith("1 finding in 1 pattern of 1 file; 1 cell not read\n")
    assert "no notebook" in run("lint", write("b.ipynb", "[]")).err


def test_constants_are_followed_into_other_files_whatever_is_checked():
    write("pyproject.toml", ""), write("src/app/__init__.py", "from .parts import OPEN")
    write(
        "src/app/parts.py",
        "import re\nfrom app.a import X\nOPEN = '('\nC = re.compile('[')\nclass K:\n P = '*'",
    )
    uses = "re.compile(OPEN)\nre.compile(parts.K.P)\nre.compile(parts.C.pattern)\nre.match(parts.C, x)\n"
    write("src/app/a.py", f"import re\nfrom . import OPEN, parts\nfrom .parts import X\n{uses}re.compile(X)")
    write("tests/b.py", f"import re\nfrom app import OPEN, parts\n{uses}")
    for path in ("src/app/a.py", "tests/b.py"):
        assert [finding.pattern for finding in regalg.lint(path).findings] == ["(", "*", "["]


def test_a_wrapper_of_an_engine_is_counted_until_it_is_named():
    write("safe.py", "def sub(pattern, repl, string): pass")
    write("a.py", "import safe\nsafe.sub('(', '', x)\nother.sub('[', x)")
    assert regalg.lint("a.py").summary.endswith("1 pattern for another engine")
    assert [finding.pattern for finding in regalg.lint("a.py", compilers="safe.*").findings] == ["("]


def test_a_pattern_that_another_file_uses_may_be_used_in_any_way():
    write("app/__init__.py", ""), write("app/units.py", "import re\nUNIT = re.compile('m|mm')\nUNIT.match(s)")
    assert rules_found("app/units.py") == ["dead-alternative"]
    write("app/deep/use.py", "from app.units import UNIT\nUNIT.fullmatch(s)")
    assert rules_found("app/units.py") == []
