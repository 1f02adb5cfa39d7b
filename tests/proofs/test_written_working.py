import pytest

from regalg.proofs.written_working import written_lines

LINES = ["a+ab*", "a(ε+b*)", "ab*"]


@pytest.mark.parametrize(
    "text",
    [
        "a+ab*\na(ε+b*)\nab*",
        "a+ab* = a(ε+b*) = ab*\n",
        "\n  a+ab*\r\n\r\n= a(ε+b*)\r\n= ab*\r\n",
        "a+ab* =\na(ε+b*) =\nab*",
        "a+ab* = a(ε+b*)\na(ε+b*) = ab*",
        "1. a+ab*\n2) = a(ε+b*)\n(3) ≡ ab*",
        "- a+ab*\n- a(ε+b*)\n- ab* ∎",
        "Prove that a+ab* = ab*\nProof:\nLHS = a+ab*\n = a(ε+b*)\n = ab* = RHS\nQED",
        "a+ab* (given)\n= a(ε+b*) by distributivity\n= ab*, since ε+r* = r*",
        "a+ab*  # start\n= a(ε+b*) -- factor a\n= ab* // done",
        "a+ab*\n= a(ε+b*)\tpull the a out\n= ab*   [ε+r* = r*]",
        "a+ab*\n= a(ε+b*) (Ausklammern)\n= ab*  (ε+r* = r*)",
        "a+ab*\n= a(ε+b*) （分配律）\n= ab*   (吸收律)",
        "a+ab*\n= a(ε+b*)   (L3)\n= ab*   [I 9]",
        "a+ab*\n= { distributivity }\na(ε+b*)\n(by absorption)\n= ab*",
        "\\begin{align*}\na+ab* &= a(ε+b*) && \\text{by (3)} \\\\\n&= ab* \\quad\\text{done}\n\\end{align*}",
    ],
)
def test_working_is_read_as_people_write_it(text):
    lines = written_lines(text)
    assert [line.text for line in lines] == LINES
    assert all(text.startswith(line.text, line.start) for line in lines)


@pytest.mark.parametrize(
    "line",
    [
        "a  +  b",
        "a (b + c)*  abba",
        "(0) (0+1)",
        "0 1* (0 + 1)",
        "a [xyz]*",
        "a [=]",
        r"a\= b",
        "so*",
        "as + by",
        "a  (cde)*",
    ],
)
def test_no_part_of_an_expression_is_taken_for_a_remark(line):
    assert [found.text for found in written_lines(f"{line}\n= ε")] == [line, "ε"]


def test_a_pattern_keeps_its_signs_and_spaces():
    lines = written_lines("a=b (?=x) by\n= a=b#1  # why\n", is_pattern=True)
    assert [line.text for line in lines] == ["a=b (?=x) by", "a=b#1"]


def test_a_pattern_keeps_an_escaped_space_at_its_end():
    assert [line.text for line in written_lines("a\\  \nb ", is_pattern=True)] == ["a\\ ", "b"]
