"""The drop-in simplifier: it takes what is needless out of a pattern, and keeps its spans or its groups.

`tidying` is the way in. Rules read a `draft` and propose edits of its text, which the referee proves or
refuses. Most rules go by a part's shape; those for unused parts ask the referee.
"""
