"""One table under each kind of markup."""

import pytest

import regalg
from regalg.render.working import render_automaton

TABLES = {
    "mathematics": (
        ".md",
        r"""
| $\delta$ | $a$ | $b$ |
|:-:|:-:|:-:|
| $\to q_{0}$ | $\{q_0, q_1\}$ | $\{q_0\}$ |
| ${}^*q_1$ | $\emptyset$ | $\varnothing$ |""",
    ),
    "round brackets": (
        ".md",
        r"""
| | \(a\) | \(b\) |
|---|---|---|
| \(\rightarrow q_0\) | \(\{q_0,q_1\}\) | \(q_0\) |
| \(q_1^*\) | \(\phi\) | -- |""",
    ),
    "bold and code": (".md", "|State|**`a`**|`b`|\n|-|-|-|\n|**-> q0**|`q0`, `q1`|*q0*|\n|**\\*q1**|∅|—|"),
    "bold star": (".md", "State | a | b\n--- | --- | ---\n**→q0** | q0,q1 | q0\n***q1** | - | -"),
    "entities": (
        ".md",
        "| |a|b|\n|-|-|-|\n|&rarr; q<sub>0</sub>|{q<sub>0</sub>,q1}|q₀|\n|&ast;q1|&empty;|&nbsp;|",
    ),
    "fenced": (".md", "# Exercise 2\n\n```text\n     a  b\n-> q0 q0,q1 q0\n* q1 - -\n```\n"),
    "box drawing": (
        ".txt",
        "┌───┬──┬──┐\n│ │ a │ b │\n├──┼──┼──┤\n│ →q0 │ q0,q1 │ q0 │\n│ *q1 │ │ │\n└──┴──┴──┘",
    ),
    "html": (
        ".md",
        """<table>
<tr><th>State</th><th>a</th><th>b</th></tr>
<tr><td>-&gt;q<sub>0</sub></td>
    <td>{q0, q1}</td><td>q0</td></tr>
<tr><td><b>*q1</b></td><td></td><td></td></tr></table>""",
    ),
    "array": (
        ".md",
        r"""$$
\begin{array}{c|cc} \delta & a & b \\ \hline \to q_0 & \{q_0,q_1\} & q_0 \\ \ast q_1 & \emptyset & \emptyset
\end{array}
$$""",
    ),
    "document": (
        ".tex",
        r"""\documentclass{article}
\usepackage{booktabs} % 100\% rules
\begin{document}
\section*{Exercise 1}
\begin{table}[h!]\centering
\begin{tabular}{@{}r|p{2cm}c@{}}\toprule
\textbf{State} & \texttt{a} & {\tt b} \\[2pt] \midrule
$\rightarrow$ $q_0$ & $\{q_0,
   q_1\}$ & $\mathbf{q_0}$ \\ % loops
$\star\, q_1$ & --- & $\emptyset$ \\ \bottomrule
\end{tabular}
\caption{The moves of $M$}\label{tab:m}
\end{table}
\end{document}""",
    ),
    "column of marks": (
        ".tex",
        r"\begin{tabular}{rl|ll} & & a & b\\ $\to$ & q0 & q0,q1 & q0\\ * & q1 & & \end{tabular}",
    ),
}


@pytest.mark.parametrize("kind", TABLES)
def test_markup_is_taken_off(means, kind):
    assert means(*TABLES[kind], "(a+b)*a").states == ("q0", "q1")


@pytest.mark.parametrize(("suffix", "style"), [(".md", "markdown"), (".tex", "latex"), (".txt", "text")])
@pytest.mark.parametrize("expression", ["(a+b)*abb", r"[0-9]*(\*+[.]+\x20)"])
def test_regalgs_own_tables_read_back(means, suffix, style, expression):
    means(suffix, render_automaton(regalg.thompson(regalg.parse(expression)), style), expression)


def test_a_fault_in_latex_has_its_line(refused):
    text = "\\begin{tabular}{c|c}\n & a \\\\\n\\hline\n$\\to p$ & $\\foo$ \\\\\n\\end{tabular}"
    refused(".tex", text, r"line 4: .*unknown state '\\\\foo'")


def test_a_fault_in_html_has_its_line(refused):
    text = "<table>\n<tr><td></td>\n<td>a</td></tr>\n<tr><td>→p</td><td>r</td></tr>\n</table>"
    refused(".md", text, "line 4: .*unknown state 'r'")
    refused(".md", "<p>\n</p>\n<p>start: r</p>\n" + text, "line 3: 'r' has no row")


def test_a_cell_of_latex_may_span_columns(means):
    rows = r"\multicolumn{2}{c}{} & a \\ $\to$ & p & q \\ * & q & p"
    means(".tex", r"\begin{tabular}{ccc}" + rows + r"\end{tabular}", "a(aa)*")


def test_in_a_fence_only_the_rows_of_a_table_have_markup(means):
    means(".md", "```\n| | a | `b` |\n|-|-|-|\n| →*p | p | **p** |\n```", "(a+b)*")
