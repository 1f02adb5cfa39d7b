"""Running the command line inside the test's own process."""

import io
import json
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from regalg.cli import main

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"


class Done(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def lines(self):
        return self.out.splitlines()

    @property
    def objects(self):
        return [json.loads(line) for line in self.lines]


def run(*arguments, stdin=b"", merged=False):
    """With `merged`, stderr goes into `out` too, as on a terminal."""
    out = io.StringIO()
    err = out if merged else io.StringIO()
    data = stdin.encode() if isinstance(stdin, str) else stdin
    source = io.TextIOWrapper(io.BufferedReader(io.BytesIO(data)))
    with redirect_stdout(out), redirect_stderr(err), patch("sys.stdin", source):
        code = main.run([str(argument) for argument in arguments])
    return Done(code, out.getvalue(), err.getvalue())
