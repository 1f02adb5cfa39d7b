import copy
import gc
import pickle
import subprocess
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given

import regalg
from regalg import Regex, parse
from regalg.core.interning import _entries
from tests.support.oracle import language
from tests.support.strategies import terms


@given(terms(counts=True, booleans=True))
def test_pickling_and_copying_keep_identity(term):
    assert pickle.loads(pickle.dumps(term)) is copy.copy(term) is copy.deepcopy([term])[0] is term


def test_a_pickle_opens_in_another_process():
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer))"
    saved = pickle.dumps(parse("(b+a)*c^{2,5}&~d"))
    done = subprocess.run([sys.executable, "-c", script], input=saved, capture_output=True, check=True)
    assert done.stdout.decode().strip() == "~d&(a+b)*c^{2,5}"


def test_terms_are_immutable_and_have_no_constructor():
    with pytest.raises(AttributeError):
        parse("a").size = 2
    for kind in (Regex, type(parse("ab"))):
        with pytest.raises(TypeError, match=r"regalg\.parse"):
            kind()


def test_dropped_terms_are_freed():
    def work(number):
        term = parse(f"(x+y)*(ε+x)z{number}")
        assert term.matches(f"xz{number}")
        assert not regalg.equivalent(term, term * term)
        assert regalg.derivative_dfa(term).minimize().states
        return weakref.ref(term)

    work(0)
    gc.collect()
    before = len(_entries)
    references = [work(number) for number in range(100)]
    gc.collect()
    assert len(_entries) <= before
    assert not any(reference() for reference in references)


def test_threads_get_the_same_terms():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            for turn in range(40):
                built = list(pool.map(parse, [f"(p{turn}+q)*r{turn}" * 10] * 4))
                assert len(set(built)) == 1
    finally:
        sys.setswitchinterval(interval)


@given(terms(leaves=4), terms(leaves=4))
def test_operators(r, s):
    a, b = language(r, 4), language(s, 4)
    assert [language(term, 4) for term in (r | s, r & s, r - s, r ^ s)] == [a | b, a & b, a - b, a ^ b]
    assert language(r**2, 4) == language(r * r, 4)
    assert language(~r, 4).isdisjoint(a)


def test_plus_names_the_two_operators_it_could_mean():
    with pytest.raises(TypeError, match=r"\|.*\*"):
        parse("a") + parse("b")


def test_a_negative_power_is_refused():
    with pytest.raises(ValueError, match="-1"):
        parse("a") ** -1


def test_a_term_that_unfolds_exponentially_is_refused_only_when_printed():
    term = parse("a")
    for _ in range(200):
        term = (term * parse("b")).star() * (term | parse("c"))
    assert repr(term) == "<Regex of vast size>"
    assert pickle.loads(pickle.dumps(term)) is term
    for syntax in ("textbook", "latex", "python"):
        with pytest.raises(regalg.LimitError, match="--max-output"):
            term.to_string(syntax)
