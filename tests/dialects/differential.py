"""Random patterns, valid or nearly so, and how regalg's reading of each compares with the real engine."""

from collections import Counter

import regalg
from regalg.budget import Meter
from regalg.errors import ParseError, UnsupportedError
from regalg.notations.dialects.parser import parse_in
from regalg.notations.dialects.table import DIALECTS, flags_named
from regalg.notations.dialects.texts import term_by_code_points, units_of
from regalg.patterns.lowering import lower
from regalg.patterns.order.engine import Engine, side_of
from regalg.patterns.order.normal_form import NormalForms, regular_form
from tests.dialects.engines import search_in

LETTERS = [*"aaabbbABksK1_- \n\r.]&", *"ſKéÉ٣λς\u2028\xa0\ufeff\x0b\x85😀😎𐐀𐐨"]
ATOMS = r"""
    a a a b b b A k é σ 😀 𐐀 1 - _ . . \d \D \w \W \s \S \. \n \r \x41 [ab] [^a] [a-k] [^\W\d] [\s\S]
""".split()
ANCHORS = r"^ $ \b \B".split()
REPEATS = r"* + ? *? +? ?? {2} {0,2} {1,} {1,2}?".split()
ODD = r"""
    \p{L} \P{Lu} \pL \p{^Ll} \p{Greek} \p{Script=Greek} \p{sc=Grek} \p{Letter} \p{Alpha} \p{Any}
    \p{is_lu} \p{gc!=L} \p{Nd} \p{ \A \z \Z \0 \1 \2 \01 \101 \8 \a \e \v \f \cJ \c \c1 \k \k<n> \u0041
    \u{41} \x{41} \x4 \ud83d \ude00 \ud83d\ude00 \U00000041 \- \_ \/ \< \> \é \Qa.\E \Q \E \b{start}
    \b{end-half} \\ \[ \] \& \q{a} { } {,2} {1,0} {01} {2}{2} ] [ [^ - -- && ~~ & ^ ! !! [:alpha:]
    [:^upper:] [:x:] ( ) | * + ? # / (?i) (?-i) (?s) (?m) (?U) (?x) (?R) (?-u) (?) (?i-) (?ii) (?#)
    (?P=n)
""".split()
ODD += [" ", "\n", "{1, 2}"]
OPENINGS = r"( ( ( (?: (?: (?: (?<n> (?P<m>".split()
LOOKS = r"(?= (?! (?<= (?<!".split()
SCOPED = r"(?i: (?-i: (?s: (?m: (?U: (?-u: (?mR: (?x:".split()
PORTS = [
    ("python", ["re2", "rust"]),
    ("python", ["javascript"]),
    ("json-schema", ["re2", "rust"]),
    ("javascript", ["python"]),
    ("re2", ["html"]),
    ("rust", ["python", "json-schema"]),
    ("html", ["rust"]),
]
FLAGS = ["", "", "", "i", "i", "m", "s", "ims"]


def random_pattern(rng, openings, odd=0.0, depth=2):
    def item():
        kind = rng.random()
        if rng.random() < odd:
            return rng.choice(ODD)
        if kind < 0.1:
            return rng.choice(ANCHORS)
        if kind < 0.1 + odd:
            members = (rng.choice(rng.choice((ODD, ATOMS, ATOMS, "-"))) for _ in range(rng.randrange(5)))
            atom = f"[{rng.choice(('', '^'))}{''.join(members)}]"
        elif kind < 0.55 and depth:
            atom = f"{(opening := rng.choice(openings))}{random_pattern(rng, openings, odd, depth - 1)})"
            if opening in LOOKS and not odd:
                return atom
        else:
            atom = rng.choice(ATOMS)
        return atom + rng.choice(REPEATS) * (rng.random() < 0.35)

    sizes = (rng.choice((0, 1, 1, 1, 2, 2, 3)) for _ in range(rng.choice((1, 1, 1, 2))))
    return "|".join("".join(item() for _ in range(size)) for size in sizes)


def random_texts(rng, count=10):
    return ["".join(rng.choices(LETTERS[: rng.choice((6, 99))], k=rng.randrange(5))) for _ in range(count)]


