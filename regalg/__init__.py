"""The algebra of regular expressions: simplify, compare and convert them, with the working shown.

>>> import regalg
>>> bool(regalg.equivalent(regalg.parse("(a*b*)*"), regalg.parse("(a+b)*")))
True
"""

from importlib import import_module
from typing import TYPE_CHECKING

# Names load when first used, so that a command pays only for what it runs.
_HOMES = {
    "DFA": "automata.dfa",
    "NFA": "automata.nfa",
    "LimitError": "errors",
    "ParseError": "errors",
    "RegalgError": "errors",
    "Regex": "core.terms",
    "UnsupportedError": "errors",
    "Verdict": "decisions.questions",
    "antimirov": "automata.antimirov",
    "kleene": "conversion.kleene",
    "load": "files.loading",
    "save": "files.saving",
    "simplify": "simplification.simplifier",
    "state_elimination": "conversion.elimination",
    "thompson": "conversion.constructions",
    "to_regex": "conversion.best",
    "draw": "files.saving",
    "grade": "jobs.grading",
    "derivative_dfa": "automata.brzozowski",
    "equivalent": "decisions.questions",
    "is_disjoint": "decisions.questions",
    "is_empty": "decisions.questions",
    "is_subset": "decisions.questions",
    "limits": "budget",
    "parse": "notations.reading",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'regalg' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"regalg.{_HOMES[name]}"), name)
        return value
