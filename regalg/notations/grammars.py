"""Loading the Lark grammars."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import lark
from lark.lexer import Lexer

from regalg.core.cache import cache_folder

_PACKAGE = Path(__file__).resolve().parent.parent


def grammar_text(name: str) -> str:
    # A wheel carries the grammars inside the package; a checkout has them beside it.
    folder = _PACKAGE / "grammars" if (_PACKAGE / "grammars").is_dir() else _PACKAGE.parent / "grammars"
    return (folder / f"{name}.lark").read_text(encoding="utf-8")


def load_parser(
    name: str, transformer: lark.Transformer[Any, Any], lexer: str | type[Lexer] = "basic"
) -> lark.Lark:
    """The LALR parser for `grammars/<name>.lark`, which calls `transformer` as it reduces."""
    return lark.Lark(
        grammar_text(name), parser="lalr", lexer=lexer, transformer=transformer, cache=_cache_file(name)
    )


def _cache_file(name: str) -> str | bool:
    """Where Lark may keep its tables, which take longer to build than a small problem takes to solve.

    They are pickled, so they go in the user's own cache folder and not in Lark's default, the shared
    temporary folder. Lark rebuilds a file that is stale or damaged.
    """
    folder = cache_folder()
    if folder is None:
        return False
    return str(folder / f"{name}.{sys.implementation.cache_tag}.lark-{lark.__version__}")
