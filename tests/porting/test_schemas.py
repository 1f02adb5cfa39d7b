"""Ported schemas: the same verdicts, and every other byte as it was."""

import json

import pytest
import re2
import yaml

import regalg
from regalg.files.schemas import Schema
from tests.support.cli import run

RULES = r"^(?=.*\d)(?=.*[a-z])(?=.*[A-Z])(?!.*-)[^\n]{4,}$"
SCHEMA = {
    "description": "é pattern",
    "properties": {
        "pattern": {"pattern": "^(?!-)[a-z-]+$"},
        "default": {"pattern": RULES, "allOf": [{"maxLength": 5}], "default": {"pattern": "(?=kept)"}},
        "secret": {"pattern": RULES, "title": "last"},
        "plain": {"pattern": "^[a-z]+$"},
    },
    "patternProperties": {"^(?!x)[a-z]$": {"type": "string"}},
}
LAYOUTS = {
    "a.json": json.dumps(SCHEMA, indent=2, ensure_ascii=False),
    "tabs.json": json.dumps(SCHEMA, indent="\t").replace("\n", "\r\n"),
    "line.json": json.dumps(SCHEMA),
    "block.yaml": "# kept\n" + yaml.safe_dump(SCHEMA, sort_keys=False).replace("$\n", "$  # why\n"),
    "cr.yaml": yaml.safe_dump(SCHEMA, sort_keys=False).replace("\n", "\r"),
    "flow.yml": yaml.safe_dump(SCHEMA, sort_keys=False, default_flow_style=True),
}


def accepts(schema, value):
    is_text = isinstance(value, str)
    return (
        (is_text or "type" not in schema)
        and (not is_text or bool(re2.search(schema.get("pattern", ""), value)))
        and all(accepts(part, value) for part in schema.get("allOf", ()))
        and not ("not" in schema and accepts(schema["not"], value))
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", LAYOUTS)
def test_a_schema_is_ported_in_place(tmp_path, name, encoding):
    (path := tmp_path / name).write_bytes(LAYOUTS[name].encode(encoding))
    done = run("port", "--schema", path, "--to", "go", "-o", path)
    assert (done.code, done.out.splitlines()[-1]) == (
        0,
        "5 patterns: 4 changed, 1 already right, 0 not ported",
    )
    text = path.read_bytes().decode(encoding)
    ported = json.loads(text) if name.endswith("json") else yaml.safe_load(text)
    properties = ported["properties"]
    assert (properties["pattern"], list(ported["patternProperties"])) == (
        {"pattern": "^[a-z][a-z-]*$"},
        ["^[a-wyz]$"],
    )
    assert (properties["default"]["default"], properties["default"]["allOf"][-1]) == (
        {"pattern": "(?=kept)"},
        {"maxLength": 5},
    )
    for key in ("default", "secret"):
        verdicts = [accepts(properties[key], value) for value in ("aA1b", 7, "aA1", "aA1-", "aa1b", "aA1\nb")]
        assert verdicts == [True, True, False, False, False, False]
    kept = [
        line for line in LAYOUTS[name].splitlines(keepends=True) if "(?" not in line and "allOf" not in line
    ]
    assert all(line.strip(" -") in text for line in kept)
    assert text.count("# why") == LAYOUTS[name].count("# why")
    assert regalg.port_schema(path, "go").content == path.read_bytes()


def test_what_cannot_be_ported_is_listed_and_left(tmp_path):
    schema = {
        "pattern": r"(\w+)\1",
        "not": {"pattern": "("},
        "patternProperties": {"^(?!b)[ab]": {}, "^a": {}, RULES.replace("4", "9"): {}},
    }
    (path := tmp_path / "a.json").write_text(json.dumps(schema))
    found = regalg.port_schema(path, "re2")
    assert [each.status for each in found.patterns] == ["failed", "failed", "failed", "unchanged", "failed"]
    assert (bool(found), found.content) == (False, path.read_bytes())


def test_anchors_and_block_scalars_of_yaml_survive(tmp_path):
    (path := tmp_path / "a.yaml").write_text(
        "a: {pattern: &p ^(?!b)[ab]}\n".replace("^(?!b)[ab]", "'^(?!b)[ab]'")
        + "b: {pattern: *p}\nc:\n  pattern: >-\n    (?=a)[ab]\n  type: string\n"
    )
    found = yaml.safe_load(regalg.port_schema(path, "re2").content)
    assert found == {"a": {"pattern": "^a"}, "b": {"pattern": "^a"}, "c": {"pattern": "a", "type": "string"}}


def test_a_pattern_that_only_annex_b_allows_is_read_with_a_note(tmp_path):
    (path := tmp_path / "a.json").write_text(json.dumps({"pattern": r"^a\_b$"}))
    done = run("port", "--schema", path, "--to", "re2", "-o", path)
    assert (json.loads(path.read_text()), "without the u flag" in done.err) == ({"pattern": "^a_b$"}, True)


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.json", b'{"a": 1,\n}', "line 2, column 1: this is not JSON"),
        ("a.yaml", b"a: [1\nb: 2", "this is not YAML"),
        ("a.json", b"", "holds none"),
        ("a.json", b'{"a": "\xe9"}', "UTF-8"),
        ("a.json", b'{"a": ' + b"[" * 5000 + b"]" * 5000 + b"}", "too deeply"),
    ],
    ids=range(5),
)
def test_a_bad_file_leaves_the_output_alone(tmp_path, name, data, words):
    (path := tmp_path / name).write_bytes(data)
    (output := tmp_path / "out").write_text("old")
    done = run("port", "--schema", path, "--to", "re2", "-o", output)
    assert (done.code, words in done.err, output.read_text()) == (2, True, "old")


