import re
import subprocess
import sys

import pytest
from hypothesis import given, strategies as st

from regalg.core.categories import category, ignoring_case
from regalg.core.charset import ALL_CHARS, CODE_POINTS, CharSet
from regalg.notations.python.class_printer import class_text, spell_class

pytestmark = pytest.mark.filterwarnings("error")

AWKWARD = "\0\t\n !#&+,-./09:AIKSZ[\\]^_`aiksz{|~\x7f\x85µßéÿİıſǅ\u0345Σςι\u212a٣\ud800\uffff𐐀𐐨😀\U0010ffff"
FLAG_SETS = [0, re.I, re.A, re.A | re.I, re.S, re.X]


@st.composite
def charsets(draw):
    letters = st.sampled_from(AWKWARD)
    parts = [CharSet.of(draw(st.lists(letters, max_size=5)))]
    parts += [
        CharSet.between(*sorted(pair)) for pair in draw(st.lists(st.tuples(letters, letters), max_size=2))
    ]
    if draw(st.booleans()):
        ascii_only = draw(st.booleans())
        parts = [ignoring_case(part, ascii_only) for part in parts]
    parts += draw(st.lists(st.builds(category, st.sampled_from("dswDSW"), st.booleans()), max_size=2))
    chars = CharSet.union_of(parts)
    return ~chars if draw(st.booleans()) else chars


@given(charsets(), st.sampled_from(FLAG_SETS))
def test_a_class_matches_its_set(chars, flags):
    text = spell_class(chars, flags)
    if text is None:
        assert flags & re.I
        return
    assert text.isprintable()
    edges = {code for bound in chars.bounds for code in (bound - 1, bound) if 0 <= code < CODE_POINTS}
    probes = "".join(map(chr, sorted({*edges, *range(0x250), *map(ord, AWKWARD)})))
    assert re.findall(text, probes, flags) == [probe for probe in probes if probe in chars]


@pytest.mark.parametrize(
    ("chars", "text"),
    [
        (CharSet.of("~^"), "[~^]"),
        (CharSet.of(" ;-"), "[ ;-]"),
        (CharSet.of("^-"), "[-^]"),
        (CharSet.of("[^"), r"[\[^]"),
        (CharSet.of("]\\"), r"[\\\]]"),
        (CharSet.of("&|~"), "[&|~]"),
        (CharSet.of("{"), r"\{"),
        (CharSet.of("\u200b"), r"\u200b"),
        (CharSet.of("\u0301"), r"\u0301"),
        (CharSet.of("\ud800"), r"\ud800"),
        (CharSet.of("é"), "é"),
        (CharSet.of("./0123456789"), "[0-9./]"),
        (CharSet.between(" ", "~"), "[ -~]"),
        (category("w", True) | CharSet.of("-."), "[a-zA-Z0-9_.-]"),
        (category("w"), r"\w"),
        (category("w") - category("d"), r"[^\W\d]"),
        (category("w") | category("s") | CharSet.of("-"), r"[\w\s-]"),
        (~category("s") - CharSet.of(","), r"[^\s,]"),
        (~CharSet.of("\n"), "."),
        (ALL_CHARS, r"[\s\S]"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_classes_read_as_people_write_them(chars, text):
    assert class_text(chars) == text


def test_only_i_k_and_s_have_cases_outside_ascii():
    foreign = [chr(code) for code in range(128) if ignoring_case(CharSet.single(chr(code))).bounds[-1] > 128]
    assert "".join(foreign) == "IKSiks"


def test_a_plain_term_prints_without_the_unicode_tables():
    program = (
        "import sys, regalg; regalg.parse('[a-zA-Z][a-zA-Z0-9]*(a+A)(b+B)~(Σc)').to_string('python');"
        "print('regalg.core.unicode.tables' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "False"
