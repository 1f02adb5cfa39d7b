"""Repairing a slow pattern: one that gives the same spans and groups, and whose time grows more slowly."""
