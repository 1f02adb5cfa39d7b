"""Settling what each doubtful sign means, in passes over a text's tokens.

`Settlement` has the passes in their order. The two with most to weigh follow it: the signs that may stand in
for others, and the + that may repeat.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from string import digits
from typing import NamedTuple

import attrs

from regalg.errors import ParseError
from regalg.notations.informal.guesses import Guess, KnownLetters, Odds
from regalg.notations.informal.markup import has_bracketed_union

_OPENERS = frozenset({"_OPEN", "_OPEN_SQUARE", "_OPEN_BRACE", "_OPEN_SET"})
_CLOSERS = frozenset({"_CLOSE", "_CLOSE_SQUARE", "_CLOSE_BRACE", "_CLOSE_SET"})
_UNIONS = frozenset({"_UNION", "_FOR_UNION"})
_STARS = frozenset({"_STAR", "_FOR_STAR"})
_EPSILON_OR_EMPTY = frozenset({"_EPSILON", "_FOR_EPSILON", "_EMPTY", "_FOR_EMPTY"})
_ATOMS = _EPSILON_OR_EMPTY | {"_SIGMA", "_FOR_SIGMA", "LETTER", "ESCAPE", "CLASS"}
_STARTS = _ATOMS | _OPENERS | {"_COMPLEMENT"}
_ENDS = _ATOMS | _CLOSERS | _STARS | {"_PLUS", "_OPTIONAL", "POWER", "BRACED_NUMBERS"}
_PUNCTUATION = {
    "{": "_OPEN_BRACE",
    "}": "_CLOSE_BRACE",
    "[": "_OPEN_SQUARE",
    "]": "_CLOSE_SQUARE",
    ",": "_UNION",
}
_EDGE = "edge"
_PLAIN_SET = re.compile(r"\{\s*\w+\s*(?:,\s*\w+\s*)+\\?\}")


@attrs.define(eq=False, repr=False)
class Sign:
    """One token. `kind` is a terminal of the grammar, and changes as its meaning is settled."""

    kind: str
    text: str
    start: int
    before: Sign = attrs.field(init=False)
    after: Sign = attrs.field(init=False)
    has_space_before: bool = False
    # The bracket that it stands directly inside.
    bracket: Sign | None = None

    @property
    def starts_operand(self) -> bool:
        return self.kind in _STARTS

    @property
    def ends_operand(self) -> bool:
        return self.kind in _ENDS

    @property
    def is_spaced(self) -> bool:
        return self.has_space_before and self.after.has_space_before

    @property
    def is_infix(self) -> bool:
        """Whether it stands between two operands, of which the first may end in a + that repeats."""
        return (self.before.ends_operand or self.before.text == "+") and self.after.starts_operand

    @property
    def is_alternative(self) -> bool:
        """Whether it is the whole of one side of a union."""
        kinds = self.before.kind, self.after.kind
        is_bounded = kinds[0] in _UNIONS | _OPENERS | {_EDGE} and kinds[1] in _UNIONS | _CLOSERS | {_EDGE}
        return is_bounded and not _UNIONS.isdisjoint(kinds)

    @property
    def touches_letter(self) -> bool:
        is_after_one = self.before.kind == "LETTER" and not self.has_space_before
        return is_after_one or (self.after.kind == "LETTER" and not self.after.has_space_before)

    @property
    def is_list_of_letters(self) -> bool:
        """Whether it is like `[ab]`, which could be a class or a group."""
        return self.kind == "CLASS" and self.text[1:-1].isalnum()

    def spelt_out(self) -> Iterator[Sign]:
        """A sign for each character. All are letters, except the punctuation of a set or class."""
        punctuation = _PUNCTUATION if self.kind in ("BRACED_NUMBERS", "CLASS") else {}
        for start, char in enumerate(self.text, self.start):
            if not char.isspace():
                yield Sign(punctuation.get(char, "LETTER"), char, start)


def linked(signs: Iterable[Sign], text: str) -> list[Sign]:
    """The signs, each told of its neighbours and its bracket."""
    chain = [Sign(_EDGE, "", 0), *signs, Sign(_EDGE, "", len(text))]
    brackets: list[Sign] = []
    for before, sign in pairwise(chain):
        before.after, sign.before = sign, before
        sign.has_space_before = any(map(str.isspace, text[before.start + len(before.text) : sign.start]))
        if sign.kind in _CLOSERS and brackets:
            brackets.pop()
        sign.bracket = brackets[-1] if brackets else None
        if sign.kind in _OPENERS:
            brackets.append(sign)
    return chain[1:-1]


class Settlement:
    """Afterwards, `signs` are as the parser should see them, and `guesses` tell what was guessed."""

    def __init__(self, signs: Iterable[Sign], text: str, known: KnownLetters) -> None:
        self.signs = linked(signs, text)
        self.guesses: list[Guess] = []
        self._text = text
        self._known = known
        self._settle_braces()
        self._settle_square_brackets()
        self._settle_lone_operators()
        self._settle_stand_ins()
        self._settle_leftovers()
        self.guesses += _settle_pluses(self.signs)
        self._fill_empty_alternatives()

    def _settle_braces(self) -> None:
        """Numbers in braces are a count after an operand, unless they list symbols as a set would."""
        in_sets = {at for found in _PLAIN_SET.finditer(self._text) for at in range(*found.span())}
        for sign in self.signs:
            if sign.text == "," and sign.start in in_sets:
                sign.kind = "_UNION"
        numbers = [sign for sign in self.signs if sign.kind == "BRACED_NUMBERS"]
        sets = {sign for sign in numbers if not sign.before.ends_operand}
        guessed = [
            sign
            for sign in numbers
            if sign not in sets
            and re.fullmatch(r"\{\s*[01]+\s*(?:,\s*[01]+\s*)?\}", sign.text)
            and (sets or sign.before.kind in _STARS or sign.after.kind in _STARS)
        ]
        self.guesses += [Guess(sign.text, "a set", Odds.CERTAIN if sets else Odds.LIKELY) for sign in guessed]
        self._spell_out({*sets, *guessed})

    def _settle_square_brackets(self) -> None:
        """Where one pair of square brackets groups, so does a pair that holds only letters."""
        if not any(sign.kind == "_OPEN_SQUARE" for sign in self.signs):
            return
        inside = [sign for sign in self.signs if sign.bracket and sign.bracket.kind == "_OPEN_SQUARE"]
        is_no_class = any(
            sign.kind in _OPENERS or sign.kind == "_EPSILON" or (sign.text == "+" and sign.is_infix)
            for sign in inside
        )
        if is_no_class or self._known.is_whole:
            odds = Odds.CERTAIN
        else:
            odds = Odds.LIKELY if any(sign.text in "|*" for sign in inside) else Odds.POSSIBLE
        self.guesses.append(Guess("[", "a bracket that groups", odds))
        self._spell_out({sign for sign in self.signs if sign.is_list_of_letters})

    def _settle_lone_operators(self) -> None:
        """An operator with nothing to work on, as in `a+∧` or `(^+a)`, is the nearest key to Λ or ε."""
        signs: list[Sign] = []
        for sign in self.signs:
            if sign.kind == "_PLUS" and sign.text[-1] == "+" and not sign.before.ends_operand:
                signs.append(Sign("_FOR_EPSILON", "^", sign.start))
                sign.kind, sign.text, sign.start = "_UNION", "+", sign.start + len(sign.text) - 1
            elif sign.text in ("∧", "&") and sign.is_alternative:
                sign.kind = "_FOR_EPSILON"
            signs.append(sign)
        self.signs = linked(signs, self._text)

    def _settle_stand_ins(self) -> None:
        """A sign has one meaning throughout: in `(a U b)*U` both are letters, as the last is no union."""
        for kind, meaning in _MEANINGS.items():
            uses = defaultdict(list)
            for sign in self.signs:
                if sign.kind == kind:
                    uses[sign.text].append(sign)
            if not uses:
                continue
            surroundings = _Surroundings.of(self.signs, self._text, self._known)
            letters: set[Sign] = set()
            for text, signs in uses.items():
                odds = _odds_of(signs, surroundings)
                if odds is None:
                    letters.update(signs)
                else:
                    self.guesses.append(Guess(text, meaning, odds))
            self._spell_out(letters)

    def _settle_leftovers(self) -> None:
        """Dots and dollars that stood in for nothing."""
        leftovers = [s for s in self.signs if s.kind == "LETTER" and not self._known.spell(s.text)]
        for sign in leftovers:
            if sign.text == "." and not sign.is_alternative:
                message = "this dot joins nothing: any symbol is written Σ, and the letter is written \\."
                raise ParseError(message, self._text, sign.start)
        dollars = [sign for sign in leftovers if sign.text == "$"]
        if len(dollars) % 2:
            raise ParseError(
                "this $ has no partner; the letter is written \\$", self._text, dollars[-1].start
            )
        if dollars:
            self.signs = linked((sign for sign in self.signs if sign.text != "$"), self._text)

    def _fill_empty_alternatives(self) -> None:
        signs = []
        for sign in self.signs:
            if sign.text == "|" and sign.before.kind in _OPENERS:
                signs.append(Sign("_EPSILON", "", sign.start))
            signs.append(sign)
            if sign.text == "|" and sign.after.kind in _CLOSERS:
                signs.append(Sign("_EPSILON", "", sign.start))
        if len(signs) > len(self.signs):
            self.guesses.append(Guess("|", "a union with ε where one side is empty", Odds.POSSIBLE))
        self.signs = signs

    def _spell_out(self, chosen: Collection[Sign]) -> None:
        if chosen:
            parts = (sign.spelt_out() if sign in chosen else (sign,) for sign in self.signs)
            self.signs = linked((sign for part in parts for sign in part), self._text)


# Stand-ins: whether a sign such as `U`, `.` or `e` stands for one that is hard to type, and how sure that is.
# The evidence is where the sign stands, and which letters are about. Each rule returns None for a letter.

_OPERATORS = {"_FOR_UNION": "union", "_FOR_INTERSECTION": "intersection", "_FOR_DOT": "concatenation"}
# In the order of settling. Whether `e` is a whole alternative depends on whether `U` is a union.
_MEANINGS = {**_OPERATORS, "_FOR_STAR": "a star", "_FOR_EMPTY": "∅", "_FOR_SIGMA": "Σ", "_FOR_EPSILON": "ε"}

_STRUCTURE = _STARS | _OPENERS | {"_UNION"}


class _Surroundings(NamedTuple):
    """The rest of the text. `letters` are those that are sure, and `kinds` are the terminals that occur."""

    letters: frozenset[str]
    kinds: frozenset[str]
    spellings: frozenset[str]
    has_bracketed_union: bool
    known: KnownLetters

    @staticmethod
    def of(signs: Sequence[Sign], text: str, known: KnownLetters) -> _Surroundings:
        return _Surroundings(
            frozenset(sign.text for sign in signs if sign.kind == "LETTER"),
            frozenset(sign.kind for sign in signs),
            frozenset(sign.text for sign in signs),
            has_bracketed_union(text),
            known,
        )

    @property
    def has_operator(self) -> bool:
        return not self.kinds.isdisjoint(_STRUCTURE)

    def has_only_digits(self, besides: str = "") -> bool:
        return self.letters <= {*digits, *besides}


def _odds_of(uses: Sequence[Sign], around: _Surroundings) -> Odds | None:
    """The odds for one sign, from all its `uses` in a text."""
    sign = uses[0].text
    if around.known.spell(sign):
        return None
    if uses[0].kind in _OPERATORS:
        if not all(use.is_infix for use in uses):
            return None
        if sign in ("||", "&&"):
            return Odds.POSSIBLE
        if around.known.is_whole or len(sign) > 1 or not sign.isascii() or all(u.is_spaced for u in uses):
            return Odds.CERTAIN
    elif sign not in "$^":
        if around.known.is_whole:
            return Odds.CERTAIN
        if not sign.isascii():
            # Ф is a letter among other Cyrillic ones.
            is_at_home = any(letter.isalpha() and letter > "\u03ff" for letter in around.letters)
            return None if is_at_home else Odds.CERTAIN
        if len(sign) > 1:
            return Odds.CERTAIN if around.letters or "_EPSILON" in around.kinds else Odds.LIKELY
        if "_EPSILON" in around.kinds:
            # Whoever can type ε needs no stand-in for it.
            return None
    return _RULES[sign](uses, around) if sign in _RULES else None


def _capital_u(uses: Sequence[Sign], around: _Surroundings) -> Odds | None:
    is_unlike_the_letters = not any(map(str.isupper, around.letters))
    is_sure = is_unlike_the_letters and (around.has_operator or around.has_only_digits())
    return Odds.CERTAIN if is_sure else Odds.LIKELY


def _small_u(uses: Sequence[Sign], around: _Surroundings) -> Odds | None:
    if not around.has_only_digits(besides="abc"):
        return None
    if not around.has_operator:
        return Odds.POSSIBLE
    return Odds.CERTAIN if around.has_only_digits() else Odds.LIKELY


def _dot(uses: Sequence[Sign], around: _Surroundings) -> Odds | None:
    if around.has_bracketed_union or any(use.after.kind in ("_OPEN_BRACE", "_OPEN_SET") for use in uses):
        return Odds.CERTAIN
    is_number = around.has_only_digits() and not around.has_operator
    return Odds.POSSIBLE if is_number else Odds.LIKELY


def _separator(uses: Sequence[Sign], around: _Surroundings) -> Odds | None:
    """A slash or a comma, which is a letter in lists and dates, as in `a(,a)*` and `1/2`."""
    is_bracketed = all(use.bracket for use in uses)
    if not around.spellings.isdisjoint("+|∪"):
        return Odds.LIKELY if is_bracketed else Odds.POSSIBLE
    # In [a,b] it may be a member of a class.
    if is_bracketed and not around.kinds.isdisjoint(_STARS) and "[" not in around.spellings:
        return Odds.CERTAIN
    return Odds.POSSIBLE if around.has_only_digits() and not around.has_operator else Odds.LIKELY


def _letter_e(uses: Sequence[Sign], around: _Surroundings) -> Odds | None:
    if uses[0].text.swapcase() in around.spellings:
        return None
    if around.letters and around.has_only_digits() and all(use.is_alternative for use in uses):
        return Odds.CERTAIN
    if around.has_only_digits(besides="ab"):
        is_likely = any(
            use.before.kind in _UNIONS or use.after.kind in _UNIONS for use in uses
        ) or not around.kinds.isdisjoint(_STARS)
        return Odds.LIKELY if is_likely else Odds.POSSIBLE
    if around.has_only_digits(besides="abc") or around.letters <= set("xyz"):
        return Odds.LIKELY if all(use.is_alternative for use in uses) else Odds.POSSIBLE
    # It is a letter in a run of the alphabet, among vowels, and in a word.
    letters = set(map(str.lower, around.letters))
    is_in_company = set("df") <= letters or set("abcd") <= letters or not letters.isdisjoint("io")
    return None if is_in_company or any(use.touches_letter for use in uses) else Odds.POSSIBLE


def _mark(uses: Sequence[Sign], around: _Surroundings) -> Odds | None:
    """JFLAP's `!`, and `@`."""
    if not all(use.is_alternative for use in uses):
        return (
            Odds.POSSIBLE if uses[0].text == "!" and not any(u.after.starts_operand for u in uses) else None
        )
    is_beside_plus = all("+" in (use.before.text, use.after.text) for use in uses)
    return Odds.CERTAIN if uses[0].text == "!" and is_beside_plus else Odds.LIKELY


