"""The sections for two operands: why they are equal, or the witness's path through each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain

from regalg.automata.automaton import Automaton
from regalg.automata.products import isomorphism
from regalg.core.terms import Regex
from regalg.decisions.questions import Verdict, equivalent
from regalg.errors import RegalgError
from regalg.notations.expression import Expression
from regalg.phrases import counted
from regalg.proofs.prover import derive
from regalg.proofs.records import Derivation
from regalg.render.blocks import Code, Sentence, Table, Text, TooLargeError, braced, word_text
from regalg.render.report.constructions import Constructions
from regalg.render.report.model import (
    MOST_ROWS,
    Content,
    Figure,
    Highlight,
    Item,
    Section,
    Slide,
    Source,
    illustrated,
    within_room,
)
from regalg.render.report.slides import highlights_by_name, renaming_slides
from regalg.render.steps.proofs import derivation_blocks
from regalg.render.steps.to_expressions import renaming_table
from regalg.render.steps.walks import Position, follow, outcome, walk_rows

_STATES_FOR_A_PROOF = 10_000
_SIDES = ("left", "right")


def comparison_sections(left: Source, right: Source, force: bool) -> Iterator[Section]:
    operands = Constructions(left, force), Constructions(right, force)
    verdict = equivalent(*(side.term if isinstance(side, Expression) else side for side in (left, right)))
    yield Section("Verdict", lambda: Content([_in_words(verdict)]))
    if (witness := verdict.witness) is not None:
        yield Section("Path of the witness", lambda: _paths(operands, witness, force))
        return
    given = [
        Figure(f"The {side} automaton, as given", source, side=side)
        for side, source in zip(_SIDES, (left, right), strict=True)
        if isinstance(source, Automaton)
    ]
    if given:
        yield Section("The operands", lambda: Content(given))
    else:
        yield Section("Proof", lambda: _proof(left, right, force))
    yield Section("Why they are equal", lambda: _matching(operands))


def proof_content(derivation: Derivation) -> Content:
    return Content(illustrated(derivation_blocks(derivation)))


def _proof(left: Source, right: Source, force: bool) -> Content:
    with within_room(_STATES_FOR_A_PROOF, force, "the proof has too many equations"):
        return proof_content(derive([left, right]))


def _in_words(verdict: Verdict) -> Sentence:
    if verdict.witness is None:
        return Sentence("They are equal: they accept exactly the same words.")
    other = _SIDES[verdict.accepted_by == "left"]
    finding = f"They differ. A shortest word that the {verdict.accepted_by} accepts and the {other} rejects: "
    return Sentence((finding, word_text(verdict.witness)))


def _matching(operands: tuple[Constructions, Constructions]) -> Content:
    left, right = (operand.minimal for operand in operands)
    renaming = isomorphism(left, right)
    if renaming is None:
        raise RegalgError("the minimal DFAs of equal languages do not match, which is a fault in regalg")
    items: list[Item] = [
        Sentence(
            f"A language has one minimal DFA, up to the names of its states. Both of these have "
            f"{counted(len(renaming), 'state')}. The table pairs them so that the starts are partners, "
            "partners agree on accepting, and every letter takes partners to partners."
        ),
        Figure("The left minimal DFA", left, side="left"),
        Figure("The right minimal DFA", right, side="right"),
        renaming_table(renaming, *_SIDES),
    ]
    return Content(items, renaming_slides(left, right, renaming))


def _paths(operands: tuple[Constructions, Constructions], witness: str, force: bool) -> Content:
    followed = witness if force else witness[:MOST_ROWS]
    walkers = list(map(_walker, operands))
    walks = [follow(followed, walker) for walker in walkers]
    outcomes = [outcome(witness, walker) for walker in walkers]
    figures: list[Figure] = []
    lit: list[list[Highlight]] = [[] for _ in range(len(followed) + 1)]
    for side, operand, walker, walk, does in zip(_SIDES, operands, walkers, walks, outcomes, strict=True):
        if isinstance(walker, Automaton):
            path = list(_highlights(len(figures), walker, followed, walk))
            lit = [earlier + more for earlier, more in zip(lit, path, strict=True)]
            kind = "automaton" if walker is operand.source else "minimal DFA"
            caption = f"The {side} {kind} {does} the witness"
            figures.append(Figure(caption, walker, lit=[*chain(*path)], side=side))
    letters = [Code(repr(letter) if letter.isspace() else letter) for letter in followed]
    items: list[Item] = [
        Sentence("Where each side stands as it reads the witness, one letter at a time."),
        *figures,
        Table(["reads", *_SIDES], walk_rows(letters, walks, _named), "steps"),
        Sentence(
            f"After {counted(len(witness), 'letter')}, the left {outcomes[0]} and the right {outcomes[1]}."
        ),
    ]
    captions: list[Text] = [
        "At the start",
        *(("After ", word_text(followed[:end])) for end in range(1, len(lit))),
    ]
    return Content(items, map(Slide, captions, lit))


def _walker(operand: Constructions) -> Automaton | Regex:
    """An automaton as it was given, else the minimal DFA, else the term, to walk by derivatives."""
    if isinstance(operand.source, Automaton):
        return operand.source
    try:
        return operand.minimal
    except TooLargeError:
        return operand.source.term


def _named(states: tuple[str, ...]) -> str:
    return braced(states) if len(states) > 1 else states[0] if states else "no state"


def _highlights(
    picture: int, automaton: Automaton, word: str, walk: Sequence[Position]
) -> Iterator[list[Highlight]]:
    """At each point of the word, the active states and the edges that led to them."""
    by_name = highlights_by_name(picture, automaton)
    before: list[Highlight] = []
    for letter, names in zip(["", *word], walk, strict=True):
        assert isinstance(names, tuple)
        active = [by_name[name] for name in names]
        read = [(i, j) for _, i, _ in before for label, j in automaton.edges[i] if label and letter in label]
        silent = [(i, j) for _, i, _ in active for label, j in automaton.edges[i] if label is None]
        yield active + [Highlight(picture, *edge) for edge in read + silent]
        before = active
