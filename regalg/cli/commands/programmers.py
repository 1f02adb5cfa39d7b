"""The commands for programmers."""

import os
from collections.abc import Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any, cast

import attrs
import click

from regalg.cli.answering import answer_each, deliver
from regalg.cli.options import (
    ENCODING,
    FLAGS,
    FORCE,
    FORMAT,
    NO_FILES,
    OUTPUT,
    PATTERN_SYNTAX,
    command,
    function_option,
)
from regalg.cli.settings import BAD_INPUT, NO, YES, Settings
from regalg.cli.terminal import input_bytes, input_file, progress_bar, say, say_json
from regalg.files.decoding import naming, read_text
from regalg.notes import note
from regalg.options import Kept, LintFormat, Mode, PatternSyntax, Same, ScanningFunction, Severity, choices

_KEPT = click.Option(
    ["--same"], type=click.Choice(choices(Kept)), default="groups", help="What a fix must keep (groups)."
)


@command(function_option("all four", *choices(ScanningFunction)), _KEPT, FLAGS, PATTERN_SYNTAX, NO_FILES)
@click.argument("pattern")
@click.option(
    "--fix", is_flag=True, help="Look for a faster pattern with the same matches, or else a near one."
)
def cost(settings: Settings, pattern: str, fix: bool) -> int:
    """Say how the time of Python's re on PATTERN grows with the text.

    The answer is linear (exit code 0), polynomial or exponential (1), or unknown (3). A slow pattern comes
    with the parts that compete and a text that shows it. The pattern is never run.

    \b
    Examples:
      regalg cost '^(\\w+\\s?)*$' --fix
      regalg cost '\\s+$' --mode match
    """
    from regalg.api.patterns.cost import cost_answer, function_for

    reading = settings.reading._replace(mode=function_for(settings.reading.mode))
    return answer_each(
        settings._replace(reading=reading), [pattern], partial(cost_answer, fix=fix, same=settings.same)
    )


def _targets(_: object, __: object, texts: tuple[str, ...]) -> list[str]:
    names = [name.strip() for name in ",".join(texts).split(",")]
    if unknown := [name for name in names if name not in choices(PatternSyntax)]:
        raise click.BadParameter(f"{unknown[0]!r} is not one of {', '.join(choices(PatternSyntax))}")
    return names


_SOURCE_MODE = click.Option(
    ["--mode"], type=click.Choice(choices(Mode)), help="How the pattern is run today (search)."
)
_LEAST_KEPT = click.Option(
    ["--same"], type=click.Choice(choices(Same)), help="The least that must be kept (strings)."
)


@command(PATTERN_SYNTAX, FLAGS, _SOURCE_MODE, _LEAST_KEPT, NO_FILES)
@click.argument("pattern", required=False)
@click.option(
    "--to",
    "targets",
    required=True,
    multiple=True,
    callback=_targets,
    metavar="ENGINES",
    help="Between commas.",
)
@click.option("--split", is_flag=True, help="Allow several patterns that must or must not match.")
@click.option("--schema", metavar="FILE", help="Port every pattern of a JSON Schema or OpenAPI file.")
@click.option("--only-refused", is_flag=True, help="In a schema, leave every pattern that the engines load.")
@click.option("-o", "--output", "written", metavar="FILE", help="Where to write the ported schema.")
def port(
    settings: Settings,
    pattern: str | None,
    targets: list[str],
    split: bool,
    schema: str | None,
    only_refused: bool,
    written: str | None,
) -> int:
    """Rewrite PATTERN for other engines, and prove that it means the same.

    The engines are python, javascript, json-schema, html, re2 or go, and rust. The result is for a search.
    Lookaround, atomic groups and high counts are removed where an engine lacks them. The exit code is 1 if no
    pattern is found.

    \b
    Examples:
      regalg port '^(?!-)[a-z-]+$' --syntax json-schema --to re2,rust
      regalg port '^(?=.*\\d)(?=.*[a-z]).{8,}$' --syntax json-schema --to go --split
      regalg port '(?P<year>\\d{4})\\Z' --to javascript
    """
    from regalg.api.patterns.port import port_answer

    if (pattern is None) == (schema is None):
        raise click.UsageError("give either PATTERN or --schema FILE")
    if (schema is None) != (written is None) or (only_refused and schema is None):
        raise click.UsageError("--schema needs -o FILE, and -o and --only-refused need --schema")
    if pattern is not None:
        if pattern.endswith((".json", ".yaml", ".yml")) and os.path.isfile(pattern):
            raise click.UsageError(f"to port the patterns in {pattern}, pass it with --schema")
        job = partial(port_answer, targets=targets, same=cast(Same, settings.same), split=split)
        return answer_each(
            settings._replace(reading=settings.reading._replace(as_written=True)), [pattern], job
        )
    if (
        settings.reading.syntax
        or settings.reading.flags
        or settings.reading.is_mode_given
        or settings.same != "strings"
    ):
        raise click.UsageError(
            "a schema's patterns are JSON Schema's, so --syntax, --flags, --mode and --same do not apply"
        )
    from regalg.api.patterns.schemas import port_schema

    with settings.limited(is_one_answer=False):
        return deliver(settings, port_schema(str(schema), targets, written, only_refused=only_refused))


