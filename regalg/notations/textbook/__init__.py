"""The notation of automata courses, in plain text and in LaTeX."""
