"""Constant folding: the value of an expression, where the source leaves no doubt of it.

Only operations on plain strings, numbers and their collections are carried out, so nothing of the program
runs. Any other expression has the value None, and so may an item of a collection. Text that is unknown but
harmless, such as the result of `re.escape`, is a `Hole`.
"""

from __future__ import annotations

import ast
import operator
import re
import string
import textwrap
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from copy import copy
from enum import StrEnum
from itertools import islice
from typing import Any, NamedTuple

import attrs

from regalg.budget import current_limits
from regalg.core.traversal import Nested, ancestors, descend
from regalg.linting.callees import Callee, Callees, is_named_as_in_re
from regalg.linting.scopes import Binding, Scopes

_OPERATORS: dict[type, Callable[[Any, Any], object]] = {
    ast.Add: operator.add,
    ast.BitAnd: operator.and_,
    ast.BitOr: operator.or_,
    ast.Mod: operator.mod,
    ast.Mult: operator.mul,
}
_METHODS = ("encode", "format", "join", "lower", "lstrip", "replace", "rstrip", "split", "strip", "upper")
_VIEWS = ("items", "keys", "values")
_FUNCTIONS: dict[str, Callable[[Any], object]] = {
    "re.escape": re.escape,
    "textwrap.dedent": textwrap.dedent,
    ".list": list,
    ".tuple": tuple,
    ".sorted": sorted,
    ".str": str,
}
_READING_METHODS = (*_VIEWS, *_METHODS, "get", "index", "count", "copy")
_READING = (*_FUNCTIONS, ".map", ".len", ".set", ".frozenset", ".dict", ".enumerate", ".zip")
_LIBRARY: dict[str, object] = {
    **{
        f"{home}.{name}": f for name, f in re.RegexFlag.__members__.items() for home in ("re", "re.RegexFlag")
    },
    **{f"string.{name}": text for name in string.__all__ if isinstance(text := getattr(string, name), str)},
}
# A width in a format could ask for any amount of memory, so only these fields are filled.
_PLAIN_PERCENT = re.compile(r"(?>(?:[^%]|%(?:\(\w+\))?[sd%])*)")
_PLAIN_BRACES = re.compile(r"(?>(?:[^{]|\{\{|\{\w*\})*)")
# The members of classes derived from these are not the values that were assigned.
_ENUMERATIONS = ("Enum", "Flag", "Choices")
# The bound on what a method returns is loose, so it may be this many times the limit on length.
_SLACK = 50
_MOST_CASES = 1_000
_DATA = (str, bytes, int, tuple, list, dict)
_Loop = ast.For | ast.comprehension


class Hole(StrEnum):
    """Each is a code point that no text has."""

    LITERAL = "\U0010fffe"
    # Literals between bars.
    CHOICE = "\U000ffffe"
    NUMBER = "\U000efffe"


# The value of a list of unknown length, whose items are escaped.
_LITERALS = object()


@attrs.frozen
class Imported:
    dotted_name: str


@attrs.frozen
class Compiled:
    """What `re.compile` returns. `pattern` is None if it is not constant."""

    pattern: object


class Class(NamedTuple):
    module: Constants
    node: ast.ClassDef


