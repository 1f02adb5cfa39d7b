"""The patterns that a module hands to a function or puts in a table, and how each is used."""

from __future__ import annotations

import ast
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from regalg.core.traversal import ancestors
from regalg.linting.callees import KNOWN, Callee, Engine
from regalg.linting.constants import Compiled, Constants, Imported, last_name
from regalg.linting.lexers import lexer_rules, rule_pattern
from regalg.patterns import FUNCTIONS

# The methods of a compiled pattern.
_METHODS = {
    callee.name.removeprefix("re."): callee._replace(roles=roles, positional=len(roles))
    for callee in KNOWN
    if callee.name.startswith("re.") and callee.use != "compile"
    for own in [callee.roles[1:-1]]
    for roles in [own if own[1:] else (*own, ("pos", "pos"), ("endpos", "endpos"))]
}
_PLAIN_ATTRIBUTES = ("flags", "groups", "groupindex")
_TAKING_GROUPS = ("group", "start", "end", "span")
_ERRORS = (Imported("re.error"), Imported("re.PatternError"))
_EXPECTING_ERRORS = ("raises", "assertRaises", "assert_raises", "warns", "assertWarns")
# In a template, three octal digits or a first 0 are a character.
_ESCAPE_IN_TEMPLATE = re.compile(r"(?s)\\(?:g<(\w+)>|[0-7]{3}|([1-9][0-9]?)|.)")
# An argument that `*` or `**` may supply. It has no constant value.
_UNPACKED = ast.Constant(None)

# By their meanings.
Arguments = dict[str, ast.expr]
# The number or name of a group that the code asks for, and the code that does.
GroupUse = tuple[int | str, str]


class Usage(NamedTuple):
    """The functions that are `seen` to run a pattern, and all that are `possible`.

    `has_pos` is whether it is started inside a text, and None if it goes where that cannot be seen. One that
    `is_reused` has its text read back, perhaps to go into another pattern.
    """

    seen: tuple[str, ...] = ()
    possible: tuple[str, ...] = FUNCTIONS
    has_pos: bool | None = None
    is_reused: bool = False
    groups: tuple[GroupUse, ...] = ()


class PatternCall(NamedTuple):
    """A call or a lexer's rule that has a pattern. `pattern` or `flags` is None if it is not constant."""

    call: ast.expr
    argument: ast.expr
    pattern: str | bytes | None
    flags: int | None
    usage: Usage
    expects_error: bool = False
    # None where it is not known.
    engine: Engine | None = Engine.RE
    is_route: bool = False


class MisplacedFlag(NamedTuple):
    """Flags that are passed by place, where the function takes `parameter`."""

    call: ast.Call
    argument: ast.expr
    parameter: str
    value: int


