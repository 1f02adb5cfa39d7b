from itertools import product as pairs

import pytest

from regalg import NFA, derivative_dfa, parse
from regalg.automata.products import isomorphism, product
from tests.support.oracle import accepted, language

TERMS = list(map(parse, ["a*", "ab+b", "(a+b)*b", "ε", "b*a"]))


@pytest.mark.parametrize(
    ("operation", "on_sets"), [("and", set.intersection), ("or", set.union), ("minus", set.difference)]
)
def test_products_agree_with_sets(operation, on_sets):
    for a, b in pairs(TERMS, repeat=2):
        record = product(operation, derivative_dfa(a), derivative_dfa(b))
        assert accepted(record.dfa, 4) == on_sets(language(a, 4), language(b, 4))
        assert operation == "or" or all(left is not None for left, _ in record.pairs)
        assert operation != "and" or all(right is not None for _, right in record.pairs)


def test_a_move_that_only_one_side_has_spoils_an_isomorphism():
    moves = [("p", "a", "q")]
    fewer, more = (NFA.build("pq", "p", "p", edges).as_dfa() for edges in (moves, [*moves, ("q", "a", "q")]))
    assert isomorphism(fewer, more) is isomorphism(more, fewer) is None
    assert isomorphism(more, more) == {"p": "p", "q": "q"}
