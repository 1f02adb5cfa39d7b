"""Whole jobs built on the rest: marking answers and scanning text."""
