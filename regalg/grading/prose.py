"""Telling an expression from text that merely parses as one, as nearly any sentence does."""

import re
from difflib import get_close_matches
from itertools import pairwise

from regalg.automata.automaton import Automaton
from regalg.core.charset import CharSet
from regalg.notations.expression import Expression, symbols_of
from regalg.notations.informal.likelihood import is_surely_a_pattern

# A student who keeps to one of these has the wrong alphabet at worst.
_USUAL_ALPHABETS = ("abcdxyz", "ABCD", "XYZ", "pqr", "0123")
_MOST_SLIPS = 2
# More letters than this spell words by chance.
_LARGEST_ALPHABET = 6
_ESCAPE_OR_CLASS = re.compile(r"\\.|\[(?:\\.|[^\]\\])++\]|\(\?(?:P?<\w+>|[a-z<]*[:=!)])|\{[\d, ]++\}")
_OPERATOR = re.compile(r"[*∗+⁺|∪&~^$\0]|(?<=\w)U(?=\w)")
_LINE_BREAK = re.compile(r"[^\s(+|∪][^\S\n]*\n\s*[^\s)+|∪]")
# A label, an item's number, or quotes or slashes round the whole.
_FRAME = re.compile(r"""\w+[:=]|\d+\. |[\w.(]*(["'`])(?=.*\1[^"'`\\]*\Z)|/(?=.*/[a-z]*\Z)""")
# Course notation reads these as operators, but they may offer a choice or show a doubt.
_HEDGE = re.compile(r"(?i)\b(?:and|or)\b(?![^()]*+\))|[\s?]\?\Z")
# Some names are expressions in some course: Eva is ε ∨ a.
_NAME = re.compile(r"\A[A-Z][a-z]{2,}\Z")
_PLACEHOLDER = re.compile(r"(?i)tb[acd]|todo|n/a")


def why_not_whole(answer: Expression | Automaton, symbols: CharSet, reference: str) -> str | None:
    """Why an answer may be more than an expression over the exercise's `symbols`, or else None."""
    if not isinstance(answer, Expression):
        letters = symbols_of(answer)
        is_slip = not symbols or len(letters - symbols) <= _MOST_SLIPS or _is_usual(letters)
        return None if is_slip else f"its moves read {(letters - symbols).readable()!r}"
    if _LINE_BREAK.search(answer.text):
        return "no operator joins its lines"
    pieces = _pieces(answer)
    if answer.pattern:
        frame = _FRAME.match(answer.text)
        strange = [frame[0]] if frame and frame[0] not in reference.replace("\\", "") else []
        strange += [run for run in re.findall(r"[^\0-\x7f]+", " ".join(pieces)) if reference.isascii()]
    else:
        letters = CharSet.of("".join(pieces)) & answer.symbols
        strange = _HEDGE.findall(answer.text) + _NAME.findall(answer.text)
        if not _is_usual(letters):
            strange += _beyond_slips(answer, letters, letters - symbols)
    strange += [word for word in _plain(answer) if not _belongs(word, reference)]
    return f"{strange[0].strip()[:30]!r} may be words, or another notation" if strange else None


def is_in_words(reference: Expression, is_guessed: bool) -> bool:
    """Whether a reference is a description. A pattern may match words, so it takes more to show that."""
    if is_guessed and _PLACEHOLDER.fullmatch(reference.text):
        return True
    pieces = _pieces(reference)
    words = [word for word in _plain(reference) if re.search(r"[eiou]|a\w\w", word) or not word.isascii()]
    if not reference.pattern:
        words = [word for word in words if word[1:] and not _is_usual(CharSet.of(word))]
        return bool(words) and (len(pieces) > 1 or (is_guessed and len({*words[0]}) > 4))
    is_formal = is_surely_a_pattern(reference.text) if is_guessed else _OPERATOR.search("".join(pieces))
    return not is_formal and len(words) > (1 if is_guessed else 2)


def _pieces(expression: Expression) -> list[str]:
    """What spaces or a last bracket set apart, with a NUL for each escape, class and count."""
    remark = r"\[([\w']+(?: [\w']+)+)\]" if expression.pattern else r"\[([\w' ]+)\]"
    bare = _ESCAPE_OR_CLASS.sub("\0", re.sub(remark, r" \1", expression.text))
    bare = re.sub(r"(?=\([^\W\d]{3,}\)\Z)", " ", bare)
    return (bare if expression.pattern else re.sub(r"\s*([+|∪])\s*|\s(U)\s", r"\1\2", bare)).split()


def _plain(expression: Expression) -> list[str]:
    """The pieces that have no operator and were read letter by letter, unlike `epsilon` or a label."""
    words = [re.sub("[().?]", "", piece) for piece in _pieces(expression) if not _OPERATOR.search(piece)]
    return [word for word in words if expression.pattern or CharSet.of(word) <= expression.symbols]


def _is_usual(letters: CharSet) -> bool:
    return any(letters <= CharSet.of(alphabet) for alphabet in _USUAL_ALPHABETS)


def _belongs(word: str, reference: str) -> bool:
    """Whether it is spelt from a small alphabet, or is much like a word of the reference."""
    words = re.findall(r"\w+", re.sub(r"\\.|[][()?]", "", reference).casefold())
    is_small = len({*"".join(words)}) <= _LARGEST_ALPHABET or not any(map(str.isalpha, word))
    is_spelt = _is_usual(CharSet.of(word)) or (is_small and set(word) <= set(reference))
    return is_spelt or bool(get_close_matches(word.casefold(), words))


def _beyond_slips(answer: Expression, letters: CharSet, foreign: CharSet) -> list[str]:
    """The pieces with `foreign` letters, unless those are a plain one or two, each among operators."""
    pieces = [piece for piece in _pieces(answer) if any(letter in foreign for letter in piece)]
    is_paired = any(a != b and a in foreign and b in foreign for a, b in pairwise(answer.text))
    is_few = len(foreign) <= _MOST_SLIPS and all(c.isalnum() and c < "\u0400" for c in foreign)
    is_slip = is_few and (foreign == letters or not is_paired) and all(map(_OPERATOR.search, pieces))
    return [] if is_slip else sorted(pieces, key=lambda piece: bool(_OPERATOR.search(piece)))
