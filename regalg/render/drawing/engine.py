"""Running Graphviz: the `dot` program where there is one, otherwise the copy inside pygraphviz."""

from __future__ import annotations

import os
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import graphviz

from regalg.budget import check_clock
from regalg.errors import RegalgError

_PNG_DOTS_PER_INCH = 144
# Graphviz keeps global state.
_LOCK = threading.Lock()


def run_graphviz(source: str, output_format: str) -> bytes:
    """Lay out DOT text, and return it as "svg", "png", "pdf" or "json"."""
    check_clock("drawing")
    if output_format == "png":
        source = source.replace("{", f"{{ dpi={_PNG_DOTS_PER_INCH}", 1)
    try:
        if shutil.which("dot"):
            return bytes(graphviz.pipe("dot", output_format, source.encode(), quiet=True))
        return _run_bundled(source, output_format)
    except (graphviz.CalledProcessError, OSError, ValueError) as error:
        raise RegalgError(f"Graphviz could not draw the picture: {error}") from error


def _run_bundled(source: str, output_format: str) -> bytes:
    try:
        import pygraphviz
    except ImportError:
        pygraphviz = None
    # Before version 2, pygraphviz itself ran `dot`.
    if pygraphviz is None or pygraphviz.__version__.startswith("1."):
        raise RegalgError(
            "drawing needs Graphviz: run pip install pygraphviz (regalg's extra draw), "
            "or put Graphviz's dot on PATH (.dot and .mmd files need neither)"
        )
    with _LOCK, _without_warnings():
        return bytes(pygraphviz.AGraph(string=source).draw(format=output_format, prog="dot"))


@contextmanager
def _without_warnings() -> Iterator[None]:
    """Drop what the C libraries write to standard error, such as remarks on the system's font settings."""
    saved = os.dup(2)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)
