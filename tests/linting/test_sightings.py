"""Patterns outside the calls of `re`, patterns with holes, and slips."""

import ast
import inspect
import re

import pytest
from pygments.lexers import c_cpp, javascript, python

import regalg
from regalg.linting.callees import Callees
from regalg.linting.calls import CallFinder
from regalg.linting.constants import has_hole
from regalg.linting.sources import Project

IMPORTS = """import re, regex, pytest, pandas, pydantic
from django import forms
from django.core import validators as v
from django.urls import re_path
from marshmallow.validate import Regexp
"""


def report_on(code, **options):
    return regalg.lint([], stdin=IMPORTS + code, **options)


def found_in(code, **options):
    return [f"{found.severity} {found.rule}" for found in report_on(code, **options).findings]


@pytest.mark.parametrize(
    ("code", "found"),
    [
        ("re_path('^(a+)+$', view, {}, 'name')", ["error exponential"]),
        (r"re_path(r'\s+$', view)", []),
        (r"re_path(r'\s+/', view)", ["warning slow-search"]),
        ("v.RegexValidator(regex='a$\\\\n^b')", ["error never-matches"]),
        ("v.RegexValidator('a$\\\\n^b', 'message', 'code', False, re.M)", []),
        ("forms.RegexField('(', max_length=3)", ["error invalid"]),
        (r"Regexp(r'\s+$')", []),
        ("with pytest.raises(E, match='bad (value'):\n pass", ["error invalid"]),
        ("with pytest.raises(E, match='(a+)+$'):\n pass", []),
        ("self.assertRaisesRegex(E, '(', f, x)", ["error invalid"]),
        ("class V(v.RegexValidator):\n regex = '^(a+)+$'", ["error exponential"]),
        ("df.a.str.split('(('), df.a.str.split('('), df.a.str.split('((', regex=False)", ["error invalid"]),
        ("if sys.version_info >= (3, 14):\n re.compile(r'\\y')", []),
        ("df.a.str.extract('(')", ["error invalid"]),
        ("df.a.str.contains('(')", ["warning invalid"]),
        ("df.a.str.contains('(', regex=False)", []),
        ("df.a.str.replace('(', '')", []),
        ("df.a.str.replace('(', '', regex=True)", ["warning invalid"]),
        ("df.a.str.match('a|A', case=False)", ["warning dead-alternative"]),
        ("pydantic.Field(None, **options), text.replace('(', ''), pytest.raises(E, match=None)", []),
    ],
)
def test_the_calls_of_libraries(code, found):
    assert (found_in(code), report_on(code).omissions) == (found, ())


@pytest.mark.parametrize(
    "code",
    [
        r"regex.compile(r'\p{L}')",
        "import polars\ndf.a.str.contains('(')",
        "if x:\n import re2 as re\nre.match('(', s)",
    ],
)
def test_a_pattern_for_another_engine_is_counted(code):
    assert report_on(code).summary == "0 findings in 1 pattern of 1 file; 1 pattern for another engine"


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("check(name, pattern) match", "check('(', 'a|ab', other)"),
        ("check(*, rx=pattern) search", "x.check('(', rx='a|ab')"),
        ("check(pattern, _, flags) match", "check('a|Ab', 0, re.I)"),
    ],
)
def test_a_row_of_the_user_s(row, code):
    assert found_in(code, compilers=[row]) == ["warning dead-alternative"]


@pytest.mark.parametrize(
    ("pattern", "found", "fix"),
    [
        (r"^(?!-)[\w-]+$", ["error invalid"], r"^\w[\w-]*$"),
        (r"^[0-9]+\Z", ["error invalid"], "^[0-9]+$"),
        (r"(a+)\1", ["error invalid"], None),
        (r"^\p{L}(a+)+$|a|ab", [], None),
    ],
)
def test_pydantic_s_patterns_are_judged_by_rust(pattern, found, fix):
    code = f"pydantic.Field(pattern={pattern!r})"
    assert found_in(code) == found
    assert [finding.fix for finding in report_on(code).findings] == [fix] * len(found)
    assert report_on(code + "\nengine = 'python-re'").summary.endswith("for another engine")


def test_a_pattern_that_may_be_too_large_for_rust_is_not_passed():
    assert "not settled" in report_on(r"pydantic.Field(pattern=r'^\w{1,255}$')").summary


def test_password_rules_for_pydantic_come_in_parts():
    (finding,) = report_on(r"pydantic.Field(pattern=r'^(?=.*[a-z])(?=.*[A-Z])(?=.*\d).{8,64}$')").findings
    assert "must match      [A-Z]" in str(finding)


def test_a_function_of_re_that_is_passed_on_is_counted():
    assert report_on("list(map(re.compile, patterns))").summary.endswith("1 pattern not read")


@pytest.mark.parametrize("pattern", [r"^\d+\.?\d*$", r"\s+$"])
def test_a_fix_for_pandas_is_valid_in_re2(pattern):
    (finding,) = report_on(f"df.a.str.contains({pattern!r})").findings
    assert not re.search(r"\+\+|\(\?[>=!<]", finding.fix or "")