class Constants:
    """The values in one module of `package`. `module_named` finds the other modules of its project."""

    def __init__(
        self,
        scopes: Scopes,
        callees: Callees,
        package: str = "",
        module_named: Callable[[str], Constants | None] = lambda _: None,
    ) -> None:
        self.scopes, self._callees = scopes, callees
        self._package, self._module_named = package, module_named
        self._values: dict[ast.AST, object] = {}
        # The values of the variables of loops, in one of their rounds.
        self._items: dict[ast.AST, object] = {}

    def value(self, node: ast.AST) -> object:
        return descend(self._data(node))

    def dotted_name(self, node: ast.expr) -> str:
        """The name under which it is imported, or else its last names after a dot."""
        found = descend(self._value(node)) if isinstance(node, ast.Name | ast.Attribute) else None
        if isinstance(found, Imported):
            return found.dotted_name
        return (
            f".{last_name(node.value)}.{node.attr}"
            if isinstance(node, ast.Attribute)
            else f".{last_name(node)}"
        )

    def callee(self, call: ast.Call) -> Callee | None:
        return self._callees.named(self.dotted_name(call.func))

    def is_wrapper(self, call: ast.Call) -> bool:
        """Whether it calls a function like one of `re`: the project's own, or of one of several modules."""
        if isinstance(call.func, ast.Attribute) and isinstance(receiver := call.func.value, ast.Name):
            imports = [b.value for b in self.scopes.candidates(receiver) if isinstance(b.value, str)]
            if imports and "re" in (receiver.id, *imports):
                return is_named_as_in_re(call.func.attr)
        home, _, name = (dotted := self.dotted_name(call.func)).rpartition(".")
        module = self._module_named(home) if dotted[0] != "." and is_named_as_in_re(dotted) else None
        function = (binding := module and module.scopes.final(name)) and binding.node
        return isinstance(function, ast.FunctionDef) and [a.arg for a in function.args.args[:1]] == [
            "pattern"
        ]

    def rounds(self, node: ast.AST) -> list[Constants]:
        """The values in each round of the loops round the node, as far as those are sure to get to it."""
        loops: list[_Loop] = []
        inner = node
        for outer in ancestors(node, self.scopes.parents):
            if isinstance(outer, ast.For) and inner in outer.body:
                loops.append(outer)
            elif not isinstance(inner, ast.comprehension):
                loops += reversed(getattr(outer, "generators", ()))
            inner = outer
        return self._in_rounds([loop for loop in reversed(loops) if not self._may_skip(loop, node)]) or [self]

    def attribute(self, owner: Class, name: str) -> Binding | None:
        """An attribute that the class's own body sets, unless its instances may have another value."""
        binding = owner.module.scopes.final(name, owner.node)
        return None if binding and _is_field(binding) else binding

    def _may_skip(self, loop: _Loop, node: ast.AST) -> bool:
        """Whether a test of the loop's variables comes before the node, as in `if kind == "regex"`."""
        names = {name.id for name in ast.walk(loop.target) if isinstance(name, ast.Name)}
        around = {node, *ancestors(node, self.scopes.parents)}
        tests = list(getattr(loop, "ifs", ()))
        for inner in ast.walk(loop if isinstance(loop, ast.For) else self.scopes.parents[loop]):
            if inner in around or getattr(inner, "lineno", 0) < getattr(node, "lineno", 0):
                tests += inner.values[:-1] if isinstance(inner, ast.BoolOp) else []
                tests += [getattr(inner, field) for field in ("test", "subject") if hasattr(inner, field)]
        read = (inner for test in tests if test not in around for inner in ast.walk(test))
        return any(isinstance(inner, ast.Name) and inner.id in names for inner in read)

    def _in_rounds(self, loops: Sequence[_Loop]) -> list[Constants]:
        """A loop over what is not known counts as one round."""
        rounds = [self]
        for loop in loops:
            rounds = [inner for outer in rounds for inner in islice(outer._rounds_of(loop), _MOST_CASES + 1)]
            if len(rounds) > _MOST_CASES:
                return [self]
        return rounds

    def _rounds_of(self, loop: _Loop) -> Iterator[Constants]:
        items = self.value(loop.iter)
        if not isinstance(items, tuple | list | dict | str) or (isinstance(items, str) and has_hole(items)):
            yield self
            return
        for item in items:
            inner = copy(self)
            inner._values, inner._items = {}, self._items | dict(_unpacked(loop.target, item))
            yield inner

    def _value(self, node: ast.AST) -> Nested[object]:
        if node not in self._values:
            # This is also the value of an expression that depends on itself.
            self._values[node] = None
            self._values[node] = yield self._evaluate(node)
        return self._values[node]

    def _data(self, node: ast.AST) -> Nested[object]:
        """Another module is read only here, where its value is needed."""
        return (yield self._followed((yield self._value(node))))

    def _followed(self, value: object) -> Nested[object]:
        seen = set()
        while isinstance(value, Imported) and value not in seen:
            seen.add(value)
            names = value.dotted_name.split(".")
            for length in range(len(names) - 1, 0, -1):
                if module := self._module_named(".".join(names[:length])):
                    value = yield module._bound(module.scopes.final(names[length]))
                    for name in names[length + 1 :]:
                        value = yield self._attribute(value, name)
                    break
        return value

    def _attribute(self, owner: object, name: str) -> Nested[object]:
        if isinstance(owner, Imported):
            return _imported(f"{owner.dotted_name}.{name}")
        if isinstance(owner, Class):
            return (yield owner.module._bound(self.attribute(owner, name)))
        return owner.pattern if isinstance(owner, Compiled) and name == "pattern" else None

    def _all(self, nodes: Iterable[ast.AST]) -> Nested[list[object]]:
        values = []
        for node in nodes:
            values.append((yield self._data(node)))
        return values

    def _evaluate(self, node: ast.AST) -> Nested[object]:
        match node:
            case ast.Constant(value):
                return value
            case ast.Name():
                return (yield self._bound(self.scopes.definition(node)))
            case ast.ClassDef():
                return Class(self, node)
            case ast.Attribute(receiver, name):
                owner = yield self._value(receiver)
                if isinstance(owner, Imported | Compiled):
                    return (yield self._attribute(owner, name))
                binding = self.scopes.definition(node)
                return None if binding and _is_field(binding) else (yield self._bound(binding))
            case ast.BinOp(left, sign, right) | ast.AugAssign(left, sign, right) if type(sign) in _OPERATORS:
                return _operated(type(sign), *(yield self._all([left, right])))
            case ast.JoinedStr(parts):
                return _called("", "join", [(yield self._all(parts))], {})
            case ast.FormattedValue(inner, conversion, spec) if conversion in (-1, ord("s")):
                value, form = (yield self._data(inner)), spec and (yield self._data(spec))
                if form == "d" and value is None:
                    return Hole.NUMBER.value
                return _called("{}", "format", [value], {}) if spec is None or form == "d" else None
            case ast.Tuple(items) | ast.List(items) if not any(isinstance(i, ast.Starred) for i in items):
                if isinstance(node, ast.Tuple):
                    return tuple((yield self._all(items)))
                return (yield self._all(items)) if self._is_never_changed(node) else None
            case ast.Dict(keys, items) if all(keys) and self._is_never_changed(node):
                names, values = (yield self._all(filter(None, keys))), (yield self._all(items))
                return dict(zip(names, values, strict=True)) if _is_flat(names) else None
            case ast.ListComp(item, loops) | ast.GeneratorExp(item, loops) if self._is_never_changed(node):
                return (yield self._collected(item, loops))
            case ast.Subscript(collection, key):
                items, index = yield self._all([collection, key])
                return (
                    None
                    if isinstance(items, str) and has_hole(items)
                    else _attempted(0, lambda: items[index])
                )
            case ast.Call():
                return (yield self._result(node))
        return None

    def _collected(self, item: ast.expr, loops: list[ast.comprehension]) -> Nested[object]:
        rounds = [self] if any(loop.ifs for loop in loops) else self._in_rounds(loops)
        values = []
        for each in rounds:
            values.append((yield each._data(item)))
        if all(each is not self and each._items.keys() >= _targets(loops) for each in rounds):
            return values
        return _LITERALS if values == [Hole.LITERAL] else None

    def _bound(self, binding: Binding | None) -> Nested[object]:
        if binding is None or binding.value is None:
            return binding and self._items.get(binding.node)
        if isinstance(binding.value, str):
            # Each dot in front goes up one level.
            name = binding.value.lstrip(".")
            if (up := len(binding.value) - len(name)) and self._package:
                return Imported(".".join([self._package.rsplit(".", up - 1)[0], name]))
            return _imported("?" + binding.value if up else name)
        return (yield self._value(binding.value))

    def _result(self, call: ast.Call) -> Nested[object]:
        callee, name = self.callee(call), self._function_name(call.func)
        if callee and callee.use == "compile":
            is_first = call.args and callee.roles[0][1] == "pattern"
            return Compiled((yield self._data(call.args[0])) if is_first else None)
        if name in (".len", ".int"):
            return Hole.NUMBER.value
        if name in _FUNCTIONS and len(call.args) == 1 and (name == ".sorted" or not call.keywords):
            value = yield self._data(call.args[0])
            # The order of a sort by a key is not known.
            return _applied(name, None if call.keywords and value is not _LITERALS else value)
        if name == ".map" and len(call.args) == 2 and self.dotted_name(call.args[0]) == "re.escape":
            items = yield self._data(call.args[1])
            return [_applied("re.escape", i) for i in items] if isinstance(items, tuple | list) else _LITERALS
        if isinstance(call.func, ast.Attribute) and call.func.attr in _VIEWS:
            table = yield self._data(call.func.value)
            return list(getattr(table, call.func.attr)()) if isinstance(table, dict) else None
        if isinstance(call.func, ast.Attribute) and call.func.attr in _METHODS:
            text = yield self._data(call.func.value)
            if isinstance(text, str | bytes) and (call.func.attr != "split" or self._is_never_changed(call)):
                named = yield self._all(keyword.value for keyword in call.keywords)
                keywords = {keyword.arg: value for keyword, value in zip(call.keywords, named, strict=True)}
                return _called(text, call.func.attr, (yield self._all(call.args)), keywords)
        return None

    def _function_name(self, function: ast.expr) -> str:
        """That of a built-in function has a dot in front."""
        name = self.dotted_name(function)
        is_shadowed = isinstance(function, ast.Name) and self.scopes.definition(function)
        return "" if name[0] == "." and is_shadowed else name

    def _is_never_changed(self, collection: ast.expr) -> bool:
        match self.scopes.parents[collection]:
            case ast.Assign([ast.Name() as target]) | ast.AnnAssign(ast.Name() as target):
                readers = self.scopes.readers(target)
                return not readers.has_others and all(map(self._is_only_read, readers.sure))
        return self._is_only_read(collection)

    def _is_only_read(self, node: ast.expr) -> bool:
        match parent := self.scopes.parents[node]:
            case ast.For() | ast.comprehension() | ast.Compare() | ast.Starred() | ast.FormattedValue():
                return True
            case ast.BinOp(_, sign):
                return isinstance(sign, ast.Mod) or self._is_never_changed(parent)
            case ast.Tuple() | ast.List() | ast.Dict():
                return self._is_never_changed(parent)
            case ast.Subscript(_, _, context):
                # What is taken out may be changed in turn.
                outer = self.scopes.parents[parent]
                return isinstance(context, ast.Load) and getattr(outer, "attr", "get") in _READING_METHODS
            case ast.Attribute(_, name):
                return name in _READING_METHODS
            case ast.Call(function):
                return last_name(function) == "join" or self._function_name(function) in _READING
            case ast.keyword(name):
                return name is None
        return False


