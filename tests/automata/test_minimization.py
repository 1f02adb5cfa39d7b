from random import Random

import pytest
from automata.fa.dfa import DFA as PeerDFA
from automata.fa.nfa import NFA as PeerNFA
from hypothesis import given, settings

from regalg import DFA, LimitError, derivative_dfa, equivalent, limits, parse
from regalg.automata.minimization import refine
from regalg.automata.products import isomorphism
from regalg.core.charset import CharSet
from tests.support.course import automaton
from tests.support.strategies import nfas


def test_refinement_splits_as_in_the_course():
    moves = "S a A, S b B, A a C, A b B, B a A, B b D, C a C, C b E, D a F, D b D, E a F, E b D, F a C, F b E"
    working = refine(automaton(moves, "S", "C D E F").as_dfa())
    assert working.first_partition == (tuple("SAB"), tuple("CDEF"))
    assert [(split.letter.letter, split.pieces) for split in working.splits] == [
        ("a", (("S", "B"), ("A",))),
        ("b", (("S",), ("B",))),
    ]
    assert working.splits[-1].partition == (("S",), ("A",), ("B",), tuple("CDEF"))
    assert equivalent(working.dfa, parse("(a+b)*(aa+bb)(a+b)*"))


def test_unreachable_and_dead_states_are_dropped():
    working = refine(automaton("p a q, p b trap, trap a trap, lost a q", "p", "q").as_dfa())
    assert working.entrants.states == working.dfa.states == ("p", "q")


def test_the_empty_language_keeps_only_its_start():
    for dfa in (
        derivative_dfa(parse("a*b&a*c")),
        automaton("p a p, p b q", "p", "").determinize().minimize(),
    ):
        assert (len(dfa.states), dfa.transitions, len(dfa.complete().states)) == (1, (), 1)


@settings(max_examples=200)
@given(nfas(most_states=7))
def test_sizes_agree_with_automata_lib(nfa):
    moves = {"new": {"": set(nfa.start)}, **{state: {} for state in nfa.states}}
    for source, label, target in nfa.transitions:
        moves[source].setdefault(label, set()).add(target)
    peer = PeerNFA(
        states=set(moves),
        input_symbols=set("ab"),
        transitions=moves,
        initial_state="new",
        final_states=set(nfa.accept),
    )
    assert len(nfa.determinize().minimize().states) == len(
        PeerDFA.from_nfa(peer).to_partial().minify().states
    )


@pytest.mark.parametrize(("letters", "density"), [(1, 1), (2, 0.9), (3, 0.6), (14, 0.12)])
def test_the_fast_algorithm_agrees_with_refinement(letters, density):
    random = Random(letters)
    classes = tuple(CharSet.single(chr(97 + index)) for index in range(letters))
    for _ in range(60):
        # Two copies of each state, so that there is much to merge.
        size = random.randint(1, 30)
        base = [
            {c: random.randrange(size) for c in range(letters) if random.random() < density}
            for _ in range(size)
        ]
        rows = [{c: target + size * random.randrange(2) for c, target in row.items()} for row in base * 2]
        final = frozenset(s + copy for s in range(size) if random.random() < 0.3 for copy in (0, size))
        dfa = DFA(tuple(map(str, range(2 * size))), classes, rows, final)
        assert dfa.minimize().transitions == refine(dfa).dfa.transitions
        assert equivalent(dfa, dfa.minimize())


def test_a_long_cycle_outlasts_moores_rounds():
    assert len(derivative_dfa(parse("(a^{300})*+(a^{600})*")).minimize().states) == 300


def test_overlapping_counts_give_a_small_dfa():
    with limits(max_states=1000):
        assert len(derivative_dfa(parse("[ab]*a[ab]^{0,200}")).minimize().states) == 202


def test_a_blow_up_meets_the_limit():
    with limits(max_states=5000), pytest.raises(LimitError, match="5,000 states"):
        derivative_dfa(parse("[ab]*a[ab]^{40}"))


def test_isomorphism_is_more_than_equivalence():
    loop, unrolled = automaton("p a p", "p", "p").as_dfa(), automaton("x a y, y a x", "x", "x y").as_dfa()
    assert isomorphism(loop, unrolled) is None
    assert isomorphism(unrolled, loop) is None
    assert isomorphism(loop, unrolled.minimize()) == {"p": "x"}
    assert isomorphism(loop, automaton("p b p", "p", "p").as_dfa()) is None


def test_round_k_tells_apart_by_words_of_length_k():
    working = refine(derivative_dfa(parse("(a+b)*a(a+b)(a+b)(a+b)")))
    assert {split.round: len(split.partition) for split in working.splits} == {1: 4, 2: 8, 3: 16}
