"""`simplify --same groups` on real patterns: python -m tests.benchmarks.drop_in [--sample 200] [--show]

Each pattern is simplified as it is, and every eighth again after three paddings. `re` judges the results,
with all four functions, on 60 texts drawn from the input.
"""

import argparse
import random
import re
import time
import warnings
from collections import Counter
from statistics import fmean, median

from regalg.errors import UnsupportedError
from regalg.notations.python.flags import from_letters
from regalg.notations.python.parser import parse_pattern
from regalg.patterns import FUNCTIONS
from regalg.rewriting.drop_in.tidying import tidy
from tests.patterns.order.judging import found_by_re
from tests.rewriting.drop_in.padding import padded, texts_for
from tests.support.clock import OutOfTime, cpu_limit
from tests.support.corpora import PATTERN_SETS, SHARED, real_patterns


def verdict_of_re(source, result, chance):
    old, new = (re.compile(pattern.text, pattern.flags) for pattern in (source, result))
    if (old.groups, old.groupindex) != (new.groups, new.groupindex):
        return "differs in re"
    try:
        with cpu_limit(0.2):
            for text in texts_for(source, chance):
                if any(found_by_re(old, name, text) != found_by_re(new, name, text) for name in FUNCTIONS):
                    return "differs in re"
    except OutOfTime:
        return "agrees until re is stopped"
    return "agrees in re"


class Tally:
    """The runs on the real patterns, or on the padded ones."""

    def __init__(self, name, show):
        self.name, self.show = name, show
        self.counts, self.seconds = Counter({"differs in re": 0}), []

    def add(self, original, text, flags):
        source = parse_pattern(text, flags)
        start = time.process_time()
        run = tidy(source)
        self.seconds.append(time.process_time() - start)
        is_changed, is_short = run.result is not source, len(run.result.text) <= len(original)
        verdict = verdict_of_re(source, run.result, random.Random(text)) if is_changed else "unchanged"
        self.counts.update(
            {verdict: 1, "cut short": not run.is_complete, "at most the first length": is_short}
        )
        if verdict == "differs in re" or (self.show and (is_changed if text == original else not is_short)):
            print(f"{self.name}, {verdict}\n  {original}\n  {run.result.text}", flush=True)

    def report(self):
        seconds = self.seconds
        times = f"median {median(seconds):.3f} s, mean {fmean(seconds):.3f} s, worst {max(seconds):.2f} s"
        print(f"{len(seconds)} {self.name} patterns: {times}")
        for name, count in sorted(self.counts.items()):
            print(f"  {name:<30}{count:>6}{count / len(seconds):>8.1%}")


def report(sample=None, show=False):
    real, longer, refused = Tally("real", show), Tally("padded", show), 0
    for name in PATTERN_SETS:
        every = real_patterns(name)
        for index, row in enumerate(random.Random(0).sample(every, min(sample or len(every), len(every)))):
            text, flags = row["pattern"], from_letters(row["flags"])
            try:
                real.add(text, text, flags)
            except UnsupportedError:
                refused += 1
                continue
            if index % 8 == 7:
                longer.add(text, padded(text, flags, random.Random(text)), flags)
    real.report()
    longer.report()
    print(f"{refused} refused")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, help="patterns to draw from each set (default: all)")
    parser.add_argument(
        "--show", action="store_true", help="print the changed patterns, and padding that stays"
    )
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", FutureWarning)
    if SHARED.is_dir():
        report(arguments.sample, arguments.show)
    else:
        print("skipped: the corpora in ../shared are absent")


if __name__ == "__main__":
    main()
