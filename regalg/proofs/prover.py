"""Proving that each line equals the next, or finding the first that does not.

A proof is a chain of laws where one is found, and otherwise a system of equations that both sides solve.

A language is the union, over the letters, of the letter times its derivative, with ε if it holds ε. Taking
both sides' derivatives by the same words gives finitely many pairs, and one unknown for each. No coefficient
holds ε, so by Arden's rule the system has one solution, and the sides are equal. This is the argument of
Salomaa's completeness theorem (1966). Both `(ab)*a` and `a(ba)*` solve X0 = aX1, X1 = ε+bX0.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from regalg.automata.automaton import Automaton
from regalg.automata.nfa import NFA
from regalg.budget import Meter
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.constructors import EMPTY
from regalg.core.derivatives import Derivatives
from regalg.core.terms import Regex
from regalg.core.traversal import reachable
from regalg.core.tree import Node, children_of, tree_of
from regalg.decisions.questions import Verdict, equivalent
from regalg.notations.expression import Expression
from regalg.options import ProofMethod, check_option
from regalg.proofs.chains import ChainFinder
from regalg.proofs.checker import Checker, check_equations
from regalg.proofs.records import Argument, Derivation, Unknown


def derive(operands: Sequence[Expression | Automaton], method: str = "laws") -> Derivation:
    """Checked arguments from each operand to the next: by `method`, or by equations where the laws fail."""
    check_option("method", method, ProofMethod)
    alphabet = _shared_alphabet([operand for operand in operands if isinstance(operand, Expression)])
    lines = [_line(operand, alphabet) for operand in operands]
    languages = [operand.term if isinstance(operand, Expression) else operand for operand in operands]
    arguments: list[Argument] = []
    for (start, end), (left, right) in zip(pairwise(lines), pairwise(languages), strict=True):
        if not (verdict := equivalent(left, right)):
            return Derivation(lines, arguments, verdict, alphabet)
        argument = None
        if method == "laws" and isinstance(start, Node) and isinstance(end, Node):
            argument = _by_laws(start, end, alphabet)
        if argument is None:
            argument = Argument(equations=common_equations(left, right))
            check_equations(left, argument.equations, right)
        arguments.append(argument)
    return Derivation(lines, arguments, Verdict(True), alphabet)


def _by_laws(start: Node, end: Node, alphabet: CharSet) -> Argument | None:
    checker = Checker(alphabet)
    steps = ChainFinder(alphabet).steps_across_classes(start, end)
    if steps is None:
        return Argument() if checker.are_alike(start, end) else None
    checker.check_chain(start, steps, end)
    return Argument(steps)


def _shared_alphabet(expressions: Sequence[Expression]) -> CharSet:
    """What Σ stands for in every line, if there is one such set and it has all their symbols."""
    alphabets = {expression.alphabet for expression in expressions if expression.needs_alphabet}
    if len(alphabets) != 1:
        return ALL_CHARS
    (alphabet,) = alphabets
    nodes = reachable([expression.tree for expression in expressions], children_of)
    return alphabet if all(node.chars <= alphabet for node in nodes) else ALL_CHARS


def _line(operand: Expression | Automaton, alphabet: CharSet) -> Node | Automaton:
    if not isinstance(operand, Expression):
        return operand
    # Where its own alphabet is not the proof's, the term spells that alphabet out.
    return tree_of(operand.term) if operand.needs_alphabet and operand.alphabet != alphabet else operand.tree


Value = Regex | tuple[str, ...]

# Under the default limits this allows up to 10,000 short equations, which nobody would read.
_WORK_PER_EQUATION = 2_000
_WORK_PER_SYMBOL = 50


def common_equations(left: Regex | Automaton, right: Regex | Automaton) -> list[Unknown]:
    """The equations of two sides that have the same words. The first unknown is the sides themselves."""
    meter = Meter("listing the equations")
    sides = [side if isinstance(side, Regex) else NFA.of(side) for side in (left, right)]
    terms = [side for side in sides if isinstance(side, Regex)]
    labels = [chars for side in sides if isinstance(side, NFA) for chars in side.classes]
    classes = Derivatives(terms, meter, labels).minterms.classes
    first = tuple(side if isinstance(side, Regex) else side.simulate("")[0] for side in sides)
    numbers, queue, unknowns = {first: 0}, [("", first)], []
    for word, pair in queue:
        size = sum(value.size if isinstance(value, Regex) else len(value) for value in pair)
        meter.spend(1, _WORK_PER_EQUATION + _WORK_PER_SYMBOL * size)
        moves: dict[int, list[CharSet]] = {}
        for chars in classes:
            letter = chars.readable()
            following = tuple(_after(side, value, letter) for side, value in zip(sides, pair, strict=True))
            if any(value is not EMPTY and value != () for value in following):
                if following not in numbers:
                    numbers[following] = len(queue)
                    queue.append((word + letter, following))
                moves.setdefault(numbers[following], []).append(chars)
        joined = [(CharSet.union_of(sets), target) for target, sets in moves.items()]
        unknowns.append(Unknown(word, pair[0], pair[1], joined, _holds_epsilon(sides[0], pair[0])))
    return unknowns


def _holds_epsilon(side: Regex | NFA, value: Value) -> bool:
    if isinstance(side, NFA):
        return isinstance(value, tuple) and any(side.states[state] in value for state in side.final)
    return isinstance(value, Regex) and value.nullable


def _after(side: Regex | NFA, value: Value, letter: str) -> Value:
    if isinstance(value, Regex):
        return value.derivative(letter)
    assert isinstance(side, NFA)
    return side.closure(side.move(value, letter))
