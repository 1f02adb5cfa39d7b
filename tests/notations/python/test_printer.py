import re

import pytest
from hypothesis import given, strategies as st

import regalg
from regalg.core import constructors as make
from regalg.core.categories import category, ignoring_case
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.tree import term_of
from regalg.notations.python.printer import print_pattern
from regalg.notations.reading import read
from tests.support.oracle import language, words_up_to
from tests.support.strategies import trees

pytestmark = pytest.mark.filterwarnings("error")


def fullmatched(pattern, length, letters):
    return set(filter(re.compile(pattern).fullmatch, words_up_to(length, letters)))


@given(st.sampled_from(["ab", "a{", "\n^", "1,"]), st.data())
def test_terms_and_trees_keep_their_language(letters, data):
    tree = data.draw(trees(letters, counts=True, booleans=True, leaves=8))
    expected = language(tree, 4, letters + "z")
    assert fullmatched(print_pattern(term_of(tree)), 4, letters + "z") == expected
    assert fullmatched(print_pattern(tree), 4, letters + "z") == expected


CLASSES = [
    *(ignoring_case(CharSet.of(letter), ascii_only) for letter in "aks" for ascii_only in (False, True)),
    *(category(name, ascii_only) for name in "wD" for ascii_only in (False, True)),
    *map(CharSet.of, "ak1"),
    ~CharSet.of("\n"),
    ~CharSet.of("aA"),
    ALL_CHARS,
]


@given(st.lists(st.lists(st.sampled_from(CLASSES), min_size=1, max_size=7), min_size=1, max_size=3))
def test_inline_flags_leave_each_class_as_it_was(rows):
    term = make.union(*(make.concat(*map(make.chars, row)) for row in rows))
    pattern = re.compile(print_pattern(term))
    for row in rows:
        word = [chars.readable() for chars in row]
        for place in range(len(word)):
            for letter in "aAkK\u212asSſ1٣é\n":
                changed = "".join([*word[:place], letter, *word[place + 1 :]])
                assert bool(pattern.fullmatch(changed)) == term.matches(changed)


@pytest.mark.parametrize(
    ("textbook", "pattern"),
    [
        ("ε", ""),
        ("∅", "(?!)"),
        ("aa*", "a+"),
        ("ab(ab)*", "(ab)+"),
        ("(ab)*abc", "(ab)+c"),
        ("ε+aa*", "a*"),
        ("ε+a", "a?"),
        ("ε+a+b", "[ab]?"),
        ("ht^{2}p", "http"),
        ("aaaaaa", "a{6}"),
        ("(a^{7})?", "(a{7})?"),
        ("Σ*aΣ*", "(?s).*a.*"),
        ("a*b*&(ΣΣ)*&~(aΣ*)", r"(?s)(?=(..)*\Z)(?!a)a*b*"),
        ("((a+b)&~a)c", "bc"),
        ("((a+b)^{9}&~(a^{9}))c", "(?!a{9})[ab]{9}c"),
    ],
)
def test_terms_read_as_people_write_them(textbook, pattern):
    assert print_pattern(regalg.parse(textbook)) == pattern


@pytest.mark.parametrize(
    "pattern",
    [
        r"\d{4}-\d{2}",
        r"[^\W\d]\w*",
        "https?://",
        "(?i)kiss",
        "(?ai)kiss",
        "ABCDEF(?i:hello)ghijkl",
        r"\w(?ai:kiss)",
        "[a-zA-Z0-9_]+",
        r"a\{2\}",
    ],
)
def test_a_natural_pattern_comes_back_unchanged(pattern):
    assert regalg.parse(pattern, syntax="python").to_string("python") == pattern


def test_a_tree_prints_as_it_stands():
    assert print_pattern(read("(a+a)(b*)*εaa*").tree) == "(a|a)(b*)*()aa*"


def test_counts_beyond_the_largest_that_re_takes_are_nested():
    pattern = print_pattern(make.repeat(make.word("a"), 2, 2**40))
    assert [bool(re.fullmatch(pattern, "a" * count)) for count in range(4)] == [False, False, True, True]
    assert regalg.parse(pattern, syntax="python").longest == 2**40
    assert regalg.parse(print_pattern(make.word("a") ** 2**40), syntax="python").shortest == 2**40


def nested(depth):
    term = make.word("a")
    for _ in range(depth):
        term = (make.word("b") * term | make.word("cd")).star()
    return term


def test_deep_nesting_prints_as_far_as_re_compiles_it():
    assert re.fullmatch(print_pattern(nested(380)), "bbcd")
    with pytest.raises(regalg.UnsupportedError, match="nest 5,000 groups"):
        print_pattern(nested(5000))


def test_a_term_that_unfolds_exponentially_is_refused():
    term = make.word("a")
    for _ in range(100):
        term = make.word("b") * term | make.word("c") * term
    with pytest.raises(regalg.LimitError, match="longer than"):
        print_pattern(term)
