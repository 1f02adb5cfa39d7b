"""The drop-in simplifier: it takes what is needless out of a pattern, and keeps its spans or its groups.

`tidying` is the way in. The rules of `classes`, `groups`, `repeats`, `alternatives`, `assertions` and
`dead_parts` read a `draft` and propose edits of its text, and the `referee` proves or refuses them.
"""
