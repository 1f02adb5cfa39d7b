"""What is said of one pattern in one use, judged by `re` on every short text."""

import ast
import re
from itertools import product
from random import Random

import pytest

import regalg
from regalg.budget import Limits
from regalg.linting.calls import Usage
from regalg.linting.checks import LintQuestion, check, dead_parts
from regalg.linting.findings import python_literal
from regalg.linting.rules import Rule
from regalg.notations.python.parser import parse_pattern
from regalg.patterns import FUNCTIONS
from tests.support.oracle import words_up_to

TEXTS = words_up_to(4, "ab ")


def used(function, has_pos=False):
    return Usage((function,), (function,), has_pos)


def outcome(pattern, usage, flags=0, bounds=None):
    return check(bounds or Limits(), LintQuestion(pattern, flags, usage, frozenset(Rule)))


def matches(pattern, function, text, pos=0):
    found = getattr(re.compile(pattern), function)(text, pos)
    return list(found) if function == "finditer" else [found] * bool(found)


@pytest.mark.parametrize(
    ("pattern", "usage", "rules"),
    [
        ("(a", Usage(), ["invalid"]),
        ("(a+)+", used("match"), []),
        ("(a+)+", used("fullmatch"), ["exponential"]),
        ("(a+)+", Usage(), ["exponential"]),
        ("(a+)+", Usage(("match",), FUNCTIONS, None), ["exponential"]),
        ("(?<=b)(a+)+c", used("match", has_pos=True), ["exponential"]),
        (r"\s+$", used("search"), ["slow-search"]),
        (r"\s+$", used("match"), []),
        (r"\s+$", Usage(), []),
        ("a+a+b", Usage(), ["polynomial"]),
        ("a+a+b", used("search"), ["polynomial"]),
        ("a^", Usage(), ["never-matches"]),
        ("(?!)", used("search"), []),
        ("a(?=b)", used("fullmatch"), ["never-matches"]),
        ("a(?=b)", Usage(), []),
        ("(?<=a)b", used("match"), ["never-matches"]),
        ("(?<=a)b", used("match", has_pos=True), []),
        ("a|ab", used("match"), ["dead-alternative"]),
        ("a|ab", used("fullmatch"), []),
        ("a|ab", Usage(), []),
        ("a(?<=b)c?|a^", used("finditer", has_pos=True), ["never-matches"]),
        (r"\b|\b", used("search", has_pos=True), ["dead-alternative"]),
        ("a|(a|a)", Usage(), ["dead-alternative"]),
        (r"\b\w+|\B\w", used("search"), ["dead-alternative"]),
        (r"\b\w+|\B\w", Usage(), []),
        (r"\w+(\d)?", used("match"), ["dead-group"]),
        ("[[:alpha:]]", Usage(), ["future-warning"]),
        (rb"\w|\xe9", used("match"), []),
        (r"\w|\xe9", used("match"), ["dead-alternative"]),
        (rb"(", Usage(), ["invalid"]),
        (rb"C:\\Users(\w+)+!", used("match"), ["exponential"]),
        ("a|a", Usage(("match",), ("match",), False, is_reused=True), []),
        ("(a+)+b*b*c|(a+)+", Usage(("match",)), ["exponential"]),
        ("b+b+c|(a+)+", Usage(("match",)), ["exponential", "polynomial"]),
    ],
)
def test_rules(pattern, usage, rules):
    faults, doubt = outcome(pattern, usage)
    assert ([fault.rule for fault in faults], doubt) == (rules, None)


@pytest.mark.parametrize(
    ("pattern", "usage", "words"),
    [
        ("(a+)+", Usage(), "exponential if it is used with fullmatch:"),
        ("a+a+b", Usage(), "quadratic or worse in every function:"),
        ("x|a|y|ab", used("match"), "`ab` never takes part under match: `a` is tried first"),
        ("a(?:b|^c)", used("match"), "even as the first of its choice"),
        (r"(?:int|char|int)\b", used("match"), "the alternative `int` is a duplicate"),
        ("a|a|ab|ac", used("match"), "so swap them if both were meant (and 2 more in this pattern)"),
        ("ab^c", used("search"), "no text gets past `^`"),
        ("a(?=b)", used("fullmatch"), "no match reaches the text's end"),
    ],
)
def test_messages(pattern, usage, words):
    assert words in outcome(pattern, usage).faults[0].message


