"""Finding Python files and notebooks, parsing them, and finding the modules that they import."""

from __future__ import annotations

import ast
import codecs
import json
import os
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache, partial
from importlib.util import decode_source
from pathlib import Path
from typing import NamedTuple

from pathspec import GitIgnoreSpec

from regalg.errors import RegalgError
from regalg.files.decoding import read_bytes
from regalg.linting.callees import Callees
from regalg.linting.constants import Constants
from regalg.linting.scopes import Scopes
from regalg.notes import ignoring_warnings_from

_NOTEBOOK = ".ipynb"
_ENDINGS = (".py", ".pyw", _NOTEBOOK)
_FOREIGN_FOLDERS = ("__pycache__", "node_modules", "site-packages")
# What marks a virtual environment, whatever its name.
_ENVIRONMENT_MARKS = ("pyvenv.cfg", "conda-meta")
# IPython's `%magic`, `!command`, `name = !command` and `name?`.
_MAGIC = re.compile(r"(?m)^([ \t]*)(?:(?:[\w, ]+=[ \t]*)?[%!?].*|[\w.]+\?\??)$")
_TIMED = re.compile(r"(?<!%)%time(?:it)? (?!-)")
_PYTHON_CELL = re.compile(r"\s*+(?!%%)|\s*%%(?:time|timeit|capture|prun)\b")
_MOST_MODULES_KEPT = 64

# Each .gitignore, after its folder, from the outermost in.
_Ignores = list[tuple[Path, GitIgnoreSpec]]


def python_files(paths: Iterable[str], on_error: Callable[[OSError], None]) -> list[str]:
    """The files named, and the Python files under the folders named. Each comes once, in a fixed order."""
    found: dict[str, str] = {}
    for path in paths:
        if not os.path.lexists(path):
            raise RegalgError(f"{path}: there is no such file or folder")
        for file in _walk(path, on_error) if os.path.isdir(path) else [path]:
            found.setdefault(os.path.realpath(file), file)
    return list(found.values())


def _walk(top: str, on_error: Callable[[OSError], None]) -> Iterator[str]:
    ignores = {top: _ignores_above(top)}
    for folder, subfolders, names in os.walk(top, onerror=on_error):
        known = [*ignores.pop(folder), *_ignores_in(Path(os.path.abspath(folder)))]
        subfolders[:] = sorted(
            name
            for name in subfolders
            if not (_is_foreign(folder, name) or _is_ignored(os.path.join(folder, name), known, "/"))
        )
        ignores |= {os.path.join(folder, name): known for name in subfolders}
        for name in sorted(name for name in names if name.endswith(_ENDINGS) and not name.startswith(".")):
            path = os.path.join(folder, name).removeprefix(os.curdir + os.sep)
            # Opening a named pipe would wait for ever.
            is_special = os.path.exists(path) and not os.path.isfile(path)
            if not (is_special or _is_ignored(path, known)):
                yield path


def _is_foreign(parent: str, name: str) -> bool:
    marks = (os.path.join(parent, name, mark) for mark in _ENVIRONMENT_MARKS)
    return name.startswith(".") or name in _FOREIGN_FOLDERS or any(map(os.path.exists, marks))


def _ignores_above(top: str) -> _Ignores:
    """Those of the repository that holds the folder. One that ignores the folder itself is overruled."""
    folder, found = Path(os.path.abspath(top)), list[tuple[Path, GitIgnoreSpec]]()
    while not os.path.exists(folder / ".git"):
        if folder == folder.parent:
            return []
        folder = folder.parent
        found[:0] = [each for each in _ignores_in(folder) if not _is_ignored(top, [each], "/")]
    return found


def _ignores_in(folder: Path) -> _Ignores:
    with suppress(RegalgError, ValueError):
        if os.path.isfile(file := folder / ".gitignore"):
            lines = read_bytes(file).decode("utf-8-sig", "replace").splitlines()
            return [(folder, GitIgnoreSpec.from_lines(lines))]
    return []


def _is_ignored(path: str, ignores: _Ignores, ending: str = "") -> bool:
    for folder, spec in reversed(ignores):
        verdict = spec.check_file(Path(os.path.relpath(path, folder)).as_posix() + ending).include
        if verdict is not None:
            return verdict
    return False


class Source(NamedTuple):
    r"""The text as the interpreter reads it, with `\n` ending each line, and its tree.

    A notebook's cells are joined. `cell_starts` has the lines before each, and `faults` those left out.
    """

    text: str
    tree: ast.Module
    cell_starts: tuple[int, ...] = ()
    faults: tuple[tuple[int, str], ...] = ()

    def place(self, line: int) -> tuple[int | None, int]:
        """The cell that holds a line of the text, and the line within it."""
        cell = bisect_right(self.cell_starts, line - 1)
        return (cell, line - self.cell_starts[cell - 1]) if cell else (None, line)


