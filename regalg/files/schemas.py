"""The patterns of a JSON Schema or OpenAPI file, in JSON or YAML, and edits that touch nothing else."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import yaml

from regalg.errors import ParseError
from regalg.rewriting.steps import Splice

# The values of these are data, and the keys of these are names, so neither holds keywords.
_DATA = ("const", "default", "enum", "example", "examples")
_BY_NAME = """
    properties patternProperties definitions $defs dependencies dependentSchemas schemas responses parameters
    headers requestBodies callbacks pathItems webhooks
""".split()
_JSON_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|[][{}]|[^][{}\s,:"]+')
# Without the type, `not` would turn down every value that is no string.
_IN_FLOW = '{"pattern": %s}', '{"not": {"type": "string", "pattern": %s}}'
_IN_A_BLOCK = "pattern: %s", "not: {type: string, pattern: %s}"
_STRING = "tag:yaml.org,2002:str"


class Occurrence(NamedTuple):
    """A pattern's `node` in the mapping `owner`. It is the value of `key`, or with none a key itself."""

    node: Any
    owner: Any
    key: Any = None


class Schema:
    """Nodes are PyYAML's, also for JSON, which that does not read in full."""

    def __init__(self, text: str, *, is_json: bool) -> None:
        self.text, self._is_json = text, is_json
        self._line_end = next((end for end in ("\r\n", "\n", "\r") if end in text), "\n")
        try:
            self._roots = [_json_nodes(text)] if is_json else list(yaml.compose_all(text, yaml.SafeLoader))
        except json.JSONDecodeError as error:
            raise ParseError(f"this is not JSON: {error.msg}", text, error.pos) from None
        except yaml.YAMLError as error:
            mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None)
            raise ParseError(
                f"this is not YAML: {problem or 'it has a control character'}", text, mark and mark.index
            ) from None
        except RecursionError:
            raise ParseError("the file nests too deeply") from None
        if not any(isinstance(root, yaml.MappingNode) for root in self._roots):
            raise ParseError("a schema is a mapping of keywords, but this file holds none")

    def occurrences(self) -> list[Occurrence]:
        """In the order of the text. What an alias repeats comes once."""
        found, seen = {}, set()
        pending = [(root, False) for root in self._roots]
        while pending:
            node, has_names = pending.pop()
            if id(node) in seen or isinstance(node, yaml.ScalarNode):
                continue
            seen.add(id(node))
            if isinstance(node, yaml.SequenceNode):
                pending += [(item, False) for item in node.value]
                continue
            for key, value in node.value:
                keyword = None if has_names else key.value
                if keyword == "pattern" and value.tag == _STRING:
                    found[id(value)] = Occurrence(value, None if id(value) in found else node, key)
                elif keyword == "patternProperties" and isinstance(value, yaml.MappingNode):
                    found |= {
                        id(name): Occurrence(name, value) for name, _ in value.value if name.tag == _STRING
                    }
                if keyword not in _DATA:
                    pending.append((value, keyword in _BY_NAME))
        return sorted(found.values(), key=lambda each: each.node.start_mark.index)

    def line_of(self, node: Any) -> int:
        return self.text.count(self._line_end[-1], 0, node.start_mark.index) + 1

    def can_split(self, occurrence: Occurrence) -> bool:
        """Only the value of `pattern` can, and not where a merge could bring in another `allOf`."""
        keys = (
            {key.value: value for key, value in occurrence.owner.value} if occurrence.owner else {"<<": None}
        )
        listed = keys.get("allOf")
        is_own = listed is None or (
            isinstance(listed, yaml.SequenceNode) and self.text[listed.start_mark.index] in "[-"
        )
        return bool(occurrence.key) and "<<" not in keys and is_own

    def edits(
        self, occurrence: Occurrence, wanted: Sequence[str], unwanted: Sequence[str]
    ) -> Iterator[Splice]:
        """The first of `wanted` takes the pattern's place, and the others go into an `allOf` beside it."""
        node, owner, key = occurrence
        old = self.text[node.start_mark.index : node.end_mark.index].rstrip()
        anchor = "" if self._is_json else re.match(r"(?:[&!]\S*\s+)*", old)[0]  # type: ignore[index]
        start, end = node.start_mark.index + len(anchor), node.start_mark.index + len(old)
        remark = None if self._is_json else re.match(r"[|>][-+0-9]*([ \t]+#[^\r\n]*)", old[len(anchor) :])
        yield Splice(start, end, self._quoted(wanted[0]) + (remark[1] if remark else ""))
        if not (wanted[1:] or unwanted):
            return
        listed = next((value for name, value in owner.value if name.value == "allOf"), None)
        must, must_not = _IN_FLOW if (listed or owner).flow_style else _IN_A_BLOCK
        more = [must % self._quoted(each) for each in wanted[1:]]
        more += [must_not % self._quoted(each) for each in unwanted]
        if listed:
            at = listed.start_mark.index
            if listed.flow_style:
                yield Splice(at + 1, at + 1, ", ".join(more) + (", " if listed.value else ""))
            else:
                yield Splice(at, at, "".join(f"- {each}{self._break_before(at)}" for each in more))
        elif owner.flow_style:
            at = key.start_mark.index
            is_first_on_line = not self.text[self.text.rfind(self._line_end[-1], 0, at) + 1 : at].strip()
            gap = self._break_before(at) if is_first_on_line else " "
            yield Splice(end, end, f',{gap}"allOf": [{", ".join(more)}]')
        else:
            gap, line_end = (
                self._break_before(key.start_mark.index),
                re.compile(r"[^\r\n]*").match(self.text, end),
            )
            at = line_end.end() if line_end else end
            yield Splice(at, at, f"{gap}allOf:" + "".join(f"{gap}  - {each}" for each in more))

    def _break_before(self, at: int) -> str:
        """The line end and the indent that put the next thing under this place."""
        indent = re.sub(
            r"\S", " ", self.text[self.text.rfind(self._line_end[-1], 0, at) + 1 : at].lstrip("\ufeff")
        )
        return self._line_end + indent

    def _quoted(self, pattern: str) -> str:
        if not self._is_json and pattern.isprintable():
            return "'" + pattern.replace("'", "''") + "'"
        escaped = json.dumps if self._is_json else lambda letter: f'"\\U{ord(letter):08x}"'
        return "".join(
            c if c.isprintable() else escaped(c)[1:-1] for c in json.dumps(pattern, ensure_ascii=False)
        )


def _json_nodes(text: str) -> Any:
    json.loads(text)
    stack: list[Any] = [yaml.SequenceNode("", [])]
    for token in _JSON_TOKEN.finditer(text):
        start, end = (yaml.Mark("", index, 0, 0, None, None) for index in token.span())
        if token[0] in "]}":
            items = (node := stack.pop()).value
            node.value = list(zip(items[::2], items[1::2], strict=True)) if token[0] == "}" else items
        elif token[0] in "[{":
            node = (yaml.SequenceNode if token[0] == "[" else yaml.MappingNode)("", [], start, end, True)
            stack[-1].value.append(node)
            stack.append(node)
        else:
            is_string = token[0][0] == '"'
            value = json.loads(token[0]) if is_string else token[0]
            stack[-1].value.append(yaml.ScalarNode(_STRING if is_string else "", value, start, end))
    return stack[0].value[0]
