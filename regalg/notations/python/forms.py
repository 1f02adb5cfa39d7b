"""Forms: the structure of a Python pattern, with the length that it takes to write.

A term forgets the order of alternatives and has no assertions. A form keeps both, and applies no law.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from enum import Enum, IntEnum, auto
from typing import NamedTuple

import attrs

from regalg.budget import check_output
from regalg.core.charset import CharSet


class Mark(NamedTuple):
    """Text that reads no character, such as `$`. It has its meaning under the `re` flags `flags`."""

    text: str
    flags: int = 0


Atom = CharSet | Mark

FAIL = Mark("(?!)")
END = Mark(r"\Z")


class Kind(Enum):
    ATOM = auto()
    SEQUENCE = auto()
    CHOICE = auto()
    REPEAT = auto()
    LOOK = auto()


class Slot(IntEnum):
    """Where a form stands. It needs a group in any slot above its own `binding`."""

    ALTERNATIVE = 0
    FACTOR = 1
    REPEATED = 2


@attrs.frozen(eq=False, repr=False)
class Form:
    """`length` leaves out the group around the form and any flags. `opening` is a lookaround's `(?=`."""

    kind: Kind
    length: int
    binding: Slot
    parts: tuple[Form, ...] = ()
    atom: Atom | None = None
    low: int = 1
    high: int | None = 1
    opening: str = ""

    @property
    def body(self) -> Form:
        return self.parts[0]

    @property
    def factors(self) -> tuple[Form, ...]:
        return self.parts if self.kind is Kind.SEQUENCE else (self,)

    @property
    def alternatives(self) -> tuple[Form, ...]:
        return self.parts if self.kind is Kind.CHOICE else (self,)

    @property
    def slot_of_parts(self) -> Slot:
        if self.kind is Kind.SEQUENCE:
            return Slot.FACTOR
        return Slot.REPEATED if self.kind is Kind.REPEAT else Slot.ALTERNATIVE

    def length_in(self, slot: Slot) -> int:
        return self.length + 2 if slot > self.binding else self.length


NOTHING = Form(Kind.SEQUENCE, 0, Slot.FACTOR)


def parts_of(form: Form) -> Sequence[Form]:
    return form.parts


def quantifier(low: int, high: int | None) -> str:
    if high is None:
        return "*+"[low] if low < 2 else f"{{{low},}}"
    if low == high:
        return f"{{{low}}}"
    return "?" if high == 1 else f"{{{low},{high}}}"


class Forms:
    """Makes the forms of one operation, so that equal forms are one object."""

    def __init__(self, atom_length: Callable[[Atom], int]) -> None:
        self._atom_length = atom_length
        self._made: dict[object, Form] = {}

    def atom(self, atom: Atom) -> Form:
        if atom not in self._made:
            # `re` refuses to repeat a bare anchor.
            is_anchor = isinstance(atom, Mark) and not atom.text.startswith("(")
            binding = Slot.FACTOR if is_anchor else Slot.REPEATED
            self._made[atom] = Form(Kind.ATOM, self._atom_length(atom), binding, atom=atom)
        return self._made[atom]

    def sequence(self, parts: Iterable[Form]) -> Form:
        flat = tuple([factor for part in parts for factor in part.factors])
        if len(flat) < 2:
            return flat[0] if flat else NOTHING
        key = (Kind.SEQUENCE, flat)
        if key not in self._made:
            length = sum([part.length_in(Slot.FACTOR) for part in flat])
            check_output(length, "the pattern")
            self._made[key] = Form(Kind.SEQUENCE, length, Slot.FACTOR, flat)
        return self._made[key]

    def choice(self, parts: Iterable[Form]) -> Form:
        flat = tuple([alternative for part in parts for alternative in part.alternatives])
        if len(flat) < 2:
            return flat[0] if flat else self.atom(FAIL)
        key = (Kind.CHOICE, flat)
        if key not in self._made:
            length = sum([part.length for part in flat]) + len(flat) - 1
            check_output(length, "the pattern")
            self._made[key] = Form(Kind.CHOICE, length, Slot.ALTERNATIVE, flat)
        return self._made[key]

    def repeat(self, body: Form, low: int, high: int | None) -> Form:
        if high == 0 or low == high == 1:
            return body if high else NOTHING
        key = (body, low, high)
        if key not in self._made:
            length = body.length_in(Slot.REPEATED) + len(quantifier(low, high))
            # A second quantifier would make the first lazy or possessive, so a repeat binds like a factor.
            self._made[key] = Form(Kind.REPEAT, length, Slot.FACTOR, (body,), low=low, high=high)
        return self._made[key]

    def look(self, opening: str, body: Form) -> Form:
        if opening == "(?!" and body is NOTHING:
            return self.atom(FAIL)
        key = (opening, body)
        if key not in self._made:
            length = len(opening) + body.length + 1
            self._made[key] = Form(Kind.LOOK, length, Slot.REPEATED, (body,), opening=opening)
        return self._made[key]

    def rebuild(self, form: Form, parts: Sequence[Form]) -> Form:
        """The operator of `form`, which may come from another maker, on other parts."""
        match form.kind:
            case Kind.SEQUENCE:
                return self.sequence(parts)
            case Kind.CHOICE:
                return self.choice(parts)
            case Kind.REPEAT:
                return self.repeat(parts[0], form.low, form.high)
            case Kind.LOOK:
                return self.look(form.opening, parts[0])
        assert form.atom is not None
        return self.atom(form.atom)
