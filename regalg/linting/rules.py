"""The rules, and the settings and comments that pick them."""

from __future__ import annotations

import io
import os
import re
import tokenize
import tomllib
from collections.abc import Iterable, Sequence
from enum import StrEnum
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

from regalg.errors import RegalgError
from regalg.files.decoding import read_text
from regalg.notes import collected


class Rule(StrEnum):
    INVALID = "invalid"
    EXPONENTIAL = "exponential"
    POLYNOMIAL = "polynomial"
    SLOW_SEARCH = "slow-search"
    NEVER_MATCHES = "never-matches"
    DEAD_ALTERNATIVE = "dead-alternative"
    DEAD_GROUP = "dead-group"
    FUTURE_WARNING = "future-warning"


_KEYS = ("select", "ignore", "exclude", "compilers")
_SILENCER = re.compile(r"#\s*regalg:\s*ignore(?![\w-])(?:\s*\[(?P<rules>[^]]*+)\]?|(?P<rest>[^#]*))")


def _rules_named(names: str | Iterable[str]) -> frozenset[Rule]:
    """Each of `names` may list several, between commas."""
    listed = (names if isinstance(names, str) else ",".join(names)).replace(",", " ").split()
    for name in listed:
        if name not in set(Rule):
            raise RegalgError(f"there is no rule {name!r}; the rules are {', '.join(Rule)}")
    return frozenset(map(Rule, listed))


class LintSettings(NamedTuple):
    """`exclude` has globs that start from the folder `root`."""

    rules: frozenset[Rule] = frozenset(Rule)
    compilers: frozenset[str] = frozenset()
    exclude: tuple[str, ...] = ()
    root: Path = Path()

    def excludes(self, path: str) -> bool:
        if not self.exclude:
            return False
        relative = Path(os.path.relpath(path, self.root))
        names = [part.as_posix() for part in (relative, *relative.parents[:-1])]
        return any(fnmatch(name, Path(glob).as_posix()) for name in names for glob in self.exclude)


class Configuration:
    """A file's settings: those of the nearest pyproject.toml that has any, overruled by the caller's."""

    def __init__(self, select: Iterable[str] | None, ignore: Iterable[str], compilers: Iterable[str]) -> None:
        self._select = None if select is None else _rules_named(select)
        self._ignore = _rules_named(ignore)
        self._compilers = frozenset([compilers] if isinstance(compilers, str) else compilers)
        self._by_folder: dict[Path, LintSettings | None] = {}
        if self._select is not None and not self._select:
            raise RegalgError(f"no rule is selected; the rules are {', '.join(Rule)}")

    def settings_for(self, path: str) -> LintSettings:
        nearest = filter(None, map(self._declared_in, Path(os.path.abspath(path)).parents))
        settings = next(nearest, LintSettings())
        return settings._replace(
            rules=(self._select or settings.rules) - self._ignore,
            compilers=settings.compilers | self._compilers,
        )

    def _declared_in(self, folder: Path) -> LintSettings | None:
        if folder not in self._by_folder:
            file = folder / "pyproject.toml"
            self._by_folder[folder] = _read_settings(file) if os.path.isfile(file) else None
        return self._by_folder[folder]


def _read_settings(file: Path) -> LintSettings | None:
    try:
        with collected():
            text = read_text(file)
    except RegalgError:
        return None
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
    for key, value in table.items():
        if key not in _KEYS:
            raise RegalgError(f"[tool.regalg.lint] has no key {key!r}; its keys are {', '.join(_KEYS)}")
        if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
            raise RegalgError(f"{key} in [tool.regalg.lint] must be a list of strings")
    rules = _rules_named(table.get("select", Rule)) - _rules_named(table.get("ignore", ()))
    return LintSettings(rules, frozenset(table.get("compilers", ())), tuple(table.get("exclude", ())), root)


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
                self._by_line[line] = self.on([line]) | rules

    def on(self, lines: Sequence[int]) -> frozenset[Rule]:
        return frozenset(rule for line in lines for rule in self._by_line.get(line, ()))


def _silenced_by(comment: re.Match[str]) -> frozenset[Rule]:
    """A mistyped comment must not silence more than its author meant."""
    if comment["rules"] is not None:
        return _rules_named(comment["rules"])
    if comment["rest"].strip():
        raise RegalgError("name the rules in brackets, as in ignore[slow-search]; a reason can follow them")
    return frozenset(Rule)
