"""Loop acceleration and nested counts, against the unrolled automata."""

import subprocess
import sys
from random import Random
from unittest.mock import patch

import pytest

from regalg import NFA, derivative_dfa, equivalent, is_disjoint, is_subset, limits, parse, thompson
from tests.decisions.product import check_against_product

BODIES = [
    "a",
    "a",
    "(aa)",
    "(aa)",
    "(aaa)",
    "(ab)",
    "(ba)",
    "([ab]a)",
    "(a+bc)",
    "(a*b)",
    "(ab?)",
    "(a^{9}b)",
]
EDGES = ["", "", "", "a", "b", "c?", "(aa)*", "(c+ccc)"]


def counted(random, body):
    low = random.choice([0, 0, 12, 13, 24, 25])
    high = random.choice(["", low + 12, low + 13, low or 24, low or 26])
    return f"{random.choice(EDGES)}{body}^{{{low},{high}}}{random.choice(EDGES)}"


def check_pair(left, right, allowance=11):
    dfas = [thompson(text).determinize() for text in (left, right)]
    with patch.multiple(
        "regalg.decisions.antichains", _GOALS_BEFORE_COUNTING=0, _LEAST_LOOP_ALLOWANCE=allowance
    ):
        check_against_product(parse(left), parse(right), *dfas)
    return dfas


@pytest.mark.parametrize("seed", range(20))
def test_random_counts(seed):
    random = Random(seed)
    body = random.choice(BODIES)
    other = random.choice([body, f"({body}{body})", random.choice(BODIES)])
    check_pair(counted(random, body), counted(random, other) + random.choice(["", "", "+a*", "+(ab)^{14}"]))


@pytest.mark.parametrize("copies", [39, 40, 41])
@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("(aa)^{20}", "a^{N}"),
        ("(aa)^{0,20}", "a^{0,N}"),
        ("(aa)^{0,20}c", "a^{0,N}c"),
        ("(aa)^{0,20}(bbb+c)", "a^{0,N}(bb+c)"),
        ("(aa)^{20,}", "a^{N}(aa)*"),
        ("(ab)^{40}a", "a(ba)^{N}"),
        ("((a+bc)(a+bc))^{20}", "(a+bc)^{N}"),
        ("(a+bc)^{40}", "(a+bc)^{N}d?+bc^{70}"),
        ("(aa)^{14}(aa)^{30}", "a^{N}a^{48}"),
    ],
)
def test_counts_on_either_side_of_equality(left, right, copies):
    check_pair(left, right.replace("N", str(copies)))


@pytest.mark.parametrize("extra", range(2, 7))
@pytest.mark.parametrize(
    ("left", "right"),
    [
        # A path that dies inside the loop needs more of a count than a round does, and lives in a late round.
        ("a^{70}c", "(a+Ac)^{36,}b?"),
        ("(aa)^{35}c", "(a+Ac)^{0,80}d?"),
        ("a^{0,70}cc", "(a+Ac)^{66,}c"),
        # There are two ways round, which use the counts at different rates.
        ("(a+bA)^{70}", "[ab]^{90}"),
        ("(b+aA)^{0,70}c", "[ab]^{0,150}c"),
    ],
)
def test_paths_that_use_a_count_unlike_the_loop(left, right, extra):
    check_pair(*(text.replace("A", "a" * extra) for text in (left, right)), allowance=64)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("(aa)*ba^{36,}", "a^{0,60}"),
        ("(aa)*b[abc]^{60,}", "[ab]^{45,}c?"),
        ("a?[abc]^{45}c?", "a*a^{31}"),
    ],
)
def test_a_way_out_of_a_loop_may_lead_to_a_leap(left, right):
    check_pair(left, right, allowance=25)


