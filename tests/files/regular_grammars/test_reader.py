import pytest
from hypothesis import given, settings, strategies as st

from regalg.files.loading import text_content
from regalg.notes import collected
from tests.support.oracle import accepted


@pytest.mark.parametrize(
    "text",
    [
        "S → aS | bA\nA → bA | λ",
        "S->aS\nS->bA\nA->bA\nA->",
        "S -> aS | bA, A -> bA | eps.",
        "S ::= a S\n    | b A ;\nA ::= b A |\n      epsilon ;",
        '<S> ::= "a" <S> | \'b\' <A>\n<A> ::= "b" <A> | ""',
        "1. S → aS\n2. S → bA   # then only b\n3. A → bA ∣ ε",
        "G = ({S, A}, {a, b}, S, {S → aS | bA, A → bA | ε})",
        "G = (V, T, P, S)\nV = {S, A}\nT = {a, b}\nP = {\n  A → bA | ε,\n  S → aS | bA\n}",
        "Start symbol: S\nProductions:\n- A => bA | Λ\n- S => aS | bA",
        "\\begin{align*}\nS &\\to aS \\mid bA \\\\\n"
        "A &\\rightarrow bA \\\\ &\\mid \\varepsilon\n\\end{align*}",
        "$S \\to aS \\mid bA$\n\n$A \\to bA \\mid \\epsilon$",
        "\\begin{tabular}{rcl}\nS & $\\to$ & aS $|$ bA \\\\\nA & $\\to$ & bA $|$ $\\lambda$\n\\end{tabular}",
    ],
)
def test_spellings(means, text):
    assert set(means(".txt", text, "a*bb*").states) == {"S", "A"}


@pytest.mark.parametrize(
    ("text", "expression", "note"),
    [
        ("S -> abS | a | b | c", "(ab)*(a+b+c)", None),
        ("S -> aS | A | B\nA -> b | c | ε\nB -> ∅", "a*(b+c+ε)", None),
        ("S -> S0 | S1 | 1", "1(0+1)*", None),
        ("S -> S1ab\nS1 -> S1ab | S_2\nS₂ -> a", "aab(ab)*", None),
        ("S' -> S | ε\nS -> aS' | b", "a*(b+ε)", None),
        ("q0 -> 0q1 | ε\nq1 -> 1 q0", "(01)*", None),
        ("Start -> a Rest\nRest -> b Rest | ε", "ab*", None),
        ("<a number> ::= 0 | 1 | ... | 4 | [5-9] <a number>", "[5-9]*[0-4]", None),
        ('S -> "A" S | "|" | \\+', r"A*(\|+\+)", None),
        ("S -> +A | -A\nA -> . | 0A", r"(\++-)0*[.]", None),
        ("{ S→aS, S→b }", "a*b", None),
        ("S --> a S | F\nF ==> lambda", "a*", None),
        ("s -> a s | b", "a*b", None),
        ("S -> aS |", "a*", "an empty alternative"),
        ("S -> aS | e", "a*", "e on its own is read as ε"),
        ("S -> aS U b", "a*b", "'U' between spaces is read as |"),
        ("S -> aS or b", "a*b", "'or' between spaces is read as |"),
        ("S -> a U | b\nU -> c", "ac+b", None),
        ("S -> a <b or c>\n<b or c> -> b | c", "a(b+c)", None),
        ("S -> a.S | b", "(a[.])*b", "'.' is read as a letter, not as concatenation"),
        ("S -> eS | e", "ee*", None),
        ("S → aS / b", "a*b", "/ is read as |"),
        ("S -> aB | aC | b", "b", "B and C have no production"),
        ("q0 -> a q1 | b", "b", "q1 has no production"),
        ("A -> b\nS -> aA", "ab", "S is taken as the start symbol"),
        ("A -> aS | b\nS -> aA", "(aa)*b", "A is taken as the start symbol"),
        ("S -> a*S | b", r"(a\*)*b", "'*' is read as a letter"),
        ("S -> id S | ε", "(id)*", "'id' is read letter by letter"),
        ("S -> aS", "∅", "no derivation ends"),
    ],
)
def test_symbols_and_notes(means, text, expression, note):
    means(".txt", text, expression, note)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("S -> A\nA -> aAb | ε", "line 2: A → aAb has A between letters"),
        ("S -> a\nS -> AB", "line 2: S → AB has the variables A and B"),
        ("S -> aA | ε\nA -> Sb", "line 2: A → Sb is left-linear, but S → aA on line 1 is right-linear"),
        ("S -> aB\nS -> b\naB -> ab", "line 3: the left side is not one variable"),
        ("S -> (a|b)S | ε", "line 1: brackets cannot group"),
        ("S -> [a] S | b", "line 1: .* neither a range"),
        ("S -> a | ... | 9", "line 1: it is not plain"),
        ("T = {a}\nS -> aS | b", "line 2: 'b' is neither a variable nor among the terminals"),
        ("start = X\nS -> a", "line 1: the start symbol X has no production"),
        ("S -> aA\nA -> b\nA bA", "line 3: expected a production"),
    ],
)
def test_faults_are_named(refused, text, message):
    refused(".txt", text, message)


def derived(rules, length):
    """The words that rewriting reaches from S."""
    forms = ["S"]
    for form in forms:
        steps = (form.replace(variable, body) for variable, body in rules if variable in form)
        forms += {step for step in steps if sum(map(str.islower, step)) <= length} - {*forms}
    return {form for form in forms if form == form.lower()}


@settings(max_examples=60)
@given(
    st.lists(
        st.tuples(st.sampled_from("SAB"), st.text("ab", max_size=2), st.sampled_from(["", *"SAB"])),
        max_size=7,
    ),
    st.booleans(),
)
def test_the_automaton_accepts_what_the_grammar_derives(parts, is_left):
    rules = [("S", "S"), *((left, right + word if is_left else word + right) for left, word, right in parts)]
    text = "\n".join(f"{variable} -> {body or 'ε'}" for variable, body in rules)
    with collected():
        assert accepted(text_content(text, ".txt"), 4) == derived(rules, 4)