def test_a_fix_for_a_route_can_be_reversed():
    (finding,) = report_on(r"re_path(r'^(\d+)(\w*)/$', view)").findings
    assert not re.search(r"\+\+|\(\?>", finding.fix or "")


@pytest.mark.parametrize("module", [c_cpp, javascript, python])
def test_the_rules_of_lexers_are_those_that_pygments_compiles(module):
    lexers = [
        kind for kind in vars(module).values() if inspect.isclass(kind) and hasattr(kind, "get_tokendefs")
    ]
    compiled = {
        (rule[0], int(lexer.flags))
        for lexer in lexers
        for rules in lexer.get_tokendefs().values()
        for rule in rules
        if type(rule) is tuple
    }
    tree = ast.parse(inspect.getsource(module))
    calls = CallFinder(Project(Callees()).constants(module.__file__, tree)).calls
    rules = [call for call in calls if isinstance(call.call, ast.Tuple)]
    seen = {(rule.pattern, rule.flags) for rule in rules if rule.pattern and not has_hole(rule.pattern)}
    assert len(seen) > 50
    assert seen <= compiled


def test_a_lexer_whose_flags_are_out_of_sight_is_not_read():
    source = "from pygments.lexers import CLexer\nclass L(CLexer):\n tokens = {'root': [('a$\\n^b', T)]}"
    assert report_on(source).summary.endswith("1 pattern not read")
    assert found_in(source + "\n flags = 0") == ["error never-matches"]
    assert report_on("class Other:\n tokens = {'root': [('(', T)]}").patterns == 0


@pytest.mark.parametrize(
    ("pattern", "found"),
    [
        ("'(e+)+' + re.escape(word) + '$'", ["error exponential"]),
        ("'(e+)+' + re.escape(word)", []),
        ("'(e+)+(?:%s)' % '|'.join(re.escape(w) for w in words)", []),
        ("'(e+)+(?:%s)$' % '|'.join(map(re.escape, words))", ["error exponential"]),
        ("' {0,%d}(f+)+$' % n", ["error exponential"]),
        ("f' {{20,{len(word)}}}'", []),
        ("f'x|{re.escape(word)}'", []),
        ("f'({re.escape(word)}'", ["error invalid"]),
        ("f'(?<!{re.escape(word)}+)'", ["error invalid"]),
    ],
)
def test_what_holds_whatever_fills_a_hole(pattern, found):
    report = report_on(f"re.match({pattern}, text)")
    assert (found_in(f"re.match({pattern}, text)"), report.omissions) == (found, ())
    assert not any(finding.fix for finding in report.findings)


@pytest.mark.parametrize(
    ("code", "rule", "evidence"),
    [
        ("re.match('[A-z]', s)", "odd-range", repr("[\\]^_`")),
        ("re.match('[a-z0-9_.-=]', s)", "odd-range", "'/:;<'"),
        ("re.match('[+-/*]', s)", "odd-range", "',.'"),
        ("re.match('[jpg|png]', s)", "bar-in-class", "may be '|'"),
        ("re.match('[a|b|c]', s)", "bar-in-class", "may be '|'"),
        ("re.search('^yes|no$', s)", "loose-anchor", "search finds a match in 'ano'"),
        ("re.match('a{1, 3}', s)", "spaced-count", "`{1, 3}`"),
        ("re.search('\\bword', s)", "backspace", "backspace"),
        ("re.sub('a', '', s, re.I | re.M)", "misplaced-flag", "count=10"),
        ("re.compile(x).search(s, re.I)", "misplaced-flag", "pos=2"),
        (r"re.sub('(a)', r'\g<b>', s)", "missing-group", r"\g<b> asks for group 'b'"),
        ("if m := re.match('(a)', s):\n m.group(1, 2)", "missing-group", "group 2"),
        ("p = re.compile('a')\nfor m in p.finditer(s):\n m['b']", "missing-group", "has none"),
    ],
)
def test_a_slip_is_a_notice_with_its_evidence(code, rule, evidence):
    (finding,) = report_on(code).findings
    assert (finding.rule, finding.severity, finding.fails) == (rule, "notice", False)
    assert evidence in finding.message


@pytest.mark.parametrize(
    "code",
    [
        r"re.match(r'[ -~][!-/:-@][#-\[][\x41-\x7a][a-f0-5][+-.,][\b][&|][a|b]\{1, 3}{ }', s)",
        r"re.sub('^a|b$', '', s), re.search('^a|a$', s), re.match('^a$|^b$', s), re.fullmatch('^a|b$', s)",
        r"re.sub('(a)', r'\0\123\\2\g<0>\1', s, 2), re.sub('a', '', s, flags=re.I)",
        "m = re.match('a', s) or re.match('(b)', s)\nm[1]",
        "for p, n in [('a', 0), ('(b)', 1)]:\n m = re.match(p, s)\n if n:\n  m[1]",
        "re.findall('a', s)[3]",
    ],
)
def test_what_is_meant_is_no_slip(code):
    assert found_in(code) == []
