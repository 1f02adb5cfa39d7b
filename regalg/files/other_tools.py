"""Recognising the formats of other tools, so that a refusal can say what the file is."""

from __future__ import annotations

import re
from collections.abc import Collection

from regalg.errors import ParseError, UnsupportedError

_ADVICE = "it reads JFLAP, DOT, tables, five-tuples, grammars and its own JSON"
# A format shows in its first characters. Searching all of a table of 20,000 rows takes 23 ms, and these 2 ms.
_SAMPLE = 20_000

# Each pattern is matched at the start of a line.
_TEXTS = {
    "a TikZ picture": r".*\\begin\{tikzpicture\}|\\node *\[ *state",
    "a Mermaid diagram": r"stateDiagram(?:-v2)?\s*$|(?:flowchart|graph) +(?:LR|RL|TD|TB|BT);?\s*$",
    "a PlantUML diagram": r"@startuml",
    "a file of Mata": r"@NFA-(?:explicit|bits|intervals)",
    "a file of FAdo or VATA": r"@(?:DFA|NFA|GFA|Transducer)\b",
    "a file of Grail": r"\(START\) *\|-",
    "an ω-automaton in the HOA format": r"HOA: *v\d",
    "a never claim of Spin": r"never *\{",
    "a file of Timbuk": r"Ops(?: +\S+:\d+)+\s*$",
    "a Büchi automaton in the BA format": r"[^,\s]+, ?\[[^]\n]*\]->\[[^]\n]*\]\s*$",
    "a file of Noam's FSM simulator": r"#states\s*\n(?:.*\n)*?#transitions\s*$",
    "the printed form of dk.brics.automaton": r"state \d+ \[(?:accept|reject)\]:",
    "a transition system in the Aldebaran format": r"des *\(\d+, *\d+, *\d+\)\s*$",
    "a Turing machine of turingmachine.io": r"blank: *\S",
    "an ANTLR grammar": r"(?:lexer |parser )?grammar \w+;",
    "a file of lex or yacc": r"%%\s*$",
    "Python source; save automata-lib's arguments as JSON": r"from \S+ import |.*[DN]FA\(\s*states *=",
    "an RTF document; save it as plain text": r"\{\\rtf",
    "an automaton in YAML": r"transitions: *\n +(?:- *\w+: |\w+: *(?:\n +\S+: |\{))",
}
# OpenFst's text has a row for each arc, and ends in a final state on its own.
_OPENFST = re.compile(r"(?:\d+[ \t]+\d+(?:[ \t]+\S+){1,3} *\r?\n)+(?:\d+(?:[ \t]+[\d.]+)?(?: *\r?\n|\Z))+")
_XML_ROOTS = {
    "scxml": "a statechart in SCXML",
    "graphml": "a graph in GraphML",
    "gexf": "a graph in GEXF",
    "svg": "an SVG picture",
    "mxfile": "a drawing of draw.io",
    "mxGraphModel": "a drawing of draw.io",
    "nta": "a timed automaton of UPPAAL",
    "fsmxml": "a file of Vaucanson or Awali",
}
# The keys that a JSON object has.
_OBJECTS = {
    "a pushdown automaton of automata-lib": {"stack_symbols"},
    "a Turing machine of automata-lib": {"tape_symbols"},
    "a GNFA of automata-lib": {"input_symbols", "final_state"},
    "a drawing of Evan Wallace's FSM designer": {"nodes", "links"},
    "a file of Automaton Simulator": {"type", "states", "bulkTests"},
    "a file of Automatarium": {"projectType"},
    "a file of FLACI": {"automaton", "type"},
    "a file of PySimpleAutomata": {"alphabet", "accepting_states"},
    "a statechart of XState": {"id", "initial", "states"},
    "a Jupyter notebook": {"nbformat"},
}


class UnknownFormatError(ParseError):
    """The text has no sign of any format."""


def refuse_text(text: str) -> None:
    sample = text[:_SAMPLE].replace("\r\n", "\n")
    for what, pattern in _TEXTS.items():
        if re.search(rf"^[ \t]*+(?:{pattern})", sample, re.MULTILINE):
            raise _refusal(what)
    if _OPENFST.fullmatch(sample.strip()):
        raise _refusal("a machine in the text format of AT&T and OpenFst")


def refuse_xml(root: str) -> None:
    if root in _XML_ROOTS:
        raise _refusal(_XML_ROOTS[root])


def refuse_json(keys: Collection[str]) -> None:
    for what, needed in _OBJECTS.items():
        if needed.issubset(keys):
            raise _refusal(what)


def _refusal(what: str) -> UnsupportedError:
    kind, _, advice = what.partition("; ")
    return UnsupportedError(f"this is {kind}, which regalg does not read; {advice or _ADVICE}")
