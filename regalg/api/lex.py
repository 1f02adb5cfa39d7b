"""A scanner's table, and the conflicts among its rules."""

from collections.abc import Iterable, Iterator

import attrs

from regalg.api.answers import JSON, Answer
from regalg.api.operands import ReadOptions
from regalg.automata.dfa import DFA
from regalg.files.json_format import to_json
from regalg.notations.registry import PYTHON
from regalg.notations.typed_words import describe_word
from regalg.scanning.scanner import Scanner, Token, TokenRule


@attrs.frozen
class ScannerTable(Answer):
    """The JSON has the conflicts too."""

    scanner: Scanner

    @property
    def subject(self) -> DFA:
        return self.scanner.dfa

    def text(self) -> str:
        return str(self.scanner.dfa)

    def data(self) -> JSON:
        dfa, conflicts = self.scanner.dfa, self.scanner.conflicts
        tokens = zip(dfa.states, self.scanner.state_tokens, strict=True)
        return {
            **to_json(dfa),
            "tokens": {state: token for state, token in tokens if token is not None},
            "overlaps": [
                {"rules": [found.first.name, found.second.name], "witness": found.witness}
                for found in conflicts.overlaps
            ],
            "never_win": [rule.name for rule in conflicts.never_win],
            "match_empty": [rule.name for rule in conflicts.match_empty],
        }


def conflict_lines(scanner: Scanner) -> Iterator[str]:
    def named(rule: TokenRule) -> str:
        return f"{rule.name} (line {rule.number})"

    conflicts = scanner.conflicts
    for found in conflicts.overlaps:
        witness = describe_word(found.witness, PYTHON)
        yield f"overlap: {named(found.first)} and {named(found.second)} both match {witness}"
    for rule in conflicts.never_win:
        rivals = [found.first.name for found in conflicts.overlaps if found.second is rule and found.witness]
        reason = f"loses every match to {', '.join(rivals)}" if rivals else "matches no text"
        yield f"never wins: {named(rule)} {reason}"
    for rule in conflicts.match_empty:
        yield f"empty: {named(rule)} matches the empty word, which is never a token"
    if not (conflicts.overlaps or conflicts.never_win or conflicts.match_empty):
        yield "no conflicts"


def lex_answer(path: str, options: ReadOptions, skip: Iterable[str]) -> ScannerTable:
    scanner = Scanner.load(path, skip=skip, flags=options.flags, encoding=options.encoding)
    return ScannerTable(scanner, notation=PYTHON)


def tokens_in(scanner: Scanner, text: str) -> Iterator[Token]:
    """Rules with no place for a carriage return were written for plain line feeds, and get those."""
    if not any(map(scanner.dfa.matches, ("\r", "\r\n"))):
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return scanner.scan(text)
