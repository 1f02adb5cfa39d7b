"""Hopcroft and Karp, simulation and bisimulation, against the product of the subset constructions."""

from random import Random
from unittest.mock import patch

import pytest

from regalg import NFA, LimitError, derivative_dfa, equivalent, is_subset, limits, parse
from regalg.automata.simulation import bisimilar_blocks, simulators
from tests.benchmarks.speed.families import cycle, random_nfa, redundant_dfa, renamed
from tests.decisions.product import check_against_product
from tests.support.oracle import words_up_to


def altered(nfa, random, labels):
    """A renamed copy, with one edge more or one fewer."""
    edges = list(nfa.transitions)
    if random.random() < 0.5:
        edges.append((random.choice(nfa.states), random.choice(labels), random.choice(nfa.states)))
    else:
        edges.pop(random.randrange(len(edges)))
    return renamed(NFA.build(nfa.states, nfa.start, nfa.accept, edges))


@pytest.mark.parametrize("speedup", [0, 10**6])
@pytest.mark.parametrize("seed", range(15))
def test_reductions_change_no_answer(seed, speedup):
    random = Random(seed)
    a = altered(random_nfa(random.randint(3, 8), seed), random, ["a", "c", ""])
    b = altered(a, random, ["a", "b", ""])
    with patch.multiple("regalg.decisions.space", _LEAST_WORK_TO_REDUCE=0, _SIMULATION_SPEEDUP=speedup):
        check_against_product(a, b, a.determinize(), b.determinize())


@pytest.mark.parametrize("seed", range(15))
def test_two_dfas_differ_first_on_the_witness(seed):
    random = Random(seed)
    nfa = random_nfa(random.randint(3, 6), seed)
    a, b = nfa.determinize(), altered(nfa, random, "abc").determinize()
    check_against_product(a, NFA.of(b), a, b)
    witness = equivalent(a, b).witness
    earlier = words_up_to(4 if witness is None else min(len(witness), 6), "abc")
    assert next((word for word in earlier if a.matches(word) != b.matches(word)), witness) == witness


def test_dfas_with_many_letters_and_different_columns():
    letters = "+".join(letter * 2 for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789")
    a, b, c = (derivative_dfa(parse(f"{letters}+x{end}")) for end in ("[a-c]z", "(a+[bc])z", "[ab]z"))
    assert equivalent(a, b)
    assert (equivalent(a, c).witness, equivalent(c, b).witness) == ("xcz", "xcz")
    with limits(max_output=2), pytest.raises(LimitError, match="witness"):
        equivalent(a, c)


def test_many_start_states_are_searched_from_the_other_end():
    def suffixes(text):
        states = list(map(str, range(len(text) + 1)))
        return NFA.build(states, states[:-3], [states[-1]], zip(states, text, states[1:], strict=False))

    a, b = suffixes("ab" * 20 + "cde"), suffixes("ba" * 20 + "cde")
    check_against_product(a, b, a.determinize(), b.determinize())
    assert is_subset(a, b).witness == "bcde"


def test_large_automata_take_few_states():
    with limits(max_states=601):
        assert equivalent(cycle(300), cycle(301))
    with limits(max_states=599), pytest.raises(LimitError):
        equivalent(cycle(300), cycle(301))
    nfa = random_nfa(100, 0)
    larger = NFA.build(nfa.states, nfa.start, nfa.states, nfa.transitions)
    with limits(max_states=3000):
        assert equivalent(nfa, renamed(nfa))
        assert is_subset(nfa, larger)
        assert is_subset(redundant_dfa(400, 1), redundant_dfa(400, 2, accepting=0.9))


def greatest_relation(moves, accepts, both_ways):
    """By the definition: drop pairs until every move of the first has an answer from the second."""

    def answers(p, q):
        return accepts[p] <= accepts[q] and all(
            any(other & bit and (s, t) in pairs for other, t in moves[q])
            for mask, s in moves[p]
            for bit in (1, 2)
            if mask & bit
        )

    pairs = {(p, q) for p in range(len(moves)) for q in range(len(moves))}
    while (kept := {(p, q) for p, q in pairs if answers(p, q) and (not both_ways or answers(q, p))}) != pairs:
        pairs = kept
    return pairs


@pytest.mark.parametrize("seed", range(30))
def test_the_relations_are_the_greatest(seed):
    random, states = Random(seed), range(9)
    # Each state can reach state 0, which accepts.
    moves = [[(random.choice([1, 1, 3]), random.randrange(state))] if state else [] for state in states]
    for _ in range(seed % 7):
        random.choice(moves).append((random.randint(1, 3), random.choice(states)))
    accepts = [state == 0 or random.random() < 0.2 for state in states]
    blocks = bisimilar_blocks(moves, accepts)
    together = {(p, q) for p in states for q in states if blocks[p] == blocks[q]}
    assert together == greatest_relation(moves, accepts, both_ways=True)
    graph = dict(enumerate(moves))
    found = simulators(graph, graph, accepts.__getitem__, 10_000)
    assert {(p, q) for p in states for q in found[p]} == greatest_relation(moves, accepts, both_ways=False)
    assert simulators(graph, graph, accepts.__getitem__, 0) is None


def test_bisimulation_looks_at_each_state_of_a_chain_only_a_few_times():
    moves = [[], *([(1, state)] for state in range(2000))]
    with limits(max_states=500):
        assert len(set(bisimilar_blocks(moves, [state == 0 for state in range(2001)]))) == 2001
