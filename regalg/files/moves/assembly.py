"""From a list of moves, and what the text declares, to an automaton."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from regalg.automata.nfa import NFA
from regalg.core.charset import CharSet
from regalg.errors import ParseError
from regalg.files.automaton_draft import AutomatonDraft
from regalg.files.documents.declarations import Declarations, declared_letters, plain_name
from regalg.files.documents.lines import at_line
from regalg.files.labels import is_epsilon, read_word, split_choices
from regalg.files.tables.markers import read_head
from regalg.notes import note

# What people type for ε where the keyboard has none.
_STAND_INS = frozenset("eE^$#&_-∧")


class WrittenMove(NamedTuple):
    """The states are as spelt, and may carry the marks of a table. An empty label is ε."""

    line: int
    source: str
    label: str
    targets: Sequence[str]


def assemble(moves: Sequence[WrittenMove], declared: Declarations) -> NFA:
    heads = [read_head(state) for move in moves for state in (move.source, *move.targets)]
    start, accept = (list(declared[role].members) if role in declared else [] for role in ("start", "accept"))
    start += [plain_name(head.spelling) for head in heads if head.is_start]
    accept += [plain_name(head.spelling) for head in heads if head.is_accepting]
    if not start:
        raise ParseError(
            "the automaton has no start state: add a line such as start = q0, or mark one with ->"
        )
    if not accept and "accept" not in declared:
        note("no state is accepting, so the automaton accepts nothing; add a line such as F = {q1}")
    is_listed = "states" in declared
    draft = AutomatonDraft(
        declared["states"].members if is_listed else (plain_name(head.spelling) for head in heads)
    )
    known = set(draft.names)

    def state(spelling: str) -> str:
        name = plain_name(read_head(spelling).spelling)
        if name not in known:
            where = f"listed on line {declared['states'].line}" if is_listed else "that the moves name"
            raise ValueError(f"{name!r} is not among the states {where}")
        return name

    for role in filter(declared.__contains__, ("start", "accept")):
        with at_line(declared[role].line):
            for name in declared[role].members:
                state(name)
    alphabet = declared_letters(declared)
    words = read_edge_labels([(move.line, move.label) for move in moves], alphabet)
    for move in moves:
        with at_line(move.line):
            for word in words[move.label]:
                for target in move.targets:
                    draft.connect(state(move.source), word, state(target))
    return draft.finish(start, accept, alphabet)


def read_edge_labels(
    labels: Sequence[tuple[int, str]], alphabet: Sequence[CharSet]
) -> dict[str, list[list[CharSet]]]:
    """The words of each label, given with its line. `Σ` and `e` depend on the other labels."""
    letters = CharSet.union_of(alphabet)
    choices: dict[str, list[str]] = {}
    words: dict[str, list[CharSet]] = {"": []}
    for line, label in labels:
        if label in choices:
            continue
        with at_line(line):
            choices[label] = split_choices(label)
            for choice in choices[label]:
                if choice in _STAND_INS and letters and choice not in letters:
                    note("the label{s} {items} {is} not in the alphabet, and {is} read as ε", repr(choice))
                    words[choice] = []
                elif choice not in ("", "Σ", "∑"):
                    words[choice] = read_word(choice)
                    if letters and not all(chars <= letters for chars in words[choice]):
                        raise ValueError(f"a move reads {choice!r}, which is not in the alphabet")
    if "e" in words and not (letters or "d" in words or any(map(is_epsilon, words))):
        note("the label e is read as the letter e; for an ε move write ε or eps")
    everything = letters or CharSet.union_of(chars for word in words.values() for chars in word)
    for line, label in labels:
        if not letters and {"Σ", "∑"} & {*choices[label]}:
            if not everything:
                raise ParseError(f"line {line}: a move reads Σ, but no line says what its letters are")
            note("Σ is read as any letter that another move reads")
    return {label: [words.get(part, [everything]) for part in parts] for label, parts in choices.items()}
