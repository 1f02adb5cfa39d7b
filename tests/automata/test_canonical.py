from hypothesis import given

from regalg import derivative_dfa, equivalent, parse, thompson
from regalg.automata.canonical import canonical
from tests.support.strategies import terms


@given(terms(leaves=4), terms(leaves=4))
def test_the_form_depends_on_the_language_alone(a, b):
    assert canonical(derivative_dfa(a)) == canonical(thompson(a).determinize().complete())
    assert (canonical(derivative_dfa(a)) == canonical(derivative_dfa(b))) == bool(equivalent(a, b))


def test_columns_leave_no_trace():
    assert canonical(derivative_dfa(parse("[ac]b+bb"))) == canonical(derivative_dfa(parse("[a-c]b")))


def test_the_form_says_which_states_accept():
    assert canonical(derivative_dfa(parse("ab?"))).final == 0b110
