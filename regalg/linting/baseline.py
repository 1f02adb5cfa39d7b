"""The findings that a project has accepted for now. They are known by their pattern, so lines may move."""

from __future__ import annotations

import json
import os
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from regalg.errors import RegalgError
from regalg.files.decoding import naming, read_text
from regalg.files.writing import write_atomically
from regalg.linting.findings import Finding

_VERSION = 1
_KEYS = ("path", "rule", "pattern")


class Baseline:
    """Paths are taken from the folder of the `file`."""

    def __init__(self, file: Path, *, may_be_missing: bool = False) -> None:
        self._file = file
        self._entries: Counter[tuple[str, ...]] = Counter()
        if may_be_missing and not os.path.lexists(file):
            return
        text = read_text(file)
        with naming(file):
            try:
                saved = json.loads(text)
                if saved["version"] != _VERSION:
                    raise RegalgError(f"this baseline is of version {saved['version']!r}; upgrade regalg")
                self._entries.update(tuple(f"{entry[key]}" for key in _KEYS) for entry in saved["findings"])
            except (ValueError, LookupError, TypeError, RecursionError) as error:
                why = f": {error}" if isinstance(error, ValueError) else ""
                raise RegalgError(f"this is no baseline that --write-baseline wrote{why}") from None

    def takes(self, finding: Finding) -> bool:
        """Whether it is accepted. An entry stands for one finding, so a copy of the pattern is new."""
        key = self._key(finding)
        self._entries[key] -= 1
        return self._entries[key] >= 0

    def write(self, paths: Iterable[str], findings: Iterable[Finding]) -> None:
        """Record the findings of these files. Other files keep their entries, if they still exist."""
        checked, folder = set(map(self._relative, paths)), self._file.parent
        kept = [
            key for key in self._entries.elements() if key[0] not in checked and (folder / key[0]).exists()
        ]
        entries = [dict(zip(_KEYS, key, strict=True)) for key in sorted([*kept, *map(self._key, findings)])]
        write_atomically(self._file, json.dumps({"version": _VERSION, "findings": entries}, indent=1) + "\n")

    def _key(self, finding: Finding) -> tuple[str, ...]:
        return self._relative(finding.path), finding.rule, finding.pattern

    def _relative(self, path: str) -> str:
        return Path(os.path.relpath(path, self._file.parent)).as_posix()
