"""Finding patterns, judged by running the same source with `re` recording what it is given."""

import ast
import re
from unittest.mock import patch

import pytest

from regalg.linting.callees import Callees
from regalg.linting.calls import CallFinder, Usage
from regalg.linting.constants import Constants
from regalg.linting.scopes import Scopes
from regalg.patterns import FUNCTIONS


def calls_in(source, compilers=()):
    return CallFinder(Constants(Scopes(ast.parse("import re\n" + source)), Callees(compilers))).calls


def compiled_by(source):
    code, given, harmless = compile("import re\n" + source, "sample", "exec"), [], re.compile("")
    with patch("re._compile", lambda pattern, flags: given.append((pattern, int(flags))) or harmless):
        exec(code, {})
    return given


CONSTANT = [
    "import re as r\nr.match('a', '', r.I | r.X)",
    "from re import compile as c, M, RegexFlag\nc('a', M)\nc('b', RegexFlag.DOTALL)",
    "from re import *\nsearch('a', '', IGNORECASE)",
    "find = re.search\nfind(string='', flags=re.S, pattern='a')",
    "re.sub('a', '', '', 1, re.I)\nre.split('b', '', 0, re.M)\nre.subn('c', '', '', re.I)",
    "A = 'a' 'b'\nF: int = re.I + re.A\nB = A + '|' + A * 2\ndef f():\n re.findall(B, '', F)\nf()",
    "A, N = 0, 0\nW = r'\\w'\nK = 3\nre.compile(rf'{W}{{{K}}}')",
    "re.compile('%s-%d%%' % ('a', 2))\nre.compile('%(x)s' % {'x': 'b'})\nre.compile(b'%s' % b'c')",
    "re.compile('{}{x}{{2}}'.format('a', x='b'))\nre.compile(' c_ '.strip().replace('_', 'd').encode())",
    "WORDS = ['a', 'b']\nre.compile('|'.join(WORDS))\nre.compile(''.join(('c', re.escape('.'))))",
    "import string\nre.compile('[' + string.digits + ']')",
    "p = 'a'\nre.compile(p)\np = 'b'\np += 'c'\nif p:\n re.compile(p)",
    "p = 'a'\ndef f():\n p = 'b'\n def g():\n  re.compile(p)\n g()\nf()",
    "p = 'a'\nclass C:\n p = p + 'b'\n re.compile(p)\n def f(self):\n  re.compile(p)\nC().f()",
    "p = 'a'\ndef f(p=re.compile(p)):\n pass",
    "class C:\n P = 'a'\n def f(self):\n  re.compile(self.P)\nC().f()\nre.compile(C.P + 'b')",
    "class B:\n P = 'a'\nclass C(B):\n @classmethod\n def f(cls):\n  re.compile(cls.P)\nC.f()",
    "class B:\n P = 'a'\nclass C:\n def f(self):\n  self.P = 'b'\n  re.compile(self.P)\nC().f()",
    "for _ in 'x':\n p = 'a'\n re.compile(p)\n p = 'b'",
    "D = {'k': 'a', 'f': print}\nre.compile(D['k'])\nE = {'k': 'b'}\nre.compile('{k}'.format(**E))",
    "R = [('a', print), ('b', 2)]\n[re.compile(p) for p, _ in R]\nfor p, _ in R + []:\n re.compile(p)",
    "D = {'a': re.I, 'b': 0}\nfor p, f in D.items():\n for q in 'xy':\n  re.compile(p + q, f)",
    "for p in ('a', 'b'):\n if re.match(p, ''):\n  pass",
    "W = 'a. b'.split()\nre.compile('|'.join(map(re.escape, W)))\nre.compile(''.join(f'({w})' for w in W))",
    "from typing import ClassVar\nclass C(dict):\n P: ClassVar[str] = 'a'\nre.compile(C.P)",
    pytest.param("re.compile(" + " + ".join(["'a'"] * 400) + ")", id="long sum"),
]

