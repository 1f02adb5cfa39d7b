"""The text of an atom under given flags."""

from __future__ import annotations

import re
from collections.abc import Mapping

from regalg.core.charset import CODE_POINTS, CharSet
from regalg.notations.python.class_printer import spell_class
from regalg.notations.python.flags import ASCII, DOTALL, IGNORECASE, MULTILINE
from regalg.notations.python.forms import Atom, Forms, Mark

FLAG_LETTERS = {ASCII: "a", IGNORECASE: "i", MULTILINE: "m", DOTALL: "s"}
# The flags that decide what the text of a class means.
CLASS_FLAGS = ASCII | IGNORECASE | DOTALL
CATEGORY = re.compile(r"\\[dswDSW]")

_WITHOUT_MULTILINE = {"^": r"\A", "$": "(?-m:$)"}


class Speller:
    """Spells atoms. `written` has an author's spellings by set and `CLASS_FLAGS`, which win any tie."""

    def __init__(self, written: Mapping[tuple[CharSet, int], str] | None = None) -> None:
        self._written = written or {}
        self._texts: dict[tuple[Atom, int], str | None] = {}

    def __call__(self, atom: Atom, flags: int) -> str | None:
        """None if `flags` ignore case and the atom does not."""
        key = atom, flags
        if key not in self._texts:
            self._texts[key] = _mark(atom, flags) if isinstance(atom, Mark) else self._class(atom, flags)
        return self._texts[key]

    def forms(self, *flag_sets: int) -> Forms:
        """A maker of forms whose atoms are as long as under the best of the `flag_sets`."""

        def length(atom: Atom) -> int:
            lengths = [len(text) for flags in flag_sets if (text := self(atom, flags))]
            return min(lengths) if lengths else len(f"(?-i:{self(atom, flag_sets[0] & ~IGNORECASE)})")

        return Forms(length)

    def _class(self, chars: CharSet, flags: int) -> str | None:
        # Leaving out the flags that make no difference lets more calls share a cached answer.
        ignored = MULTILINE if chars.bounds[-1:] == (CODE_POINTS,) else MULTILINE | DOTALL
        if flags & ignored:
            return self(chars, flags & ~ignored)
        texts = self._written.get((chars, flags & CLASS_FLAGS)), spell_class(chars, flags)
        return min(filter(None, texts), key=len, default=None)


def letters_of(flags: int) -> str:
    return "".join(letter for flag, letter in FLAG_LETTERS.items() if flags & flag)


def _mark(mark: Mark, flags: int) -> str:
    differing = mark.flags ^ flags
    if mark.text in _WITHOUT_MULTILINE and differing & MULTILINE:
        return _WITHOUT_MULTILINE[mark.text] if flags & MULTILINE else f"(?m:{mark.text})"
    if mark.text in (r"\b", r"\B") and differing & ASCII:
        return f"(?{'u' if flags & ASCII else 'a'}:{mark.text})"
    return mark.text
