"""Rewriting patterns as written: shortening, drop-in edits and repairs.

All three have their guesses judged by the `referee`, and record what they did as the changes of `steps`.
"""
