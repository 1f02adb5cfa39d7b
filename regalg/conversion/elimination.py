"""State elimination (Brzozowski and McCluskey, 1963), with the graph after each removal."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

import attrs

from regalg.automata.automaton import Automaton, fresh_name
from regalg.automata.gnfa import END, GNFA, START
from regalg.core.terms import Regex
from regalg.errors import RegalgError
from regalg.simplifier import simplify


@attrs.frozen
class Stage:
    """The graph after removing `removed`, or before any removal where that is None."""

    removed: str | None
    states: tuple[str, ...]
    edges: tuple[tuple[str, Regex, str], ...]


@attrs.frozen
class Elimination:
    """`start` and `end` name the two added states. `raw` is the last edge, and `result` that simplified."""

    automaton: Automaton
    start: str
    end: str
    stages: tuple[Stage, ...]
    raw: Regex
    result: Regex


def eliminate(
    automaton: Automaton, order: Iterable[str] | None = None, *, steps: bool = False, effort: str = "normal"
) -> Elimination:
    graph = GNFA.of(automaton)
    names = dict(enumerate(automaton.states))
    names.update({START: fresh_name("start", automaton.states), END: fresh_name("end", automaton.states)})

    def stage(removed: str | None) -> Stage:
        place = {state: number for number, state in enumerate(graph.leaving)}
        edges = tuple(
            (names[source], leaving[target], names[target])
            for source, leaving in graph.leaving.items()
            for target in sorted(leaving, key=place.__getitem__)
        )
        graph.meter.spend(0, 8 * (len(place) + len(edges)))
        return Stage(removed, tuple(names[state] for state in place), edges)

    stages = [stage(None)] if steps else []
    for state in chain(indices_in_order(automaton, order or ()), graph.good_order()):
        graph.remove(state)
        if steps:
            stages.append(stage(names[state]))
    raw = graph.solve()
    return Elimination(automaton, names[START], names[END], tuple(stages), raw, simplify(raw, effort=effort))


def indices_in_order(automaton: Automaton, order: Iterable[str]) -> list[int]:
    indices = {name: index for index, name in enumerate(automaton.states)}
    chosen: dict[str, int] = {}
    for name in map(str, order):
        if name not in indices:
            known = ", ".join(automaton.states[:20]) + (", ..." if len(indices) > 20 else "")
            raise RegalgError(f"the order names the unknown state {name!r}; the states are {known}")
        if name in chosen:
            raise RegalgError(f"the order names the state {name!r} twice")
        chosen[name] = indices[name]
    return list(chosen.values())
