"""The `regalg` program: finds the command, and turns every way of ending into an exit code."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from importlib import import_module

import click

from regalg.cli.answering import exit_code
from regalg.cli.settings import BAD_INPUT, LIMIT_REACHED
from regalg.cli.terminal import complain, prepare_output, say_note
from regalg.errors import RegalgError
from regalg.notes import sent_to

# As a shell reports death by SIGPIPE.
PIPE_CLOSED = 141

# The commands as --help lists them, by their module in commands/, which is imported only when one runs.
_GROUPS = {
    "everyone": ("simplify", "equiv", "subset", "overlap", "combine", "match", "words"),
    "programmers": ("cost", "port", "lint", "lex"),
    "students": ("prove", "nfa", "dfa", "regex", "grammar", "derive", "check", "explain"),
    "teachers": ("grade", "playground"),
}
_MODULES = {name: module for module, names in _GROUPS.items() for name in names}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        if name not in _MODULES:
            return None
        members = vars(import_module(f"regalg.cli.commands.{_MODULES[name]}")).values()
        return next(member for member in members if isinstance(member, click.Command) and member.name == name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, _MODULES))
        for group, names in _GROUPS.items():
            rows = [
                (name.ljust(width), command.get_short_help_str(limit=100))
                for name in names
                if (command := self.get_command(ctx, name))
            ]
            with formatter.section(f"For {group}"):
                formatter.write_dl(rows)


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(package_name="regalg", message="regalg %(version)s")
def program() -> None:
    """Simplify, compare and convert regular expressions and finite automata.

    An operand is an expression in course or Python notation, a file (.jff, .jflap, .json, .fa, .csv,
    .tsv, .txt, .md, .tex, .dot, .gv), or - for one expression a line on standard input.

    \b
    Examples:
      regalg simplify '(ε+a)*'
      regalg equiv '(a*b*)*' '(a+b)*'
      regalg simplify --same groups '(\\d\\d{0,})px'
      regalg cost '(\\d+)+,' --fix
      regalg dfa '(a|b)*abb' --method subset --minimize --steps

    Exit codes: 0 yes or done, 1 no, 2 bad input or unsupported, 3 a limit was reached.
    """


def run(arguments: Sequence[str]) -> int:
    try:
        with program.make_context("regalg", list(arguments)) as context, sent_to(say_note):
            return int(program.invoke(context))
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    except RegalgError as error:
        complain(str(error))
        return exit_code(error)
    except MemoryError:
        complain("out of memory; a lower --max-states stops sooner")
        return LIMIT_REACHED
    except OSError:
        raise
    except Exception as error:
        # Python's own exit code for a crash is 1, which a script would take for the answer no.
        complain(f"a fault in regalg, not in the input: {error!r}")
        return BAD_INPUT


def run_on_streams(arguments: Sequence[str]) -> int:
    """`run`, on standard streams that may be closed, full, or unable to show every character."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        # Help text can hold ε. Results are respelt before they reach the stream, so this never alters one.
        getattr(sys, name).reconfigure(errors="backslashreplace")
    prepare_output()
    try:
        code = run(arguments)
        sys.stdout.flush()
    except OSError as error:
        # Python flushes stdout once more as it exits, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        complain(str(error))
        return BAD_INPUT
    return code
