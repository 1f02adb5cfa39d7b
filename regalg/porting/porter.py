"""Porting one pattern: the pattern as it is, then respelt and rewritten, and then split."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from regalg.budget import at_most_states
from regalg.core.charset import CharSet
from regalg.errors import LimitError, LocatedError, UnsupportedError
from regalg.notations.dialects.classes import Atoms
from regalg.notations.dialects.printer import Spelt, spelt
from regalg.notations.dialects.table import DIALECTS, HTML, JAVASCRIPT, Dialect
from regalg.notations.dialects.texts import SURROGATES, newer_than_python, well_formed
from regalg.notations.python.flags import ASCII, UNICODE
from regalg.options import Same
from regalg.patterns.tree import Kind, Pattern, WrittenPattern, nodes_of
from regalg.porting.lacking import adapted, for_a_search, padded, without_atomic_nodes
from regalg.porting.lookaround import TooLongError
from regalg.porting.proof import LEVELS, Kept, Prover
from regalg.porting.splitting import Parts, splits

# A result is too long to be of use if it has more characters than this, and so many times the source's.
_LONGEST, _MOST_GROWTH = 1_000, 8
# Where a split is allowed, one pattern is still better unless it is this much longer.
_WORTH_A_SPLIT = 1.5
_STATES_FOR_A_GUESS, _MORE_FOR_A_WHOLE = 30_000, 10
_TOO_LONG = "one pattern would be huge"
_TOO_COSTLY = "one pattern would be too large to find or to prove"


class Ported(NamedTuple):
    """If nothing was found, `wanted` is empty and `reason` says why."""

    wanted: tuple[Spelt, ...] = ()
    unwanted: tuple[Spelt, ...] = ()
    kept: Kept = Kept("strings")
    reason: str | None = None

    @property
    def lines(self) -> list[str]:
        return [
            *(f"must match      {each}" for each in self.wanted),
            *(f"must not match  {each}" for each in self.unwanted),
        ]

    @property
    def joined(self) -> str:
        return "".join(each.text for each in (*self.wanted, *self.unwanted))


def absent_between(source: WrittenPattern, targets: Sequence[Dialect]) -> CharSet:
    """The characters that a port is not about. With named sets, those that Python is too old for."""
    families = {dialect.family for dialect in (DIALECTS[source.dialect], *targets)}
    has_names = any(len(node.chars.bounds) > 20 for node in nodes_of(source.root))
    return (
        SURROGATES | newer_than_python()
        if has_names and "python" in families and families != {"python"}
        else SURROGATES
    )


def port_pattern(
    source: WrittenPattern,
    targets: Sequence[Dialect],
    mode: str,
    same: Same = "strings",
    *,
    split: bool = False,
    only_strings: bool = False,
) -> Ported:
    r"""The patterns for a search in all the `targets` that do what the source does under `mode`.

    With `only_strings`, a pattern that accepts the right texts as it is stays so, whatever its matches.

    >>> from regalg.notations.dialects.parser import parse_in
    >>> source = parse_in(DIALECTS["json-schema"], "^(?!-)[a-z-]+$")
    >>> port_pattern(source, [DIALECTS["re2"]], "search").wanted[0].text
    '^[a-z][a-z-]*$'
    """
    porter = _Porter(source, targets, mode)
    may_split = same == "strings" and not porter.is_read_everywhere()
    parted = porter.in_parts() if split and may_split else None
    whole = porter.whole(int(_WORTH_A_SPLIT * len(parted.joined)) if parted else None, only_strings)
    if whole and LEVELS.index(whole.kept.level) < LEVELS.index(same):
        return Ported(kept=whole.kept, reason=f"the best pattern found keeps only the {whole.kept.level}")
    reason = porter.reason
    if not (whole or split) and may_split and porter.in_parts():
        reason += "; --split gives a few short ones"
    elif (
        not (whole or parted)
        and porter.is_too_long
        and mode == "search"
        and "^" not in source.text.replace("[^", "")
    ):
        reason += "; if it is meant for the whole text, pass --mode fullmatch and --split"
    return whole or parted or Ported(reason=reason)


class _Porter:
    def __init__(self, source: WrittenPattern, targets: Sequence[Dialect], mode: str) -> None:
        self._source, self._targets, self._mode = source, targets, mode
        self._absent = absent_between(source, targets)
        self._atoms = Atoms(targets, self._absent, nodes_of(source.root))
        self._prover = Prover(source, mode, targets, self._absent)
        self._longest = max(_LONGEST, _MOST_GROWTH * len(source.text))
        self.reason, self.is_too_long = "no pattern was found that is proved to accept the same texts", False

    def is_read_everywhere(self) -> bool:
        has_lookaround = any(node.kind is Kind.LOOK and node.spelling for node in nodes_of(self._source.root))
        return not has_lookaround or all(target.has_lookaround for target in self._targets)

    def whole(self, longest: int | None, only_strings: bool) -> Ported | None:
        found = []
        with suppress(LocatedError, LimitError), at_most_states(_STATES_FOR_A_GUESS):
            flags = self._source.flags & ~ASCII if self._targets == [JAVASCRIPT] else 0
            if kept := self._prover.kept([unchanged := Spelt(self._source.text, flags)]):
                found.append(Ported((unchanged,), kept=kept))
        if not found or (found[0].kept.level != "groups" and not only_strings):
            guesses = (self._tried(Parts((root,)), longest or self._longest) for root in self._roots())
            found += [each for each in [next(filter(None, guesses), None)] if each]
        return max(found, key=lambda each: LEVELS.index(each.kept.level), default=None)

    def in_parts(self) -> Ported | None:
        reason, guesses = self.reason, (parts for root in self._roots() for parts in splits(root))
        found = next(filter(None, (self._tried(parts, self._longest) for parts in guesses)), None)
        self.reason = reason
        return found

    def _roots(self) -> Iterator[Pattern]:
        source = self._source
        try:
            view = well_formed(source, "strings", [self._mode])
            for root in without_atomic_nodes(for_a_search(view.root, self._mode), self._atoms):
                for node in nodes_of(root):
                    is_lacked = node.kind is Kind.BACKREFERENCE and not all(
                        t.has_lookaround for t in self._targets
                    )
                    if is_lacked or node.kind is Kind.CONDITIONAL:
                        raise UnsupportedError(
                            f"the {node.kind.name.lower()} {node.spelling} cannot be written out"
                        )
                yield root
        except UnsupportedError as error:
            self.reason = error.message

    def _tried(self, parts: Parts, longest: int) -> Ported | None:
        def text_of(root: Pattern, flags: int | None = None) -> Spelt:
            tree = adapted(root, self._atoms, longest)
            found = spelt(padded(tree) if HTML in self._targets else tree, self._atoms, self._source, flags)
            if tree is not root and len(found.text) > longest:
                raise TooLongError
            return found

        try:
            with at_most_states(_STATES_FOR_A_GUESS):
                wanted, unwanted = (tuple(dict.fromkeys(map(text_of, roots))) for roots in parts)
                # JavaScript gets one set of flags for all the parts.
                if len({each.flags for each in wanted + unwanted}) > 1:
                    wanted, unwanted = (tuple(text_of(root, UNICODE) for root in roots) for roots in parts)
            with at_most_states(_STATES_FOR_A_GUESS * (1 if wanted[1:] or unwanted else _MORE_FOR_A_WHOLE)):
                kept = self._prover.kept(wanted, unwanted)
            return kept and Ported(wanted, unwanted, kept)
        except (TooLongError, LimitError) as error:
            if isinstance(error, LimitError) and error.limit == "timeout":
                raise
            self.reason, self.is_too_long = _TOO_COSTLY if isinstance(error, LimitError) else _TOO_LONG, True
        except LocatedError as error:
            self.reason = error.message
        return None
