"""Putting the site together, and into its folder whole or not at all."""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from regalg.errors import RegalgError
from regalg.playground import bundle

# The size of each file, from which the page shows progress, and a later build knows what is its own.
_MANIFEST = "regalg-files.json"
_REPORT_ASSETS = Path(__file__).parent.parent / "render" / "report" / "assets"


def write_playground(folder: str | os.PathLike[str]) -> Path:
    """Write the playground, a static site, and return the path of its `index.html`. This needs npm.

    The folder must be new, empty, or an earlier playground, which is replaced only once the new one is whole.
    """
    target = Path(folder)
    try:
        _refuse_other_files(target)
        with TemporaryDirectory(prefix="regalg-") as workshop:
            site = _build(Path(workshop))
            _refuse_other_files(target)
            _install(site, target)
    except OSError as error:
        raise RegalgError(f"{target}: cannot write the site: {error.strerror or error}") from None
    return target / "index.html"


def _build(workshop: Path) -> Path:
    site = workshop / "site"
    site.mkdir()
    bundle.add_runtimes(site, workshop)
    for source, target in ((Path(__file__).with_name("static"), site), (_REPORT_ASSETS, site / "report")):
        target.mkdir(exist_ok=True)
        for file in source.iterdir():
            if file.name != "page.html":
                shutil.copyfile(file, target / file.name)
    bundle.write_packages(site / "packages.zip")
    (site / "licences.txt").write_text(bundle.licences(), "utf-8")
    bundle.rehearse(site, workshop)
    sizes = {name: (site / name).stat().st_size for name in _entries(site)}
    (site / _MANIFEST).write_text(json.dumps(sizes, indent=1), "utf-8")
    return site


def _entries(folder: Path) -> Iterator[str]:
    return (path.relative_to(folder).as_posix() for path in folder.rglob("*"))


def _refuse_other_files(folder: Path) -> None:
    if not folder.is_dir():
        if os.path.lexists(folder):
            raise RegalgError(f"{folder}: this is a file, and the site needs a folder")
        return
    own: set[str] = set()
    with suppress(OSError, ValueError, TypeError):
        own = {_MANIFEST, *json.loads((folder / _MANIFEST).read_text("utf-8"))}
    if other := next((name for name in _entries(folder) if name not in own), None):
        raise RegalgError(
            f"{folder}: the folder holds {other}, which is no part of a playground; name a new folder"
        )


def _install(site: Path, folder: Path) -> None:
    """Swap the folder's contents and not the folder, which may be a link, a mount or the current one."""
    folder.mkdir(parents=True, exist_ok=True)
    old_entries = list(folder.iterdir())
    with TemporaryDirectory(prefix=".regalg-", dir=folder) as draft:
        new = shutil.copytree(site, Path(draft, "new"))
        old = Path(draft, "old")
        old.mkdir()
        moves = [(entry, old / entry.name) for entry in old_entries]
        moves += [(entry, folder / entry.name) for entry in new.iterdir()]
        done: list[tuple[Path, Path]] = []
        try:
            for source, target in moves:
                source.rename(target)
                done.append((source, target))
        except BaseException:
            for source, target in reversed(done):
                target.rename(source)
            raise