def _anchor(uses: Sequence[Sign], around: _Surroundings) -> Odds | None:
    """`$` and `^`, which are at home in patterns such as `a+$` and `(^|a)b`."""
    is_dollar = uses[0].text == "$"
    if is_dollar and len(around.spellings) > 1 and not any(use.is_alternative for use in uses):
        return None
    if around.known.is_whole:
        return Odds.CERTAIN if any("+" in (use.before.text, use.after.text) for use in uses) else Odds.LIKELY
    for use in uses:
        goes_on = use.after.kind in _CLOSERS and use.after.after.starts_operand
        if use.before.text == "+" and (goes_on or not is_dollar):
            return Odds.CERTAIN
    return Odds.LIKELY if any(use.bracket for use in uses) else Odds.POSSIBLE


_RULES: dict[str, Callable[[Sequence[Sign], _Surroundings], Odds | None]] = {
    "U": _capital_u,
    "u": _small_u,
    ".": _dot,
    **dict.fromkeys("/,", _separator),
    **dict.fromkeys("eE", _letter_e),
    **dict.fromkeys("!@", _mark),
    **dict.fromkeys("$^", _anchor),
}


def _settle_pluses(signs: list[Sign]) -> list[Guess]:
    """Mark each + that repeats. It does so in four cases:

    - nothing follows that it could join, as in `(0+1)+`;
    - it leans left where other unions do not, as in `(01)+ (1 + 00)`;
    - it is in a row of repeats, as in `a+b+`;
    - it follows a bracket, and the text has another sign for union, as in `(a|b)+c`.
    """
    pluses = [sign for sign in signs if (sign.kind, sign.text) == ("_UNION", "+")]
    dangling = {s for s in pluses if not s.after.starts_operand and s.before.ends_operand}
    unions = {sign for sign in pluses if sign not in dangling and _is_plainly_union(sign)}
    has_other_sign = any(sign.kind in _UNIONS and sign.text not in "+," for sign in signs)
    is_spacing_meant = has_other_sign or bool(dangling) or any(sign.is_spaced for sign in unions)
    has_tight_plus = any(not sign.after.has_space_before for sign in pluses)
    rows_of_repeats = {sign.bracket for sign in dangling} - {sign.bracket for sign in unions}

    def repeats(sign: Sign) -> bool:
        if sign in unions or not sign.before.ends_operand:
            return False
        return (
            (is_spacing_meant and sign.after.has_space_before)
            or (has_tight_plus and sign.after.has_space_before and sign.before.kind in _CLOSERS)
            or sign.bracket in rows_of_repeats
            or (has_other_sign and not unions and sign.before.kind in _CLOSERS)
        )

    repeating = dangling | set(filter(repeats, pluses))
    for sign in repeating:
        sign.kind = "_PLUS"
    if not repeating:
        return []
    if not dangling:
        odds = Odds.LIKELY if any(sign.before.kind in _CLOSERS for sign in repeating) else Odds.POSSIBLE
    # Python reads every + as a repeat, which is the same thing unless one of them is a union.
    elif any(sign.is_spaced or not sign.has_space_before for sign in unions):
        odds = Odds.CERTAIN
    else:
        odds = Odds.LIKELY if len(repeating) < len(pluses) else Odds.POSSIBLE
    return [Guess("+", "a repeat" if len(repeating) == len(pluses) else "both union and repeat", odds)]


def _is_plainly_union(plus: Sign) -> bool:
    is_after_repeat = plus.before.kind in _STARS or plus.before.text == "+"
    is_beside_constant = not _EPSILON_OR_EMPTY.isdisjoint([plus.before.kind, plus.after.kind])
    return plus.has_space_before or is_after_repeat or is_beside_constant
