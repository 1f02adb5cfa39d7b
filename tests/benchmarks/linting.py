"""Lint folders of source, and time each slow finding in `re`.

python -m tests.benchmarks.linting FOLDER... [--compiler NAME] [--jobs N]
"""

import argparse
import time
from collections import Counter

import regalg
from tests.benchmarks.cost.timing import is_slow


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+")
    parser.add_argument("--compiler", action="append", default=[])
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    began = time.monotonic()
    report = regalg.lint(options.folders, compilers=options.compiler, jobs=options.jobs)
    print(f"{report.summary}\n{time.monotonic() - began:.1f} s by the wall clock")
    slow = [finding for finding in report.findings if finding.slow and not finding.is_bytes]
    doubtful = [f for f in slow if not is_slow(f.pattern, f.flags, f.function, f.slow)]
    for kind, count in sorted(Counter((f.severity, f.rule) for f in report.findings).items()):
        own = [finding for finding in report.findings if (finding.severity, finding.rule) == kind]
        confirmed = sum(finding in slow and finding not in doubtful for finding in own)
        print(*kind, f"{count}: {sum(f.fix is not None for f in own)} with a fix, {confirmed} confirmed")
    print("not confirmed:", *doubtful, sep="\n")


if __name__ == "__main__":
    main()
