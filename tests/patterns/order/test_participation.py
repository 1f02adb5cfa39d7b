import random
import re

import pytest

from regalg.notations.python.parser import parse_pattern
from regalg.patterns import FUNCTIONS
from regalg.patterns.order.participation import idle_nodes
from regalg.patterns.tree import Kind, nodes_of
from tests.patterns.order.edits import random_pair
from tests.patterns.order.judging import TEXTS, found_by_re


def alternatives(written):
    return [part for node in nodes_of(written.root) if node.kind is Kind.CHOICE for part in node.parts]


@pytest.mark.parametrize(
    ("pattern", "functions", "starts"),
    [
        ("a|ab", ["search"], [2]),
        ("a|ab", FUNCTIONS, []),
        ("|a", ["search"], [1]),
        ("|a", ["finditer"], []),
        (r"x|\b\By|(?<=a|a)", FUNCTIONS, [2, 14]),
        ("(?!a|ab|c).", ["fullmatch"], [5]),
        ("(?<=(?=a|a).)", FUNCTIONS, []),
        ("(?<!(?=a|a).)", FUNCTIONS, []),
        ("(?!(?=a|a).)", FUNCTIONS, [8]),
    ],
)
def test_idle_alternatives(pattern, functions, starts):
    written = parse_pattern(pattern)
    assert [node.start for node in idle_nodes(written, alternatives(written), functions)] == starts


def test_an_alternative_is_idle_if_re_never_sets_a_group_at_its_end():
    chance, verdicts = random.Random(1), []
    texts = [*TEXTS, *(text.replace("b", "A") for text in TEXTS), *(text.replace("b", "-") for text in TEXTS)]
    while len(verdicts) < 80:
        pattern, function = random_pair(chance)[0], chance.choice(FUNCTIONS)
        # Groups in these are never set, or are set wrongly by re.
        if len(pattern) > 30 or re.search(r"\(\?<?!|[*+?}]\+", pattern):
            continue
        written = parse_pattern(pattern)
        idle = idle_nodes(written, alternatives(written), [function])
        for node in alternatives(written):
            probed = re.compile(f"{pattern[: node.end]}(?P<probe>){pattern[node.end :]}")
            matches = (match for text in texts for match in found_by_re(probed, function, text))
            verdicts.append(any(match[probed.groupindex["probe"]] for match in matches))
            assert verdicts[-1] == (node not in idle), (pattern, function, node.start)
    assert 5 < sum(verdicts) < 75
