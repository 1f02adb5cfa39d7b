"""What a type checker makes of the library. Strict mypy fails on an `ignore` that it did not need."""

import re
from pathlib import Path
from typing import assert_type

import regalg
from regalg import terms


def results(term: regalg.Regex, dfa: regalg.DFA, same: regalg.options.Same) -> None:
    assert_type(regalg.equivalent("a|ab", "ab|a", same="spans"), regalg.MatchVerdict)
    assert_type(regalg.equivalent("a|ab", re.compile("a"), same=same), regalg.Verdict)
    assert_type(regalg.equivalent("a", "b", mode="search"), regalg.Verdict)
    assert_type(regalg.equivalent(dfa, Path("a.jff")), regalg.Verdict)
    assert_type(regalg.equivalent("a", "b", same=same, syntax="python"), regalg.Verdict)
    assert_type(regalg.equivalent("a", "b", same="groups", syntax="python"), regalg.MatchVerdict)
    assert_type(regalg.simplify("a+b", syntax="auto"), regalg.Expression)
    assert_type(regalg.simplify(term), regalg.Regex)
    assert_type(regalg.simplify("a+b"), regalg.Expression)
    assert_type(regalg.simplify(dfa), regalg.Expression)
    assert_type(regalg.simplify("a{1,}", same=same, mode="finditer"), regalg.Expression)
    assert_type(regalg.cost("a"), regalg.Cost)
    assert_type(regalg.lint([]).findings[0], regalg.Finding)
    assert_type(regalg.prove("a", "a").steps[0].law, str | None)
    match term:
        case terms.Repeat(body, low, high):
            assert_type((body, low, high), tuple[regalg.Regex, int, int | None])
        case terms.Chars(chars):
            assert_type(chars, regalg.CharSet)


def results_go_back_in(mine: regalg.Expression, slow: regalg.Cost, report: regalg.Report) -> None:
    regalg.read("a", syntax=mine.syntax, mode=mine.mode)
    regalg.cost("a", mode=slow.function)
    regalg.cost("a", mode=regalg.equivalent("a", "b", same="spans").function)
    regalg.cost("a", mode=regalg.lint([]).findings[0].function)
    regalg.read("a", syntax=report.syntax)
    _ = slow.growth == "quadratic"  # type: ignore[comparison-overlap]
    _ = report.marks[0].status == "right"  # type: ignore[comparison-overlap]


def mistakes(term: regalg.Regex) -> None:
    regalg.read("a", mode="serch")  # type: ignore[arg-type]
    regalg.parse("a", syntax="auto")  # type: ignore[arg-type]
    regalg.cost("a", mode="serch")  # type: ignore[arg-type]
    regalg.cost(term)  # type: ignore[arg-type]
    regalg.equivalent("a", "b", mode="serch")  # type: ignore[call-overload]
    regalg.equivalent(term, term, same="spans")  # type: ignore[call-overload]
    regalg.simplify("a", effort="most")  # type: ignore[call-overload]
    regalg.simplify("a", mode="search")  # type: ignore[call-overload]
    regalg.combine("xor", "a", "b")  # type: ignore[arg-type]
    regalg.working("a", "subsets")  # type: ignore[arg-type]
    regalg.thompson("a", form="topdown")  # type: ignore[arg-type]
    regalg.simplfy("a")  # type: ignore[attr-defined]
    regalg.is_empty(3)  # type: ignore[arg-type]
    terms.Star(term)  # type: ignore[arg-type]
    _ = regalg.equivalent("a", "b").left  # type: ignore[attr-defined]
