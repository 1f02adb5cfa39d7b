"""The drop-in simplifier, with `re` as the judge."""

import random
import re
import warnings

import pytest

import regalg
from regalg.errors import UnsupportedError
from regalg.notations.python.parser import parse_pattern
from regalg.patterns import FUNCTIONS
from regalg.rewriting.drop_in.tidying import tidy, without_alternatives
from tests.patterns.order.judging import TEXTS, fault
from tests.rewriting.drop_in.padding import padded

SHORT_TEXTS = [text for text in TEXTS if len(text) < 4 or (len(text) == 4 and "\n" not in text)]


def tidied(text, same="groups", functions=FUNCTIONS, flags=0):
    return tidy(parse_pattern(text, flags), same, functions).result.text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"a{0,}c{0,1}d{1}e{2,2}f{3}?g{0}b{1,}?", r"a*c?de{2}f{3}b+?"),
        (r"\d\d*-\w*\w-[0-9][0-9][0-9]-.+.+?", r"\d+-\w+-[0-9]{3}-.+.+?"),
        (r"goo*gle", r"go+gle"),
        (r"(?:ab)(?:ab)*|(?:\d+\.)*\d+\.", r"(?:ab)+|(?:\d+\.)+"),
        (r"(?:a+)?(b+)+", r"a*(b+)"),
        (r"(?:(?:foo))(?:)(?:b)+(?:(x|yz))", r"foob+(x|yz)"),
        (r"(?i:\d+)(?>ab)", r"\d+ab"),
        (r"https?\:\/\/[\w\.\-]+\x41", r"https?://[\w.-]+A"),
        (r"[a-zabc][\w\d_][\.][s][a-z0-9a-f]", r"[a-z]\w\.s[a-z0-9]"),
        (r"(?P<unit>px|em|px)", r"(?P<unit>px|em)"),
        (r"[a\&\&b\|\|]", r"[a&b|]"),
        (r"[a-mh-z0-45-9A-A][\.\.]", r"[a-z0-9A]\."),
        (r"\Aa\Z$", r"\Aa\Z"),
        (r"(a)|a", r"(a)"),
        (r"\w+|foo|(?!)", r"\w+"),
        (r"\w+\d*", r"\w+"),
        (r"(?:\s|-|])x(?:s|)", r"[\s\-\]]xs?"),
        (r"^^(?=\w)\d+ \bfoo(?:\b|\B)$$", r"^\d+ foo$"),
    ],
)
def test_what_is_needless_goes(text, expected):
    assert tidied(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        r"^(?P<year>\d{4})-(?P<month>\d\d)$",
        r"https?://www\.|__FILE__|__LINE__|\.\.\.",
        r"[0-9a-zA-Z][^\W_][.][ ]\[\{\}\]",
        r"[Mm][Ee][Ss][Ss]",
        r"(?i)[a-zA-Z]+",
        r"\b\w+\b",
        r"a|ab",
        r"(\d+)(?:\.(\d+)|)",
        r"(?:\d{2}){3}",
        r"\"[^\"]*\"",
        r"\x89\x50\x4e",
        r"(?-i:a)",
        r"\d+\.\d+|\d+\.\d*",
        r"a*(a*?)",
        # Their authors meant something else, which tidying would hide.
        r"[a|b|c][^(http)]",
        r"[a-zA-Z0-9.-_]",
        r"(?:[.jpg]|[.gif])$",
        r"/^a+(?:-a|b)*((c)?)*$/",
        # The dead alternative has a group, which numbers the next.
        r"(?:a|(a))(b)",
        # These would read as something else.
        r"a{(?:2)}",
        r"a{1\,2}",
        r"\0(?:1)",
        r"[\b][\1]",
        # A search would be slower without the lookbehind.
        r"(?<!\d)(\d+),",
        r"(?:\w+)++,",
    ],
)
def test_a_pattern_is_left_alone(text):
    assert tidied(text) == text


def test_a_group_that_keeps_a_choice_from_backtracking_stays():
    assert tidied(r"(?:(?:[a-c]|[b-d])|--)*!") == r"(?:[a-d]|--)*!"
    assert tidied(r"(?:(?:x[a-c]|x[b-d])|--)*!") == r"(?:(?:x[a-c]|x[b-d])|--)*!"


