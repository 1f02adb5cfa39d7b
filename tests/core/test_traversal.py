from itertools import product
from random import Random

import pytest

from regalg.core.traversal import fold, labels_along, postorder, shortest_paths, shortest_trails


@pytest.mark.parametrize("seed", range(10))
def test_each_path_is_the_first_of_the_shortest(seed):
    random = Random(seed)
    rows = [{letter: random.randrange(6) for letter in "ab"} for _ in range(6)]
    expected = {}
    for word in (word for length in range(6) for word in product("ab", repeat=length)):
        state = 0
        for letter in word:
            state = rows[state][letter]
        expected.setdefault(state, word)
    assert list(shortest_paths([0], lambda state: rows[state].items())) == list(expected.items())


def test_a_long_path_needs_no_recursion():
    trails = dict(shortest_trails([0], lambda node: [(node, min(node + 1, 50_000))]))
    assert labels_along(trails[50_000]) == list(range(50_000))


def test_a_fold_combines_each_node_once_even_across_calls():
    memo, combined = {}, []

    def fibonacci(n, earlier):
        combined.append(n)
        return sum(earlier) or n

    for root, value in ((10, 55), (12, 144)):
        assert fold(root, lambda n: (n - 2, n - 1) if n > 1 else (), fibonacci, memo) == value
    assert combined == list(range(13))


def test_a_shared_node_is_visited_once():
    assert [node for node, _ in postorder(3, lambda n: (n - 1, n - 1) if n else ())] == [0, 1, 2, 3]
