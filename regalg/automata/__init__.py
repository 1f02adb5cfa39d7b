"""Finite automata and the classical constructions on them."""
