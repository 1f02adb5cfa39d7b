import pytest

from regalg import LimitError, limits
from regalg.budget import Meter
from regalg.patterns.order.conditions import Negations


def test_simplifying_a_long_condition_counts_as_work():
    with limits(max_states=1):
        negations = Negations({}, Meter("judging"))
    condition = negations.none_of(frozenset((1, other)) for other in range(2, 400))
    with pytest.raises(LimitError, match="needs more work"):
        negations.simplified(condition, [1])
