"""Diagrams in Graphviz's DOT language, as SVG, as Mermaid flowcharts and as TikZ pictures."""

from __future__ import annotations

import json
import re
from typing import Any

import attrs
import graphviz

from regalg.render.drawing.diagram import Arrow, Diagram, Label
from regalg.render.drawing.layout_engine import lay_out
from regalg.render.latex import roman, width

_FONT = "Helvetica"
_BACKBONE_WEIGHT = "8"
# With this many more arrows than states, Graphviz takes minutes to find curves through the tangle.
_TANGLE = 150
# Ids would clash between pictures, and titles would show Graphviz's own names as tooltips.
_NEEDLESS_SVG = re.compile(r'<!--.*?-->\s*|<title>.*?</title>\s*| id="[^"]*"| xmlns:xlink="[^"]*"', re.DOTALL)
# Graphviz leaves room for type of 14 points, and a document's has 10 or 11.
_TIKZ_SCALE = 0.8
# TeX has no length beyond 16,383 points.
_LARGEST_EXTENT = 12_000
_POINTS_PER_INCH = 72
_TIKZ_DOCUMENT = r"""\documentclass{article}
\usepackage{amsmath,tikz}
\begin{document}
\setbox0=\hbox{%
PICTURE}
% The page is cut to the picture.
\pdfpagewidth=\dimexpr\wd0+1cm\relax
\pdfpageheight=\dimexpr\ht0+\dp0+1cm\relax
\hoffset=\dimexpr5mm-1in\relax
\voffset=\hoffset
\shipout\box0
\end{document}
"""


def vertex_class(index: int) -> str:
    """The class that a state has in SVG, by which a page lights it."""
    return f"s{index}"


def arrow_class(source: int, target: int) -> str:
    return f"e{source}-{target}"


def to_dot(diagram: Diagram) -> str:
    graph = graphviz.Digraph(graph_attr={"pad": "0.12"}, node_attr={"fontname": _FONT})
    if diagram.is_tree:
        graph.graph_attr.update(ordering="out", ranksep="0.3", nodesep="0.15")
        graph.node_attr.update(shape="box", style="rounded", width="0.4", height="0.4", margin="0.08,0.03")
        graph.edge_attr.update(dir="none")
    else:
        graph.graph_attr.update(rankdir="LR", ranksep="0.3", nodesep="0.3")
        graph.edge_attr.update(fontname=_FONT, arrowsize="0.7")
        if diagram.is_round:
            graph.node_attr.update(shape="circle", width="0.45", margin="0.02")
        else:
            graph.node_attr.update(shape="box", style="rounded", width="0.5", height="0.45")
    if diagram.legend:
        graph.graph_attr.update(label=_dot_label(diagram.legend), fontname=_FONT)
    if len(diagram.arrows) - len(diagram.vertices) > _TANGLE:
        graph.graph_attr.update(splines="line", nslimit="2", mclimit="0.2")
    # Start arrows come first, so that their states lead the layout.
    for index, vertex in enumerate(diagram.vertices):
        if vertex.is_start:
            graph.node(f"start{index}", "", shape="none", width="0", height="0", margin="0")
    for index, vertex in enumerate(diagram.vertices):
        rings = {"peripheries": "2"} if vertex.is_final else {}
        graph.node(str(index), _dot_label(vertex.label), **rings, **{"class": vertex_class(index)})
        if vertex.is_start:
            graph.edge(f"start{index}", str(index))
    backbone = _backbone(diagram)
    for arrow in diagram.arrows:
        label = _dot_label(arrow.label) if arrow.label else None
        marks = {"class": arrow_class(arrow.source, arrow.target)}
        if arrow in backbone:
            marks["weight"] = _BACKBONE_WEIGHT
        graph.edge(str(arrow.source), str(arrow.target), label, **marks)
    return str(graph.source)


def _backbone(diagram: Diagram) -> set[Arrow]:
    """The arrows that alone lead from their state to a new one. Kept straight, they read as in the books."""
    leaving: list[list[Arrow]] = [[] for _ in diagram.vertices]
    for arrow in diagram.arrows:
        leaving[arrow.source].append(arrow)
    queue = [index for index, vertex in enumerate(diagram.vertices) if vertex.is_start]
    seen, backbone = set(queue), set()
    for source in queue:
        onward = [arrow for arrow in leaving[source] if arrow.target not in seen]
        if len(onward) == 1 and onward[0].label != ("ε",):
            backbone.add(onward[0])
        seen.update(arrow.target for arrow in onward)
        queue += (arrow.target for arrow in onward)
    return backbone


def _dot_label(lines: Label) -> str:
    # Graphviz reads backslash escapes and HTML entities even in a plain label.
    escaped = (graphviz.escape(line).replace("&", "&amp;") for line in lines)
    return graphviz.nohtml("\\n".join(escaped))  # type: ignore[no-any-return]


