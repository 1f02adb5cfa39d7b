"""XML to a tree that knows its line numbers, with no DOCTYPE and so no entities."""

from __future__ import annotations

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from regalg.errors import ParseError

# No attribute in a file can have this name.
_LINE = "<line>"
_DEEPEST = 200


def parse_xml(text: str) -> Element:
    body = text.lstrip()
    lines_skipped = text.count("\n", 0, len(text) - len(body))
    builder = TreeBuilder()
    # The text is decoded already, whatever its declaration says.
    parser = expat.ParserCreate("utf-8")
    depth = 0

    def line() -> int:
        return parser.CurrentLineNumber + lines_skipped

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > _DEEPEST:
            raise ParseError(f"line {line()}: the XML nests more than {_DEEPEST} deep")
        builder.start(tag, {**attributes, _LINE: str(line())})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    def refuse_doctype(*_: object) -> None:
        raise ParseError(f"line {line()}: XML with a DOCTYPE is refused; JFLAP writes none, so remove it")

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(body.encode("utf-8", "surrogatepass"), True)
    except expat.ExpatError as error:
        place = f"line {error.lineno + lines_skipped}, column {error.offset + 1}"
        raise ParseError(f"{place}: this is not XML: {expat.ErrorString(error.code)}") from None
    return builder.close()


def error_at(element: Element, message: str) -> ParseError:
    return ParseError(f"line {element.get(_LINE)}: {message}")