class CallFinder:
    """
    >>> from regalg.linting.callees import Callees
    >>> from regalg.linting.scopes import Scopes
    >>> tree = ast.parse("import re as r; p = r.compile('a' + '+', r.I); p.sub(x, y)")
    >>> (found,) = CallFinder(Constants(Scopes(tree), Callees())).calls
    >>> found.pattern, found.flags, found.usage.seen
    ('a+', 2, ('finditer',))
    """

    def __init__(self, constants: Constants, is_shared: Callable[[str], bool] = lambda _: False) -> None:
        """A name that `is_shared` may be used by another file."""
        self._constants, self._scopes, self._is_shared = constants, constants.scopes, is_shared
        self.misplaced_flags: dict[ast.AST, MisplacedFlag] = {}
        self._imports = {
            name.partition(".")[0]
            for node in self._scopes.parents
            if isinstance(node, ast.Import | ast.ImportFrom)
            for name in (getattr(node, "module", None) or "", *(alias.name for alias in node.names))
        }
        self._may_choose_re = any(
            getattr(node, "value", None) == "python-re" for node in self._scopes.parents
        )
        found = dict.fromkeys([*self._calls(), *self._rules()])
        self.calls = sorted(found, key=lambda each: (each.argument.lineno, each.argument.col_offset))

    def _rules(self) -> Iterator[PatternCall]:
        usage = Usage(("match",), ("match",), has_pos=True)
        for rule, flags in lexer_rules(self._constants):
            for values in self._cases(rule, rule_pattern(rule.elts[0], self._constants)):
                pattern = _text(rule_pattern(rule.elts[0], values))
                yield PatternCall(
                    rule, rule.elts[0], pattern, int(flags) if isinstance(flags, int) else None, usage
                )

    def _calls(self) -> Iterator[PatternCall]:
        for call in self._scopes.parents:
            if isinstance(call, ast.ClassDef):
                yield from self._validators(call)
            if not isinstance(call, ast.Call):
                continue
            # As in `map(re.compile, patterns)`.
            for given in (given for given in call.args[:1] if isinstance(given, ast.Attribute)):
                if self._constants.dotted_name(given).removeprefix("re.") in (*_METHODS, "compile"):
                    yield PatternCall(call, given, None, 0, Usage())
            if not (callee := self._constants.callee(call)):
                if call.args and self._constants.is_wrapper(call):
                    yield PatternCall(call, call.args[0], None, None, Usage(), engine=None)
                continue
            arguments = _arguments(call, callee)
            if not self._has_pattern(callee, arguments):
                continue
            argument = arguments["pattern"]
            usages = self._uses(call) if callee.use == "compile" else [self._use(call, callee, arguments)]
            usage, cases = _merged(list(usages)), self._cases(call, self._constants.value(argument))
            for values in cases:
                # pydantic hands a compiled pattern to `re`.
                if not isinstance(pattern := values.value(argument), Compiled):
                    yield PatternCall(
                        call,
                        call if argument is _UNPACKED else argument,
                        _text(pattern),
                        _flags(arguments, values),
                        # The code may ask each of several patterns for other groups.
                        usage._replace(groups=()) if cases[1:] else usage,
                        self._expects_error(call),
                        self._engine(callee),
                        callee.use == "route",
                    )

    def _validators(self, node: ast.ClassDef) -> Iterator[PatternCall]:
        """A subclass of Django's `RegexValidator` has its arguments as attributes."""
        if any(
            re.fullmatch(r"django\..*\.RegexValidator", self._constants.dotted_name(b)) for b in node.bases
        ):
            found = {
                role: self._scopes.final(name, node) for name, role in (("regex", "pattern"), ("flags",) * 2)
            }
            arguments = {role: b.value for role, b in found.items() if b and isinstance(b.value, ast.expr)}
            given = arguments.get("pattern")
            if given and not isinstance(pattern := self._constants.value(given), Compiled):
                usage = Usage(("search",), ("search",), False)
                yield PatternCall(given, given, _text(pattern), _flags(arguments, self._constants), usage)

    def _cases(self, node: ast.expr, pattern: object) -> list[Constants]:
        return [self._constants] if isinstance(pattern, str | bytes) else self._constants.rounds(node)

    def _has_pattern(self, callee: Callee, arguments: Arguments) -> bool:
        given = arguments.get("pattern")
        if given is None or (given is _UNPACKED and not callee.positional):
            return False
        if isinstance(given, ast.Constant) and given is not _UNPACKED and given.value is None:
            return False
        if callee.name == ".str.split" and "unless_false" not in arguments:
            # One character stands for itself.
            return isinstance(text := self._constants.value(given), str) and len(text) > 1
        for role, default in (("unless_false", True), ("if_true", False)):
            is_set = self._constants.value(arguments[role]) is True if role in arguments else default
            if role in dict(callee.roles).values() and not is_set:
                return False
        return True

    def _engine(self, callee: Callee) -> Engine | None:
        """Other tables than pandas' have `.str` too, and a model of pydantic may choose `re`."""
        if callee.engine is Engine.RUST and self._may_choose_re:
            return None
        if callee.name.startswith(".str.") and ("pandas" not in self._imports or "polars" in self._imports):
            return None
        return callee.engine

    def _use(self, call: ast.Call | None, callee: Callee, arguments: Arguments) -> Usage:
        function, values = callee.use, self._constants
        for name, role in callee.roles:
            given = arguments.get(role)
            flags = values.value(given) if given and role in ("count", "pos") else None
            if isinstance(flags, re.RegexFlag) and call and given and given in call.args:
                self.misplaced_flags[given] = MisplacedFlag(call, given, name, int(flags))
        has_pos, count = _number(arguments, "pos", values) != 0, _number(arguments, "count", values)
        groups = tuple(self._groups_used(call, function, arguments)) if call else ()
        if function == "route":
            is_whole = str(values.value(arguments["pattern"])).endswith("$")
            return Usage(("fullmatch" if is_whole else "search",), ("fullmatch", "search"), False)
        if count == 0:
            return Usage((function,), (function,), has_pos, groups=groups)
        return Usage(
            ("search",), ("search",) if count == 1 else ("search", "finditer"), has_pos, groups=groups
        )

    def _holders(self, start: ast.expr) -> Iterator[ast.expr | None]:
        """The expressions that have this one's value, through assignments. None is for any that may."""
        holders, seen = [start], {start}
        for holder in holders:
            match parent := self._scopes.parents[holder]:
                case (
                    ast.Assign([ast.Name() | ast.Attribute() as target])
                    | ast.AnnAssign(ast.Name() | ast.Attribute() as target)
                    | ast.NamedExpr(target)
                ):
                    readers = self._scopes.readers(target)
                    holders += [reader for reader in readers.sure if reader not in seen]
                    seen.update(readers.sure)
                    is_global = isinstance(self._scopes.parents[parent], ast.Module | ast.ClassDef)
                    is_exported = is_global and self._is_shared(last_name(target))
                    if readers.has_others or is_exported or isinstance(parent, ast.NamedExpr):
                        yield None
                case _:
                    yield holder

    def _uses(self, compilation: ast.Call) -> Iterator[Usage]:
        """`Usage()` stands for wherever a compiled pattern is lost."""
        parents = self._scopes.parents
        for holder in self._holders(compilation):
            parent = holder and parents[holder]
            match parents[parent] if isinstance(parent, ast.keyword) else parent:
                case ast.Attribute(_, "pattern"):
                    yield Usage(is_reused=True)
                case ast.Attribute(_, name) if name in _PLAIN_ATTRIBUTES:
                    pass
                case ast.Attribute(_, name) as method if name in _METHODS:
                    call, callee = parents[method], _METHODS[name]
                    if isinstance(call, ast.Call) and call.func is method:
                        yield self._use(call, callee, _arguments(call, callee))
                    else:
                        yield self._use(None, callee, {role: _UNPACKED for _, role in callee.roles})
                case ast.Call() as call if (other := self._constants.callee(call)) and other.use != "compile":
                    arguments = _arguments(call, other)
                    yield self._use(call, other, arguments) if arguments.get("pattern") is holder else Usage()
                case _:
                    yield Usage()

    def _groups_used(self, call: ast.Call, function: str, arguments: Arguments) -> Iterator[GroupUse]:
        template = self._constants.value(arguments["repl"]) if "repl" in arguments else None
        for found in _ESCAPE_IN_TEMPLATE.finditer(template) if isinstance(template, str) else ():
            if name := found[1] or found[2]:
                yield int(name) if name.isdecimal() else name, f"the template's {found[0]}"
        if last_name(call.func) != function:
            return
        matches: list[ast.expr] = [call]
        if function == "finditer":
            target = getattr(self._scopes.parents[call], "target", None)
            is_loop = isinstance(self._scopes.parents[call], ast.For | ast.comprehension)
            matches = [*self._scopes.readers(target).sure] if is_loop and isinstance(target, ast.Name) else []
        for holder in (holder for match in matches for holder in self._holders(match) if holder):
            asked: list[ast.expr] = []
            match use := self._scopes.parents[holder]:
                case ast.Subscript(value, key) if value is holder:
                    asked = [key]
                case ast.Attribute(_, name) if name in _TAKING_GROUPS:
                    use = self._scopes.parents[use]
                    asked = use.args if isinstance(use, ast.Call) and last_name(use.func) == name else []
            for group in map(self._constants.value, asked):
                if isinstance(group, int | str):
                    yield group, f"line {getattr(use, 'lineno', 0)}"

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
                case ast.If(test) | ast.IfExp(test) if "version_info" in map(last_name, _values_in(test)):
                    return True
                case ast.With(items, body) if inner in body:
                    if any(self._catches(item.context_expr) for item in items):
                        return True
                case ast.Call() if isinstance(inner, ast.Lambda) and self._catches(node):
                    return True
            inner = node
        return False

    def _catches(self, call: ast.expr) -> bool:
        if not isinstance(call, ast.Call):
            return False
        name = self._constants.dotted_name(call.func).rpartition(".")[2]
        return name.startswith(_EXPECTING_ERRORS) or (
            name == "suppress" and any(map(self._is_re_error, call.args))
        )

    def _is_re_error(self, caught: ast.expr | None) -> bool:
        classes = caught.elts if isinstance(caught, ast.Tuple) else filter(None, [caught])
        return any(self._constants.value(each) in _ERRORS for each in classes)