NOT_CONSTANT = [
    "def f(p='a'):\n re.compile(p)",
    "p = 'a'\ndef f(p):\n re.compile(p)",
    "p = 'a'\nif x:\n p = 'b'\nre.compile(p)",
    "p = 'a'\nwhile x:\n re.compile(p)\n p = 'b'",
    "p = 'a'\ndef f():\n re.compile(p)\np = 'b'",
    "p = 'a'\np = 'b'\ndef f():\n re.compile(p)\np = 'c'",
    "p = 'a'\ndef f():\n global p\n p = 'b'\np = 'c'\nf()\nre.compile(p)",
    "def f():\n p = 'a'\n def g():\n  nonlocal p\n  p = 'b'\n g()\n re.compile(p)",
    "p = 'a'\ntry:\n p = 'b'\n f()\n p = 'c'\nexcept E:\n re.compile(p)",
    "p = 'a'\n[re.compile(p) for p in x]",
    "p = 'a'\nre.compile(p) if (p := x) else 0",
    "p = 'a'\nfor p in x:\n re.compile(p)",
    "p = 'a'\nmatch x:\n case [p]:\n  re.compile(p)",
    "p = 'a'\nfrom settings import *\nre.compile(p)",
    "p = q\nq = p\nre.compile(p)",
    "words = ['a']\nwords.append('b')\nre.compile('|'.join(words))",
    "class C:\n P = 'a'\n def f(self):\n  re.compile(self.P)\nclass D(C):\n P = 'b'",
    "class C:\n P = 'a'\n def f(self):\n  re.compile(self.P)\nx.P = 'b'",
    "class C:\n P = 'a'\n @staticmethod\n def f(other):\n  re.compile(other.P)",
    "class C(enum.Enum):\n P = 'a'\nre.compile(f'{C.P}')",
    "re.compile(f'{\"a\"!r}')",
    "re.compile('a' * 9999999999)",
    "re.compile('%9999999999s' % 'a')",
    "re.compile('{:9999999999}'.format('a'))",
    "re.compile('a' + 1)",
    "re.compile('%(a)s' % {x: 'b'})",
    "re.compile(('a' * 20000).replace('a', 'b' * 20000))",
    "re.compile(*x)",
    "re.compile('%s|a' % ['a'])",
    "@dataclass\nclass C:\n p: str = ''\n def f(self):\n  re.compile(self.p)",
    "class C(NamedTuple):\n p: str = ''\n def f(self):\n  re.compile(self.p)",
    "for p, is_regex in [('(', False)]:\n if is_regex:\n  re.compile(p)",
    "for p, is_text in [('(', True)]:\n if is_text:\n  continue\n re.compile(p)",
    "for p, is_regex in [('(', False)]:\n is_regex and re.compile(p)",
    "[re.compile(p) for p in ['('] if p != '(']",
    "re.compile(''.join(p for p in ['a', '('] if p != '('))",
    "D = {'k': '('}\nD['k'] = x\nre.compile(D['k'])",
    "D = {'k': ['(']}\nD['k'].append(')')\nre.compile(''.join(D['k']))",
    "R = ['(']\nmend(R)\nfor p in R:\n re.compile(p)",
    "re.compile(''.join(sorted([')', '('], key=f)))",
    "re.compile(re.escape(x).replace('a', '('))",
    "def sorted(x): pass\nre.compile(''.join(sorted(['('])))",
]


@pytest.mark.parametrize("source", CONSTANT)
def test_patterns_and_flags_are_those_that_re_gets(source):
    assert [(call.pattern, call.flags) for call in calls_in(source)] == compiled_by(source) != []


@pytest.mark.parametrize("source", NOT_CONSTANT)
def test_a_doubtful_pattern_has_no_value(source):
    assert [call.pattern for call in calls_in(source)] == [None]


@pytest.mark.parametrize("arguments", ["x", "flags=re.I | x", "*x", "**x"])
def test_doubtful_flags_have_no_value(arguments):
    assert [call.flags for call in calls_in(f"re.compile('a', {arguments})")] == [None]


