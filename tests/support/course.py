"""Automata from standard course exercises, written as `state letter state`."""

from regalg import NFA


def edges(text):
    return [tuple(part.replace("ε", "") for part in edge.split()) for edge in text.split(",")]


def automaton(text, start, accept):
    transitions = edges(text)
    states = dict.fromkeys([start, *(edge[0] for edge in transitions), *(edge[2] for edge in transitions)])
    return NFA.build(states, [start], accept.split(), transitions)
