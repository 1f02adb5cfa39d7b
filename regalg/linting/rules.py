"""The rules, and the settings and comments that pick them."""

from __future__ import annotations

import ast
import io
import os
import re
import tokenize
import tomllib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from enum import StrEnum
from fnmatch import fnmatch
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from regalg.errors import RegalgError
from regalg.files.decoding import read_text
from regalg.linting.callees import read_rows
from regalg.notes import collected
from regalg.options import LintFormat, Severity, choices


class Rule(StrEnum):
    INVALID = "invalid"
    EXPONENTIAL = "exponential"
    POLYNOMIAL = "polynomial"
    SLOW_SEARCH = "slow-search"
    NEVER_MATCHES = "never-matches"
    DEAD_ALTERNATIVE = "dead-alternative"
    DEAD_GROUP = "dead-group"
    FUTURE_WARNING = "future-warning"
    ODD_RANGE = "odd-range"
    BAR_IN_CLASS = "bar-in-class"
    LOOSE_ANCHOR = "loose-anchor"
    SPACED_COUNT = "spaced-count"
    BACKSPACE = "backspace"
    MISPLACED_FLAG = "misplaced-flag"
    MISSING_GROUP = "missing-group"

    @property
    def severity(self) -> Severity:
        """Where the fault is sure to be met."""
        if self in (Rule.INVALID, Rule.EXPONENTIAL, Rule.NEVER_MATCHES):
            return "error"
        return "warning" if list(Rule).index(self) <= list(Rule).index(Rule.FUTURE_WARNING) else "notice"


_LISTS = ("select", "ignore", "exclude", "compilers")
_TEXTS = ("fail-on", "baseline", "write-baseline", "target-version", "output-format")
_KEYS = (*_LISTS, *_TEXTS, "per-file-ignores")
# In pyproject.toml, by the standard or by Poetry, or in setup.cfg or setup.py.
_LEAST_PYTHON = re.compile(
    r"""(?m)(?:requires-python|python_requires|^python) *= *"""
    r"""["']?(?:[^"'\n]*, *)?(?:[>~=]=|[>^~]) *([23])(?:\.(\d{1,2}))?"""
)
_SILENCER = re.compile(r"#\s*regalg:\s*ignore(?![\w-])(?:\s*\[(?P<rules>[^]]*+)\]?|(?P<rest>[^#]*))")


def _rules_named(names: str | Iterable[str]) -> frozenset[Rule]:
    """Each of `names` may list several, between commas."""
    listed = (names if isinstance(names, str) else ",".join(names)).replace(",", " ").split()
    for name in listed:
        if name not in set(Rule):
            raise RegalgError(f"there is no rule {name!r}; the rules are {', '.join(Rule)}")
    return frozenset(map(Rule, listed))


class LintSettings(NamedTuple):
    """The globs of `exclude` and `per_file_ignores` start from the folder `root`."""

    rules: frozenset[Rule] = frozenset(Rule)
    compilers: frozenset[str] = frozenset()
    exclude: tuple[str, ...] = ()
    per_file_ignores: tuple[tuple[str, frozenset[Rule]], ...] = ()
    root: Path = Path()
    fail_on: Severity = "warning"
    baseline: Path | None = None
    write_baseline: Path | None = None
    target_version: tuple[int, int] | None = None
    output_format: LintFormat = "text"

    def covers(self, globs: Iterable[str], path: str) -> bool:
        relative = Path(os.path.relpath(path, self.root))
        names = [part.as_posix() for part in (relative, *relative.parents[:-1])]
        return any(fnmatch(name, Path(glob).as_posix()) for glob in globs for name in names)


class Configuration:
    """A file's settings: those of the nearest pyproject.toml that has any, overruled by the caller's.

    `options` has the caller's other values, under their keys in that file.
    """

    def __init__(
        self,
        select: Iterable[str] | None,
        ignore: Iterable[str],
        compilers: Iterable[str],
        options: Mapping[str, str],
    ) -> None:
        self._select = None if select is None else _rules_named(select)
        self._ignore = _rules_named(ignore)
        self._compilers = _rows([compilers] if isinstance(compilers, str) else compilers)
        self._options = _options_in(options, Path())
        self._declared_in, self._least_python_in = cache(_read_settings), cache(_least_python)
        if self._select is not None and not self._select:
            raise RegalgError(f"no rule is selected; the rules are {', '.join(Rule)}")

    def settings_for(self, path: str) -> LintSettings:
        folders = Path(os.path.abspath(path)).parents
        settings = next(filter(None, map(self._declared_in, folders)), LintSettings())._replace(
            **self._options
        )
        ignored = [rules for glob, rules in settings.per_file_ignores if settings.covers([glob], path)]
        declared = filter(None, map(self._least_python_in, folders))
        return settings._replace(
            rules=(self._select or settings.rules).difference(self._ignore, *ignored),
            compilers=settings.compilers | self._compilers,
            target_version=settings.target_version or next(declared, None),
        )


