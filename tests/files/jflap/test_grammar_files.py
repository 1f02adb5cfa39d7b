import pytest

import regalg
from regalg.files.jflap.writer import format_jflap_grammar
from regalg.files.regular_grammars.writer import grammar_of


def grammar(*productions):
    rows = (
        f"<production><left>{left}</left><right>{right}</right></production>\n" for left, right in productions
    )
    return f"<structure><type>grammar</type>\n{''.join(rows)}</structure>"


@pytest.mark.parametrize(
    ("text", "expression", "note"),
    [
        (grammar(("S", "abS"), ("S", "A"), ("A", "")), "(ab)*", None),
        (grammar(("X", "Xa"), ("X", "b")), "ba*", None),
        (grammar(("S", "aS|b")), "a*b", "| is read as a choice"),
        (grammar(("S", "aS"), ("S", "λ")), "a*", "read as the empty word"),
        (grammar(("A", "a"), ("S", "bA")), "a", "the start symbol is A"),
    ],
)
def test_grammars(means, text, expression, note):
    means(".jff", text, expression, note)


def test_a_grammar_that_is_not_regular_in_form_is_refused_at_its_line(refused):
    refused(".jff", grammar(("S", ""), ("S", "aSb")), "line 3: S → aSb has S between letters")
    refused(".jff", grammar(("aS", "b")), "line 2: the left side 'aS'")


@pytest.mark.parametrize(("expression", "cause"), [("A", "the terminal 'A'"), ("a^{26}", "27 variables")])
def test_what_jflap_cannot_hold_is_refused(expression, cause):
    with pytest.raises(regalg.UnsupportedError, match=cause):
        format_jflap_grammar(grammar_of(regalg.derivative_dfa(regalg.parse(expression))))
