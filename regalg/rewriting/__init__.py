"""Rewriting patterns as written: shortening, drop-in edits and repairs."""
