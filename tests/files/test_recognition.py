"""A file is read by its content, and another tool's format is named."""

import json
import random
from contextlib import suppress
from pathlib import Path

import pytest

import regalg
from regalg.files.loading import file_content, text_content
from regalg.notes import collected, sent_to
from tests.support.corpora import SHARED, needs_shared

SAMPLES = [
    json.loads(row) for row in Path(__file__).with_name("as_people_write.jsonl").read_bytes().splitlines()
]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["kind"])
def test_a_sample_reads_alike_from_disk_from_bytes_and_pasted(opened, sample):
    name, text, language = sample["name"], sample["text"], regalg.parse(sample["means"])
    assert regalg.equivalent(opened(Path(name).suffix, text), language)
    with sent_to(pytest.fail):
        on_no_disk = file_content(name, text.replace("\n", "\r\n").encode("utf-16"))
    with sent_to(pytest.fail):
        assert str(on_no_disk) == str(file_content("", text))


@pytest.mark.parametrize(
    ("suffix", "text", "expression"),
    [
        (".txt", "\n  (a + b)*ab  \n\n", "(a + b)*ab"),
        (".txt", "# Question 1\na|b|c\n", "a|b|c"),
        (".txt", "Answer:\n0*1", "0*1"),
        (".txt", "r = (a+b)*", "(a+b)*"),
        (".txt", r"\w+=\d+", r"\w+=\d+"),
        (".txt", "key=value", "key=value"),
        (".txt", "a->b", "a->b"),
        (".txt", "#[0-9a-f]{6}", "#[0-9a-f]{6}"),
        (".txt", r"a\*", r"a\*"),
        (".md", r"a\*b\*", "a*b*"),
        (".md", "## Answer\n\n`a*b*`\n", "a*b*"),
        (".md", "It is this, I think.\n```regex\na*b*\n```\n", "a*b*"),
        (".tex", "\\documentclass{article}\n\\begin{document}\n$a^*$\n\\end{document}\n", "$a^*$"),
    ],
)
def test_an_expression_keeps_its_text(suffix, text, expression):
    with collected():
        assert text_content(text, suffix) == expression


def test_an_expression_is_loaded_in_the_notation_that_it_looks_like(opened):
    assert opened(".txt", "\\d+\n").matches("12")
    assert opened(".txt", "ε+a\n").matches("")


@pytest.mark.parametrize(
    ("suffix", "text", "message"),
    [
        (".tex", "\\begin{tikzpicture}\n\\node[state] (p) {p};\n\\end{tikzpicture}", "a TikZ picture"),
        (".md", "```mermaid\nstateDiagram-v2\n[*] --> p\n```", "a Mermaid diagram"),
        (".mmd", "flowchart LR\n p --> q", "a Mermaid diagram"),
        (".fa", "@DFA 1\n0 a 1\n", "FAdo"),
        (".txt", "(START) |- 0\n0 a 1\n1 -| (FINAL)\n", "Grail"),
        (".txt", "0 1 a\n1 1 b\n1\n", "OpenFst"),
        (".txt", "#states\np\n#initial\np\n#transitions\np:a>p\n", "Noam"),
        (".txt", "from automata.fa.dfa import DFA\ndfa = DFA(states={'p'})", "Python source"),
        (".json", '{"nodes": [], "links": []}', "FSM designer"),
        (
            ".json",
            '{"states": [], "stack_symbols": [], "transitions": {}}',
            "pushdown automaton of automata-lib",
        ),
        (".jff", '<?xml version="1.0"?><scxml/>', "SCXML"),
        (".txt", "a*\nb*\n(ab)*\n", "no DOT graph, .* or expression on one line"),
        (".txt", " \n", "the file is empty"),
        (".doc", "a*", "the name must end in"),
    ],
)
def test_a_refusal_says_what_the_file_is(refused, suffix, text, message):
    refused(suffix, text, message)


@pytest.mark.parametrize(
    ("text", "encoding"), [("Σ = {a}\nstart = p\nF = {p}\nδ(p, a) = p", "cp1253"), ("  a\n→*p p", "gbk")]
)
def test_the_signs_of_the_subject_reveal_a_code_page(means, text, encoding):
    means(".txt", text.encode(encoding), "a*", "is not UTF-8")


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["kind"])
def test_damage_is_never_a_crash(sample):
    text, chance = sample["text"], random.Random(0)
    for _ in range(25):
        place = chance.randrange(len(text))
        damaged = text[:place] + chance.choice(["", *'|{}()[<"\\$*&=,\n→']) + text[place + 1 :]
        with suppress(regalg.RegalgError), collected():
            assert file_content(sample["name"], damaged) is not None


@needs_shared
def test_a_real_pattern_in_a_text_file_is_taken_for_nothing_else():
    rows = (SHARED / "corpora/patterns/regexlib.jsonl").read_bytes().splitlines()
    patterns = [json.loads(row)["pattern"].strip() for row in rows[::5]]
    for pattern in filter(str.isprintable, filter(None, patterns)):
        with collected():
            assert text_content(pattern, ".txt") == pattern
