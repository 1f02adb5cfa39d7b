"""Transition tables as people write them."""

import pytest

from regalg import DFA, NFA, RegalgError
from regalg.files.tables.table_format import format_table

LAYOUTS = {
    "plain": (".fa", "       a      b    ε\n-> p   {p,q}  p    -\n*  q   -      -    -\n"),
    "unaligned": (".fa", "a b\n→p {p, q} {p}\n*q ∅ {}"),
    "corner": (".fa", "state  a  b\n-> p  p,q  p\n* q  -  -"),
    "delta": (".fa", "δ a b\n>p {q,p} p\nq* – –"),
    "title": (".fa", "The first exercise\n\n# a comment\n   a  b\n-> p {p,q} p\n* q - -"),
    "blank cells": (".fa", "      λ  a      b\n-> p     {p,q}  p\n*  q\n"),
    "ascii terminal": (".fa", "   a b ()\n-> p {p,q} p -\n* q - - -"),
    "one bar": (".fa", "  δ  | a     b\n-----+--------\n-> p | {p,q} p\n * q | -     -"),
    "markdown": (".fa", "| state | a | b |\n|---|---|---|\n| → p | {p,q} | p |\n| * q | | |"),
    "remarks": (".csv", "```\nstate,NFA states,a,b\n->p,{1},{p,q},p\n*q,{2},,\n```"),
    "tabs": (".fa", "\ta\tb\n-> p\t{p,q}\tp\n* q\t\t\n"),
    "csv": (".csv", ',a,b\r\n->p,"{p,q}",p\r\n*q,,\r\n'),
    "unquoted set": (".csv", "state,a,b\n->p,{p,q},p\n*q,-,-"),
    "no corner": (".csv", 'a,b\n->p,"{p,q}",p\n*q,-,-'),
    "excel": (".csv", "sep=;\nMy automaton;;;\n;;;\n;Q;a;b\n'->;p;{p,q};p\n*;q;;\n;;;\n"),
    "commas in a text file": (".txt", "My table\nstate,a,b\n->p,{p,q},p\n*q,,"),
    "tabs that align": (".txt", "state\t\ta\tb\n-> p\t{p,q}\tp\n* q\t-\t-"),
    "tabs with no corner": (".txt", "a\tb\n-> p\t{p,q}\tp\n* q\t\t"),
    "short rows in a sheet": (".csv", "state;a;b\n->p;{p,q};p\n*q"),
    "aligned text in a sheet": (".csv", "    a      b\n->p {p,q}  p\n*q  -      -"),
    "title above one bar": (".fa", "My table\n  δ  | a     b\n-> p | {p,q} p\n * q | -     -"),
    "no corner, and a blank column": (".csv", "a,b,c\n->p,{p,q},p,\n*q,,,"),
    "corner over blank cells": (".fa", "   state  a      b  c\n-> p      {p,q}  p\n*  q"),
    "corner right of the names": (".fa", "     state a      b  c\n-> p       {p,q}  p\n*  q"),
    "marker columns": (".tsv", "start\tfinal\tstate\ta\tb\n->\t\tp\tp q\tp\n\t*\tq\n"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(opened, layout):
    nfa = opened(*LAYOUTS[layout])
    assert isinstance(nfa, NFA)
    assert (nfa.states, nfa.start, nfa.accept) == (("p", "q"), ("p",), ("q",))
    assert set(nfa.transitions) == {("p", "a", "p"), ("p", "a", "q"), ("p", "b", "p")}


@pytest.mark.parametrize(
    "text",
    [
        "          a      b\n-> {x}    {x,y}  {y}\n*  {x,y}  {x,y}  {y,x}\n*  {y}           {x, y}",
        "NFA states  a      b\n-> {x}      {x,y}  {y}\n*  {x,y}    {x,y}  {x,y}\n*  {y}             {x,y}",
        "| NFA states | a | b |\n|---|---|---|\n"
        "| ->{x} | {x,y} | {y} |\n| *{x,y} | {x,y} | {x,y} |\n| *{y} | | {x,y} |",
    ],
)
def test_a_subset_table_with_a_blank_cell(opened, text):
    dfa = opened(".fa", text)
    assert isinstance(dfa, DFA)
    assert dfa.states == ("{x}", "{x,y}", "{y}")
    assert dfa.rows == [{0: 1, 1: 2}, {0: 1, 1: 1}, {1: 1}]


@pytest.mark.parametrize(
    ("text", "moves"),
    [
        ("      S  a\n-> p     p", ["a"]),
        ("   >  a\n-> p  p  p", [">", "a"]),
        ("Q,a\n->p,p", ["a"]),
    ],
)
def test_a_heading_that_looks_like_a_corner_or_a_mark_is_a_letter(opened, text, moves):
    automaton = opened(".fa", text)
    assert (automaton.states, [str(label) for _, label, _ in automaton.transitions]) == (("p",), moves)


def test_a_blank_column_to_the_right_of_the_names_is_in_the_alphabet(opened):
    assert {chars.letter for chars in opened(".fa", "      S  a\n->* p    p").classes} == {"S", "a"}


def test_an_empty_cell_shows_that_tabs_part_the_cells(opened):
    dfa = opened(".txt", "a\tb\n->p\t\tq\n*q\tp\t")
    assert dfa.transitions == (("p", "b", "q"), ("q", "a", "p"))


def test_wide_names_shift_the_columns(opened):
    assert opened(".fa", "           a  b\n->* 漢漢漢    漢漢漢").transitions == (("漢漢漢", "b", "漢漢漢"),)


def test_columns_in_any_order_give_a_well_formed_dfa(opened):
    dfa = opened(".fa", "   1  0,2\n-> 0  1  0\n*  1  1  0")
    assert [list(row.items()) for row in dfa.rows] == [[(0, 0), (1, 1), (2, 0)]] * 2
    assert dfa.determinize().minimize().matches("021")


@pytest.mark.parametrize(
    ("suffix", "text", "message"),
    [
        (".fa", "  a\np p", "no start state"),
        (".fa", "  a\n-> p r", "line 2: .* unknown state 'r'"),
        (".fa", "  a\n-> p p\np p", "line 3: a second row for the state 'p'"),
        (".fa", "  a a\n-> p p p", "line 1: two columns"),
        (".fa", "  a bb cc\n-> p p p p", "line 1: 'bb' is neither one character"),
        (".fa", "  a\n-> p p p", "line 2: the row has 2 cells and the header 1"),
        (".fa", "a b\n-> p p", "line 2: .* write - for no move"),
        (".fa", "     a  b\n-> p  p", "line 2: .* not under one letter"),
        (".csv", "state,a\n->p,p,p", "line 2: 'p' is in column 3"),
        (".csv", "a,b,c\n->p,p,p,\nq,p,p", "line 1: 'a' is over the states"),
        (".fa", "-> p p", "line 1: expected a header"),
        (".fa", "# nothing", "holds no table"),
        (".csv", ",a\n->p,p,p", "line 2: 'p' is in column 3"),
        (".csv", "a,b\n->p,p", "line 1: 'a' is over the states"),
        (".csv", "id,answer\ns1,a*", "line 1: 'answer' is neither"),
    ],
)
def test_faults_are_named(opened, suffix, text, message):
    with pytest.raises(RegalgError, match=f"sample{suffix}: .*{message}"):
        opened(suffix, text)


def test_a_printed_table_has_quotes_and_braces_only_where_they_are_needed():
    subsets = NFA.build(["p", "{p,q}"], ["p"], ["{p,q}"], [("p", "a", "{p,q}")])
    assert format_table(subsets) == "          a\n-> p      {p,q}\n*  {p,q}  -"
    both = NFA.build(["p", "{p,q}"], ["p"], [], [("p", "a", "p"), ("p", "a", "{p,q}"), ("p", "b", "p")])
    assert format_table(both).split() == ["a", "b", "->", "p", '{p,"{p,q}"}', "p", '"{p,q}"', "-", "-"]
