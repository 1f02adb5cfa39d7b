"""Search terms from text, and their words by brute force."""

from regalg.core.charset import CharSet
from regalg.core.traversal import fold
from regalg.notations.reading import read
from regalg.simplification.search.optimizer import Optimizer
from regalg.simplification.terms.nodes import SearchTerms, node_for, parts_of, search_term
from tests.support.oracle import language


def optimizer_over(letters):
    make = SearchTerms([CharSet.single(letter) for letter in letters])
    make.work.allow(10**7)
    return Optimizer(make)


def term_in(make, text):
    return search_term(make, read(text).tree)


def words(term, longest=5):
    return language(fold(term, parts_of, lambda part, children: node_for(part, tuple(children))), longest)
