"""Porting every pattern of a JSON Schema or OpenAPI file."""

from __future__ import annotations

import codecs
import os
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, partial
from typing import Literal

import attrs

from regalg.api.answers import JSON, Answer
from regalg.api.patterns.port import dialects_named
from regalg.budget import current_limits, limits
from regalg.errors import LimitError, LocatedError, ParseError, RegalgError, visible
from regalg.files.decoding import FilePath, naming, read_bytes
from regalg.files.schemas import Schema
from regalg.files.writing import write_atomically
from regalg.notations.dialects.parser import parse_in
from regalg.notations.dialects.table import JSON_SCHEMA, Dialect
from regalg.notations.registry import READ
from regalg.notes import note
from regalg.options import PatternSyntax
from regalg.phrases import counted
from regalg.porting.porter import Ported, port_pattern
from regalg.rewriting.steps import Splice, edited

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    b"": "utf-8",
}


@attrs.frozen
class SchemaPattern:
    """The `pattern` on a `line`, with `all` and `none` as in a `Port`, or else the `reason`."""

    line: int
    pattern: str
    status: Literal["unchanged", "changed", "failed"]
    all: tuple[str, ...]
    none: tuple[str, ...]
    reason: str | None

    def __str__(self) -> str:
        rows = (
            [("must match", self.all), ("must not match", self.none)]
            if self.none or self.all[1:]
            else [("now", self.all)]
        )
        lines = [f"{label}: {visible(each)}" for label, some in rows for each in some]
        return "\n  ".join(
            [f"line {self.line}: {visible(self.pattern)}", *(lines or [f"not ported: {self.reason}"])]
        )


@attrs.frozen
class SchemaPort(Answer):
    """`content` is the ported file. It is false if one of the `patterns` had to stay as it was."""

    patterns: tuple[SchemaPattern, ...]
    content: bytes = attrs.field(repr=False)

    @property
    def yes(self) -> bool:
        return all(each.status != "failed" for each in self.patterns)

    def __bool__(self) -> bool:
        return self.yes

    def text(self) -> str:
        tally = Counter(each.status for each in self.patterns)
        counts = (
            f"{tally['changed']} changed, {tally['unchanged']} already right, {tally['failed']} not ported"
        )
        listed = (str(each) for each in self.patterns if each.status != "unchanged")
        return "\n".join([*listed, f"{counted(len(self.patterns), 'pattern')}: {counts}"])

    def data(self) -> JSON:
        return {"answer": self.yes, "patterns": [attrs.asdict(each) for each in self.patterns]}


def port_schema(
    path: FilePath, to: PatternSyntax | Iterable[str], output: FilePath | None = None
) -> SchemaPort:
    """The schema with each pattern ported, and written to `output` if that is given.

    The patterns stay right for JavaScript too. The limits apply to each afresh.
    """
    targets = list(dict.fromkeys([JSON_SCHEMA, *dialects_named(to)]))
    with naming(path):
        data = read_bytes(path)
        mark = next(mark for mark in _MARKS if data.startswith(mark))
        try:
            text = data[len(mark) :].decode(_MARKS[mark])
        except UnicodeError:
            raise RegalgError("a schema must be saved as UTF-8, or as UTF-16 with its mark") from None
        is_json = text.lstrip().startswith("{") and not os.fspath(path).lower().endswith((".yaml", ".yml"))
        schema, ported = Schema(text, is_json=is_json), cache(partial(_ported, targets))
        patterns, edit, keys = [], list[Splice](), set()
        for occurrence in schema.occurrences():
            old = occurrence.node.value
            found = ported(old, schema.can_split(occurrence))
            wanted, unwanted = (tuple(each.text for each in some) for some in (found.wanted, found.unwanted))
            reason, is_same = found.reason, (wanted, unwanted) == ((old,), ())
            if wanted and not (occurrence.key or is_same):
                key = id(occurrence.owner), wanted[0]
                if key in keys or any(name.value == wanted[0] for name, _ in occurrence.owner.value):
                    wanted, reason = (), "its port is another key of the same patternProperties"
                keys.add(key)
            if wanted and not is_same:
                edit += schema.edits(occurrence, wanted, unwanted)
            status: Literal["unchanged", "changed", "failed"] = (
                "unchanged" if is_same else "changed" if wanted else "failed"
            )
            patterns.append(
                SchemaPattern(schema.line_of(occurrence.node), old, status, wanted, unwanted, reason)
            )
        new = edited(text, sorted(edit))
        expected = Counter(text for each in patterns for text in (*each.all, *each.none) or [each.pattern])
        if Counter(each.node.value for each in Schema(new, is_json=is_json).occurrences()) != expected:
            raise RegalgError(
                "the file's layout is one that regalg cannot edit safely, so nothing was written"
            )
    content = mark + new.encode(_MARKS[mark])
    if output is not None:
        write_atomically(output, content)
    return SchemaPort(tuple(patterns), content, notation=READ[JSON_SCHEMA.name])


def _ported(targets: Sequence[Dialect], text: str, split: bool) -> Ported:
    try:
        with limits(timeout=current_limits().timeout):
            try:
                source = parse_in(JSON_SCHEMA, text)
            except ParseError as error:
                source = parse_in(JSON_SCHEMA._replace(is_lenient=True), text)
                note(f"{visible(text)} is read as JavaScript without the u flag, since {error.message}")
            found = port_pattern(source, targets, "search", split=split, only_strings=True)
    except (LocatedError, LimitError) as error:
        return Ported(reason=error.message)
    return found._replace(reason=found.reason and found.reason.partition("; ")[0])