def _rows(rows: Iterable[str]) -> frozenset[str]:
    return frozenset(row for row in rows if list(read_rows([row])))


def _text_of(file: Path) -> str:
    with suppress(RegalgError), collected():
        return read_text(file) if os.path.isfile(file) else ""
    return ""


def _least_python(folder: Path) -> tuple[int, int] | None:
    texts = (_text_of(folder / name) for name in ("pyproject.toml", "setup.cfg", "setup.py"))
    found = next(filter(None, map(_LEAST_PYTHON.search, texts)), None)
    return found and (int(found[1]), int(found[2] or 0))


def _read_settings(folder: Path) -> LintSettings | None:
    text = _text_of(file := folder / "pyproject.toml")
    # A broken file that says nothing to us, such as a test's fixture, is not our concern.
    if "regalg" not in text:
        return None
    try:
        table: object = tomllib.loads(text)
        for key in ("tool", "regalg", "lint"):
            table = table.get(key) if isinstance(table, dict) else None
        return None if table is None else _settings_in(table, file.parent)
    except (tomllib.TOMLDecodeError, RegalgError) as error:
        raise RegalgError(f"{file}: {error}") from None


def _settings_in(table: object, root: Path) -> LintSettings:
    if not isinstance(table, dict):
        raise RegalgError("tool.regalg.lint must be a table")
    per_file = table.get("per-file-ignores", {})
    if not isinstance(per_file, dict):
        raise RegalgError("per-file-ignores in [tool.regalg.lint] must be a table of globs and their rules")
    for key in table:
        if key not in _KEYS:
            raise RegalgError(f"[tool.regalg.lint] has no key {key!r}; its keys are {', '.join(_KEYS)}")
    for key, value in [*((key, table[key]) for key in _LISTS if key in table), *per_file.items()]:
        if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
            raise RegalgError(f"{key} in [tool.regalg.lint] must be a list of strings")
    return LintSettings(
        _rules_named(table.get("select", Rule)) - _rules_named(table.get("ignore", ())),
        _rows(table.get("compilers", ())),
        tuple(table.get("exclude", ())),
        tuple((glob, _rules_named(names)) for glob, names in per_file.items()),
        root,
        **_options_in({key: table[key] for key in _TEXTS if key in table}, root),
    )


def _options_in(options: Mapping[str, object], root: Path) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, text in options.items():
        allowed = choices({"fail-on": Severity, "output-format": LintFormat}.get(key))
        if not isinstance(text, str):
            raise RegalgError(f"{key} must be a string, in quotes")
        if allowed and text not in allowed:
            raise RegalgError(f"{key} must be one of {', '.join(allowed)}, not {text!r}")
        value: object = text if allowed else Path(os.path.abspath(root / text))
        if key == "target-version":
            if not (version := re.fullmatch(r"(?:py)?(3)\.?([0-9]{1,2})", text)):
                raise RegalgError(f"{key} must be a version such as 3.9, not {text!r}")
            value = 3, int(version[2])
        found[key.replace("-", "_")] = value
    return found


class Silencers:
    """The `# regalg: ignore[rule]` comments of a source. One on a line of its own is about the next line."""

    def __init__(self, text: str) -> None:
        # The line and the fault of each comment that is not understood, and so silences nothing.
        self.faults: list[tuple[int, str]] = []
        self._by_line: dict[int, frozenset[Rule]] = {}
        for token in tokenize.generate_tokens(io.StringIO(text).readline) if "regalg:" in text else ():
            if token.type == tokenize.COMMENT and (found := _SILENCER.search(token.string)):
                line, column = token.start
                try:
                    rules = _silenced_by(found)
                except RegalgError as error:
                    self.faults.append((line, str(error)))
                    continue
                if not token.line[:column].strip():
                    line += 1
                self._by_line[line] = self._by_line.get(line, frozenset()) | rules

    def on(self, call: ast.expr) -> frozenset[Rule]:
        lines = range(call.lineno, (call.end_lineno or call.lineno) + 1)
        return frozenset(rule for line in lines for rule in self._by_line.get(line, ()))


def _silenced_by(comment: re.Match[str]) -> frozenset[Rule]:
    """A mistyped comment must not silence more than its author meant."""
    if comment["rules"] is not None:
        return _rules_named(comment["rules"])
    if comment["rest"].strip():
        raise RegalgError("name the rules in brackets, as in ignore[slow-search]; a reason can follow them")
    return frozenset(Rule)
