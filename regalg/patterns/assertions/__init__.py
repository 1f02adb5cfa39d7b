"""Turning anchors and lookarounds into ordinary terms.

What a part of a pattern matches can depend on the text round it. So a part is described by *cases*. A case
is a term with two *contexts*: the language that the text after the match must be in, and the language that
the text before it, read backwards, must be in. `a(?=bc)` has one case: the term `a`, with anything before
it and `bcΣ*` after it. Miyazaki and Minamide ("Derivatives of regular expressions with lookahead", 2019)
show that finitely many cases suffice for lookahead; lookbehind is its mirror image.

When two parts are joined, each reads some of the other's context. In `a(?=bc)b` the `b` reads the first
letter of `bcΣ*`, which leaves the term `ab` with `cΣ*` after it. Most contexts are used up within a
character or two, so the rest of the pattern, counts included, stays as it was.

`resolution` walks the tree and joins the cases, for which it reads contexts through terms.
`bounded_walks` does repeats, and `joining` keeps the terms small.
"""
