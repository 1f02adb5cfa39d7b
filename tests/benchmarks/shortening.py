"""How much `simplify` shortens real patterns: python -m tests.benchmarks.shortening [--sample 200]

The baseline is each pattern without its outer anchors and needless groups, and with `(` for the rest. A
result is slower if the analysis of cost, under the default limits, shows that of some function.
"""

import argparse
import random
import re
import time
from statistics import fmean
from typing import NamedTuple

from regalg.core.traversal import fold
from regalg.errors import RegalgError
from regalg.notations.python.costs import analyse_cost
from regalg.notations.python.flags import from_letters
from regalg.notations.python.measured import Maker
from regalg.notations.python.parser import parse_pattern
from regalg.notations.python.reader import read_pattern
from regalg.patterns.atomic_groups import with_backtracking
from regalg.patterns.backreferences import written_out
from regalg.patterns.order.normal_form import regular_form
from regalg.patterns.tree import Kind, nodes_of, parts_of
from regalg.rewriting.shorten.laws import without_anchors
from regalg.rewriting.shorten.shortening import guarded_functions, shorten_pattern
from regalg.simplification.efforts import EFFORTS
from tests.support.corpora import PATTERN_SETS, SHARED, real_patterns


class Measurement(NamedTuple):
    pattern: str
    result: str
    baseline: int
    seconds: float
    flags: int

    def slower_functions(self):
        if self.result == self.pattern:
            return set()
        old, new = (analyse_cost(parse_pattern(text, self.flags)) for text in (self.pattern, self.result))
        slow = [growth for growth in new.growths() if growth.is_slow]
        return {growth.function for growth in slow if growth.degree > old.growth(growth.function).degree}


def _own_length(node):
    """The text of a node itself, but for anchors and for the brackets of groups that set no flag."""
    if node.kind is Kind.GROUP:
        return len(node.spelling) + 1 if node.spelling[2:3].isalpha() and not node.number else 0
    if node.kind is Kind.CHOICE:
        return len(node.parts) - 1
    return 0 if node.assertion else len(node.spelling)


def baseline(written):
    def brackets(node, parts):
        groups = sum(2 for part in node.parts if node.slot_of_parts > part.binding)
        return sum(parts) + groups + len(node.spelling) + (node.kind is Kind.LOOK)

    maker = Maker(lambda _: 1)
    root = maker.copy(with_backtracking(written_out(written.root)))
    needed = fold(without_anchors(maker, root, "fullmatch"), parts_of, brackets)
    global_flags = re.match(r"(\(\?[a-zA-Z]+\))*", written.text).end()
    return min(len(written.text), global_flags + sum(map(_own_length, nodes_of(written.root))) + needed)


def measure(name, sample=None, effort="normal"):
    """A `Measurement` for each supported pattern of the set, or for a seeded sample of them."""
    chosen = real_patterns(name)
    if sample and sample < len(chosen):
        chosen = random.Random(0).sample(chosen, sample)
    measurements = []
    for row in chosen:
        flags = from_letters(row["flags"])
        try:
            expression = read_pattern(row["pattern"], flags)
        except RegalgError:
            continue
        start = time.process_time()
        result = shorten_pattern(expression, effort=effort).text
        seconds = time.process_time() - start
        measurements.append(Measurement(row["pattern"], result, baseline(expression.pattern), seconds, flags))
    return measurements


def report(sample=None, effort="normal"):
    """Print the mean shortening against the input and against the baseline, set by set."""
    print(f"{'set':<12}{'patterns':>9}{'vs input':>10}{'vs baseline':>13}{'mean s':>8}{'worst s':>9}")
    sets = {name: measure(name, sample, effort) for name in PATTERN_SETS}
    sets["all"] = [measurement for found in sets.values() for measurement in found]
    for name, found in sets.items():
        gross = fmean(1 - len(one.result) / len(one.pattern) for one in found if one.pattern)
        net = fmean(1 - len(one.result) / one.baseline for one in found if one.baseline)
        seconds = [one.seconds for one in found]
        print(
            f"{name:<12}{len(found):>9}{gross:>10.1%}{net:>13.1%}{fmean(seconds):>8.3f}{max(seconds):>9.2f}"
        )
    _report_slower(sets["all"])


def _report_slower(measurements):
    faults = unanchored = 0
    for one in measurements:
        slower = one.slower_functions()
        if slower.intersection(
            guarded_functions(
                regular_form(parse_pattern(one.pattern, one.flags), with_groups=False), "fullmatch"
            )
        ):
            faults += 1
            print(f"slower:\n  {one.pattern}\n  {one.result}")
        elif slower:
            unanchored += 1
    print(f"slower than their input: {faults}; slower only to search with, having lost a ^: {unanchored}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, help="patterns to draw from each set (default: all)")
    parser.add_argument("--effort", choices=EFFORTS, default="normal")
    arguments = parser.parse_args()
    if SHARED.is_dir():
        report(arguments.sample, arguments.effort)
    else:
        print("skipped: the corpora in ../shared are absent")


if __name__ == "__main__":
    main()
