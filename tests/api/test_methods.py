"""The methods that courses set agree with the routes that show no working."""

import re

import pytest
from hypothesis import given, settings, strategies as st

import regalg
from regalg import working
from regalg.automata.minimization import fill_table, minimal_complete
from tests.support.cli import EXAMPLES, run
from tests.support.course import automaton
from tests.support.oracle import accepted
from tests.support.strategies import nfas

WITH_A_TRAP = automaton("p a q, p b T, q a q, q b U, T a U, T b T, U a T, U b U, lost a p", "p", "q")


@st.composite
def dfas(draw):
    names = [f"s{number}" for number in range(draw(st.integers(1, 6)))]
    moves = [(name, letter, draw(st.sampled_from([*names, None]))) for name in names for letter in "ab"]
    accept = draw(st.sets(st.sampled_from(names)))
    return regalg.NFA.build(names, names[:1], accept, [move for move in moves if move[2]], "ab").as_dfa()


def parts(result):
    return result.states, result.start, result.accept, result.transitions


@settings(max_examples=80)
@given(dfas(), st.booleans())
def test_every_way_to_minimise_gives_one_dfa(dfa, complete):
    quick = minimal_complete(dfa) if complete else dfa.minimize()
    for method in ("minimize", "table-filling"):
        assert parts(working(dfa, method, complete=complete).result) == parts(quick)
    assert accepted(quick, 5) == accepted(dfa, 5)
    assert len(quick.states) == len((dfa.minimize().complete() if complete else dfa.minimize()).states)


@settings(max_examples=60)
@given(dfas())
def test_a_pair_is_marked_in_the_round_of_its_shortest_word(dfa):
    record = fill_table(dfa, complete=True)
    whole = record.entrants
    starting = [regalg.NFA.build(whole.states, [s], whole.accept, whole.transitions) for s in whole.states]
    words = [accepted(nfa, 5) for nfa in starting]
    shortest = {
        (p, q): min(map(len, words[p] ^ words[q]))
        for q in range(len(words))
        for p in range(q)
        if words[p] != words[q]
    }
    assert {pair: mark.round for pair, mark in record.marks.items()} == shortest


@pytest.mark.parametrize("by", ["partition", "table"])
def test_with_complete_the_trap_takes_part_under_its_own_name(by, tmp_path):
    regalg.save(WITH_A_TRAP, tmp_path / "a.fa")
    arguments = ["dfa", tmp_path / "a.fa", "--minimize", "--minimize-by", by, "--complete"]
    text = run(*arguments, "--steps").out
    assert "Dropped first, as unreachable: lost." in text
    assert "{T,U} becomes T" in text
    assert "dead" not in text
    assert text.endswith(run(*arguments).out)


@settings(max_examples=50)
@given(nfas())
def test_removing_epsilon_keeps_the_states_and_the_words(nfa):
    shown = working(nfa, "remove-epsilon")
    assert shown.result.states == nfa.states
    assert all(label for _, label, _ in shown.result.transitions)
    assert accepted(shown.result, 4) == accepted(nfa, 4)


def test_the_table_of_closures():
    text = str(working(automaton("p a p, p ε q, q b q, q ε r", "p", "r"), "remove-epsilon"))
    assert re.search(r"\np +\{p,q,r\} +yes +\{p\} +\{q\}\nq +\{q,r\} +yes +- +\{q\}\n", text)


def test_explain_eliminates_the_given_states_in_the_given_order(tmp_path):
    regalg.explain(WITH_A_TRAP, path=tmp_path / "a.html", order=["U", "q"])
    removed = re.findall(r"After removing (\w+)", (tmp_path / "a.html").read_text(encoding="utf-8"))
    assert (removed[:2], sorted(removed)) == (["U", "q"], sorted(WITH_A_TRAP.states))


@pytest.mark.parametrize(("more", "message"), [([], "unknown state 'x'"), (["a"], "one operand")])
def test_explain_refuses_an_order_that_it_cannot_keep(more, message):
    done = run("explain", EXAMPLES / "ends-in-abb.jff", *more, "--order", "x")
    assert (done.code, message in done.err) == (2, True)


@pytest.mark.parametrize("option", [{"order": []}, {"complete": True}, {"other": "b"}])
def test_an_option_of_another_method_is_refused(option):
    with pytest.raises(ValueError, match="applies only"):
        working("a", "kleene", **option)


def test_check_names_the_routes_that_it_left_out():
    done = run("check", "[a-z]{1,128}", "--json")
    assert (done.code, done.objects[0]["left_out"]) == (0, ["Kleene's recursion"])
    assert run("check", "[a-z]{1,128}").lines[-2].startswith("Kleene's recursion: left out")
    assert "left_out" not in run("check", "a*", "--json").objects[0]


def test_check_needs_no_dfa():
    arguments = ["check", "[ab]*a[ab]{9}", "--max-states", "100"]
    assert run(*arguments).lines[0] == "Thompson and state elimination: an expression with the same language"
    assert run(*arguments, "--json", "--steps").objects[0]["states"] is None


def test_check_gives_no_yes_where_it_compared_nothing():
    done = run("check", "(a|b)*a(a|b){9}&(a|b)*b", "--syntax", "textbook", "--max-states", "100")
    assert (done.code, done.out, "nothing is left to compare" in done.err) == (3, "", True)


def test_a_path_is_a_file_and_a_str_that_names_one_is_warned_of(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "t1.txt"
    path.write_text("   a\n->*p q\nq p\n")
    assert regalg.equivalent(regalg.working(path, "table-filling").result, regalg.parse("(aa)*"))
    with pytest.warns(UserWarning, match="'t1.txt' is read as an expression; for the file, pass a pathlib"):
        assert regalg.working("t1.txt", "table-filling").result.matches("t1.txt")
