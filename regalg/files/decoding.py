"""Bytes to text: the one place that opens files and works out their encoding."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager

from regalg.budget import current_limits
from regalg.errors import LimitError, LocatedError, ParseError, RegalgError
from regalg.notes import note, sent_to

FilePath = str | os.PathLike[str]

# UTF-32 first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SIGNATURES = {
    b"PK\x03\x04": "a zip archive or an Office file: unpack it, or save it as CSV or plain text",
    b"\xd0\xcf\x11\xe0": "an Office file: save it as CSV or plain text",
    b"%PDF-": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\xac\xed\x00\x05": "a Java object, as JFLAP 3 saved them: save it again from a later JFLAP",
}
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)["']""")
_CODE_PAGES_WITH_GREEK = ("cp1253", "gb18030", "cp932", "cp949", "cp950")
_SIGNS_IN_USE = re.compile(
    r"[(+|][ ]?[ελ][ ]?(?:[)+|,;]|$)|(?:^|[,;\t])[ελ][ ]?[+|]|^[ \t,;].*[ \t,;]ε\s*$"
    r"|^\W{0,4}Σ ?=|δ ?\(|→ ?[\w*ε]|Σ\*"
    # The headings of a class's answers, which a Chinese, Japanese or Korean Excel saves in its code page.
    r"|学号|學號|姓名|(?:回答|作答紀錄|解答|응답) ?\d",
    re.M,
)
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 4096


def read_text(path: FilePath, data: bytes | str | None = None, *, encoding: str | None = None) -> str:
    """The text of a file, or with `data` of one on no disk. Errors and notes name it."""
    with naming(path):
        data = read_bytes(path) if data is None else data
        return data if isinstance(data, str) else decode(data, encoding=encoding)


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Put the file's name before the errors of a block, and before its notes, each given once."""
    name = os.fspath(path)
    given: set[str] = set()

    def named(message: str) -> None:
        if message not in given:
            given.add(message)
            note(f"{name}: {message}")

    try:
        with sent_to(named):
            yield
    except LimitError as error:
        raise LimitError(f"{name}: {error.message}", error.limit) from None
    except LocatedError as error:
        source = f"{name}: {error.source}" if error.source else name
        raise type(error)(error.message, error.text, error.position, source) from None
    except RegalgError as error:
        raise RegalgError(f"{name}: {error}") from None


def read_bytes(path: FilePath) -> bytes:
    limit = current_limits().max_file_size
    if os.path.isdir(path):
        raise RegalgError("this is a folder, not a file")
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe or a device reports no size.
            data = b"" if size > limit else file.read(-1 if size else limit + 1)
    except FileNotFoundError:
        raise RegalgError("there is no such file") from None
    except (OSError, ValueError) as error:
        raise RegalgError(f"cannot read the file: {getattr(error, 'strerror', error)}") from None
    if max(size, len(data)) > limit:
        raise LimitError(f"the file is larger than {limit:,} bytes", "max_file_size")
    return data


def decode(data: bytes, *, encoding: str | None = None) -> str:
    """Decode by the byte-order mark, else `encoding`, else what XML declares, else UTF-8 or a noted guess.

    Line ends stay as they are.

    >>> decode("ε+a".encode("utf-16"))
    'ε+a'
    """
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise ParseError(f"this is not text but {kind}")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    chosen = marked or encoding or _wide_encoding(data[:_SAMPLE]) or _declared_encoding(data)
    try:
        text = data.decode(chosen or "utf-8")
    except LookupError:
        raise RegalgError(f"{chosen!r} is not a known encoding") from None
    except UnicodeError as error:
        if chosen is not None and (chosen, encoding) != ("utf-8", None):
            place = f"byte {error.start + 1}: " if isinstance(error, UnicodeDecodeError) else ""
            raise ParseError(f"{place}this is not {chosen} text") from None
        text = _guess(data)
    if encoding is None and "\0" in text:
        _refuse_binary(text[:_SAMPLE])
    return text.lstrip("\ufeff").removesuffix("\x1a")


def split_lines(text: str) -> list[str]:
    """Unlike `str.splitlines`, this breaks only where editors and spreadsheets do."""
    return re.split(r"\r\n|\r|\n", text)


def without_trailing_space(pattern: str) -> str:
    """Editors leave spaces at the ends of lines, so only an escaped one counts."""
    trimmed = pattern.rstrip()
    is_escaped = (len(trimmed) - len(trimmed.rstrip("\\"))) % 2
    return pattern[: len(trimmed) + is_escaped]


def _wide_encoding(sample: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark, from where the zero bytes of its ASCII characters fall."""
    zeros = tuple(8 * sample[offset::4].count(0) > len(sample) for offset in range(4))
    layouts: dict[tuple[bool, ...], str] = {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }
    return layouts.get(zeros)


def _declared_encoding(data: bytes) -> str | None:
    declared = _XML_DECLARATION.match(data, 0, _SAMPLE)
    name = declared[1].decode().lower() if declared else "utf"
    # A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    return None if name.startswith("utf") else name


def _refuse_binary(sample: str) -> None:
    """A stray control character is no reason to refuse a whole file."""
    if len(_CONTROLS.findall(sample)) > 1 + len(sample) // 50:
        raise ParseError("this is binary data, not text")


def _guess(data: bytes) -> str:
    """Decode the lines that are not UTF-8 by a code page: one that finds known signs in use, or Western."""
    _refuse_binary(data[:_SAMPLE].decode("latin-1"))
    lines = data.splitlines(keepends=True)
    legacy = {index: line for index, line in enumerate(lines) if _decoded(line, "utf-8") is None}
    joined = b"".join(legacy.values())
    greek = (page for page in _CODE_PAGES_WITH_GREEK if _SIGNS_IN_USE.search(_decoded(joined, page) or ""))
    western = "mac_roman" if b"\r" in data and b"\n" not in data else "cp1252"
    page = next(greek, western if _decoded(joined, western) else "latin-1")
    note(f"line {min(legacy) + 1} is not UTF-8, so it was read as {page}; if that is wrong, pass --encoding")
    return "".join(line.decode(page if index in legacy else "utf-8") for index, line in enumerate(lines))


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None
