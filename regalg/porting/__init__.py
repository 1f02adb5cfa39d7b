"""Rewriting a pattern for other engines. Everything here guesses, but for `proof`, which has the last word.

| module       | job                                                                |
|--------------|--------------------------------------------------------------------|
| `lacking`    | replacing what a target lacks: anchors, atomic groups, high counts |
| `lookaround` | removing assertions, in the least part of the pattern that can be  |
| `splitting`  | turning lookaround into patterns that must or must not match       |
| `proof`      | reading a result back in each target, and comparing it             |
| `porter`     | the order in which those are tried                                 |
| `shortening` | simplifying in a dialect, by way of Python's                       |
"""