@command()
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@click.option("--select", multiple=True, metavar="RULES", help="Use only these rules, between commas.")
@click.option("--ignore", multiple=True, metavar="RULES", help="Leave out these rules.")
@click.option("--compiler", multiple=True, metavar="CALL", help="Another function that takes a pattern.")
@click.option(
    "--fail-on", type=click.Choice(choices(Severity)), help="The least severity that fails (warning)."
)
@click.option("--baseline", metavar="FILE", help="Leave out the findings that this file records.")
@click.option("--write-baseline", metavar="FILE", help="Record today's findings, and report none.")
@click.option("--target-version", metavar="3.N", help="The oldest Python that a fix must run on.")
@click.option("--output-format", type=click.Choice(choices(LintFormat)), help="github writes annotations.")
@click.option("--verbose", is_flag=True, help="List the patterns that were not read or not settled.")
@click.option("--jobs", type=click.IntRange(1, 60), default=1, metavar="N", help="Processes to work in (1).")
def lint_command(
    settings: Settings,
    paths: tuple[str, ...],
    select: tuple[str, ...],
    ignore: tuple[str, ...],
    compiler: tuple[str, ...],
    verbose: bool,
    jobs: int,
    **options: Any,
) -> int:
    """Find the faults in the patterns of Python source, without running it.

    PATH is a file, a notebook, a folder, or - for source on standard input. The exit code is 1 if a finding
    is as severe as --fail-on. [tool.regalg.lint] in pyproject.toml takes these options too, and the comment
    `# regalg: ignore[RULE]` silences a rule. The limits apply to each pattern afresh.

    \b
    Errors:    invalid, exponential, never-matches
    Warnings:  polynomial, slow-search, dead-alternative, dead-group,
               future-warning
    Notices:   odd-range, bar-in-class, loose-anchor, spaced-count, backspace,
               misplaced-flag, missing-group

    \b
    Examples:
      regalg lint examples/project
      regalg lint examples/project/forms.py --ignore slow-search --json
    """
    from regalg.linting.linter import STANDARD_INPUT, lint

    with settings.limited(is_one_answer=False), ExitStack() as stack:
        bars = {stage: stack.enter_context(progress_bar(stage)) for stage in ("reading", "checking")}

        def show(stage: str, done: int, total: int) -> None:
            if bar := bars[stage]:
                bar(done, total)

        report = lint(
            [path for path in paths if path != STANDARD_INPUT],
            select=select or None,
            ignore=ignore,
            compilers=compiler,
            jobs=jobs,
            stdin=input_bytes() if STANDARD_INPUT in paths else None,
            on_progress=show,
            **options,
        )
    for finding in report.findings:
        if settings.json:
            say_json(attrs.asdict(finding))
        else:
            say(finding.annotation() if report.output_format == "github" else str(finding), signs=False)
    for omission in report.omissions:
        if verbose or omission.kind in ("file", "cell", "comment"):
            note(str(omission))
    note(report.summary)
    return NO if report.fails else BAD_INPUT if report.is_incomplete else YES


@command(FLAGS, ENCODING, FORMAT, OUTPUT, FORCE)
@click.argument("rules")
@click.argument("source", metavar="[INPUT]", required=False)
@click.option("--skip", multiple=True, metavar="NAMES", help="Tokens to leave out, such as SPACE,COMMENT.")
@click.option("--no-table", is_flag=True, help="Print only the conflicts.")
def lex(settings: Settings, rules: str, source: str | None, skip: Sequence[str], no_table: bool) -> int:
    """Build a scanner from RULES, and check it or run it on INPUT.

    RULES has one rule a line, NAME pattern, in Python notation. The longest match wins, then the earlier
    rule. Without INPUT, print the table, and the rules that overlap, never win or match the empty word.
    INPUT is a file, or - for standard input. -o saves or draws the table.

    \b
    Examples:
      regalg lex examples/calculator.rules
      regalg lex examples/calculator.rules examples/calculator.txt --json
      regalg lex examples/calculator.rules -o scanner.svg
    """
    from regalg.api import lex as api

    with settings.limited():
        names = [name for listed in skip for name in listed.replace(",", " ").split()]
        table = api.lex_answer(rules, settings.reading, names)
        if settings.output:
            deliver(settings._replace(json=False), table)
        if source is not None:
            name, data = input_file() if source == "-" else (source, None)
            text = read_text(name, data, encoding=settings.reading.encoding)
            with naming(name):
                for token in api.tokens_in(table.scanner, text):
                    if settings.json:
                        say_json(token._asdict(), flush=False)
                    else:
                        say(
                            f"{token.line}:{token.column}\t{token.token}\t{token.text!r}",
                            signs=False,
                            flush=False,
                        )
        elif settings.json:
            say_json(table.data())
        else:
            if not settings.output and not no_table:
                deliver(settings, table)
                say("")
            prefix = {"markdown": "    ", "latex": "% "}.get(settings.format or "", "")
            say("\n".join(prefix + line for line in api.conflict_lines(table.scanner)), signs=False)
    return YES
