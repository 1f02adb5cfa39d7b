"""Small random patterns over `a` and `b`, rich in repeats."""

_ATOMS = ("a", "a", "a", "b", "b", "[ab]", "[^a]", ".")
_ASSERTIONS = ("^", "$", r"\b", r"\B", "(?<=a)", "(?<!a)", "(?<!ab)", "(?<=a(?!b))")
_SIGNS = ("*", "*", "+", "+", "*?", "+?", "?", "??", "{2}", "{1,2}", "{2,}", "*+", "++")
_OPENINGS = ("(?:", "(?:", "(?:", "(", "(?>", "(?=", "(?!")


def random_pattern(rng, depth=2):
    alternatives = [
        "".join(_piece(rng, depth) for _ in range(rng.choice((1, 2, 2, 3))))
        for _ in range(rng.choice((1, 1, 2)))
    ]
    return "|".join(alternatives)


def _piece(rng, depth):
    kind = rng.random()
    if kind < 0.1:
        return rng.choice(_ASSERTIONS)
    grouped = depth and kind < 0.4
    atom = f"{rng.choice(_OPENINGS)}{random_pattern(rng, depth - 1)})" if grouped else rng.choice(_ATOMS)
    sign = rng.choice(_SIGNS)
    return atom + sign if rng.random() < 0.6 else atom
