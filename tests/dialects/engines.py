"""The real engines, as judges. Each maps cases of a pattern, its flags and some texts to what a search finds.

That is None for a pattern that the engine refuses, and else for each text None or the spans of the match and
its groups, in code points, with x.5 for the middle of one.
"""

import json
import re
import shutil
import subprocess
import tempfile
import warnings
from functools import cache
from pathlib import Path

import pytest

from tests.support.clock import OutOfTime, cpu_limit

RREGEX = "rregex@1.13.1"
NODE_SCRIPT = r"""
const cases = JSON.parse(require("fs").readFileSync(0, "utf8"));
const isLow = (text, at) => /^[\ud800-\udbff][\udc00-\udfff]/.test(text.slice(Math.max(0, at - 1), at + 1));
const points = (text, at) => [...text.slice(0, at)].length - (at && isLow(text, at) ? 0.5 : 0);
const bytes = (text, at) => [...Buffer.from(text).subarray(0, at).toString()].length;
function javascript(pattern, flags) {
  const compiled = new RegExp(pattern, flags + "d");
  compiled.test("");
  return text => compiled.exec(text)?.indices.map(span => span ? span.map(at => points(text, at)) : null);
}
function rust(pattern, flags) {
  const compiled = new (require(process.argv[1]).RRegex)(flags ? `(?${flags})${pattern}` : pattern);
  held = compiled;
  return text => {
    const found = compiled.find(text);
    return found && [[bytes(text, found.start), bytes(text, found.end)]];
  };
}
let held;
console.log(JSON.stringify(cases.map(([pattern, flags, texts]) => {
  let search;
  held?.free();
  held = null;
  try { search = (process.argv[1] ? rust : javascript)(pattern, flags); } catch { return null; }
  return texts.map(text => search(text) ?? null);
})));
"""


@cache
def _node():
    """Older ones lack `(?i:…)`, and know fewer characters."""
    node = shutil.which("node")
    if not node or int(subprocess.check_output([node, "--version"])[1:].split(b".")[0]) < 24:
        pytest.skip("needs Node.js 24 or later")
    return node


def run_node(script, cases, *arguments):
    return json.loads(
        subprocess.check_output([_node(), "-e", script, *arguments], input=json.dumps(cases), text=True)
    )


def javascript(cases):
    return run_node(NODE_SCRIPT, cases)


@cache
def _rregex():
    folder = tempfile.TemporaryDirectory()
    if (
        not shutil.which("npm")
        or subprocess.run(["npm", "i", "--silent", "--prefix", folder.name, RREGEX]).returncode
    ):
        pytest.skip(f"npm cannot fetch {RREGEX}")
    return folder


def rust(cases):
    """It gives no groups."""
    return run_node(NODE_SCRIPT, cases, str(Path(_rregex().name, "node_modules", "rregex")))


def _by(compile_, errors, cases):
    def found(compiled, text):
        match = compiled.search(text)
        spans = match and [list(match.span(group)) for group in range(compiled.groups + 1)]
        return spans and [None if span[0] < 0 else span for span in spans]

    results = []
    for pattern, flags, texts in cases:
        try:
            compiled = compile_(f"(?{flags}){pattern}" if flags else pattern)
        except errors:
            results.append(None)
            continue
        try:
            with cpu_limit(2):
                results.append([found(compiled, text) for text in texts])
        except OutOfTime:
            results.append([])
    return results


def re2(cases):
    import re2 as module

    options = module.Options()
    options.log_errors = False
    return _by(lambda pattern: module.compile(pattern, options), module.error, cases)


def python(cases):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return _by(re.compile, re.error, cases)


def search_in(name, cases):
    """`name` is a dialect's."""
    if name in ("json-schema", "html"):
        spelt = "^(?:{})$" if name == "html" else "{}"
        flag = "v" if name == "html" else "u"
        return javascript([(spelt.format(pattern), flags + flag, texts) for pattern, flags, texts in cases])
    return {"javascript": javascript, "rust": rust, "re2": re2, "go": re2, "python": python}[name](cases)
