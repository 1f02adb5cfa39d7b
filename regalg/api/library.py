"""The library's way in: its arguments become operands, and the answers become expressions."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, overload

import attrs

from regalg.api.operands import Operands, ReadOptions, read_operands
from regalg.automata.automaton import Automaton
from regalg.core.alphabet import as_alphabet
from regalg.core.charset import CharSet
from regalg.core.terms import Regex
from regalg.core.tree import tree_of
from regalg.notations import reading
from regalg.notations.choice import read_together
from regalg.notations.expression import Expression
from regalg.notations.registry import INFORMAL, notation_named
from regalg.notes import collected

if TYPE_CHECKING:
    from regalg.automata.nfa import NFA

Subject = str | os.PathLike[str] | re.Pattern[str] | Expression | Regex | Automaton


def read(
    text: str | re.Pattern[str],
    *,
    syntax: str = "textbook",
    flags: int = 0,
    mode: str = "fullmatch",
    alphabet: Iterable[str] | None = None,
) -> Expression:
    r"""Like `parse`, but the result keeps the text as written beside its term.

    With `syntax="auto"`, the text is read as a command reads it: its look picks the notation, Σ ranges
    over its own symbols unless `alphabet` is given, and `notes` tell of any doubt.

    >>> read("a + a").text, read("a + a").term, read(r"\d+", syntax="auto").syntax
    ('a + a', <Regex a>, 'python')
    """
    symbols = None if alphabet is None else as_alphabet(alphabet)
    is_guessed = syntax == "auto" and isinstance(text, str)
    with collected() as notes:
        if isinstance(text, str) and is_guessed:
            found = read_operands([text], ReadOptions(None, flags, mode, symbols, no_files=True)).expression()
            if found.clean_text:
                found = attrs.evolve(found, text=text, syntax=INFORMAL.name)
        else:
            text, syntax, flags = reading.checked_source(
                text, "textbook" if syntax == "auto" else syntax, flags, mode
            )
            _, (found,) = read_together([text], syntax, flags, mode, as_alphabet(symbols))
    return attrs.evolve(found, is_syntax_guessed=is_guessed, notes=tuple(notes))


def operands_of(subjects: Sequence[Subject], syntax: str, alphabet: CharSet | None = None) -> Operands:
    """Text is read in `syntax`, and a term is printed in it. A path stands for what its file holds."""

    def operand(subject: Subject) -> Expression | Automaton:
        if isinstance(subject, os.PathLike):
            from regalg.files.loading import file_content

            subject = file_content(subject)
        elif isinstance(subject, str) and os.path.splitext(subject)[1] and os.path.isfile(subject):
            advice = "for the file, pass a pathlib.Path or the result of regalg.load"
            warnings.warn(f"{subject!r} is read as an expression; {advice}", stacklevel=2)
        if isinstance(subject, Expression | Automaton):
            return subject
        return (
            Expression.of(subject, syntax)
            if isinstance(subject, Regex)
            else read(subject, syntax=syntax, alphabet=alphabet)
        )

    items = [item.cleaned() if isinstance(item, Expression) else item for item in map(operand, subjects)]
    name = next((item.syntax for item in items if isinstance(item, Expression)), syntax)
    return Operands(items, notation_named(name), ReadOptions(name, alphabet=alphabet))


@overload
def simplify(term: Regex, *, effort: str = ..., syntax: str | None = ..., plain: bool = ...) -> Regex: ...
@overload
def simplify(
    term: Expression | re.Pattern[str] | str,
    *,
    effort: str = ...,
    syntax: str | None = ...,
    plain: bool = ...,
    same: str = ...,
    mode: str | None = ...,
) -> Expression: ...
def simplify(
    term: Regex | Expression | re.Pattern[str] | str,
    *,
    effort: str = "normal",
    syntax: str | None = None,
    plain: bool = False,
    same: str = "strings",
    mode: str | None = None,
) -> Regex | Expression:
    r"""The smallest form found with the same language: a term for a term, an expression for an expression.

    `effort` is "fast", "normal" or "max". With `plain` the result has no intersection or complement, and
    may be larger. An expression's result is what the command prints, in its own notation or in `syntax`.
    For a term, `syntax="python"` makes the length of its pattern the thing that shrinks.

    >>> simplify(read("a*(ba*)*").term), simplify(read(r"\d+\w+", syntax="python"))
    (<Regex (a+b)*>, <Expression \d\w+>)

    With `same="spans"` or `"groups"`, a Python pattern only loses what is needless, and finds the same
    matches as before: under the function of `re` named `mode`, or else under them all.

    >>> simplify(re.compile(r"(?P<n>\d\d*)(?:px|em|px)"), same="groups")
    <Expression (?P<n>\d+)(?:px|em)>
    """
    if same != "strings":
        from regalg.api.patterns.drop_in import drop_in_expression

        return drop_in_expression(term, same, mode=mode, effort=effort, plain=plain, to=syntax)
    if mode is not None:
        raise ValueError("mode goes with same='spans' or 'groups'; for the strings, pass it to read")
    if isinstance(term, str):
        raise TypeError("expected a term or an expression, not str: see regalg.read")
    term = read(term) if isinstance(term, re.Pattern) else term
    if isinstance(term, Expression):
        from regalg.api.simplify import simplified

        return simplified(term.cleaned(), effort=effort, plain=plain, to=syntax)
    from regalg import simplifier

    return simplifier.simplify(term, effort=effort, syntax=syntax, plain=plain)


def thompson(
    expression: str | re.Pattern[str] | Expression | Regex, *, form: str = "merged", syntax: str = "textbook"
) -> NFA:
    """Thompson's NFA in the "merged", "linked" or "top-down" form. All but a term are followed as written.

    >>> thompson("(a|b)*abb"), thompson("a|a")
    (<NFA with 11 states>, <NFA with 6 states>)
    """
    from regalg.automata.thompson import thompson_construction

    if not isinstance(expression, Expression | Regex):
        expression = read(expression, syntax=syntax)
    tree = tree_of(expression) if isinstance(expression, Regex) else expression.tree
    return thompson_construction(tree, form).nfa
