import operator
from functools import reduce
from itertools import product

import pytest
from hypothesis import given, settings

import regalg
from regalg import parse
from regalg.terms import Chars, Complement, Concat, Empty, Epsilon, Intersection, Repeat, Star, Union
from tests.support.oracle import language
from tests.support.strategies import terms

ANY_TERM = terms(counts=True, booleans=True, leaves=6)
# With no empty word in an image, a short word of the result comes from a short word of the term.
IMAGES = terms(leaves=3).map(lambda term: term * parse("a+b") if term.nullable else term)


@given(ANY_TERM)
def test_reverse_reads_each_word_backwards(term):
    assert language(term.reverse(), 4) == {word[::-1] for word in language(term, 4)}


@settings(max_examples=150)
@given(ANY_TERM, IMAGES, IMAGES)
def test_substitute_replaces_the_letters_of_each_word_at_once(term, for_a, for_c):
    images = {"a": language(for_a, 3, "abc"), "b": {"b"}, "c": language(for_c, 3, "abc")}
    wanted = {
        "".join(parts) for word in language(term, 3, "abc") for parts in product(*map(images.get, word))
    }
    found = term.substitute({"a": for_a, "c": for_c})
    assert language(found, 3, "abc") == {word for word in wanted if len(word) <= 3}


@pytest.mark.parametrize(
    ("text", "images", "wanted"),
    [
        ("ab*", {"a": "b", "b": "a"}, "ba*"),
        ("[a-c]x", {"b": "yy"}, "([ac]+yy)x"),
        ("(ab)*&(a+b)*b", {"a": "ε"}, "bb*"),
        ("a^{2,3}b", {"a": "∅", "z": "a"}, "∅"),
        ("aa*&(b+a)", {"a": "c", "b": "c"}, "c"),
        ("ab&ba", {"a": "b"}, "∅"),
    ],
)
def test_substitutions(text, images, wanted):
    found = regalg.read(text).substitute({letter: regalg.read(image) for letter, image in images.items()})
    assert regalg.equivalent(found, parse(wanted))


def test_an_intersection_without_the_letter_stays_as_it_is():
    assert parse("a(b*&(bb)*)").substitute({"a": parse("c")}) is parse("c(b*&(bb)*)")


def test_only_letters_are_replaced_and_only_by_terms():
    with pytest.raises(ValueError, match="single letter"):
        parse("ab").substitute({"ab": parse("c")})
    with pytest.raises(TypeError, match=r"regalg\.parse"):
        parse("ab").substitute({"a": "c"})


def test_long_terms_need_no_recursion():
    term = parse("(" * 3000 + "a" + ")*b" * 3000)
    assert term.reverse().reverse() is term
    assert term.substitute({"a": parse("c")}).substitute({"c": parse("a")}) is term


@given(ANY_TERM)
def test_a_term_is_its_parts_put_together(term):
    match term:
        case Empty() | Epsilon():
            children, rebuilt = (), parse("ε" if term.nullable else "∅")
        case Chars(chars):
            children, rebuilt = (), parse("Σ", alphabet=chars)
        case Concat(head, tail):
            children, rebuilt = (head, tail), head * tail
        case Union(children):
            rebuilt = reduce(operator.or_, children)
        case Intersection(children):
            rebuilt = reduce(operator.and_, children)
        case Star(body):
            children, rebuilt = (body,), body.star()
        case Complement(body):
            children, rebuilt = (body,), ~body
        case Repeat(body, low, high):
            rest = body.star() if high is None else (body | parse("ε")) ** (high - low)
            children, rebuilt = (body,), body**low * rest
    assert term.children == children
    assert language(rebuilt, 4) == language(term, 4)


def test_a_class_makes_no_term():
    with pytest.raises(TypeError, match=r"regalg\.parse"):
        Star(parse("a"))
