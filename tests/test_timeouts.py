"""Timeouts, on a clock that counts function calls, so that the machine's speed plays no part."""

import sys
from contextlib import suppress
from types import SimpleNamespace

import pytest

import regalg
from regalg import budget

CALLS_PER_SECOND = 1_000_000


def calls_made(monkeypatch, job, timeout, most):
    calls = 0

    def tick(*_):
        nonlocal calls
        calls += 1
        assert calls < most

    monkeypatch.setattr(budget, "time", SimpleNamespace(monotonic=lambda: calls / CALLS_PER_SECOND))
    with suppress(regalg.LimitError), regalg.limits(timeout=timeout):
        sys.setprofile(tick)
        try:
            job()
        finally:
            sys.setprofile(None)
    return calls


def large_dfa():
    text = r"(?a)^(?!relationships\Z|links\Z)\w[-\w_]*\Z"
    return regalg.derivative_dfa(regalg.parse(text, syntax="python", mode="search")).minimize()


@pytest.mark.parametrize(
    ("operand", "job", "timeout"),
    [
        (large_dfa, regalg.to_regex, 3),
        (lambda: r"^[^0-9]*(?:(\d)[^0-9]*){10}$", lambda text: regalg.cost(text, fix=True), 1),
        (lambda: "(a+b)*a(a+b)^{30}", lambda text: regalg.derivative_dfa(regalg.parse(text)), 1),
    ],
    ids=["to_regex", "repair", "dfa"],
)
def test_a_long_call_stops_soon_after_its_timeout(monkeypatch, operand, job, timeout):
    given = operand()
    calls = calls_made(monkeypatch, lambda: job(given), timeout, most=(timeout + 1) * CALLS_PER_SECOND)
    assert calls > timeout * CALLS_PER_SECOND
