"""What the site ships besides the page: Pyodide and viz.js from npm, Python packages, and their licences."""

from __future__ import annotations

import json
import re
import shutil
import subprocess
import zipfile
from collections.abc import Iterator
from importlib import import_module
from importlib.metadata import distribution
from pathlib import Path

from regalg.errors import RegalgError
from regalg.notations.lark_grammars import grammar_folder

VERSIONS = {"pyodide": "314.0.8", "@viz-js/viz": "3.31.0"}
# Where each goes in the site. Some hosts do not serve .mjs as JavaScript.
_FILES = {
    "pyodide/pyodide.mjs": "pyodide/pyodide.js",
    "pyodide/pyodide.asm.mjs": "pyodide/pyodide.asm.js",
    "pyodide/pyodide.asm.wasm": "pyodide/pyodide.asm.wasm",
    "pyodide/pyodide-lock.json": "pyodide/pyodide-lock.json",
    "pyodide/python_stdlib.zip": "pyodide/python_stdlib.zip",
    "@viz-js/viz/dist/viz.js": "viz/viz.js",
}
_LINES_QUOTED = 8


def add_runtimes(site: Path, workshop: Path) -> None:
    """Install the packages in `workshop`, and copy what the browser needs of them into `site`."""
    (workshop / "package.json").write_text(json.dumps({"private": True, "dependencies": VERSIONS}), "utf-8")
    options = ("--ignore-scripts", "--no-package-lock", "--no-audit", "--no-fund", "--prefer-offline")
    wanted = " and ".join(f"{name} {version}" for name, version in VERSIONS.items())
    _run(["npm", "install", *options], workshop, f"npm could not fetch {wanted}")
    for source, target in _FILES.items():
        (site / target).parent.mkdir(exist_ok=True)
        shutil.copyfile(workshop / "node_modules" / source, site / target)


def rehearse(site: Path, workshop: Path) -> None:
    script = shutil.copy(Path(__file__).with_name("rehearse.mjs"), workshop)
    _run(["node", str(script), str(site)], workshop, "Node.js could not run regalg under Pyodide")


def _run(command: list[str], folder: Path, failure: str) -> None:
    program = shutil.which(command[0])
    if program is None:
        raise RegalgError(
            f"building the playground needs {command[0]}, which is not on PATH: "
            "install Node.js 20 or later, which comes with npm"
        )
    done = subprocess.run(
        [program, *command[1:]],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        said = (done.stderr or done.stdout).strip().splitlines()[-_LINES_QUOTED:]
        raise RegalgError("\n  ".join([f"{failure} (exit code {done.returncode})", *said]))


# Each distribution's packages. The other dependencies serve only the command line.
_DEPENDENCIES = {
    "attrs": ("attr", "attrs"),
    "graphviz": ("graphviz",),
    "lark": ("lark",),
    "wcwidth": ("wcwidth",),
}
_NEEDLESS = re.compile(
    r"/(?:\.|__pycache__/)|\.(?:pyi|so|pyd)$|^regalg/(?:cli|grading|linting|scanning|playground/static)/"
    # wcwidth's tables for particular terminals
    r"|/table_grapheme_overrides/_known_"
)
_RUNTIMES = f"""\
Besides regalg, this site holds the software below.

Pyodide {VERSIONS["pyodide"]}, in pyodide/
    Mozilla Public License 2.0: https://www.mozilla.org/MPL/2.0/
    Source: https://github.com/pyodide/pyodide
    It contains CPython, with part of its library compiled to bytecode here.
    Python Software Foundation License: https://docs.python.org/3/license.html

Viz.js {VERSIONS["@viz-js/viz"]}, in viz/
    MIT License, copyright (c) Michael Daines
    Source and licence: https://github.com/mdaines/viz-js
    It contains Graphviz (Eclipse Public License: https://graphviz.org/license/)
    and Expat (MIT License: https://libexpat.github.io).
"""


def write_packages(path: Path) -> None:
    folders = {"regalg/grammars": grammar_folder()}
    for name in ("regalg", *(name for names in _DEPENDENCIES.values() for name in names)):
        folders[name] = Path(import_module(name).__path__[0])
    files = {
        f"{name}/{file.relative_to(folder).as_posix()}": file
        for name, folder in folders.items()
        for file in folder.rglob("*")
    }
    with zipfile.ZipFile(path, "w") as archive:
        for name, file in files.items():
            if file.is_file() and not _NEEDLESS.search(name):
                archive.writestr(name, file.read_bytes())


def licences() -> str:
    return "\n".join([_RUNTIMES, *(part for name in _DEPENDENCIES for part in _licence(name))])


def _licence(name: str) -> Iterator[str]:
    found = distribution(name)
    yield f"\n{name} {found.version}, in packages.zip\n    Source: https://pypi.org/project/{name}/\n"
    for file in found.files or ():
        if re.match(r"LICEN[CS]E|COPYING", file.name):
            yield file.read_text("utf-8")
