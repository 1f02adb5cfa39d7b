"""When two repeats of one body are a single repeat. Every tree and every simplifier joins counts by these."""

from __future__ import annotations

# The fewest and the most copies; None for no bound.
Counts = tuple[int, int | None]

# The largest count that `re` takes.
MAX_COUNT = 2**32 - 2


def fits(counts: Counts) -> bool:
    """Whether the counts can be written."""
    return max(counts[0], counts[1] or 0) <= MAX_COUNT


def added_counts(first: Counts, second: Counts) -> Counts:
    """For one repeat after another: `x{2,3}x{1,}` is `x{3,}`."""
    (low, high), (more_low, more_high) = first, second
    return low + more_low, None if high is None or more_high is None else high + more_high


def multiplied_counts(inner: Counts, outer: Counts) -> Counts | None:
    """For a repeat of a repeat: `(x{2,3}){2}` is `x{4,6}`. None if they would have gaps, or be too large."""
    (inner_low, inner_high), (low, high) = inner, outer
    if inner_high == 0 or high == 0:
        return 0, 0
    # k copies give k·inner_low to k·inner_high. Gaps between those ranges narrow, so only the first counts.
    if low != high and inner_low > 1:
        if low == 0:
            return None
        if inner_high is not None and (low + 1) * inner_low > low * inner_high + 1:
            return None
    counts = low * inner_low, None if high is None or inner_high is None else high * inner_high
    return counts if fits(counts) else None


def united_counts(first: Counts, second: Counts) -> Counts | None:
    """For a choice of two repeats: `x{2,4}|x{5}` is `x{2,5}`. None if there is a gap between them."""
    (low, high), (later_low, later_high) = (first, second) if first[0] <= second[0] else (second, first)
    if high is not None and later_low > high + 1:
        return None
    return low, None if high is None or later_high is None else max(high, later_high)
