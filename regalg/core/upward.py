"""The only calls that run against the order of imports: those of the public convenience methods.

`a | b`, `term.matches(word)` and `str(automaton)` are methods of low classes, but their work is done by
modules that import those classes. A method reaches such a module through here, and it loads on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_PACKAGES = {
    **dict.fromkeys(("constructors", "matching", "pickling", "structure", "transforms"), "regalg.core"),
    **dict.fromkeys(("registry", "typed_words"), "regalg.notations"),
    "nfa": "regalg.automata",
    "notebook": "regalg.render",
    "simplifier": "regalg",
    "table_format": "regalg.files.tables",
}

if TYPE_CHECKING:
    from regalg import simplifier as simplifier
    from regalg.automata import nfa as nfa
    from regalg.core import (
        constructors as constructors,
        matching as matching,
        pickling as pickling,
        structure as structure,
        transforms as transforms,
    )
    from regalg.files.tables import table_format as table_format
    from regalg.notations import registry as registry, typed_words as typed_words
    from regalg.render import notebook as notebook
else:

    def __getattr__(name: str) -> object:
        if name not in _PACKAGES:
            raise AttributeError(name)
        return globals().setdefault(name, import_module(f"{_PACKAGES[name]}.{name}"))