def test_a_count_does_not_split_what_re_tests_as_one_class():
    text = r"(?:[ab][ab][ab]|[ab][ab][bc])*!"
    assert tidied(text) == text


def test_the_mode_decides_what_is_needless():
    assert tidied(r"^(?:in|int)$", functions=["fullmatch"]) == "in|int"
    assert tidied(r"^(in|int)", functions=["match"]) == "(in)"
    assert tidied(r"^(in|int)", functions=["search"]) == "^(in)"


def test_spans_need_no_numbered_group():
    assert tidied(r"(\d+)-(a|bc)(?P<n>x)(y)(y)*", "spans") == r"\d+-(a|bc)(?P<n>x)y+"


def test_comments_and_layout_stay():
    text = r"""
        (?P<n> \d{1,} )   # the number, with (?:) and |
        \ \#
        (?:
            px            # pixels
          | em
          | px
          | em            # again
        )
        (?:
            ; (?: ! )
        )
        a{0}(?#none)"""
    expected = r"""
        (?P<n> \d+ )   # the number, with (?:) and |
        \ \#
        (?:
            px            # pixels
          | em
        )
        (?:
            ; !
        )
        (?#none)"""
    assert tidied(text, flags=re.VERBOSE) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("\n GET |\n GET | # again\n PUT # last\n", "\n GET |\n PUT # last\n"),
        ("\n PUT | # first\n PUT # again\n", "\n PUT # first\n"),
        ("\n (?!) # never\n | GET | GET # read\n", "\n GET # read\n"),
        ("[a] [\\ ]", "a [\\ ]"),
        ("a [\\ ] b [\\ ]\n c \\ {1}\n", "a [\\ ] b [\\ ]\n c \\ {1}\n"),
    ],
)
def test_no_comment_or_space_is_stranded(text, expected):
    assert tidied(text, flags=re.VERBOSE) == expected


def test_each_change_has_its_reason():
    changes = list(tidy(parse_pattern(r"\d\d{0,}\/a{1}")).changes())
    assert [(change.reason, change.before, change.after, change.whole) for change in changes] == [
        ("{0,} is *", r"\d{0,}", r"\d*", r"\d\d*\/a{1}"),
        ("once is no repeat", "a{1}", "a", r"\d\d*\/a"),
        ("the escape is needless", r"\/", "/", r"\d\d*/a"),
        ("one repeat says the same", r"\d\d*", r"\d+", r"\d+/a"),
    ]


def test_a_backreference_is_refused_by_name():
    with pytest.raises(UnsupportedError, match="backreference"):
        tidied(r"(a{1,})\1")


def test_one_dead_alternative_is_removed_and_nothing_else():
    pattern = parse_pattern(r"a{1}|ab|(a)|c")
    _, longer, capturing, last = pattern.root.parts
    assert without_alternatives(pattern, [longer], ["search"]).text == r"a{1}|(a)|c"
    assert without_alternatives(pattern, [longer]) is None
    assert without_alternatives(pattern, [capturing]) is None
    assert without_alternatives(pattern, [last]) is None


def test_past_a_limit_only_identities_are_used():
    with regalg.limits(max_states=1):
        run = tidy(parse_pattern(r"\w\w{0,}\d*|a{(?:2)}"))
    assert (run.result.text, run.is_complete) == (r"\w+\d*|a{(?:2)}", False)


def test_an_unproved_edit_does_not_pass_in_the_company_of_an_identity():
    """One rule proposes both `x*` and `z*?`, and the second would leave the z's to the next group."""
    source = "(?:x+)?a.{300}b.{300}cy((?:z+?)?)(z*)"
    result = tidy(parse_pattern(source), effort="fast").result.text
    text = f"a{'-' * 300}b{'-' * 300}cyzz"
    assert re.match(result, text).groups() == re.match(source, text).groups() == ("z", "z")
    assert result.startswith("x*a")


def test_a_covered_alternative_goes_where_the_whole_is_too_costly():
    with regalg.limits(max_states=200):
        run = tidy(parse_pattern(r"a.{1,200}b.{1,200}c(?:\d+|x|12|1x)"))
    assert (run.result.text, run.is_complete) == (r"a.{1,200}b.{1,200}c(?:\d+|x|1x)", False)