@pytest.mark.parametrize(
    "source",
    [
        "def f(re):\n re.compile('(')",
        "from re import match\ndef match(p, s): pass\nmatch('(', '')",
        "compile('(', 'name', 'exec')",
        "x.re.compile('(')",
    ],
)
def test_other_functions_of_the_same_name_are_left_alone(source):
    assert calls_in(source) == []


def test_a_named_wrapper_counts_as_compile():
    (call,) = calls_in("from helpers import lazy as z\np = z('a', re.I)\np.match(x)", ["helpers.lazy"])
    assert (call.pattern, call.flags, call.usage.seen) == ("a", re.I, ("match",))


def only(*functions, has_pos=False):
    return Usage(functions, functions, has_pos)


@pytest.mark.parametrize(
    ("source", "usage"),
    [
        ("re.findall('a', x)", only("finditer")),
        ("re.sub('a', x, y, count=1)", only("search")),
        ("re.split('a', x, 2)", Usage(("search",), ("search", "finditer"), False)),
        ("re.compile('a').fullmatch(x)", only("fullmatch")),
        ("p = re.compile('a')\ndef f():\n p.match(x), re.search(p, x), p.flags", only("match", "search")),
        ("p = re.compile('a')\nq = p\nq.match(x, 0, 5)", only("match")),
        ("p = re.compile('a')\np.match(x, pos=i)", only("match", has_pos=True)),
        ("match = re.compile('a').match", only("match", has_pos=True)),
        ("p = re.compile('a')\np.match(x)\np = other\np.search(x)", only("match")),
        ("p = re.compile('a')\ndef f(p):\n p.search(x)", Usage()),
        ("p = re.compile('a')\np.match(x)\nf(p)", Usage(("match",), FUNCTIONS, None)),
        ("p = re.compile('a')\nif x:\n p = other\np.search(x)", Usage()),
        ("ps = [re.compile('a')]", Usage()),
        ("p = re.compile('a')\np.match(x)\nf(p.pattern)", Usage(("match",), FUNCTIONS, None, is_reused=True)),
        ("class C:\n def f(s):\n  s.p = re.compile('a')\n def g(s):\n  s.p.split(x)", only("finditer")),
        (
            "class C:\n p = re.compile('a')\nclass D:\n def g(s):\n  s.p.search(x)\nC.p.match(x)",
            only("match"),
        ),
        ("class C:\n p = re.compile('a')\nC.p.match(x)\ny.p.search(x)", Usage(("match",), FUNCTIONS, None)),
    ],
)
def test_the_use_comes_from_the_calls(source, usage):
    assert [call.usage for call in calls_in(source)] == [usage]


@pytest.mark.parametrize(
    ("source", "is_expected"),
    [
        ("with pytest.raises(re.error):\n re.compile('(')", True),
        ("with self.assertRaises(E):\n re.compile('(')", True),
        ("self.assertRaises(E, lambda: re.compile('('))", True),
        ("with contextlib.suppress(re.error):\n re.compile('(')", True),
        ("from re import error as E\ntry:\n re.compile('(')\nexcept (OSError, E):\n pass", True),
        ("try:\n re.compile('(')\nexcept Exception:\n pass", False),
        ("try:\n f()\nexcept re.error:\n re.compile('(')", False),
        ("try:\n def f():\n  re.compile('(')\nexcept re.error:\n pass", False),
        ("with contextlib.suppress(OSError):\n re.compile('(')", False),
        ("self.assertRaises(E, re.compile('(').match, x)", False),
        ("with open(x):\n re.compile('(')", False),
    ],
)
def test_errors_on_purpose(source, is_expected):
    assert [call.expects_error for call in calls_in(source)] == [is_expected]


def test_dedent_is_followed():
    assert calls_in("from textwrap import dedent\nre.compile(dedent(' a\\n b'))")[0].pattern == "a\nb"
