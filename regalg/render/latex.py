"""LaTeX that plain pdflatex sets.

Blocks become a whole document, whose tables fit the page's width and break across pages. Below that, any text
is escaped, and given places to break a line.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from regalg.core.charset import CharSet
from regalg.notations.registry import to_string
from regalg.notations.textbook.letters import latex_letter
from regalg.render.blocks import Block, Code, Heading, Law, Marked, Maths, Sentence, Span, Table, Text, spans
from regalg.render.span_printer import SpanPrinter

_OPENING = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,array,booktabs,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\LTleft}{0pt}
\newcolumntype{P}[1]{>{\raggedright\arraybackslash}p{#1\linewidth}}
\AtBeginDocument{\raggedright}
\begin{document}"""

_OPEN_MARK, _CLOSE_MARK = r"\mathopen{[\![}", r"\mathclose{]\!]}"

# Widths are counted in digits.
_PAGE_WIDTH = 96
_GAP = 2.4
_SLACK = 1
_NARROWEST_WRAPPED = 20
# A row cannot break across pages, so a table with a cell of more lines than this becomes paragraphs.
_MOST_LINES_IN_A_CELL = 40
_MOST_ROWS_UNBROKEN = 16

_MATHEMATICS = {
    "ε": "\\varepsilon",
    "λ": "\\lambda",
    "∅": "\\emptyset",
    "Σ": "\\Sigma",
    "→": "\\rightarrow",
    "⇒": "\\Rightarrow",
    "⊆": "\\subseteq",
    "⊇": "\\supseteq",
    "≤": "\\leq",
    "≥": "\\geq",
    "∩": "\\cap",
    "∪": "\\cup",
    "¬": "\\lnot",
    "⟨": "\\langle",
    "⟩": "\\rangle",
    "·": "\\cdot",
    "…": "\\ldots",
    "␣": "\\sqcup",
    "⁺": "^{+}",
    **{chr(0x2080 + digit): f"_{digit}" for digit in range(10)},
}
# The default roman font lacks these or joins them into ligatures; the typewriter font has all of ASCII.
_TYPEWRITTEN = '\\"<>|~^_$'
_ROMAN = {
    **{mark: f"\\texttt{{\\symbol{{{ord(mark)}}}}}" for mark in _TYPEWRITTEN},
    **{mark: "\\" + mark for mark in "#%&{}"},
    # After the end of a table's row, a bare [ or * would be read as its option.
    **{mark: f"{{{mark}}}" for mark in "[]*-'"},
    "`": "\\texttt{\\symbol{18}}",
}
_TYPEWRITER = {mark: f"\\symbol{{{ord(mark)}}}" for mark in _TYPEWRITTEN + "#%&{}"} | {
    "`": "\\symbol{18}",
    "'": "\\symbol{13}",
    " ": "\\ ",
}
_CONSTANTS = str.maketrans({sign: _MATHEMATICS[sign] + " " for sign in "ε∅Σ"})
_OPERATORS = str.maketrans({"*": "^{*}", "⁺": "^{+}", "&": "\\cap ", "~": "\\lnot "})
_SIGN_OR_NAME = re.compile(
    r"""
      [ ]? (?P<sign> [=+] ) [ ]?
    | (?P<stem> [\w']+? ) (?P<number> [0-9]* ) (?! [\w'] )
    | [ ]
    """,
    re.VERBOSE,
)
_MATH_TOKEN = re.compile(r"\\[a-zA-Z]+ ?|\\.|.")
_BREAK = re.compile(r"(?<=\\allowbreak\{\})|(?<=[,;}] )")
_LONGEST_UNBROKEN = 12
_CODE_POINT_WIDTH = 10
# TeX reads a line, and sets a paragraph, in memory of a fixed size.
_LONGEST_LINE = 2_000
_MOST_RUNS = 20
_MOST_PIECES_IN_A_PARAGRAPH = 200


class _Cell(NamedTuple):
    latex: str
    width: float


def document(blocks: Iterable[Block], printer: SpanPrinter) -> Iterator[str]:
    yield _OPENING
    for block in blocks:
        if isinstance(block, Heading):
            yield f"\\{'sub' * (block.level - 1)}section*{{{_inline(block.text, printer)}}}"
        elif isinstance(block, Sentence):
            yield _inline(block.text, printer)
        else:
            yield from _table(block, printer)
    # With nothing on the page there would be no PDF.
    yield "\\mbox{}\n\\end{document}"


