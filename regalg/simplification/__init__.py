"""The search for a smaller expression with the same language."""
