"""The iterative traversal behind every pass over terms and trees."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar, cast

N = TypeVar("N")
V = TypeVar("V")
L = TypeVar("L")


def postorder(
    root: N, children: Callable[[N], Sequence[N]], known: Iterable[N] = ()
) -> Iterator[tuple[N, Sequence[N]]]:
    """Each distinct node with its children, once, after those children. `known` nodes are not entered."""
    seen = {root}
    below = children(root)
    stack = [(root, below, iter(below))]
    while stack:
        for child in stack[-1][2]:
            if child not in seen and child not in known:
                seen.add(child)
                below = children(child)
                if below:
                    stack.append((child, below, iter(below)))
                    break
                yield child, below
        else:
            node, below, _ = stack.pop()
            yield node, below


def fold(
    root: N,
    children: Callable[[N], Sequence[N]],
    combine: Callable[[N, list[V]], V],
    memo: dict[N, V] | None = None,
) -> V:
    """Compute a value for each distinct node from its children's. Pass `memo` to share them across calls."""
    values = {} if memo is None else memo
    if root not in values:
        for node, below in postorder(root, children, values):
            values[node] = combine(node, [values[child] for child in below])
    return values[root]


def reachable(starts: Iterable[N], successors: Callable[[N], Iterable[N]]) -> dict[N, None]:
    """Everything reachable from `starts`, as an ordered set in breadth-first order."""
    found = dict.fromkeys(starts)
    queue = list(found)
    for node in queue:
        for successor in successors(node):
            if successor not in found:
                found[successor] = None
                queue.append(successor)
    return found


def reaching(goals: Iterable[N], edges: Iterable[tuple[N, N]]) -> dict[N, None]:
    """Everything from which a goal is reachable, along edges given as (source, target)."""
    sources: defaultdict[N, list[N]] = defaultdict(list)
    for source, target in edges:
        sources[target].append(source)
    return reachable(goals, sources.__getitem__)


def ancestors(node: N, parents: Mapping[N, N]) -> Iterator[N]:
    """The nodes around this one, from the inside out."""
    while node in parents:
        node = parents[node]
        yield node


# The labels along a path as a linked list, last first, so that paths share their beginnings.
Trail = tuple[L, "Trail[L]"] | None


def labels_along(trail: Trail[L]) -> list[L]:
    labels = []
    while trail:
        label, trail = trail
        labels.append(label)
    return labels[::-1]


def shortest_trails(
    starts: Iterable[N], steps: Callable[[N], Iterable[tuple[L, N]]]
) -> Iterator[tuple[N, Trail[L]]]:
    """Everything reachable, breadth first, each with a shortest path to it."""
    trails: dict[N, Trail[L]] = dict.fromkeys(starts)
    queue = list(trails)
    for node in queue:
        yield node, trails[node]
        for label, successor in steps(node):
            if successor not in trails:
                trails[successor] = label, trails[node]
                queue.append(successor)


def shortest_paths(
    starts: Iterable[N], steps: Callable[[N], Iterable[tuple[L, N]]]
) -> Iterator[tuple[N, tuple[L, ...]]]:
    """The same, with each path's labels written out."""
    return ((node, tuple(labels_along(trail))) for node, trail in shortest_trails(starts, steps))


# A recursive function written as a generator: `value = yield call` stands for `value = call`.
Nested = Generator[Any, Any, V]


def descend(call: Nested[V]) -> V:
    """Run a top-down pass that visits each occurrence of a node, on a stack of its own."""
    stack: list[Nested[Any]] = [call]
    value = None
    while stack:
        try:
            stack.append(stack[-1].send(value))
            value = None
        except StopIteration as finished:
            stack.pop()
            value = finished.value
    return cast(V, value)
