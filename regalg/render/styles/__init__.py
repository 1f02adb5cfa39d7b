"""Back ends that write blocks as text, Markdown, LaTeX or HTML."""
