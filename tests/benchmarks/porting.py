"""Reading and porting, judged by the real engines.

python -m tests.benchmarks.porting PART [--count N] [--seed N] [--to DIALECT] [--verbose]

`dialects` and `ports` are on random patterns. `refused` ports the corpora's patterns that RE2 refuses.
"""

import argparse
import statistics
import time
import warnings
from collections import Counter

import regalg
from regalg.notations.dialects.parser import parse_in
from regalg.notations.dialects.table import DIALECTS, flags_named
from regalg.patterns.tree import has_reference
from regalg.porting.porter import port_pattern
from tests.dialects import engines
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


def refused(chosen, tell):
    sources = [source for source in corpus() if not has_reference(source.root)]
    verdicts = engines.re2([(source.text, "", []) for source in sources])
    sources = [source for source, verdict in zip(sources, verdicts, strict=True) if verdict is None]
    tally, ratios, times = Counter(), [], []
    for source in sources[chosen.seed :: max(1, len(sources) // chosen.count)]:
        began = time.process_time()
        try:
            with regalg.limits(timeout=5):
                found = port_pattern(source, [DIALECTS[chosen.to]], "search", split=True)
        except regalg.LimitError:
            found = None
        times.append(time.process_time() - began)
        outcome = (
            "past 5 s"
            if not found
            else found.reason or ("split" if found.wanted[1:] or found.unwanted else "whole")
        )
        tally[outcome] += 1
        if found and found.wanted:
            ratios.append(found.length / len(source.text))
        tell(
            f"{times[-1]:.1f}",
            outcome,
            source.dialect,
            source.text,
            *(f"\n    + {w}" for w in (found.wanted if found else ())),
            *(f"\n    - {w}" for w in (found.unwanted if found else ())),
        )
    print(
        tally,
        f"{len(ratios)} of {len(times)} ported; median length {statistics.median(ratios):.2f}, {sum(times):.0f} s",
    )


def main():
    parts = {"refused": refused}
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("part", choices=parts)
    options.add_argument("--count", type=int, default=10_000)
    options.add_argument("--seed", type=int, default=0)
    options.add_argument("--to", default="re2")
    options.add_argument("--verbose", action="store_true")
    chosen = options.parse_args()
    warnings.simplefilter("ignore")
    parts[chosen.part](chosen, print if chosen.verbose else lambda *_: None)


if __name__ == "__main__":
    main()
