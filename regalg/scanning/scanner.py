"""Splitting text into tokens by longest match, and then by the order of the rules."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from regalg.errors import ParseError
from regalg.files.decoding import FilePath, naming, read_text
from regalg.notes import OnNote, sent_to
from regalg.scanning.conflicts import Conflicts, find_conflicts
from regalg.scanning.longest_match import Splitter
from regalg.scanning.table import minimal_table, run_together
from regalg.scanning.token_rules import TokenRule, check_names, make_rule, read_rules


class Token(NamedTuple):
    """`token` names the rule. Lines and columns count characters, from 1."""

    token: str
    text: str
    line: int
    column: int


class Scanner:
    r"""A scanner for (name, Python pattern) rules. Tokens named in `skip` are matched but not given out.

    `dfa` is the minimal DFA, and `state_tokens` has the token of each of its states, or None.

    >>> scanner = Scanner([("IF", "if"), ("NAME", "[a-z]+"), ("SPACE", r"\s+")], skip=["SPACE"])
    >>> [(token.token, token.text, token.column) for token in scanner.scan("if iffy")]
    [('IF', 'if', 1), ('NAME', 'iffy', 4)]
    """

    def __init__(
        self,
        rules: Iterable[tuple[str, str | re.Pattern[str]] | TokenRule] | Mapping[str, str | re.Pattern[str]],
        *,
        skip: Iterable[str] = (),
        flags: int = 0,
        on_note: OnNote | None = None,
    ) -> None:
        given = rules.items() if isinstance(rules, Mapping) else rules
        with sent_to(on_note):
            self.rules = tuple(
                rule if isinstance(rule, TokenRule) else make_rule(rule[0], rule[1], number, flags)
                for number, rule in enumerate(given, 1)
            )
        self.skip = _names(skip)
        check_names(self.rules, self.skip)
        self._product = run_together(self.rules)
        self.dfa, self.state_tokens = minimal_table(self.rules, self._product)
        self._splitter = Splitter(self.dfa, self.state_tokens)

    @staticmethod
    def load(
        path: FilePath,
        *,
        skip: Iterable[str] = (),
        flags: int = 0,
        encoding: str | None = None,
        on_note: OnNote | None = None,
    ) -> Scanner:
        """The scanner for a file with one rule a line, `NAME pattern`."""
        with sent_to(on_note):
            text = read_text(path, encoding=encoding)
            with naming(path):
                rules, skipped = read_rules(text, flags)
                return Scanner(rules, skip=[*skipped, *_names(skip)])

    @cached_property
    def conflicts(self) -> Conflicts:
        """The `overlaps` between rules, and the rules that `never_win` or `match_empty`."""
        return find_conflicts(self.rules, self._product)

    def scan(self, text: str) -> Iterator[Token]:
        """The tokens, in time linear in the text. Raises `ParseError` where no rule matches."""
        skipped, size = frozenset(self.skip), len(text)
        start = line = line_start = 0
        line_end = -1
        # Calling a named tuple's class would take a fifth of the whole time.
        make = tuple.__new__
        for batch in self._splitter.token_ends(text):
            for name, end in batch:
                if name not in skipped:
                    while start > line_end:
                        line, line_start = line + 1, line_end + 1
                        line_end = found if (found := text.find("\n", line_start)) >= 0 else size
                    yield make(Token, (name, text[start:end], line, start - line_start + 1))
                start = end
        if start < size:
            raise ParseError(f"no rule matches the text that starts with {text[start]!r}", text, start)


def _names(names: Iterable[str]) -> Sequence[str]:
    return (names,) if isinstance(names, str) else tuple(names)