def inline_svg(diagram: Diagram) -> str:
    """An element to stand inside a page."""
    document = lay_out(to_dot(diagram), "svg").decode()
    return _NEEDLESS_SVG.sub("", document[document.index("<svg") :]).strip()


def to_mermaid(diagram: Diagram) -> str:
    lines = ["flowchart TD" if diagram.is_tree else "flowchart LR"]
    for index, vertex in enumerate(diagram.vertices):
        depth = 1 if diagram.is_tree else 3 if vertex.is_final else 2
        if vertex.is_start:
            lines += [f'start{index}[" "] --> s{index}', f"style start{index} fill:none,stroke:none"]
        lines.append(f"s{index}{'(' * depth}{_mermaid_label(vertex.label)}{')' * depth}")
    for arrow in diagram.arrows:
        link = "---" if diagram.is_tree else f"-->|{_mermaid_label(arrow.label)}|"
        lines.append(f"s{arrow.source} {link} s{arrow.target}")
    if diagram.legend:
        lines += [f"legend[{_mermaid_label(diagram.legend)}]", "style legend fill:none,stroke:none"]
    return "\n    ".join(lines) + "\n"


def _mermaid_label(lines: Label) -> str:
    # Mermaid reads Markdown, HTML and its own directives in a label, so punctuation goes by number.
    def spell(char: str) -> str:
        return char if char.isalnum() or char in " ,{}" or not char.isascii() else f"#{ord(char)};"

    return '"' + ("<br>".join("".join(map(spell, line)) for line in lines) or " ") + '"'


def to_tikz_document(diagram: Diagram) -> str:
    return _TIKZ_DOCUMENT.replace("PICTURE", to_tikz(diagram).rstrip())


def to_tikz(diagram: Diagram) -> str:
    """A `tikzpicture` laid out by Graphviz. It needs the packages tikz and amsmath, and no TikZ library."""
    stand_in = _stand_in(diagram)
    layout = json.loads(lay_out(to_dot(stand_in), "json"))
    scale = min(_TIKZ_SCALE, _LARGEST_EXTENT / max(map(float, layout["bb"].split(","))))
    shape = "circle" if stand_in.is_round and not diagram.is_tree else "rounded corners"
    lines = [
        f"\\begin{{tikzpicture}}[x={scale:.3g}pt, y={scale:.3g}pt, >=stealth, align=center,",
        f"    vertex/.style={{draw, {shape}, inner sep=0pt}},",
        "    accepting/.style={double, double distance=2pt}]",
    ]
    names = [item["name"] for item in layout["objects"]]
    for item in layout["objects"]:
        if item["name"].isdigit():
            vertex = diagram.vertices[int(item["name"])]
            across, up = (float(item[side]) * _POINTS_PER_INCH * scale for side in ("width", "height"))
            size = f"minimum width={across:.0f}pt, minimum height={up:.0f}pt"
            style = f"vertex, accepting, {size}" if vertex.is_final else f"vertex, {size}"
            lines.append(
                f"  \\node[{style}] (s{item['name']}) at ({item['pos']}) {{{_tikz_label(vertex.label)}}};"
            )
    labels = {(str(arrow.source), str(arrow.target)): arrow.label for arrow in diagram.arrows}
    for edge in layout.get("edges", ()):
        label = labels.get((names[edge["tail"]], names[edge["head"]]))
        lines.append(f"  \\draw{'' if diagram.is_tree else '[->]'} {_curve(edge)};")
        if label:
            lines.append(f"  \\node at ({edge['lp']}) {{{_tikz_label(label)}}};")
    if diagram.legend:
        lines.append(f"  \\node[below] at (current bounding box.south) {{{_tikz_label(diagram.legend)}}};")
    return "\n".join([*lines, "\\end{tikzpicture}\n"])


def _stand_in(diagram: Diagram) -> Diagram:
    """The diagram with room for the letters that pdfLaTeX can only show by their code points."""

    def padded(label: Label) -> Label:
        return tuple(
            "".join(c if width(c) < 3 else "0" * round(0.9 * width(c)) for c in line) for line in label
        )

    return attrs.evolve(
        diagram,
        vertices=[attrs.evolve(vertex, label=padded(vertex.label)) for vertex in diagram.vertices],
        arrows=[attrs.evolve(arrow, label=padded(arrow.label)) for arrow in diagram.arrows],
        legend=(),
    )


def _curve(edge: dict[str, Any]) -> str:
    """Graphviz gives the arrow's tip, if any, and then the points of a chain of Bézier curves."""
    points = edge["pos"].split()
    tip = f" -- ({points.pop(0)[2:]})" if points[0].startswith("e,") else ""
    arcs = zip(points[1::3], points[2::3], points[3::3], strict=True)
    return f"({points[0]})" + "".join(f" .. controls ({a}) and ({b}) .. ({end})" for a, b, end in arcs) + tip


def _tikz_label(lines: Label) -> str:
    return "\\\\".join(f"{{{roman(line)}}}" for line in lines) if len(lines) > 1 else roman("".join(lines))
