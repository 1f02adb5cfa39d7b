import re
from xml.etree import ElementTree

import pytest

import regalg
from regalg import RegalgError
from regalg.files.jflap.writer import format_jflap
from tests.support.corpora import SHARED, needs_shared
from tests.support.oracle import accepted, words_up_to

STATES = '<state id="0" name="p"><initial/></state><state id="7" name="q"><final/></state>'


def jflap(body, kind="fa"):
    return f"<structure><type>{kind}</type>\n<automaton>{body}</automaton></structure>"


def edge(label, target=7):
    return f"<transition><from>0</from><to>{target}</to><read>{label}</read></transition>"


@pytest.mark.parametrize(
    ("label", "words", "note"),
    [
        ("", {""}, None),
        ("ab", {"ab"}, None),
        (",", {","}, None),
        ("[0-9]", {"0", "9"}, None),
        ("a,b", {"a", "b"}, "as a choice"),
        ("ab, λ", {"ab", ""}, "as a choice"),
        ("λ", {""}, "as an ε move"),
        ("0..9", {"0..9"}, "as JFLAP reads it"),
        ("a*", {"a*"}, "as JFLAP reads it"),
        ("[a-b0-9]", {"a", "b", "0", "9"}, "for one range, from the first character after it to the third"),
        ("[a,b]", {"a", "b"}, "as a class"),
        ("a,[0-9]", {"a", "0", "9"}, "for one range"),
    ],
)
def test_labels(opened, notes, label, words, note):
    assert accepted(opened(".jff", jflap(STATES + edge(label) * 2)), 4, "ab09.,*") == words
    assert note in notes[0] if note else not notes
    assert len(notes) == len(set(notes))


def test_like_notes_come_as_one(opened, notes):
    opened(".jff", jflap(STATES + "".join(edge(f"a,{digit}") for digit in range(9))))
    (note,) = notes
    assert "the labels 'a,0', 'a,1', 'a,2', 'a,3', 'a,4', 'a,5' and 3 more are read as a choice" in note


def test_version_4_has_no_wrapper_and_no_names(opened):
    text = f"<structure><type>fa</type>{re.sub(' name=...', '', STATES)}{edge('a')}</structure>"
    assert opened(".jff", text).transitions == (("q0", "a", "q7"),)


def test_version_8(opened):
    p, q = "<name>p</name><id>0</id>", "<name>q</name><id>1</id>"
    text = f"""<structure type="editor_panel"><structure type="transition_graph"><structure type="fsa">
        <structure type="input_alph"><symbol>a</symbol><symbol>,</symbol><symbol>c</symbol></structure>
        <structure type="final_states"><state>{q}</state></structure>
        <structure type="start_state"><state>{p}</state></structure>
        <structure type="transition_set">
            <fsa_trans><input>a,b</input><from>{p}</from><to>{q}</to></fsa_trans>
        </structure>
        <structure type="state_set"><state>{p}</state><state>{q}</state></structure>
    </structure></structure></structure>"""
    dfa = opened(".jflap", text)
    assert [chars.letter for chars in dfa.classes] == ["a", "b", "c"]
    assert accepted(dfa, 2) == {"a", "b"}


def test_states_with_one_name_stay_apart(opened, notes):
    dfa = opened(".jff", jflap(STATES.replace('"q"', '"p"') + edge("a")))
    assert (dfa.states, accepted(dfa, 2)) == (("p", "p.1"), {"a"})
    assert "several states are named 'p'" in notes[0]


