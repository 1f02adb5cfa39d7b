"""A module for each group of commands in --help. Most import their job as they run, for a quick start."""
