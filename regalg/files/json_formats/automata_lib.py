"""The arguments of automata-lib's `DFA` and `NFA`, saved as JSON."""

from __future__ import annotations

from typing import Any

from regalg.automata.nfa import NFA
from regalg.core.charset import CharSet
from regalg.errors import ParseError
from regalg.files.labels import is_epsilon
from regalg.notes import note

# automata-lib's own key is first, and the others are what people write for it.
_KEYS = {
    "states": ("states",),
    "alphabet": ("input_symbols", "alphabet", "symbols"),
    "start": ("initial_state", "initial_states", "start_state", "start_states", "initial", "start"),
    "accept": ("final_states", "accept_states", "accepting_states", "finals", "final", "accept"),
}


def read_automata_lib(content: dict[str, Any]) -> NFA:
    """`transitions` maps a state and a symbol to a state, or to a list of states. The symbol "" is ε."""
    parts = {role: _part(content, keys) for role, keys in _KEYS.items()}
    for role in ("states", "start", "accept"):
        if parts[role] is None:
            raise ParseError(f'the key "{_KEYS[role][0]}" is missing')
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
                (source, label, target) for target in strings([] if targets is None else targets, place)
            ]
    letters = filter(None, alphabet or ())
    return NFA.build(parts["states"] or (), parts["start"] or (), parts["accept"] or (), transitions, letters)


def _part(content: dict[str, Any], keys: tuple[str, ...]) -> list[str] | None:
    return next((strings(content[key], f'"{key}"') for key in keys if key in content), None)


def strings(value: object, place: str) -> list[str]:
    """A JSON list of strings, where one string stands for a list of one."""
    items = [value] if isinstance(value, str) else value
    if not (isinstance(items, list) and all(isinstance(item, str) for item in items)):
        raise ParseError(f"{place} must be a list of strings")
    return items
