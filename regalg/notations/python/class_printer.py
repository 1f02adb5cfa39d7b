"""A set of characters as one atom of a Python pattern."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations

from regalg.core.categories import cased_chars, category, ignoring_case
from regalg.core.charset import ALL_CHARS, CODE_POINTS, CharSet
from regalg.notations.python.characters import bracketed, chars_of
from regalg.notations.python.flags import ASCII, IGNORECASE, VERBOSE

Span = tuple[int, int]

_NAMED_CONTROLS = {"\a": r"\a", "\t": r"\t", "\n": r"\n", "\v": r"\v", "\f": r"\f", "\r": r"\r"}
_SPECIAL = frozenset(".^$*+?{}[]()|\\")
_SPECIAL_IN_CLASS = frozenset("]-\\")
# Hangul fillers and the empty Braille cell count as printable, but show nothing.
_BLANK_LETTERS = "\u115f\u1160\u2800\u3164\uffa0"
_ALPHANUMERIC = (CharSet.between("a", "z"), CharSet.between("A", "Z"), CharSet.between("0", "9"))
_OTHERS = ~CharSet.union_of(_ALPHANUMERIC)
# A range such as `+-9` hides its members, so it must save this many characters.
_WORTH_AN_ODD_RANGE = 4
# A way to write a class is spelled only if it has at most twice the fewest bounds, and so many more.
_SPARE_BOUNDS = 8
# Every Unicode category has more bounds than this beyond ASCII, so a simpler set needs no tables.
_FEWEST_BOUNDS_OF_A_CATEGORY = 8
_LAST = chr(CODE_POINTS - 1)
# A set without this member of a category cannot hold the category.
_TELLTALES = {"w": "_", "W": _LAST, "d": "0", "D": _LAST, "s": "\v", "S": _LAST}
# The only ASCII letters with a case outside ASCII: İ, ı, the Kelvin sign and ſ.
_WITH_FOREIGN_CASES = CharSet.of("IKSiks")
# Versions of `re` differ on the case of these characters in a class.
_UNSAFE_WHEN_FOLDED = CharSet((0x10000, 0x1F000))


def class_text(chars: CharSet) -> str:
    r"""The shortest readable atom that matches one character of `chars`, with no flags.

    >>> print(class_text(CharSet.of("^~-")), class_text(~category("d") & category("w")))
    [~^-] [^\W\d]
    """
    text = spell_class(chars, 0)
    assert text is not None
    return text


@lru_cache(maxsize=1024)
def spell_class(chars: CharSet, flags: int) -> str | None:
    """The same under the `re` flags `flags`. None if they ignore case and the set does not."""
    if chars == chars_of(".", flags):
        return "."
    if chars == ALL_CHARS or not chars:
        return r"[\s\S]" if chars else r"[^\s\S]"
    if (letter := chars.letter) and not flags & IGNORECASE:
        return _literal(letter, flags)
    options = [
        (len(rest.bounds), names, members, rest, negated)
        for negated, members in ((False, chars), (True, ~chars))
        for names, rest in _with_categories(members, flags)
    ]
    # Spelling is slow, and neither hundreds of ranges nor one to the end of Unicode can beat a few.
    options = [option for option in options if _LAST not in option[3] or "\0" not in option[3]]
    most = 2 * min(option[0] for option in options) + _SPARE_BOUNDS
    texts = [_atom(*option[1:], flags) for option in options if option[0] <= most]
    return min(filter(None, texts), key=len, default=None)


def is_ascii_class(chars: CharSet) -> bool:
    """Whether the set has either all or none of the characters beyond ASCII."""
    return _foreign_bounds(chars) == 0


def _foreign_bounds(chars: CharSet) -> int:
    return bisect_left(chars.bounds, CODE_POINTS) - bisect_left(chars.bounds, 129)


def _with_categories(members: CharSet, flags: int) -> Iterator[tuple[str, CharSet]]:
    """Each choice of categories within `members`, by their letters, with the members that they leave."""
    yield "", members
    ascii_only = bool(flags & ASCII)
    if ascii_only or _foreign_bounds(members) >= _FEWEST_BOUNDS_OF_A_CATEGORY:
        likely = [name for name, telltale in _TELLTALES.items() if telltale in members]
        names = [name for name in likely if not category(name, ascii_only) - members]
        for count in (1, 2):
            for chosen in combinations(names, count):
                rest = members
                for name in chosen:
                    rest &= category(name.swapcase(), ascii_only)
                yield "".join(chosen), rest


def _atom(names: str, members: CharSet, rest: CharSet, negated: bool, flags: int) -> str | None:
    """The categories `names` and the characters `rest`, which together are `members`."""
    if not rest and len(names) == 1:
        return "\\" + (names.swapcase() if negated else names)
    if flags & IGNORECASE:
        spans = _folded_spans(rest, members, bool(flags & ASCII))
        if spans is None:
            return None
    else:
        spans = _spans(rest, members)
    if not names and not negated and len(spans) == 1 and spans[0][0] == spans[0][1]:
        return _literal(chr(spans[0][0]), flags)
    items = ["\\" + name for name in names] + _items(spans)
    if not negated and items[0][0] in "^[":
        # First in a class these two are special.
        safe = next((item for item in items if item[0] not in "^["), None)
        if safe is None:
            items[0] = "\\" + items[0]
        else:
            items.insert(0, items.pop(items.index(safe)))
    return bracketed(items, negated)


def _folded_spans(needed: CharSet, members: CharSet, ascii_only: bool) -> list[Span] | None:
    """Ranges that cover `needed` and stay within `members` when case is ignored."""
    if needed & _UNSAFE_WHEN_FOLDED:
        return None
    if not ascii_only and needed.bounds[-1:] <= (128,) and is_ascii_class(members):
        if needed & _WITH_FOREIGN_CASES:
            return None
        ascii_only = True
    if ignoring_case(needed, ascii_only) - members:
        return None
    cased = cased_chars(ascii_only)
    kept = []
    covered: set[str] = set()
    for letter in sorted(needed & cased, key=lambda letter: letter != letter.upper().lower()):
        if letter not in covered:
            kept.append(letter)
            covered.update(ignoring_case(CharSet.single(letter), ascii_only))
    # A range may run over other members, but not over one whose other case is no member.
    allowed = members - ignoring_case(cased - members, ascii_only) - _UNSAFE_WHEN_FOLDED
    return _spans(needed - cased | CharSet.of(kept), allowed)


def _spans(needed: CharSet, allowed: CharSet) -> list[Span]:
    """Ranges that cover `needed` and stay within `allowed`."""
    if needed is allowed and needed.bounds[0] > 127:
        return needed.ranges()
    spans: list[Span] = []
    for first, last in allowed.ranges() if needed else ():
        inside = needed & CharSet((first, last + 1))
        if not inside:
            continue
        whole = (inside.bounds[0], inside.bounds[-1] - 1)
        if whole[0] == whole[1]:
            spans.append(whole)
            continue
        pieces = [span for block in (*_ALPHANUMERIC, _OTHERS) for span in (inside & block).ranges()]
        saved = sum(map(len, _items(pieces))) - len(_range(*whole))
        spans += [whole] if saved >= _WORTH_AN_ODD_RANGE or (saved > 0 and whole[0] > 127) else pieces
    return spans


def _items(spans: list[Span]) -> list[str]:
    return [
        _range(first, last) if first < last else "-" if first == ord("-") else _member(chr(first))
        for first, last in listing_order(spans)
    ]


def listing_order(spans: list[Span]) -> list[Span]:
    """The members as people order them: a-z, A-Z, 0-9, `_`, the rest, and last a bare hyphen."""
    singles = [
        piece
        for first, last in spans
        for piece in (
            [(code, code) for code in range(first, last + 1)] if _is_listed(first, last) else [(first, last)]
        )
    ]
    return sorted(singles, key=_place)


def _is_listed(first: int, last: int) -> bool:
    """Whether a few characters read better one by one than as a range."""
    is_punctuation = ord(" ") <= first <= ord("~") and not chr(first).isalnum()
    return last - first < (4 if is_punctuation else 2)


def _place(span: Span) -> tuple[int, int]:
    first, last = map(chr, span)
    for rank, block in enumerate(_ALPHANUMERIC):
        if first in block and last in block:
            return rank, span[0]
    return {"__": 3, "--": 5}.get(first + last, 4), span[0]


def _range(first: int, last: int) -> str:
    return f"{_member(chr(first))}-{_member(chr(last))}"


def _member(letter: str) -> str:
    return "\\" + letter if letter in _SPECIAL_IN_CLASS else _visible(letter)


def _literal(letter: str, flags: int) -> str:
    is_special = letter in _SPECIAL or (flags & VERBOSE and letter in " #")
    return "\\" + letter if is_special else _visible(letter)


def _visible(letter: str) -> str:
    """The character itself, or an escape if it would not show or would merge with its neighbour."""
    if letter.isascii():
        return letter if letter.isprintable() else _NAMED_CONTROLS.get(letter, f"\\x{ord(letter):02x}")
    import unicodedata

    is_hidden = not letter.isprintable() or unicodedata.category(letter)[0] == "M" or letter in _BLANK_LETTERS
    return ascii(letter)[1:-1] if is_hidden else letter
