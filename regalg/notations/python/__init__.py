"""The notation of Python's `re` module."""
