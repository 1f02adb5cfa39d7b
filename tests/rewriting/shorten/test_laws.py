"""Laws and sketches by themselves, where no later stage or proof can make up for them."""

import random
import re

import pytest

from regalg.budget import WorkBudget
from regalg.core.charset import CharSet
from regalg.notations.python.measured import Slot
from regalg.notations.python.parser import parse_pattern
from regalg.notations.python.printer import LayoutOptions, Speller, write_compilable
from regalg.patterns.tree import nodes_of
from regalg.rewriting.shorten.inclusion import InclusionOracle
from regalg.rewriting.shorten.long_choices import with_lists_replaced
from regalg.rewriting.shorten.rewriter import LAWS, PatternRewriter
from tests.support.oracle import words_up_to

WORDS = words_up_to(7)
SHORTER = {
    "(a{2,3}){2}": "a{4,6}",
    "(a?a){3}": "a{3,6}",
    "(a*b?)*": "[ab]*",
    "()*a": "a",
    "aaa(aaa)*a?": "(aaa)+a?",
    "a(aaa)*a{2,3}": "(aaa)+a?",
    "a(ba)*b": "(ab)+",
    "ab(ab)*": "(ab)+",
    "(a{2}|a{3,5}|a{7})": "a{2,5}|a{7}",
    "a(b|aa)": "ab|aaa",
    "a{2,6}b|a{3,7}": "a{2,6}[ab]",
}


def oracle():
    budget = WorkBudget()
    budget.allow(10**6)
    return InclusionOracle(Speller().maker(0), [CharSet.of("a"), CharSet.of("b")], budget)


def node_of(oracle, text):
    return oracle.maker.copy(parse_pattern(text).root)


def text_of(node):
    return write_compilable(node, Speller(), LayoutOptions()).text


def words_of(text):
    return set(filter(re.compile(text).fullmatch, WORDS))


def random_pattern(chance):
    def word():
        atoms = chance.choices(["a", "a", "b", "[ab]", "(ab)", "(aa)"], k=chance.randrange(1, 4))
        return "".join(atom + chance.choice(["", "", "?", "*", "+", "{2}", "{1,3}"]) for atom in atoms)

    return chance.choice([word(), f"{word()}|{word()}", f"a({word()}|b)?"])


def test_laws_alone_shorten():
    known = oracle()
    rewriter = PatternRewriter(known, LAWS)
    assert {text: text_of(rewriter.run(node_of(known, text)).node) for text in SHORTER} == SHORTER


def test_every_move_keeps_the_language_whether_it_gains_or_not():
    chance, known = random.Random(0), oracle()
    rewriter = PatternRewriter(known, LAWS)
    for text in [*SHORTER, *(random_pattern(chance) for _ in range(60))]:
        for node in nodes_of(node_of(known, text)):
            for after in {move.after for move in rewriter.moves(node, Slot.ALTERNATIVE)} - {node}:
                assert words_of(text_of(after)) == words_of(text_of(node)), text


def test_sketches_rule_out_nothing_that_is_true():
    chance, known = random.Random(1), oracle()
    for _ in range(100):
        texts = random_pattern(chance), random_pattern(chance)
        (one, other), (mine, theirs) = (node_of(known, text) for text in texts), map(words_of, texts)
        assert known.nullable(one) == ("" in mine)
        assert known.sketch(one).may_meet(known.sketch(other)) or mine & theirs <= {""}
        assert not known.within(one, other) or mine <= theirs
        assert known.within(one, node_of(known, f"(?:{texts[1]})?(?:{texts[0]})"))


def test_an_assertion_is_a_letter_of_its_own():
    known = oracle()
    assert not known.nullable(node_of(known, r"\b"))
    assert not known.within(node_of(known, "ab"), node_of(known, r"a\bb"))
    assert not known.within(node_of(known, "$"), node_of(known, r"[ab]|\b"))


@pytest.mark.parametrize("loop", ["a+", "(?:a|aa){9}"])
def test_alternatives_with_loops_are_no_list_of_words(loop):
    words = [f"item{number}" for number in range(30)]
    loops = "|".join(loop + word for word in words)
    result = with_lists_replaced(parse_pattern("|".join([*words, loops]))).text
    factored, rest = result[: -len(loops) - 1], result[-len(loops) :]
    assert rest == loops
    assert len(factored) < 30
    assert all(re.fullmatch(factored, word) for word in words)
