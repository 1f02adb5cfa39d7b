"""How much `simplify` shortens real patterns: python -m tests.benchmarks.shortening [--sample 200]

The baseline is each pattern without its outer anchors and needless groups, and with `(` for the rest.
"""

import argparse
import random
import time
from statistics import fmean
from typing import NamedTuple

from regalg.core.traversal import fold
from regalg.errors import RegalgError
from regalg.notations.python.flags import from_letters
from regalg.notations.python.forms import Forms, Kind, Mark, parts_of
from regalg.notations.python.reader import read_pattern
from regalg.simplification.patterns.ends import without_anchors
from regalg.simplification.patterns.shortening import shorten_pattern
from regalg.simplification.patterns.source import Source
from regalg.simplification.steps import EFFORTS
from tests.support.corpora import SHARED, rows

SETS = ("regexlib", "schemastore", "uap")


class Measurement(NamedTuple):
    pattern: str
    result: str
    baseline: int
    seconds: float


class _Tally(Source):
    """Adds up the text of all but the anchors and the brackets of groups."""

    written = 0

    def tokens(self, terminals):
        for token in super().tokens(terminals):
            if token.type in ("LETTERS", "CLASS", "ESCAPE", "REPEAT", "BAR", "_FLAGS"):
                self.written += len(token.text)
            elif token.type == "OPEN" and token.text[2:3].isalpha() and not token.value:
                self.written += len(token.text) + 1
            yield token


def baseline(pattern, flags):
    def brackets(form, parts):
        if isinstance(form.atom, Mark):
            return len(form.atom.text)
        groups = sum(2 for part in form.parts if form.slot_of_parts > part.binding)
        return sum(parts) + groups + (len(form.opening) + 1 if form.kind is Kind.LOOK else 0)

    tally, forms = _Tally(pattern, flags), Forms(lambda _: 1)
    needed = fold(without_anchors(forms, tally.form(forms), "fullmatch"), parts_of, brackets)
    return min(len(pattern), tally.written + needed)


def measure(name, sample=None, effort="normal"):
    """A `Measurement` for each supported pattern of the set, or for a seeded sample of them."""
    chosen = rows(f"corpora/patterns/{name}.jsonl")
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
        measurements.append(Measurement(row["pattern"], result, baseline(row["pattern"], flags), seconds))
    return measurements


def report(sample=None, effort="normal"):
    """Print the mean shortening against the input and against the baseline, set by set."""
    print(f"{'set':<12}{'patterns':>9}{'vs input':>10}{'vs baseline':>13}{'mean s':>8}{'worst s':>9}")
    sets = {name: measure(name, sample, effort) for name in SETS}
    sets["all"] = [measurement for found in sets.values() for measurement in found]
    for name, found in sets.items():
        gross = fmean(1 - len(one.result) / len(one.pattern) for one in found if one.pattern)
        net = fmean(1 - len(one.result) / one.baseline for one in found if one.baseline)
        seconds = [one.seconds for one in found]
        print(
            f"{name:<12}{len(found):>9}{gross:>10.1%}{net:>13.1%}{fmean(seconds):>8.3f}{max(seconds):>9.2f}"
        )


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
