"""Which assignment or import a name stands for, where only one can.

A name is looked up by Python's rules of scope. If that scope binds it several times, the answer is the last
binding before the use, provided that every path to the use passes it and then no other: a single reaching
definition. In `p = "a"; f(p); p = "b"; g(p)` both uses have one. After `if x: p = "c"`, a use has none.
"""

from __future__ import annotations

import ast
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from typing import NamedTuple

import attrs

from regalg.core.traversal import ancestors, reachable

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_LOOPS = (ast.For, ast.AsyncFor, ast.While)
_ASSIGNMENTS = (ast.Assign, ast.AnnAssign, ast.NamedExpr)
_COMPOUND = (ast.Module, ast.stmt, ast.ExceptHandler, ast.match_case)
_BLOCKS = ("body", "orelse", "finalbody")
# The bodies of these run later than where they stand.
_DEFERRED = (*_FUNCTIONS, ast.GeneratorExp)

Reference = ast.Name | ast.Attribute
_Place = tuple[int, int]


@attrs.define(eq=False)
class _Scope:
    node: ast.AST
    outer: _Scope | None = None
    bindings: dict[str, list[Binding]] = attrs.Factory(dict)
    globals: set[str] = attrs.Factory(set)
    nonlocals: set[str] = attrs.Factory(set)

    @property
    def is_class(self) -> bool:
        return isinstance(self.node, ast.ClassDef)


@attrs.frozen(eq=False)
class Binding:
    """It takes effect at the end of `node`.

    `value` is the expression assigned, the `+=` or class statement, the dotted name imported, or None.
    """

    name: str
    node: ast.AST
    scope: _Scope
    value: ast.expr | ast.AugAssign | ast.ClassDef | str | None = None


class Readers(NamedTuple):
    """The references that are `sure` to read a binding, and whether others may."""

    sure: list[Reference]
    has_others: bool


class _Rebindings(NamedTuple):
    """The bindings of one name in one scope, by where they end. There are none if that is not their order."""

    is_single: bool
    in_order: list[Binding]
    first_end: _Place
    loops: set[ast.AST]


