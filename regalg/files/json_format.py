"""Automata as JSON: regalg's own format, and the arguments of automata-lib's `DFA` and `NFA`."""

from __future__ import annotations

import json
from functools import cache
from typing import Any

from regalg.automata.automaton import Automaton
from regalg.automata.nfa import NFA
from regalg.budget import check_output
from regalg.core.charset import CharSet
from regalg.errors import ParseError, UnsupportedError
from regalg.files.labels import EPSILON_LETTERS, is_epsilon, read_label, spell_label
from regalg.files.other_tools import refuse_json
from regalg.notes import note

_VERSION = 1
_REQUIRED = ("states", "start", "accept", "transitions")
_KEYS = ", ".join(f'"{key}"' for key in _REQUIRED)


def to_json(automaton: Automaton) -> dict[str, Any]:
    """The JSON object. A label is "" for ε, one character, or a class such as "[a-z]"."""

    @cache
    def spelt(label: CharSet | None) -> str:
        return "" if label is None else label.letter or spell_label(label)

    names = automaton.states
    return {
        "version": _VERSION,
        "alphabet": [spelt(chars) for chars in automaton.classes],
        "states": list(names),
        "start": list(automaton.start),
        "accept": list(automaton.accept),
        "transitions": [
            [names[source], spelt(label), names[target]]
            for source, edges in enumerate(automaton.edges)
            for label, target in edges
        ],
    }


def format_json(automaton: Automaton) -> str:
    """The text of a file: a line for each key and for each transition."""
    dump = json.JSONEncoder(ensure_ascii=False).encode
    content = to_json(automaton)
    transitions = content.pop("transitions")
    check_output(sum(len(label) for _, label, _ in transitions), "the file")
    lines = "".join(f'  "{key}": {dump(value)},\n' for key, value in content.items())
    moves = ",".join(f"\n    {dump(transition)}" for transition in transitions)
    return f'{{\n{lines}  "transitions": [{moves}\n  ]\n}}\n'


def read_json(text: str) -> NFA:
    """regalg's own format, or automata-lib's."""
    content = _parse(text)
    if isinstance(content.get("transitions"), dict):
        refuse_json(content.keys() - {"alphabet", "id"})
        return _read_automata_lib(content)
    if not {*_REQUIRED} <= content.keys():
        refuse_json(content)
    _check_version_and_keys(content)
    states, start, accept = (_strings(content[key], f'"{key}"') for key in _REQUIRED[:3])
    label = cache(_label)
    listed = content.get("alphabet")
    alphabet = [label(symbol) for symbol in _strings(listed or [], '"alphabet"') if symbol]
    if not isinstance(content["transitions"], list):
        raise ParseError('"transitions" must be a list')
    transitions: list[tuple[str, str | CharSet, str]] = []
    for number, entry in enumerate(content["transitions"], 1):
        if not (isinstance(entry, list) and len(entry) == 3 and all(isinstance(part, str) for part in entry)):
            raise ParseError(f"transition {number} must be three strings: [source, label, target]")
        source, symbol, target = entry
        if listed is None and symbol in EPSILON_LETTERS:
            note('the label{s} {items} {is} read as a letter; an ε move has the label ""', f'"{symbol}"')
        transitions.append((source, symbol and label(symbol), target))
    if listed:
        everything = CharSet.union_of(alphabet)
        for symbol in dict.fromkeys(symbol for _, symbol, _ in content["transitions"]):
            if symbol and not label(symbol) <= everything:
                hint = '; an ε move has the label ""' if symbol in EPSILON_LETTERS else ""
                raise ParseError(f'a transition reads {symbol!r}, which is not in "alphabet"{hint}')
    return NFA.build(states, start, accept, transitions, alphabet)


def _parse(text: str) -> dict[str, Any]:
    try:
        # People number their states and letters, so whole numbers are read as their digits.
        content = json.loads(text, parse_int=str, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise ParseError(f"line {error.lineno}, column {error.colno}: this is not JSON: {cause}") from None
    except RecursionError:
        raise ParseError("the JSON nests too deeply to be an automaton") from None
    if not isinstance(content, dict):
        raise ParseError(f"an automaton is a JSON object with the keys {_KEYS}")
    return content


def _check_version_and_keys(content: dict[str, Any]) -> None:
    version = content.get("version")
    if version not in (None, str(_VERSION), float(_VERSION)):
        if not isinstance(version, str | float):
            raise ParseError('"version" must be a number')
        raise UnsupportedError(f"the format has version {version}, and this regalg reads version {_VERSION}")
    for key in _REQUIRED:
        if key not in content:
            raise ParseError(f'the key "{key}" is missing; an automaton has {_KEYS}')


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for key, value in pairs:
        if key in content:
            raise ParseError(f"the key {json.dumps(key)} occurs twice")
        content[key] = value
    return content


def _label(symbol: str) -> CharSet:
    try:
        return read_label(symbol)
    except ValueError as error:
        raise ParseError(
            f"the label {error}" if str(error).startswith(repr(symbol)) else str(error)
        ) from None


# automata-lib's own key is first, and the others are what people write for it.
_AUTOMATA_LIB_KEYS = {
    "states": ("states",),
    "alphabet": ("input_symbols", "alphabet", "symbols"),
    "start": ("initial_state", "initial_states", "start_state", "start_states", "initial", "start"),
    "accept": ("final_states", "accept_states", "accepting_states", "finals", "final", "accept"),
}


def _read_automata_lib(content: dict[str, Any]) -> NFA:
    """`transitions` maps a state and a symbol to a state, or to a list of states. The symbol "" is ε."""
    parts = {role: _part(content, keys) for role, keys in _AUTOMATA_LIB_KEYS.items()}
    for role in ("states", "start", "accept"):
        if parts[role] is None:
            raise ParseError(f'the key "{_AUTOMATA_LIB_KEYS[role][0]}" is missing')
    alphabet = parts["alphabet"]
    transitions: list[tuple[str, str | CharSet, str]] = []
    for source, row in content["transitions"].items():
        if not isinstance(row, dict):
            raise ParseError(f"the transitions of {source!r} must be an object, with a key for each symbol")
        for symbol, targets in row.items():
            label = symbol
            if is_epsilon(symbol) and symbol not in (alphabet or ()):
                note('the symbol{s} {items} {is} read as ε, which automata-lib writes ""', repr(symbol))
                label = ""
            elif is_epsilon(symbol):
                note(
                    'the symbol {items} is in the alphabet, so it is read as a letter; ε is ""', repr(symbol)
                )
            elif symbol and alphabet is not None and symbol not in alphabet:
                raise ParseError(f"{source!r} has a transition on {symbol!r}, which is not an input symbol")
            place = f"the transition of {source!r} on {symbol!r}"
            transitions += [
                (source, label, target) for target in _strings([] if targets is None else targets, place)
            ]
    letters = filter(None, alphabet or ())
    return NFA.build(parts["states"] or (), parts["start"] or (), parts["accept"] or (), transitions, letters)


def _part(content: dict[str, Any], keys: tuple[str, ...]) -> list[str] | None:
    return next((_strings(content[key], f'"{key}"') for key in keys if key in content), None)


def _strings(value: object, place: str) -> list[str]:
    """A JSON list of strings, where one string stands for a list of one."""
    items = [value] if isinstance(value, str) else value
    if not (isinstance(items, list) and all(isinstance(item, str) for item in items)):
        raise ParseError(f"{place} must be a list of strings")
    return items
