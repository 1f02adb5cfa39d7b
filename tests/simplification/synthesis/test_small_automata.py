from itertools import islice

import pytest

from regalg.simplification.laws import named as laws
from regalg.simplification.synthesis.small_automata import SmallAutomata
from tests.simplification.helpers import optimizer_over, term_in, words


def automata_for(text):
    optimizer = optimizer_over("ab")
    term = term_in(optimizer.make, text)
    automata = SmallAutomata(optimizer.make, optimizer.glushkov.dfa(term), optimizer.random)
    return optimizer, term, list(islice(automata.graphs(), 6))


@pytest.mark.parametrize("text", ["(a+b)*a(a+b)(a+b)", "(a+b)*(aa+bb)(a+b)*", "a*b*+(ab)*", "(a+ab+bab)*b"])
def test_eliminating_any_of_the_automata_gives_the_language(text):
    optimizer, term, graphs = automata_for(text)
    assert len(graphs) > 1
    for _, graph in graphs:
        assert words(optimizer.eliminated(graph, term.size, 2_000), 6) == words(term, 6)


def test_a_residual_automaton_is_smaller_than_the_minimal_dfa():
    _, _, graphs = automata_for("(a+b)*a(a+b)(a+b)")
    states = [(reason, len(graph) - 1) for reason, graph in graphs]
    assert states[0] == (laws.FROM_DFA, 8)
    assert (laws.FROM_NFA, 4) in states
