"""Each method of the plan, on an input whose best route comes from it."""

import pytest

from regalg.simplification.laws import named as laws
from regalg.simplification.laws.shrinking import Route
from tests.simplification.helpers import optimizer_over, term_in, words


@pytest.mark.parametrize(
    ("text", "smallest", "reasons"),
    [
        ("(ab)*a(ba)*b+ε", "(ab)*", set(laws.LAWS)),
        ("(a*b)*+(b*a)*", "(a+b)*", {laws.CATALOGUED, laws.RESHAPED}),
        ("(a(ε+a+b))*cabc", "(a(ε+b))*cabc", {laws.INCLUDED}),
        ("cb+b(a+b*(ε+cb))", "ba+b*(ε+c)b", {laws.FROM_DFA, laws.FROM_REVERSED_DFA, laws.FROM_NFA}),
    ],
)
def test_the_first_method_that_reaches_the_size_explains_it(text, smallest, reasons):
    optimizer = optimizer_over("abc")
    term = term_in(optimizer.make, text)
    route = optimizer.improve(Route(term))
    assert route.term.size == term_in(optimizer.make, smallest).size
    assert words(route.term) == words(term)
    assert route.moves()[0].reason in reasons


def test_with_no_work_left_the_term_stays():
    optimizer = optimizer_over("abc")
    start = Route(term_in(optimizer.make, "(a(ε+a+b))*cabc"))
    optimizer.work.allow(0)
    assert optimizer.improve(start) is start
