"""The lint command."""

from contextlib import ExitStack

import attrs
import click

from regalg.cli.options import command
from regalg.cli.progress_bar import progress_bar
from regalg.cli.settings import BAD_INPUT, NO, YES, Settings
from regalg.cli.terminal import input_bytes, say, say_json
from regalg.linting.linter import STANDARD_INPUT, lint
from regalg.notes import note


@command()
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@click.option("--select", multiple=True, metavar="RULES", help="Use only these rules, between commas.")
@click.option("--ignore", multiple=True, metavar="RULES", help="Leave out these rules.")
@click.option("--compiler", multiple=True, metavar="NAME", help="A function that wraps re.compile.")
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
) -> int:
    """Find the faults in the patterns of Python source, without running it.

    PATH is a file, a folder, or - for source on standard input. The exit code is 1 if there is a finding.
    The rules are invalid, exponential, polynomial, slow-search, never-matches, dead-alternative, dead-group
    and future-warning. [tool.regalg.lint] in pyproject.toml can pick them too, and the comment
    `# regalg: ignore[RULE]` silences one. The limits apply to each pattern afresh.

    \b
    Examples:
      regalg lint examples/project
      regalg lint examples/project/forms.py --ignore slow-search --json
    """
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
        )
    for finding in report.findings:
        if settings.json:
            say_json(attrs.asdict(finding))
        else:
            say(str(finding), signs=False)
    for omission in report.omissions:
        if verbose or omission.kind in ("file", "comment"):
            note(str(omission))
    note(report.summary)
    unread_files = sum(omission.kind == "file" for omission in report.omissions)
    return NO if report.findings else BAD_INPUT if 0 < unread_files == report.files else YES
