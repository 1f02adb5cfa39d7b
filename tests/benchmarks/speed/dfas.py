"""Text to minimal DFA, beside automata-lib."""

from functools import partial
from random import Random
from string import ascii_lowercase

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

import regalg
from tests.benchmarks.speed.isolation import isolated


def _words(count, seed):
    random = Random(seed)
    return "|".join("".join(random.choices(ascii_lowercase, k=random.randint(4, 10))) for _ in range(count))


CASES = {
    **{f"(a|b)*a(a|b)^{n}": "(a|b)*a" + "(a|b)" * n for n in (7, 11, 14)},
    "1,000 words": _words(1000, 1),
    "Σ* and 60 keywords": f"({'|'.join(ascii_lowercase)})*({_words(60, 2)})",
}


def with_regalg(text):
    return len(regalg.derivative_dfa(regalg.parse(text)).minimize().states)


def with_automata_lib(text):
    return len(DFA.from_nfa(NFA.from_regex(text, input_symbols=set(text) - set("(|)*")), minify=True).states)


def report():
    print("input                  states  regalg ms     MB  automata-lib ms     MB  times faster")
    for build in (with_regalg, with_automata_lib):
        build("(x|y)*x")
    for name, text in CASES.items():
        ours, theirs = (
            isolated(partial(build, text), seconds=120) for build in (with_regalg, with_automata_lib)
        )
        assert ours.value == theirs.value, (name, ours, theirs)
        print(
            f"{name:20} {ours.value:8,} {ours.seconds * 1000:10.1f} {ours.megabytes:6.1f}"
            f" {theirs.seconds * 1000:16.1f} {theirs.megabytes:6.1f} {theirs.seconds / ours.seconds:13.1f}"
        )
