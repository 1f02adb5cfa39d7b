import random
from itertools import pairwise

import pytest

from regalg.rewriting.steps import Change, Proposal, Splice, carried_over, edited, joint_edit, one_by_one

TEXT = "abcdefghijkl"


def random_edit(chance):
    """Four splices that do not overlap, though they may touch."""
    spans = list(pairwise(sorted(chance.sample(range(len(TEXT) + 1), 7))))
    return [Splice(*span, "X" * chance.randrange(4)) for span in sorted(chance.sample(spans, 4))]


def by_slices(edit):
    letters = list(TEXT)
    for start, end, new in reversed(edit):
        letters[start:end] = new
    return "".join(letters)


@pytest.mark.parametrize("seed", range(20))
def test_edits_can_be_undone_and_made_in_any_order(seed):
    edit = random_edit(random.Random(seed))
    change = Change.in_place("", TEXT, edit)
    assert change.whole == by_slices(edit)
    assert edited(change.whole, change.undo) == TEXT
    first, second = edit[::2], edit[1::2]
    assert [edited(edited(TEXT, first), later) for later in carried_over([edit, second], first)] == [
        change.whole
    ]


@pytest.mark.parametrize("seed", range(20))
def test_proposals_that_were_taken_together_form_a_chain(seed):
    a, b, c, d = edit = random_edit(random.Random(seed))
    proposals = [Proposal("inner", b.start, c.end, (b, c)), Proposal("outer", a.start, d.end, (a, d))]
    outer, inner = one_by_one(TEXT, proposals)
    assert list(joint_edit(proposals)) == edit
    assert (outer.source, outer.whole) == (TEXT, by_slices([a, d]))
    assert (inner.source, inner.whole) == (outer.whole, by_slices(edit))
    assert inner.before == TEXT[b.start : c.end]
    assert inner.whole == outer.whole.replace(inner.before, inner.after)
