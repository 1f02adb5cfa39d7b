"""JFLAP's grammar files. Each capital letter is a variable, and the first production has the start symbol."""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement

from regalg.automata.nfa import NFA
from regalg.budget import check_output
from regalg.core.charset import CharSet
from regalg.errors import ParseError, UnsupportedError
from regalg.files.jflap.xml_tree import NOT_XML, format_xml, line_of
from regalg.files.labels import EPSILON_LETTERS
from regalg.files.regular_grammars.productions import CAPITALS, Grammar, Production, Symbol, automaton_of
from regalg.notes import note

_MOST_LISTED = 256
_LENGTH_OF_A_PRODUCTION = 60


def read_jflap_grammar(structure: Element) -> NFA:
    productions = []
    for element in structure.iter("production"):
        left, right = _side(element, "left", "lhs").strip(), _side(element, "right", "rhs")
        if not (left or right):
            continue
        if len(left) != 1 or not left.isupper():
            raise UnsupportedError(
                f"line {line_of(element)}: the left side {left!r} is not one variable, "
                "so this is not regular in form"
            )
        if "|" in right:
            note("| is read as a choice; JFLAP itself reads it as a letter")
        for alternative in right.split("|") if len(right) > 2 else [right]:
            shown = f"{left} → {alternative}"
            productions.append(Production(left, _symbols(alternative), line_of(element), shown))
    if not productions:
        raise ParseError("this is a grammar with no production")
    variables = list(dict.fromkeys(production.variable for production in productions))
    start = structure.findtext("structure[@type='start_var']/value", "").strip() or variables[0]
    if start != "S" and "S" in variables:
        note("the start symbol is {items} and not S, as in JFLAP", start)
    return automaton_of(Grammar([start, *variables], productions))


def _side(production: Element, *tags: str) -> str:
    return next(filter(None, map(production.findtext, tags)), "")


def _symbols(text: str) -> list[Symbol]:
    symbols: list[Symbol] = []
    for char in text:
        if char in EPSILON_LETTERS:
            note("{items} {is} read as the empty word; JFLAP itself reads {it} as a letter", char)
        elif char.isspace():
            note("white space in a production is ignored; JFLAP itself reads it as a letter")
        else:
            symbols.append(char if char.isupper() else CharSet.single(char))
    return symbols


def format_jflap_grammar(grammar: Grammar) -> str:
    """Variables that are not all capital letters are renamed S, A, B… in their order."""
    if len(grammar.variables) > len(CAPITALS):
        raise _cannot_hold(f"{len(grammar.variables):,} variables, as each is a capital letter")
    keeps_names = all(len(name) == 1 and name in CAPITALS for name in grammar.variables)
    names = dict(zip(grammar.variables, grammar.variables if keeps_names else CAPITALS, strict=False))
    start = grammar.variables[0]
    # With no production there would be no start symbol.
    productions = sorted(
        grammar.productions or [Production(start, [start])], key=lambda p: p.variable != start
    )
    root = Element("structure")
    SubElement(root, "type").text = "grammar"
    for production in productions:
        rights = [""]
        for symbol in production.symbols:
            letters = _letters(symbol) if isinstance(symbol, CharSet) else [names[str(symbol)]]
            rights = [right + letter for right in rights for letter in letters]
        check_output(_LENGTH_OF_A_PRODUCTION * (len(root) + len(rights)), "the file")
        for right in rights:
            element = SubElement(root, "production")
            SubElement(element, "left").text = names[production.variable]
            SubElement(element, "right").text = right
    return format_xml(root)


def _letters(chars: CharSet) -> list[str]:
    """JFLAP would take a capital for a variable, and `[` for the start of a range."""
    if len(chars) > _MOST_LISTED:
        raise _cannot_hold(f"a set of {len(chars):,} characters")
    for letter in chars:
        if (
            letter.isupper()
            or letter.isspace()
            or letter in EPSILON_LETTERS | {"["}
            or letter > "\uffff"
            or NOT_XML.match(letter)
        ):
            raise _cannot_hold(f"the terminal {letter!r}")
    return list(chars)


def _cannot_hold(what: str) -> UnsupportedError:
    return UnsupportedError(f"a JFLAP grammar cannot hold {what}; save as .txt")