class Scopes:
    """The bindings and references of one module."""

    def __init__(self, tree: ast.Module) -> None:
        self.parents: dict[ast.AST, ast.AST] = {}
        self._module = _Scope(tree)
        self._scope_of: dict[ast.AST, _Scope] = {}
        self._inside: dict[ast.AST, _Scope] = {tree: self._module}
        # Statements that run one after another have the same key.
        self._blocks: dict[ast.AST, object] = {}
        self._by_target: dict[ast.AST, Binding] = {}
        self._readers: dict[str, list[Reference]] = defaultdict(list)
        # Each attribute's bindings, by the class that has it, if that is known.
        self._members: dict[str, dict[ast.AST | None, list[Binding]]] = defaultdict(dict)
        self._star_imports: list[ast.ImportFrom] = []
        self._definitions: dict[Reference, Binding | None] = {}
        # These keep the time linear where thousands of bindings share a name.
        self._rebindings = cache(self._rebindings_of)
        self._visible_members = cache(self._members_visible_from)
        self._readers_of = cache(self._sorted_readers)
        self._place(list(self._collect(tree)))

    def definition(self, reference: Reference) -> Binding | None:
        """The one binding that the name, or the attribute of `self` or of a class, can have there."""
        if reference not in self._definitions:
            found = self._reaching(reference) if isinstance(reference, ast.Name) else self._member(reference)
            self._definitions[reference] = found
        return self._definitions[reference]

    def readers(self, target: Reference) -> Readers:
        """What reads the value that is assigned to `target`."""
        binding = self._by_target[target]
        sure, doubtful = self._readers_of(binding.name)
        return Readers(sure.get(binding, []), binding in doubtful)

    def final(self, name: str, owner: ast.ClassDef | None = None) -> Binding | None:
        """The binding that the module, or a class's own body, leaves the name with."""
        scope = self._inside[owner or self._module.node]
        if name not in scope.bindings:
            return None
        known = self._rebindings(scope, name)
        if known.is_single:
            return scope.bindings[name][0]
        last = known.in_order[-1] if known.in_order else None
        return last if last and self.parents[last.node] is scope.node else None

    def binds(self, name: str, owner: ast.ClassDef) -> bool:
        return name in self._inside[owner].bindings

    def _sorted_readers(self, name: str) -> tuple[dict[Binding, list[Reference]], set[Binding]]:
        """The sure readers of each binding of the name, and the bindings that others may read."""
        sure: dict[Binding, list[Reference]] = {}
        candidates: dict[int, list[Binding]] = {}
        for reader in self._readers[name]:
            if found := self.definition(reader):
                sure.setdefault(found, []).append(reader)
            else:
                some = self.candidates(reader)
                candidates[id(some)] = some
        return sure, {binding for some in candidates.values() for binding in some}

    def _collect(self, tree: ast.Module) -> Iterator[Binding]:
        pending: list[tuple[ast.AST, _Scope]] = [(tree, self._module)]
        outside: dict[ast.AST, _Scope] = {}
        while pending:
            node, scope = pending.pop()
            scope = self._scope_of[node] = outside.get(node, scope)
            yield from self._bindings_by(node, scope)
            if isinstance(node, (*_FUNCTIONS, *_COMPREHENSIONS, ast.ClassDef)):
                outside.update(dict.fromkeys(_evaluated_outside(node), scope))
                scope = self._inside[node] = _Scope(node, scope)
            for field in _BLOCKS if isinstance(node, _COMPOUND) else ():
                self._blocks.update(dict.fromkeys(getattr(node, field, ()), (node, field)))
            for child in ast.iter_child_nodes(node):
                self.parents[child] = node
                pending.append((child, scope))

    def _bindings_by(self, node: ast.AST, scope: _Scope) -> Iterator[Binding]:
        match node:
            case ast.Name(name, context) | ast.Attribute(_, name, context):
                if isinstance(context, ast.Load) or isinstance(self.parents[node], ast.AugAssign):
                    self._readers[name].append(node)
                if not isinstance(context, ast.Load):
                    yield from self._assignment(name, node, scope)
            case ast.Import(aliases):
                for alias in aliases:
                    module = alias.name if alias.asname else alias.name.partition(".")[0]
                    yield Binding(alias.asname or module, node, scope, module)
            case ast.ImportFrom("re", [ast.alias("*")], 0):
                yield from (Binding(name, node, scope, f"re.{name}") for name in re.__all__)
            case ast.ImportFrom(_, [ast.alias("*")]):
                self._star_imports.append(node)
            case ast.ImportFrom(origin, aliases, level):
                for alias in aliases:
                    dotted = f"{'.' * level}{origin or ''}.{alias.name}"
                    yield Binding(alias.asname or alias.name, node, scope, dotted)
            case ast.ClassDef(name):
                yield Binding(name, node, scope, node)
            case ast.FunctionDef(name) | ast.AsyncFunctionDef(name) | ast.arg(name):
                yield Binding(name, node, scope)
            case ast.MatchAs(_, str(name)) | ast.MatchStar(str(name)) | ast.MatchMapping(rest=str(name)):
                yield Binding(name, node, scope)
            case ast.ExceptHandler(ast.expr() as caught, str(name)):
                yield Binding(name, caught, scope)
            case ast.Global(names):
                scope.globals.update(names)
            case ast.Nonlocal(names):
                scope.nonlocals.update(names)

    def _assignment(self, name: str, target: Reference, scope: _Scope) -> Iterator[Binding]:
        parent = self.parents[target]
        if isinstance(parent, ast.AnnAssign) and parent.value is None:
            return
        if isinstance(parent, ast.NamedExpr):
            while scope.outer and isinstance(scope.node, _COMPREHENSIONS):
                scope = scope.outer
        if isinstance(parent, _ASSIGNMENTS):
            binding = Binding(name, parent, scope, parent.value)
        elif isinstance(parent, ast.AugAssign):
            binding = Binding(name, parent, scope, parent)
        else:
            binding = Binding(name, target, scope)
        self._by_target[target] = binding
        if isinstance(target, ast.Name):
            yield binding

    def _place(self, bindings: list[Binding]) -> None:
        """File each binding under the scope or the class that owns it."""
        for binding in sorted(bindings, key=lambda binding: binding.name in binding.scope.nonlocals):
            name, owner = binding.name, binding.scope
            if name in owner.globals or name in owner.nonlocals:
                owner = self._owner(name, owner)
            owner.bindings.setdefault(name, []).append(binding)
            if owner.is_class:
                self._members[name].setdefault(owner.node, []).append(binding)
        for star in self._star_imports:
            for name, known in self._module.bindings.items():
                # It may replace any earlier name, though hardly a module by something else.
                if any(_end(b.node) < _end(star) and not isinstance(b.node, ast.Import) for b in known):
                    known.append(Binding(name, star, self._module))
        for target, binding in self._by_target.items():
            if isinstance(target, ast.Attribute):
                self._members[target.attr].setdefault(self._class_of(target.value), []).append(binding)

    def _owner(self, name: str, start: _Scope) -> _Scope:
        scope = start
        while scope.outer:
            if scope is start or not scope.is_class:
                if name in scope.globals:
                    break
                if name in scope.bindings:
                    return scope
            scope = scope.outer
        return self._module

    def candidates(self, reference: Reference) -> list[Binding]:
        if isinstance(reference, ast.Attribute):
            return self._visible_members(self._class_of(reference.value), reference.attr)[0]
        return self._owner(reference.id, self._scope_of[reference]).bindings.get(reference.id, [])

    def _rebindings_of(self, owner: _Scope, name: str) -> _Rebindings:
        bindings = sorted(owner.bindings[name], key=lambda binding: _end(binding.node))
        is_orderly = not any(b.scope is not owner or isinstance(b.node, ast.NamedExpr) for b in bindings)
        return _Rebindings(
            len({b.value if b.value is not None else b for b in bindings}) == 1,
            bindings if is_orderly else [],
            _end(bindings[0].node),
            {node for b in bindings for node in ancestors(b.node, self.parents) if isinstance(node, _LOOPS)},
        )

    def _reaching(self, use: ast.Name) -> Binding | None:
        owner = self._owner(use.id, self._scope_of[use])
        if owner.is_class and self._rebindings(owner, use.id).first_end > _start(use):
            owner = self._module
        if use.id not in owner.bindings:
            return None
        known = self._rebindings(owner, use.id)
        if known.is_single and not owner.is_class:
            return owner.bindings[use.id][0]
        earlier = bisect_right(known.in_order, _start(use), key=lambda binding: _end(binding.node))
        if not earlier:
            return None
        last = known.in_order[earlier - 1]
        block = self._block_of(last.node)
        for around in ancestors(use, self.parents):
            if isinstance(around, _DEFERRED) or around in known.loops:
                break
            if block and self._blocks.get(around) == block:
                return last
        return None

    def _member(self, reference: ast.Attribute) -> Binding | None:
        members, is_inherited = self._visible_members(self._class_of(reference.value), reference.attr)
        return members[0] if is_inherited and len(members) == 1 else None

    def _block_of(self, node: ast.AST) -> object:
        """The key of the statements that may follow this one, or that a loop runs for this variable."""
        while isinstance(parent := self.parents[node], ast.Tuple):
            node = parent
        return (
            (parent, "body")
            if isinstance(parent, ast.For) and node is parent.target
            else self._blocks.get(node)
        )

    def _class_of(self, receiver: ast.expr) -> ast.ClassDef | None:
        """The class that this names, or whose method has it as the first parameter."""
        binding = self._reaching(receiver) if isinstance(receiver, ast.Name) else None
        if binding is None:
            return None
        if isinstance(binding.value, ast.ClassDef):
            return binding.value
        method, outer = binding.scope.node, binding.scope.outer
        if isinstance(method, ast.FunctionDef | ast.AsyncFunctionDef) and outer:
            is_first = [binding.node] == [*method.args.posonlyargs, *method.args.args][:1]
            is_static = any(getattr(d, "id", None) == "staticmethod" for d in method.decorator_list)
            if is_first and not is_static and isinstance(outer.node, ast.ClassDef):
                return outer.node
        return None

    def _bases(self, node: ast.AST) -> Iterator[ast.AST]:
        return filter(None, map(self._class_of, getattr(node, "bases", ())))

    @cached_property
    def _subclasses(self) -> dict[ast.AST, list[ast.AST]]:
        found: dict[ast.AST, list[ast.AST]] = defaultdict(list)
        for node in self._inside:
            for base in self._bases(node):
                found[base].append(node)
        return found

    def _members_visible_from(self, receiver: ast.AST | None, name: str) -> tuple[list[Binding], bool]:
        """An attribute's bindings, less those of unrelated classes, and whether the class inherits one."""
        members = self._members[name]
        if receiver is None:
            return [binding for some in members.values() for binding in some], False
        lineage = reachable([receiver], self._bases)
        owners = dict.fromkeys([*lineage, *reachable([receiver], self._subclasses.__getitem__), None])
        found = [binding for owner in owners for binding in members.get(owner, ())]
        return found, any(owner in members for owner in lineage)


def _evaluated_outside(node: ast.AST) -> list[ast.AST]:
    """The parts of a function, class or comprehension that belong to the scope around it."""
    if isinstance(node, _COMPREHENSIONS):
        return [node.generators[0].iter]
    parts = list(getattr(node, "decorator_list", ()))
    if isinstance(node, ast.ClassDef):
        parts += [*node.bases, *node.keywords]
    elif isinstance(node, _FUNCTIONS):
        parts += filter(None, [*node.args.defaults, *node.args.kw_defaults])
    return parts


def _start(node: ast.expr) -> _Place:
    return node.lineno, node.col_offset


def _end(node: ast.AST) -> _Place:
    return getattr(node, "end_lineno", 0), getattr(node, "end_col_offset", 0)