def test_only_what_is_refused_is_ported_on_request(tmp_path):
    (path := tmp_path / "a.yaml").write_text("a: {pattern: ^.*$}\nb:\n  pattern: >- # why\n    (?=a).\n")
    everything = run("port", "--schema", path, "--to", "go", "-o", tmp_path / "b.yaml")
    assert "line 1: ^.*$  (loads, but" in everything.out
    assert "line 3: (?=a).  (does not load)" in everything.out
    assert r"^.*$: its port has \p{…}" in everything.err
    done = run("port", "--schema", path, "--to", "go", "-o", path, "--only-refused")
    assert done.out.endswith("1 changed, 1 left since they load, 0 not ported\n")
    assert path.read_text() == "a: {pattern: ^.*$}\nb:\n  pattern: 'a' # why\n"


@pytest.mark.parametrize(
    ("pattern", "words"),
    [("/^a$/", "matches nothing"), ("^a$\n", "matches nothing"), ("^a{1,2000}$", "maxLength")],
)
def test_a_likely_slip_is_noted(tmp_path, pattern, words):
    (path := tmp_path / "a.json").write_text(json.dumps({"pattern": pattern}))
    assert words in run("port", "--schema", path, "--to", "go", "-o", path).err


def test_a_schema_is_not_taken_for_a_pattern(tmp_path):
    (path := tmp_path / "a.yaml").write_text("pattern: a")
    assert "pass it with --schema" in run("port", path, "--to", "go").err


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_an_edit_that_goes_astray_is_not_written(tmp_path, monkeypatch):
    (path := tmp_path / "a.json").write_text(LAYOUTS["a.json"])
    monkeypatch.setattr(Schema, "_quoted", lambda _, pattern: '"astray"')
    with pytest.raises(regalg.RegalgError, match="cannot edit safely"):
        regalg.port_schema(path, "go", path)
    assert path.read_text() == LAYOUTS["a.json"]


def test_a_failed_write_leaves_the_schema_whole(tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "a.json").write_text(LAYOUTS["a.json"])
    monkeypatch.setattr("os.replace", fail)
    assert run("port", "--schema", path, "--to", "go", "-o", path).code == 2
    assert path.read_text() == LAYOUTS["a.json"]
