"""The dialects' readers on their public test suites, which are read in place.

python -m tests.benchmarks.suites FOLDER

FOLDER has checkouts named JSON-Schema-Test-Suite, test262 and regex. test262 is a set of programs, so Node.js
runs them, and each pattern that they compile or run is a case.
"""

import json
import re
import sys
import tomllib
from collections import Counter
from pathlib import Path

import regalg
from regalg.notations.dialects.parser import parse_in
from regalg.notations.dialects.table import DIALECTS, flags_named
from regalg.notations.dialects.texts import units_of
from regalg.patterns.lowering import lower
from tests.dialects.differential import spans_by_regalg
from tests.dialects.engines import javascript, run_node

RECORDER = r"""
const fs = require("fs"), vm = require("vm"), [harness, files] = JSON.parse(fs.readFileSync(0, "utf8"));
const cases = new Map();
function record(source, flags, text) {
  if (typeof source !== "string" || !/^[dgimsuv]*$/.test(flags) || new Set(flags).size < flags.length) return;
  const key = JSON.stringify([source, flags.replace(/[dg]/g, "")]);
  cases.set(key, cases.get(key) ?? new Set());
  if (typeof text === "string" && text.length < 200 && cases.get(key).size < 50) cases.get(key).add(text);
}
const spy = `{ const exec = RegExp.prototype.exec;
  RegExp.prototype.exec = function (text) {
    record(this.source, this.flags, text);
    return exec.call(this, text);
  };
  const seen = (_, __, [source, flags]) => typeof (flags ?? "") === "string" && record(source, flags ?? "");
  RegExp = new Proxy(RegExp, {
    construct: (target, given) => (seen(0, 0, given), new target(...given)),
    apply: (target, _, given) => (seen(0, 0, given), target(...given)) }); }`;
for (const file of files) {
  const source = fs.readFileSync(file, "utf8");
  const literal = source.match(/\$DONOTEVALUATE\(\);\s*\/(.+)\/(\w*);\s*$/);
  if (literal) record(literal[1], literal[2]);
  const included = ["assert.js", "sta.js", ...(source.match(/includes: \[(.*)\]/)?.[1].split(/, */) ?? [])];
  const parts = [...included.map(name => fs.readFileSync(`${harness}/${name}`, "utf8")), spy];
  // The tests of properties build strings of a million characters, of which a few hundred will do.
  parts.push("buildString = ({loneCodePoints}) => String.fromCodePoint(...loneCodePoints.slice(0, 50));");
  try { vm.runInNewContext([...parts, source].join("\n"), {record}, {timeout: 2000}); } catch {}
}
console.log(JSON.stringify([...cases].map(([key, texts]) => [...JSON.parse(key), [...texts]])));
"""
# A case is a pattern, its flags, and None if it is invalid, or else texts with the span of the first match.
# True stands for some span.


def json_schema(folder):
    for name in ("ecmascript-regex", "non-bmp-regex"):
        for group in json.loads((folder / f"tests/draft2020-12/optional/{name}.json").read_text("utf-8")):
            schema, tests = group["schema"], group["tests"]
            if "pattern" in schema:
                yield schema["pattern"], "", [(test["data"], test["valid"] or None) for test in tests]
            elif schema.get("additionalProperties") is False:
                (pattern,) = schema["patternProperties"]
                yield pattern, "", [(key, test["valid"] or None) for test in tests for key in test["data"]]


def rust(folder):
    """Those with the options of `Regex::new`."""
    for path in sorted(folder.glob("testdata/**/*.toml")):
        for test in tomllib.loads(path.read_text("utf-8"))["test"] if "regression" not in path.name else ():
            others = test.keys() - {
                "name",
                "regex",
                "haystack",
                "matches",
                "case-insensitive",
                "match-limit",
                "compiles",
            }
            if not others and isinstance(test["regex"], str):
                span, data = next(iter(test["matches"]), None), test["haystack"].encode()
                span = span.get("span") or span["spans"] if isinstance(span, dict) else span
                span = span[0] if span and isinstance(span[0], list) else span
                found = [(test["haystack"], span and [len(data[:at].decode()) for at in span])]
                yield (
                    test["regex"],
                    "i" * test.get("case-insensitive", 0),
                    found if test.get("compiles", True) else None,
                )


def test262(folder):
    files = [
        str(path)
        for path in sorted(folder.glob("test/**/*.js"))
        if re.search("(?i)/regexp/", path.as_posix())
    ]
    cases = run_node(RECORDER, [str(folder / "harness"), files])
    for (pattern, flags, texts), found in zip(cases, javascript(cases), strict=True):
        yield (
            pattern,
            flags,
            found and [(text, match and match[0]) for text, match in zip(texts, found, strict=True)],
        )


def outcome(name, text, flags, expected):
    try:
        pattern = parse_in(DIALECTS[name], text, flags_named(flags))
        texts = [each for each, _ in expected or ()]
        term, spans = lower(pattern, "search"), spans_by_regalg(pattern, pattern.has_units, texts)
    except (regalg.UnsupportedError, regalg.LimitError) as error:
        return "limit: " + re.sub(r"\\\w+(<.*>)?|named \S+|property \S+", "…", error.message)
    except regalg.RegalgError:
        return "agrees" if expected is None else "DISAGREES"
    is_right = expected is not None and all(
        term.matches(units_of(each) if pattern.has_units else each) == bool(span)
        and (not spans or span in (True, None) or spans[index][0] == span)
        for index, (each, span) in enumerate(expected)
    )
    return "agrees" if is_right else "DISAGREES"


def main():
    folder = Path(sys.argv[1])
    for name, cases in [
        ("json-schema", json_schema(folder / "JSON-Schema-Test-Suite")),
        ("rust", rust(folder / "regex")),
        ("javascript", test262(folder / "test262")),
    ]:
        tally = Counter()
        for case in cases:
            tally[found := outcome(name, *case)] += 1
            if found == "DISAGREES":
                print(ascii(case)[:200])
        print(name, *(f"{count:7}  {found}" for found, count in tally.most_common()), sep="\n")


if __name__ == "__main__":
    main()
