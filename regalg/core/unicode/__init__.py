"""Tables of what `re` knows about Unicode, one file for each version of the standard."""