def last_name(node: ast.expr) -> str:
    """`c` of `a.b.c` or of `c`. It is empty for other expressions."""
    return node.id if isinstance(node, ast.Name) else node.attr if isinstance(node, ast.Attribute) else ""


def _imported(dotted_name: str) -> object:
    return _LIBRARY.get(dotted_name, Imported(dotted_name))


def has_hole(text: str | bytes) -> bool:
    return isinstance(text, str) and any(hole in text for hole in Hole)


def _is_field(binding: Binding) -> bool:
    """Whether it is a member of an enumeration, or may be the mere default of a dataclass or the like."""
    owner, statement = binding.scope.node, binding.node
    if not isinstance(owner, ast.ClassDef):
        return False
    if isinstance(statement, ast.AnnAssign) and (owner.decorator_list or owner.bases or owner.keywords):
        return "ClassVar" not in ast.unparse(statement.annotation)
    return any(last_name(base).endswith(_ENUMERATIONS) for base in owner.bases)


def _unpacked(target: ast.expr, item: object) -> Iterator[tuple[ast.AST, object]]:
    yield target, item
    if isinstance(target, ast.Tuple) and isinstance(item, tuple | list) and len(item) == len(target.elts):
        for inner, value in zip(target.elts, item, strict=True):
            yield from _unpacked(inner, value)


