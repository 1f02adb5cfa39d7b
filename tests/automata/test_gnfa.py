from itertools import product

from regalg.automata.gnfa import GNFA
from regalg.core.constructors import word


def test_growth_is_what_a_removal_adds():
    def weight(graph):
        """Each edge's size, and one for the operator that will join it to another."""
        return sum(term.size + 1 for edges in graph.leaving.values() for term in edges.values())

    for sources, targets in product(range(1, 4), repeat=2):
        plain, looping = GNFA(7), GNFA(7)
        for graph in (plain, looping):
            for state in range(1, sources + 1):
                graph.add(state, word("a" * state), 0)
            for state in range(4, targets + 4):
                graph.add(0, word("b" * state), state)
        looping.add(0, word("cd"), 0)
        predicted, before = plain.growth(0), weight(plain)
        # The loop is copied into every new edge, and leaves its old one.
        assert looping.growth(0) == predicted + word("cd").size * (sources * targets - 1)
        plain.remove(0)
        assert weight(plain) - before == predicted
