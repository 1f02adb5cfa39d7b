"""Routes between expressions and automata, and the check that they agree."""
