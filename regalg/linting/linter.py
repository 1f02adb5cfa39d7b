"""Checking many files: each is found, parsed and scanned for patterns, and then each distinct question is
answered once.
"""

from __future__ import annotations

import ast
import os
import re
import tokenize
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

import attrs

from regalg.budget import Limits, current_limits, under
from regalg.errors import LimitError, RegalgError
from regalg.files.decoding import FilePath, read_bytes
from regalg.linting.baseline import Baseline
from regalg.linting.callees import Callees, Engine
from regalg.linting.calls import CallFinder, Usage
from regalg.linting.checks import COST_RULES, Fault, LintQuestion, check, filled
from regalg.linting.findings import Finding, LintReport, Omission
from regalg.linting.rules import Configuration, LintSettings, Rule, Silencers
from regalg.linting.sources import Project, Source, parse_source, python_files
from regalg.options import LintFormat, Severity, choices
from regalg.workers import map_in_processes

OnProgress = Callable[[str, int, int], None]

STANDARD_INPUT = "-"
_WITH_ATOMIC = (3, 11)
_EXPECTED = {Rule.INVALID, Rule.FUTURE_WARNING}
_OTHER_ENGINES = {
    Engine.REGEX: "the regex module has its own syntax and its own shortcuts",
    None: "which engine is behind this call is not known; --compiler can name it",
}


class _File(NamedTuple):
    """`data` is None for a file, which is still to be read."""

    path: str
    settings: LintSettings
    data: bytes | None = None


class _Site(NamedTuple):
    """Its `faults` are known without an answer to the `question`. It `is_sure` that `re` runs the pattern."""

    cell: int | None
    line: int
    column: int
    question: LintQuestion
    faults: tuple[Fault, ...] = ()
    is_sure: bool = True


@attrs.define
class _Scan:
    sites: list[_Site] = attrs.Factory(list)
    omissions: list[Omission] = attrs.Factory(list)
    findings: list[Finding] = attrs.Factory(list)
    patterns: int = 0
    silenced: int = 0


