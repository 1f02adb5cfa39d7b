"""Shortening Python patterns."""
