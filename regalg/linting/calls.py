"""The calls of `re` in a module, and how each pattern is used."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator
from typing import NamedTuple

from regalg.core.traversal import ancestors
from regalg.linting.constants import Compiled, Constants, Imported, last_name
from regalg.linting.scopes import Scopes
from regalg.patterns import FUNCTIONS

_PARAMETERS = {
    "re.compile": ("pattern", "flags"),
    "re.split": ("pattern", "string", "maxsplit", "flags"),
    **dict.fromkeys(("re.sub", "re.subn"), ("pattern", "repl", "string", "count", "flags")),
    **dict.fromkeys(("re.findall", *(f"re.{name}" for name in FUNCTIONS)), ("pattern", "string", "flags")),
}
_METHOD_PARAMETERS = {
    "split": ("string", "maxsplit"),
    **dict.fromkeys(("sub", "subn"), ("repl", "string", "count")),
    **dict.fromkeys(("findall", *FUNCTIONS), ("string", "pos", "endpos")),
}
_PLAIN_ATTRIBUTES = ("pattern", "flags", "groups", "groupindex")
_ERRORS = (Imported("re.error"), Imported("re.PatternError"))
_EXPECTING_ERRORS = ("raises", "assertRaises", "assert_raises", "warns", "assertWarns")
# An argument that `*` or `**` may supply. It has no constant value.
_UNPACKED = ast.Constant(None)

Arguments = dict[str, ast.expr]


class Usage(NamedTuple):
    """The functions that are `seen` to run a pattern, and all that are `possible`.

    `has_pos` is whether it is started inside a text, and None if it goes where that cannot be seen.
    """

    seen: tuple[str, ...] = ()
    possible: tuple[str, ...] = FUNCTIONS
    has_pos: bool | None = None


class PatternCall(NamedTuple):
    """A call that hands `re` a pattern. `pattern` or `flags` is None if it is not constant."""

    call: ast.Call
    argument: ast.expr
    pattern: str | bytes | None
    flags: int | None
    usage: Usage
    expects_error: bool


def pattern_calls(tree: ast.Module, compilers: Collection[str] = ()) -> list[PatternCall]:
    """In the order of the text. The functions named `compilers` count as `re.compile`.

    >>> (found,) = pattern_calls(ast.parse("import re as r; p = r.compile('a' + '+', r.I); p.sub(x, y)"))
    >>> found.pattern, found.flags, found.usage.seen
    ('a+', 2, ('finditer',))
    """
    found = _CallFinder(tree, compilers).calls()
    return sorted(found, key=lambda each: (each.argument.lineno, each.argument.col_offset))


class _CallFinder:
    def __init__(self, tree: ast.Module, compilers: Collection[str]) -> None:
        self._scopes = Scopes(tree)
        self._constants = Constants(self._scopes, compilers)

    def calls(self) -> Iterator[PatternCall]:
        for call in self._scopes.parents:
            if not isinstance(call, ast.Call):
                continue
            callee, arguments = self._re_call(call)
            if "pattern" not in arguments:
                continue
            pattern, flags = self._constants.value(arguments["pattern"]), self._number(arguments, "flags")
            if isinstance(pattern, Compiled):
                continue
            usages = self._uses(call) if callee == "compile" else [self._use(callee, arguments)]
            yield PatternCall(
                call,
                call if arguments["pattern"] is _UNPACKED else arguments["pattern"],
                pattern if isinstance(pattern, str | bytes) else None,
                flags,
                _merged(list(usages)),
                self._expects_error(call),
            )

    def _re_call(self, call: ast.Call) -> tuple[str, Arguments]:
        """The function of `re` that is called, and its arguments. Other calls have none."""
        callee = self._constants.callee(call) or ""
        return callee.removeprefix("re."), _arguments(call, _PARAMETERS.get(callee, ()))

    def _number(self, arguments: Arguments, name: str) -> int | None:
        value = self._constants.value(arguments[name]) if name in arguments else 0
        return int(value) if isinstance(value, int) else None

    def _use(self, function: str, arguments: Arguments) -> Usage:
        has_pos = self._number(arguments, "pos") != 0
        most_matches = self._number(arguments, "maxsplit" if function == "split" else "count")
        if function in FUNCTIONS:
            return Usage((function,), (function,), has_pos)
        if most_matches == 0:
            return Usage(("finditer",), ("finditer",), has_pos)
        return Usage(("search",), ("search",) if most_matches == 1 else ("search", "finditer"), has_pos)

    def _uses(self, compilation: ast.Call) -> Iterator[Usage]:
        """Follow a compiled pattern through assignments. `Usage()` stands for wherever it is lost."""
        holders: list[ast.expr] = [compilation]
        for holder in holders:
            parent = self._scopes.parents[holder]
            match self._scopes.parents[parent] if isinstance(parent, ast.keyword) else parent:
                case ast.Attribute(_, name) if name in _PLAIN_ATTRIBUTES:
                    pass
                case ast.Attribute(_, name) if name in _METHOD_PARAMETERS:
                    call, parameters = self._scopes.parents[parent], _METHOD_PARAMETERS[name]
                    if isinstance(call, ast.Call) and call.func is parent:
                        yield self._use(name, _arguments(call, parameters))
                    else:
                        yield self._use(name, dict.fromkeys(parameters, _UNPACKED))
                case ast.Call() as call:
                    callee, arguments = self._re_call(call)
                    is_run = arguments.get("pattern") is holder and callee != "compile"
                    yield self._use(callee, arguments) if is_run else Usage()
                case ast.Assign([ast.Name() | ast.Attribute() as target]) | ast.AnnAssign(
                    ast.Name() | ast.Attribute() as target
                ):
                    for reader, is_sure in self._scopes.readers(target):
                        if not is_sure:
                            yield Usage()
                        elif reader not in holders:
                            holders.append(reader)
                case _:
                    yield Usage()

    def _expects_error(self, call: ast.Call) -> bool:
        """Whether the code around the call is written for `re` to refuse the pattern, or to warn of it."""
        inner: ast.AST = call
        for node in ancestors(call, self._scopes.parents):
            match node:
                case ast.FunctionDef() | ast.AsyncFunctionDef():
                    break
                case ast.Try(body, handlers) | ast.TryStar(body, handlers) if inner in body:
                    if any(self._is_re_error(handler.type) for handler in handlers):
                        return True
                case ast.With(items) if any(self._catches(item.context_expr) for item in items):
                    return True
                case ast.Call() if isinstance(inner, ast.Lambda) and self._catches(node):
                    return True
            inner = node
        return False

    def _catches(self, call: ast.expr) -> bool:
        if not isinstance(call, ast.Call):
            return False
        name = (self._constants.callee(call) or last_name(call.func)).rpartition(".")[2]
        return name.startswith(_EXPECTING_ERRORS) or (
            name == "suppress" and any(map(self._is_re_error, call.args))
        )

    def _is_re_error(self, caught: ast.expr | None) -> bool:
        classes = caught.elts if isinstance(caught, ast.Tuple) else filter(None, [caught])
        return any(self._constants.value(each) in _ERRORS for each in classes)


def _arguments(call: ast.Call, parameters: tuple[str, ...]) -> Arguments:
    found: Arguments = {}
    for index, (name, argument) in enumerate(zip(parameters, call.args, strict=False)):
        if isinstance(argument, ast.Starred):
            found.update(dict.fromkeys(parameters[index:], _UNPACKED))
            break
        found[name] = argument
    for keyword in call.keywords:
        if keyword.arg is None:
            found = dict.fromkeys(parameters, _UNPACKED) | found
        elif keyword.arg in parameters:
            found[keyword.arg] = keyword.value
    return found


def _merged(usages: list[Usage]) -> Usage:
    if not usages:
        return Usage()
    positions = {usage.has_pos for usage in usages}
    return Usage(
        tuple(name for name in FUNCTIONS if any(name in usage.seen for usage in usages)),
        tuple(name for name in FUNCTIONS if any(name in usage.possible for usage in usages)),
        True if True in positions else None if None in positions else False,
    )
