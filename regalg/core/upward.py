"""The only calls that run against the order of imports: those of the public convenience methods.

`a | b`, `term.matches(word)` and `str(automaton)` are methods of low classes, but their work is done by
modules that import those classes. A method reaches such a module through here, and it loads on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_PACKAGES = {
    **dict.fromkeys(("constructors", "matching", "pickling", "structure", "transforms"), "regalg.core"),
    "nfa": "regalg.automata",
    "notebook": "regalg.render",
    "printing": "regalg.notations",
    "simplifier": "regalg",
    "table_format": "regalg.files.tables",
    "verdicts": "regalg.render",
}
__all__ = [
    "constructors",
    "matching",
    "nfa",
    "notebook",
    "pickling",
    "printing",
    "simplifier",
    "structure",
    "table_format",
    "transforms",
    "verdicts",
]

if TYPE_CHECKING:
    from regalg import simplifier
    from regalg.automata import nfa
    from regalg.core import constructors, matching, pickling, structure, transforms
    from regalg.files.tables import table_format
    from regalg.notations import printing
    from regalg.render import notebook, verdicts
else:

    def __getattr__(name: str) -> object:
        if name not in _PACKAGES:
            raise AttributeError(name)
        return globals().setdefault(name, import_module(f"{_PACKAGES[name]}.{name}"))
