"""Start-up time, growth with the size of the input, and what stopping at a limit costs.

Start-up is the best of 30 runs. The memory of a job is its peak under tracemalloc.
"""

import os
import subprocess
import sys
import time
import tracemalloc
from functools import partial
from pathlib import Path
from random import Random

import regalg
from regalg.core.matching import Matcher
from tests.benchmarks.speed.isolation import isolated

PROGRAM = Path(sys.executable).with_name("regalg")


def _process(*command):
    """Wall time and peak megabytes of a whole process."""
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return time.perf_counter() - began, usage.ru_maxrss / 1024, process.returncode


def report_startup():
    commands = {
        "python -c 'import lark, attrs, click'": [sys.executable, "-c", "import lark, attrs, click"],
        "regalg equiv '(a*b*)*' '(a+b)*'": [PROGRAM, "equiv", "(a*b*)*", "(a+b)*"],
        r"regalg equiv '\d+' '[0-9]+'": [PROGRAM, "equiv", r"\d+", "[0-9]+"],
    }
    rounds = [[_process(*command)[0] for command in commands.values()] for _ in range(30)]
    best = [min(times) for times in zip(*rounds, strict=True)]
    for name, seconds in zip(commands, best, strict=True):
        print(f"{name:42} {seconds * 1000:6.0f} ms {seconds / best[0]:5.2f} times")


def _sample(symbols):
    """An expression with this many letters, and one of its words."""
    random = Random(0)
    blocks = [random.choices("abcdefgh", k=5) for _ in range(symbols // 5)]
    return "".join(f"({a}{b}|{c})*{d}{e}" for a, b, c, d, e in blocks), "".join(
        f"{c}{d}{e}" for *_, c, d, e in blocks
    )


def _peak(call):
    tracemalloc.start()
    call()
    return tracemalloc.get_traced_memory()[1] / 2**20


def _growth_cases(symbols):
    """Each job in turn, so that no term of the input is alive while parsing is timed."""
    text, word = _sample(symbols)
    yield "parse textbook", lambda: regalg.parse(text).size
    yield "parse python", lambda: regalg.parse(text, syntax="python").size
    yield "Thompson", lambda: len(regalg.thompson(text).states)
    term = regalg.parse(text)
    yield "print textbook", lambda: len(str(term))
    yield "print python", lambda: len(term.to_string("python"))
    # A term would keep its matcher for the next repeat.
    yield "match", lambda: Matcher(term).matches(word)


def report_growth():
    regalg.parse("a", syntax="python").to_string("python"), regalg.thompson("a")
    measured = {}
    for symbols in (10_000, 100_000):
        for name, call in _growth_cases(symbols):
            run, peak = isolated(call, seconds=60), isolated(partial(_peak, call), repeats=1, seconds=120)
            measured.setdefault(name, []).extend([run.seconds, peak.value])
    print("job               10,000: s     MB  100,000: s     MB")
    for name, (seconds, megabytes, more_seconds, more_megabytes) in measured.items():
        print(f"{name:16} {seconds:10.3f} {megabytes:6.1f} {more_seconds:11.3f} {more_megabytes:6.1f}")


def report_memory():
    def many_calls(count):
        for number in range(count):
            term = regalg.parse(f"(x|y{number})*z")
            assert term.matches("xz")
            assert not regalg.equivalent(term, term.star())
        return count

    text = "".join(Random(0).choices("ab", k=2**20))
    many_calls(1000)
    for name, call in {
        "10,000 unrelated calls": partial(many_calls, 10_000),
        "100,000 unrelated calls": partial(many_calls, 100_000),
        "a megabyte through (a|b)*abb": partial(regalg.parse("(a|b)*abb").matches, text),
        "a megabyte through (a|b)*a(a|b){20}": partial(regalg.parse("(a|b)*a(a|b){20}").matches, text),
    }.items():
        run = isolated(call, repeats=1, seconds=300)
        print(f"{name:42} {run.seconds:6.2f} s {run.megabytes:6.1f} MB more")


def report_limits():
    for arguments in (
        ["dfa", "[ab]*a[ab]{40}"],
        ["dfa", "[ab]*a[ab]{40}", "--method", "subset"],
        ["equiv", "(a|aa){1,1000000}", "a{1,2000000}"],
    ):
        seconds, megabytes, code = _process(PROGRAM, *arguments)
        print(f"{' '.join(arguments):42} {seconds:6.2f} s {megabytes:6.0f} MB, exit {code}")
