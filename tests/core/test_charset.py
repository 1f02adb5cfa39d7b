from hypothesis import given, strategies as st

from regalg.core.charset import ALL_CHARS, NO_CHARS, CharSet
from regalg.core.minterms import Minterms

LETTERS = "\0\1abcdefg\U0010fffe\U0010ffff"
sets = st.sets(st.sampled_from(LETTERS))


@given(sets, sets)
def test_operations_agree_with_python_sets(a, b):
    left, right = CharSet.of(a), CharSet.of(b)
    assert (left | right, left & right, left - right) == tuple(map(CharSet.of, (a | b, a & b, a - b)))
    assert (left <= right, len(left), set(left)) == (a <= b, len(a), a)
    assert {letter for letter in LETTERS if letter not in ~left} == a


def test_complement_at_the_ends():
    assert (~ALL_CHARS, ~NO_CHARS) == (NO_CHARS, ALL_CHARS)


def test_readable_members():
    assert ALL_CHARS.readable() == "a"
    assert (~CharSet.between("a", "z")).readable() == "0"
    assert CharSet.of("\0\n é").readable() == " "
    assert CharSet.of("\0\né").readable() == "é"
    assert CharSet.of("\0\n").readable() == "\n"


@given(st.lists(sets, max_size=4), st.booleans())
def test_minterms_group_exactly_the_letters_that_no_set_tells_apart(given_sets, readable_first):
    minterms = Minterms(map(CharSet.of, given_sets), readable_first=readable_first)
    for members in given_sets:
        assert set(minterms.chars(minterms.masks[CharSet.of(members)])) == members
    for a in LETTERS:
        assert (minterms.index(a) is None) == all(a not in members for members in given_sets)
        for b in LETTERS:
            alike = all((a in members) == (b in members) for members in given_sets)
            assert (minterms.index(a) == minterms.index(b)) == alike


def test_only_a_set_of_one_has_a_letter():
    assert [CharSet.of(members).letter for members in ("", "a", "ab", "ac")] == [None, "a", None, None]


def test_any_union_of_minterms_has_a_mask():
    minterms = Minterms([CharSet.of("abc"), CharSet.of("cde"), CharSet.of("x")])
    assert [minterms.mask(minterms.chars(mask)) for mask in range(16)] == list(range(16))
