import pytest

DECLARED = "start: q0\naccept: q1\n"
TUPLES = [
    "Q = {q0, q1}\nΣ = {a, b}\nq0 = q0\nF = {q1}\nδ(q0, a) = q1\nδ(q1, b) = q0",
    "M = ({q0, q1}, {a, b}, δ, q0, {q1}) where\nδ(q0, a) = q1, δ(q1, b) = q0.",
    "M = (Q, Σ, δ, q0, F), where Q = {q₀, q₁}, Σ = {a, b} and F = {q_1}\n"
    "δ: Q × Σ → Q\nδ(q₀,a)=q₁; δ(q₁,b)=q₀",
    "M = (Q, Σ, q0, A, δ)\nA = {q1}\nd(q0, a) -> {q1}\nd(q0, b) -> ∅\nd(q1, b) -> {q0}",
    "K = {q0, q1}\ns = q0\nF = {q1}\nΔ = {(q0, a, q1),\n     (q1, b, q0)}",
    "M = ({q0,q1}, {a,b}, {((q0,a),q1), ((q1,b),q0)}, q0, {q1})",
    "- **States:** q0, q1\n- **Alphabet:** a, b\n- **Start state:** q0\n- **Final states:** q1\n"
    "- **Transitions:**\n  - δ(q0, a) = q1\n  - δ(q1, b) = q0 (back again)",
    "1. $Q = \\{q_0, q_1\\}$\n2. $q_0$ is the start state\n3. $F = \\{q_1\\}$\n"
    "4. $\\delta(q_0, a) = q_1$ and $\\delta(q_1, b) = q_0$",
    "Initial state: s = q0\nFinal states: F = {q1}\n\\begin{align*}\n"
    "\\delta(q_0,a) &= q_1 & \\delta(q_1,b) &= q_0\n\\end{align*}",
    "Take the DFA A = ({q0, q1}, {a, b}, δ, q0, {q1}), in which δ(q0, a) = q1 and δ(q1, b) = q0.",
    "δ(q0, a) = q1\nδ(q1, b) = q0\nwith start state q0 and accept state q1.",
    "- Q: The set of states is {q0, q1}.\n- Start (s): q0 - Final states (F): F = q1 - δ(q0, a) = q1\n"
    "δ(q1, b) = q0",
    DECLARED + "q0 -a-> q1\nq1 --b--> q0",
    DECLARED + "q0 --(a)--> q1\nq1 —b→ q0",
    DECLARED + "q0 -> q1 : a\nq1 -> q0 on b",
    DECLARED + "q0, a -> q1\nq1 b -> q0",
    DECLARED + "(q0, a) → q1\n(q1, b) → q0",
    "q0 (start) -a-> q1 (final)\nq1 -b-> q0",
    "S = {q0, q1}\nI = {a, b}\nstart: q0\nend: q1\nf(q0, a) = q1\nf(q1, b) = q0",
    "-> q0 -a-> *q1\nq1 -b-> q0",
]


@pytest.mark.parametrize("text", TUPLES)
def test_spellings(means, text):
    assert means(".txt", text, "a(ba)*").states == ("q0", "q1")


@pytest.mark.parametrize(
    ("text", "expression", "note"),
    [
        (DECLARED + "δ(q0, a) = δ(q1, a) = {q0, q1}\nδ(q0, ε) = q1", "a*", None),
        (DECLARED + "Q = {q0, …, q2}\nΣ = {0, ..., 3}\nδ(q0, Σ) = q1", "[0-3]", None),
        (DECLARED + "q0 -a,b-> q1\nq1 -[0-9]-> q1", "(a+b)[0-9]*", None),
        (
            DECLARED + "δ(q0, ab) = q1\nδ(q0, ba) = q1",
            "ab+ba",
            "labels 'ab' and 'ba' are read letter by letter",
        ),
        (DECLARED + "δ(q0, e) = q1", "e", "read as the letter e"),
        (DECLARED + "Σ = {a}\nδ(q0, e) = q1", "ε", "read as ε"),
        (DECLARED + "My first automaton\nδ(q0, a) = q1", "a", "line 3 is skipped"),
        ("start = q0\nδ(q0, a) = q1", "∅", "no state is accepting"),
        ("start = q0\nF = ∅\nδ(q0, a) = q1", "∅", None),
    ],
)
def test_labels_and_notes(means, text, expression, note):
    means(".txt", text, expression, note)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("F = {q}\nδ(p, a) = q", "no start state"),
        (
            "Q = {q0, q1}\n" + DECLARED + "δ(q0, a) = q2",
            "line 4: 'q2' is not among the states listed on line 1",
        ),
        (DECLARED + "δ(q0, a) = q2", "line 2: 'q1' is not among the states"),
        (DECLARED + "Σ = {a}\nδ(q0, b) = q1", "line 4: a move reads 'b', which is not in the alphabet"),
        (DECLARED + "δ(q0, x) = q1 for all x", "line 3: cannot read 'for all x'"),
        (DECLARED + "δ(q0, a) = q1\nδ(q1 a) = q0", "line 4: cannot read"),
        (DECLARED + "δ(q0, coin) = q1", "line 3: the label 'coin' is a name"),
        (DECLARED + "δ(q0, a, Z) = {(q1, AZ)}", "line 3: .* a stack"),
        (DECLARED + "F = {q0}\nδ(q0, a) = q1", "line 3: this contradicts line 2"),
        ("s = p\nF = {p} ∪ {q}\nδ(p, a) = q", "line 2: list the members"),
        ("M = (Q, Σ, Γ, δ, q0, Z, F)\nδ(q0, a) = q1", "line 1: a tuple of 7 parts"),
        ("Q = {p, q}\nstart = p\nF = {q}", "has no moves"),
    ],
)
def test_faults_are_named(refused, text, message):
    refused(".txt", text, message)


@pytest.mark.parametrize(
    ("text", "expression"),
    [
        ("δ(p,a)=q, δ(p,b)=p, δ(q,a)=p, δ(q,b)=q, start p, accept p", "(b+ab*a)*"),
        ("δ(p,a)=q, δ(q,b)=q\nstart p, accept p, q", "ε+ab*"),
        ("p -a-> q\nstart state p\nfinal {q}", "a"),
        ("p a q\nq b q\nstart p, accept q", "ab*"),
        ("start on a -> end\nend on b -> end\nstart start; accept end", "ab*"),
        ("  a b\n-> start final start\n* final final start", "(a+b)*a"),
    ],
)
def test_a_declaration_needs_no_colon(means, text, expression):
    means(".txt", text, expression)


def test_an_equation_among_moves_is_not_passed_over(refused):
    refused(".txt", "start: p\nF = {q}\nδ(p, a) = q\nδ(q, b) = p\nx = .", "line 5: cannot read")