def _targets(loops: Iterable[_Loop]) -> set[ast.AST]:
    return {loop.target for loop in loops}


def _applied(function: str, value: object) -> object:
    is_plain = _is_flat(value) and not any(has_hole(item) for item in _items(value) if isinstance(item, str))
    if function == "re.escape" and not is_plain:
        return value if value == Hole.NUMBER else Hole.LITERAL.value
    if value is _LITERALS or value == Hole.NUMBER:
        return value
    return _attempted(0, lambda: _FUNCTIONS[function](value)) if is_plain or isinstance(value, str) else None


def _with_numbers(template: str, values: object) -> tuple[str, object]:
    """A `%` format and its values, with a hole for each `%d` that has none."""
    fields = [found for found in re.finditer("%[sd%]", template) if found[0] != "%%"]
    given = values if isinstance(values, tuple) else (values,)
    if len(fields) != len(given) or isinstance(values, dict):
        return template, values
    filled = list(given)
    for index, field in enumerate(fields):
        if field[0] == "%d" and given[index] in (None, Hole.NUMBER):
            template = f"{template[: field.start()]}%s{template[field.end() :]}"
            filled[index] = Hole.NUMBER.value
    return template, tuple(filled)


def _operated(sign: type, left: object, right: object) -> object:
    if sign is ast.Mod and isinstance(left, str):
        left, right = _with_numbers(left, right)
    if not (isinstance(left, _DATA) and isinstance(right, _DATA)) or (
        Hole.NUMBER in (left, right) and sign is not ast.Mod
    ):
        return None
    if isinstance(left, int) and isinstance(right, int):
        return _OPERATORS[sign](left, right) if sign not in (ast.Mod, ast.Mult) else None
    if sign is ast.Mod:
        template = left.decode("latin-1") if isinstance(left, bytes) else left
        if not (isinstance(template, str) and _PLAIN_PERCENT.fullmatch(template) and _is_flat(right)):
            return None
        size = _size(left) + template.count("%") * _size(right)
    elif sign is ast.Mult:
        count, text = (left, right) if isinstance(left, int) else (right, left)
        size = count * _size(text) if isinstance(count, int) else 0
    else:
        size = _size(left) + _size(right)
    return _attempted(size, lambda: _OPERATORS[sign](left, right))


