"""Writing the site's folder, with stand-ins for npm and Node.js."""

import os
import shlex
import shutil
import zipfile
from concurrent.futures import ThreadPoolExecutor
from http.server import ThreadingHTTPServer
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from regalg import RegalgError, write_playground
from regalg.playground import site as building
from tests.support.cli import run


@pytest.fixture
def _without_runtimes(monkeypatch):
    monkeypatch.setattr(
        building, "add_runtimes", lambda site, _: (site / "runtime").write_bytes(os.urandom(8))
    )
    monkeypatch.setattr(building, "rehearse", lambda *_: None)
    monkeypatch.setattr(building, "write_packages", Path.touch)


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_the_bundle_of_a_checkout_has_the_grammars_and_no_compiled_code(tmp_path):
    building.write_packages(tmp_path / "packages.zip")
    with zipfile.ZipFile(tmp_path / "packages.zip") as archive:
        names = archive.namelist()
    assert {"regalg/grammars/textbook.lark", "lark/grammars/common.lark", "attr/__init__.py"} <= set(names)
    assert not [name for name in names if name.endswith((".so", ".pyc"))]


@pytest.mark.usefixtures("_without_runtimes")
def test_an_earlier_site_is_replaced(tmp_path, monkeypatch):
    index = write_playground(tmp_path / "new" / "site")
    before = contents(index.parent)
    monkeypatch.chdir(index.parent)
    assert write_playground(".").read_bytes() == before[index]
    after = contents(index.parent)
    assert after.keys() == before.keys()
    assert [path.name for path in after if after[path] != before[path]] == ["runtime"]


@pytest.mark.usefixtures("_without_runtimes")
@pytest.mark.parametrize(
    ("is_site", "name"), [(False, "index.html"), (True, "CNAME"), (True, "report/mine.css")]
)
def test_other_files_are_never_touched(tmp_path, is_site, name):
    if is_site:
        write_playground(tmp_path)
    (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(RegalgError, match=f"holds {name}"):
        write_playground(tmp_path)
    with pytest.raises(RegalgError, match="this is a file"):
        write_playground(tmp_path / name)
    assert contents(tmp_path) == before


@pytest.mark.usefixtures("_without_runtimes")
@pytest.mark.parametrize("moves_before_failing", [0, 5, 25])
def test_a_failed_swap_leaves_the_old_site_whole(tmp_path, monkeypatch, moves_before_failing):
    write_playground(tmp_path)
    before, rename, count = contents(tmp_path), Path.rename, iter(range(1000))

    def failing(source, target):
        if next(count) == moves_before_failing:
            raise OSError(28, "No space left on device")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", failing)
    with pytest.raises(RegalgError, match="No space left"):
        write_playground(tmp_path)
    assert contents(tmp_path) == before


def test_without_npm(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    done = run("playground", tmp_path / "site")
    assert done.code == 2
    assert "needs npm, which is not on PATH" in done.err
    assert not (tmp_path / "site").exists()


@pytest.mark.skipif(not shutil.which("sh"), reason="the stand-in for npm is a shell script")
def test_when_npm_fails_it_is_quoted(tmp_path, monkeypatch):
    (tmp_path / "npm").write_text("#!/bin/sh\necho 'npm error network is down' >&2\nexit 7\n")
    (tmp_path / "npm").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RegalgError, match=r"could not fetch pyodide .*code 7\)\n  npm error network is down"):
        write_playground(tmp_path / "site")


@pytest.mark.usefixtures("_without_runtimes")
def test_the_examples_in_help_write_and_serve(tmp_path, monkeypatch):
    served = {}

    def serve_one_request(server):
        url = "http://{}:{}/".format(*server.server_address)
        with ThreadPoolExecutor() as pool:
            pool.submit(server.handle_request)
            with build_opener(ProxyHandler({})).open(url) as response:
                served[url] = response.read()
        raise KeyboardInterrupt

    monkeypatch.setattr(ThreadingHTTPServer, "serve_forever", serve_one_request)
    monkeypatch.chdir(tmp_path)
    examples = [line for line in run("playground", "--help").lines if line.lstrip().startswith("regalg ")]
    written, shown = (run(*shlex.split(line)[1:]) for line in examples)
    assert (written.code, shown.code) == (0, 0)
    assert shown.out.startswith("http://127.0.0.1:")
    assert served == {shown.out.strip(): Path(written.out.strip()).read_bytes()}
    assert run("playground", "site", "--json").objects == [{"path": written.out.strip()}]
