"""Which assignment or import a name stands for, where only one can.

A name is looked up by Python's rules of scope. If that scope binds it several times, the answer is the last
binding before the use, provided that every path to the use passes it and then no other: a single reaching
definition. In `p = "a"; f(p); p = "b"; g(p)` both uses have one. After `if x: p = "c"`, a use has none.
"""

from __future__ import annotations

import ast
import re
from collections import defaultdict
from collections.abc import Iterator

import attrs

from regalg.core.traversal import ancestors, reachable

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_LOOPS = (ast.For, ast.AsyncFor, ast.While)
_ASSIGNMENTS = (ast.Assign, ast.AnnAssign, ast.NamedExpr)
# The bodies of these run later than where they stand.
_DEFERRED = (*_FUNCTIONS, ast.GeneratorExp)

Reference = ast.Name | ast.Attribute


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


class Scopes:
    """The bindings and references of one module."""

    def __init__(self, tree: ast.Module) -> None:
        self.parents: dict[ast.AST, ast.AST] = {}
        self._module = _Scope(tree)
        self._scope_of: dict[ast.AST, _Scope] = {}
        self._by_target: dict[ast.AST, Binding] = {}
        self._readers: dict[str, list[Reference]] = defaultdict(list)
        # Each attribute's bindings, with the class that has it, if that is known.
        self._members: dict[str, list[tuple[ast.AST | None, Binding]]] = defaultdict(list)
        self._star_imports: list[ast.ImportFrom] = []
        self._definitions: dict[Reference, Binding | None] = {}
        self._place(list(self._collect(tree)))

    def definition(self, reference: Reference) -> Binding | None:
        """The one binding that the name, or the attribute of `self` or of a class, can have there."""
        if reference not in self._definitions:
            found = self._reaching(reference) if isinstance(reference, ast.Name) else self._member(reference)
            self._definitions[reference] = found
        return self._definitions[reference]

    def readers(self, target: Reference) -> Iterator[tuple[Reference, bool]]:
        """Each reference that may read what is assigned to `target`, and whether it is sure to."""
        binding = self._by_target[target]
        for reader in self._readers[binding.name]:
            found = self.definition(reader)
            if found is binding or (found is None and binding in self._candidates(reader)):
                yield reader, found is binding

    def _collect(self, tree: ast.Module) -> Iterator[Binding]:
        pending: list[tuple[ast.AST, _Scope]] = [(tree, self._module)]
        outside: dict[ast.AST, _Scope] = {}
        while pending:
            node, scope = pending.pop()
            scope = self._scope_of[node] = outside.get(node, scope)
            yield from self._bindings_by(node, scope)
            if isinstance(node, (*_FUNCTIONS, *_COMPREHENSIONS, ast.ClassDef)):
                outside.update(dict.fromkeys(_evaluated_outside(node), scope))
                scope = _Scope(node, scope)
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
                self._members[name].append((owner.node, binding))
        for star in self._star_imports:
            for name, known in self._module.bindings.items():
                # It may replace any earlier name, though hardly a module by something else.
                if any(_end(b.node) < _end(star) and not isinstance(b.node, ast.Import) for b in known):
                    known.append(Binding(name, star, self._module))
        for target, binding in self._by_target.items():
            if isinstance(target, ast.Attribute):
                self._members[target.attr].append((self._class_of(target.value), binding))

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

    def _candidates(self, reference: Reference) -> list[Binding]:
        if isinstance(reference, ast.Attribute):
            return [binding for _, binding in self._visible_members(reference)]
        return self._owner(reference.id, self._scope_of[reference]).bindings.get(reference.id, [])

    def _reaching(self, use: ast.Name) -> Binding | None:
        owner = self._owner(use.id, self._scope_of[use])
        if owner.is_class and all(_end(b.node) > _start(use) for b in owner.bindings[use.id]):
            owner = self._module
        bindings = owner.bindings.get(use.id, [])
        if not owner.is_class and len({b.value if b.value is not None else b for b in bindings}) == 1:
            return bindings[0]
        earlier = [binding for binding in bindings if _end(binding.node) <= _start(use)]
        if not earlier or any(b.scope is not owner or isinstance(b.node, ast.NamedExpr) for b in bindings):
            return None
        last = max(earlier, key=lambda binding: _end(binding.node))
        block = self._block_of(last.node)
        for around in ancestors(use, self.parents):
            if isinstance(around, _DEFERRED):
                break
            if isinstance(around, _LOOPS) and any(
                around in ancestors(b.node, self.parents) for b in bindings
            ):
                break
            if around in block:
                return last
        return None

    def _member(self, reference: ast.Attribute) -> Binding | None:
        receiver = self._class_of(reference.value)
        if receiver is None:
            return None
        members = self._visible_members(reference)
        is_certain = len(members) == 1 and members[0][0] in self._lineage(receiver)
        return members[0][1] if is_certain else None

    def _block_of(self, node: ast.AST) -> list[ast.AST]:
        """The statements that run one after another with this one."""
        fields = (value for _, value in ast.iter_fields(self.parents[node]) if isinstance(value, list))
        return next((block for block in fields if node in block), [])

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

    def _lineage(self, start: ast.AST) -> dict[ast.AST, None]:
        """The class, and those of its bases that are in this module."""
        return reachable([start], lambda node: filter(None, map(self._class_of, getattr(node, "bases", ()))))

    def _visible_members(self, reference: ast.Attribute) -> list[tuple[ast.AST | None, Binding]]:
        """The bindings of the attribute, less those of classes that are known to be unrelated."""
        receiver = self._class_of(reference.value)
        return [
            (owner, binding)
            for owner, binding in self._members[reference.attr]
            if not (owner and receiver)
            or owner in self._lineage(receiver)
            or receiver in self._lineage(owner)
        ]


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


def _start(node: ast.expr) -> tuple[int, int]:
    return node.lineno, node.col_offset


def _end(node: ast.AST) -> tuple[int, int]:
    return getattr(node, "end_lineno", 0), getattr(node, "end_col_offset", 0)
