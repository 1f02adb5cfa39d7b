"""The stages that one pattern goes through, and the proof of what comes out."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from regalg.budget import current_limits, under
from regalg.core.charset import CharSet
from regalg.core.terms import Regex
from regalg.core.traversal import reachable
from regalg.core.tree import Node
from regalg.decisions.questions import equivalent
from regalg.errors import ParseError
from regalg.notations.expression import Expression
from regalg.notations.python.flags import ASCII, DOTALL, IGNORECASE, MULTILINE, UNICODE, VERBOSE
from regalg.notations.python.forms import NOTHING, Form, parts_of
from regalg.notations.python.layout import Style, write
from regalg.notations.python.lowering import form_of_term
from regalg.notations.python.printer import write_compilable
from regalg.notations.python.reader import read_pattern
from regalg.notations.python.spelling import Speller
from regalg.simplification.patterns.allowance import Allowance
from regalg.simplification.patterns.context import variants
from regalg.simplification.patterns.ends import is_assertion, without_anchors, without_slack
from regalg.simplification.patterns.languages import Languages
from regalg.simplification.patterns.moves import Move, Outcome
from regalg.simplification.patterns.resynthesis import rebuild
from regalg.simplification.patterns.search import LAWS, LAWS_AND_PROOFS, Search
from regalg.simplification.patterns.source import Source


class Effort(NamedTuple):
    """Work for the moves that need proofs and for rebuilding, and the states that a whole proof may take."""

    proving: int
    rebuilding: int
    states: int
    # How many assertions are tried for being needless.
    assertions: int


EFFORTS = {
    "fast": Effort(15_000, 0, 2_000, 0),
    "normal": Effort(150_000, 100_000, 10_000, 8),
    "max": Effort(3_000_000, 3_000_000, 200_000, 100),
}
# The laws get this much at any effort, so that a long pattern is shortened in linear time.
_LAW_WORK = 100_000
_LAW_WORK_PER_CHARACTER = 12
_DEEPEST_ASSERTION = 8


class Job:
    """One pattern being shortened. `form` is the best so far, and `outcomes` the way to it."""

    def __init__(self, expression: Expression, effort: Effort) -> None:
        self.expression = expression
        self.source = Source(expression.text, int(expression.flags))
        self.style = Style(
            int(expression.flags) & (ASCII | DOTALL | IGNORECASE | MULTILINE | UNICODE | VERBOSE)
        )
        self.spell = Speller(self.source.spellings)
        self._effort = effort
        self._allowance = Allowance()
        # How long a class is depends on the flags, so those come first.
        flags = write(self.source.form(self.spell.forms(self.style.given)), self.spell, self.style).flags
        self.forms = self.spell.forms(*flags)
        self.start = self.form = self.source.form(self.forms)
        self.outcomes: list[Outcome] = []
        self._languages = self._languages_of(self.form)

    def search(self) -> None:
        mode, effort = self.expression.mode, self._effort
        self._move(
            "the mode ties this end of the pattern already", without_anchors(self.forms, self.form, mode)
        )
        self._settle()
        if effort.assertions and _has_assertion(self.form) and self.form.length <= effort.states // 10:
            self._drop_assertions()
            if mode == "fullmatch" and _has_assertion(self.form):
                self._try_the_term()
        self._stage(Search(self._languages, LAWS_AND_PROOFS, rebuild), effort.rebuilding)

    def text(self, form: Form, given: int | None = None) -> str:
        """The form as text, for the pattern's flags or for those `given`."""
        style = self.style if given is None else Style(given)
        with under(current_limits()._replace(deadline=None)):
            return write_compilable(form, self.spell, style).text

    def verified(self, text: str, flags: int) -> Regex | None:
        """A term for the language, if `text` under `flags` has it.

        Where the proof of the whole is too costly, it is enough that the text reads back as `form`, which
        only laws and proved moves have led to.
        """
        try:
            term, is_equal = self._compare(text, flags)
            return term if is_equal or (is_equal is None and self.reads_back(text, flags)) else None
        except ParseError:
            # `re` reckons the width of a lookbehind from its text, so an equal one can be invalid.
            return None

    def reads_back(self, text: str, flags: int) -> bool:
        with under(current_limits()._replace(deadline=None)):
            return Source(text, flags).form(self.forms) is self.form

    def attempt_reading(self, text: str, mode: str) -> Node | None:
        flags = self.expression.flags
        return self._allowance.attempt(self._effort.states, lambda: read_pattern(text, flags, mode).tree)

    def _compare(self, text: str, flags: int, share: int = 1) -> tuple[Regex, bool | None]:
        """The best term known for the language, and whether `text` has it; None if that is not decided."""
        source, states = self.expression, self._effort.states // share

        def decide() -> tuple[Regex, bool]:
            term = read_pattern(text, flags, source.mode).term
            if term is source.term or equivalent(term, source.term):
                return term, True
            # The source's term may have been narrowed to an alphabet, of which its text knows nothing.
            unnarrowed = read_pattern(source.text, source.flags, source.mode).term
            return source.term, unnarrowed is not source.term and bool(equivalent(term, unnarrowed))

        is_affordable = len(text) <= 2 * states and not self._allowance.timed_out
        return (is_affordable and self._allowance.attempt(states, decide)) or (source.term, None)

    def _languages_of(self, form: Form) -> Languages:
        sets = [part.atom for part in reachable([form], parts_of) if isinstance(part.atom, CharSet)]
        return Languages(self.forms, sets, self._allowance)

    def _move(self, reason: str, after: Form) -> bool:
        is_new = after is not self.form
        if is_new:
            self.outcomes.append(Outcome(self.form, after, (), Move(reason, None, after)))
            self.form = after
        return is_new

    def _settle(self) -> None:
        self._stage(Search(self._languages, LAWS), _LAW_WORK + _LAW_WORK_PER_CHARACTER * self.form.length)
        self._stage(Search(self._languages, LAWS_AND_PROOFS), self._effort.proving)

    def _stage(self, search: Search, work: int) -> None:
        self._allowance.grant(work)
        while self._allowance:
            self.outcomes.append(search.run(self.form))
            self.form = self.outcomes[-1].form
            trimmed = without_slack(self._languages, self.form, self.expression.mode)
            if not self._move("the mode leaves this end open, so less need match", trimmed):
                break

    def _drop_assertions(self) -> None:
        def drop(part: Form) -> Iterator[Form]:
            if is_assertion(part):
                yield NOTHING

        start, kept = self.form, 0
        for _ in range(self._effort.assertions):
            after = next(islice(variants(self.forms, self.form, drop, _DEEPEST_ASSERTION), kept, None), None)
            if after is None:
                break
            if self._compare(self.text(after), self.style.given, share=10)[1]:
                self._move("the assertion changes nothing", after)
            else:
                kept += 1
        if self.form is not start:
            self._settle()

    def _try_the_term(self) -> None:
        """Start again from the term, in which the assertions are resolved, and keep the shorter result."""
        source = self.expression
        if source.term.size > 10 * self.form.length:
            return

        def lowered() -> Form:
            return form_of_term(read_pattern(source.text, source.flags).term, self.forms)

        resolved = self._allowance.attempt(self._effort.states // 20, lowered)
        if resolved is None or resolved.length > 4 * self.form.length:
            return
        saved = self.form, self.outcomes.copy(), self._languages
        self._languages = self._languages_of(resolved)
        self._move("the assertions are worked into the rest", resolved)
        self._settle()
        if len(self.text(self.form)) >= len(self.text(saved[0])):
            self.form, self.outcomes, self._languages = saved


def _has_assertion(form: Form) -> bool:
    return any(map(is_assertion, reachable([form], parts_of)))
