"""The algebra of regular expressions: simplify, compare and convert them, with the working shown.

>>> import regalg
>>> print(regalg.equivalent("(a*b*)*", "(a+b)*"))
equivalent
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from regalg import options, terms
    from regalg.api.automata import antimirov, derivative_dfa, thompson
    from regalg.api.combine import combine
    from regalg.api.compare import equivalent, is_disjoint, is_empty, is_subset
    from regalg.api.explain import explain
    from regalg.api.grammar import grammar
    from regalg.api.library import Language, read
    from regalg.api.patterns.cost import Cost, cost
    from regalg.api.patterns.same_matches import MatchVerdict
    from regalg.api.proof_steps import ProofStep
    from regalg.api.prove import Proof, prove
    from regalg.api.quiz import grade_quiz
    from regalg.api.regex import arden, kleene, state_elimination, to_regex
    from regalg.api.saving import draw, save
    from regalg.api.simplify import simplify
    from regalg.api.words import WordList, words
    from regalg.api.working import Working, working
    from regalg.automata.automaton import Automaton
    from regalg.automata.dfa import DFA
    from regalg.automata.nfa import NFA
    from regalg.budget import limits
    from regalg.core.charset import CharSet
    from regalg.core.terms import Regex
    from regalg.decisions.questions import Verdict
    from regalg.errors import LimitError, ParseError, RegalgError, UnsupportedError
    from regalg.files.loading import load
    from regalg.grading.grading import Grade, Report, grade
    from regalg.linting.findings import Finding, LintReport, Omission
    from regalg.linting.linter import lint
    from regalg.notations.expression import Expression
    from regalg.notations.reading import parse, read_alphabet
    from regalg.patterns.cost.growth import SlowText
    from regalg.playground.site import write_playground
    from regalg.scanning.scanner import Conflicts, Overlap, Scanner, Token
    from regalg.scanning.token_rules import TokenRule

__all__ = [
    "DFA",
    "NFA",
    "Automaton",
    "CharSet",
    "Conflicts",
    "Cost",
    "Expression",
    "Finding",
    "Grade",
    "Language",
    "LimitError",
    "LintReport",
    "MatchVerdict",
    "Omission",
    "Overlap",
    "ParseError",
    "Proof",
    "ProofStep",
    "RegalgError",
    "Regex",
    "Report",
    "Scanner",
    "SlowText",
    "Token",
    "TokenRule",
    "UnsupportedError",
    "Verdict",
    "WordList",
    "Working",
    "antimirov",
    "arden",
    "combine",
    "cost",
    "derivative_dfa",
    "draw",
    "equivalent",
    "explain",
    "grade",
    "grade_quiz",
    "grammar",
    "is_disjoint",
    "is_empty",
    "is_subset",
    "kleene",
    "limits",
    "lint",
    "load",
    "options",
    "parse",
    "prove",
    "read",
    "read_alphabet",
    "save",
    "simplify",
    "state_elimination",
    "terms",
    "thompson",
    "to_regex",
    "words",
    "working",
    "write_playground",
]

# Names load when first used, so that a program pays at start-up only for what it runs.
_NAMES_BY_MODULE = {
    "api.automata": "antimirov derivative_dfa thompson",
    "api.combine": "combine",
    "api.compare": "equivalent is_disjoint is_empty is_subset",
    "api.explain": "explain",
    "api.grammar": "grammar",
    "api.library": "Language read",
    "api.quiz": "grade_quiz",
    "api.patterns.cost": "Cost cost",
    "api.patterns.same_matches": "MatchVerdict",
    "api.proof_steps": "ProofStep",
    "api.prove": "Proof prove",
    "api.regex": "arden kleene state_elimination to_regex",
    "api.saving": "draw save",
    "api.simplify": "simplify",
    "api.words": "WordList words",
    "api.working": "Working working",
    "automata.automaton": "Automaton",
    "automata.dfa": "DFA",
    "automata.nfa": "NFA",
    "budget": "limits",
    "core.charset": "CharSet",
    "core.terms": "Regex",
    "decisions.questions": "Verdict",
    "errors": "LimitError ParseError RegalgError UnsupportedError",
    "files.loading": "load",
    "grading.grading": "Grade Report grade",
    "linting.findings": "Finding LintReport Omission",
    "linting.linter": "lint",
    "notations.expression": "Expression",
    "notations.reading": "parse read_alphabet",
    "patterns.cost.growth": "SlowText",
    "playground.site": "write_playground",
    "scanning.scanner": "Conflicts Overlap Scanner Token",
    "scanning.token_rules": "TokenRule",
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


# Hidden from type checkers, which would otherwise accept any misspelt name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version("regalg")
        if name in ("options", "terms"):
            return import_module(f"regalg.{name}")
        for module, names in _NAMES_BY_MODULE.items():
            if name in names.split():
                value = globals()[name] = getattr(import_module(f"regalg.{module}"), name)
                return value
        raise AttributeError(f"module 'regalg' has no attribute {name!r}")
