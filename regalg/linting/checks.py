"""The faults of one pattern in one use."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from regalg.budget import Limits, limits, under
from regalg.errors import LimitError, ParseError, UnsupportedError, visible
from regalg.linting.calls import Usage
from regalg.linting.dead_ends import blocker, dead_parts, looks_back, overtaker
from regalg.linting.rules import Rule
from regalg.notations.python.costs import analyse_cost
from regalg.notations.python.flags import ASCII, LOCALE, UNICODE
from regalg.notations.python.future import future_warnings
from regalg.notations.python.parser import parse_pattern
from regalg.notations.reading import check_input
from regalg.patterns.cost.analysis import CostAnalysis
from regalg.patterns.cost.growth import EXPONENTIAL, Growth, SlowText
from regalg.patterns.cost.reasons import formula, quoted, rate, reason
from regalg.patterns.tree import Kind, Pattern, WrittenPattern
from regalg.phrases import in_words
from regalg.render.costs import underlined
from regalg.rewriting.drop_in.tidying import without_alternative
from regalg.rewriting.repair.repairing import repair

_COST_RULES = {Rule.EXPONENTIAL, Rule.POLYNOMIAL, Rule.SLOW_SEARCH}
_DEAD_RULES = {Rule.NEVER_MATCHES, Rule.DEAD_ALTERNATIVE, Rule.DEAD_GROUP}
_REPAIR_WORK = 1_000_000
# A code base has many patterns, so each question gets only this fraction of the limit on states.
_SHARE_OF_STATES = 10
# Without these, a bytes pattern means what the same characters do under re.ASCII.
_UNLIKE_IN_BYTES = re.compile(r"\\[uUN]|\(\?[aimsx]*[Lu]|[^\x00-\xff]")
_MOST_FIXES = 5


class LintQuestion(NamedTuple):
    """All that the faults depend on, so that equal questions are answered once."""

    pattern: str | bytes
    flags: int
    usage: Usage
    rules: frozenset[Rule]


class Fault(NamedTuple):
    """`evidence` is lines of text. `promise` says what is proved of the `fix`."""

    rule: Rule
    message: str
    evidence: tuple[str, ...] = ()
    fix: str | None = None
    promise: str | None = None
    function: str | None = None
    slow: SlowText | None = None


class LintOutcome(NamedTuple):
    """`doubt` says why there may be further faults."""

    faults: tuple[Fault, ...] = ()
    doubt: str | None = None


def check(bounds: Limits, question: LintQuestion) -> LintOutcome:
    """The limits come as an argument, since a worker process may not inherit them. The clock starts anew."""
    share = max(1, bounds.max_states // _SHARE_OF_STATES)
    with under(bounds._replace(max_states=share, deadline=None)), limits(timeout=bounds.timeout):
        text, flags = question.pattern, question.flags
        if isinstance(text, bytes):
            text, flags = text.decode("latin-1"), flags | ASCII
            if flags & (LOCALE | UNICODE) or _UNLIKE_IN_BYTES.search(text):
                return LintOutcome(doubt="this bytes pattern has no exact counterpart in str")
        try:
            check_input(text)
            pattern = parse_pattern(text, flags)
        except ParseError as error:
            excerpt = tuple(line[2:] for line in str(error).split("\n")[-2:])
            fault = Fault(Rule.INVALID, f"re refuses this pattern: {visible(error.message)}", excerpt)
            return LintOutcome((fault,) if Rule.INVALID in question.rules else ())
        except (LimitError, UnsupportedError) as error:
            return LintOutcome(doubt=error.message)
        return _Checker(pattern, question).outcome()


class _Checker:
    def __init__(self, pattern: WrittenPattern, question: LintQuestion) -> None:
        self._pattern = pattern
        self._usage = question.usage
        self._rules = question.rules
        self._is_bytes = isinstance(question.pattern, bytes)
        self._pos_matters = bool(question.usage.has_pos) and looks_back(pattern)
        self._doubts: list[str] = []

    def outcome(self) -> LintOutcome:
        faults = [Fault(Rule.FUTURE_WARNING, warning) for warning in future_warnings(self._pattern)]
        for rules, find in ((_COST_RULES, self._slowness), (_DEAD_RULES, self._dead_ends)):
            try:
                faults.extend(find() if rules & self._rules else ())
            except (LimitError, UnsupportedError) as error:
                self._doubts.append(error.message)
        wanted = tuple(dict.fromkeys(fault for fault in faults if fault.rule in self._rules))
        return LintOutcome(wanted, next(iter(self._doubts), None))

    def _slowness(self) -> Iterator[Fault]:
        cost = analyse_cost(self._pattern)
        found = self._reported_growth(cost)
        if found is None:
            return
        growth, message = found
        rule = Rule.SLOW_SEARCH if growth.is_from_searching else Rule.POLYNOMIAL
        rule = Rule.EXPONENTIAL if growth.degree == EXPONENTIAL else rule
        if rule not in self._rules or growth.slow is None:
            return
        slow_text = formula(growth.slow)
        if self._is_bytes:
            if max(growth.slow.text(1)) > "\xff":
                self._doubts.append("the slow text that was found is not made of bytes")
                return
            slow_text = f"({slow_text}).encode('latin-1')"
        fault = Fault(
            rule,
            f"{message}: {reason(growth, self._pattern.text)}",
            (*self._underlined(growth.rivals), f"slow text for {growth.function}: {slow_text}"),
            function=growth.function,
            slow=growth.slow,
        )
        with suppress(LimitError, UnsupportedError):
            if repaired := repair(cost, self._usage.possible, _REPAIR_WORK):
                fault = self._with_fix(fault, repaired.pattern, rate(repaired.worst(self._usage.possible)))
        yield fault

    def _reported_growth(self, cost: CostAnalysis) -> tuple[Growth, str] | None:
        """The worst that the code is seen to meet, or that it meets whatever it does; or any exponential."""
        seen, possible = self._usage.seen, self._usage.possible
        # A search reaches the places that `pos` can.
        growths = cost.growths(list(dict.fromkeys([*possible, *["search"] * self._pos_matters])))
        self._doubts += [g.obstacle for g in growths if g.obstacle and not g.is_slow and not g.is_linear]
        certain = [growth for growth in growths if growth.function in seen]
        worst = max(certain, key=_severity) if certain else min(growths, key=_severity)
        feared = max(growths, key=_severity)
        if feared.degree == EXPONENTIAL and worst.degree != EXPONENTIAL:
            functions = [growth.function for growth in growths if growth.degree == EXPONENTIAL]
            if feared.function not in possible:
                return feared, "exponential in search, and so perhaps from some pos"
            return feared, f"exponential if it is used with {' or '.join(functions)}"
        if not worst.is_slow:
            return None
        if not certain:
            is_least = feared.degree > worst.degree
            return worst, f"{rate(worst)}{' or worse' * is_least} in every function"
        functions = [growth.function for growth in certain if _severity(growth) == _severity(worst)]
        return worst, f"{rate(worst)} in {in_words(functions)}{' from position 0' * self._pos_matters}"

    def _dead_ends(self) -> Iterator[Fault]:
        is_open = self._usage.has_pos is None
        where = "under any function" if is_open else f"under {' or '.join(self._usage.possible)}"
        for index, (node, parent) in enumerate(dead_parts(self._pattern, self._usage)):
            if parent is None:
                yield self._never_matching(where)
            elif parent.kind is not Kind.CHOICE:
                message = f"the group {self._quoted(node)} never takes part {where}"
                why = "every match goes round it" + f", so group {node.number} is always None" * bool(
                    node.number
                )
                yield Fault(Rule.DEAD_GROUP, f"{message}: {why}", self._underlined([node]))
            elif Rule.DEAD_ALTERNATIVE in self._rules:
                yield self._dead_alternative(node, parent, where, wants_fix=index < _MOST_FIXES)

    def _never_matching(self, where: str) -> Fault:
        message, part = f"this pattern never matches {where}", None
        with suppress(LimitError):
            part = blocker(self._pattern, self._usage)
            message += (
                f": no text gets past {self._quoted(part)}" if part else ": no match reaches the text's end"
            )
        return Fault(Rule.NEVER_MATCHES, message, self._underlined([part or self._pattern.root]))

    def _dead_alternative(self, node: Pattern, choice: Pattern, where: str, wants_fix: bool) -> Fault:
        name = f"the alternative {self._quoted(node)}" if node.end > node.start else "the empty alternative"
        message = f"{name} never takes part {where}"
        with suppress(LimitError):
            earlier = overtaker(self._pattern, choice, node, self._usage)
            message += (
                f": {self._quoted(earlier)} is tried first, so swap them if both were meant"
                if earlier
                else ", even as the first of its choice"
            )
        fault = Fault(
            Rule.DEAD_ALTERNATIVE, message, self._underlined([node if node.end > node.start else choice])
        )
        with suppress(LimitError, UnsupportedError):
            if wants_fix and (shorter := without_alternative(self._pattern, node, self._usage.possible)):
                return self._with_fix(fault, shorter, "no slower")
        return fault

    def _with_fix(self, fault: Fault, fix: WrittenPattern, speed: str) -> Fault:
        """Proofs are about a start at position 0, so they cover `pos` only if neither pattern looks back."""
        needs_start = self._usage.has_pos is not False and (looks_back(self._pattern) or looks_back(fix))
        if (needs_start and self._usage.has_pos) or (self._is_bytes and _UNLIKE_IN_BYTES.search(fix.text)):
            return fault
        where = in_words(self._usage.possible) + " without pos" * needs_start
        return fault._replace(fix=fix.text, promise=f"{speed}, with the same spans and groups in {where}")

    def _quoted(self, node: Pattern) -> str:
        return quoted(node, self._pattern.text) if node.end > node.start else "the empty alternative"

    def _underlined(self, nodes: Sequence[Pattern]) -> tuple[str, ...]:
        return tuple(underlined(self._pattern.text, nodes))


def _severity(growth: Growth) -> tuple[float, bool]:
    return growth.degree, not growth.is_from_searching
