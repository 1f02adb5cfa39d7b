"""The decision on spans and groups, with `re` as the judge.

A yes is tried on every string of up to 4 of a, b and newline and of up to 6 of a and b, or on fewer where
`re` is slow. A witness must show its difference in `re`, and no shorter string may.

python -m tests.benchmarks.match_order pairs [--count N] [--seed N]
python -m tests.benchmarks.match_order small [--size N]
python -m tests.benchmarks.match_order corpora [--every N] [--verbose]
"""

import argparse
import random
import re
import statistics
import sys
import time
from collections import Counter

import regalg
from regalg.notations.python.flags import from_letters
from regalg.notations.python.parser import parse_pattern
from regalg.patterns import FUNCTIONS
from regalg.patterns.order.decision import first_difference
from tests.notations.python.judging import compiled, strings_for
from tests.patterns.order import edits
from tests.patterns.order.edits import edit_of, random_question, small_patterns
from tests.patterns.order.judging import TEXTS, disagreements, fault
from tests.support.clock import OutOfTime, cpu_limit
from tests.support.corpora import real_patterns

SECONDS_A_PATTERN = 2


def judge(tally, left, right, same, functions, difference, texts):
    """Count the verdict. Where `re` itself is too slow, it is asked again about the shorter half."""
    tally["different" if difference else "the same"] += 1
    while True:
        try:
            with cpu_limit(0.1):
                problem = fault(left, right, same, functions, difference, texts)
            break
        except OutOfTime:
            if not texts:
                tally["too slow for re"] += 1
                return
            texts = sorted(texts, key=len)[: len(texts) // 4]
        except SystemError:
            tally["crashed re"] += 1
            return
    if problem:
        tally["WRONG"] += 1
        print(f"{left!r} {right!r} {same} {functions}: {difference}: {problem}", flush=True)


def pairs(chosen, tally):
    chance = random.Random(chosen.seed)
    while tally["different"] + tally["the same"] < chosen.count:
        left, right, same, functions = random_question(chance)
        try:
            difference = first_difference(parse_pattern(left), parse_pattern(right), same, functions)
        except regalg.UnsupportedError:
            tally["refused"] += 1
            continue
        judge(tally, re.compile(left), re.compile(right), same, functions, difference, TEXTS)


def small(chosen, tally):
    patterns = small_patterns(chosen.size, edits.PLAIN_LEAVES, edits.PLAIN_WRAPPERS)
    patterns += small_patterns(chosen.size - 1, edits.ALL_LEAVES, edits.ALL_WRAPPERS)
    for pattern in dict.fromkeys(patterns):
        try:
            wrong = disagreements(pattern, 3)
        except regalg.UnsupportedError:
            tally["refused"] += 1
            continue
        tally["WRONG" if wrong else "agreeing"] += 1
        if wrong:
            print(f"{pattern!r}: {wrong[0]}", flush=True)


def corpora(chosen, tally):
    times = {"different": [], "the same": [], "undecided": []}
    for row in real_patterns()[:: chosen.every]:
        text, flags = row["pattern"], from_letters(row["flags"])
        chance = random.Random(text)
        other = edit_of(chance, text, flags)
        start = time.process_time()
        try:
            with cpu_limit(SECONDS_A_PATTERN):
                difference = first_difference(parse_pattern(text, flags), parse_pattern(other, flags))
        except regalg.UnsupportedError:
            tally["refused"] += 1
            continue
        except (OutOfTime, regalg.LimitError):
            difference = outcome = "undecided"
        else:
            outcome = "different" if difference else "the same"
        times[outcome].append(time.process_time() - start)
        if chosen.verbose and times[outcome][-1] > 0.5:
            print(f"{outcome} {times[outcome][-1]:.1f} s: {(text, other, flags)!r}", flush=True)
        if outcome != "undecided":
            texts = sorted(strings_for(text, flags, chance, 3))
            judge(
                tally, compiled(text, flags), compiled(other, flags), "groups", FUNCTIONS, difference, texts
            )
    every = sorted(seconds for some in times.values() for seconds in some)
    if not every:
        print("skipped: the corpora in ../shared are absent")
        return
    print(
        f"decided in {SECONDS_A_PATTERN} s: {1 - len(times['undecided']) / len(every):.2%} of {len(every):,}"
    )
    for name, some in (("all", every), ("different", times["different"]), ("the same", times["the same"])):
        median, slow = statistics.median(some), statistics.quantiles(some, n=20)[-1]
        print(f"{name}: median {median * 1000:.1f} ms, 95th percentile {slow * 1000:.0f} ms")


def main():
    options = argparse.ArgumentParser(description=__doc__)
    jobs = {job.__name__: job for job in (pairs, small, corpora)}
    options.add_argument("job", choices=jobs)
    options.add_argument("--count", type=int, default=100_000, help="how many pairs to decide")
    options.add_argument("--seed", type=int, default=0)
    options.add_argument("--size", type=int, default=5, help="the most nodes in a small pattern")
    options.add_argument("--every", type=int, default=1, help="try only every Nth pattern")
    options.add_argument("--verbose", action="store_true", help="list the slow patterns")
    chosen = options.parse_args()
    tally = Counter(WRONG=0)
    jobs[chosen.job](chosen, tally)
    print(", ".join(f"{name}: {count:,}" for name, count in tally.items()), f"in {time.process_time():.0f} s")
    return bool(tally["WRONG"])


if __name__ == "__main__":
    sys.exit(main())
