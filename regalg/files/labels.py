"""How the files spell a letter or a set of letters."""

from __future__ import annotations

import re

from regalg.core.charset import ALL_CHARS, CharSet
from regalg.notations.textbook.letters import plain_class, plain_letter, read_class, read_letter
from regalg.notes import note

EPSILON_LETTERS = frozenset("εϵɛ𝜀𝜖λ𝜆Λ∈∊")
QUOTES = ("''", '""', "‘’", "“”", "`'")
ESCAPE = r"\\(?:x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)"
CLASS = r"\[(?:\\.|[^\]\\])++\]"
# What is left of a category, as in [\w\-]-[a-z].
DIFFERENCE = rf"(?=\[\\[dswDSW]){CLASS}-{CLASS}"
_EPSILON_WORDS = re.compile(r"\\?(?:(?:var)?epsilon|eps|lambda)|\\e|\(\)", re.IGNORECASE)
# What a table's reader, or a spreadsheet, would take for something other than a letter.
_SPECIAL = EPSILON_LETTERS | frozenset("\\[]{}\"',;|#*∗>→⇒↔←-+=@")
_TYPED_RANGE = re.compile(r"(\w) ?(?:[-–…]|\.\.\.?) ?(\w)")
_ONE_LABEL = re.compile(rf"""{DIFFERENCE}|{CLASS}|{_TYPED_RANGE.pattern}|\\\w+|\\?.|'.'|".\"""")
_BETWEEN_COMMAS = re.compile(rf"""(?:{CLASS}|',' ?|"," ?|[^,])++""")
_OUTPUT_OR_STACK = re.compile(r"\S ?(?:[/→;:]|->) ?\S")


def spell_label(chars: CharSet) -> str:
    """A letter, an escape or a class. It holds no white space, and cannot begin a formula."""
    if chars.letter is not None:
        return plain_letter(chars.letter, _SPECIAL)
    return r"[\x00-\U0010ffff]" if chars == ALL_CHARS else plain_class(chars)


def is_epsilon(text: str) -> bool:
    return text in EPSILON_LETTERS or _EPSILON_WORDS.fullmatch(text) is not None


def read_label(text: str) -> CharSet:
    """The characters of a letter, an escape, a class or a difference. Raises ValueError with the reason."""
    if (len(text) == 1 or text.startswith("\\")) and len(letter := read_letter(text)) == 1:
        return CharSet.single(letter)
    if not (text.startswith("[") and text.endswith("]")):
        raise ValueError(f"{text!r} is neither one character nor a class such as [a-z]")
    if re.fullmatch(DIFFERENCE, text):
        whole, excess = map(read_label, re.findall(CLASS, text))
        chars = whole - excess
    else:
        chars, negated = read_class(text)
        chars = ~chars if negated else chars
    if not chars:
        raise ValueError(f"the class {text} has no character")
    return chars


def unescaped(text: str) -> str:
    """What stands between quotes, with its escapes read."""
    return re.sub(ESCAPE, lambda escape: read_letter(escape[0]), text)


def read_typed_label(text: str) -> CharSet:
    r"""Like `read_label`, but also for `'a'`, `0-9`, `a..z`, `\d` and `␣`, as people spell them."""
    if len(text) > 2 and text[0] + text[-1] in QUOTES:
        return read_label(text[1:-1])
    if (span := _TYPED_RANGE.fullmatch(text)) and span[1] < span[2]:
        return CharSet.between(span[1], span[2])
    if re.fullmatch(r"\\[dswDSW]", text):
        return read_label(f"[{text}]")
    return CharSet.single(" ") if text == "␣" else read_label(text)


def is_name(text: str) -> bool:
    """Whether `text` is a name such as `digit`. Courses spell their words with a to d, and x to z."""
    return len(text) > 1 and text.isalpha() and not set(text.lower()) <= set("abcdxyz")


def split_choices(label: str) -> list[str]:
    """The alternatives on one edge.

    >>> split_choices("a, b"), split_choices("0|1"), split_choices("+,[,;]")
    (['a', 'b'], ['0', '1'], ['+', '[,;]'])
    """
    label = label.strip()
    if len(label) > 2 and label[0] + label[-1] == "{}" and label != "{,}":
        label = label[1:-1]
    choices = []
    for part in _BETWEEN_COMMAS.findall(label) if len(label) > 1 else [label]:
        if _ONE_LABEL.fullmatch(part := part.strip()):
            choices.append(part)
        elif _OUTPUT_OR_STACK.search(part):
            raise ValueError(
                f"the label {label!r} has an output, a stack or a tape, which a finite automaton lacks; "
                "write a choice of letters as a,b"
            )
        else:
            choices += filter(None, re.split(r"\s+(?:or|U)\s+|[|+∪\s]", part))
    return choices or [label]


def read_word(text: str) -> list[CharSet]:
    """The letters of one alternative on an edge; none for ε. Raises ValueError with the reason."""
    if is_epsilon(text) or text in ('""', "''"):
        return []
    if is_name(text):
        raise ValueError(
            f"the label {text!r} is a name, but a symbol is one character or a class such as [0-9]"
        )
    if len(text) > 1 and text.isalnum():
        note("the label{s} {items} {is} read letter by letter, since a symbol is one character", repr(text))
        return [CharSet.single(letter) for letter in text]
    return [read_typed_label(text)]
