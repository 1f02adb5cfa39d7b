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
from regalg.api.patterns.port import cautions, dialects_named
from regalg.budget import current_limits, limits
from regalg.errors import LimitError, LocatedError, ParseError, RegalgError, visible
from regalg.files.decoding import FilePath, naming, read_bytes
from regalg.files.schemas import Schema
from regalg.files.writing import write_atomically
from regalg.notations.choice import remark_if_empty
from regalg.notations.dialects.parser import parse_in
from regalg.notations.dialects.sizes import check_surely_fits
from regalg.notations.dialects.table import JSON_SCHEMA, Dialect
from regalg.notations.registry import READ
from regalg.notes import note
from regalg.options import PatternSyntax
from regalg.phrases import counted
from regalg.porting.porter import Ported, port_pattern
from regalg.rewriting.steps import Splice, edited

_Status = Literal["unchanged", "changed", "failed", "left"]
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
    status: _Status
    all: tuple[str, ...]
    none: tuple[str, ...]
    reason: str | None
    refused: bool

    def __str__(self) -> str:
        rows = (
            [("must match", self.all), ("must not match", self.none)]
            if self.none or self.all[1:]
            else [("now", self.all)]
        )
        lines = [f"{label}: {visible(each)}" for label, some in rows for each in some]
        why = "does not load" if self.refused else "loads, but is not proved to accept the same texts"
        head = f"line {self.line}: {visible(self.pattern)}  ({why})"
        return "\n  ".join([head, *(lines or [f"not ported: {self.reason}"])])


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
        rest = (
            f"{tally['left']} left since they load"
            if tally["left"]
            else f"{tally['unchanged']} already right"
        )
        counts = f"{tally['changed']} changed, {rest}, {tally['failed']} not ported"
        listed = (str(each) for each in self.patterns if each.status in ("changed", "failed"))
        return "\n".join([*listed, f"{counted(len(self.patterns), 'pattern')}: {counts}"])

    def data(self) -> JSON:
        return {"answer": self.yes, "patterns": [attrs.asdict(each) for each in self.patterns]}


def port_schema(
    path: FilePath,
    to: PatternSyntax | Iterable[str],
    output: FilePath | None = None,
    *,
    only_refused: bool = False,
) -> SchemaPort:
    """The schema with each pattern ported, and written to `output` if that is given.

    The patterns stay right for JavaScript with its u flag. The limits apply to each afresh. With
    `only_refused`, one that the engines load is left as it is, whatever it means to them.
    """
    named = dialects_named(to)
    targets = list(dict.fromkeys([JSON_SCHEMA, *named]))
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
            line, is_refused = schema.line_of(occurrence.node), _is_refused(old, named)
            if only_refused and not is_refused:
                patterns.append(SchemaPattern(line, old, "left", (old,), (), None, is_refused))
                continue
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
            status: _Status = "unchanged" if is_same else "changed" if wanted else "failed"
            patterns.append(SchemaPattern(line, old, status, wanted, unwanted, reason, is_refused))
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


def _is_refused(text: str, targets: Sequence[Dialect]) -> bool:
    """Also where regalg cannot tell."""
    try:
        for target in targets:
            check_surely_fits(parse_in(target, text).root, target)
    except (LocatedError, LimitError):
        return True
    return False


def _ported(targets: Sequence[Dialect], text: str, split: bool) -> Ported:
    try:
        with limits(timeout=current_limits().timeout):
            try:
                source = parse_in(JSON_SCHEMA, text)
            except ParseError as error:
                source = parse_in(JSON_SCHEMA._replace(is_lenient=True), text)
                note(f"{visible(text)} is read as JavaScript without the u flag, since {error.message}")
            found = port_pattern(source, targets, "search", split=split, only_strings=True)
            remarks = list(cautions(source, targets, found)) if found.wanted else []
            if "\\p{" in found.joined and "\\p{" not in text:
                remarks.append("its port has \\p{…}, which needs a validator that reads patterns as Unicode")
            for remark in remarks:
                note(f"{visible(text)}: {remark}")
            if empty := remark_if_empty(source, "search"):
                note(empty.partition(", in any")[0])
    except (LocatedError, LimitError) as error:
        return Ported(reason=error.message)
    return found._replace(reason=found.reason and found.reason.partition("; ")[0])