@pytest.mark.parametrize(
    ("text", "wrong"),
    [
        ("(?>a*)a", "a*a"),
        ("(?>a|aa)b", "(?:a|aa)b"),
        ("ab?(?:ab?)*+b", "(?:ab?)++b"),
        ("(?=a)[ab]", "[ab]"),
        ("(?:a[ab]?)*a[ab]?", "(?:a[ab]?)+"),
    ],
)
def test_what_only_looks_like_an_identity_stays_without_a_proof(text, wrong):
    assert fault(re.compile(text), re.compile(wrong), "spans", FUNCTIONS, None, SHORT_TEXTS)
    with regalg.limits(max_states=1):
        assert tidied(text) == text


@pytest.mark.parametrize("choice", [r"x\Z|x|yz", "x++|x|yz"])
def test_an_alternative_that_is_covered_only_when_alone_stays(choice):
    source = f"a.{{1,200}}b.{{200}}c(?:{choice})x"
    with regalg.limits(max_states=200):
        assert re.match(tidied(source), f"a-b{'-' * 200}cxx")


def test_only_groups_refuse_a_capture_that_re_gets_wrong():
    assert tidied("(?:(?P<n>a)|b)*+c{1}", "spans") == "(?:(?P<n>a)|b)*+c"
    with pytest.raises(UnsupportedError):
        tidied("(?:(?P<n>a)|b)*+c{1}")


def test_deep_nests_and_long_lists_are_tidied():
    assert tidied("(?:" * 1500 + "a|b" + ")" * 1500 + "c") == "[ab]c"
    words = [f"w{number}x" for number in range(50)]
    assert tidy(parse_pattern("|".join(words * 2)), effort="fast").result.text == "|".join(words)


ATOMS = ["a", "a", "b", ".", "[ab]", "[aa]", r"\w", r"\n", "(?:)", "(?!)", "ab"]
ASSERTIONS = ["^", "$", r"\b", r"\Z", "(?<=a)", "(?<!b)"]
SIGNS = ["*", "+", "?", "*?", "+?", "??", "{0,}", "{1}", "{2}", "{2}?", "{1,2}", "{0}", "*+", "{1}+"]
OPENINGS = ["(?:", "(?:", "(?:", "(", "(?>", "(?=", "(?!", "(?s:"]


def random_pattern(chance, depth=3):
    if not depth:
        return chance.choice(ASSERTIONS if chance.random() < 0.15 else ATOMS)
    first = random_pattern(chance, chance.randrange(depth))
    second = first if chance.random() < 0.4 else random_pattern(chance, depth - 1)
    group, sign = f"{chance.choice(OPENINGS)}{second})", chance.choice(SIGNS)
    shapes = [first + second, f"{first}|{second}", f"(?:{first}|)", first + group, group + sign]
    return chance.choice([*shapes, first + group + sign, group + sign + first])


def random_faults(seed, count, max_states):
    chance = random.Random(seed)
    for _ in range(count):
        text, same = random_pattern(chance), chance.choice(["spans", "groups"])
        functions = chance.choice([FUNCTIONS, [chance.choice(FUNCTIONS)]])
        try:
            with regalg.limits(max_states=max_states):
                result = tidied(text, same, functions)
            with warnings.catch_warnings(action="error"):
                found = fault(re.compile(text), re.compile(result), same, functions, None, SHORT_TEXTS)
        except (UnsupportedError, SystemError):  # Both come of a capture in a possessive repeat.
            continue
        if found or len(result) > len(text):
            yield text, result, same, functions


def test_random_patterns_match_as_before():
    assert list(random_faults(0, 60, max_states=10_000)) == []


def test_the_identities_hold_without_a_proof():
    assert list(random_faults(1, 300, max_states=1)) == []


@pytest.mark.parametrize("text", [r"^(\w+)@([a-z]+)\.(?:com|org)$", r"(?i)\b0x[\da-f]{2}(?:, ?\d+)*"])
def test_padding_is_removed(text):
    chance = random.Random(0)
    assert [tidied(padded(text, 0, chance)) for _ in range(6)] == [text] * 6