def _called(text: str | bytes, method: str, arguments: list[object], keywords: dict[Any, object]) -> object:
    if method == "join" and arguments == [_LITERALS]:
        return {"|": Hole.CHOICE.value, "": Hole.LITERAL.value}.get(str(text))
    if isinstance(spread := keywords.pop(None, {}), dict):
        keywords |= spread
    values = [*arguments, *keywords.values()]
    if not (all(map(_is_flat, values)) if method == "join" else _is_flat(values)):
        return None
    if method == "format" and not (isinstance(text, str) and _PLAIN_BRACES.fullmatch(text)):
        return None
    if (method == "encode" and values) or (method not in ("format", "join") and has_hole(text)):
        return None
    most = (len(text) + 1) * (sum(map(_size, values)) + 1)
    return _attempted(most // _SLACK, lambda: getattr(text, method)(*arguments, **keywords))


def _attempted(size: int, operation: Callable[[], object]) -> object:
    """The result, unless it would be too long or the program would fail there too."""
    try:
        return operation() if size <= current_limits().max_length else None
    except (TypeError, ValueError, LookupError, AttributeError, OverflowError):
        return None


def _items(value: object) -> Collection[object]:
    return (
        value.values() if isinstance(value, dict) else value if isinstance(value, tuple | list) else (value,)
    )


def _is_flat(value: object) -> bool:
    return all(isinstance(item, str | bytes | int) for item in _items(value))


def _size(value: object) -> int:
    return sum(len(item) + 1 if isinstance(item, str | bytes) else 1 for item in _items(value)) or 1
