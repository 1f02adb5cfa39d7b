from regalg import CharSet
from regalg.core.tree import EMPTY_NODE, EPSILON_NODE, Op, flattened, joined, leaf, tree_size

A, B, C = (leaf(CharSet.single(letter)) for letter in "abc")


def test_joining_nothing_gives_the_unit():
    assert (joined(Op.UNION, []), joined(Op.CONCAT, [])) == (EMPTY_NODE, EPSILON_NODE)


def test_grouping_changes_neither_the_operands_nor_the_size():
    nested, flat = joined(Op.UNION, [joined(Op.UNION, [A, B]), C]), joined(Op.UNION, [A, B, C])
    assert flattened(nested) == flattened(flat) == [A, B, C]
    assert tree_size(nested) == tree_size(flat) == len("a+b+c")
