"""The algebra of regular expressions: simplify, compare and convert them, with the working shown.

>>> import regalg
>>> print(regalg.equivalent("(a*b*)*", "(a+b)*"))
equivalent
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from regalg import options as options, terms as terms
    from regalg.api.automata import (
        antimirov as antimirov,
        derivative_dfa as derivative_dfa,
        thompson as thompson,
    )
    from regalg.api.combine import combine as combine
    from regalg.api.compare import (
        equivalent as equivalent,
        is_disjoint as is_disjoint,
        is_empty as is_empty,
        is_subset as is_subset,
    )
    from regalg.api.explain import explain as explain
    from regalg.api.grammar import grammar as grammar
    from regalg.api.library import Language as Language, read as read
    from regalg.api.patterns.cost import Cost as Cost, NearFix as NearFix, cost as cost
    from regalg.api.patterns.port import Port as Port, port as port
    from regalg.api.patterns.same_matches import MatchVerdict as MatchVerdict
    from regalg.api.patterns.schemas import (
        SchemaPattern as SchemaPattern,
        SchemaPort as SchemaPort,
        port_schema as port_schema,
    )
    from regalg.api.proof_steps import ProofStep as ProofStep
    from regalg.api.prove import Proof as Proof, prove as prove
    from regalg.api.quiz import grade_quiz as grade_quiz
    from regalg.api.regex import (
        arden as arden,
        kleene as kleene,
        state_elimination as state_elimination,
        to_regex as to_regex,
    )
    from regalg.api.saving import draw as draw, save as save
    from regalg.api.simplify import simplify as simplify
    from regalg.api.words import WordList as WordList, words as words
    from regalg.api.working import Working as Working, working as working
    from regalg.automata.automaton import Automaton as Automaton
    from regalg.automata.dfa import DFA as DFA
    from regalg.automata.nfa import NFA as NFA
    from regalg.budget import limits as limits
    from regalg.core.charset import CharSet as CharSet
    from regalg.core.terms import Regex as Regex
    from regalg.decisions.questions import Verdict as Verdict
    from regalg.errors import (
        LimitError as LimitError,
        ParseError as ParseError,
        RegalgError as RegalgError,
        UnsupportedError as UnsupportedError,
    )
    from regalg.files.loading import load as load
    from regalg.grading.grading import Grade as Grade, Report as Report, grade as grade
    from regalg.linting.findings import Finding as Finding, LintReport as LintReport, Omission as Omission
    from regalg.linting.linter import lint as lint
    from regalg.notations.expression import Expression as Expression
    from regalg.notations.reading import parse as parse, read_alphabet as read_alphabet
    from regalg.patterns.cost.growth import SlowText as SlowText
    from regalg.playground.site import write_playground as write_playground
    from regalg.scanning.scanner import (
        Conflicts as Conflicts,
        Overlap as Overlap,
        Scanner as Scanner,
        Token as Token,
        TokenRule as TokenRule,
    )

# Names load when first used, so that a program pays at start-up only for what it runs.
_NAMES_BY_MODULE = {
    "api.automata": "antimirov derivative_dfa thompson",
    "api.combine": "combine",
    "api.compare": "equivalent is_disjoint is_empty is_subset",
    "api.explain": "explain",
    "api.grammar": "grammar",
    "api.library": "Language read",
    "api.quiz": "grade_quiz",
    "api.patterns.cost": "Cost NearFix cost",
    "api.patterns.port": "Port port",
    "api.patterns.schemas": "SchemaPattern SchemaPort port_schema",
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
    "scanning.scanner": "Conflicts Overlap Scanner Token TokenRule",
}
__all__ = sorted(["options", "terms", *" ".join(_NAMES_BY_MODULE.values()).split()])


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
