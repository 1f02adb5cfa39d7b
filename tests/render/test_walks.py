import re

import pytest

from regalg import NFA, parse
from regalg.render.blocks import Code, Table
from regalg.render.report.model import Highlight
from regalg.render.report.sections import comparison_sections
from regalg.render.steps.walks import pair_blocks, walk_blocks

LOOP = NFA.build("pqr", "p", "r", [("p", "a", "q"), ("q", "", "r"), ("r", "b", "p")])


def last_table(blocks):
    return [block for block in blocks if isinstance(block, Table)][-1]


def test_a_word_is_followed_through_terms_and_automata():
    table = last_table(walk_blocks("ab", {"term": parse("abc*"), "automaton": LOOP}))
    assert table.rows == [
        ["(start)", parse("abc*"), "{p}"],
        [Code("a"), parse("bc*"), "{q,r}"],
        [Code("b"), parse("c*"), "{p}"],
        ["(end)", "accepts", "rejects"],
    ]


@pytest.mark.parametrize("patterns", [("a*b", "ab|b"), ("(ab)*", "a*")])
def test_a_pair_is_starred_where_its_word_is_accepted(patterns):
    table = last_table(pair_blocks(*(parse(text, syntax="python") for text in patterns), ""))
    assert any("-" in row for row in table.rows)
    for word, *cells in table.rows:
        text = word.text if isinstance(word, Code) else ""
        assert [cell.endswith("*") for cell in cells] == [bool(re.fullmatch(p, text)) for p in patterns]


def test_the_report_lights_the_edges_that_the_witness_takes():
    _, section = comparison_sections(LOOP, NFA.build("s", "s", [], []), force=False)
    start, after = section.make().slides
    assert set(start.lit) == {Highlight(0, 0), Highlight(1, 0)}
    assert set(after.lit) == {Highlight(0, 1), Highlight(0, 2), Highlight(0, 0, 1), Highlight(0, 1, 2)}