def _inline(text: Text, printer: SpanPrinter) -> str:
    """Neighbouring spans that are mathematics make one formula."""
    pieces = []
    parts = ((span, _formula(span, printer)) for span in spans(text))
    for is_text, group in groupby(parts, lambda part: part[1] is None):
        if is_text:
            pieces += [_span(span, printer) for span, _ in group]
        else:
            pieces.append(_mathematics("".join(formula or "" for _, formula in group)))
    return _digestible("".join(pieces))


def _formula(span: Span, printer: SpanPrinter) -> str | None:
    """The span for mathematics mode, if it belongs there."""
    if isinstance(span, Law):
        return _law_formula(span.equation)
    if printer.is_pattern:
        return None
    if isinstance(span, Maths):
        return _named_formula(span)
    # Only the plain text abbreviates a vast class.
    if isinstance(span, str | CharSet | Code | Marked) or "⟨" in printer.plain(span):
        return None
    return to_string(span, "latex", printer.alphabet)


def _span(span: Span, printer: SpanPrinter) -> str:
    if isinstance(span, str):
        return roman(printer.plain(span))
    if isinstance(span, CharSet):
        label = printer.plain(span)
        is_variable = not printer.is_pattern and len(label) == 1 and label.isascii() and label.isalnum()
        return _mathematics(label) if is_variable else typewriter(label)
    if isinstance(span, Marked):
        return _marked(span, printer)
    return typewriter(printer.plain(span))


def _marked(span: Marked, printer: SpanPrinter) -> str:
    """Brackets mark the part, since a brace or a rule under it could not break across lines."""
    if printer.is_pattern:
        head, part, tail = (
            typewriter(printer.plain(text)) for text in printer.around_mark(span, printer.syntax)
        )
        return f"{head}${_OPEN_MARK}${part}${_CLOSE_MARK}${tail}"
    head, part, tail = printer.around_mark(span, "latex")
    return _mathematics(head + _OPEN_MARK + part + _CLOSE_MARK + tail)


def _table(table: Table, printer: SpanPrinter) -> Iterator[str]:
    """One table, or where the columns do not fit, several that each repeat the first."""
    rows = [
        [_Cell(_inline(text, printer), width(printer.plain(text))) for text in row]
        for row in (table.header, *table.rows)
    ]
    needs = [max(cell.width for cell in column) + _SLACK for column in zip(*rows, strict=True)]
    least = [min(need, _NARROWEST_WRAPPED) + _GAP for need in needs]
    groups = [[0]]
    for column in range(1, len(needs)):
        if sum(least[other] for other in (*groups[-1], column)) > _PAGE_WIDTH:
            groups.append([0])
        groups[-1].append(column)
    for group in groups:
        cells = [[row[column].latex for column in group] for row in rows]
        wanted = [needs[column] for column in group]
        cap = _widest_allowed(wanted)
        yield _paragraphs(cells) if max(wanted) > cap * _MOST_LINES_IN_A_CELL else _grid(cells, wanted, cap)


def _widest_allowed(needs: Sequence[float]) -> float:
    """Narrow columns get what they need, and the others share the rest equally."""
    room = _PAGE_WIDTH - _GAP * len(needs)
    for served, need in enumerate(sorted(needs)):
        share = room / (len(needs) - served)
        if need > share:
            break
        room -= need
    return share


def _grid(cells: list[list[str]], needs: Sequence[float], cap: float) -> str:
    header, *body = (" & ".join(row) + " \\\\" for row in cells)
    lines = ["\\toprule", header, "\\midrule", *body, "\\bottomrule"]
    if len(body) <= _MOST_ROWS_UNBROKEN and max(needs) <= cap:
        return "\n".join([f"\\begin{{tabular}}{{{'l' * len(needs)}}}", *lines, "\\end{tabular}\\medskip"])
    # With every width given, a longtable lines up on the first run.
    columns = "".join(f"P{{{min(need, cap) / _PAGE_WIDTH:.3f}}}" for need in needs)
    lines.insert(3, "\\endhead")
    return "\n".join([f"\\begin{{longtable}}{{{columns}}}", *lines, "\\end{longtable}"])


