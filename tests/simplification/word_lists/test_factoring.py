import random
from itertools import product

import pytest

from regalg.simplification.word_lists import factoring
from regalg.simplification.word_lists.factoring import Algebra, factored_list
from tests.support.word_lists import inflected_words, trie_pattern

TEXT = Algebra("".join, lambda parts: f"({'|'.join(parts)})", len, 2)
# Here an expression is its words, each as often as it has parses.
PARSES = Algebra(
    lambda parts: tuple(map("".join, product(*parts))), lambda parts: sum(parts, ()), lambda _: 1, 2
)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("brackets", [0, 2, 4])
def test_each_word_has_one_parse_and_nothing_else_has_any(brackets):
    rng = random.Random(brackets)
    for _ in range(150):
        letters = "abcd"[: rng.randint(1, 4)]
        words = ["".join(rng.choices(letters, k=rng.randint(0, 7))) for _ in range(rng.randint(1, 60))]
        spelt = [[(letter,) for letter in word] for word in words]
        assert sorted(factored_list(spelt, PARSES._replace(brackets=brackets))) == sorted(set(words))


def test_a_product_is_found_whole():
    words = map("".join, product(["over", "under"], ["cook", "paint", "work"], ["ed", "ing"]))
    assert factored_list(words, TEXT) == "(ov|und)er(cook|paint|work)(ed|ing)"


def test_a_tail_is_shared_only_where_that_saves_more_than_its_prefixes_cost():
    assert factored_list(["walked", "walking", "jumps", "jumping"], TEXT) == "(walk(ed|ing)|jump(ing|s))"


@pytest.mark.parametrize(
    ("words", "text"),
    [
        ("ab acd x", "(ab|acd|x)"),
        ("ab ac x", "(a(b|c)|x)"),
        ("abcd abcef x", "(abc(d|ef)|x)"),
        ("ab acd", "a(b|cd)"),
    ],
)
def test_a_short_prefix_is_repeated_where_brackets_would_cost_more(words, text):
    assert factored_list(words.split(), TEXT) == text


def test_a_dictionary_is_well_below_its_trie_even_with_no_classes():
    words = inflected_words(1000)
    assert len(factored_list(words, TEXT)) < 0.8 * len(trie_pattern(words))


def test_a_wrong_factoring_is_dropped(monkeypatch):
    monkeypatch.setattr(factoring, "_share_tails", lambda trie, _: trie.branches[0].children.popitem())
    with pytest.warns(RuntimeWarning, match="failed its check"):
        assert factored_list(["ab", "cd", "ef"], TEXT) == "(ab|cd|ef)"