def _arguments(call: ast.Call, callee: Callee) -> Arguments:
    found: Arguments = {}
    roles = dict(callee.roles)
    in_order = [role for _, role in callee.roles[: callee.positional]]
    for index, (role, argument) in enumerate(zip(in_order, call.args, strict=False)):
        if isinstance(argument, ast.Starred):
            found.update(dict.fromkeys(in_order[index:], _UNPACKED))
            break
        found[role] = argument
    for keyword in call.keywords:
        if keyword.arg is None:
            found = dict.fromkeys(roles.values(), _UNPACKED) | found
        elif keyword.arg in roles:
            found[roles[keyword.arg]] = keyword.value
    return found


def _values_in(node: ast.expr) -> Iterator[ast.expr]:
    return (inner for inner in ast.walk(node) if isinstance(inner, ast.expr))


def _text(value: object) -> str | bytes | None:
    return value if isinstance(value, str | bytes) else None


def _number(arguments: Arguments, role: str, values: Constants, default: int = 0) -> int | None:
    value = values.value(arguments[role]) if role in arguments else default
    return int(value) if isinstance(value, int) else None


def _flags(arguments: Arguments, values: Constants) -> int | None:
    flags, case = _number(arguments, "flags", values), _number(arguments, "case", values, default=1)
    return None if flags is None or case is None else flags if case else flags | int(re.IGNORECASE)


def _merged(usages: list[Usage]) -> Usage:
    if not usages:
        return Usage()
    positions = {usage.has_pos for usage in usages}
    return Usage(
        tuple(name for name in FUNCTIONS if any(name in usage.seen for usage in usages)),
        tuple(name for name in FUNCTIONS if any(name in usage.possible for usage in usages)),
        True if True in positions else None if None in positions else False,
        any(usage.is_reused for usage in usages),
        tuple(group for usage in usages for group in usage.groups),
    )