def spans_by_regalg(pattern, has_units, texts):
    """None where the tree says that it cannot tell."""
    if "spans" in pattern.unknown:
        return None
    groups = 0 if "groups" in pattern.unknown else pattern.group_count
    forms = NormalForms(meter := Meter("matching"))
    side = side_of(regular_form(pattern, with_groups=bool(groups)), range(1, groups + 1), forms)
    engine = Engine([side], forms, meter)

    def found(text):
        places = [
            at + half / 2
            for at, each in enumerate(text)
            for half in range(len(units_of(each)) if has_units else 1)
        ]
        places.append(len(text))
        match = next(engine.matches(side, "search", units_of(text) if has_units else text, groups), None)
        return match and [span and [places[at] for at in span] for span in match]

    return list(map(found, texts))


def compare(name, extra_flag, rng, count, scoped=SCOPED):
    """A tally, and the disagreements."""
    dialect, tally, faults, cases = DIALECTS[name], Counter(), [], []
    for _ in range(count):
        odd = rng.choice((0, 0.1, 0.3))
        openings = (
            OPENINGS[: 8 if odd else 6] + LOOKS * (dialect.has_lookaround or bool(odd)) + scoped * bool(odd)
        )
        cases.append((random_pattern(rng, openings, odd), rng.choice(FLAGS) + extra_flag, random_texts(rng)))
    for (text, flags, texts), real in zip(cases, search_in(name, cases), strict=True):
        try:
            pattern = parse_in(dialect, text, flags_named(flags))
            has_units = pattern.has_units
            term = term_by_code_points(pattern, "search") if has_units else lower(pattern, "search")
            spans = spans_by_regalg(pattern, has_units, texts)
        except ParseError as error:
            tally["refused"] += 1
            faults += [(text, flags, error.message)] * (real is not None)
            continue
        except UnsupportedError:
            tally["not supported"] += 1
            continue
        tally["read"] += 1
        if real is None:
            faults.append((text, flags, "the engine refuses it"))
            continue
        for index, (each, found) in enumerate(zip(texts, real, strict=False)):
            # V8 tries empty matches inside a pair of surrogates, against the standard.
            if extra_flag and found and found[0][0] % 1:
                tally["V8 inside a character"] += 1
                continue
            ours = spans and spans[index]
            tally["texts"] += 1
            width = min(len(ours or ()), len(found or ()))
            if term.matches(each) != bool(found) or (
                spans and (ours and ours[:width]) != (found and found[:width])
            ):
                faults.append((text, flags, each, found, ours))
                break
    return tally, faults


def compare_ports(source, targets, rng, count, texts=10):
    """Port random patterns, and run the source and the result each in its own engine."""
    tally, ports = Counter(), []
    openings = OPENINGS[:6] + LOOKS * DIALECTS[source].has_lookaround + ["(?>"] * (source == "python")
    flags = {"javascript": [*FLAGS, "u", "u", "iu", "v"], "html": [""]}.get(source, FLAGS)
    for _ in range(count):
        text, given = (
            random_pattern(rng, openings, rng.choice((0, 0, 0.05)), rng.choice((1, 2))),
            rng.choice(flags),
        )
        try:
            with regalg.limits(timeout=5):
                found = regalg.port(text, targets, syntax=source, flags=given, split=rng.random() < 0.3)
        except regalg.RegalgError as error:
            tally[type(error).__name__] += 1
            continue
        tally[found.keeps or "no port"] += 1
        ports += [(text, given, random_texts(rng, texts), found)] * bool(found)
    return tally, judge_ports(source, targets, ports, tally)


def judge_ports(source, targets, ports, tally):
    """The disagreements among cases of a pattern, its flags, some texts and its port."""
    faults = []
    before = search_in(source, [port[:3] for port in ports])
    for target in targets:
        cases = [
            (part, found.flags * (target == "javascript"), texts)
            for *_, texts, found in ports
            for part in found.all + found.none
        ]
        after = iter(search_in(target, cases))
        for (text, given, texts, found), old in zip(ports, before, strict=True):
            new = [next(after) for _ in found.all + found.none]
            if None in new or old is None:
                faults.append((target, text, given, found, "refused"))
                continue
            for each, was, *now in zip(texts, old, *new, strict=False):
                tally["texts"] += 1
                is_accepted = all(now[: len(found.all)]) and not any(now[len(found.all) :])
                width = {"strings": 0, "spans": 1, "groups": min(len(was or ()), len(now[0] or ()))}[
                    found.keeps
                ]
                # V8 tries empty matches inside a pair of surrogates, against the standard.
                is_v8_fault = any(
                    match and match[0][0] % 1 and match[0][0] == match[0][1] for match in (was, *now)
                )
                if not is_v8_fault and (bool(was) != is_accepted or (was and was[:width] != now[0][:width])):
                    faults.append((target, text, given, found, each, was, now))
                    break
    return faults
