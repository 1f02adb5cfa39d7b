"""Laying out pictures with Graphviz.

The default engine is the `dot` program where there is one, otherwise the copy inside pygraphviz. A host
that has neither, such as a browser with viz.js, passes its own to `drawing_with`.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import graphviz

from regalg.budget import check_clock, current_limits
from regalg.errors import LimitError, RegalgError

_PNG_DOTS_PER_INCH = 144
# Graphviz keeps global state.
_LOCK = threading.Lock()
# In seconds. A far longer timeout would overflow the call that waits.
_LONGEST_WAIT = 10**6
_CHILD = """
import sys, pygraphviz
graph = pygraphviz.AGraph(string=sys.stdin.buffer.read().decode())
sys.stdout.buffer.write(graph.draw(format=sys.argv[1], prog="dot"))
"""

# Takes DOT text and a format, "svg", "png", "pdf" or "json", and returns what `dot` would write.
LayoutEngine = Callable[[str, str], bytes]
_engine: ContextVar[LayoutEngine] = ContextVar("regalg_layout_engine")


@contextmanager
def drawing_with(engine: LayoutEngine) -> Iterator[None]:
    """Use this engine for every picture in one `with` block."""
    token = _engine.set(engine)
    try:
        yield
    finally:
        _engine.reset(token)


def lay_out(source: str, output_format: str) -> bytes:
    check_clock("drawing")
    if output_format == "png":
        source = source.replace("{", f"{{ dpi={_PNG_DOTS_PER_INCH}", 1)
    return _engine.get(_run_graphviz)(source, output_format)


def _run_graphviz(source: str, output_format: str) -> bytes:
    try:
        if shutil.which("dot"):
            return bytes(graphviz.pipe("dot", output_format, source.encode(), quiet=True))
        return _run_bundled(source, output_format)
    except (subprocess.CalledProcessError, OSError, ValueError) as error:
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
    if (deadline := current_limits().deadline) is not None:
        return _run_in_child(source, output_format, deadline)
    with _LOCK, _without_warnings():
        return bytes(pygraphviz.AGraph(string=source).draw(format=output_format, prog="dot"))


def _run_in_child(source: str, output_format: str, deadline: float) -> bytes:
    """A layout inside this process cannot be interrupted, so one with a deadline gets its own."""
    command = [sys.executable, "-P", "-c", _CHILD, output_format]
    seconds = min(max(deadline - time.monotonic(), 0), _LONGEST_WAIT)
    try:
        return subprocess.run(
            command, input=source.encode(), capture_output=True, check=True, timeout=seconds
        ).stdout
    except subprocess.TimeoutExpired:
        raise LimitError(
            f"drawing ran past the timeout of {current_limits().timeout:g} s", "timeout"
        ) from None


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