@pytest.mark.parametrize(
    ("text", "words"), [("(a+!)b+ø", {"ab", "b"}), ("a + λ", {"a", ""}), ("a?", {"a?"}), ("a*b", {"b", "ab"})]
)
def test_expressions(opened, text, words):
    term = opened(".jff", f"<structure><type>re</type><expression>{text}</expression></structure>")
    assert accepted(term, 2, "ab?") == words


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (jflap('<state id="0"/>'), "no start state"),
        (jflap(STATES + edge("a", 3)), "line 2: .* unknown state, with the id '3'"),
        (jflap(STATES * 2), "two states have the id 0"),
        (jflap(STATES + edge("[z-a]")), "runs backwards"),
        (jflap("", "pda"), "a pushdown automaton"),
        (jflap("", "turing"), "a Turing machine"),
        (jflap("", "moore"), "a Moore machine"),
        (jflap("", "mealy"), "a Mealy machine"),
        (jflap("", "grammar"), "a grammar"),
        (jflap("", "re"), "the expression is empty"),
        ("<html/>", "not a JFLAP file"),
        (jflap(STATES)[:-3], "line 2, column .* not XML"),
        pytest.param("<a>" * 1000, "nests more than", id="deep"),
    ],
)
def test_faults_are_named(opened, text, message):
    with pytest.raises(RegalgError, match=f"sample.jff: .*{message}"):
        opened(".jff", text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_doctype_is_refused_in_any_encoding(opened, encoding):
    with pytest.raises(RegalgError, match="DOCTYPE"):
        opened(
            ".jff", ('<!DOCTYPE structure [<!ENTITY x "a">]>' + jflap(STATES + edge("&x;"))).encode(encoding)
        )


def test_the_layout_keeps_states_apart():
    root = ElementTree.fromstring(format_jflap(regalg.thompson("(ab*c)|(a(b|c*))")))
    points = [complex(float(state.findtext("x")), float(state.findtext("y"))) for state in root.iter("state")]
    assert len(points) == 17
    assert min(abs(a - b) for index, a in enumerate(points) for b in points[:index]) >= 100


def default_simulator_accepts(root, word):
    """JFLAP's "step with closure", which takes no ε move after a range."""
    edges = [[e.findtext(path) for path in ("from", "read", "to")] for e in root.iter("transition")]

    def closure(states):
        for state in states:
            states += [
                to for source, label, to in edges if source == state and not label and to not in states
            ]
        return states

    active = closure([e.get("id") for e in root.iterfind(".//state[initial]")])
    for letter in word:
        moves = [(label, to) for source, label, to in edges if source in active]
        active = closure([to for label, to in moves if label == letter != "["])
        active += [to for label, to in moves if "[" in label and label[1] <= letter <= label[3]]
    return any(e.get("id") in active for e in root.iterfind(".//state[final]"))


@pytest.mark.parametrize("pattern", ["[0-9]+", "[一-龥]+0?", r"(\[|λ)* ?", "([0-龥]0|λ*)+"])
def test_jflap_accepts_what_the_saved_nfa_does(pattern):
    root = ElementTree.fromstring(format_jflap(regalg.thompson(regalg.parse(pattern, syntax="python"))))
    for word in words_up_to(3, "0[λ 丁"):
        assert default_simulator_accepts(root, word) == bool(re.fullmatch(pattern, word)), word


def test_a_small_set_is_saved_letter_by_letter():
    root = ElementTree.fromstring(format_jflap(regalg.thompson("[0-9]")))
    assert [label.text for label in root.iter("read")] == [*"0123456789"]


def jflap_accepts(root, word):
    """Run the XML itself, with a comma as a choice and λ as ε."""
    if root.find("type") is None:
        paths = "from/id", "input", "to/id"
        start, final = (
            {e.text for e in root.iterfind(f".//*[@type='{k}']//id")} for k in ("start_state", "final_states")
        )
    else:
        paths = "from", "read", "to"
        start, final = ({e.get("id") for e in root.iterfind(f".//state[{k}]")} for k in ("initial", "final"))
    edges = [[e.findtext(path, "") for path in paths] for e in root.iterfind(".//*[from]")]
    seen = [(state, word) for state in start]
    for state, rest in seen:
        for source, label, target in edges:
            for part in label.replace("λ", "").split(","):
                if source == state and rest.startswith(part) and (target, rest[len(part) :]) not in seen:
                    seen.append((target, rest[len(part) :]))
    return any(state in final and not rest for state, rest in seen)


@needs_shared
def test_each_real_file_opens_or_has_no_start_state():
    paths = sorted((SHARED / "corpora/jflap").glob("*.jff"))
    assert paths
    for path in paths:
        root = ElementTree.parse(path).getroot()
        if root.find("type") is not None and root.find(".//initial") is None:
            with pytest.raises(RegalgError, match="no start state"):
                regalg.load(path, on_note=len)
            continue
        dfa = regalg.load(path, on_note=len).determinize().minimize()
        letters = [chars.readable() for chars in dfa.classes][:3]
        for word in [*words_up_to(3, letters), regalg.is_empty(dfa).witness or ""]:
            assert dfa.matches(word) == jflap_accepts(root, word), (path.name, word)


def test_states_stand_in_columns_by_their_distance_from_the_start():
    root = ElementTree.fromstring(format_jflap(regalg.derivative_dfa(regalg.parse("abc"))))
    across = [float(state.findtext("x")) for state in root.iter("state")]
    assert across == sorted(set(across))
