"""Random trees, terms and automata."""

from hypothesis import strategies as st

from regalg.automata.nfa import NFA
from regalg.core.charset import CharSet
from regalg.core.tree import EMPTY_NODE, EPSILON_NODE, Node, Op, leaf, term_of


@st.composite
def trees(draw, letters="ab", *, counts=False, booleans=False, leaves=10):
    """Syntax trees: by default only letters, ε, ∅, union, concatenation and star."""
    symbols = [leaf(CharSet.single(letter)) for letter in letters]
    atoms = st.sampled_from([*symbols * 4, EPSILON_NODE, EPSILON_NODE, EMPTY_NODE])
    binary = st.sampled_from([Op.CONCAT, Op.UNION] * 2 + [Op.CONCAT] + [Op.INTERSECTION] * booleans)
    unary = st.sampled_from([None] * 6 + [Op.STAR] * 2 + [Op.REPEAT] * counts + [Op.COMPLEMENT] * booleans)

    def grow(size):
        if size == 1:
            node = draw(atoms)
        else:
            left = draw(st.integers(1, size - 1))
            node = Node(draw(binary), (grow(left), grow(size - left)))
        for _ in range(3):
            op = draw(unary)
            if op is None:
                break
            low, more = 0, None
            if op is Op.REPEAT:
                low, more = draw(st.integers(0, 3)), draw(st.sampled_from([0, 1, 2, None]))
            node = Node(op, (node,), low=low, high=None if more is None else low + more)
        return node

    return grow(draw(st.integers(1, leaves)))


def terms(letters="ab", **options):
    return trees(letters, **options).map(term_of)


@st.composite
def nfas(draw, letters="ab", most_states=5):
    names = [f"s{number}" for number in range(draw(st.integers(1, most_states)))]
    name = st.sampled_from(names)
    edges = st.lists(
        st.tuples(name, st.sampled_from([*letters, *letters, ""]), name), max_size=3 * len(names)
    )
    return NFA.build(names, draw(st.lists(name, min_size=1, max_size=2)), draw(st.lists(name)), draw(edges))
