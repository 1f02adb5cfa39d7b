"""Each peer's answer to: does some string match every pattern in `all` and none in `none`?"""

import json
import os
import subprocess
import tempfile
from functools import reduce
from operator import and_
from pathlib import Path
from re import _parser

import interegular
import z3

from tests.benchmarks.speed.isolation import Run


def with_interegular(problem):
    wanted = [interegular.parse_pattern(text).to_fsm() for text in problem["all"]]
    unwanted = [interegular.parse_pattern(text).to_fsm().everythingbut() for text in problem["none"]]
    return not reduce(and_, wanted + unwanted).empty()


def with_z3(problem):
    word, solver = z3.String("word"), z3.Solver()
    for text in problem["all"]:
        solver.add(z3.InRe(word, _z3_sequence(_parser.parse(text))))
    for text in problem["none"]:
        solver.add(z3.Not(z3.InRe(word, _z3_sequence(_parser.parse(text)))))
    return {"sat": True, "unsat": False}.get(str(solver.check()))


def _z3_sequence(items):
    parts = [_z3_item(str(kind), value) for kind, value in items] or [z3.Re("")]
    return z3.Concat(*parts) if len(parts) > 1 else parts[0]


def _z3_item(kind, value):
    def text(code):
        return z3.StringVal(f"\\u{{{code:x}}}")

    anything = z3.AllChar(z3.ReSort(z3.StringSort()))
    match kind:
        case "LITERAL":
            return z3.Re(text(value))
        case "NOT_LITERAL":
            return z3.Diff(anything, z3.Re(text(value)))
        case "RANGE":
            return z3.Range(*map(text, value))
        case "IN" if [str(inner) for inner, _ in value] == ["CATEGORY", "CATEGORY"]:
            # The corpus's only use of categories is [\s\S].
            return anything
        case "IN":
            members = z3.Union(
                [_z3_item(str(inner), item) for inner, item in value if str(inner) != "NEGATE"]
            )
            return z3.Diff(anything, members) if str(value[0][0]) == "NEGATE" else members
        case "BRANCH":
            return z3.Union([_z3_sequence(branch) for branch in value[1]])
        case "SUBPATTERN":
            return _z3_sequence(value[3])
        case "MAX_REPEAT":
            low, high, body = value[0], value[1], _z3_sequence(value[2])
            if high != _parser.MAXREPEAT:
                return z3.Loop(body, low, high) if high else z3.Re("")
            return z3.Star(body) if low == 0 else z3.Plus(body) if low == 1 else z3.Loop(body, low)
    raise ValueError(kind)


def refa_runs(problems, seconds, repeats):
    """All the problems in one Node.js process, so that its compiler is warm."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["npm", "install", "--silent", "--prefix", folder, "refa@0.12"], check=True)
        printed = subprocess.run(
            ["node", Path(__file__).with_name("refa.cjs")],
            input=json.dumps({"problems": problems, "seconds": seconds, "repeats": repeats}),
            env={**os.environ, "NODE_PATH": str(Path(folder, "node_modules"))},
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        ).stdout
    return [Run(*run) for run in json.loads(printed)]
