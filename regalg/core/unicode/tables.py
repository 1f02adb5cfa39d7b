"""Loading the tables, and making them: `python -m regalg.core.unicode.tables` writes this interpreter's.

A file has a line for each table: its name, then hexadecimal code points. Those of `d`, `s` and `w` are
the bounds of a `CharSet`. Those of `i` come in groups, joined by commas, that are equal but for case.
A last line holds a checksum.
"""

from __future__ import annotations

import re
import unicodedata
import zlib
from functools import cache
from pathlib import Path

from regalg.core.cache import read_cached, write_cached
from regalg.core.charset import CODE_POINTS

SHIPPED = Path(__file__).with_name(f"{unicodedata.unidata_version}.txt")


@cache
def load_tables() -> dict[str, str]:
    """The shipped tables; for another version of Unicode, those of a scan that the user's cache keeps."""
    text = _read(SHIPPED) or _cached_scan()
    return {line[0]: line[2:] for line in text.splitlines()}


def scan() -> str:
    """The text of a file of tables, found by trying `re` on every character."""
    everything = "".join(map(chr, range(CODE_POINTS)))
    lines = [
        " ".join([name, *(f"{run.start():x} {run.end():x}" for run in re.finditer(rf"\{name}+", everything))])
        for name in "dsw"
    ]
    cased = "".join(char for char in everything if char.lower() != char or char.upper() != char)
    groups = dict.fromkeys(tuple(re.findall(char, cased, re.IGNORECASE)) for char in cased)
    lines.append(" ".join(["i", *(",".join(f"{ord(char):x}" for char in group) for group in groups)]))
    return _sealed("\n".join(lines))


def _sealed(tables: str) -> str:
    return f"{tables}\n# {zlib.crc32(tables.encode()):08x}\n"


def _read(path: Path) -> str | None:
    """The file's text, unless it is missing or damaged."""
    try:
        text = path.read_text(encoding="ascii")
    except (OSError, ValueError):
        return None
    return text if text == _sealed(text.rpartition("\n#")[0]) else None


def _cached_scan() -> str:
    name = f"unicode-{SHIPPED.name}"
    if (data := read_cached(name, name)) is None:
        write_cached(name, name, data := scan().encode())
    return data.decode()


if __name__ == "__main__":
    SHIPPED.write_text(scan(), encoding="ascii")