def parse_source(path: str, data: bytes) -> Source:
    if path.endswith(_NOTEBOOK):
        return _notebook(data)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        raise RegalgError("Python cannot read UTF-16; save the file as UTF-8")
    try:
        # The search for a declared encoding knows no other line end.
        text = decode_source(data.replace(b"\r\n", b"\n").replace(b"\r", b"\n"))
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise RegalgError(f"line {line} is not {error.encoding}; declare the file's encoding") from None
    except (SyntaxError, LookupError) as error:
        raise RegalgError(str(error)) from None
    return Source(text, _parsed(text))


def _parsed(text: str) -> ast.Module:
    try:
        with ignoring_warnings_from("<linted>"):
            return ast.parse(text, "<linted>")
    except SyntaxError as error:
        raise RegalgError(f"line {error.lineno}: {error.msg}" if error.lineno else error.msg) from None
    except ValueError as error:
        raise RegalgError(str(error)) from None
    except (RecursionError, MemoryError):
        raise RegalgError("it is too large or too deeply nested for Python's parser") from None


def _notebook(data: bytes) -> Source:
    try:
        book = json.loads(data)
        language = book.get("metadata", {}).get("language_info", {}).get("name", "python")
        cells = ["".join(cell["source"]) if cell["cell_type"] == "code" else "" for cell in book["cells"]]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        why = f": {error}" if isinstance(error, ValueError) else ""
        raise RegalgError(f"it is no notebook of format 4{why}") from None
    texts, starts, faults = [], [0], []
    for cell in cells if language == "python" else ():
        code = re.sub(r"\r\n?", "\n", cell) if _PYTHON_CELL.match(cell) else ""
        try:
            texts.append(_without_magics(code) + "\n")
        except RegalgError as error:
            texts.append("\n")
            faults.append((starts[-1] + 1, f"the cell is no Python: {error}"))
        starts.append(starts[-1] + texts[-1].count("\n"))
    return Source(text := "".join(texts), _parsed(text), tuple(starts[:-1]), tuple(faults))


def _without_magics(code: str) -> str:
    """A line of a string or of a long expression may look like one, so valid code stays as it is."""
    try:
        _parsed(code)
    except RegalgError:
        _parsed(code := _MAGIC.sub(r"\1pass", _TIMED.sub(lambda magic: "pass;".ljust(len(magic[0])), code)))
    return code


class Project:
    """The modules that files import, found from where each file lies, whatever else is being checked."""

    def __init__(self, callees: Callees) -> None:
        self.callees = callees
        self._module_at = lru_cache(_MOST_MODULES_KEPT)(self._read_module)
        self._file_of = lru_cache(None)(_file_of)
        self._files_by_word = lru_cache(None)(_files_by_word)

    def constants(self, path: str, tree: ast.Module) -> Constants:
        folder = root = Path(os.path.abspath(path)).parent
        while os.path.isfile(root / "__init__.py") and root != root.parent:
            root = root.parent
        package = ".".join(folder.relative_to(root).parts)
        return Constants(Scopes(tree), self.callees, package, partial(self._module_named, root))

    def is_shared(self, path: str, name: str) -> bool:
        """Whether another file of the package, or else of the folder, has both this name and the module's."""
        file = Path(os.path.abspath(path))
        top = next((up for up in file.parents if not os.path.isfile(up.parent / "__init__.py")), file.parent)
        module = file.parent.name if file.stem == "__init__" else file.stem
        if not os.path.isfile(file):
            return False
        return bool(self._files_by_word(top)[name] & self._files_by_word(top)[module] - {file})

    def _module_named(self, root: Path, name: str) -> Constants | None:
        file = self._file_of(root, name)
        return self._module_at(file) if file else None

    def _read_module(self, file: str) -> Constants | None:
        with suppress(RegalgError):
            return self.constants(file, parse_source(file, read_bytes(file)).tree)
        return None


def _file_of(root: Path, name: str) -> str | None:
    """Beside the importer's package, or else at the top of its project or in `src` there."""
    marks = ("pyproject.toml", "setup.py", ".git")
    top = next((up for up in (root, *root.parents) if any(os.path.exists(up / m) for m in marks)), root)
    stems = (os.path.join(folder, *name.split(".")) for folder in (root, top, top / "src"))
    files = (file for stem in stems for file in (os.path.join(stem, "__init__.py"), stem + ".py"))
    return next(filter(os.path.isfile, files), None)


def _files_by_word(folder: Path) -> dict[str, set[Path]]:
    found: dict[str, set[Path]] = defaultdict(set)
    for file in folder.glob("**/*.py" if os.path.isfile(folder / "__init__.py") else "*.py"):
        with suppress(RegalgError):
            text = read_bytes(file).decode(errors="replace") if file.is_file() else ""
            for word in set(re.findall(r"\w+", text)):
                found[word].add(file)
    return found
