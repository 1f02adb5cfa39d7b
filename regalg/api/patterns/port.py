"""A pattern for other engines, with what is proved of it."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence

import attrs

from regalg.api.answers import JSON, Answer
from regalg.api.library import PatternSource, patterns_of
from regalg.api.operands import Operands
from regalg.core.traversal import fold
from regalg.core.unicode.properties import version
from regalg.notations.dialects.sizes import MOST_COPIES_IN_RE2, copies_of
from regalg.notations.dialects.table import DIALECTS, HTML, PYTHON, Dialect, letters_of
from regalg.notations.dialects.texts import SURROGATES
from regalg.notes import collected, note
from regalg.options import Mode, PatternSyntax, Same, check_option
from regalg.patterns.tree import Anchor, WrittenPattern, nodes_of, parts_of
from regalg.porting.porter import Ported, absent_between, port_pattern
from regalg.render.steps.matches import describe_difference


@attrs.frozen
class Port(Answer):
    """A text is accepted if a search finds every pattern of `all`, and none of `none`.

    `regex` is the pattern, where there is just one, and `flags` are JavaScript's. It `keeps` the source's
    groups, or only its spans or its strings. If nothing was found, it is false, and `reason` says why.
    """

    regex: str | None
    flags: str
    keeps: Same | None
    all: tuple[str, ...]
    none: tuple[str, ...]
    reason: str | None
    notes: tuple[str, ...]
    _text: str = attrs.field(repr=False, eq=False)

    @property
    def yes(self) -> bool:
        return bool(self.all)

    def __bool__(self) -> bool:
        return self.yes

    def text(self) -> str:
        return self._text

    def data(self) -> JSON:
        return {key: getattr(self, key) for key in ("regex", "flags", "keeps", "all", "none", "reason")}


def port(
    pattern: PatternSource,
    to: PatternSyntax | Iterable[PatternSyntax],
    *,
    syntax: PatternSyntax = "python",
    flags: int | str = 0,
    mode: Mode | None = None,
    same: Same = "strings",
    split: bool = False,
) -> Port:
    r"""The pattern for a search in each engine of `to`, proved to do what it does in `syntax` under `mode`.

    It keeps as much as it can, and `same` is the least that will do. With `split`, the result may be several.

    >>> found = port("^(?!-)[a-z-]+$", ["re2", "rust"], syntax="json-schema")
    >>> found.regex, found.keeps
    ('^[a-z][a-z-]*$', 'groups')
    """
    check_option("same", same, Same)
    check_option("mode", mode or "search", Mode)
    with collected():
        return port_answer(patterns_of([pattern], mode, flags, syntax), to, same=same, split=split)


def dialects_named(names: str | Iterable[str]) -> list[Dialect]:
    listed = names.split(",") if isinstance(names, str) else list(names)
    for name in listed or [""]:
        check_option("to", name, PatternSyntax)
    return [DIALECTS[name] for name in dict.fromkeys(listed)]


def port_answer(operands: Operands, targets: str | Iterable[str], *, same: Same, split: bool) -> Port:
    (source,), options, dialects = operands.patterns, operands.options, dialects_named(targets)
    mode = options.mode if options.is_mode_given or source.dialect == HTML.name else "search"
    found = port_pattern(source, dialects, mode, same, split=split)
    is_whole = len(found.wanted) == 1 and not found.unwanted
    notes = tuple(_notes(source, dialects, found, is_whole)) if found.wanted else ()
    for text in notes:
        note(text)
    return Port(
        found.wanted[0].text if is_whole else None,
        letters_of(found.wanted[0].flags) if found.wanted else "",
        found.kept.level if found.wanted else None,
        tuple(each.text for each in found.wanted),
        tuple(each.text for each in found.unwanted),
        found.reason,
        notes,
        str(found.wanted[0]) if is_whole else "\n".join(found.lines) or f"no port: {found.reason}",
        notation=operands.notation,
    )


def cautions(source: WrittenPattern, targets: Sequence[Dialect], found: Ported) -> Iterable[str]:
    if unseen := [c for c in found.joined if not c.isprintable()]:
        yield f"it holds the character U+{ord(unseen[0]):04X} itself, which --json shows as an escape"
    has_high_count = fold(source.root, parts_of, copies_of) > MOST_COPIES_IN_RE2
    if has_high_count and any(target.family == "re2" for target in targets):
        yield "a count in pieces, as RE2 needs it, is slow; a length is better checked apart, as by maxLength"


def _notes(
    source: WrittenPattern, targets: Sequence[Dialect], found: Ported, is_whole: bool
) -> Iterable[str]:
    level, loss = found.kept
    kept, lost = ("spans", "groups") if level == "spans" else ("texts", "spans")
    if isinstance(loss, str):
        yield f"it matches the same {kept}; whether the {lost} are the same is not known, since {loss}"
    elif loss and is_whole:
        names = "the source", "the port"
        shown = "" if loss.groups_renamed else f": {describe_difference(loss, source, source, names)}"
        yield f"it matches the same {kept}, but not with the same {lost}{shown}"
    if absent_between(source, targets) != SURROGATES:
        yield (
            f"this Python has Unicode {unicodedata.unidata_version}, and other engines are taken to have "
            f"{version()}; the characters that only one has are left out of the proof"
        )
    yield from cautions(source, targets, found)
    written = found.joined
    if source.dialect == PYTHON.name and ("{Nd}" in written or r"\p{L}" in written):
        yield r"Python's \d, \w and \b are Unicode's; if you meant ASCII, --flags a gives a plainer port"
    has_dollar = any(node.assertion is Anchor.LAST_LINE_END for node in nodes_of(source.root))
    if has_dollar and any(r"\n?$" in each.text for each in found.wanted):
        yield r"Python's $ also holds before a last newline; if you do not want \n?, port the pattern with \Z"
