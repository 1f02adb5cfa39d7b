"""The folder for what is slow to compute and the same at every start."""

from __future__ import annotations

import os
from pathlib import Path


def cache_folder() -> Path | None:
    """regalg's folder in the user's own cache, or None if it cannot be made."""
    try:
        root = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        folder = Path(root) / "regalg"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return folder