def _paragraphs(cells: list[list[str]]) -> str:
    header, *body = cells
    rows = ([f"{head}: {cell}\\par" for head, cell in zip(header, row, strict=True)] for row in body)
    return "\n\\medskip\n".join(map("\n".join, rows))


def roman(text: str) -> str:
    words = ([_character(char, _ROMAN) for char in word] for word in text.split(" "))
    return " ".join("\\allowbreak{}".join(_runs(word)) for word in words)


def typewriter(text: str) -> str:
    runs = _runs([_character(char, _TYPEWRITER) for char in text])
    return "\\allowbreak{}".join(f"\\texttt{{{run}}}" for run in runs)


def _mathematics(formula: str) -> str:
    """A formula as inline mathematics, in runs that never part a group or a superscript from its base."""
    atoms: list[str] = []
    depth = 0
    for token in _MATH_TOKEN.findall(formula):
        if depth or token in "^_{":
            atoms[-1] += token
        else:
            atoms.append(token)
        depth += (token == "{") - (token == "}")
    runs = list(_runs(atoms))
    parts = ("\\allowbreak ".join(runs[i : i + _MOST_RUNS]) for i in range(0, len(runs), _MOST_RUNS))
    return "\\allowbreak{}".join(f"${part}$" for part in parts)


def _law_formula(equation: str) -> str:
    """A law for mathematics mode. Its variables are single letters."""
    return equation.translate(_CONSTANTS).translate(_OPERATORS)


def _named_formula(text: str) -> str:
    r"""Variables and signs for mathematics mode. A space that stands beside no sign is a product.

    >>> print(_named_formula("q1 = "), _named_formula(" even"))
    q_{1}= \,\mathit{even}
    """

    def spelt(found: re.Match[str]) -> str:
        if found["sign"]:
            return found["sign"]
        if not found["stem"]:
            return "\\,"
        stem = found["stem"]
        if stem != "ε" and not (len(stem) == 1 and stem.isascii() and stem.isalpha()):
            stem = (
                f"\\mathit{{{stem}}}" if stem.isascii() and stem.isalnum() else f"\\textit{{{roman(stem)}}}"
            )
        return f"{stem}_{{{found['number']}}}" if found["number"] else stem

    return _SIGN_OR_NAME.sub(spelt, text).translate(_CONSTANTS)


def _digestible(latex: str) -> str:
    """Escaped text, cut into lines and paragraphs that TeX has room for."""
    if len(latex) <= _LONGEST_LINE:
        return latex
    pieces: list[str] = []
    for count, piece in enumerate(_BREAK.split(latex), 1):
        pieces += (piece, "%\n" if count % _MOST_PIECES_IN_A_PARAGRAPH else "\\endgraf\n")
    return "".join(pieces)


def _runs(atoms: list[str]) -> Iterator[str]:
    run, room = "", _LONGEST_UNBROKEN
    for atom in atoms:
        needed = _CODE_POINT_WIDTH if "\\langle\\mathrm" in atom else 1
        if needed > room:
            yield run
            run, room = "", _LONGEST_UNBROKEN
        run, room = run + atom, room - needed
    if run:
        yield run


def _character(char: str, escapes: dict[str, str]) -> str:
    if char.isascii():
        return escapes.get(char, char)
    if char in _MATHEMATICS:
        return f"\\ensuremath{{{{{_MATHEMATICS[char]}}}}}"
    return char if _is_latin(char) else f"\\ensuremath{{{latex_letter(char).rstrip()}}}"


def _is_latin(char: str) -> bool:
    return char in "ßæÆøØłŁœŒ" or ("À" <= char <= "ÿ" and bool(unicodedata.decomposition(char)))


def width(text: str) -> float:
    """Roughly how many digits wide the text will be."""
    return sum(
        (2.5 if char in "+&=→⇒" else 1.5 if char.isupper() or char in "mw" else 1.05)
        if char.isascii() or char in _MATHEMATICS or _is_latin(char) or "α" <= char <= "ω"
        else _CODE_POINT_WIDTH
        for char in text
    )
