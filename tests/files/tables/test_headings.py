"""Headings and marks in words, and the text round a table."""

import pytest

import regalg

BODY = "|→p|p|q|\n|*q|p|q|\n"


@pytest.mark.parametrize(
    "header",
    [
        "|State|Input a|Input b|",
        "|Present State|Next State for Input a|Next State for Input b|",
        "|q|δ(q, a)|δ(q, b)|",
        "|State|Input = 'a'|Input = 'b'|",
        "|State|Input\xa0a|\u200bb\0|",
        "|PS|x=a|x=b|",
        "|Q\\Σ|on a|on b|",
        "|State|Next state (a)|Next state (b)|",
        "|I|I_a|I_b|",
        '|State/Input|"a"|"b"|',
    ],
)
def test_headings(means, header):
    means(".md", f"{header}\n|-|-|-|\n{BODY}", "(a+b)*b")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("State   Input a   Input b\n-> p    p         q\n*  q    p         q", None),
        ("Present State\tNext State for Input a\tNext State for Input b\n→p\tp\tq\n*q\tp\tq", None),
        ("|State|a|b|\n|p (start)|p|q|\n|q (final)|p|q|", None),
        ("          a  b\np (start)  p  q\nq (accept) p  q", None),
        ("|State|a|b|\n|(start) p|p|q|\n|(final) q|p|q|", None),
        ("|State|a|b|\n|p [start]|p|q|\n|q [final]|p|q|", None),
        ("start: p\nF = {q}\n||a|b|\n" + BODY, None),
        ("M = (Q, Σ, δ, q0, F)\n||a|b|\n" + BODY, None),
        ("|State|Inputs|\n||a|b|\n" + BODY, "line 1 is skipped"),
        ("|State|a|b|States|\n|→p|p|q|1|\n|*q|p|q|2|", None),
        ("|State|a|b|Accepting?|\n|→p|p|q|no|\n|q|p|q|Yes|", None),
        ("|Start|Final|State|a|b|\n|yes|no|p|p|q|\n|no|yes|q|p|q|", None),
        (
            "||a|b|\n|→ (start,final)|(start,final)|(final,final)|\n"
            "|* (final,final)|(start,final)|(final,final)|",
            None,
        ),
        ('||a|b|\n|→p|p|"q r (start)"|\n|*"q r (start)"|p|"q r (start)"|', None),
        ("|State|a|b|\n|→p|p|*q|\n|*q|p|q*|", None),
        ("|State|a|b|\n|→[p]|[p]|[p, q]|\n|*[p,q]|[p]|[q,p]|", None),
        ("|State|a|b|\n|p|p|q|\n|q|p|q|\n\nStart state: p\nFinal states: {q}", None),
        ("p is the start state and q is the only accepting state.\n  a b\np p q\nq p q", None),
        ("Q = {p, q}, Σ = {a, b}, q0 = p, F = {q}\nδ is given by:\n|δ|a|b|\n|p|p|q|\n|q|p|q|", None),
        ("a | b | |\n--|--|--|\n→ p | p | q |\n* q | p | q |", None),
        ("|State|a|b|Remark|\n|→p|p|q|start state: not q|\n|*q|p|q||", None),
        ("|State|Input||\n||a|b|\n" + BODY, "line 1 is skipped"),
        ("|State|Input|\n|a|b|\n" + BODY, "line 1 is skipped"),
        (f"A table.\n\n||a|b|\n{BODY}\nSo δ(p, a) = p.\nIt ends in b.", "lines 1, 7 and 8 are skipped"),
        ("  a b\n->p p q\n*q p q\n\nThe state q is where it ends.", "line 5 is skipped"),
    ],
)
def test_tables_of_the_words_that_end_in_b(means, text, note):
    means(".txt", text, "(a+b)*b", note)


def test_no_accepting_state_gets_a_note(means):
    means(".fa", "  a\n-> p p", "∅", "no accepting state")


def test_a_column_headed_e_gets_a_note(means):
    means(".fa", "  a e\n-> p p q\n* q - -", "a*e", "read as the letter e")


@pytest.mark.parametrize("neighbour", ["d", "f", "ε"])
def test_its_neighbours_show_that_e_is_a_letter(means, neighbour):
    means(".fa", f"  e {neighbour}\n->* p p -", "e*")


@pytest.mark.parametrize(("heading", "words"), [("eps", "ε"), ("0-1", "0+1")])
def test_a_header_needs_no_plain_letter(means, heading, words):
    means(".csv", f"Exercise one\nstate,{heading}\n*f,\ng,\n->p,f", words, "line 1 is skipped")


def test_a_column_headed_e_outside_the_alphabet_is_epsilon(means):
    means(".fa", "Σ = {a}\n  a e\n-> p p q\n* q - -", "a*", "read as ε moves")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"F = {{p}}\n||a|b|\n{BODY}", "line 1: this names p, but the table marks q"),
        (f"start: r\n||a|b|\n{BODY}", "line 1: 'r' has no row"),
        (f"||a|b|\n{BODY}\nAnd a second:\n||a|b|\n{BODY}", "line 5: .* one table"),
        ("M = (Q, Σ, δ, q0, F)\n||a|\n|p|p|", "line 1: 'q0' has no row"),
        (f"||Ia|b|\n{BODY}", "'Ia' is neither one character"),
        ("|\na |\n→p |\np |", "one cell on each line"),
        ("||a|Output|\n|→p|p|1|", "Moore or a Mealy"),
        ("||a|b|\n|→p|p/1|p/0|", "line 2: .* Mealy"),
        ("||a|Final|\n|→p|p|maybe|", "line 2: expected yes or no"),
    ],
)
def test_faults_are_named(refused, text, message):
    refused(".md", text, message)


@pytest.mark.parametrize(
    ("pattern", "is_doubtful"), [("[0-9]+e[+-]", False), ("else|then", False), ("a|be", True)]
)
def test_a_saved_column_e_is_noted_only_where_it_could_be_epsilon(tmp_path, notes, pattern, is_doubtful):
    dfa = regalg.derivative_dfa(regalg.parse(pattern, syntax="python"))
    regalg.save(dfa, tmp_path / "a.fa")
    assert regalg.equivalent(regalg.load(tmp_path / "a.fa", on_note=notes.append), dfa)
    assert ["headed e" in note for note in notes] == [True] * is_doubtful


@pytest.mark.parametrize("line", ["a b ->*p q p q p q", "state | 0 | 1 →q0 | q1 | q0 *q1 | q0 | q1"])
def test_a_table_on_one_line_is_refused(refused, line):
    refused(".txt", line, "a transition table on one line")
