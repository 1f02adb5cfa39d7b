"""How terms, automata and working show in Jupyter."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from regalg.automata.automaton import Automaton
from regalg.budget import current_limits, limits
from regalg.core.terms import Regex
from regalg.errors import LimitError, RegalgError

if TYPE_CHECKING:
    from regalg.render.methods import Working

# A browser stalls on more than this.
_LONGEST_FORMULA = 4_000
_LONGEST_HTML = 500_000


def mimebundle(subject: Regex | Automaton | Working) -> dict[str, str]:
    """The rich forms of the subject, by media type. With none, the notebook shows its `repr`."""
    longest = _LONGEST_FORMULA if isinstance(subject, Regex) else _LONGEST_HTML
    with suppress(LimitError), limits(max_output=min(longest, current_limits().max_output)):
        if isinstance(subject, Regex):
            return {"text/latex": f"${subject.to_string('latex')}$"}
        if isinstance(subject, Automaton):
            return _picture_or_table(subject)
        return _html(subject.to_string("html"))
    return {}


def _picture_or_table(automaton: Automaton) -> dict[str, str]:
    from regalg.render.drawing.diagram import diagram_of
    from regalg.render.drawing.svg import inline_svg
    from regalg.render.notation import Notation
    from regalg.render.working import render_automaton

    try:
        return {"image/svg+xml": inline_svg(diagram_of(automaton, Notation()))}
    except RegalgError:
        return _html(render_automaton(automaton, "html"))


def _html(body: str) -> dict[str, str]:
    # These classes stop MathJax from reading two dollar signs as a formula.
    return {"text/html": f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'}
