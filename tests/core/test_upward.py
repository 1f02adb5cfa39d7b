import ast
from graphlib import TopologicalSorter
from pathlib import Path
from types import SimpleNamespace

import pytest

import regalg
from regalg.core import upward


def imported(node):
    """The modules that running the code may import, from inside functions too."""
    if isinstance(node, ast.ImportFrom):
        yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imported(child)


def test_the_lowest_folders_have_no_circle_of_imports():
    root = Path(regalg.__file__).parent
    graph = {
        f"regalg.{folder}.{path.stem}": set(imported(ast.parse(path.read_text(encoding="utf-8"))))
        for folder in ("core", "automata", "decisions")
        for path in (root / folder).glob("*.py")
    }
    order = list(TopologicalSorter(graph).static_order())
    assert order.index("regalg.core.terms") < order.index("regalg.core.constructors")


@pytest.mark.parametrize("name", upward._PACKAGES)
def test_every_declared_module_loads(name):
    assert getattr(upward, name).__name__.endswith(name)


def test_whatever_holds_a_term_goes_where_a_term_does():
    a, b = regalg.parse("a*"), regalg.parse("ab")
    holder = SimpleNamespace(term=b)
    assert (a | holder, a & holder, a * holder, a - holder, a ^ holder) == (a | b, a & b, a * b, a - b, a ^ b)
    for question in (regalg.equivalent, regalg.is_subset, regalg.is_disjoint):
        assert question(holder, a) == question(b, a)
    assert regalg.is_empty(holder).witness == "ab"
    assert regalg.derivative_dfa(holder).matches("ab")
    assert regalg.antimirov(holder).matches("ab")
