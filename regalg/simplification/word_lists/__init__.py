"""Factoring long lists of words."""
