import pytest
from hypothesis import given, settings, strategies as st

import regalg
from regalg.conversion.elimination import solve_equations
from regalg.core.constructors import concat, union
from tests.support.cli import run
from tests.support.course import automaton
from tests.support.oracle import accepted, language
from tests.support.strategies import nfas


@settings(max_examples=60)
@given(nfas(most_states=4), st.booleans(), st.integers(0, 2))
def test_every_equation_shown_is_true_and_the_answer_is_the_language(nfa, incoming, chosen):
    def value(state):
        start, accept = (nfa.start, [nfa.states[state]]) if incoming else ([nfa.states[state]], nfa.accept)
        return regalg.state_elimination(regalg.NFA.build(nfa.states, start, accept, nfa.transitions))

    order = nfa.states[:chosen]
    record = solve_equations(nfa, order, incoming=incoming, steps=True, effort="fast")
    assert language(record.result, 5) == accepted(nfa, 5)
    assert record.raw is solve_equations(nfa, order, incoming=incoming, effort="fast").raw
    values = {None: record.result, **{state: value(state) for state in range(len(nfa.states))}}
    derived = [e for step in record.steps for e in (step.value, *(new for _, new in step.substitutions))]
    for equation in (*record.system, *derived):
        products = [(values[v], c) if incoming else (c, values[v]) for v, c in equation.coefficients.items()]
        side = union(equation.constant, *(concat(*factors) for factors in products))
        assert regalg.equivalent(values[equation.variable], side)


def steps(tmp_path, text):
    (tmp_path / "given.txt").write_text(text, encoding="utf-8")
    done = run("regex", tmp_path / "given.txt", "--method", "arden", "--steps")
    return [" ".join(line.split()) for line in done.lines]


def test_a_grammar_is_solved_in_its_own_variables(tmp_path):
    lines = steps(tmp_path, "S -> aS | bA\nA -> aS | ε\n")
    assert lines[lines.index("step equation") + 1 :][:3] == [
        "put A into S S = a S + b (a S + ε)",
        "collect terms S = (a+ba) S + b",
        "Arden's rule for S S = (a+ba)*b",
    ]


def test_a_left_linear_system_is_solved_as_it_was_written(tmp_path):
    lines = steps(tmp_path, "q1 = q1 0 + ε\nq2 = q1 1 + q2 1\nfinal: q1, q2\n")
    assert {"q2 q2 = q1 1 + q2 1", "The language is L = q1 + q2", "Arden's rule for q1 q1 = 0*"} <= set(lines)
    assert lines[-1] == "0*1*"


@pytest.mark.parametrize(("edge", "equation"), [("1 0 2", "X1 = 0 X2"), ("a b b", "X1 = b X2")])
def test_a_variable_never_looks_like_a_letter(edge, equation):
    assert equation in str(regalg.working(automaton(edge, edge[0], edge[-1]), "arden"))


def test_the_order_is_kept_and_the_library_agrees():
    nfa = automaton("p a q, q b r, r a p", "p", "r")
    shown = regalg.working(nfa, "arden", order=["r"])
    assert str(shown).index("put r") < str(shown).index("put q")
    assert shown.result is regalg.arden(nfa, ["r"])
