"""Random trees, terms and automata."""

from hypothesis import strategies as st

from regalg.automata.nfa import NFA
from regalg.core.charset import CharSet
from regalg.core.tree import EMPTY_NODE, EPSILON_NODE, Node, Op, leaf, term_of


def trees(letters="ab", *, counts=False, booleans=False, leaves=10):
    """Syntax trees: by default only letters, ε, ∅, union, concatenation and star."""
    symbols = [leaf(CharSet.single(letter)) for letter in letters]
    atoms = st.sampled_from([*symbols * 3, EPSILON_NODE, EPSILON_NODE, EMPTY_NODE])

    def counted(body, low, more):
        return Node(Op.REPEAT, (body,), low=low, high=None if more is None else low + more)

    def grow(smaller):
        binary = [Op.CONCAT, Op.CONCAT, Op.UNION] + [Op.INTERSECTION] * booleans
        unary = [Op.STAR] + [Op.COMPLEMENT] * booleans
        joins = st.builds(Node, st.sampled_from(binary), st.tuples(smaller, smaller))
        options = [
            joins,
            joins.map(lambda node: node),
            st.builds(Node, st.sampled_from(unary), st.tuples(smaller)),
        ]
        if counts:
            options.append(st.builds(counted, smaller, st.integers(0, 3), st.none() | st.integers(0, 2)))
        return st.one_of(options)

    return st.recursive(atoms, grow, max_leaves=leaves)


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