@pytest.mark.parametrize("copies", range(596, 604))
def test_the_last_rounds_of_a_long_loop_are_not_skipped(copies):
    verdict = is_disjoint(parse(f"a^{{{copies}}}c"), parse("(a+aaaaaac)^{303,}b?"))
    assert verdict.witness == "a" * copies + "c"


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("(a^{1,6}b?)^{1,6}", "a^{1,6}(b?a^{1,6})^{0,5}b?"),
        ("(a^{1,6}b?)^{1,7}", "a^{1,6}(b?a^{1,6})^{0,5}b?"),
        ("(a^{1,7}b?)^{1,6}", "(a^{1,6}b?)^{1,7}"),
        ("(a^{2,7}b?)^{3,8}", "(a^{2,8}b?)^{2,7}"),
        ("(xa^{0,6}+ya^{0,9})(bc)^{0,6}", "(x+y)a^{0,8}(bc)^{0,6}"),
        ("(ya^{0,6}+xa^{0,9})(bc)^{0,6}", "(x+y)a^{0,8}(bc)^{0,6}"),
        ("(xa^{2,9}+ya^{3,11})(bc)^{0,6}", "(x+y)a^{3,12}(bc)^{0,6}+ccc"),
        ("(a+ab+ba)^{0,7}c", "([ab]^{1,2})^{2,7}c"),
        ("xa^{0,9}(ab)^{0,6}+xxxa^{0,9}(ab)^{0,7}", "x⁺a^{0,9}(ab)^{0,6}"),
    ],
)
def test_nested_counts(left, right):
    dfas = check_pair(left, right)
    assert equivalent(derivative_dfa(parse(left)), dfas[0])


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("(aa)^{2000000000}", "a^{4000000000}"),
        ("(ab)^{100000}a", "a(ba)^{100000}"),
        ("(aaa)^{200000}(bb)^{400000}", "(aa)^{300000}b^{800000}"),
        ("(a^{10000}b)^{10000}", "a^{10000}(ba^{10000})^{9999}b"),
        ("(a*b)^{100000}", "(a*ba*b)^{50000}"),
        ("(aa)^{100000,}", "a^{200000}(aa)*"),
        (f"({'abc' * 10}x)^{{60}}", f"{'abc' * 10}(x{'abc' * 10})^{{59}}x"),
        ("(ab?)^{1,100000}", "a(b?a)^{0,99999}b?"),
    ],
)
def test_counts_out_of_step_take_few_states(left, right):
    with limits(max_states=1000):
        assert equivalent(parse(left), parse(right))


def test_a_loop_is_read_by_its_shortest_and_most_readable_way():
    body = "(#+z+bcd+##)"
    with limits(max_states=500):
        assert (
            is_disjoint(parse(f"({body}x)^{{2000}}"), parse(f"({body}x{body}x)^{{1000}}")).witness
            == "zx" * 2000
        )
        assert is_disjoint(parse("(#x+zy)^{2000}"), parse("(ΣΣΣΣ)^{1000}")).witness == "zy" * 2000


def test_a_count_against_an_automaton_takes_few_states():
    even = NFA.build("pq", "p", "p", [("p", "a", "q"), ("q", "a", "p")])
    with limits(max_states=500):
        assert is_subset(parse("a^{1000000}"), even)
        assert is_disjoint(parse("a^{1000001}"), even)
        assert is_subset(parse("a^{100001}"), even).witness == "a" * 100001


def test_counts_past_those_of_patterns_are_not_taken_for_stand_ins():
    a, aa, b = parse("a"), parse("aa"), parse("b")
    assert equivalent(aa**2**35 * b**2**40, a**2**36 * (b * b) ** 2**39)


def test_nested_counts_take_a_state_for_each_pair_of_values():
    with limits(max_states=4000):
        assert equivalent(parse("(a^{1,12}b?)^{1,12}"), parse("a^{1,12}(b?a^{1,12})^{0,11}b?"))


def test_only_a_search_that_tries_acceleration_loads_it():
    program = (
        "import sys, regalg; regalg.equivalent(regalg.parse('a^{9}a*'), regalg.parse('a*a^{9}'));"
        "print('regalg.decisions.acceleration' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "False"
