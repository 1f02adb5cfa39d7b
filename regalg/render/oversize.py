"""The refusal of what is too large to read."""

from __future__ import annotations

from regalg.errors import LimitError


class TooLargeError(LimitError):
    """It could be shown, but nobody could read it."""

    def __init__(self, message: str, limit: str = "force") -> None:
        super().__init__(message, limit)

    def __str__(self) -> str:
        return f"{self.message}; --force, or force=True, shows it anyway"
