"""The working of questions about words: one word followed letter by letter, or every word at once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import accumulate

from regalg.automata.automaton import Automaton
from regalg.automata.brzozowski import dfa_of
from regalg.automata.dfa import DFA
from regalg.automata.nfa import NFA
from regalg.automata.products import reachable_pairs
from regalg.budget import check_output
from regalg.core.terms import Regex
from regalg.render.blocks import Block, Heading, Sentence, Table, Text, braced, word_text
from regalg.render.transition_tables import transition_table

# Where a walk stands: a term's derivative, or an automaton's active states.
Position = Regex | tuple[str, ...]


def follow(word: str, walker: Regex | Automaton) -> Sequence[Position]:
    """The position at the start and after each letter."""
    if isinstance(walker, Regex):
        return [*accumulate(word, Regex.derivative, initial=walker)]
    return NFA.of(walker).simulate(word)


def walk_rows(
    letters: Iterable[Text], walks: Iterable[Sequence[Position]], named: Callable[[tuple[str, ...]], str]
) -> list[list[Text]]:
    """A row for the start and for each letter, with a column for each walk."""
    return [
        [letter, *(at if isinstance(at, Regex) else named(at) for at in positions)]
        for letter, *positions in zip(["(start)", *letters], *walks, strict=True)
    ]


def outcome(word: str, walker: Regex | Automaton) -> str:
    return "accepts" if walker.matches(word) else "rejects"


def walk_blocks(word: str, walkers: Mapping[str, Regex | Automaton]) -> Iterator[Block]:
    """A table that follows the word, with a column for each walker, under its heading."""
    check_output(len(word) * len(walkers) * 10, "the working")
    rows = walk_rows(map(word_text, word), [follow(word, walker) for walker in walkers.values()], braced)
    rows.append(["(end)", *(outcome(word, walker) for walker in walkers.values())])
    yield Heading(("Reading ", word_text(word)))
    yield Table(["reads", *walkers], rows, "steps")


def pair_blocks(left: Regex | Automaton, right: Regex | Automaton, conclusion: str) -> Iterator[Block]:
    """Both minimal DFAs, and every pair of states that one word can lead them to."""
    dfas = [dfa_of(side).minimize() for side in (left, right)]
    yield Heading("Both minimal DFAs, side by side")
    for side, dfa in zip(("left", "right"), dfas, strict=True):
        yield Sentence(f"The {side}:")
        yield transition_table(dfa, role="")
    yield Sentence(
        "Every word leads to one of these pairs of states, or stops both. * marks an accepting state."
    )
    pairs = reachable_pairs(*dfas)
    rows = [[word_text(word), *map(_state_text, dfas, pair)] for pair, word in pairs.items()]
    yield Table(["first reached by", "left", "right"], rows, "steps")
    yield Sentence(conclusion)


def _state_text(dfa: DFA, state: int | None) -> str:
    if state is None:
        return "-"
    return f"{dfa.states[state]} *" if state in dfa.final else dfa.states[state]
