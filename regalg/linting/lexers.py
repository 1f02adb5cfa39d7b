"""The rules in the token tables of Pygments' lexers. Each is run by `match`, from a position in the text."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator

from regalg.core.traversal import reachable
from regalg.linting.constants import Class, Constants, Hole, Imported, last_name

_BASES = ("pygments.lexer.RegexLexer", "pygments.lexer.ExtendedRegexLexer")


def lexer_rules(constants: Constants) -> Iterator[tuple[ast.Tuple, object]]:
    """Each rule that a lexer's `tokens` is made from, with the lexer's flags."""
    for node in constants.scopes.parents:
        if isinstance(node, ast.ClassDef) and (table := constants.scopes.final("tokens", node)):
            lineage = list(_lineage(Class(constants, node)))
            if isinstance(table.value, ast.AST) and any(map(_is_of_pygments, lineage)):
                flags = _flags(lineage)
                yield from ((rule, flags) for rule in _rules_in(table.value, constants))


def rule_pattern(node: ast.expr, constants: Constants) -> object:
    """`words` makes one group of its literals, in a spelling of its own."""
    if not (isinstance(node, ast.Call) and constants.dotted_name(node.func) == "pygments.lexer.words"):
        return constants.value(node)
    given = dict(zip(("prefix", "suffix"), node.args[1:], strict=False))
    given |= {keyword.arg or "prefix": keyword.value for keyword in node.keywords}
    prefix, suffix = (constants.value(given[end]) if end in given else "" for end in ("prefix", "suffix"))
    return f"{prefix}({Hole.CHOICE}){suffix}" if isinstance(prefix, str) and isinstance(suffix, str) else None


def _lineage(start: Class) -> Iterator[object]:
    """The class and its bases, nearest first. One that cannot be read is its name, or None."""

    def bases(known: object) -> Iterator[object]:
        for base in known.node.bases if isinstance(known, Class) else ():
            assert isinstance(known, Class)
            name = known.module.dotted_name(base)
            found = Imported(name) if name in _BASES else known.module.value(base)
            yield found if isinstance(found, Class | Imported) else None

    starts: list[object] = [start]
    yield from reachable(starts, bases)


def _is_of_pygments(base: object) -> bool:
    return isinstance(base, Imported) and base.dotted_name.startswith((*_BASES, "pygments.lexers."))


def _flags(lineage: list[object]) -> object:
    for base in lineage:
        if isinstance(base, Class) and base.module.scopes.binds("flags", base.node):
            binding = base.module.scopes.final("flags", base.node)
            return (
                base.module.value(binding.value) if binding and isinstance(binding.value, ast.AST) else None
            )
    is_known = all(isinstance(base, Class) or base in [*map(Imported, _BASES)] for base in lineage)
    return re.MULTILINE if is_known else None


def _rules_in(table: ast.AST, constants: Constants) -> Iterator[ast.Tuple]:
    """The pairs and triples in lists, also behind names and in the functions that build the table."""
    parents = constants.scopes.parents

    def is_rule(node: ast.AST) -> bool:
        is_listed = isinstance(parents[node], ast.List | ast.ListComp) or (
            last_name(getattr(parents[node], "func", ast.Constant(None))) in ("append", "insert")
        )
        if not (is_listed and isinstance(node, ast.Tuple) and len(node.elts) in (2, 3)):
            return False
        is_looped_over = isinstance(parents[parents[node]], ast.For | ast.comprehension)
        return not (is_looped_over or isinstance(constants.value(node.elts[1]), str))

    def parts(node: ast.AST) -> Iterator[ast.AST]:
        if isinstance(node, ast.Name) and (binding := constants.scopes.definition(node)):
            if isinstance(binding.value, ast.expr | ast.AugAssign):
                yield binding.value
            elif isinstance(binding.node, ast.FunctionDef):
                yield binding.node
        elif not is_rule(node):
            yield from ast.iter_child_nodes(node)

    return (node for node in reachable([table], parts) if isinstance(node, ast.Tuple) and is_rule(node))
