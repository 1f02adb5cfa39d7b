"""The functions that take a pattern: where it goes, which function of `re` runs it, and on which engine.

A row is `name(parameters) [function] [engine]`. The parameters are the function's own, in order, and
`rx=pattern` gives one the meaning that it has in `re`. `module.*` stands for all the functions of `re`.
`python -m tests.benchmarks.callees` compares the rows with the libraries.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import NamedTuple

from regalg.errors import RegalgError
from regalg.patterns import FUNCTIONS


class Engine(StrEnum):
    RE = "re"
    # The texts are a test's own, so speed is no concern.
    RE_IN_A_TEST = "re-in-a-test"
    # pandas uses RE2 for a column of Arrow strings.
    RE_OR_RE2 = "re-or-re2"
    REGEX = "regex"
    RUST = "rust"


# `compile` returns the pattern. Django runs a `route` that ends in `$` by fullmatch, and any other by search.
_USES = (*FUNCTIONS, "compile", "route")
_OF_RE = """
compile(pattern, flags) compile
fullmatch(pattern, string, flags) fullmatch
match(pattern, string, flags) match
search(pattern, string, flags) search
finditer(pattern, string, flags) finditer
findall(pattern, string, flags) finditer
split(pattern, string, maxsplit=count, flags) finditer
sub(pattern, repl, string, count, flags) finditer
subn(pattern, repl, string, count, flags) finditer
"""
# A name stands for that of any module of its package. One with a dot in front is a method of any object.
# The text is no pattern where the argument `unless_false` is false, or `if_true` is not true.
_TABLE = """
re.*
regex.* regex
django.urls.re_path(route=pattern) route
django.core.validators.RegexValidator(regex=pattern, message, code, inverse_match, flags) search
django.forms.RegexField(regex=pattern) search
django.utils.regex_helper._lazy_re_compile(regex=pattern, flags) compile
rest_framework.fields.RegexField(regex=pattern) search
marshmallow.validate.Regexp(regex=pattern, flags) match
wtforms.validators.Regexp(regex=pattern, flags) match
pydantic.Field(*, pattern) search rust
pydantic.constr(*, pattern) search rust
pydantic.StringConstraints(*, pattern) search rust
fastapi.Query(*, pattern) search rust
fastapi.Path(*, pattern) search rust
pytest.raises(*, match=pattern) search re-in-a-test
pytest.warns(*, match=pattern) search re-in-a-test
.assertRegex(text, expected_regex=pattern) search re-in-a-test
.assertNotRegex(text, unexpected_regex=pattern) search re-in-a-test
.assertRaisesRegex(expected_exception, expected_regex=pattern) search re-in-a-test
.assertWarnsRegex(expected_warning, expected_regex=pattern) search re-in-a-test
.str.contains(pat=pattern, case, flags, na, regex=unless_false) search re-or-re2
.str.match(pat=pattern, case, flags) match re-or-re2
.str.fullmatch(pat=pattern, case, flags) fullmatch re-or-re2
.str.count(pat=pattern, flags) finditer re-or-re2
.str.replace(pat=pattern, repl, n=count, case, flags, regex=if_true) finditer re-or-re2
.str.split(pat=pattern, *, regex=unless_false) finditer
.str.findall(pat=pattern, flags) finditer
.str.extract(pat=pattern, flags) search
.str.extractall(pat=pattern, flags) finditer
"""
_ROW = re.compile(r"\s*([\w.]+)\s*(?:\(([\w\s,=*]*+)\))?([\w\s-]*)")


class Callee(NamedTuple):
    """`roles` has each parameter's name and meaning. The first `positional` can be passed by place."""

    name: str
    roles: tuple[tuple[str, str], ...]
    positional: int
    use: str = "compile"
    engine: Engine = Engine.RE


def read_row(row: str) -> Callee:
    """A bare name takes the arguments of `re.compile`.

    >>> read_row("check(name, *, rx=pattern) match")[1:4]
    ((('name', 'name'), ('rx', 'pattern')), 1, 'match')
    """
    found = _ROW.fullmatch(row)
    listed = "".join(((found and found[2]) or "pattern, flags").split()).split(",")
    roles = tuple((each.partition("=")[0], each.rpartition("=")[2]) for each in listed if each != "*")
    if not found or [role for _, role in roles].count("pattern") != 1:
        raise RegalgError(
            f"the compiler {row!r} must be a name, or a call with one pattern: check(name, rx=pattern)"
        )
    callee = Callee(found[1], roles, listed.index("*") if "*" in listed else len(roles))
    for word in found[3].split():
        if word not in (*_USES, *Engine):
            raise RegalgError(f"{word!r} in {row!r} is none of {', '.join([*_USES, *Engine])}")
        callee = callee._replace(use=word) if word in _USES else callee._replace(engine=Engine(word))
    return callee


def read_rows(rows: Iterable[str]) -> Iterator[Callee]:
    for row in filter(str.strip, rows):
        module, star, engine = row.partition(".*")
        spelt = [f"{module}.{own}{engine}" for own in _OF_RE.strip().splitlines()] if star else [row]
        yield from map(read_row, spelt)


KNOWN = list(read_rows(_TABLE.splitlines()))
_BY_ENDS = {(callee.name.partition(".")[0], callee.name.rpartition(".")[2]): callee for callee in KNOWN}


class Callees:
    """The table with a user's `rows`. Those go by their last name, and by two if the last is also `re`'s."""

    def __init__(self, rows: Iterable[str] = ()) -> None:
        self._added = {_ending(callee.name): callee for callee in read_rows(rows)}
        words = {package or (".str." if name.islower() else name) for package, name in _BY_ENDS}
        # A wrapper of an engine is known by `re`'s names, and a lexer by its table.
        words |= {"tokens", *(f".{name}(" for package, name in _BY_ENDS if package == "re")}
        self._mention = re.compile("|".join(map(re.escape, words - {"re"})) + r"|\bre\b")

    def are_mentioned_in(self, source: str) -> bool:
        return bool(self._added or self._mention.search(source))

    def named(self, dotted: str) -> Callee | None:
        """For an imported name, or the last names of any other callee with a dot in front."""
        package, name = dotted.partition(".")[0], dotted.rpartition(".")[2]
        known = _BY_ENDS.get((package, name))
        if known and (package or dotted.endswith(known.name)):
            return known
        return self._added.get(_ending(dotted)) or self._added.get(name)


def is_named_as_in_re(dotted: str) -> bool:
    return ("re", dotted.rpartition(".")[2]) in _BY_ENDS


def _ending(dotted: str) -> str:
    return ".".join(dotted.split(".")[-2 if is_named_as_in_re(dotted) else -1 :])