def lint(
    paths: FilePath | Iterable[FilePath],
    *,
    select: Iterable[str] | None = None,
    ignore: Iterable[str] = (),
    compilers: Iterable[str] = (),
    jobs: int = 1,
    stdin: str | bytes | None = None,
    on_progress: OnProgress | None = None,
    fail_on: Severity | None = None,
    baseline: FilePath | None = None,
    write_baseline: FilePath | None = None,
    target_version: str | None = None,
    output_format: LintFormat | None = None,
) -> LintReport:
    """The faults in the patterns of Python files, notebooks and folders of them, which are never run.

    `select` replaces the rules that pyproject.toml picks, and `ignore` drops some. `compilers` adds functions
    that take a pattern. `stdin` is one more source, which goes by the path `-`. `on_progress` gets "reading"
    or "checking", the number done and the total. The other options overrule their keys in pyproject.toml.
    """
    given = {
        "fail-on": fail_on,
        "baseline": baseline,
        "write-baseline": write_baseline,
        "target-version": target_version,
        "output-format": output_format,
    }
    options = {key: os.fspath(value) for key, value in given.items() if value is not None}
    configuration = Configuration(select, ignore, compilers, options)
    closed: list[OSError] = []
    named = [os.fspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
    files = [_File(path, configuration.settings_for(path)) for path in python_files(named, closed.append)]
    files = [file for file in files if not file.settings.covers(file.settings.exclude, file.path)]
    if stdin is not None:
        data = stdin.encode() if isinstance(stdin, str) else stdin
        files.append(_File(STANDARD_INPUT, configuration.settings_for(STANDARD_INPUT), data))
    general = files[0].settings if files else configuration.settings_for(STANDARD_INPUT)
    record = general.write_baseline and Baseline(general.write_baseline, may_be_missing=True)
    baselines = {
        path: Baseline(path) for path in {file.settings.baseline for file in files} if path and not record
    }
    scans = _checked(files, jobs, on_progress)
    findings = [finding for scan in scans for finding in scan.findings]
    if record:
        record.write([file.path for file in files], findings)
    new = [
        finding
        for file, scan in zip(files, scans, strict=True)
        for finding in scan.findings
        if not (record or (file.settings.baseline and baselines[file.settings.baseline].takes(finding)))
    ]
    omissions = [Omission("file", error.filename, None, None, f"{error.strerror}") for error in closed]
    omissions += [omission for scan in scans for omission in scan.omissions]
    unread = {omission.path for omission in omissions if omission.kind == "file"}
    return LintReport(
        tuple(new),
        tuple(omissions),
        files=len(files) + len(closed),
        patterns=sum(scan.patterns for scan in scans),
        silenced=sum(scan.silenced for scan in scans),
        accepted=len(findings) - len(new),
        is_incomplete=not unread.isdisjoint(named) or 0 < len(unread) == len(files) + len(closed),
        output_format=general.output_format,
    )


def _checked(files: list[_File], jobs: int, on_progress: OnProgress | None) -> list[_Scan]:
    bounds = current_limits()._replace(progress=None)
    scans = map_in_processes(
        partial(_scan, bounds, {}), files, jobs, on_progress and partial(on_progress, "reading")
    )
    questions = list(dict.fromkeys(site.question for scan in scans for site in scan.sites if not site.faults))
    answers = map_in_processes(
        partial(check, bounds), questions, jobs, on_progress and partial(on_progress, "checking")
    )
    outcomes = dict(zip(questions, answers, strict=True))
    for file, scan in zip(files, scans, strict=True):
        for site in sorted(scan.sites, key=lambda site: (site.cell or 0, site.line, site.column)):
            faults, doubt = (site.faults, None) if site.faults else outcomes[site.question]
            scan.findings += [_finding(file, site, fault) for fault in faults]
            if doubt:
                scan.omissions.append(
                    Omission("unsettled", file.path, site.line, site.column, doubt, site.cell)
                )
        scan.omissions.sort(key=lambda omission: (omission.cell or 0, omission.line or 0))
    return scans


def _scan(bounds: Limits, projects: dict[frozenset[str], Project], file: _File) -> _Scan:
    """`projects` keeps the modules that this process has read."""
    path, settings, data = file
    if settings.compilers not in projects:
        projects[settings.compilers] = Project(Callees(sorted(settings.compilers)))
    project = projects[settings.compilers]
    with under(bounds):
        try:
            source = parse_source(path, read_bytes(path) if data is None else data)
            silencers = Silencers(source.text)
        except (RegalgError, tokenize.TokenError, SyntaxError) as error:
            why = error.message if isinstance(error, LimitError) else str(error)
            return _Scan(omissions=[Omission("file", path, None, None, why)])
        scan = _Scan()
        for line, why in source.faults:
            scan.omissions.append(Omission("cell", path, None, None, why, source.place(line)[0]))
        for line, why in silencers.faults:
            cell, within = source.place(line)
            scan.omissions.append(Omission("comment", path, within, None, why, cell))
        if project.callees.are_mentioned_in(source.text):
            _add_sites(
                scan,
                file,
                source,
                CallFinder(project.constants(path, source.tree), partial(project.is_shared, path)),
                silencers,
            )
    return scan


def _add_sites(scan: _Scan, file: _File, source: Source, found: CallFinder, silencers: Silencers) -> None:
    lines, settings = source.text.split("\n"), file.settings

    def place(node: ast.expr) -> tuple[int | None, int, int]:
        return *source.place(node.lineno), _column_of(node, lines[node.lineno - 1])

    for each in found.calls:
        silenced = silencers.on(each.call)
        rules = settings.rules - silenced - (_EXPECTED if each.expects_error else set())
        scan.patterns += 1
        scan.silenced += bool(silenced)
        cell, line, column = place(each.argument)
        if not rules:
            continue
        if each.engine in _OTHER_ENGINES:
            scan.omissions.append(
                Omission("engine", file.path, line, column, _OTHER_ENGINES[each.engine], cell)
            )
        elif each.pattern is None or each.flags is None:
            why = "the pattern is not constant" if each.pattern is None else "the flags are not constant"
            scan.omissions.append(Omission("unread", file.path, line, column, why, cell))
        else:
            rules -= COST_RULES if each.engine is Engine.RE_IN_A_TEST else set()
            # Django cannot reverse a route that has an atomic group, and RE2 has none.
            is_sure = each.engine is not Engine.RE_OR_RE2
            allows_atomic = (
                (settings.target_version or _WITH_ATOMIC) >= _WITH_ATOMIC and is_sure and not each.is_route
            )
            question = LintQuestion(
                each.pattern, each.flags, each.usage, rules, allows_atomic, each.engine is Engine.RUST
            )
            scan.sites.append(_Site(cell, line, column, question, is_sure=is_sure))
    for call, argument, parameter, value in found.misplaced_flags.values():
        if Rule.MISPLACED_FLAG in settings.rules - silencers.on(call):
            message = f"`{ast.unparse(argument)}` is passed as {parameter}={value}, and sets no flag"
            question = LintQuestion("", 0, Usage(), frozenset())
            scan.sites.append(_Site(*place(argument), question, (Fault(Rule.MISPLACED_FLAG, message),)))


def _finding(file: _File, site: _Site, fault: Fault) -> Finding:
    pattern, message = site.question.pattern, fault.message
    severity: Severity = "notice" if fault.is_hedged else fault.rule.severity
    if not site.is_sure and re.search(r"\(\?<?[=!]", fault.fix or ""):
        fault = fault._replace(fix=None, promise=None)
    if not site.is_sure and severity != "notice":
        severity, message = "warning", f"{message} (pandas uses re here, but RE2 for Arrow strings)"
    return Finding(
        file.path,
        site.line,
        site.column,
        fault.rule.value,
        message,
        fault.fix,
        fault.promise,
        fault.evidence,
        fault.function,
        fault.slow,
        pattern.decode("latin-1") if isinstance(pattern, bytes) else filled(pattern),
        site.question.flags,
        isinstance(pattern, bytes),
        severity,
        fails=choices(Severity).index(severity) <= choices(Severity).index(file.settings.fail_on),
        cell=site.cell,
    )


def _column_of(node: ast.expr, line: str) -> int:
    """In characters from 1, where `ast` counts bytes of UTF-8 from 0."""
    return len(line.encode()[: node.col_offset].decode(errors="ignore")) + 1
