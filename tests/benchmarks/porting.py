"""Reading and porting, judged by the real engines.

python -m tests.benchmarks.porting PART [--count N] [--seed N] [--to DIALECT] [--verbose]

`dialects` reads random patterns, and `ports` ports them. `refused` ports the corpora's patterns that RE2
refuses. `schemastore` ports those of SchemaStore to Python, beside ecma-regex if that is installed.
"""

import argparse
import random
import statistics
import time
import warnings
from collections import Counter
from contextlib import suppress

import regalg
from regalg.decisions.examples import example_words
from regalg.notations.dialects.parser import parse_in
from regalg.notations.dialects.table import DIALECTS, flags_named, letters_of
from regalg.patterns.lowering import lower
from regalg.patterns.tree import has_reference
from tests.dialects import engines
from tests.dialects.differential import LETTERS, PORTS, compare, compare_ports, judge_ports
from tests.support.corpora import real_patterns


def corpus():
    """SchemaStore's patterns are JavaScript's where they are valid there, and the others Python's."""
    for row in real_patterns():
        is_schema = "SchemaStore" in row["source"]
        for name in ("json-schema", "python") if is_schema else ("python",):
            try:
                yield parse_in(DIALECTS[name], row["pattern"], flags_named(row["flags"]))
                break
            except regalg.RegalgError:
                pass


def report(title, tally, faults):
    print(title, dict(tally), f"{len(faults)} disagreements", *faults[:10], sep="\n  ", flush=True)


def dialects(chosen, _):
    for name, flag in [
        ("javascript", ""),
        ("javascript", "u"),
        ("javascript", "v"),
        ("re2", ""),
        ("rust", ""),
    ]:
        report(f"{name} {flag}", *compare(name, flag, random.Random(chosen.seed), chosen.count or 15_000))


def ports(chosen, _):
    for source, targets in PORTS:
        found = compare_ports(source, targets, random.Random(chosen.seed), chosen.count or 1_200, texts=100)
        report(f"{source} to {targets}", *found)


def timed_ports(sources, target, tell):
    """Each source with its port, if one is found in 5 s. The real engines then run both."""
    tally, found = Counter(), []
    for source in sources:
        began = time.process_time()
        try:
            with regalg.limits(timeout=5):
                port = regalg.port(source.text, target, syntax=source.dialect, flags=source.flags, split=True)
        except regalg.LimitError:
            tally["past 5 s"] += 1
            tell("past 5 s:", source.text)
            continue
        tally[port.reason or ("whole" if port.regex is not None else "split")] += 1
        tell(f"{time.process_time() - began:.1f} s: {source.text}\n{port}\n")
        found += [(source, port)] * bool(port)
    faults = []
    for name in {source.dialect for source, _ in found}:
        cases = [(s.text, letters_of(s.flags), texts_for(s), port) for s, port in found if s.dialect == name]
        faults += judge_ports(name, [target], cases, tally)
    ratio = statistics.median(
        sum(map(len, port.all + port.none)) / len(s.text) for s, port in found if s.text
    )
    report(
        f"{len(found)} of {len(sources)} ported, at a median of {ratio:.2f} times the length", tally, faults
    )
    return found


def texts_for(source):
    """Short words of the pattern, and each with one edit."""
    rng, words = random.Random(source.text), []
    with suppress(regalg.LimitError), regalg.limits(max_states=5_000):
        words = [word for word in example_words(lower(source, "search"), 12) if len(word) < 28]
    edits = [(word, rng.randint(0, len(word)), rng.choice(LETTERS)) for word in words * 6]
    return ["", *words, *(word[:at] + letter + word[at + rng.randint(0, 1) :] for word, at, letter in edits)]


def refused(chosen, tell):
    sources = [source for source in corpus() if not has_reference(source.root)]
    verdicts = engines.re2([(source.text, "", []) for source in sources])
    timed_ports([s for s, verdict in zip(sources, verdicts, strict=True) if verdict is None], chosen.to, tell)


def schemastore(_, tell):
    found = timed_ports([source for source in corpus() if source.dialect == "json-schema"], "python", tell)
    with suppress(ImportError):
        from ecma_regex import compile as peer

        lengths = [(len(port.regex), len(peer(s.text, flags="u").translated)) for s, port in found]
        totals = list(map(sum, zip(*lengths, strict=True)))
        print(f"longer than ecma-regex: {sum(a > b for a, b in lengths)}; in all {totals}")


def main():
    parts = {part.__name__: part for part in (dialects, ports, refused, schemastore)}
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("part", choices=parts)
    options.add_argument("--count", type=int)
    options.add_argument("--seed", type=int, default=0)
    options.add_argument("--to", default="re2")
    options.add_argument("--verbose", action="store_true")
    chosen = options.parse_args()
    warnings.simplefilter("ignore")
    parts[chosen.part](chosen, print if chosen.verbose else lambda *_: None)


if __name__ == "__main__":
    main()
