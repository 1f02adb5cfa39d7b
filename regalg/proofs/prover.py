"""Proving that each line equals the next, or finding the first that does not."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from regalg.automata.automaton import Automaton
from regalg.core.charset import ALL_CHARS, CharSet
from regalg.core.traversal import reachable
from regalg.core.tree import Node, children_of, tree_of
from regalg.decisions.questions import Verdict, equivalent
from regalg.notations.expression import Expression
from regalg.options import ProofMethod, check_option
from regalg.proofs.chains import ChainFinder
from regalg.proofs.checker import Checker, check_equations
from regalg.proofs.linear_system import common_equations
from regalg.proofs.records import Argument, Derivation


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
