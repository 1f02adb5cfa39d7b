"""Joining counts, against the sets of numbers of copies that they allow."""

from itertools import product

from regalg.core.count_arithmetic import MAX_COUNT, added_counts, fits, multiplied_counts, united_counts

COUNTS = [(low, high) for low in range(5) for high in (*range(low, 6), None)]
# Well past the largest product of two bounds, so only counts with no bound reach it.
HORIZON = 40


def allowed(counts):
    low, high = counts
    return set(range(low, (HORIZON if high is None else high) + 1))


def sums(first, second):
    return {a + b for a in first for b in second if a + b <= HORIZON}


def as_counts(numbers):
    """None if the numbers have a gap."""
    counts = min(numbers), None if HORIZON in numbers else max(numbers)
    return counts if allowed(counts) == numbers else None


def test_counts_add():
    for first, second in product(COUNTS, repeat=2):
        assert added_counts(first, second) == as_counts(sums(allowed(first), allowed(second)))


def test_counts_unite_exactly_where_they_leave_no_gap():
    for first, second in product(COUNTS, repeat=2):
        assert united_counts(first, second) == as_counts(allowed(first) | allowed(second))


def test_counts_multiply_exactly_where_they_leave_no_gap():
    for inner in COUNTS:
        powers = [{0}]
        for _ in range(HORIZON):
            powers.append(sums(powers[-1], allowed(inner)))
        for outer in COUNTS:
            numbers = set().union(*(powers[copies] for copies in allowed(outer)))
            assert multiplied_counts(inner, outer) == as_counts(numbers), (inner, outer)


def test_counts_stay_within_what_re_accepts():
    assert fits((MAX_COUNT, None))
    assert not fits((0, MAX_COUNT + 1))
    assert multiplied_counts((1, 2), (1, 2**31 - 1)) == (1, MAX_COUNT)
    assert multiplied_counts((1, 3), (1, (2**32 - 1) // 3)) is None
    assert multiplied_counts((2, None), (2**31, None)) is None