@pytest.mark.parametrize("pattern", [r"^(.+)\1", rb"(?L)\w", rb"\u0041", rb"(?:[^\x00-\xff]+)+b"])
def test_what_cannot_be_settled_is_a_doubt_and_no_fault(pattern):
    faults, doubt = outcome(pattern, used("match"))
    assert doubt
    assert not faults


def test_dead_parts_are_named_in_full():
    (group,) = outcome(r"\w+(\d)?", used("match")).faults
    assert re.fullmatch("the group .* goes round it, so group 1 is always None", group.message)
    (empty,) = outcome("a*|", used("match")).faults
    assert empty.message.startswith("the empty alternative never")
    (later,) = outcome("|a", used("match")).faults
    assert "the empty alternative is tried first" in later.message


def test_a_limit_is_a_doubt():
    assert "states" in outcome("[ab]*a[ab]{9}c", used("search"), bounds=Limits(max_states=100)).doubt
    assert "longer" in outcome("abc", used("search"), bounds=Limits(max_length=2)).doubt


def test_a_fix_that_looks_back_is_withheld_from_a_call_with_pos():
    fixed = outcome(" +$", used("search")).faults[0].fix
    assert len(matches(fixed, "search", "  ", 1)) != len(matches(" +$", "search", "  ", 1))
    assert outcome(" +$", used("search", has_pos=True)).faults[0].fix is None
    assert outcome(" +$", Usage(("search",))).faults[0].promise.endswith("without pos")


@pytest.mark.parametrize(("pattern", "function"), [("(a+)+b", "search"), ("(b)(?:a|ab| |a|aa)", "match")])
def test_a_fix_matches_alike_and_has_no_fault(pattern, function):
    fixed = outcome(pattern, used(function)).faults[0].fix
    assert outcome(fixed, used(function)) == ((), None)
    for text in TEXTS:
        old, new = ([match.regs for match in matches(each, function, text)] for each in (pattern, fixed))
        assert old == new


def test_no_match_sets_a_group_that_is_called_dead():
    random, dead_count = Random(1), 0
    pieces = ["a", "b", " ", "a*", "b?", r"\w+", "", "^", "$", r"\b", r"\B", "(?<=a)", "(?<!b)", "(?=a)"]
    for _ in range(150):
        pattern = "|".join(f"({''.join(random.choices(pieces, k=2))})" for _ in range(3))
        function, has_pos = random.choice(FUNCTIONS), random.random() < 0.5
        dead = dead_parts(parse_pattern(pattern), used(function, has_pos))
        dead_count += len(dead)
        for text, (node, _) in product(TEXTS, dead):
            for pos in range(len(text) + 1 if has_pos else 1):
                assert all(match[node.number] is None for match in matches(pattern, function, text, pos)), (
                    pattern
                )
    assert dead_count > 50


def test_finditer_from_pos_tries_again_after_an_empty_match():
    pattern = r"\b\w+|\B|(\B\w)"
    assert any(match[1] for match in matches(pattern, "finditer", "aa", 1))
    assert dead_parts(parse_pattern(pattern), used("finditer"))
    assert not dead_parts(parse_pattern(pattern), used("finditer", has_pos=True))


def test_a_printed_fix_reads_back():
    for letters in product("a\\'\"\né", repeat=4):
        text = "".join(letters)
        assert ast.literal_eval(python_literal(text)) == text
        assert ast.literal_eval(python_literal(text, is_verbose=True)) == text
        assert ast.literal_eval(python_literal(text, is_bytes=True)) == text.encode("latin-1")


def test_a_slow_text_is_that_of_cost():
    (fault,) = outcome("^(a+)+$", used("match")).faults
    assert fault.slow == regalg.cost("^(a+)+$", mode="match").slow
