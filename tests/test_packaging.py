import ast
import os
import subprocess
import sys
import zipfile

import regalg
from tests.support.cli import ROOT


def test_every_public_name_loads_and_is_documented():
    manual = (ROOT / "docs" / "api.md").read_text("utf-8")
    for name in regalg.__all__:
        assert getattr(regalg, name).__doc__
        assert f"`{name}" in manual or f"`regalg.{name}`" in manual, name


def test_type_checkers_see_exactly_the_public_names():
    nodes = ast.walk(ast.parse((ROOT / "regalg" / "__init__.py").read_text("utf-8")))
    exported = [node.asname for node in nodes if isinstance(node, ast.alias) and node.asname]
    assert sorted(exported) == regalg.__all__


def test_a_wheel_built_from_the_sdist_runs_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    assert (tmp_path / "site" / "regalg" / "py.typed").exists()
    script = r"""
import regalg
print(regalg.__file__)
print(regalg.simplify(regalg.parse("(()+a)*")), regalg.parse(r"\d+", syntax="python").matches("7"))
regalg.explain(regalg.parse("ab*"), path="report.html")
"""
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site"), "XDG_CACHE_HOME": str(tmp_path)}
    printed = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, text=True
    )
    assert printed.splitlines() == [str(tmp_path / "site" / "regalg" / "__init__.py"), "a* True"]


def test_a_damaged_or_unwritable_cache_does_no_harm(tmp_path):
    def equiv(cache):
        command = [sys.executable, "-m", "regalg", "equiv", "a**", "a*"]
        done = subprocess.run(command, env={**os.environ, "XDG_CACHE_HOME": str(cache)}, capture_output=True)
        return done.returncode, done.stderr

    assert equiv(tmp_path) == (0, b"")
    (tables,) = (tmp_path / "regalg").iterdir()
    tables.write_bytes(tables.read_bytes()[:500])
    assert equiv(tmp_path) == equiv(tables) == (0, b"")
